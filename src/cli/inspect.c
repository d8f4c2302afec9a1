/* The commands that only print: check, mcs, schema and bench. */
#include <float.h>
#include <stdio.h>

#include "bench/bench.h"
#include "cli/command.h"

static bool check(const SlCommand *command, char ***arguments, GError **error) {
  g_auto(GStrv) overrides = NULL;
  const GOptionEntry options[] = {sl_option_set(&overrides), {0}};
  if (!sl_command_parse(command, options, arguments, error))
    return false;
  SlScenario *scenario = sl_command_load((*arguments)[1], overrides, error);
  if (!scenario)
    return false;
  sl_command_warn(scenario);
  g_autofree char *yaml = sl_scenario_to_yaml(scenario);
  fputs(yaml, stdout);
  sl_scenario_free(scenario);
  return true;
}

/* With the fewest digits that read back as the same number. The program never leaves the C locale. */
static void print_exactly(double value) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
    snprintf(text, sizeof text, "%.*g", digits, value);
    if (g_ascii_strtod(text, NULL) == value)
      break;
  }
  printf("%s,", text);
}

static bool mcs(const SlCommand *command, char ***arguments, GError **error) {
  if (!sl_command_parse(command, NULL, arguments, error))
    return false;
  g_auto(GStrv) warnings = NULL;
  g_autofree SlMcsTable *table = sl_mcs_table_read((*arguments)[1], &warnings, error);
  if (!table)
    return false;
  sl_say_warnings((const char *const *)warnings);
  puts("index,qam,code_rate,nu,spectral_efficiency");
  for (const SlMcs *row = table->rows; row < table->rows + table->count; row++) {
    printf("%u,%u,", row->index, 1U << row->qm);
    print_exactly(row->code_rate);
    print_exactly(row->nu);
    printf("%.6f\n", sl_mcs_spectral_efficiency(row));
  }
  return true;
}

static bool schema(const SlCommand *command, char ***arguments, GError **error) {
  if (!sl_command_parse(command, NULL, arguments, error))
    return false;
  g_autofree char *json = sl_scenario_schema();
  fputs(json, stdout);
  return true;
}

static bool bench(const SlCommand *command, char ***arguments, GError **error) {
  if (!sl_command_parse(command, NULL, arguments, error))
    return false;
  sl_bench_run((*arguments)[1], stdout);
  return true;
}

const SlCommand sl_command_check = {
    "check", "SCENARIO", 1, 1, "Validate a scenario, and print it with every default filled in.", check};

const SlCommand sl_command_mcs = {
    "mcs",
    "TABLE",
    1,
    1,
    "Print an MCS table as CSV.\n"
    "TABLE is ps, ps4, nr1 to nr4, nr2-4, unshaped4, or a CSV file. mcs.table can read the output.",
    mcs};

const SlCommand sl_command_schema = {"schema", "", 0, 0, "Print the JSON Schema of scenarios, for editors.", schema};

const SlCommand sl_command_bench = {"bench",
                                    "[FILTER]",
                                    0,
                                    1,
                                    "Time each kernel at each instruction set, as CSV.\n"
                                    "FILTER keeps the kernels whose name contains it.",
                                    bench};
