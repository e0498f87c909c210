// The design of short FIR filters that must be accurate in a narrow band.
// A windowed sinc does that poorly.

#ifndef PH_DSP_FIR_H
#define PH_DSP_FIR_H

/**
   Finds the weights of 2·`pairs` neighbouring samples that give the signal's
   value at `time`, counted in samples from the middle of them.

   The band ends at `edge`, in radians a sample. If `gain` is not NULL, the
   filter also has that gain at each such angle. The response is exact at
   Chebyshev nodes, which is within a dB or two of equiripple.
*/
void
ph_fir_interpolator(double* taps,
                    int pairs,
                    double edge,
                    double time,
                    double (*gain)(double angle));

#endif
