// Minimises a function of one variable. Everything here is real-time safe.

#ifndef PH_MATH_LINE_SEARCH_H
#define PH_MATH_LINE_SEARCH_H

typedef double (*PhObjective)(void* context, double x);

/// Where `objective`, which has one minimum in low…high, is least.
double
ph_line_search(PhObjective objective,
               void* context,
               double low,
               double high,
               double tolerance);

/// The same for any objective whose dips are wider than a step of the scan.
double
ph_line_search_scan(PhObjective objective,
                    void* context,
                    double low,
                    double high,
                    int steps,
                    double tolerance);

#endif
