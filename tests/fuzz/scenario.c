/* The libFuzzer target for scenarios. Start it with tests/fuzz/run. */
#include <glib.h>
#include <stdint.h>

#include "fuzz/promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const Verdict verdict = judge_scenario(data, size);
  if (verdict.broken)
    g_error("broken promise: %s", verdict.broken);
  return 0;
}
