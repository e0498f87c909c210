// The formula, as large as fits, on one line or two.

#include "core/text/polynomial.h"
#include "plugin/ui/style.h"
#include "plugin/ui/view.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
  cairo_t* cr;
  const PhTerms* formula;
  bool chebyshev;
  double size;
  bool draws; ///< False only measures
} Setter;

static double
set_text(const Setter* setter,
         double x,
         double y,
         const char* text,
         PhTextStyle style)
{
  return setter->draws ? ph_text_draw(setter->cr, x, y, text, style)
                       : ph_text_width(setter->cr, text, style);
}

// Sets terms `from` up to `to` from `left`; returns their width.
static double
set_terms(const Setter* setter, int from, int to, double left, double y)
{
  const double size = setter->size;
  const PhTextStyle plain = ph_strong(size, PH_ALIGN_LEFT, 0.0);
  const PhTextStyle variable = ph_tinted(plain, ph_ink(PH_INK_PREDICTED));
  PhTextStyle index = variable;
  index.size = round(0.7 * size);

  double x = left;
  if (from == 0) {
    x += set_text(setter, x, y, "f(x) = ", ph_soft(size, PH_ALIGN_LEFT, 0.0));
  }
  for (int i = from; i < to; ++i) {
    const PhTerm* const term = &setter->formula->terms[i];
    x += set_text(setter, x, y, term->factor, plain) + 0.1 * size;
    x += set_text(setter, x, y, term->variable, variable);
    x += set_text(setter, x, y + size * (setter->chebyshev ? 0.33 : -0.27),
                  term->index, index);
    if (setter->chebyshev && term->variable[0] && setter->formula->count <= 8) {
      x += set_text(setter, x, y, "(x)", variable);
    }
  }
  return x - left;
}

static void
draw_centred(Setter setter, int from, int to, double x, double y)
{
  const double width = set_terms(&setter, from, to, 0.0, 0.0);
  setter.draws = true;
  set_terms(&setter, from, to, x - width / 2.0, y);
}

void
ph_view_formula(cairo_t* cr, const PhEditor* editor)
{
  const PhRect panel = editor->layout.panels[PH_PANEL_FORMULA];
  const PhPoly curve = ph_model_settings(&editor->model).path.curve;
  const PhTerms formula = ph_poly_terms(&curve, 4);
  const double room = panel.width - 2.0 * PH_PANEL_MARGIN;
  ph_draw_panel(cr, panel, NULL);

  Setter setter = {cr, &formula, curve.basis == PH_BASIS_CHEBYSHEV, 17.0,
                   false};
  const double fit = room / set_terms(&setter, 0, formula.count, 0.0, 0.0);
  setter.size = fmin(setter.size, floor(0.98 * fit * setter.size));
  if (setter.size >= 13.0) {
    draw_centred(setter, 0, formula.count, ph_mid_x(panel), ph_mid_y(panel));
    return;
  }

  const int half = formula.count / 2;
  setter.size = 12.0;
  draw_centred(setter, 0, half, ph_mid_x(panel), ph_mid_y(panel) - 9.0);
  draw_centred(setter, half, formula.count, ph_mid_x(panel),
               ph_mid_y(panel) + 9.0);
}
