#include "core/measure/probe.h"

#include "core/math/constants.h"
#include "core/measure/cos4_window.h"
#include "core/measure/discontinuity.h"
#include "core/measure/imd_meter.h"
#include "core/measure/peaks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// No tone is read for longer.
#define MAX_READ_SECONDS 1.0

/// The silence is read in frames of this length, which overlap by 3/4.
#define NOISE_FRAME_SECONDS 0.5

/// A tone's second try lasts this long, and this many cycles, at least.
#define RETRY_SECONDS 0.1
#define RETRY_CYCLES 8.0

typedef struct {
  PhProbe* probe;
  const PhProbeReply* reply;
  PhMeterOptions band;
  double rate_hz; ///< The reply's frames for each second of the signal
  PhMeter* meter;
  PhPeriodogram* periodogram;

  double first; ///< The frame of the reply that `samples` starts at
  size_t frames;
  double* samples;
  double* window;

  float* silence_powers;
  PhPowers silence; ///< Its mean spectrum
  double silence_hz_per_cycle;
} Reader;

static void
take(Reader* reader, double start, double seconds)
{
  reader->first = round(ph_probe_reply_frame(reader->reply, start));
  reader->frames = (size_t)(seconds * reader->rate_hz);
  ph_probe_reply_copy(reader->reply, reader->first, reader->frames,
                      reader->samples);
}

/// The spectrum of the samples, less their DC.
static const PhPowers*
take_spectrum(Reader* reader)
{
  double mean = 0.0;
  for (size_t n = 0; n < reader->frames; ++n) {
    mean += reader->window[n] * reader->samples[n];
  }
  mean /= PH_COS4_MEAN * (double)reader->frames;
  for (size_t n = 0; n < reader->frames; ++n) {
    reader->samples[n] = reader->window[n] * (reader->samples[n] - mean);
  }

  const PhPowers* powers = NULL;
  ph_periodogram_start(reader->periodogram, reader->samples, reader->frames,
                       0.5 * (double)reader->frames);
  while (!powers) {
    powers = ph_periodogram_step(reader->periodogram, &(double){HUGE_VAL});
  }
  return powers;
}

/// Welch's method: the mean of overlapping frames' spectra.
static void
read_silence(Reader* reader, const PhProbePart* part)
{
  const size_t frames = (size_t)(NOISE_FRAME_SECONDS * reader->rate_hz);
  const double hz_per_cycle = reader->rate_hz / (double)frames;
  const double low = ph_meter_band_low_hz(&reader->band) / hz_per_cycle;
  const double top = reader->band.bandwidth_hz / hz_per_cycle;
  const double hop = NOISE_FRAME_SECONDS / 4.0;
  const int count =
    1 + (int)lround((part->read_end - part->read_start - NOISE_FRAME_SECONDS) /
                    hop);
  PhProbe* const probe = reader->probe;
  ph_cos4_fill(reader->window, frames, ph_kernels(0));

  for (int i = 0; i < count; ++i) {
    take(reader, part->read_start + i * hop, NOISE_FRAME_SECONDS);
    const PhPowers* const powers = take_spectrum(reader);
    for (size_t bin = 0; bin < powers->bins; ++bin) {
      reader->silence_powers[bin] += powers->power[bin] / (float)count;
    }
    reader->silence =
      (PhPowers){reader->silence_powers, powers->bins, powers->spacing};
    probe->silence_spur = fmax(
      probe->silence_spur, sqrt(ph_peaks_strongest(powers, low, top).power));
  }

  reader->silence_hz_per_cycle = hz_per_cycle;
  for (int i = 0; i <= PH_WEIGHTING_CCIR_RMS; ++i) {
    probe->noise_powers[i] = ph_peaks_weighted_power(
      &reader->silence, low, top, (PhWeighting)i, hz_per_cycle);
  }
}

static const PhMeasurement*
measure(Reader* reader, const PhProbePart* part, PhMeterOptions options)
{
  options.freq_hz = part->freq_hz;
  take(reader, part->read_start, part->read_end - part->read_start);
  return ph_meter_run(reader->meter, reader->samples, reader->frames, &options);
}

