#include "cli/command.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/isa.h"
#include "base/revision.h"
#include "config.h"

/* Returns only if the text could not be written, which GLib's own --help does not notice. */
static bool show_help(GOptionContext *context, GError **error) {
  g_autofree char *help = g_option_context_get_help(context, TRUE, NULL);
  fputs(help, stdout);
  if (sl_flush_output(error))
    exit(EXIT_SUCCESS);
  return false;
}

bool sl_command_parse(const SlCommand *command, const GOptionEntry *options, char ***arguments, GError **error) {
  g_autofree char *usage = g_strconcat("shapelink ", command->name, NULL);
  g_set_prgname(usage);
  gboolean help = FALSE;
  const GOptionEntry help_option[] = {{"help", 'h', 0, G_OPTION_ARG_NONE, &help, "Show this help", NULL}, {0}};
  g_autoptr(GOptionContext) context = g_option_context_new(command->operands);
  g_option_context_set_summary(context, command->summary);
  g_option_context_set_help_enabled(context, FALSE);
  if (options)
    g_option_context_add_main_entries(context, options, NULL);
  g_option_context_add_main_entries(context, help_option, NULL);

  g_autoptr(GError) cause = NULL;
  if (!g_option_context_parse_strv(context, arguments, &cause))
    return sl_refuse(error, "%s; see '%s --help'", cause->message, usage);
  if (help)
    return show_help(context, error);

  char **operands = *arguments + 1;
  for (guint i = 0; operands[i]; i++) {
    if (strcmp(operands[i], "--") == 0) { /* GLib leaves it in when an operand starts with a dash */
      g_free(operands[i]);
      memmove(operands + i, operands + i + 1, (g_strv_length(operands + i + 1) + 1) * sizeof *operands);
      break;
    }
  }
  if (g_strv_length(operands) < command->least_operands)
    return sl_refuse(error, "%s needs %s; see '%s --help'", command->name, command->operands, usage);
  if (g_strv_length(operands) > command->most_operands)
    return sl_refuse(error, "unexpected argument '%s'; see '%s --help'", operands[command->most_operands], usage);
  return true;
}

GOptionEntry sl_option_set(char ***overrides) {
  return (GOptionEntry){.long_name = "set",
                        .arg = G_OPTION_ARG_FILENAME_ARRAY,
                        .arg_data = overrides,
                        .description = "Override a key with a YAML value; may be repeated",
                        .arg_description = "KEY=VALUE"};
}

bool sl_option_integer(const char *option, const char *text, uint32_t least, uint32_t most, uint32_t *value,
                       GError **error) {
  guint64 number = 0;
  if (!text)
    return sl_refuse(error, "--%s is missing", option);
  if (!g_ascii_string_to_unsigned(text, 10, least, most, &number, NULL))
    return sl_refuse(error, "--%s must be a whole number from %u to %u, not '%s'", option, least, most, text);
  *value = (uint32_t)number;
  return true;
}

SlScenario *sl_command_load(const char *path, char **overrides, GError **error) {
  static const char *const none[] = {NULL};
  return sl_scenario_load(path, overrides ? (const char *const *)overrides : none, error);
}

void sl_command_warn(const SlScenario *scenario) {
  sl_say_warnings(sl_scenario_warnings(scenario));
}

void sl_say_warnings(const char *const *lines) {
  for (; *lines; lines++)
    sl_say("warning: %s", *lines);
}

void sl_say(const char *format, ...) {
  va_list values;
  va_start(values, format);
  g_autofree char *text = g_strdup_vprintf(format, values);
  va_end(values);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  for (char **line = lines; *line; line++) {
    if (**line != '\0')
      fprintf(stderr, "%s%s\n", **line == ' ' ? "" : "shapelink: ", *line);
  }
}

bool sl_flush_output(GError **error) {
  if (fflush(stdout) == 0 && !ferror(stdout))
    return true;
  g_set_error(error, SL_ERROR, SL_ERROR_FAILURE, "cannot write to standard output: %s", g_strerror(errno));
  return false;
}

char *sl_build_name(void) {
  return g_strdup_printf(PACKAGE_VERSION "+%s (%s)", sl_build_hash, sl_isa_name(sl_isa_active()));
}
