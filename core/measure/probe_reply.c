#include "core/measure/probe_reply.h"

#include "core/math/constants.h"
#include "core/measure/component.h"
#include "core/measure/probe_marker.h"

#include <math.h>
#include <stdlib.h>

/// Markers that drift apart by less than this were on the signal's own clock.
/// It is 0.4 ppm, and as much as distortion moves a marker.
#define SAME_CLOCK_SECONDS 2.5e-5

/// A device that gives only even harmonics is read by its second.
#define MAX_HARMONIC 2

double
ph_probe_reply_frame(const PhProbeReply* reply, double seconds)
{
  return reply->start + seconds * reply->frames_per_second;
}

void
ph_probe_reply_copy(const PhProbeReply* reply,
                    double first,
                    size_t count,
                    double* samples)
{
  for (size_t i = 0; i < count; ++i) {
    const double n = first + (double)i;
    samples[i] = n >= 0.0 && n < (double)reply->frames
                   ? (double)reply->samples[(size_t)n]
                   : 0.0;
  }
}

typedef struct {
  PhProbeReply* reply;
  PhProbeSignal layout; ///< Any signal, for the times of its parts
  int harmonic;
  double* work; ///< Room for a second of the reply
} Search;

static int
read_digit(const Search* search, const PhProbePart* part)
{
  const PhProbeReply* const reply = search->reply;
  const double rate_hz = reply->frames_per_second;
  const size_t count = (size_t)((part->end - part->start) * rate_hz);
  ph_probe_reply_copy(reply, round(ph_probe_reply_frame(reply, part->start)),
                      count, search->work);
  ph_component_window(search->work, search->work, count);

  int best = 0;
  double best_power = 0.0;
  for (int value = 0; value < PH_PROBE_DIGIT_VALUES; ++value) {
    const double power = ph_norm(
      ph_component(search->work, count,
                   search->harmonic * ph_probe_digit_hz(value) / rate_hz));
    if (power > best_power) {
      best_power = power;
      best = value;
    }
  }
  return best;
}

/// Places the signal by its first marker's frame, and reads its code there.
static bool
read_code(const Search* search, double marker, double frames_per_second)
{
  // What the matched filter finds is the place of the marker's pole.
  PhProbeReply* const reply = search->reply;
  const double pole = PH_PROBE_MARKER_POLE_SECONDS;
  reply->frames_per_second = frames_per_second;
  reply->start = marker + pole * reply->rate_hz -
                 (search->layout.parts[0].start + pole) * frames_per_second;

  const PhProbePart* const parts =
    ph_probe_first_part(&search->layout, PH_PROBE_DIGIT);
  int digits[PH_PROBE_DIGITS];
  for (int i = 0; i < PH_PROBE_DIGITS; ++i) {
    digits[i] = read_digit(search, &parts[i]);
  }
  return ph_probe_signal_decode(&reply->signal, digits);
}

/// Tries marker `first` as the start, with each later one as the end.
static PhProbeStatus
try_start(const Search* search, const PhProbeMarkers* markers, int first)
{
  const PhProbeSignal* const layout = &search->layout;
  const double rate_hz = search->reply->rate_hz;
  const double apart =
    layout->parts[layout->count - 1].start - layout->parts[0].start;
  const double start = markers->frames[first];

  // A false end, such as the start of another take, implies a speed at which
  // the code does not read.
  PhProbeStatus status = PH_PROBE_ABSENT;
  for (int i = first + 1; i < markers->count; ++i) {
    const double seconds = (markers->frames[i] - start) / rate_hz;
    const bool same = fabs(seconds - apart) < SAME_CLOCK_SECONDS;
    if (fabs(seconds / apart - 1.0) <= PH_PROBE_MAX_CLOCK_ERROR) {
      if (read_code(search, start,
                    same ? rate_hz : rate_hz * seconds / apart)) {
        return PH_PROBE_FOUND;
      }
      status = PH_PROBE_UNREADABLE;
    }
  }
  return read_code(search, start, rate_hz) ? PH_PROBE_CUT_SHORT : status;
}

PhProbeStatus
ph_probe_find(PhProbeReply* reply)
{
  Search search = {.reply = reply,
                   .work = calloc((size_t)reply->rate_hz, sizeof(double))};
  ph_probe_signal_init(&search.layout, 0.0, reply->rate_hz);
  PhProbeStatus status = search.work ? PH_PROBE_ABSENT : PH_PROBE_NO_MEMORY;
  while (++search.harmonic <= MAX_HARMONIC && status < PH_PROBE_FOUND) {
    PhProbeMarkers markers;
    if (!ph_probe_find_markers(&markers, reply->samples, reply->frames,
                               reply->rate_hz, search.harmonic)) {
      status = PH_PROBE_NO_MEMORY;
    }
    for (int i = 0; i < markers.count && status < PH_PROBE_FOUND; ++i) {
      const PhProbeStatus here = try_start(&search, &markers, i);
      status = here > status ? here : status;
    }
  }
  free(search.work);
  return status;
}
