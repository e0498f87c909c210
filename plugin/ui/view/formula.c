// The curve's formula, on one line.

#include "core/text/polynomial.h"
#include "plugin/ui/editor/typed.h"
#include "plugin/ui/view/painters.h"
#include "plugin/ui/view/style.h"

#include <math.h>
#include <stdbool.h>

#define SIZE 15.0

/// The room at the right for the words that say the formula can be typed.
#define HINT_WIDTH 92.0

/// The room that is kept for the count of the terms that do not fit.
#define REST_WIDTH 120.0

/// Sets a term from `x`, and returns its width. Without `draws` it only
/// measures.
static double
set_term(cairo_t* cr, const PhTerm* term, double x, double y, bool draws)
{
  const PhTextStyle plain = ph_strong(SIZE, PH_ALIGN_LEFT, 0.0);
  const PhTextStyle variable = ph_tinted(plain, ph_ink(PH_INK_PREDICTED));
  PhTextStyle index = variable;
  index.size = round(0.7 * SIZE);

  const struct {
    const char* text;
    PhTextStyle style;
    double drop;
  } parts[] = {
    {term->factor, plain, 0.0},
    {term->variable, variable, 0.0},
    {term->index, index, SIZE * (term->variable[0] == 'T' ? 0.33 : -0.27)},
  };
  double width = 0.0;
  for (int i = 0; i < 3; ++i) {
    if (draws) {
      ph_text_draw(cr, x + width, y + parts[i].drop, parts[i].text,
                   parts[i].style);
    }
    width += ph_text_width(cr, parts[i].text, parts[i].style);
    width += i == 0 ? 0.1 * SIZE : 0.0;
  }
  return width;
}

/// The terms that do not fit are counted. The page Coefficients has them all.
static void
draw_terms(cairo_t* cr, const PhPoly* curve, PhRect line)
{
  const PhTerms terms = ph_poly_terms(curve, 4);
  const double y = ph_mid_y(line);
  double rest = 0.0;
  for (int i = 0; i < terms.count; ++i) {
    rest += set_term(cr, &terms.terms[i], 0.0, 0.0, false);
  }

  const double end = ph_right(line) - (rest > line.width ? REST_WIDTH : 0.0);
  double x = line.x;
  for (int i = 0; i < terms.count; ++i) {
    if (x + set_term(cr, &terms.terms[i], x, y, false) > end) {
      ph_text_draw(cr, x + 8.0, y,
                   ph_words("and %d more terms", terms.count - i).text,
                   ph_soft(11.5, PH_ALIGN_LEFT, REST_WIDTH - 8.0));
      break;
    }
    x += set_term(cr, &terms.terms[i], x, y, true);
  }
}

static void
draw_function(cairo_t* cr, const PhTypedFunction* function, PhRect line)
{
  const double y = ph_mid_y(line);
  const double used =
    16.0 + ph_text_draw(cr, line.x, y, function->text,
                        ph_strong(SIZE, PH_ALIGN_LEFT, 0.45 * line.width));
  ph_text_draw(cr, line.x + used, y,
               ph_words("as a polynomial of %s",
                        ph_typed_approximation(&function->curve).text)
                 .text,
               ph_soft(11.5, PH_ALIGN_LEFT, line.width - used));
}

void
ph_paint_formula(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhTypedFunction* const function = ph_editor_function(editor);
  const PhPoly curve = ph_state_settings(&editor->state).path.curve;
  const bool lit = widget == editor->hover;
  if (widget == editor->entry.widget) {
    return;
  }

  ph_rect_fill(cr, widget->rect, PH_PANEL_RADIUS, ph_theme_dark()->plot);
  ph_rect_outline(cr, widget->rect, PH_PANEL_RADIUS,
                  lit ? ph_ink(PH_INK_GREY) : ph_theme_dark()->border);

  PhRect line = ph_rect_inset(widget->rect, 12.0, 0.0);
  ph_text_draw(cr, ph_right(line), ph_mid_y(line), "click to type",
               (lit ? ph_strong : ph_soft)(10.5, PH_ALIGN_RIGHT, HINT_WIDTH));
  const double lead = ph_text_draw(
    cr, line.x, ph_mid_y(line),
    function ? "f(x) ≈ " : "f(x) = ", ph_soft(SIZE, PH_ALIGN_LEFT, 0.0));
  line.x += lead;
  line.width -= lead + HINT_WIDTH;
  if (function) {
    draw_function(cr, function, line);
  } else {
    draw_terms(cr, &curve, line);
  }
}
