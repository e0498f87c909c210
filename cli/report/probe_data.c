// The report as JSON and as CSV.

#include "cli/report/probe.h"

#include "cli/report/echo.h"
#include "cli/report/imd.h"
#include "cli/report/json.h"
#include "cli/report/measurement.h"
#include "cli/report/table.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void
set_gain(json_t* object, double complex gain)
{
  cli_json_set(object, "gain_db", ph_to_db(cabs(gain)));
  cli_json_set(object, "phase_deg", cli_phase_deg(gain));
}

static json_t*
json_response(const CliProbe* probe)
{
  json_t* const array = json_array();
  for (int i = 0; i < probe->measured.response_count; ++i) {
    json_t* const point = json_object();
    cli_json_set(point, "freq_hz", probe->measured.response[i].freq_hz);
    set_gain(point, probe->measured.response[i].gain);
    if (cli_probe_flutters(probe)) {
      json_object_set_new(point, "phase_deg", json_null());
    }
    if (probe->model) {
      json_t* const predicted = json_object();
      set_gain(predicted, probe->predicted.response[i]);
      json_object_set_new(point, "predicted", predicted);
    }
    json_array_append_new(array, point);
  }
  return array;
}

static json_t*
json_floor(const PhProbeTone* tone)
{
  const CliProbeFigures figures = cli_probe_figures(tone);
  json_t* const floor = json_object();
  cli_json_set(floor, "thd_db", ph_to_db(figures.thd_floor));
  cli_json_set(floor, "thdn_db", ph_to_db(figures.thdn_floor));
  for (int k = 2; k <= PH_PROBE_HARMONICS; ++k) {
    cli_json_set(floor, ph_words("h%d_db", k).text, ph_to_db(tone->floors[k]));
  }
  return floor;
}

static json_t*
json_steps(CliProbeSteps steps)
{
  json_t* const array = json_array();
  for (int i = 0; i < steps.count; ++i) {
    const PhProbeTone* const tone = &steps.tones[i];
    json_t* const point = json_pack(
      "{sfsfsoso}", "level_db", tone->part.level_db, "freq_hz",
      tone->part.freq_hz, "measured", cli_json_measurement(&tone->measurement),
      "floor", json_floor(tone));
    if (steps.predicted) {
      json_object_set_new(point, "predicted",
                          cli_json_spectrum(&steps.predicted[i]));
      cli_json_set(point, "difference_db",
                   ph_to_db(cli_probe_figures(tone).thd) -
                     ph_to_db(steps.predicted[i].thd));
    }
    json_array_append_new(array, point);
  }
  return array;
}

/// `tone` may be NULL.
static json_t*
json_spur(const PhProbeTone* tone)
{
  const bool steady = tone && tone->measurement.state == PH_TONE_STEADY;
  const double none = (double)NAN;
  json_t* const spur = json_object();
  cli_json_set(spur, "db",
               steady ? ph_to_db(tone->measurement.spur_amplitude) : none);
  cli_json_set(spur, "freq_hz", steady ? tone->measurement.spur_hz : none);
  cli_json_set(spur, "tone_hz", tone ? tone->part.freq_hz : none);
  return spur;
}

static json_t*
json_aliasing(const PhProbe* measured)
{
  json_t* const by_tone = json_array();
  for (int i = 0; i < measured->loud_count; ++i) {
    if (ph_probe_shows_aliasing(&measured->by_freq[i])) {
      json_array_append_new(by_tone, json_spur(&measured->by_freq[i]));
    }
  }
  json_t* const aliasing = json_spur(measured->worst_aliasing);
  cli_json_set(aliasing, "floor_db", ph_to_db(measured->silence_spur));
  json_object_set_new(aliasing, "by_tone", by_tone);
  return aliasing;
}

static json_t*
json_imd(const PhProbeImd* imd, PhImdTest test, const PhImd* predicted)
{
  json_t* const object = cli_json_imd(test, imd->found ? &imd->figures : NULL);
  cli_json_set(object, "floor_db",
               imd->found ? ph_to_db(imd->floor) : (double)NAN);
  if (predicted) {
    json_object_set_new(object, "predicted",
                        cli_json_imd(test, imd->sent ? predicted : NULL));
  }
  return object;
}

static json_t*
json_noise(const CliProbe* probe)
{
  return json_pack("{sfsfsfsf}", "unweighted_db",
                   cli_probe_noise_db(probe, PH_WEIGHTING_NONE), "a_db",
                   cli_probe_noise_db(probe, PH_WEIGHTING_A), "ccir_rms_db",
                   cli_probe_noise_db(probe, PH_WEIGHTING_CCIR_RMS),
                   "itu_468_db", cli_probe_noise_db(probe, PH_WEIGHTING_468));
}

