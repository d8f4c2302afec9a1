/* Shorthand for the tests of scenarios. Text is loaded as the file s.yaml, and overrides follow it as arguments. */
#ifndef SL_TESTS_SCENARIO_SUPPORT_H
#define SL_TESTS_SCENARIO_SUPPORT_H

#include "scenario/scenario.h"
#include "support/test.h"

/* Whatever these return lasts until the program ends. */
#define LOAD(...) load((const char *const[]){__VA_ARGS__, NULL})
#define POINT(index, ...) point_of(LOAD(__VA_ARGS__), index)
#define USER(...) POINT(0, __VA_ARGS__)->settings.users
#define FAULTS(...) faults_of((const char *const[]){__VA_ARGS__, NULL})
#define WARNINGS(...) keep(g_strjoinv("\n", (char **)sl_scenario_warnings(LOAD(__VA_ARGS__))))
#define RESOLVED(...) keep(sl_scenario_to_yaml(LOAD(__VA_ARGS__)))
#define IDENTITY(...) keep(sl_point_identity(POINT(0, __VA_ARGS__)))
#define FORMAT(...) keep(g_strdup_printf(__VA_ARGS__))

#define CHECK_TEXT(text, expected) check_text((text), (expected), __FILE__, __LINE__)

char *keep(char *text);

/* A scenario that is refused fails the test, and the default one is returned. */
const SlScenario *load(const char *const *text_and_overrides);
const SlPoint *point_of(const SlScenario *scenario, size_t index);

/* "" if it loads. */
const char *faults_of(const char *const *text_and_overrides);

/* The path of a new file in a scratch folder. A size of -1 is that of a string. */
const char *scratch_file(const char *name, const char *contents, gssize size);

/* The same, with the text in this encoding. */
const char *encoded_file(const char *name, const char *text, const char *encoding);

/* The resolved scenario, or else the error. */
const char *resolve_file(const char *path, const char *override);

bool check_text(const char *text, const char *expected, const char *file, int line);
size_t count_lines(const char *text);

#endif
