// Looks at the pictures that the command draws.

#ifndef PH_TESTS_CLI_PICTURE_H
#define PH_TESTS_CLI_PICTURE_H

/**
   Asserts that a PNG or SVG file shows data. Axes, grids and text are grey, so
   the data is whatever has colour. It runs commands as test_ok() does.
*/
void
test_assert_plot(const char* file);

#endif
