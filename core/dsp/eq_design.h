// The equaliser's bands, as analog filters and as digital ones.
//
// The bilinear transform would cramp a band toward half the sample rate, so a
// preset would sound different at each rate. Instead each band becomes two
// minimum-phase sections that together follow its analog magnitude up to 0.36
// of the rate. Everything here is real-time safe.

#ifndef PH_DSP_EQ_DESIGN_H
#define PH_DSP_EQ_DESIGN_H

#include <complex.h>
#include <stdbool.h>

#define PH_EQ_BAND_SECTIONS 2

/// Each EQ has one band of each of these.
typedef enum {
  PH_EQ_HIGH_PASS,
  PH_EQ_LOW_SHELF,
  PH_EQ_BELL_1,
  PH_EQ_BELL_2,
  PH_EQ_BELL_3,
  PH_EQ_HIGH_SHELF,
  PH_EQ_LOW_PASS,
  PH_EQ_BANDS,
} PhEqBandId;

typedef struct {
  double freq_hz; ///< The corner or centre; for a shelf, where half its gain is
  double q;       ///< Not used at 6 dB an octave
  double gain_db; ///< Shelves and bells only
  int slope_db;   ///< High- and low-pass only: 0 (off), 6 or 12 an octave
} PhEqBand;

/// All zeros is a flat EQ.
typedef struct {
  PhEqBand bands[PH_EQ_BANDS];
} PhEqSpec;

/// (n[0] + n[1]·v + n[2]·v²) / (d[0] + d[1]·v + d[2]·v²)
typedef struct {
  double n[3];
  double d[3];
} PhBiquad;

/// The digital sections of the bands that are not flat.
typedef struct {
  int count;
  PhBiquad sections[PH_EQ_BANDS * PH_EQ_BAND_SECTIONS];
} PhEqDesign;

static inline bool
ph_eq_band_is_flat(const PhEqBand* band)
{
  return band->gain_db == 0.0 && band->slope_db == 0;
}

bool
ph_eq_is_flat(const PhEqSpec* eq);

/// The value at v = i·`x`.
double complex
ph_biquad_response(const PhBiquad* biquad, double x);

/**
   A band's analog filter, from Bristow-Johnson's Audio EQ Cookbook. Its
   variable is s/2π, so its response is at `x` = the frequency in Hz.
*/
PhBiquad
ph_eq_band_analog(PhEqBandId id, const PhEqBand* band);

/**
   A band's digital sections. Their variable is (1 - 1/z) / (1 + 1/z), so their
   response is at `x` = tan(π·frequency / rate).
*/
void
ph_eq_band_digital(PhEqBandId id,
                   const PhEqBand* band,
                   double rate_hz,
                   PhBiquad sections[PH_EQ_BAND_SECTIONS]);

/// The sections of a whole EQ. Design it once, to read many frequencies.
PhEqDesign
ph_eq_design(const PhEqSpec* eq, double rate_hz);

/// The digital response at `freq` cycles a frame.
double complex
ph_eq_response(const PhEqDesign* design, double freq);

double complex
ph_eq_analog_response(const PhEqSpec* eq, double freq_hz);

/// The time in seconds in which the slowest mode falls by 1/e.
double
ph_eq_time_constant(const PhEqSpec* eq);

#endif
