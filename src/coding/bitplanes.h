/* Element-wise work on runs of bits (one per byte) and LLRs: scrambling, and dealing them across layers. */
#ifndef SL_CODING_BITPLANES_H
#define SL_CODING_BITPLANES_H

#include <stddef.h>
#include <stdint.h>

#include "base/units.h"

/* TS 38.211 5.2.1. */
void sl_gold_sequence(uint32_t c_init, uint8_t *bits, size_t count);

/* bits[i] ^= mask[i] */
void sl_bits_scramble(uint8_t *bits, const uint8_t *mask, size_t count);

/* Negates the LLRs where the mask is 1. */
void sl_llrs_descramble(SlLlr *llrs, const uint8_t *mask, size_t count);

/* rows[r * stride + i] = run[i * ways + r], for r < ways and i < count. Writes nothing else. */
void sl_bits_deal(const uint8_t *run, uint32_t ways, uint8_t *rows, size_t stride, size_t count);

/* run[i * ways + r] = rows[r * stride + i], the reverse of dealing. Writes nothing else. */
void sl_llrs_gather(SlLlr *run, uint32_t ways, const SlLlr *rows, size_t stride, size_t count);

#endif
