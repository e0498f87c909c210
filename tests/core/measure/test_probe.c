// The probe, on a device whose every figure has a closed form: a cubic at the
// sample rate, then a one-pole low-pass, a gain, a delay and white noise.

#include "core/math/constants.h"
#include "core/math/sinc.h"
#include "core/measure/probe.h"
#include "core/measure/probe_latency.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define POLE 0.3

/// What weighting does to white noise from 20 Hz to 20 kHz. These are integrals
/// over the tables of IEC 61672-1 and ITU-R BS.468-4.
#define A_WEIGHTED_DB (-2.05)
#define CCIR_RMS_DB 1.66

typedef struct {
  double rate_hz;
  double level_db;
  double c[4]; ///< The curve, by powers
  double gain;
  double lead_seconds;
  double noise;       ///< Its RMS
  double hum;         ///< Its amplitude, at 50 Hz
  double ppm;         ///< How fast the reply runs
  double recorded_hz; ///< 0 keeps the signal's rate and clock
} Device;

static const Device plain = {
  48000.0, -6.0, {0.0, 1.0, 0.1, -0.3}, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0};

static PhProbe probe;
static PhProbeReply reply;
static float* recording;

static void
release(void)
{
  free(recording);
  recording = NULL;
}

static void
record(const Device* device)
{
  PhProbeSignal signal;
  ph_probe_signal_init(&signal, device->level_db, device->rate_hz);
  const size_t frames = ph_probe_signal_frames(&signal);
  float* const sent = calloc(frames, sizeof *sent);
  double* const wet = calloc(frames, sizeof *wet);
  PhSinc* const sinc = calloc(1, sizeof *sinc);
  ck_assert(sent && wet && sinc);
  ph_probe_signal_write(&signal, sent);
  double state = 0.0;
  for (size_t n = 0; n < frames; ++n) {
    const double x = (double)sent[n];
    const double y = x * (device->c[1] + x * (device->c[2] + x * device->c[3]));
    state = (1.0 - POLE) * y + POLE * state;
    wet[n] = device->gain * state;
  }

  const bool resampled = device->recorded_hz > 0.0;
  const double rate_hz = resampled ? device->recorded_hz : device->rate_hz;
  const double step = (1.0 + 1e-6 * device->ppm) * device->rate_hz / rate_hz;
  const size_t lead = (size_t)round(device->lead_seconds * rate_hz);
  const size_t count = lead + (size_t)((double)frames / step);
  release();
  recording = calloc(count, sizeof *recording);
  ck_assert(recording);
  ph_sinc_init(sinc);
  TestRandom random = 1U;
  for (size_t n = 0; n < count; ++n) {
    double sum = sqrt(3.0) * device->noise * test_uniform(&random, -1.0, 1.0) +
                 device->hum * sin(PH_TAU * 50.0 * (double)n / rate_hz);
    if (n >= lead) {
      sum += resampled
               ? ph_sinc_read(sinc, wet, frames, (double)(n - lead) * step)
               : wet[n - lead];
    }
    recording[n] = (float)sum;
  }
  reply =
    (PhProbeReply){.samples = recording, .frames = count, .rate_hz = rate_hz};
  free(sinc);
  free(wet);
  free(sent);
}

static void
measure(const Device* device)
{
  record(device);
  ck_assert_int_eq(ph_probe_find(&reply), PH_PROBE_FOUND);
  ck_assert(ph_probe_align(&reply, 0.0));
  ck_assert(ph_probe_measure(&probe, &reply, &(PhMeterOptions){0}));
}

static double complex
filter_gain(const Device* device, double freq_hz)
{
  return device->gain * (1.0 - POLE) /
         (1.0 - POLE * ph_cis(-PH_TAU * freq_hz / device->rate_hz));
}

/// Harmonic `k` of the reply to a cosine. Above half the rate it is an alias.
static double complex
harmonic(const Device* device, double level_db, double freq_hz, int k)
{
  const double a = ph_from_db(level_db);
  const double* const c = device->c;
  const double shaped[] = {0.0, a * (c[1] + 0.75 * c[3] * a * a),
                           0.5 * c[2] * a * a, 0.25 * c[3] * a * a * a};
  return shaped[k] * filter_gain(device, k * freq_hz);
}

