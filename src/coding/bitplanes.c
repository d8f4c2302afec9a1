#include "coding/bitplanes.h"

#include <glib.h>
#include <string.h>

#include "coding/bitplanes_kernel.h"

/* The next 62 bits of each m-sequence, the earliest in bit 0. */
typedef struct {
  uint64_t x1, x2;
} Gold;

enum { GOLD_SKIPPED_BITS = 1600, GOLD_STEP_BITS = 40 };

static Gold gold_start(uint32_t c_init) {
  Gold gold = {1, c_init & 0x7fffffffU};
  for (uint32_t n = 0; n < 31; n++) {
    gold.x1 |= ((gold.x1 ^ gold.x1 >> 3) >> n & 1) << (n + 31);
    gold.x2 |= ((gold.x2 ^ gold.x2 >> 1 ^ gold.x2 >> 2 ^ gold.x2 >> 3) >> n & 1) << (n + 31);
  }
  return gold;
}

/* A sequence also obeys the square of its polynomial, whose taps are twice as far apart and so allow a longer step. */
static uint64_t gold_step(Gold *gold) {
  const uint64_t mask = (UINT64_C(1) << GOLD_STEP_BITS) - 1;
  const uint64_t x1 = gold->x1;
  const uint64_t x2 = gold->x2;
  gold->x1 = x1 >> GOLD_STEP_BITS | ((x1 ^ x1 >> 6) & mask) << (62 - GOLD_STEP_BITS);
  gold->x2 = x2 >> GOLD_STEP_BITS | ((x2 ^ x2 >> 2 ^ x2 >> 4 ^ x2 >> 6) & mask) << (62 - GOLD_STEP_BITS);
  return x1 ^ x2;
}

/* The low 8 bits, one per byte. The product would carry if bits 0 and 7 both took part in it. */
static void spread_octet(uint64_t word, uint8_t *bits) {
  const uint64_t spread = GUINT64_TO_LE(((word & 0xfe) * 0x0002040810204081U | (word & 1)) & 0x0101010101010101U);
  memcpy(bits, &spread, sizeof spread);
}

void sl_gold_sequence(uint32_t c_init, uint8_t *bits, size_t count) {
  Gold gold = gold_start(c_init);
  for (size_t skipped = 0; skipped < GOLD_SKIPPED_BITS; skipped += GOLD_STEP_BITS)
    gold_step(&gold);
  for (; count >= GOLD_STEP_BITS; count -= GOLD_STEP_BITS, bits += GOLD_STEP_BITS) {
    const uint64_t word = gold_step(&gold);
#pragma GCC unroll 5
    for (size_t i = 0; i < GOLD_STEP_BITS; i += 8)
      spread_octet(word >> i, bits + i);
  }
  const uint64_t word = gold_step(&gold);
  for (size_t i = 0; i < count; i++)
    bits[i] = word >> i & 1;
}

void sl_bits_scramble(uint8_t *bits, const uint8_t *mask, size_t count) {
  sl_bitplane_kernels()->scramble(bits, mask, count);
}

void sl_llrs_descramble(SlLlr *llrs, const uint8_t *mask, size_t count) {
  sl_bitplane_kernels()->descramble(llrs, mask, count);
}

void sl_bits_deal(const uint8_t *run, uint32_t ways, uint8_t *rows, size_t stride, size_t count) {
  sl_bitplane_kernels()->deal(run, ways, rows, stride, count);
}

void sl_llrs_gather(SlLlr *run, uint32_t ways, const SlLlr *rows, size_t stride, size_t count) {
  sl_bitplane_kernels()->gather(run, ways, rows, stride, count);
}

static SlLlr saturate(int32_t value) {
  return (SlLlr)CLAMP(value, -SL_LLR_MAX, SL_LLR_MAX);
}

static void scramble(uint8_t *bits, const uint8_t *mask, size_t count) {
  for (size_t i = 0; i < count; i++)
    bits[i] ^= mask[i];
}

static void descramble(SlLlr *llrs, const uint8_t *mask, size_t count) {
  for (size_t i = 0; i < count; i++)
    llrs[i] = (SlLlr)(llrs[i] * (1 - 2 * mask[i]));
}

static void accumulate(SlLlr *sums, const SlLlr *llrs, size_t count) {
  for (size_t i = 0; i < count; i++)
    sums[i] = saturate(sums[i] + llrs[i]);
}

static void deal(const uint8_t *run, uint32_t ways, uint8_t *rows, size_t stride, size_t count) {
  for (size_t row = 0; row < ways; row++)
    for (size_t i = 0; i < count; i++)
      rows[row * stride + i] = run[i * ways + row];
}

static void gather(SlLlr *run, uint32_t ways, const SlLlr *rows, size_t stride, size_t count) {
  for (size_t row = 0; row < ways; row++)
    for (size_t i = 0; i < count; i++)
      run[i * ways + row] = rows[row * stride + i];
}

static void parity(uint8_t *sum, const uint8_t *const *terms, size_t term_count, size_t count) {
  memset(sum, 0, count);
  for (size_t term = 0; term < term_count; term++)
    scramble(sum, terms[term], count);
}

const SlBitplaneKernels sl_bitplane_kernels_plain = {.scramble = scramble,
                                                     .descramble = descramble,
                                                     .accumulate = accumulate,
                                                     .deal = deal,
                                                     .gather = gather,
                                                     .parity = parity};
