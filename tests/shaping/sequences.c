#include "sequences.h"

#include <string.h>

#include "support/test.h"

enum { LONGEST = 32 };

bool sequence_at(const SlBlockCode *code, uint32_t place, uint8_t *levels) {
  for (uint32_t i = code->length; i-- > 0; place /= code->distribution.amplitudes)
    levels[i] = place % code->distribution.amplitudes;
  return place == 0;
}

uint32_t check_every_sequence(const SlMatcherKind *kind, const SlBlockCode *code) {
  SlBuffer scratch = {0};
  uint8_t data[LONGEST], levels[LONGEST], again[LONGEST];
  double histogram[SL_MAX_AMPLITUDES] = {0};
  uint32_t inputs = 0, faults = 0, last = 0;
  for (uint32_t place = 0; sequence_at(code, place, levels); place++) {
    SlBlock block = {.code = code, .data = data, .levels = levels};
    kind->dematch(&scratch, &block, 1);
    if (!block.valid)
      continue;
    block.levels = again;
    kind->match(&scratch, &block, 1);
    faults += memcmp(levels, again, code->length) != 0;
    for (uint32_t bit = 0; bit < code->input_bits; bit++)
      faults += data[bit] != (inputs >> bit & 1);
    for (uint32_t i = 0; i < code->length; i++)
      histogram[levels[i]]++;
    inputs++;
    last = place;
  }
  CHECK_EQUAL(faults, 0);
  CHECK_EQUAL(inputs, 1U << code->input_bits);
  for (uint32_t level = 0; level < code->distribution.amplitudes; level++)
    CHECK_NEAR(code->distribution.probability[level], histogram[level] / inputs / code->length, 1e-12);
  sl_buffer_clear(&scratch);
  return last;
}
