// Table I, read back by the live meter from the engine's own audio.

#include "core/math/constants.h"
#include "tests/core/rig.h"
#include "tests/core/table_one.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>

#define RATE 48000.0
#define FRAMES 57600U

START_TEST(meter_reads_every_cell_above_minus_100_db)
{
  int cells = 0;
  double worst = 0.0;
  for (int cell = 0; cell < TABLE_ONE_CELLS; ++cell) {
    // At 100 Hz the band holds 200 harmonics, and the filter is hardly warped.
    // At -6 dBFS the ripple stays inside the limit.
    PhSettings settings = ph_settings_default();
    settings.use_tone = true;
    settings.tone.freq_hz = 100.0;
    settings.tone.amplitude = 0.5;
    const double percent = table_one_cell(cell, &settings.tone, &settings.path);
    if (ph_to_db(percent / 100.0) > -100.0) {
      float* const samples = rig_allocate(FRAMES, sizeof(float));
      PhEngine* const engine = rig_engine(RATE, &settings);
      rig_process(engine, samples, FRAMES);
      const double ratio = rig_output(engine, PH_OUT_MEAS_THD) / percent;
      ASSERT_NEAR(ratio, 1.0, 0.01);
      ASSERT_NEAR(rig_output(engine, PH_OUT_IDEAL_THD) / percent, 1.0, 1e-6);
      worst = fmax(worst, fabs(ratio - 1.0));
      ++cells;
      ph_engine_free(engine);
      free(samples);
    }
  }
  printf("%d cells, the worst off by %.2f%%\n", cells, 100.0 * worst);
  ck_assert_int_eq(cells, 70);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("table_audio");
  tcase_add_test(tests, meter_reads_every_cell_above_minus_100_db);
  return test_run("table_audio", tests);
}
