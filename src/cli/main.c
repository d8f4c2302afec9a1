/* The shapelink program: picks the command, and turns its outcome into an exit status. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/error.h"
#include "base/isa.h"
#include "base/revision.h"
#include "cli/cluster.h"
#include "cli/command.h"
#include "config.h"

enum { STATUS_DONE, STATUS_FAILURE, STATUS_BAD_INPUT };

static const SlCommand *const commands[] = {
    &sl_command_run,   &sl_command_check,  &sl_command_mcs,       &sl_command_design,
    &sl_command_merge, &sl_command_report, &sl_command_calibrate, &sl_command_schema,
    &sl_command_bench, &sl_command_tbs,    &sl_command_encode,    &sl_command_codebook,
};

static void print_help(void) {
  puts("Usage: shapelink COMMAND [ARGUMENT]...\n\n"
       "Simulates probabilistically shaped MIMO links, bit by bit.\n\n"
       "Commands:");
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    const SlCommand *command = commands[i];
    printf("  %-9s %-8s  %.*s\n", command->name, command->operands, (int)strcspn(command->summary, "\n"),
           command->summary);
  }
  puts("\n'shapelink COMMAND --help' lists a command's options, and 'shapelink --version' gives the version.\n"
       "SHAPELINK_ISA=baseline|avx2|avx512 caps the instruction set.\n"
       "SHAPELINK_MEMORY_MB=N gives the memory that a run may take, in place of the system's limits.\n"
       "Exit status: 0 done, 2 bad input or usage, 1 any other failure.");
}

static bool check_isa(GError **error) {
  const char *name = g_getenv("SHAPELINK_ISA");
  SlIsa isa = SL_ISA_BASELINE;
  return !name || !*name || sl_isa_from_name(name, &isa) ||
         sl_refuse(error, "SHAPELINK_ISA must be baseline, avx2 or avx512, not '%s'", name);
}

static bool run_command(const char *name, char **rest, GError **error) {
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (strcmp(name, commands[i]->name) == 0) {
      g_auto(GStrv) arguments = g_strdupv(rest);
      return commands[i]->run(commands[i], &arguments, error);
    }
  }
  return sl_refuse(error, "there is no %s '%s'; see 'shapelink --help'", name[0] == '-' ? "option" : "command", name);
}

static bool dispatch(char **arguments, GError **error) {
  const char *first = arguments[0];
  if (!first)
    return sl_refuse(error, "a command is missing. Usage: shapelink run SCENARIO; see 'shapelink --help' for more");
  if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0) {
    if (arguments[1]) {
      char option[] = "--help";
      return run_command(arguments[1], (char *[]){arguments[1], option, NULL}, error);
    }
    print_help();
    return true;
  }
  if (!check_isa(error))
    return false;
  if (strcmp(first, "--version") == 0) {
    printf(PACKAGE_STRING "\nbuild: %s\nmodel revision: %d\ninstruction set: %s\nMPI: %s\n", sl_build_hash,
           SL_MODEL_REVISION, sl_isa_name(sl_isa_active()), sl_cluster_is_built_in() ? "yes" : "no");
    return true;
  }
  return run_command(first, arguments, error);
}

/* A result file must never get the number of a closed standard stream, or messages would land in it. Writing to the
 * stand-in still fails. */
static void occupy_closed_streams(void) {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", O_RDONLY);
  }
}

/* glibc sets 64 MB of addresses aside for each thread, even an idle one, and ulimit -v counts them. */
static void share_heap_if_addresses_are_short(void) {
#ifdef M_ARENA_MAX
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    mallopt(M_ARENA_MAX, 1);
#endif
}

int main(int argc, char **argv) {
  occupy_closed_streams();
  share_heap_if_addresses_are_short();
  signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
  g_autoptr(GError) error = NULL;
  if (dispatch(argv + (argc > 0), &error) && sl_flush_output(&error))
    return STATUS_DONE;
  sl_say("%s", error->message);
  return g_error_matches(error, SL_ERROR, SL_ERROR_INPUT) ? STATUS_BAD_INPUT : STATUS_FAILURE;
}
