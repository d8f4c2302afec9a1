/* The schemes, or one axis of a sweep, with the values that have results and the words for them. */
#ifndef SL_REPORT_DIMENSION_H
#define SL_REPORT_DIMENSION_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  char *label;   /* safe to show, and marked if it is a bound */
  double number; /* NAN if it is none */
  uint32_t place;
  size_t rows, bound_rows;
} SlLevel;

typedef struct {
  const char *key;
  char *name;       /* as "SRS period" */
  const char *unit; /* or NULL */
  bool numeric;     /* once it is sorted */
  GPtrArray *levels;
  GHashTable *levels_by_text;
} SlDimension;

void sl_dimension_init(SlDimension *dimension, const char *key);
void sl_dimension_clear(SlDimension *dimension);

/* The level that is known by `text`, which is added with this label if it is new. */
SlLevel *sl_dimension_level(SlDimension *dimension, const char *text, const char *label);

/* By rising value, if all are numbers. */
void sl_dimension_sort(SlDimension *dimension);

/* As "SRS period (slots)". To be freed. */
char *sl_dimension_heading(const SlDimension *dimension);

/* As "SRS period 2 slots", after a comma unless `out` is empty. */
void sl_dimension_describe(const SlDimension *dimension, const SlLevel *level, GString *out);

#endif
