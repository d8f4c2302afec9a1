/* The design command. */
#include "design/design.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "campaign/campaign.h"
#include "campaign/files.h"
#include "campaign/threads.h"
#include "cli/command.h"
#include "cli/interrupt.h"
#include "cli/progress.h"

typedef struct {
  const char *path;
  char **overrides;
  char *out, *efficiencies, *rates;
  uint32_t threads; /* 0 for the default */
  gboolean unshaped, quiet, force;
} Request;

static bool parse(const SlCommand *command, char ***arguments, Request *request, GError **error) {
  g_autofree char *threads = NULL;
  const GOptionEntry options[] = {
      {"out", 0, 0, G_OPTION_ARG_FILENAME, &request->out, "The file for the table; required", "TABLE.csv"},
      {"efficiency", 0, 0, G_OPTION_ARG_FILENAME, &request->efficiencies,
       "Targets in bits per symbol and layer, as 2,3.5,5 (the rows of mcs.table)", "LIST"},
      {"rates", 0, 0, G_OPTION_ARG_FILENAME, &request->rates, "Code rates to shape at (" SL_DESIGN_RATES ")", "LIST"},
      {"unshaped", 0, 0, G_OPTION_ARG_NONE, &request->unshaped, "Find the best table without shaping", NULL},
      sl_option_set(&request->overrides),
      {"threads", 0, 0, G_OPTION_ARG_FILENAME, &threads, "Threads (one per processor)", "N"},
      {"quiet", 0, 0, G_OPTION_ARG_NONE, &request->quiet, "Show no progress", NULL},
      {"force", 0, 0, G_OPTION_ARG_NONE, &request->force, "Replace the file if it exists", NULL},
      {0}};
  if (!sl_command_parse(command, options, arguments, error))
    return false;
  request->path = (*arguments)[1];
  if (!request->out || !*request->out)
    return sl_refuse(error, "design needs --out TABLE.csv");
  return !threads || sl_option_integer("threads", threads, 1, SL_MAX_THREADS, &request->threads, error);
}

static bool check_vacant(const Request *request, GError **error) {
  struct stat status;
  if (lstat(request->out, &status) != 0)
    return errno == ENOENT || sl_file_error(error, "write", request->out);
  if (!S_ISREG(status.st_mode))
    return sl_refuse(error, "%s is not a plain file; --out names the table's file", request->out);
  if (sl_same_file(request->out, request->path))
    return sl_refuse(error, "%s is the scenario; give --out another name", request->out);
  return request->force || sl_refuse(error, "%s exists; --force replaces it", request->out);
}

/* Makes the folder, and proves that a file can be made there. */
static bool prepare_output(const Request *request, GError **error) {
  if (g_str_has_suffix(request->out, "/"))
    return sl_refuse(error, "%s is a folder; --out names the table's file", request->out);
  if (!check_vacant(request, error))
    return false;
  g_autofree char *folder = g_path_get_dirname(request->out);
  g_autofree char *trial = g_strconcat(request->out, ".XXXXXX", NULL);
  const int descriptor = g_mkdir_with_parents(folder, 0777) == 0 ? g_mkstemp(trial) : -1;
  if (descriptor < 0)
    return sl_file_error(error, "write", request->out);
  close(descriptor);
  unlink(trial);
  return true;
}

static void warn(SlDesign *design) {
  g_autofree char *warnings = sl_design_take_warnings(design);
  g_auto(GStrv) lines = g_strsplit(warnings, "\n", -1);
  for (char **line = lines; *line && **line; line++)
    sl_say("warning: %s", *line);
}

typedef struct {
  SlMeter meter;
  SlProgress progress;
  bool quiet;
} Display;

static bool watch(void *context, const SlProgress *progress) {
  Display *display = context;
  display->progress = *progress;
  if (!display->quiet)
    sl_meter_update(&display->meter, progress);
  return !sl_interrupt_requested();
}

static bool search(const Request *request, const SlScenario *scenario, GError **error) {
  const SlDesignOptions options = {request->efficiencies, request->rates, request->unshaped};
  g_autoptr(SlDesign) design = sl_design_new(scenario, &options, error);
  SlThreads threads;
  if (!design || !sl_threads_choose(scenario, request->threads, 1, &threads, error))
    return false;
  g_autofree char *notice = threads.notice;
  if (!prepare_output(request, error))
    return false;
  sl_command_warn(scenario);
  if (notice)
    sl_say("%s", notice);
  warn(design);
  Display display = {.meter = sl_meter_start(), .quiet = request->quiet};
  sl_interrupt_catch();
  const bool found = sl_design_run(design, threads.count, watch, &display, error);
  sl_meter_erase(&display.meter);
  if (!found)
    return false;
  warn(design);
  if (!request->quiet)
    sl_meter_conclude(&display.meter, &display.progress);

  /* Another file may have taken the name meanwhile. Whatever happens, standard output gets the result. */
  g_autofree char *table = sl_design_table(design);
  const bool written = check_vacant(request, error) && g_file_set_contents(request->out, table, -1, error);
  fputs(table, stdout);
  return written;
}

static bool design(const SlCommand *command, char ***arguments, GError **error) {
  Request request = {0};
  SlScenario *scenario =
      parse(command, arguments, &request, error) ? sl_command_load(request.path, request.overrides, error) : NULL;
  const bool succeeded = scenario && search(&request, scenario, error);
  sl_scenario_free(scenario);
  g_strfreev(request.overrides);
  g_free(request.out);
  g_free(request.efficiencies);
  g_free(request.rates);
  return succeeded;
}

const SlCommand sl_command_design = {
    "design",
    "SCENARIO",
    1,
    1,
    "Search for the best MCS table, shaped or not, for a scenario's link.\n"
    "Each row is the qam, code_rate and nu that need the least SNR for olla.target_bler, over drops x slots blocks.",
    design};
