/* Scenarios from a string. */
#ifndef SL_TESTS_SUPPORT_SCENARIO_H
#define SL_TESTS_SUPPORT_SCENARIO_H

#include <string.h>

#include "scenario/scenario.h"

/* `name` stands for the file's, and the files that it names are in the working folder. */
static inline SlScenario *test_scenario(const char *text, const char *name, const char *const *overrides,
                                        GError **error) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
  return sl_scenario_read(bytes, name, ".", overrides, error);
}

#endif
