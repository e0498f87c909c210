#include "core/fit/excerpts.h"

#include "core/fit/delay.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The dry signal is surveyed in cells of equal length.
#define MAX_CELLS 4096L
#define LEAST_CELL_FRAMES 1024L

/// A cell whose peak is this far above its mean magnitude holds a lone click.
/// A plucked string stays under a tenth of it.
#define CLICK_CREST 200.0

/// A cell 40 dB under the loudest is a pause.
#define PAUSE_SHARE 0.01

/// A later peak counts as higher only by this factor, so that a steady signal
/// is taken from its start, which shows the delay.
#define HIGHER 1.01

/// The delay is found in a window of this length, which a plain curve is also
/// fitted to.
#define WINDOW_FRAMES 163840L

/// Spread excerpts last this long at 48 kHz, and lie within the next distance
/// of the anchor, which limits how far drift can move them.
#define EXCERPT_FRAMES 16384.0
#define MAX_DISTANCE_FRAMES (1L << 23)

/// One part in this many is held out.
#define HELD_OUT_PARTS 5

/// In this time the engine's DC block settles to -136 dB.
#define LEAD_IN_SECONDS 0.5

/// A device may fade in or settle when it starts. So spread excerpts leave out
/// the first lead-in of a recording that is this many times as long.
#define SETTLED_PARTS 6

typedef struct {
  double level; ///< The mean magnitude; 0 for a click or a pause
  double peak;
} Cell;

typedef struct {
  long cell_frames;
  long count;
  Cell cells[MAX_CELLS];
} Survey;

/// From the first frame up to, and without, the last.
typedef struct {
  long begin;
  long end;
} Range;

static long
least(long a, long b)
{
  return a < b ? a : b;
}

static long
most(long a, long b)
{
  return a > b ? a : b;
}

/// Frames that the `last` stretch holds are copied, so that reads go forward.
static PhFitStatus
read_stretch(PhStretch* stretch,
             const PhSignal* signal,
             Range range,
             const PhStretch* last)
{
  const long frames = range.end - range.begin;
  *stretch = (PhStretch){calloc((size_t)frames + 1U, sizeof(double)),
                         range.begin, frames};
  if (!stretch->samples) {
    return PH_FIT_OUT_OF_MEMORY;
  }

  const long shared =
    last ? least(most(last->start + last->frames - range.begin, 0), frames) : 0;
  if (shared > 0) {
    memcpy(stretch->samples, ph_stretch_at(last, range.begin),
           (size_t)shared * sizeof(double));
  }
  const long begin = most(range.begin + shared, 0);
  const long end = least(range.end, signal->frames);
  return end <= begin || signal->read(signal->source, begin, end - begin,
                                      stretch->samples + (begin - range.begin))
           ? PH_FIT_DONE
           : PH_FIT_READ_FAILED;
}

static bool
survey_signal(Survey* survey, const PhSignal* dry)
{
  const long blocks = (dry->frames + LEAST_CELL_FRAMES - 1) / LEAST_CELL_FRAMES;
  survey->cell_frames =
    LEAST_CELL_FRAMES * ((blocks + MAX_CELLS - 1) / MAX_CELLS);
  survey->count = (dry->frames + survey->cell_frames - 1) / survey->cell_frames;
  for (long start = 0; start < dry->frames; start += LEAST_CELL_FRAMES) {
    double block[LEAST_CELL_FRAMES];
    const long frames = least(LEAST_CELL_FRAMES, dry->frames - start);
    if (!dry->read(dry->source, start, frames, block)) {
      return false;
    }
    Cell* const cell = &survey->cells[start / survey->cell_frames];
    for (long i = 0; i < frames; ++i) {
      cell->level += fabs(block[i]) / (double)survey->cell_frames;
      cell->peak = fmax(cell->peak, fabs(block[i]));
    }
  }
  return true;
}