/// The power of the device's white noise in the band.
static double
noise_power(const Device* device)
{
  return 2.0 * device->noise * device->noise *
         (ph_band_top_hz(reply.rate_hz) - 20.0) / (0.5 * reply.rate_hz);
}

static void
check_response(const Device* device)
{
  const double level_db = device->level_db - 24.0;
  ck_assert_int_eq(probe.response_count, 48);
  for (int i = 0; i < probe.response_count; ++i) {
    const PhProbeGain* const point = &probe.response[i];
    ASSERT_NEAR(ph_to_db(cabs(point->gain)),
                ph_to_db(cabs(harmonic(device, level_db, point->freq_hz, 1))) -
                  level_db,
                0.02);
  }
}

/// Checks each THD that is 20 dB above the noise, and returns how many are.
static int
check_thd(const Device* device, const PhProbeTone* tones, int count)
{
  int checked = 0;
  for (const PhProbeTone* tone = tones; tone < tones + count; ++tone) {
    const double level_db = tone->part.level_db;
    const double freq_hz = tone->part.freq_hz;
    double power = 0.0;
    for (int k = 2; k <= 3 && k * freq_hz < ph_band_top_hz(reply.rate_hz);
         ++k) {
      power += ph_norm(harmonic(device, level_db, freq_hz, k));
    }
    if (power > 100.0 * (noise_power(device) + device->hum * device->hum)) {
      ck_assert_int_eq(tone->measurement.state, PH_TONE_STEADY);
      ASSERT_NEAR(
        ph_to_db(tone->measurement.spectrum.thd),
        ph_to_db(sqrt(power) / cabs(harmonic(device, level_db, freq_hz, 1))),
        0.02);
      ++checked;
    }
  }
  return checked;
}

static void
check_aliasing(const Device* device)
{
  // Of the aliases in the band, the second harmonic's are the stronger, and the
  // low-pass favours the lowest of those: that of the highest tone.
  const PhProbeTone* const worst = probe.worst_aliasing;
  const double tone_hz = probe.by_freq[probe.loud_count - 1].part.freq_hz;
  ck_assert_ptr_nonnull(worst);
  ASSERT_NEAR(worst->part.freq_hz, tone_hz, 0.0);
  ASSERT_NEAR(worst->measurement.spur_hz, device->rate_hz - 2.0 * tone_hz, 0.5);
  ASSERT_NEAR(ph_to_db(worst->measurement.spur_amplitude),
              ph_to_db(cabs(harmonic(device, device->level_db, tone_hz, 2))),
              0.1);
}

START_TEST(the_signal_lasts_under_a_minute_and_peaks_at_its_level)
{
  static const double settings[][2] = {
    {8000.0, -60.0}, {22050.0, -6.021}, {44100.0, 12.0}};
  PhProbeSignal signal;
  ph_probe_signal_init(&signal, settings[_i][1], settings[_i][0]);
  const size_t frames = ph_probe_signal_frames(&signal);
  ASSERT_BELOW((double)frames / signal.rate_hz, 60.0);

  recording = calloc(frames, sizeof *recording);
  ck_assert(recording);
  ph_probe_signal_write(&signal, recording);
  double peak = 0.0;
  for (size_t n = 0; n < frames; ++n) {
    peak = fmax(peak, fabs((double)recording[n]));
  }
  ASSERT_NEAR(ph_to_db(peak), settings[_i][1], 1e-5);

  reply = (PhProbeReply){
    .samples = recording, .frames = frames, .rate_hz = signal.rate_hz};
  ck_assert_int_eq(ph_probe_find(&reply), PH_PROBE_FOUND);
  ASSERT_NEAR(reply.signal.rate_hz, settings[_i][0], 0.0);
  ASSERT_NEAR(reply.signal.level_db, settings[_i][1], 1e-9);
}
END_TEST

