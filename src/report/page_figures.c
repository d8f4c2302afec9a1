/* The figures of the page, section by section. */
#include "report/html.h"
#include "report/layout.h"
#include "report/page.h"

static const struct {
  const char *heading;
  bool folded;
} sections[SL_SECTIONS] = {
    [SL_SECTION_LINK] = {"Link and cell"},
    [SL_SECTION_USERS] = {"Users"},
    [SL_SECTION_NETWORK] = {"Network"},
    [SL_SECTION_TIME] = {"Over time"},
    [SL_SECTION_RATES] = {"Each scheme against its limits", true},
    [SL_SECTION_OTHER_AXES] = {"Against the other axes", true},
};

static void append_links(const SlPage *page, const SlChart *chart, GString *out) {
  static const char *const kinds[][2] = {{"pdf", "PDF"}, {"svg", "SVG"}, {"gp", "script"}};
  for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
    g_autofree char *name = sl_chart_file(chart, kinds[i][0]);
    if (g_hash_table_contains(page->files, name) && !g_hash_table_contains(page->spared, name))
      g_string_append_printf(out, " <a href=\"%s\">%s</a>", name, kinds[i][1]);
  }
  sl_html_table_links(out, page->data, page->folder, chart->table);
}

/* Text has one size in all figures. On a phone a wide one scrolls rather than shrink until it cannot be read. */
static void append_figure(const SlPage *page, const SlChart *chart, const GString *svg, GString *out) {
  g_autoptr(SlChartLayout) layout = sl_chart_layout_new(chart);
  const int points = layout->frames[SL_MEDIUM_SCREEN].width;
  g_string_append_printf(out, "<figure style=\"width:%dpx\"><div>", points * (chart->stacked ? 112 : 135) / 100);
  /* As an image, nothing in it can run or clash with another figure's ids. */
  g_autofree char *encoded = g_base64_encode((const guchar *)svg->str, svg->len);
  g_string_append_printf(out, SL_PAGE_IMAGE " style=\"min-width:%dpx\"></div>\n", chart->name, encoded, points * 4 / 5);
  sl_html_element(out, "<figcaption>", chart->caption->str, "");
  append_links(page, chart, out);
  g_string_append(out, "</figcaption></figure>\n");
}

/* A checkbox that shows or hides the figure in this place, counted from 1, by a style alone. */
static void append_choice(const SlChart *chart, guint place, GString *out) {
  g_string_append_printf(out,
                         "<style>#%s:not(:checked) ~ .figures > :nth-child(%u) { display: none }</style>"
                         "<input type=\"checkbox\" id=\"%s\"%s><label for=\"%s\">",
                         chart->name, place, chart->name, chart->preselected ? " checked" : "", chart->name);
  sl_html_element(out, "", chart->title, "</label>\n");
}

void sl_page_figures(const SlPage *page, SlSection section, GString *out) {
  g_autoptr(GString) figures = g_string_new(NULL), choices = g_string_new(NULL);
  guint count = 0;
  for (guint place = 0; place < page->figures->charts->len; place++) {
    const SlChart *chart = page->figures->charts->pdata[place];
    g_autofree char *name = sl_chart_file(chart, "svg");
    const GString *svg = g_hash_table_lookup(page->files, name);
    if (chart->section != section || !svg)
      continue;
    append_figure(page, chart, svg, figures);
    count++;
    if (section == SL_SECTION_TIME)
      append_choice(chart, count, choices);
  }
  if (count == 0)
    return;
  const char *heading = sections[section].heading;
  if (sections[section].folded)
    g_string_append_printf(out, "<details class=\"section\"><summary><h2>%s</h2></summary>\n", heading);
  else if (heading)
    g_string_append_printf(out, "<h2>%s</h2>\n", heading);
  if (choices->len > 0)
    g_string_append_printf(out,
                           "<p>Choose the points to show; they share their scales. <code>shapelink report</code> draws "
                           "others with <code>--points</code>, <code>--user</code> and <code>--drop</code>.</p>\n"
                           "<div class=\"chooser\">\n%s",
                           choices->str);
  g_string_append_printf(out, "<div class=\"figures\">\n%s</div>%s%s\n", figures->str, choices->len > 0 ? "</div>" : "",
                         sections[section].folded ? "</details>" : "");
}

void sl_page_figures_left_out(const SlFigures *figures, GString *out) {
  static const char *const reasons[SL_LEFT_OUT_REASONS] = {
      [SL_LEFT_OUT_HELD] = "the outer loop keeps the BLER near its target, or below",
      [SL_LEFT_OUT_FLAT] = "the value is the same throughout",
      [SL_LEFT_OUT_ALIKE] = "the schemes' curves coincide",
  };
  for (SlLeftOutReason reason = 0; reason < SL_LEFT_OUT_REASONS; reason++)
    if (figures->left_out[reason]->len > 0)
      g_string_append_printf(out, "<p>Not drawn, since %s: %s.</p>\n", reasons[reason], figures->left_out[reason]->str);
}
