/* The command that draws a result folder again, or lays several over each other. */
#include "report/report.h"
#include "base/files.h"
#include "cli/command.h"
#include "cli/warnings.h"
#include "report/adoption.h"
#include "results/tables.h"
#include "results/text.h"

enum { LABEL_CHARACTERS = 40 };

/* A result folder that is being read. */
typedef struct {
  const char *path;
  char *label;
  SlScenario *scenario;
  SlJournal *journal; /* whose lock keeps a run from replacing the tables meanwhile; NULL if it has been deleted */
  SlProvenance *provenance;
} Input;

static void input_clear(void *data) {
  Input *input = data;
  g_clear_pointer(&input->provenance, sl_provenance_free);
  g_clear_pointer(&input->journal, sl_journal_close);
  sl_scenario_free(input->scenario);
  g_free(input->label);
}

/* The journal comes first, since release 0.1.0 writes no builds.txt, and may have left another's in place. */
static SlProvenance *find_provenance(SlJournal *journal, const char *folder) {
  const bool loaded = journal && sl_journal_load(journal, NULL);
  if (loaded)
    sl_warn_of_damage(journal);
  return loaded && journal->revision > 0 ? sl_journal_provenance(journal) : sl_provenance_read(folder);
}

static bool input_open(Input *input, GError **error) {
  input->scenario = sl_folder_read_scenario(input->path, true, error);
  if (!input->scenario)
    return false;
  if (sl_folder_has(input->path, SL_JOURNAL_FILE)) {
    input->journal = sl_journal_open(input->path, false, error);
    if (!input->journal)
      return false;
  }
  if (!sl_folder_has(input->path, sl_table_file_name(SL_TABLE_SUMMARY)))
    return sl_refuse(error, "%s has no summary.csv yet: finish its run, or merge it if it is a shard", input->path);
  input->provenance = find_provenance(input->journal, input->path);
  sl_warn_of_revision(input->provenance, input->path);
  return true;
}

/* The last `parts` of its path. */
static char *path_end(const char *path, guint parts) {
  g_autofree char *whole = g_canonicalize_filename(path, NULL);
  g_auto(GStrv) all = g_strsplit(whole, "/", -1);
  const guint count = g_strv_length(all);
  return g_strjoinv("/", all + count - MIN(parts, count));
}

/* As few parts of its path as tell it from the others. Names that are too long for that are numbered. */
static char *label_of(char *const *paths, guint place) {
  for (guint parts = 1;; parts++) {
    g_autofree char *own = path_end(paths[place], parts), *longer = path_end(paths[place], parts + 1);
    g_autofree char *label = sl_text_printable(own, LABEL_CHARACTERS);
    bool distinct = true;
    for (guint i = 0; paths[i]; i++) {
      g_autofree char *other = path_end(paths[i], parts), *other_label = sl_text_printable(other, LABEL_CHARACTERS);
      distinct &= i == place || !g_str_equal(label, other_label);
    }
    if (distinct)
      return g_steal_pointer(&label);
    if (g_str_equal(own, longer))
      return g_strdup_printf("folder %u", place + 1);
  }
}

static bool open_inputs(char *const *paths, GArray *inputs, GError **error) {
  for (guint place = 0; paths[place]; place++) {
    for (guint before = 0; before < place; before++)
      if (sl_same_file(paths[before], paths[place]))
        return sl_refuse(error, "%s and %s are the same folder", paths[before], paths[place]);
    const Input input = {.path = paths[place], .label = label_of(paths, place)};
    g_array_append_val(inputs, input);
    if (!input_open(&g_array_index(inputs, Input, place), error))
      return false;
  }
  return true;
}

static bool write_builds(const SlProvenance *provenance, SlManifest *manifest, GError **error) {
  g_autofree char *text = sl_provenance_to_text(provenance);
  g_autoptr(GString) contents = g_string_new(text);
  return !sl_manifest_allows(manifest, SL_BUILDS_FILE) || sl_manifest_write(manifest, SL_BUILDS_FILE, contents, error);
}