START_TEST(every_figure_of_a_known_device)
{
  Device device = plain;
  device.gain = -0.5;
  device.lead_seconds = 0.25;
  device.noise = 1e-5;
  measure(&device);
  ASSERT_NEAR(reply.start, 12000.0, 0.0);
  ck_assert_int_eq(reply.polarity, -1);
  ck_assert(isnan(probe.dropout_seconds));

  check_response(&device);
  for (int i = 0; i < probe.response_count; ++i) {
    const PhProbeGain* const point = &probe.response[i];
    ASSERT_NEAR(carg(point->gain / filter_gain(&device, point->freq_hz)), 0.0,
                1e-3);
  }
  ck_assert_int_ge(check_thd(&device, probe.by_level, probe.level_count), 6);
  ck_assert_int_eq(check_thd(&device, probe.by_freq, probe.freq_count), 14);
  check_aliasing(&device);

  const double noise_db = 10.0 * log10(noise_power(&device));
  const double* const powers = probe.noise_powers;
  ASSERT_NEAR(10.0 * log10(powers[PH_WEIGHTING_NONE]), noise_db, 0.1);
  ASSERT_NEAR(10.0 * log10(powers[PH_WEIGHTING_A]), noise_db + A_WEIGHTED_DB,
              0.15);
  ASSERT_NEAR(10.0 * log10(powers[PH_WEIGHTING_CCIR_RMS]),
              noise_db + CCIR_RMS_DB, 0.15);
  ASSERT_NEAR(
    probe.dynamic_range_db,
    ph_to_db(cabs(filter_gain(&device, 997.0))) - noise_db - CCIR_RMS_DB, 0.2);

  // SMPTE's two first sidebands are c2·L·H each. CCIF's difference tone is too.
  const double a = ph_from_db(device.level_db);
  const double low = 0.8 * a;
  const double high = 0.2 * a;
  ASSERT_NEAR(probe.smpte.figures.d2,
              0.2 * low / (1.0 - 0.3 * (0.75 * high * high + 1.5 * low * low)),
              1e-4);
  ASSERT_NEAR(probe.ccif.figures.amplitudes[2],
              0.025 * a * a * cabs(filter_gain(&device, 1000.0)), 1e-6);
}
END_TEST

START_TEST(a_recording_may_have_any_lead_in_gain_hum_rate_and_clock)
{
  static const struct {
    double rate_hz, recorded_hz, ppm, gain;
  } cases[] = {{48000.0, 48000.0, 170.0, -0.3},
               {44100.0, 96000.0, -9000.0, 4.0}};
  Device device = plain;
  device.rate_hz = cases[_i].rate_hz;
  device.recorded_hz = cases[_i].recorded_hz;
  device.ppm = cases[_i].ppm;
  device.gain = cases[_i].gain;
  device.level_db = -1.5;
  device.lead_seconds = 2.5;
  device.noise = 2e-5;
  device.hum = 3e-4;
  measure(&device);

  ASSERT_NEAR(reply.signal.level_db, -1.5, 1e-9);
  ASSERT_NEAR(reply.signal.rate_hz, device.rate_hz, 0.0);
  ASSERT_NEAR(1e6 * (reply.rate_hz / reply.frames_per_second - 1.0), device.ppm,
              0.3);
  ASSERT_NEAR(reply.start / reply.rate_hz, 2.5, 1e-5);
  ck_assert_int_eq(reply.polarity, device.gain < 0.0 ? -1 : 1);
  check_response(&device);
  ck_assert_int_ge(check_thd(&device, probe.by_level, probe.level_count), 2);
  ck_assert_int_ge(check_thd(&device, probe.by_freq, probe.freq_count), 12);
  ASSERT_NEAR(10.0 * log10(probe.noise_powers[PH_WEIGHTING_NONE]),
              10.0 * log10(noise_power(&device) + device.hum * device.hum),
              0.2);
  ASSERT_NEAR(ph_to_db(probe.silence_spur), ph_to_db(device.hum), 0.2);
}
END_TEST

