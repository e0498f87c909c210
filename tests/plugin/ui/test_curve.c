// Dragging the curve, typing its formula, and switching its basis.

#include "plugin/ui/editor/help.h"
#include "tests/plugin/ui/print.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/runner.h"

#include <math.h>

static double
curve_at(const TestRig* rig, double x)
{
  const PhPoly curve = test_rig_curve(rig);
  return ph_poly_eval(&curve, x);
}

static void
drag_curve(TestRig* rig, double x, double to)
{
  const PhPointer from = test_rig_on_curve(rig, x, curve_at(rig, x));
  test_rig_drag_to(rig, from, test_rig_on_curve(rig, x, to));
}

START_TEST(pulling_the_end_down_makes_a_symmetric_soft_clip)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 tone_level=0");
  drag_curve(rig, 1.0, 0.7);
  ASSERT_NEAR(curve_at(rig, 1.0), 0.7, 1e-5);
  ASSERT_NEAR(curve_at(rig, 0.2), 0.2, 0.02);
  for (int i = 0; i < 20; ++i) {
    ck_assert(curve_at(rig, (i + 1) / 20.0) > curve_at(rig, i / 20.0));
  }
  ASSERT_BELOW(curve_at(rig, 1.0) - curve_at(rig, 0.95), 0.015);

  test_rig_run(rig, 2.0);
  ASSERT_BELOW(test_rig_output(rig, PH_OUT_MEAS_H1, 1), -130.0);
  ck_assert(test_rig_output(rig, PH_OUT_MEAS_H1, 2) > -30.0);
  test_rig_free(rig);
}
END_TEST

START_TEST(without_symmetry_one_half_bends_and_silence_stays_silent)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, _i ? "basis=1" : "");
  test_rig_click(rig, test_rig_on_button(rig, PH_COMMAND_SYMMETRY));
  drag_curve(rig, -0.6, -0.4);
  ASSERT_NEAR(curve_at(rig, -0.6), -0.4, 1e-5);
  ASSERT_NEAR(curve_at(rig, 0.0), 0.0, 1e-6);
  ASSERT_NEAR(curve_at(rig, 0.6), 0.6, 0.02);

  // With Shift the point moves a tenth as far, wherever the pointer is.
  PhPointer from = test_rig_on_curve(rig, -0.6, 0.5);
  from.shift = true;
  test_rig_drag_to(rig, from, test_rig_on_curve(rig, -0.6, 1.0));
  ASSERT_NEAR(curve_at(rig, -0.6), -0.35, 1e-5);

  test_rig_click(rig, test_rig_on_button(rig, PH_COMMAND_RESET_CURVE));
  ASSERT_NEAR(curve_at(rig, -0.6), -0.6, 0.0);
  test_rig_free(rig);
}
END_TEST

static const struct {
  const char* text;
  PhPoly curve;
} formulas[] = {
  {"x - 0.25x^3", {PH_BASIS_POWER, {0.0, 1.0, 0.0, -0.25}}},
  {"1.5x − x³/2", {PH_BASIS_POWER, {0.0, 1.5, 0.0, -0.5}}},
  {"f(x) = x(1 - x/2)^2", {PH_BASIS_POWER, {0.0, 1.0, -1.0, 0.25}}},
  {"0, 0.5, 0.125", {PH_BASIS_POWER, {0.0, 0.5, 0.125}}},
  {"T1(x) + 0.125 T3(x)", {PH_BASIS_CHEBYSHEV, {0.0, 1.0, 0.0, 0.125}}},

  // This is T7, whose coefficients are too large for the power basis.
  {"64x^7 - 112x^5 + 56x^3 - 7x", {PH_BASIS_CHEBYSHEV, {[7] = 1.0}}},
};

START_TEST(a_typed_polynomial_is_exact)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "c9=0.1");
  test_rig_enter_formula(rig, formulas[_i].text);
  const PhPoly curve = test_rig_curve(rig);
  ck_assert_msg(ph_poly_equal(&curve, &formulas[_i].curve), "%s", NOTICE(rig));
  ck_assert_ptr_null(rig->editor.entry.widget);
  test_rig_free(rig);
}
END_TEST

START_TEST(a_list_is_read_in_the_present_basis_and_the_help_shows_that)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, _i ? "basis=1" : "basis=0");
  test_rig_click(rig, test_rig_on(rig, ph_layout_find(&rig->editor.layout,
                                                      PH_WIDGET_FORMULA, 0)));
  test_rig_type(rig, "0,1,0.125");
  test_rig_run(rig, 0.01);
  ASSERT_SAYS(test_print(&rig->editor)->all, _i ? "0.125 T2" : "0.125x");
  test_rig_type(rig, "\n");
  ASSERT_NEAR(curve_at(rig, 0.0), _i ? -0.125 : 0.0, 0.0);
  test_rig_free(rig);
}
END_TEST

