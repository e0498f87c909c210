// First guesses at the delay between a dry and a wet signal.

#ifndef PH_FIT_DELAY_H
#define PH_FIT_DELAY_H

#include <stdbool.h>
#include <stddef.h>

#define PH_MAX_DELAY_GUESSES 4

/// Part of a recording.
typedef struct {
  const double* samples;
  size_t frames;
  size_t start; ///< The first sample's place in the whole recording
} PhAudioExcerpt;

typedef struct {
  int count;
  double
    lags[PH_MAX_DELAY_GUESSES]; ///< wet[n + lag] follows dry[n]; best first
  bool periodic;                ///< Many lags match equally well
} PhDelayGuesses;

/// Neither excerpt is empty. Returns false if memory is short.
bool
ph_delay_guess(PhDelayGuesses* guesses,
               const PhAudioExcerpt* dry,
               const PhAudioExcerpt* wet);

#endif
