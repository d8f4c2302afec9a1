/* Self-registering CUnit tests. A test program runs those whose name contains its first argument, or all. */
#ifndef SL_TESTS_SUPPORT_TEST_H
#define SL_TESTS_SUPPORT_TEST_H

#include <CUnit/CUnit.h>
#include <glib.h>
#include <stdbool.h>

#include "base/isa.h"
#include "base/random.h"

#define TEST(name)                                                                                                     \
  static void name(void);                                                                                              \
  __attribute__((constructor)) static void register_##name(void) {                                                     \
    test_register(__FILE__, #name, name);                                                                              \
  }                                                                                                                    \
  static void name(void)

/* The body runs once for each vector instruction set that the CPU has, and compares `isa` with SL_ISA_PLAIN. */
#define KERNEL_TEST(name)                                                                                              \
  static void name##_at(SlIsa isa);                                                                                    \
  TEST(name) {                                                                                                         \
    test_each_isa(name##_at);                                                                                          \
  }                                                                                                                    \
  static void name##_at(SlIsa isa)

/* Each returns whether it held, and prints the values if not. A NaN never holds. */
#define CHECK(condition) test_check((condition), #condition, __FILE__, __LINE__)
#define CHECK_BETWEEN(value, low, high) test_between((value), (low), (high), #value, __FILE__, __LINE__)
#define CHECK_NEAR(value, expected, tolerance) test_near((value), (expected), (tolerance), #value, __FILE__, __LINE__)
#define CHECK_EQUAL(value, expected) CHECK_NEAR((double)(value), (double)(expected), 0)
#define CHECK_CONTAINS(text, part) test_contains((text), (part), __FILE__, __LINE__)

void test_register(const char *file, const char *name, CU_TestFunc function);
void test_each_isa(void (*body)(SlIsa isa));
bool test_check(bool held, const char *what, const char *file, int line);
bool test_between(double value, double low, double high, const char *what, const char *file, int line);
bool test_near(double value, double expected, double tolerance, const char *what, const char *file, int line);
bool test_contains(const char *text, const char *part, const char *file, int line);

SlRandom test_random(uint64_t seed);

/* Paths in the source and build trees, to be freed. */
char *test_source_path(const char *relative);
char *test_build_path(const char *relative);

#endif
