/* A small study for the tests of the program. */
#ifndef SL_TESTS_CLI_STUDY_H
#define SL_TESTS_CLI_STUDY_H

#include "support/program.h"
#include "support/test.h"

enum { STUDY_POINTS = 6, STUDY_DROPS = 5, STUDY_SLOTS = 4 };

/* Arguments that give the study a stop rule, and that make it long enough to be caught running. */
#define WITH_STOP " --set stop.block_errors=12 --set stop.max_drops=30"
#define LONGER " --set drops=150"

/* A new folder with study.yaml in it. */
TestFolder *study_new(void);

/* Whether two result folders in it have the same bytes in every table, and in scenario.yaml. */
bool study_same_results(const char *folder, const char *one, const char *other);

/* Waits until a run has put some drops in the journal of result folder `out`. */
bool study_await_drops(const char *folder, const char *out);

size_t count_lines(const char *text);

#endif