/// A level that swells or sways may still hold for a moment, so a tone that is
/// not steady is tried again over the end of its span, which `part` then gives.
static const PhMeasurement*
measure_settled(Reader* reader, PhProbePart* part, PhMeterOptions options)
{
  const PhMeasurement* const whole = measure(reader, part, options);
  const double seconds = fmax(RETRY_SECONDS, RETRY_CYCLES / part->freq_hz);
  if (whole->state == PH_TONE_STEADY) {
    return whole;
  }
  part->read_start = part->read_end - seconds;
  return measure(reader, part, options);
}

/// As AES17 has it: the THD+N of a quiet tone, CCIR-RMS weighted, referred to
/// what a full-scale input would give at the same gain.
static void
read_range_tone(Reader* reader, const PhProbePart* part)
{
  PhMeterOptions options = reader->band;
  options.weighting = PH_WEIGHTING_CCIR_RMS;
  const PhMeasurement* const tone = measure(reader, part, options);
  reader->probe->dynamic_range_db =
    tone->state == PH_TONE_STEADY
      ? -ph_to_db(ph_measurement_thdn(tone)) - part->level_db
      : (double)NAN;
}

static void
read_gain(Reader* reader, const PhProbePart* part)
{
  const PhMeasurement* const tone = measure(reader, part, (PhMeterOptions){0});
  PhProbeGain* const point =
    &reader->probe->response[reader->probe->response_count++];
  *point = (PhProbeGain){part->freq_hz, (double)NAN};
  if (tone->state != PH_TONE_STEADY) {
    return;
  }

  // The phase is surest in the middle of the window, whatever the error in the
  // frequency. The tone that was sent is a sine, a quarter turn behind a
  // cosine.
  const double middle = 0.5 * ((double)reader->frames - 1.0);
  const double sent_frames =
    reader->first + middle - ph_probe_reply_frame(reader->reply, part->start);
  const double turns =
    (tone->spectrum.freq_hz * middle - part->freq_hz * sent_frames) /
      reader->rate_hz +
    0.25;
  point->gain = cabs(tone->spectrum.h[1]) / ph_from_db(part->level_db) *
                ph_cis(tone->phase_rad + PH_TAU * turns);
}

/// The silence shows the noise's colour and its hum. The tone's own floor shows
/// the noise that only a signal brings.
static double
harmonic_floor(const Reader* reader, const PhProbeTone* tone, int k)
{
  const PhMeasurement* const measurement = &tone->measurement;
  const double cycles = k * tone->part.freq_hz / reader->silence_hz_per_cycle;
  const size_t bin = (size_t)lround(cycles / reader->silence.spacing);
  const double in_silence =
    bin < reader->silence.bins ? (double)reader->silence.power[bin] : 0.0;
  const double seconds = tone->part.read_end - tone->part.read_start;
  const double power =
    fmax(in_silence * NOISE_FRAME_SECONDS / seconds,
         measurement->floor_power / (measurement->spectrum.count - 1));
  return fmax(sqrt(power), ph_from_db(PH_FLOOR_DB));
}

static void
read_tone(Reader* reader, const PhProbePart* part, PhProbeTone* tone)
{
  tone->part = *part;
  tone->measurement = *measure_settled(reader, &tone->part, reader->band);
  const PhMeasurement* const measurement = &tone->measurement;
  const bool steady = measurement->state == PH_TONE_STEADY;
  for (int k = 2; k <= PH_PROBE_HARMONICS; ++k) {
    tone->floors[k] = steady && k <= measurement->spectrum.count
                        ? harmonic_floor(reader, tone, k)
                        : (double)NAN;
  }

  if (steady && isnan(reader->probe->dropout_seconds)) {
    const size_t place =
      ph_find_discontinuity(reader->samples, reader->frames, reader->rate_hz,
                            measurement, measurement->flutter);
    if (place < reader->frames) {
      reader->probe->dropout_seconds =
        (reader->first + (double)place) / reader->reply->rate_hz;
    }
  }
}

static void
read_loud_tone(Reader* reader, const PhProbePart* part)
{
  PhProbe* const probe = reader->probe;
  if (part->freq_hz < ph_meter_band_low_hz(&reader->band)) {
    return;
  }

  PhProbeTone* const tone = &probe->by_freq[probe->loud_count++];
  read_tone(reader, part, tone);
  probe->freq_count +=
    ph_band_count(part->freq_hz, reader->band.bandwidth_hz) > 1;
  if (tone->measurement.state == PH_TONE_STEADY &&
      ph_probe_shows_aliasing(tone) &&
      (!probe->worst_aliasing ||
       tone->measurement.spur_amplitude >
         probe->worst_aliasing->measurement.spur_amplitude)) {
    probe->worst_aliasing = tone;
  }
}

