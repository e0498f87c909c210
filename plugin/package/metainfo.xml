<?xml version="1.0" encoding="UTF-8"?>
<component type="generic">
  <id>org.freedesktop.LinuxAudio.Plugins.Polyharm</id>
  <name>Polyharm</name>
  <summary>Distortion plugin that predicts and measures its own harmonics</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>ISC</project_license>
  <description>
    <p>
      Polyharm is an LV2 plugin that shapes audio with a polynomial curve between
      two equalisers. It works out the harmonics and the THD from the formula, and
      shows them beside a live measurement.
    </p>
    <p>
      Its command shapes files, measures recordings, tests plugins and hardware, and
      turns a pedal into a preset.
    </p>
  </description>
  <categories>
    <category>AudioVideo</category>
    <category>Audio</category>
  </categories>
  <keywords>
    <keyword>LV2</keyword>
    <keyword>distortion</keyword>
    <keyword>waveshaper</keyword>
    <keyword>THD</keyword>
  </keywords>
  <provides>
    <binary>polyharm</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