json_t*
cli_json_probe(const CliProbe* probe)
{
  const CliProbeReply* const reply = &probe->reply;
  const PhProbe* const measured = &probe->measured;
  const double latency = cli_probe_latency_frames(reply);
  const int polarity = reply->found.polarity;
  const bool model = probe->model != NULL;
  json_t* const root = json_pack("{so}", "device", cli_json_text(reply->name));
  if (reply->channel > 0) {
    json_object_set_new(root, "channel", json_integer(reply->channel));
  }
  cli_json_set(root, "rate_hz", reply->found.rate_hz);
  cli_json_set(root, "signal_rate_hz", reply->found.signal.rate_hz);
  cli_json_set(root, "level_db", reply->found.signal.level_db);
  cli_json_set(root, "response_level_db", cli_probe_response_level_db(probe));
  cli_json_set(root, "highpass_hz", ph_meter_band_low_hz(&probe->band));
  cli_json_set(root, "bandwidth_hz",
               ph_meter_band_top_hz(&probe->band, reply->found.rate_hz));
  cli_json_set(root, "clock_ppm", cli_probe_clock_ppm(reply));
  cli_json_set(root, "dynamic_range_db", measured->dynamic_range_db);
  json_object_update_new(
    root, json_pack("{sososssosos{soso}sososo}", "latency_frames",
                    latency == round(latency) ? json_integer(llround(latency))
                                              : json_real(latency),
                    "inverted",
                    polarity != 0 ? json_boolean(polarity < 0) : json_null(),
                    "weighting", ph_weighting_label(probe->band.weighting),
                    "noise", json_noise(probe), "aliasing",
                    json_aliasing(measured), "imd", "smpte",
                    json_imd(&measured->smpte, PH_IMD_SMPTE,
                             model ? &probe->predicted.smpte : NULL),
                    "ccif",
                    json_imd(&measured->ccif, PH_IMD_CCIF,
                             model ? &probe->predicted.ccif : NULL),
                    "response", json_response(probe), "by_level",
                    json_steps(cli_probe_steps(probe, false)), "by_freq",
                    json_steps(cli_probe_steps(probe, true))));
  if (model) {
    cli_json_add_path(root, probe->model);
  }
  return root;
}

// The CSV is taken from the JSON, so the two cannot differ. A path is a row of
// keys and indices, with dots between them.

/// Each column, and where a point of the JSON holds it.
static const struct {
  const char* key;
  const char* path;
} point_columns[] = {
  {"level_db", "level_db"},
  {"freq_hz", "freq_hz"},
  {"gain_db", "gain_db"},
  {"phase_deg", "phase_deg"},
  {"thd_percent", "measured.thd_percent"},
  {"thd_db", "measured.thd_db"},
  {"thdn_percent", "measured.thdn_percent"},
  {"thdn_db", "measured.thdn_db"},
  {"h1_db", "measured.harmonics.0.db"},
  {"h2_db", "measured.harmonics.1.db"},
  {"h3_db", "measured.harmonics.2.db"},
  {"h4_db", "measured.harmonics.3.db"},
  {"h5_db", "measured.harmonics.4.db"},
  {"floor_thd_db", "floor.thd_db"},
  {"floor_thdn_db", "floor.thdn_db"},
  {"floor_h2_db", "floor.h2_db"},
  {"floor_h3_db", "floor.h3_db"},
  {"floor_h4_db", "floor.h4_db"},
  {"floor_h5_db", "floor.h5_db"},
  {"predicted_gain_db", "predicted.gain_db"},
  {"predicted_phase_deg", "predicted.phase_deg"},
  {"predicted_thd_db", "predicted.thd_db"},
  {"predicted_h1_db", "predicted.harmonics.0.db"},
  {"predicted_h2_db", "predicted.harmonics.1.db"},
  {"predicted_h3_db", "predicted.harmonics.2.db"},
  {"predicted_h4_db", "predicted.harmonics.3.db"},
  {"predicted_h5_db", "predicted.harmonics.4.db"},
};

enum { POINT_COLUMNS = sizeof point_columns / sizeof *point_columns };

/// The number at a path, or NaN. True is 1, and false is 0.
static double
number_at(const json_t* value, const char* path)
{
  while (value && *path) {
    const size_t length = strcspn(path, ".");
    value = json_is_array(value)
              ? json_array_get(value, strtoul(path, NULL, 10))
              : json_object_getn(value, path, length);
    path += length + (path[length] == '.');
  }
  if (json_is_boolean(value)) {
    return json_is_true(value);
  }
  return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

/// `point` is NULL for a single figure.
static void
add_row(CliTable* table, const char* part, double value, const json_t* point)
{
  cli_table_text(table, part);
  cli_table_number(table, value);
  for (int i = 0; i < POINT_COLUMNS; ++i) {
    cli_table_number(table, number_at(point, point_columns[i].path));
  }
}

void
cli_print_probe_csv(const CliProbe* probe)
{
  // clang-format off
  static const char* const figures[] = {
    "rate_hz", "level_db", "response_level_db", "clock_ppm", "latency_frames",
    "inverted", "aliasing.db", "aliasing.freq_hz", "aliasing.tone_hz",
    "aliasing.floor_db", "noise.unweighted_db", "noise.a_db",
    "noise.ccir_rms_db", "dynamic_range_db", "imd.smpte.total_db",
    "imd.smpte.floor_db", "imd.ccif.total_db", "imd.ccif.floor_db"};
  // clang-format on
  static const char* const lists[] = {"response", "by_level", "by_freq"};

  CliColumn columns[2 + POINT_COLUMNS] = {{.key = "part"}, {.key = "value"}};
  for (int i = 0; i < POINT_COLUMNS; ++i) {
    columns[2 + i].key = point_columns[i].key;
  }
  json_t* const root = cli_json_probe(probe);
  CliTable* const table = cli_table_new(columns, 2 + POINT_COLUMNS);
  for (size_t i = 0; i < sizeof figures / sizeof *figures; ++i) {
    add_row(table, figures[i], number_at(root, figures[i]), NULL);
  }
  for (size_t i = 0; i < sizeof lists / sizeof *lists; ++i) {
    const json_t* const points = json_object_get(root, lists[i]);
    for (size_t j = 0; j < json_array_size(points); ++j) {
      add_row(table, lists[i], (double)NAN, json_array_get(points, j));
    }
  }
  cli_table_print(table, true);
  json_decref(root);
}
