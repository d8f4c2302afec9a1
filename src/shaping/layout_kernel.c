#include "shaping/layout_kernel.h"

#include <glib.h>

#include "base/constellation.h"
#include "base/simd_int.h"

enum { WIDTH = SL_VECTOR_BYTES };

static void pack(const uint8_t *bits, size_t count, uint8_t *packed) {
  size_t i = 0;
  for (; i + WIDTH <= count; i += WIDTH) {
    const uint64_t word = vb_low_bits(vb_load(bits + i));
    memcpy(packed + i / 8, &word, WIDTH / 8);
  }
  if (i == count)
    return;
  uint8_t tail[WIDTH] = {0};
  memcpy(tail, bits + i, count - i);
  const uint64_t word = vb_low_bits(vb_load(tail));
  memcpy(packed + i / 8, &word, (count - i + 7) / 8);
}

static void unpack(const uint8_t *packed, size_t count, uint8_t *bits) {
  size_t i = 0;
  for (; i + WIDTH <= count; i += WIDTH) {
    uint64_t word = 0;
    memcpy(&word, packed + i / 8, WIDTH / 8);
    vb_store(bits + i, vb_from_bits(word));
  }
  if (i == count)
    return;
  uint64_t word = 0;
  memcpy(&word, packed + i / 8, (count - i + 7) / 8);
  const Vb tail = vb_from_bits(word);
  memcpy(bits + i, &tail, count - i);
}

/* The last vector of a run overlaps the one before, so that it ends where the run does. */
SL_INLINE size_t vector_start(size_t wanted, size_t length) {
  return wanted + WIDTH < length ? wanted : length - WIDTH;
}

static void to_labels(uint32_t qm, size_t symbols, const uint8_t *levels, uint8_t *labels) {
  const size_t length = 2 * symbols;
  if (length < WIDTH) {
    sl_layout_kernels_plain.to_labels(qm, symbols, levels, labels);
    return;
  }
  const int8_t inverted = (int8_t)sl_qam_label(qm, 0);
  for (uint32_t bit = qm / 2 - 1; bit-- > 0; labels += length) {
    for (size_t wanted = 0; wanted < length; wanted += WIDTH) {
      const size_t i = vector_start(wanted, length);
      const Vb level = vb_load(levels + i);
      const Vb label = level ^ (Vb)((Vu)level >> 1) ^ inverted;
      vb_store(labels + i, (Vb)((Vu)label >> bit) & 1);
    }
  }
}

static void to_levels(uint32_t qm, size_t symbols, const uint8_t *labels, uint8_t *levels) {
  const size_t length = 2 * symbols;
  if (length < WIDTH) {
    sl_layout_kernels_plain.to_levels(qm, symbols, labels, levels);
    return;
  }
  for (size_t wanted = 0; wanted < length; wanted += WIDTH) {
    const size_t i = vector_start(wanted, length);
    Vb level = {0};
    Vb bit = level + 1;
    /* A Gray code is undone by a running parity. NR inverts every bit but the first. */
    for (size_t pair = 0; pair < qm / 2 - 1; pair++) {
      bit = ~(bit ^ vb_load(labels + pair * length + i)) & 1;
      level += level + bit;
    }
    vb_store(levels + i, level);
  }
}

SL_INLINE uint32_t sum_bytes(Vub bytes) {
  const Vlong pairs = (Vlong)(((Vus)bytes & 0xFF) + ((Vus)bytes >> 8));
  uint64_t sums = 0;
  for (size_t i = 0; i < WIDTH / 8; i++)
    sums += pairs[i];
  return (uint32_t)(sums * 0x0001000100010001U >> 48);
}

static void count_levels(const uint8_t *levels, size_t length, uint32_t amplitudes, uint32_t *counts) {
  const size_t whole = length / WIDTH * WIDTH;
  const size_t run = (size_t)(UINT8_MAX - 1) * WIDTH; /* a byte can count this far, and the tail */
  Vb tail = ~(Vb){0};
  memcpy(&tail, levels + whole, length - whole);
  for (uint32_t level = 0; level < amplitudes; level++) {
    Vub found = -(Vub)(tail == (int8_t)level);
    counts[level] = 0;
    for (size_t start = 0; start <= whole; start += run) {
      const size_t end = MIN(start + run, whole);
      for (size_t i = start; i < end; i += WIDTH)
        found -= (Vub)(vb_load(levels + i) == (int8_t)level);
      counts[level] += sum_bytes(found);
      found = (Vub){0};
    }
  }
}

const SlLayoutKernels SL_KERNEL_TABLE(sl_layout_kernels) = {
    .pack = pack, .unpack = unpack, .to_labels = to_labels, .to_levels = to_levels, .count = count_levels};