/// Clears the cells that hold only a click or a pause.
static void
clear_idle_cells(Survey* survey)
{
  double loudest = 0.0;
  for (long i = 0; i < survey->count; ++i) {
    loudest = fmax(loudest, survey->cells[i].level);
  }
  for (Cell* cell = survey->cells; cell < survey->cells + survey->count;
       ++cell) {
    if (cell->peak > CLICK_CREST * cell->level ||
        cell->level < PAUSE_SHARE * loudest) {
      *cell = (Cell){0.0, 0.0};
    }
  }
}

/// The sum of the cells' levels, and their highest peak, with its place.
static Cell
sum_cells(const Survey* survey, Range range, long* loudest)
{
  Cell sum = {0.0, 0.0};
  *loudest = range.begin;
  for (long i = range.begin / survey->cell_frames;
       i * survey->cell_frames < range.end; ++i) {
    sum.level += survey->cells[i].level;
    if (survey->cells[i].peak > HIGHER * sum.peak) {
      sum.peak = survey->cells[i].peak;
      *loudest = most(range.begin, i * survey->cell_frames);
    }
  }
  return sum;
}

/// Of the windows in `range` that hold its peak, the one with the most signal,
/// less any idle cells at its ends.
static Range
loudest_window(const Survey* survey, Range range)
{
  const long step = survey->cell_frames;
  const long frames = least(most(WINDOW_FRAMES, step), range.end - range.begin);
  long peak = 0;
  sum_cells(survey, range, &peak);

  Range best = {0, 0};
  double best_level = -1.0;
  for (long start = peak + step - frames; start <= peak || best_level < 0.0;
       start += step) {
    const long begin = most(range.begin, least(start, range.end - frames));
    long unused = 0;
    const double level =
      sum_cells(survey, (Range){begin, begin + frames}, &unused).level;
    if (level > HIGHER * best_level) {
      best = (Range){begin, begin + frames};
      best_level = level;
    }
  }

  while (best.begin < peak && survey->cells[best.begin / step].level == 0.0) {
    best.begin = (best.begin / step + 1) * step;
  }
  while (best.end > peak + step &&
         survey->cells[(best.end - 1) / step].level == 0.0) {
    best.end = (best.end - 1) / step * step;
  }
  return best;
}

static PhFitStatus
find_delay(PhExcerpts* excerpts,
           Range window,
           const PhSignal* dry,
           const PhSignal* wet)
{
  // The frames before the window show the onset, if there is one.
  const Range dry_range = {most(window.begin - PH_ONSET_FRAMES, 0), window.end};
  const Range wet_range = {
    most(dry_range.begin - PH_MAX_DELAY_FRAMES, 0),
    least(dry_range.end + PH_MAX_DELAY_FRAMES, wet->frames)};
  PhStretch dry_part = {0};
  PhStretch wet_part = {0};
  PhFitStatus status = read_stretch(&dry_part, dry, dry_range, NULL);
  if (status == PH_FIT_DONE) {
    status = read_stretch(&wet_part, wet, wet_range, NULL);
  }
  excerpts->delay.anchor = (window.begin + window.end) / 2;
  if (status == PH_FIT_DONE && !ph_delay_find(excerpts, &dry_part, &wet_part)) {
    status = PH_FIT_OUT_OF_MEMORY;
  }
  free(wet_part.samples);
  free(dry_part.samples);
  return status;
}

/// How far from the first estimate a fit may read the wet signal at a dry
/// frame.
static long
wet_margin(const PhExcerpts* excerpts, long frame)
{
  const double distance = fabs((double)(frame - excerpts->delay.anchor));
  return PH_DELAY_SLACK_FRAMES + PH_MAX_REACH_FRAMES + 2 +
         lround(PH_MAX_DRIFT * distance);
}

/// The dry frames near the anchor that have a reply, and room for the filters.
static Range
answered_range(const PhExcerpts* excerpts,
               const PhSignal* dry,
               const PhSignal* wet)
{
  const long anchor = excerpts->delay.anchor;
  const long delay = lround(excerpts->delay.frames);
  const long begin = most(most(0, -delay), anchor - MAX_DISTANCE_FRAMES);
  const long end = least(least(dry->frames, wet->frames - delay),
                         anchor + MAX_DISTANCE_FRAMES);
  return (Range){begin + wet_margin(excerpts, begin),
                 end - wet_margin(excerpts, end)};
}