/* `out` is NULL for the only input's own folder. */
static bool draw(const GArray *inputs, const char *out, const SlTimeChoice *time, GError **error) {
  g_autofree SlSource *sources = g_new(SlSource, inputs->len);
  for (guint i = 0; i < inputs->len; i++) {
    const Input *input = &g_array_index(inputs, Input, i);
    sources[i] = (SlSource){input->path, input->label, input->scenario, input->provenance};
  }
  const Input *first = &g_array_index(inputs, Input, 0);
  g_autoptr(SlManifest) manifest = sl_manifest_open(out ? out : first->path, false);
  if (!out)
    sl_adopt_files(manifest);
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  const bool drawn =
      sl_report_write_request(&(SlReportRequest){sources, inputs->len, *time}, manifest, warnings, error) &&
      (out || !first->journal || write_builds(first->provenance, manifest, error));
  g_ptr_array_add(warnings, NULL);
  sl_say_warnings((const char *const *)warnings->pdata);
  sl_warn_of_backups(manifest);
  if (drawn)
    sl_say("open %s/" SL_REPORT_FILE, manifest->folder);
  return drawn;
}

static bool parse_points(const char *text, SlTimeChoice *time, GError **error) {
  g_auto(GStrv) numbers = g_strsplit(text, ",", -1);
  if (!*numbers || g_strv_length(numbers) > SL_MOST_TIME_SERIES)
    return sl_refuse(error, "--points takes from 1 to %d numbers between commas", SL_MOST_TIME_SERIES);
  for (char **number = numbers; *number; number++)
    if (!sl_option_integer("points", g_strstrip(*number), 1, UINT32_MAX, &time->points[time->point_count++], error))
      return false;
  return true;
}

/* Another run's folder would lose its own report. */
static bool check_out(const char *out, char *const *paths, GError **error) {
  if (!out)
    return !paths[1] || sl_refuse(error, "report needs --out DIR to overlay several folders");
  if (!*out)
    return sl_refuse(error, "--out needs the name of a folder");
  for (char *const *path = paths; *path; path++)
    if (sl_same_file(*path, out))
      return sl_refuse(error, "--out %s is one of the folders to overlay; choose another", out);
  if (sl_folder_has(out, SL_JOURNAL_FILE) || sl_folder_has(out, sl_table_file_name(SL_TABLE_SUMMARY)))
    return sl_refuse(error, "--out %s holds the results of a run, whose report would be replaced; choose another", out);
  return true;
}

static bool report(const SlCommand *command, char ***arguments, GError **error) {
  g_autofree char *out = NULL, *points = NULL, *user = NULL, *drop = NULL;
  const GOptionEntry options[] = {
      {"out", 0, 0, G_OPTION_ARG_FILENAME, &out, "The folder for the report; required with several folders", "DIR"},
      {"points", 0, 0, G_OPTION_ARG_FILENAME, &points, "Draw the time series of these points, counted from 1", "N,..."},
      {"user", 0, 0, G_OPTION_ARG_FILENAME, &user, "Draw the time series of this user, counted from 0", "N"},
      {"drop", 0, 0, G_OPTION_ARG_FILENAME, &drop, "Draw the time series of this drop, counted from 0", "N"},
      {0}};
  if (!sl_command_parse(command, options, arguments, error))
    return false;
  char *const *paths = *arguments + 1;
  if (out && !paths[1] && sl_same_file(out, paths[0]))
    g_clear_pointer(&out, g_free);
  SlTimeChoice time = {.has_user = user};
  g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(Input));
  g_array_set_clear_func(inputs, input_clear);
  return (!points || parse_points(points, &time, error)) &&
         (!user || sl_option_integer("user", user, 0, SL_MAX_USERS - 1, &time.user, error)) &&
         (!drop || sl_option_integer("drop", drop, 0, UINT32_MAX, &time.drop, error)) && check_out(out, paths, error) &&
         open_inputs(paths, inputs, error) && draw(inputs, out, &time, error);
}

const SlCommand sl_command_report = {
    "report", "DIR...", 1, UINT32_MAX, "Draw a result folder's figures and report.html again, or overlay several.",
    report};
