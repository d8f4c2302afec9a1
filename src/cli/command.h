/* The program's commands, and what they share: arguments and messages. */
#ifndef SL_CLI_COMMAND_H
#define SL_CLI_COMMAND_H

#include "base/error.h"
#include "scenario/scenario.h"

typedef struct SlCommand SlCommand;

struct SlCommand {
  const char *name;
  const char *operands; /* as in the usage line */
  uint32_t least_operands, most_operands;
  const char *summary;
  /* `arguments` starts with the command's name. */
  bool (*run)(const SlCommand *command, char ***arguments, GError **error);
};

extern const SlCommand sl_command_run, sl_command_check, sl_command_mcs, sl_command_design, sl_command_merge,
    sl_command_report, sl_command_bench, sl_command_schema, sl_command_tbs, sl_command_encode, sl_command_calibrate,
    sl_command_codebook;

/* Takes the options out of `arguments`, leaving the command's name and its operands. `options` may be NULL. Under
 * --help, prints the help and exits. Take values as G_OPTION_ARG_FILENAME, which leaves their bytes alone. */
bool sl_command_parse(const SlCommand *command, const GOptionEntry *options, char ***arguments, GError **error);

/* The --set option, into a char ** that starts as NULL. */
GOptionEntry sl_option_set(char ***overrides);

/* `text` is the value of --`option`, or NULL if that is missing. */
bool sl_option_integer(const char *option, const char *text, uint32_t least, uint32_t most, uint32_t *value,
                       GError **error);

/* `overrides` may be NULL. */
SlScenario *sl_command_load(const char *path, char **overrides, GError **error);
void sl_command_warn(const SlScenario *scenario);

/* `lines` ends with NULL. */
void sl_say_warnings(const char *const *lines);

/* A message on standard error. Each line starts with the program's name, unless it is indented. */
void sl_say(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* False if anything written to standard output was lost. */
bool sl_flush_output(GError **error);

/* The version, the hash of the build and the instruction set, as "0.2.0+5f3a9c01d2e4 (avx2)". To be freed. */
char *sl_build_name(void);

#endif