/// Cuts the window in two, and holds out an end that lacks the peak.
static void
choose_long_excerpt(PhExcerpts* excerpts, const Survey* survey, Range range)
{
  const Range window = loudest_window(survey, range);
  const long held = (window.end - window.begin) / HELD_OUT_PARTS;
  const long kept = window.end - window.begin - held;
  long peak = 0;
  sum_cells(survey, window, &peak);
  const bool late = peak + survey->cell_frames > window.begin + kept;
  excerpts->list[0] =
    (PhExcerpt){.start = window.begin + (late ? held : 0), .frames = kept};
  excerpts->list[1] =
    (PhExcerpt){.start = window.begin + (late ? 0 : kept), .frames = held};
  excerpts->fitted_count = 1;
  excerpts->count = 2;
}

/// Cuts the range into slots, and takes active ones at even steps.
static void
choose_spread_excerpts(PhExcerpts* excerpts, const Survey* survey, Range range)
{
  const Range window = loudest_window(survey, range);
  const long frames =
    least(lround(EXCERPT_FRAMES * ph_frames_scale(excerpts->rate_hz)),
          most((window.end - window.begin) / HELD_OUT_PARTS, 1));
  long peak = 0;
  sum_cells(survey, range, &peak);

  // The slots are counted round the range, from the one that holds the peak.
  const long first =
    most(range.begin, least(peak - frames / 4, range.end - frames));
  const long before = (first - range.begin) / frames;
  const long slots = before + (range.end - first) / frames;
  long starts[MAX_CELLS];
  long active = 0;
  for (long i = 0; i < slots && active < MAX_CELLS; ++i) {
    const long start = first + ((before + i) % slots - before) * frames;
    if (sum_cells(survey, (Range){start, start + frames}, &peak).level > 0.0 ||
        i == 0) {
      starts[active++] = start;
    }
  }

  // Steps of about the golden ratio keep every first few far apart.
  const int count = (int)least(active, PH_MAX_EXCERPTS);
  int step = (int)lround(0.382 * count);
  while (ph_common_divisor(step, count) != 1) {
    ++step;
  }
  for (int i = 0; i < count; ++i) {
    excerpts->list[i] = (PhExcerpt){
      .start = starts[i * step % count * active / count], .frames = frames};
  }
  excerpts->count = count;
  excerpts->fitted_count =
    count - (count + HELD_OUT_PARTS - 1) / HELD_OUT_PARTS;
}

static void
find_peak(PhExcerpts* excerpts, PhExcerpt* excerpt)
{
  const double* const dry = ph_stretch_at(&excerpt->dry, excerpt->start);
  long loudest = 0;
  for (long i = 0; i < excerpt->frames; ++i) {
    loudest = fabs(dry[i]) > fabs(dry[loudest]) ? i : loudest;
  }
  excerpt->loudest = excerpt->start + loudest;
  excerpts->peak = fmax(excerpts->peak, fabs(dry[loudest]));
}

/// The excerpt that starts next after `last`, or the earliest for NULL.
static PhExcerpt*
next_in_time(PhExcerpts* excerpts, const PhExcerpt* last)
{
  PhExcerpt* next = NULL;
  for (PhExcerpt* each = excerpts->list;
       each < excerpts->list + excerpts->count; ++each) {
    if ((!last || each->start > last->start) &&
        (!next || each->start < next->start)) {
      next = each;
    }
  }
  return next;
}