static bool
read_two_tones(Reader* reader, const PhProbePart* part)
{
  // A slow clock must not put a rate of 44.1 kHz under the test's least.
  PhImdMeter* const meter = ph_imd_meter_new(
    part->test, fmax(reader->rate_hz, ph_imd_min_rate_hz(part->test)));
  if (!meter) {
    return false;
  }

  take(reader, part->read_start, part->read_end - part->read_start);
  const PhImdMeasurement* const found =
    ph_imd_meter_run(meter, reader->samples, reader->frames);
  *(part->test == PH_IMD_SMPTE ? &reader->probe->smpte : &reader->probe->ccif) =
    found ? (PhProbeImd){true, true, found->imd, found->floor}
          : (PhProbeImd){.sent = true};
  ph_imd_meter_free(meter);
  return true;
}

static bool
read_part(Reader* reader, const PhProbePart* part)
{
  PhProbe* const probe = reader->probe;
  switch (part->kind) {
  case PH_PROBE_SILENCE:
    read_silence(reader, part);
    break;
  case PH_PROBE_RANGE_TONE:
    read_range_tone(reader, part);
    break;
  case PH_PROBE_RESPONSE:
    read_gain(reader, part);
    break;
  case PH_PROBE_LEVEL_STEP:
    read_tone(reader, part, &probe->by_level[probe->level_count++]);
    break;
  case PH_PROBE_FREQ_STEP:
    read_loud_tone(reader, part);
    break;
  case PH_PROBE_TWO_TONES:
    return read_two_tones(reader, part);
  default:
    break;
  }
  return true;
}

bool
ph_probe_measure(PhProbe* probe,
                 const PhProbeReply* reply,
                 const PhMeterOptions* band)
{
  const double rate_hz = fmin(reply->frames_per_second, PH_MAX_RATE_HZ);
  const size_t most = (size_t)(MAX_READ_SECONDS * rate_hz) + 1U;
  Reader reader = {.probe = probe,
                   .reply = reply,
                   .band = *band,
                   .rate_hz = rate_hz,
                   .meter = ph_meter_new(rate_hz, most),
                   .periodogram = ph_periodogram_new(most),
                   .samples = calloc(most, sizeof(double)),
                   .window = calloc(most, sizeof(double)),
                   .silence_powers = calloc(most, sizeof(float))};
  reader.band.bandwidth_hz = ph_meter_band_top_hz(band, reply->rate_hz);
  memset(probe, 0, sizeof *probe);
  probe->dropout_seconds = (double)NAN;

  bool ok = reader.meter && reader.periodogram && reader.samples &&
            reader.window && reader.silence_powers;
  const PhProbeSignal* const signal = &reply->signal;
  for (int i = 0; i < signal->count && ok; ++i) {
    if (ph_probe_part_fits(&signal->parts[i],
                           fmin(signal->rate_hz, reply->rate_hz))) {
      ok = read_part(&reader, &signal->parts[i]);
    }
  }

  free(reader.silence_powers);
  free(reader.window);
  free(reader.samples);
  ph_periodogram_free(reader.periodogram);
  ph_meter_free(reader.meter);
  return ok;
}

bool
ph_probe_shows_aliasing(const PhProbeTone* tone)
{
  return tone->part.freq_hz >= PH_PROBE_REFERENCE_HZ;
}

double
ph_probe_thd_floor(const PhProbeTone* tone)
{
  const PhSpectrum* const spectrum = &tone->measurement.spectrum;
  double low_power = 0.0;
  for (int k = 2; k <= PH_PROBE_HARMONICS && k <= spectrum->count; ++k) {
    low_power += tone->floors[k] * tone->floors[k];
  }
  return spectrum->count > 1
           ? ph_thd(cabs(spectrum->h[1]),
                    fmax(tone->measurement.floor_power, low_power))
           : (double)NAN;
}

double
ph_probe_thdn_floor(const PhProbeTone* tone)
{
  return ph_from_db(-ph_measurement_snr_db(&tone->measurement));
}

bool
ph_probe_is_clear(double value, double floor)
{
  return value > sqrt(10.0) * floor;
}
