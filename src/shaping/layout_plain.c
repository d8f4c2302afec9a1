#include "base/constellation.h"
#include "shaping/layout_kernel.h"

static void pack(const uint8_t *bits, size_t count, uint8_t *packed) {
  for (size_t i = 0; i < count; i++)
    packed[i / 8] = (uint8_t)((i % 8 ? packed[i / 8] : 0) | (bits[i] & 1) << i % 8);
}

static void unpack(const uint8_t *packed, size_t count, uint8_t *bits) {
  for (size_t i = 0; i < count; i++)
    bits[i] = packed[i / 8] >> i % 8 & 1;
}

/* Planes alternate between I and Q, so each pair of them is one bit of all the labels, in the order of the levels. */
static void to_labels(uint32_t qm, size_t symbols, const uint8_t *levels, uint8_t *labels) {
  for (uint32_t bit = qm / 2 - 1; bit-- > 0;) {
    for (size_t i = 0; i < 2 * symbols; i++)
      *labels++ = sl_qam_label(qm, levels[i]) >> bit & 1;
  }
}

static void to_levels(uint32_t qm, size_t symbols, const uint8_t *labels, uint8_t *levels) {
  uint8_t level_of[SL_MAX_AMPLITUDES] = {0};
  for (uint32_t level = 0; level < sl_qam_amplitudes(qm); level++)
    level_of[sl_qam_label(qm, level)] = (uint8_t)level;
  for (size_t i = 0; i < 2 * symbols; i++) {
    uint32_t label = 0;
    for (size_t pair = 0; pair < qm / 2 - 1; pair++)
      label = label << 1 | (labels[pair * 2 * symbols + i] & 1U);
    levels[i] = level_of[label];
  }
}

static void count_levels(const uint8_t *levels, size_t length, uint32_t amplitudes, uint32_t *counts) {
  for (uint32_t level = 0; level < amplitudes; level++) {
    counts[level] = 0;
    for (size_t i = 0; i < length; i++)
      counts[level] += levels[i] == level;
  }
}

const SlLayoutKernels sl_layout_kernels_plain = {
    .pack = pack, .unpack = unpack, .to_labels = to_labels, .to_levels = to_levels, .count = count_levels};
