#include "report/report.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/wait.h>

#include "base/error.h"
#include "report/figures.h"
#include "report/page.h"
#include "report/script.h"
#include "report/text.h"

static bool write_file(const char *path, const GString *text, GError **error) {
  g_autoptr(GError) cause = NULL;
  if (g_file_set_contents_full(path, text->str, (gssize)text->len, G_FILE_SET_CONTENTS_CONSISTENT, 0666, &cause))
    return true;
  g_set_error(error, SL_ERROR, SL_ERROR_FAILURE, "%s: %s", path, cause->message);
  return false;
}

static char *figure_path(const char *figures, const char *name, const char *extension) {
  return g_strdup_printf("%s/%s.%s", figures, name, extension);
}

static void remove_drawings(const char *figures, const char *name) {
  g_autofree char *svg = figure_path(figures, name, "svg"), *pdf = figure_path(figures, name, "pdf");
  g_remove(svg);
  g_remove(pdf);
}

/* So that no figure of an earlier run passes for one of this. A script that a user copied names another file in its
 * first line, and stays. */
static void remove_old_figures(const char *figures) {
  g_autoptr(GDir) listing = g_dir_open(figures, 0, NULL);
  for (const char *file; listing && (file = g_dir_read_name(listing));) {
    if (!g_str_has_suffix(file, ".gp"))
      continue;
    g_autofree char *name = g_strndup(file, strlen(file) - strlen(".gp"));
    g_autofree char *path = figure_path(figures, name, "gp"), *first_line = sl_script_first_line(name), *text = NULL;
    if (g_file_get_contents(path, &text, NULL, NULL) && g_str_has_prefix(text, first_line)) {
      remove_drawings(figures, name);
      g_remove(path);
    }
  }
}

static bool write_scripts(const char *figures, const GPtrArray *charts, GError **error) {
  if (g_mkdir_with_parents(figures, 0777) != 0) {
    g_set_error(error, SL_ERROR, SL_ERROR_FAILURE, "%s: %s", figures, g_strerror(errno));
    return false;
  }
  remove_old_figures(figures);
  for (guint place = 0; place < charts->len; place++) {
    const SlChart *chart = charts->pdata[place];
    g_autofree char *path = figure_path(figures, chart->name, "gp");
    g_autoptr(GString) script = g_string_new(NULL);
    sl_script_append(chart, script);
    remove_drawings(figures, chart->name);
    if (!write_file(path, script, error))
      return false;
  }
  return true;
}

/* One process draws them all, since starting it is most of the cost. Returns a notice if it could not. */
static char *draw(const char *figures, const GPtrArray *charts) {
  g_autofree char *program = g_find_program_in_path("gnuplot");
  if (!program)
    return g_strdup("gnuplot was not found, so there are no plots. Install it (on Debian and Ubuntu: apt install "
                    "gnuplot-nox), then run \"shapelink report\" on the result folder.");
  g_autoptr(GPtrArray) arguments = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(arguments, g_canonicalize_filename(program, NULL));
  g_ptr_array_add(arguments, g_strdup("--default-settings"));
  for (guint place = 0; place < charts->len; place++)
    g_ptr_array_add(arguments, g_strconcat(((const SlChart *)charts->pdata[place])->name, ".gp", NULL));
  g_ptr_array_add(arguments, NULL);

  /* A user's GNUTERM may name a window system that a cluster lacks. */
  g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "GNUTERM", "unknown", TRUE);
  g_autoptr(GError) error = NULL;
  g_autofree char *messages = NULL;
  int status = 0;
  if (g_spawn_sync(figures, (char **)arguments->pdata, environment, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                   &messages, &status, &error) &&
      WIFEXITED(status) && WEXITSTATUS(status) == 0)
    return NULL;
  const char *cause = error ? error->message : g_strstrip(messages), *last_line = strrchr(cause, '\n');
  g_autofree char *shown = sl_text_printable(last_line ? last_line + 1 : cause, 200);
  return g_strdup_printf("gnuplot failed, so plots are missing: %s\nThey need gnuplot 5.2.6 or later with the svg and "
                         "pdfcairo terminals. \"shapelink report\" on the result folder tries again.",
                         shown);
}

static bool write_report(const SlFindings *findings, const GPtrArray *charts, char **notice, GError **error) {
  g_autofree char *figures = g_build_filename(findings->folder, SL_FIGURES_FOLDER, NULL);
  if (!write_scripts(figures, charts, error))
    return false;
  g_autofree char *problem = charts->len > 0 ? draw(figures, charts) : NULL;
  g_autofree char *path = g_build_filename(findings->folder, "report.html", NULL);
  g_autoptr(GString) page = g_string_new(NULL);
  sl_page_append(findings, charts, problem, page);
  if (!write_file(path, page, error))
    return false;
  *notice = g_steal_pointer(&problem);
  return true;
}

bool sl_report_write(const SlScenario *scenario, const SlProvenance *provenance, const char *folder, char **notice,
                     GError **error) {
  *notice = NULL;
  SlFindings *findings = sl_findings_read(scenario, folder, error);
  if (!findings)
    return false;
  findings->provenance = provenance;
  g_autoptr(GPtrArray) charts = g_ptr_array_new_with_free_func((GDestroyNotify)sl_chart_free);
  if (findings->rows->len > 0) {
    sl_figures_of_sweeps(findings, charts);
    sl_figures_of_users(findings, charts);
    sl_figures_of_network(findings, charts);
    sl_figures_of_time(findings, charts);
  }
  const bool written = write_report(findings, charts, notice, error);
  sl_findings_free(findings);
  return written;
}
