#include "report/page.h"

#include "report/html.h"

static const char head[] = SL_PAGE_START
    "\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src "
    "'unsafe-inline'\">\n"
    "<style>\n"
    "body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 74rem;"
    " margin: 1rem auto; padding: 0 1rem; overflow-wrap: break-word }\n"
    "h1 { margin: 0; font-size: 1.6rem }\n"
    "h2 { margin: 2rem 0 .8rem; font-size: 1.25rem; border-bottom: 1px solid #ddd }\n"
    "p { margin: .4rem 0; color: #555; font-size: 14px }\n"
    "a { color: #0060a8 }\n"
    "i { display: inline-block; width: .7em; height: .7em; margin-right: .35em }\n"
    "span { color: #666; white-space: nowrap }\n"
    "summary { cursor: pointer; margin: .4rem 0; color: #0060a8 }\n"
    "summary h2 { display: inline; border: 0 }\n"
    ".section { margin-top: 1.5rem }\n"
    ".notice { color: inherit; background: #fff4d6; padding: .35rem .8rem; white-space: pre-wrap }\n"
    ".gains { list-style: none; margin: .6rem 0; padding: .4rem .8rem; background: #f1f6fb }\n"
    ".gains li + li { margin-top: .25rem }\n"
    ".gains ul { list-style: none; padding-left: 1.05em; font-size: 14px }\n"
    ".gains ul li + li { margin: 0 }\n"
    ".figures { display: flex; flex-wrap: wrap; gap: 1.2rem 1.5rem; margin: .8rem 0 }\n"
    "figure { margin: 0; max-width: 100%; break-inside: avoid }\n"
    "figure div, .table { overflow-x: auto }\n"
    "img { display: block; width: 100% }\n"
    "figcaption { font-size: 13px; color: #555 }\n"
    "figcaption a { margin-left: .3em }\n"
    ".chooser > input { position: absolute; opacity: 0 }\n"
    ".chooser > label { display: inline-block; margin: 0 .3rem .3rem 0; padding: .1rem .6rem; font-size: 13px;"
    " border: 1px solid #bbb; border-radius: 1rem; cursor: pointer }\n"
    "input:checked + label { background: #1c1c1c; color: #fff }\n"
    "input:focus-visible + label { outline: 2px solid #0060a8 }\n"
    ".table { max-height: 36rem; margin-top: .8rem }\n"
    "table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: .2rem .6rem; text-align: right; border-bottom: 1px solid #e8e8e8; vertical-align: top }\n"
    "th { position: sticky; top: 0; background: #f2f2f2 }\n"
    "td strong { font-weight: normal }\n"
    ".text, .differences td, .differences th { text-align: left }\n"
    ".differences td { white-space: pre-wrap; overflow-wrap: anywhere; min-width: 7em }\n"
    ".differences td:first-child { overflow-wrap: normal }\n"
    "pre { background: #f6f6f6; padding: .8rem; font-size: 13px; white-space: pre-wrap; max-height: 24rem;"
    " overflow: auto }\n"
    "@media (max-width: 40rem) { th, td { padding: .2rem .3rem; font-size: 12px } td span { display: block } }\n"
    "</style>\n";

static void append_title(const SlReportData *data, GString *out) {
  g_autoptr(GString) title = g_string_new(NULL);
  for (uint32_t i = 0; i < data->source_count; i++) {
    g_string_append(title, i == 0 ? "" : i + 1 < data->source_count ? ", " : " and ");
    g_string_append(title, data->source_count > 1 ? data->sources[i].label : sl_scenario_name(data->sources->scenario));
  }
  sl_html_element(out, "<title>", title->str, " · shapelink</title>\n");
  sl_html_element(out, "<h1>", title->str, "</h1>\n");
}

static void append_sources(const SlReportData *data, GString *out) {
  g_string_append(out, SL_PROVENANCE_HEADING "\n");
  for (uint32_t i = 0; i < data->source_count; i++) {
    g_autofree char *builds = sl_provenance_to_text(data->sources[i].provenance);
    if (data->source_count > 1)
      sl_html_element(out, "<h3>", data->sources[i].label, "</h3>\n");
    sl_html_element(out, "<pre>", builds, "</pre>\n");
  }
  g_string_append(out, "<h2>Scenario</h2>\n");
  for (uint32_t i = 0; i < data->source_count; i++) {
    const SlSource *source = &data->sources[i];
    g_autofree char *resolved = sl_scenario_to_yaml(source->scenario);
    g_autofree char *yaml = sl_provenance_label_scenario(source->provenance, resolved);
    if (data->source_count > 1)
      sl_html_element(out, "<h3>", source->label, "</h3>\n");
    sl_html_element(out, "<pre>", yaml, i + 1 < data->source_count ? "</pre>\n" : SL_PAGE_END);
  }
}

void sl_page_append(const SlPage *page, GString *out) {
  const SlReportData *data = page->data;
  g_string_append(out, head);
  append_title(data, out);
  sl_page_set_up(data, out);
  if (data->source_count > 1)
    sl_page_differences_line(data, out);
  sl_page_notices(page, out);
  sl_page_gains(data, out);
  sl_page_figures(page, SL_SECTION_ANSWER, out);
  sl_page_table(page, SL_TABLE_THRESHOLDS, out);
  sl_page_table(page, SL_TABLE_GAINS, out);
  if (data->source_count > 1)
    sl_page_differences_table(data, out);
  for (SlSection section = SL_SECTION_ANSWER + 1; section < SL_SECTIONS; section++)
    sl_page_figures(page, section, out);
  sl_page_figures_left_out(page->figures, out);
  sl_page_table(page, SL_TABLE_SUMMARY, out);
  append_sources(data, out);
}
