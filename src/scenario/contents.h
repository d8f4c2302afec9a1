/* The inside of a scenario: lists of settings, of which each point takes some. */
#ifndef SL_SCENARIO_CONTENTS_H
#define SL_SCENARIO_CONTENTS_H

#include "scenario/setting.h"

enum {
  SL_MAX_POINTS = 100000,
  SL_MAX_USER_ENTRIES = 2000000, /* over all points, since each is checked */
  SL_MAX_NAME_BYTES = 200,
};

/* A scheme, or one value of an axis. */
typedef struct {
  const char *label;
  SlPlace place;
  SlSettingList *settings;
} SlVariant;

typedef struct {
  const char *name; /* of a key or a section */
  SlPlace place;
  GPtrArray *values;          /* of SlVariant */
  const SlMessages *messages; /* besides those of its settings */
  bool searched;              /* its one value only stands for those to be found */
} SlAxis;

struct SlScenario {
  SlPool *pool;
  GArray *picks;     /* of SlPick; NULL for every point */
  SlScenario *whole; /* that they were picked from, and that owns all the rest */
  const char *file, *name;
  bool resolved; /* written by this program, with every key, whether or not it has an effect */
  const SlSetting *defaults[SL_MAX_KEYS];
  SlSettingList *base;
  GPtrArray *schemes; /* of SlVariant; never empty once it is loaded */
  GPtrArray *axes;    /* of SlAxis */
  const char **axis_names;
  const char *baseline; /* as it was given, or NULL; once loaded, a scheme's label */
  SlPlace baseline_place;
  bool schemes_overridden, stops_on_gain;
  const SlMessages *name_messages, *scheme_messages, *sweep_messages; /* besides those of settings and axes */
  double auto_values[SL_MAX_KEYS]; /* what `auto` or a conversion comes to everywhere; else NAN */
  char **warnings;
};

static inline SlVariant *sl_variant_at(const GPtrArray *variants, size_t index) {
  return g_ptr_array_index(variants, index);
}

static inline SlAxis *sl_axis_at(const SlScenario *scenario, size_t index) {
  return g_ptr_array_index(scenario->axes, index);
}

#endif