START_TEST(noise_alone_reads_as_the_floor)
{
  Device device = plain;
  device.c[2] = device.c[3] = 0.0;
  device.noise = 1e-5;
  measure(&device);

  // Each sum is of the power that was measured over that of its floor.
  double thd = 0.0;
  double harmonics = 0.0;
  for (int i = 0; i < probe.level_count; ++i) {
    const PhProbeTone* const tone = &probe.by_level[i];
    const PhSpectrum* const spectrum = &tone->measurement.spectrum;
    ck_assert(!ph_probe_is_clear(spectrum->thd, ph_probe_thd_floor(tone)));
    thd += pow(spectrum->thd / ph_probe_thd_floor(tone), 2.0);
    for (int k = 2; k <= PH_PROBE_HARMONICS; ++k) {
      harmonics += ph_norm(spectrum->h[k] / tone->floors[k]) / 4.0;
    }
    ASSERT_NEAR(ph_to_db(ph_probe_thdn_floor(tone) * cabs(spectrum->h[1])),
                10.0 * log10(noise_power(&device)), 0.2);
  }
  ASSERT_NEAR(10.0 * log10(thd / probe.level_count), 0.0, 1.0);
  ASSERT_NEAR(10.0 * log10(harmonics / probe.level_count), 0.0, 2.0);
  ck_assert(!ph_probe_is_clear(probe.worst_aliasing->measurement.spur_amplitude,
                               probe.silence_spur));
}
END_TEST

START_TEST(a_device_with_no_fundamental_has_no_polarity_or_thd)
{
  Device device = plain;
  device.c[1] = device.c[3] = 0.0;
  device.lead_seconds = 0.5;
  measure(&device);
  ASSERT_NEAR(reply.start, 24000.0, 1.0);
  ck_assert_int_eq(reply.polarity, 0);

  const PhSpectrum* const loudest =
    &probe.by_level[probe.level_count - 1].measurement.spectrum;
  ck_assert(isnan(loudest->thd));
  ASSERT_NEAR(cabs(loudest->h[2]), cabs(harmonic(&device, -6.0, 997.0, 2)),
              1e-7);
}
END_TEST

START_TEST(a_damaged_recording_is_told_apart)
{
  Device device = plain;
  device.rate_hz = 16000.0;
  device.noise = 1e-4;
  record(&device);
  const size_t second = 16000U;
  const size_t frames = reply.frames;

  reply.frames = 40U * second;
  ck_assert_int_eq(ph_probe_find(&reply), PH_PROBE_CUT_SHORT);
  reply.frames = frames - second;
  reply.samples = recording + second;
  ck_assert_int_eq(ph_probe_find(&reply), PH_PROBE_ABSENT);

  // The first marker is the first sample, as when silence has been trimmed.
  reply.samples = recording + second / 4U;
  reply.frames = frames - second / 4U;
  ck_assert_int_eq(ph_probe_find(&reply), PH_PROBE_FOUND);
  ASSERT_NEAR(reply.start, -4000.0, 1.0);

  // Two of the code's digits take the place of two others.
  memcpy(recording + second, recording + 3U * second / 2U,
         second / 5U * sizeof(float));
  ck_assert_int_eq(ph_probe_find(&reply), PH_PROBE_UNREADABLE);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("probe");
  tcase_add_checked_fixture(tests, NULL, release);
  tcase_add_loop_test(
    tests, the_signal_lasts_under_a_minute_and_peaks_at_its_level, 0, 3);
  tcase_add_test(tests, every_figure_of_a_known_device);
  tcase_add_loop_test(
    tests, a_recording_may_have_any_lead_in_gain_hum_rate_and_clock, 0, 2);
  tcase_add_test(tests, noise_alone_reads_as_the_floor);
  tcase_add_test(tests, a_device_with_no_fundamental_has_no_polarity_or_thd);
  tcase_add_test(tests, a_damaged_recording_is_told_apart);
  return test_run("probe", tests);
}
