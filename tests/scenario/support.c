#include "scenario/support.h"

#include <glib/gstdio.h>
#include <stdlib.h>

#include "input/pool.h"
#include "support/scenario.h"

static SlPool *kept;
static char *folder;

static void clean_up(void) {
  sl_pool_free(kept);
  if (folder)
    g_rmdir(folder);
  g_free(folder);
}

static void *keep_object(void *object, GDestroyNotify release) {
  if (!kept) {
    kept = sl_pool_new();
    atexit(clean_up);
  }
  return sl_pool_keep(kept, object, release);
}

char *keep(char *text) {
  return keep_object(text, g_free);
}

const SlScenario *load(const char *const *text_and_overrides) {
  g_autoptr(GError) error = NULL;
  SlScenario *scenario = test_scenario(text_and_overrides[0], "s.yaml", text_and_overrides + 1, &error);
  if (!scenario) {
    CHECK_TEXT(error->message, "");
    scenario = test_scenario("", "s.yaml", NULL, NULL);
  }
  return keep_object(scenario, (GDestroyNotify)sl_scenario_free);
}

const SlPoint *point_of(const SlScenario *scenario, size_t index) {
  const bool exists = CHECK(index < sl_scenario_point_count(scenario));
  return keep_object(sl_point_new(scenario, exists ? index : 0), (GDestroyNotify)sl_point_free);
}

const char *faults_of(const char *const *text_and_overrides) {
  g_autoptr(GError) error = NULL;
  sl_scenario_free(test_scenario(text_and_overrides[0], "s.yaml", text_and_overrides + 1, &error));
  return error ? keep(g_strdup(error->message)) : "";
}

static void remove_file(void *path) {
  g_remove(path);
  g_free(path);
}

const char *scratch_file(const char *name, const char *contents, gssize size) {
  if (!folder)
    folder = g_dir_make_tmp("shapelink-XXXXXX", NULL);
  char *path = g_build_filename(folder, name, NULL);
  g_remove(path);
  CHECK(g_file_set_contents(path, contents, size, NULL));
  return keep_object(path, remove_file);
}

const char *encoded_file(const char *name, const char *text, const char *encoding) {
  gsize size = 0;
  g_autofree char *bytes = g_convert(text, -1, encoding, "UTF-8", NULL, &size, NULL);
  CHECK(bytes != NULL);
  return scratch_file(name, bytes, (gssize)size);
}

const char *resolve_file(const char *path, const char *override) {
  g_autoptr(GError) error = NULL;
  SlScenario *scenario = sl_scenario_load(path, (const char *const[]){override, NULL}, &error);
  char *text = scenario ? sl_scenario_to_yaml(scenario) : g_strdup(error->message);
  sl_scenario_free(scenario);
  return keep(text);
}

bool check_text(const char *text, const char *expected, const char *file, int line) {
  g_autofree char *message = g_strdup_printf("\"%.3000s\" is not \"%.3000s\"", text, expected);
  return test_check(g_strcmp0(text, expected) == 0, message, file, line);
}

size_t count_lines(const char *text) {
  size_t count = *text != '\0';
  for (; *text; text++)
    count += *text == '\n';
  return count;
}