static PhFitStatus
read_excerpts(PhExcerpts* excerpts, const PhSignal* dry, const PhSignal* wet)
{
  const long delay = lround(excerpts->delay.frames);
  const long margin =
    wet_margin(excerpts, excerpts->delay.anchor + MAX_DISTANCE_FRAMES) +
    PH_DRIFT_WINDOW_FRAMES;
  const PhExcerpt* last = NULL;
  for (PhExcerpt* next = NULL; (next = next_in_time(excerpts, last));
       last = next) {
    const long end = next->start + next->frames;
    const Range dry_range = {next->start - excerpts->lead_in_frames - margin,
                             end + margin};
    const Range wet_range = {next->start + delay - margin,
                             end + delay + margin};
    PhFitStatus status =
      read_stretch(&next->dry, dry, dry_range, last ? &last->dry : NULL);
    if (status == PH_FIT_DONE) {
      status =
        read_stretch(&next->wet, wet, wet_range, last ? &last->wet : NULL);
    }
    if (status != PH_FIT_DONE) {
      return status;
    }
    find_peak(excerpts, next);
  }
  return PH_FIT_DONE;
}

static PhFitStatus
choose_and_read(PhExcerpts* excerpts,
                Survey* survey,
                const PhSignal* dry,
                const PhSignal* wet,
                bool spread)
{
  if (!survey_signal(survey, dry)) {
    return PH_FIT_READ_FAILED;
  }
  clear_idle_cells(survey);

  long unused = 0;
  const Range both = {0, least(dry->frames, wet->frames)};
  if (sum_cells(survey, (Range){0, dry->frames}, &unused).peak == 0.0) {
    return PH_FIT_NO_SIGNAL;
  }
  const bool active = sum_cells(survey, both, &unused).peak > 0.0;
  const Range searched = {
    0,
    active ? both.end : least(dry->frames, wet->frames + PH_MAX_DELAY_FRAMES)};
  PhFitStatus status =
    find_delay(excerpts, loudest_window(survey, searched), dry, wet);
  if (status != PH_FIT_DONE) {
    return status;
  }

  const Range range = answered_range(excerpts, dry, wet);
  if (range.end - range.begin < PH_FIT_MIN_FRAMES / 2 ||
      sum_cells(survey, range, &unused).peak == 0.0) {
    return PH_FIT_UNRELATED;
  }
  const Range settled = {most(range.begin, excerpts->lead_in_frames),
                         range.end};
  const bool ample = SETTLED_PARTS * excerpts->lead_in_frames < range.end &&
                     sum_cells(survey, settled, &unused).peak > 0.0;
  if (spread) {
    choose_spread_excerpts(excerpts, survey, ample ? settled : range);
  } else {
    choose_long_excerpt(excerpts, survey, range);
  }
  if (excerpts->fitted_count == 0 ||
      excerpts->list[0].frames < PH_FIT_MIN_FRAMES / 16) {
    return PH_FIT_TOO_SHORT;
  }
  status = read_excerpts(excerpts, dry, wet);
  return status == PH_FIT_DONE && !ph_delay_find_drift(excerpts)
           ? PH_FIT_OUT_OF_MEMORY
           : status;
}

PhFitStatus
ph_excerpts_read(PhExcerpts* excerpts,
                 const PhSignal* dry,
                 const PhSignal* wet,
                 double rate_hz,
                 bool spread)
{
  *excerpts = (PhExcerpts){.rate_hz = rate_hz,
                           .lead_in_frames = lround(LEAD_IN_SECONDS * rate_hz)};
  if (dry->frames < PH_FIT_MIN_FRAMES || wet->frames < PH_FIT_MIN_FRAMES) {
    return PH_FIT_TOO_SHORT;
  }

  Survey* const survey = calloc(1, sizeof *survey);
  const PhFitStatus status =
    survey ? choose_and_read(excerpts, survey, dry, wet, spread)
           : PH_FIT_OUT_OF_MEMORY;
  free(survey);
  return status;
}

void
ph_excerpts_free(PhExcerpts* excerpts)
{
  for (int i = 0; i < excerpts->count; ++i) {
    free(excerpts->list[i].dry.samples);
    free(excerpts->list[i].wet.samples);
  }
}
