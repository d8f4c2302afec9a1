#include "report/report.h"

#include "base/files.h"
#include "report/drawing.h"
#include "report/measures.h"
#include "report/page.h"

static const char *const extensions[] = {"gp", "svg", "pdf"};

/* Notes the files that are the user's. The old figures go first, so that none passes for one of this run. */
static bool write_figures(SlManifest *manifest, const SlPage *page, GString *spared, GError **error) {
  g_autofree char *folder = g_build_filename(manifest->folder, SL_FIGURES_FOLDER, NULL);
  if (g_mkdir_with_parents(folder, 0777) != 0)
    return sl_file_error(error, "make the folder", folder);
  if (!sl_manifest_remove_figures(manifest, error))
    return false;
  const GPtrArray *charts = page->figures->charts;
  for (guint place = 0; place < charts->len; place++) {
    for (size_t i = 0; i < G_N_ELEMENTS(extensions); i++) {
      g_autofree char *name = sl_chart_file(charts->pdata[place], extensions[i]);
      const GString *contents = g_hash_table_lookup(page->files, name);
      if (!sl_manifest_allows(manifest, name)) {
        g_string_append_printf(spared, "\n  %s/%s", manifest->folder, name);
        g_hash_table_add(page->spared, g_strdup(name));
      } else if (!(contents ? sl_manifest_write(manifest, name, contents, error)
                            : sl_manifest_remove(manifest, name, error))) {
        return false;
      }
    }
  }
  return true;
}

static bool write_report(const SlReportData *data, const SlFigures *figures, SlManifest *manifest, GPtrArray *warnings,
                         GError **error) {
  char *notice = NULL;
  g_autoptr(GHashTable) files = sl_draw(figures->charts, &notice);
  if (notice)
    g_ptr_array_add(warnings, notice);
  g_autoptr(GHashTable) spared_names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const SlPage page = {data, figures, manifest->folder, files, spared_names, notice};
  g_autoptr(GString) spared = g_string_new(NULL);
  if (!sl_manifest_check(manifest, SL_REPORT_FILE, error) || !write_figures(manifest, &page, spared, error))
    return false;
  if (spared->len > 0)
    g_ptr_array_add(warnings,
                    g_strconcat("these files have been edited, or are not shapelink's, so they stay as they are and "
                                "may show other results. Remove them, and 'shapelink report' draws them again:",
                                spared->str, NULL));
  g_autoptr(GString) text = g_string_new(NULL);
  sl_page_append(&page, text);
  return sl_manifest_write(manifest, SL_REPORT_FILE, text, error);
}

bool sl_report_write_request(const SlReportRequest *request, SlManifest *manifest, GPtrArray *warnings,
                             GError **error) {
  g_autoptr(SlReportData) data = sl_report_data_read(request->sources, request->source_count, error);
  if (!data)
    return false;
  sl_measures_read(data);
  g_autoptr(SlFigures) figures = sl_figures_new(data, &request->time, error);
  return figures && write_report(data, figures, manifest, warnings, error);
}

bool sl_report_write(const SlScenario *scenario, const SlProvenance *provenance, SlManifest *manifest,
                     GPtrArray *warnings, GError **error) {
  const SlSource source = {manifest->folder, NULL, scenario, provenance};
  return sl_report_write_request(&(SlReportRequest){.sources = &source, .source_count = 1}, manifest, warnings, error);
}
