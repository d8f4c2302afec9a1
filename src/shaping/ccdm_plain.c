#include <math.h>

#include "shaping/ccdm_kernel.h"
#include "shaping/layout_kernel.h"

static void match_block(const SlBlock *block) {
  SlComposition rest = *sl_ccdm_composition(block);
  const uint32_t length = block->code->length;
  uint32_t unread = block->code->input_bits;
  double unit = sl_ccdm_unit(1, length);
  uint64_t point = 0;
  for (uint32_t i = 0; i < length; i++) {
    while (unit < SL_CCDM_LEAST_UNIT) {
      unit *= 2;
      point = 2 * point + (unread ? block->data[--unread] & 1U : 0);
    }
    uint8_t level = 0;
    while (point >= (uint64_t)unit * rest.count[level])
      point -= (uint64_t)unit * rest.count[level++];
    block->levels[i] = level;
    unit = sl_ccdm_unit(unit * rest.count[level]--, length - 1 - i);
  }
}

void sl_ccdm_finish(SlBlock *block, uint64_t *digits, uint64_t position, double room) {
  const uint64_t second = digits[1] + (digits[0] >> 32);
  const uint64_t fraction = second << 32 | (uint32_t)digits[0];
  block->valid = (double)(-fraction >> position) < room;
  uint64_t carry = (second >> 32) + (fraction != 0);
  uint8_t *packed = (uint8_t *)digits;
  const size_t words = (block->code->input_bits + 31) / 32;
  for (size_t i = 0; i < words; i++) {
    carry += digits[SL_CCDM_FRACTION_BITS / 32 + i];
    const uint32_t word = GUINT32_TO_LE((uint32_t)carry);
    memcpy(packed + i * sizeof word, &word, sizeof word);
    carry >>= 32;
  }
  sl_layout_kernels()->unpack(packed, block->code->input_bits, block->data);
}

static void dematch_block(SlBuffer *scratch, SlBlock *block) {
  const size_t bytes = sl_ccdm_digits(block) * sizeof(uint64_t);
  uint64_t *digits = memset(sl_buffer_reserve(scratch, bytes), 0, bytes);
  SlComposition rest = *sl_ccdm_composition(block);
  const uint32_t length = block->code->length;
  uint64_t position = SL_CCDM_FRACTION_BITS + block->code->input_bits;
  double unit = sl_ccdm_unit(1, length);
  double room = 1; /* units overhang their interval: this much of it lies within all the earlier ones */
  block->valid = false;
  for (uint32_t i = 0; i < length; i++) {
    for (; unit < SL_CCDM_LEAST_UNIT; position--) {
      unit *= 2;
      room *= 2;
    }
    const uint8_t level = block->levels[i];
    if (rest.count[level] == 0)
      return;
    uint32_t passed = 0;
    for (uint8_t lower = 0; lower < level; lower++)
      passed += rest.count[lower];
    sl_ccdm_add(digits, position, (uint64_t)unit * passed);
    room = fmin(room - unit * passed, unit * rest.count[level]);
    unit = sl_ccdm_unit(unit * rest.count[level]--, length - 1 - i);
  }
  sl_ccdm_finish(block, digits, position, room);
}

static void match(SlBuffer *scratch, SlBlock *blocks, size_t count) {
  (void)scratch;
  for (size_t i = 0; i < count; i++)
    match_block(&blocks[i]);
}

static void dematch(SlBuffer *scratch, SlBlock *blocks, size_t count) {
  for (size_t i = 0; i < count; i++)
    dematch_block(scratch, &blocks[i]);
}

const SlCcdmKernels sl_ccdm_kernels_plain = {.match = match, .dematch = dematch};