START_TEST(a_typed_function_shows_its_error_and_keeps_its_text)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "");
  const PhWidget* const formula =
    ph_layout_find(&rig->editor.layout, PH_WIDGET_FORMULA, 0);
  test_rig_click(rig, test_rig_on(rig, formula));
  test_rig_type(rig, "tanh(3x)");
  test_rig_run(rig, 0.01);
  ASSERT_SAYS(ph_help(&rig->editor).text.text, "degree 15, largest error");
  ck_assert_int_eq(rig->writes, 0);

  test_rig_type(rig, "\n");
  double error = 0.0;
  for (int i = -1000; i <= 1000; ++i) {
    error = fmax(error, fabs(curve_at(rig, i / 1e3) - tanh(3e-3 * i)));
  }
  ASSERT_BELOW(error, 0.001);
  const char* const all = test_print(&rig->editor)->all;
  ASSERT_SAYS(all, "f(x) ≈ |tanh(3x)|");
  ASSERT_SAYS(all, ph_words("error %.2g ", error).text);

  test_rig_click(rig, test_rig_on(rig, formula));
  ck_assert_str_eq(rig->editor.entry.field.text, "tanh(3x)");
  test_rig_type(rig, "\n");
  test_rig_set(rig, "c2=0.1");
  ASSERT_SAYS(test_print(&rig->editor)->all, "f(x) = |");
  test_rig_free(rig);
}
END_TEST

START_TEST(editing_one_term_leaves_the_others_as_they_were)
{
  TestRig* const rig =
    test_rig_new(PH_PLUGIN_MONO, "basis=1 c0=-0.14665236 c1=0.98311884 "
                                 "c11=3.38e-6 c16=-1.2345678e-12");
  PhPoly expected = test_rig_curve(rig);
  expected.c[3] = 0.125;
  test_rig_click(rig, test_rig_on(rig, ph_layout_find(&rig->editor.layout,
                                                      PH_WIDGET_FORMULA, 0)));
  test_rig_key(rig, PH_KEY_END);
  test_rig_type(rig, " + 0.125 T3(x)\n");
  const PhPoly curve = test_rig_curve(rig);
  ck_assert(ph_poly_equal(&curve, &expected));
  ck_assert_int_eq(rig->writes, 1);
  test_rig_free(rig);
}
END_TEST

static const struct {
  const char* text;
  const char* notice;
  size_t caret;
} mistakes[] = {
  {"x + y + 1", "x", 4},
  {"log(x)", "x =", 0},
  {"100x", "c1 would be 100", 4},
};

START_TEST(a_bad_formula_stays_open_and_says_what_is_wrong)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "");
  test_rig_enter_formula(rig, mistakes[_i].text);
  ck_assert(rig->editor.notice.is_error);
  ASSERT_SAYS(NOTICE(rig), mistakes[_i].notice);
  ck_assert_uint_eq(rig->editor.entry.field.caret, mistakes[_i].caret);

  // Neither a click elsewhere nor a visit to another window loses the text.
  test_rig_click(rig, test_rig_on_control(rig, PH_IN_DELTA));
  ph_editor_blur(&rig->editor);
  ck_assert_ptr_nonnull(rig->editor.entry.widget);
  ck_assert_str_eq(rig->editor.entry.field.text, mistakes[_i].text);
  ck_assert_int_eq(rig->writes, 0);
  test_rig_free(rig);
}
END_TEST

static void
choose_basis(TestRig* rig, PhBasis basis)
{
  PhPointer at = test_rig_on_control(rig, PH_IN_BASIS);
  at.x += basis == PH_BASIS_POWER ? -20.0 : 20.0;
  test_rig_click(rig, at);
}

START_TEST(switching_the_basis_converts_the_curve)
{
  static const float power[PH_TERMS] = {-0.5F, 5.0F, 1.0F, -20.0F, 0.0F, 16.0F};
  static const float chebyshev[PH_TERMS] = {[2] = 0.5F, [5] = 1.0F};

  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "basis=1 c1=0 c2=0.5 c5=1");
  for (int basis = 0; basis < 2; ++basis) {
    choose_basis(rig, (PhBasis)basis);
    ASSERT_NEAR(rig->inputs[PH_IN_BASIS], basis, 0.0);
    for (int n = 0; n < PH_TERMS; ++n) {
      ck_assert(rig->inputs[PH_IN_C0 + n] == (basis ? chebyshev : power)[n]);
    }
  }
  test_rig_free(rig);
}
END_TEST

// T8 has the term -256x⁶
START_TEST(a_curve_that_does_not_fit_the_other_basis_is_left_alone)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "basis=1 c8=1");
  choose_basis(rig, PH_BASIS_POWER);
  ASSERT_SAYS(NOTICE(rig), "c6 would be −256");
  ck_assert_int_eq(rig->writes, 0);

  test_rig_run(rig, 8.1);
  ck_assert_str_eq(NOTICE(rig), "");
  test_rig_free(rig);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("curve");
  tcase_add_test(tests, pulling_the_end_down_makes_a_symmetric_soft_clip);
  tcase_add_loop_test(
    tests, without_symmetry_one_half_bends_and_silence_stays_silent, 0, 2);
  tcase_add_loop_test(tests, a_typed_polynomial_is_exact, 0, COUNT(formulas));
  tcase_add_test(tests, a_typed_function_shows_its_error_and_keeps_its_text);
  tcase_add_test(tests, editing_one_term_leaves_the_others_as_they_were);
  tcase_add_loop_test(tests, a_bad_formula_stays_open_and_says_what_is_wrong, 0,
                      COUNT(mistakes));
  tcase_add_test(tests, switching_the_basis_converts_the_curve);
  tcase_add_test(tests,
                 a_curve_that_does_not_fit_the_other_basis_is_left_alone);
  tcase_add_loop_test(
    tests, a_list_is_read_in_the_present_basis_and_the_help_shows_that, 0, 2);
  return test_run("curve", tests);
}
