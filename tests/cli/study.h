/* A small study for the tests of the program. */
#ifndef SL_TESTS_CLI_STUDY_H
#define SL_TESTS_CLI_STUDY_H

#include "results/tables.h"
#include "support/program.h"
#include "support/test.h"

enum { STUDY_POINTS = 6, STUDY_DROPS = 5, STUDY_SLOTS = 4 };

/* Arguments that give the study a stop rule, and that make it long enough to be caught running. */
#define WITH_STOP " --set stop.block_errors=12 --set stop.max_drops=30"
#define LONGER " --set drops=150"

/* For study_shell: makes old-1 and old-2, the shards of a study of model revision 1. */
#define COPY_OLD_SHARDS "cp -R \"$FIXTURES\"/shards-1/* .; chmod -R u+w ."

/* A new folder with study.yaml in it. */
TestFolder *study_new(void);

/* A flat 2 x 2 channel of one slot that suits the study, whose first entry is `gain`. */
void study_write_recording(const char *folder, const char *name, float gain);

/* Whether two result folders in it have the same bytes in every table, and in scenario.yaml. */
bool study_same_results(const char *folder, const char *one, const char *other);

/* Waits until a run has put some drops in the journal of result folder `out`. */
bool study_await_drops(const char *folder, const char *out);

/* Starts with shell text before the program, and waits. */
TestRun *study_launch(const char *folder, const char *before, const char *arguments);

/* Runs a shell script in the folder, which must succeed. $FIXTURES is tests/cli. */
void study_shell(const char *folder, const char *script);

/* The names and checksums of all files under `out`, to see that nothing changed. To be freed. */
char *study_snapshot(const char *folder, const char *out);

/* Checks that the program refuses with status 2 and `message`, and leaves the folder `out` as it was. */
#define CHECK_REFUSED(folder, out, arguments, message)                                                                 \
  study_refused((folder), (out), (arguments), (message), __FILE__, __LINE__)
void study_refused(const char *folder, const char *out, const char *arguments, const char *message, const char *file,
                   int line);

#define CHECK_FILE_CONTAINS(folder, name, part) study_file_contains((folder), (name), (part), __FILE__, __LINE__)
void study_file_contains(const char *folder, const char *name, const char *part, const char *file, int line);

/* A column of a table in result folder `out`, as doubles, for the rows that start with `start`. */
GArray *study_column(const char *folder, const char *out, SlTable table, const char *start, const char *column);

/* That of the first such row; NAN if there is none. */
double study_number(const char *folder, const char *out, SlTable table, const char *start, const char *column);

size_t count_lines(const char *text);

#endif
