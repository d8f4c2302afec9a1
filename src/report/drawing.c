#include "report/drawing.h"

#include <glib/gstdio.h>
#include <string.h>
#include <sys/wait.h>

#include "report/gnuplot_script.h"
#include "results/text.h"

typedef enum { DRAWN, FAILED, NOT_RUN_THROUGH } Outcome;

/* Runs `count` of the scripts. Unless all goes well, sets `cause` if that is still NULL. */
static Outcome run_gnuplot(const char *program, const char *folder, void *const *charts, guint count, char **cause) {
  g_autoptr(GPtrArray) arguments = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(arguments, g_canonicalize_filename(program, NULL));
  g_ptr_array_add(arguments, g_strdup("--default-settings"));
  for (guint place = 0; place < count; place++)
    g_ptr_array_add(arguments, g_strconcat(((const SlChart *)charts[place])->name, ".gp", NULL));
  g_ptr_array_add(arguments, NULL);

  /* A user's GNUTERM may name a window system that a cluster lacks. */
  g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "GNUTERM", "unknown", TRUE);
  g_autoptr(GError) error = NULL;
  g_autofree char *messages = NULL;
  int status = 0;
  const bool exited = g_spawn_sync(folder, (char **)arguments->pdata, environment, G_SPAWN_STDOUT_TO_DEV_NULL, NULL,
                                   NULL, NULL, &messages, &status, &error) &&
                      WIFEXITED(status);
  if (exited && WEXITSTATUS(status) == 0)
    return DRAWN;
  const char *text = error ? error->message : g_strstrip(messages), *last_line = strrchr(text, '\n');
  if (!*text)
    text = WIFSIGNALED(status) ? g_strsignal(WTERMSIG(status)) : "it gave no reason";
  if (!*cause)
    *cause = sl_text_printable(last_line ? last_line + 1 : text, 200);
  return exited ? FAILED : NOT_RUN_THROUGH;
}

/* One process draws them all, since starting it is most of the cost. It stops at its first error, so each script then
 * gets its own. A script draws its SVG first, which is thus there even if gnuplot has no pdfcairo. */
static void draw_all(const char *program, const char *folder, const GPtrArray *charts, char **cause) {
  bool singly = run_gnuplot(program, folder, charts->pdata, charts->len, cause) == FAILED;
  for (guint place = 0; singly && place < charts->len; place++)
    singly = run_gnuplot(program, folder, charts->pdata + place, 1, cause) != NOT_RUN_THROUGH;
}

static char *scratch_path(const char *folder, const SlChart *chart, const char *extension) {
  return g_strdup_printf("%s/%s.%s", folder, chart->name, extension);
}

/* Removes the file, and returns its contents if `end` is among its last bytes. gnuplot may have failed half way. */
static GString *collect(const char *folder, const SlChart *chart, const char *extension, const char *end) {
  enum { LAST_BYTES = 16 };
  g_autofree char *path = scratch_path(folder, chart, extension), *data = NULL;
  gsize size = 0;
  const bool whole =
      g_file_get_contents(path, &data, &size, NULL) && size > LAST_BYTES && strstr(data + size - LAST_BYTES, end);
  g_remove(path);
  return whole ? g_string_new_len(data, (gssize)size) : NULL;
}

static void collect_drawings(const char *folder, const SlChart *chart, GHashTable *files) {
  GString *svg = collect(folder, chart, "svg", "</svg>"), *pdf = collect(folder, chart, "pdf", "%%EOF");
  if (svg) {
    /* gnuplot escapes < and & in text, but not this, which XML forbids as well. */
    for (const char *at; (at = strstr(svg->str, "]]>"));) {
      const gssize place = at + 2 - svg->str;
      g_string_insert(g_string_erase(svg, place, 1), place, "&gt;");
    }
    g_hash_table_insert(files, sl_chart_file(chart, "svg"), svg);
  }
  if (pdf)
    g_hash_table_insert(files, sl_chart_file(chart, "pdf"), pdf);
  g_autofree char *script = scratch_path(folder, chart, "gp");
  g_remove(script);
}

/* Adds to the scripts in `files`. Returns the cause of a failure. */
static char *draw(const char *program, const GPtrArray *charts, GHashTable *files) {
  g_autoptr(GError) error = NULL;
  g_autofree char *folder = g_dir_make_tmp("shapelink-XXXXXX", &error);
  if (!folder)
    return g_strdup(error->message);
  for (guint place = 0; place < charts->len && !error; place++) {
    g_autofree char *name = sl_chart_file(charts->pdata[place], "gp"),
                    *path = scratch_path(folder, charts->pdata[place], "gp");
    const GString *script = g_hash_table_lookup(files, name);
    g_file_set_contents_full(path, script->str, (gssize)script->len, G_FILE_SET_CONTENTS_NONE, 0666, &error);
  }
  char *cause = error ? g_strdup(error->message) : NULL;
  if (!cause)
    draw_all(program, folder, charts, &cause);
  for (guint place = 0; place < charts->len; place++)
    collect_drawings(folder, charts->pdata[place], files);
  g_rmdir(folder);
  return cause;
}

static void free_contents(void *contents) {
  g_string_free(contents, TRUE);
}

static bool has_every_svg(const GPtrArray *charts, GHashTable *files) {
  for (guint place = 0; place < charts->len; place++) {
    g_autofree char *name = sl_chart_file(charts->pdata[place], "svg");
    if (!g_hash_table_contains(files, name))
      return false;
  }
  return true;
}

GHashTable *sl_draw(const GPtrArray *charts, char **notice) {
  GHashTable *files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_contents);
  for (guint place = 0; place < charts->len; place++) {
    GString *script = g_string_new(NULL);
    sl_script_append(charts->pdata[place], script);
    g_hash_table_insert(files, sl_chart_file(charts->pdata[place], "gp"), script);
  }
  if (charts->len == 0)
    return files;
  g_autofree char *program = g_find_program_in_path("gnuplot");
  g_autofree char *cause = program ? draw(program, charts, files) : NULL;
  if (!program)
    *notice = g_strdup("gnuplot was not found, so there are no plots. Install it (on Debian and Ubuntu: apt install "
                       "gnuplot-nox), then run \"shapelink report\" on the result folder.");
  else if (cause)
    *notice =
        g_strdup_printf("gnuplot failed, so %s are missing: %s\nThey need gnuplot 5.2.6 or later with the svg and "
                        "pdfcairo terminals. \"shapelink report\" on the result folder tries again.",
                        has_every_svg(charts, files) ? "the PDF files" : "plots", cause);
  return files;
}
