/* report.html embeds the scenario and the SVG files, so those can be checked. A table, a script or a PDF file can only
 * look right, and stays in doubt. */
#include "report/adoption.h"

#include <string.h>

#include "report/gnuplot_script.h"
#include "report/page.h"
#include "results/csv_file.h"
#include "results/text.h"

/* Empty if there is no such file. */
static GString *read_file(const SlManifest *manifest, const char *name) {
  g_autofree char *path = g_build_filename(manifest->folder, name, NULL), *data = NULL;
  gsize size = 0;
  return g_file_get_contents(path, &data, &size, NULL) ? g_string_new_len(data, (gssize)size) : g_string_new(NULL);
}

static bool is_between(const GString *text, const char *start, const char *end) {
  return g_str_has_prefix(text->str, start) && text->len >= strlen(end) &&
         g_str_equal(text->str + text->len - strlen(end), end);
}

static void adopt_scenario(SlManifest *manifest, const char *page) {
  g_autoptr(GString) text = read_file(manifest, SL_SCENARIO_FILE);
  g_autoptr(GString) shown = g_string_new("<pre>");
  sl_text_append_html(shown, text->str);
  g_string_append(shown, "</pre>");
  if (is_between(text, "version: ", "\n") && (page ? strstr(page, shown->str) != NULL : !strchr(text->str, '#')))
    sl_manifest_adopt(manifest, SL_SCENARIO_FILE, true);
}

static void adopt_tables(SlManifest *manifest) {
  static const char *const telling_columns[SL_TABLES] = {[SL_TABLE_SUMMARY] = "fairness",
                                                         [SL_TABLE_USERS] = "residual_bler",
                                                         [SL_TABLE_THRESHOLDS] = "snr_db_10pct_low",
                                                         [SL_TABLE_PLACEMENTS] = "geometry_sinr_db",
                                                         [SL_TABLE_TIMESERIES] = "csi_age_slots",
                                                         [SL_TABLE_GAINS] = "throughput_gain_pct_low",
                                                         [SL_TABLE_DROPS] = "resource_utilisation"};
  for (SlTable table = 0; table < SL_TABLES; table++) {
    g_autoptr(SlCsvFile) csv = sl_csv_open(manifest->folder, table, NULL);
    if (csv && g_strv_contains(sl_csv_header(csv), telling_columns[table]) &&
        g_str_equal(*sl_csv_header(csv), "scheme"))
      sl_manifest_adopt(manifest, sl_table_file_name(table), true);
  }
}

static bool page_shows(const char *page, const char *name, const GString *svg) {
  g_autofree char *encoded = g_base64_encode((const guchar *)svg->str, svg->len);
  g_autofree char *image = g_strdup_printf(SL_PAGE_IMAGE, name, encoded);
  return page && strstr(page, image);
}

static void adopt_figure(SlManifest *manifest, const char *name, const char *page) {
  g_autofree char *script_name = g_strdup_printf(SL_FIGURES_FOLDER "/%s.gp", name),
                  *svg_name = g_strdup_printf(SL_FIGURES_FOLDER "/%s.svg", name),
                  *pdf_name = g_strdup_printf(SL_FIGURES_FOLDER "/%s.pdf", name),
                  *start = g_strdup_printf(SL_SCRIPT_START, name, name);
  g_autoptr(GString) script = read_file(manifest, script_name), svg = read_file(manifest, svg_name),
                     pdf = read_file(manifest, pdf_name);
  const bool shown = page_shows(page, name, svg);
  /* A drawing that is not the page's has been restyled, and its script is then the user's too. */
  if (is_between(script, start, SL_SCRIPT_END) && (shown || svg->len == 0))
    sl_manifest_adopt(manifest, script_name, true);
  if (!shown)
    return;
  sl_manifest_adopt(manifest, svg_name, false);
  if (is_between(pdf, "%PDF", "%%EOF\n"))
    sl_manifest_adopt(manifest, pdf_name, true);
}

static void adopt_figures(SlManifest *manifest, const char *page) {
  g_autofree char *path = g_build_filename(manifest->folder, SL_FIGURES_FOLDER, NULL);
  g_autoptr(GDir) listing = g_dir_open(path, 0, NULL);
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (const char *file; listing && (file = g_dir_read_name(listing));) {
    g_autofree char *name = g_strndup(file, strcspn(file, "."));
    if (g_hash_table_add(seen, g_strdup(name)))
      adopt_figure(manifest, name, page);
  }
}

void sl_adopt_files(SlManifest *manifest) {
  g_autoptr(GString) text = read_file(manifest, SL_REPORT_FILE);
  const char *page = is_between(text, SL_PAGE_START, SL_PAGE_END) ? text->str : NULL;
  /* Release 0.1.0 may have written here since the manifest was made. Its page lacks this heading. */
  if (manifest->entries->len > 0 && (!page || strstr(page, SL_PROVENANCE_HEADING)))
    return;
  if (page)
    sl_manifest_adopt(manifest, SL_REPORT_FILE, true);
  g_autoptr(GString) builds = read_file(manifest, SL_BUILDS_FILE);
  if (is_between(builds, SL_REVISION_LABEL, "\n"))
    sl_manifest_adopt(manifest, SL_BUILDS_FILE, true);
  adopt_scenario(manifest, page);
  adopt_tables(manifest);
  adopt_figures(manifest, page);
}
