/* What the two readers promise for any input at all. The fuzzers and the property tests both hold them to it. */
#ifndef SL_TESTS_FUZZ_PROMISES_H
#define SL_TESTS_FUZZ_PROMISES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  bool accepted;
  const char *broken; /* the promise, or NULL */
} Verdict;

/* Lines that start with "--set " at the end of the input are overrides. No file is read. */
Verdict judge_scenario(const void *data, size_t size);

/* As an MCS table, and as a delay profile. */
Verdict judge_table(const void *data, size_t size);

#endif
