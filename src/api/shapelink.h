/* libshapelink: simulates probabilistically shaped MIMO links. Scenarios, keys and columns are the program's.
 *
 * The library writes no results, prints nothing and never exits. Text is UTF-8, and numbers in it have a decimal point
 * in every locale. Use one simulation on one thread at a time; different simulations are independent. */
#ifndef SHAPELINK_H
#define SHAPELINK_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A scenario, the keys set on top of it, and the results of its last run. */
typedef struct ShapelinkSimulation ShapelinkSimulation;

/* A row of results, with the columns of the program's CSV file. */
typedef struct ShapelinkRow ShapelinkRow;

/* Take any value that is not listed here for a failure. */
typedef enum {
  SHAPELINK_OK = 0,
  SHAPELINK_FAILED = 1,
  SHAPELINK_BAD_INPUT = 2,
  SHAPELINK_STOPPED = 3 /* by the callback */
} ShapelinkStatus;

/* As "0.2.0". */
const char *shapelink_version(void);

/* Starts with the default scenario. */
ShapelinkSimulation *shapelink_new(void);
void shapelink_free(ShapelinkSimulation *simulation);

/* Why the last call that returned a status did not return SHAPELINK_OK, with a line for each fault; otherwise "". */
const char *shapelink_error(const ShapelinkSimulation *simulation);

/* Replace the scenario, and forget the keys that were set. Its contents are judged by shapelink_check or _run. */
ShapelinkStatus shapelink_load_file(ShapelinkSimulation *simulation, const char *path);
ShapelinkStatus shapelink_load_string(ShapelinkSimulation *simulation, const char *yaml);

/* As --set KEY=VALUE, in place of an earlier setting of that key; a NULL value only takes that back. Keys depend on
 * each other, so they too are judged together by shapelink_check or _run. */
ShapelinkStatus shapelink_set(ShapelinkSimulation *simulation, const char *key, const char *yaml_value);
ShapelinkStatus shapelink_set_number(ShapelinkSimulation *simulation, const char *key, double value);

/* 0, the default, is one per processor. A run takes fewer if memory is short, and gives SHAPELINK_BAD_INPUT if even one
 * would not fit. The results do not depend on it. */
ShapelinkStatus shapelink_set_threads(ShapelinkSimulation *simulation, unsigned threads);

/* Validates the scenario and the keys, without simulating. */
ShapelinkStatus shapelink_check(ShapelinkSimulation *simulation);

/* A line for each warning of the last check or run, such as a setting that has no effect; otherwise "". */
const char *shapelink_warnings(const ShapelinkSimulation *simulation);

/* Gets a row of timeseries.csv, which lasts until it returns. Return 0 to go on, or anything else to stop the run. */
typedef int (*ShapelinkCallback)(const ShapelinkRow *transmission, void *context);

/* Checks, and simulates every point. `on_transmission` may be NULL. It is called on the caller's thread, in the order
 * of timeseries.csv, as drops finish. A run that is stopped keeps the results of the points before. */
ShapelinkStatus shapelink_run(ShapelinkSimulation *simulation, ShapelinkCallback on_transmission, void *context);

/* The rows of the last run's `table`: "summary", "users", "gains" or "thresholds". They last until the next run. Past
 * the end, and for any other table, there is NULL. */
size_t shapelink_result_count(const ShapelinkSimulation *simulation, const char *table);
const ShapelinkRow *shapelink_result(const ShapelinkSimulation *simulation, const char *table, size_t index);

/* The name of column number `index`, from 0; NULL after the last. A NULL row has no columns. */
const char *shapelink_row_column(const ShapelinkRow *row, size_t index);

/* "" for what was not measured, and NULL if there is no such column. */
const char *shapelink_row_text(const ShapelinkRow *row, const char *column);

/* NaN wherever the text is not a number. */
double shapelink_row_number(const ShapelinkRow *row, const char *column);

#ifdef __cplusplus
}
#endif

#endif
