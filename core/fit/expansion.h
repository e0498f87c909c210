// A Chebyshev series longer than any curve: all that a recording shows of a
// device. A fitted curve is judged against it.

#ifndef PH_FIT_EXPANSION_H
#define PH_FIT_EXPANSION_H

#define PH_EXPANSION_DEGREE 64
#define PH_EXPANSION_TERMS (PH_EXPANSION_DEGREE + 1)

/// The most by which a curve's THD may differ from the device's where it holds.
#define PH_FIT_TOLERANCE_DB 0.1

/// Σ cₙTₙ(x)
typedef struct {
  int degree;
  double c[PH_EXPANSION_TERMS];
} PhExpansion;

/// What is known of a device, for inputs scaled to -1…1.
typedef struct {
  PhExpansion series;
  PhExpansion shorter[PH_EXPANSION_DEGREE / 4]; ///< Fits of 1, 2, … terms fewer
  int mode_count;
  PhExpansion modes[PH_EXPANSION_DEGREE]; ///< Independent errors of one σ each
} PhCurveEstimate;

/// How many shorter fits go with a series of this degree.
int
ph_estimate_shorter_count(int degree);

double
ph_expansion_eval(const PhExpansion* series, double x);

PhExpansion
ph_expansion_derivative(const PhExpansion* series);

/**
   The widest range of sine levels, in dB from 0 down to -60, at which the
   estimate shows the THD of `curve` to be within PH_FIT_TOLERANCE_DB of the
   device's. It allows for noise, and for terms beyond the series. Both ends are
   NaN if there is no such level.
*/
void
ph_expansion_range(const PhExpansion* curve,
                   const PhCurveEstimate* estimate,
                   double* from_db,
                   double* to_db);

#endif
