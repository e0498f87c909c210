// Closed-form THD of the standard waves (Blagouchine and Moreau).
// Everything here is real-time safe. Every THD is a ratio.

#ifndef PH_MATH_CLOSED_FORM_H
#define PH_MATH_CLOSED_FORM_H

#include "core/math/response.h"
#include "core/math/wave.h"

/**
   The THD of a square, triangle, saw or pulse through `filter`: equations 11 to
   17 with no filter, else the method of residues.

   Returns NaN for other waves, and wherever the residues cancel so far that
   fewer than ten digits would be left. The series converges fast there.
*/
double
ph_closed_form_thd(const PhTone* tone, const PhFilterSpec* filter);

/**
   The paper's approximation, and in `equation` its number: 22 for a square
   through a band-pass with Q above 1/√2, and 29 for a saw through a low-pass,
   both tuned to the fundamental. Returns NaN, and 0, where neither applies.
*/
double
ph_approximate_thd(const PhTone* tone,
                   const PhFilterSpec* filter,
                   int* equation);

#endif
