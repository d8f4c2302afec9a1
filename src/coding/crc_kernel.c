#include "coding/crc_kernel.h"

#include "base/simd_int.h"

enum { WORD_BITS = 64, BLOCK_BITS = 2 * WORD_BITS };

/* 128 bits of a message. */
typedef unsigned long long Block __attribute__((vector_size(16)));

SL_INLINE uint64_t pack_word(const uint8_t *bits) {
  uint64_t word = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < WORD_BITS; i += SL_BYTE_LANES)
    word |= vb_signs((Vb)((Vu)vb_load(bits + i) << 7)) << i;
  return word;
}

SL_INLINE Block pack_block(const uint8_t *bits) {
  return (Block){pack_word(bits), pack_word(bits + WORD_BITS)};
}

SL_INLINE uint32_t block_parity(const SlCrcDivisor *divisor, Block block) {
  uint32_t parity = 0;
  for (size_t half = 0; half < 2; half++) {
    const uint64_t word = block[half] ^ parity;
    parity = 0;
#pragma GCC unroll 8
    for (size_t octet = 0; octet < 8; octet++)
      parity ^= divisor->octets[octet][word >> 8 * octet & 0xff];
  }
  return parity;
}

/* A block with the same remainder as `block` times x^128. */
SL_INLINE Block fold(const SlCrcDivisor *divisor, Block block) {
#ifdef __PCLMUL__
  const __m128i factors = (__m128i)(Block){divisor->fold[0], divisor->fold[1]};
  return (Block)(_mm_clmulepi64_si128((__m128i)block, factors, 0x00) ^
                 _mm_clmulepi64_si128((__m128i)block, factors, 0x11));
#else
  return (Block){block_parity(divisor, block), 0};
#endif
}

static uint32_t parity(const SlCrcDivisor *divisor, const uint8_t *bits, size_t count) {
  /* Leading zeros leave a CRC as it is, so they fill up the first block. */
  const size_t head_bits = count % BLOCK_BITS;
  uint8_t head[BLOCK_BITS] = {0};
  memcpy(head + BLOCK_BITS - head_bits, bits, head_bits);
  Block block = pack_block(head);
  for (size_t i = head_bits; i < count; i += BLOCK_BITS)
    block = fold(divisor, block) ^ pack_block(bits + i);
  return block_parity(divisor, block);
}

const SlCrcKernels SL_KERNEL_TABLE(sl_crc_kernels) = {.parity = parity};
