#include "support/test.h"

#include <CUnit/Basic.h>
#include <string.h>

typedef struct {
  const char *file, *name;
  CU_TestFunc function;
} Test;

static GArray *tests;

void test_register(const char *file, const char *name, CU_TestFunc function) {
  if (!tests)
    tests = g_array_new(FALSE, FALSE, sizeof(Test));
  const Test test = {file, name, function};
  g_array_append_val(tests, test);
}

void test_each_isa(void (*body)(SlIsa isa)) {
  for (SlIsa isa = SL_ISA_BASELINE; isa <= sl_isa_best(); isa++) {
    const unsigned failures = CU_get_number_of_failures();
    sl_isa_use(isa);
    body(isa);
    if (CU_get_number_of_failures() > failures)
      printf("(failed with %s) ", sl_isa_name(isa));
  }
  sl_isa_use(sl_isa_best());
}

bool test_check(bool held, const char *what, const char *file, int line) {
  CU_assertImplementation(held, line, what, file, "", CU_FALSE);
  return held;
}

bool test_between(double value, double low, double high, const char *what, const char *file, int line) {
  if (value >= low && value <= high)
    return test_check(true, what, file, line);
  g_autofree char *message = g_strdup_printf("%s is %.9g, outside %.9g to %.9g", what, value, low, high);
  return test_check(false, message, file, line);
}

bool test_near(double value, double expected, double tolerance, const char *what, const char *file, int line) {
  return test_between(value, expected - tolerance, expected + tolerance, what, file, line);
}

bool test_contains(const char *text, const char *part, const char *file, int line) {
  g_autofree char *message = g_strdup_printf("\"%s\" is not in \"%.2000s\"", part, text ? text : "(null)");
  return test_check(text && strstr(text, part), message, file, line);
}

SlRandom test_random(uint64_t seed) {
  return sl_random_stream((SlRandomKey){.seed = seed}, SL_RANDOM_PAYLOAD, 0);
}

char *test_source_path(const char *relative) {
  return g_build_filename(SOURCE_DIR, relative, NULL);
}

char *test_build_path(const char *relative) {
  return g_build_filename(BUILD_DIR, relative, NULL);
}

int main(int argc, char **argv) {
  g_setenv("SHAPELINK_CACHE", "", TRUE); /* keeps the tests, and the programs that they start, out of the home folder */
  if (CU_initialize_registry() != CUE_SUCCESS)
    return 1;
  for (guint i = 0; i < tests->len; i++) {
    const Test *test = &g_array_index(tests, Test, i);
    if (argc > 1 && !strstr(test->name, argv[1]))
      continue;
    CU_pSuite suite = CU_get_suite(test->file);
    CU_add_test(suite ? suite : CU_add_suite(test->file, NULL, NULL), test->name, test->function);
  }
  CU_basic_set_mode(CU_BRM_VERBOSE);
  CU_basic_run_tests();
  const bool passed = CU_get_number_of_tests_run() > 0 && CU_get_number_of_tests_failed() == 0;
  CU_cleanup_registry();
  return !passed;
}
