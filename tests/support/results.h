/* Result folders from made-up tallies, so that the report is tested without the simulator. */
#ifndef SL_TESTS_SUPPORT_RESULTS_H
#define SL_TESTS_SUPPORT_RESULTS_H

#include "results/tables.h"

SlScenario *fixture_scenario(const char *yaml);

typedef struct {
  SlScenario *scenario;
  char *folder;
  GString *table; /* the one for the terminal */
  uint32_t revision;
} Run;

/* Writes the CSV files to a new temporary folder. BLER falls tenfold every 5 dB, and is 0 from 30 dB on. */
Run run_new(const char *yaml);
void run_clear(Run *run);

/* As sl_report_write. `notice` becomes its first warning, to be freed, or NULL. */
bool run_write_report(const Run *run, char **notice, GError **error);

/* Draws the report, which must succeed without a notice. False if this machine has no gnuplot. */
bool run_report(const Run *run);

/* A file's text, which is empty if there is no such file. To be freed. */
char *run_read(const Run *run, const char *name);
void run_write(const Run *run, const char *name, const char *text);
bool run_has(const Run *run, const char *name);

size_t count_parts(const char *text, const char *part);

#endif
