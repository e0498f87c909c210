install_data(
  'metainfo.xml',
  rename: 'org.freedesktop.LinuxAudio.Plugins.Polyharm.metainfo.xml',
  install_dir: get_option('datadir') / 'metainfo',
)
