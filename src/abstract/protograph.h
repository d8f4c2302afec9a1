/* Whether the LDPC decoder would converge on a very long codeword, given how reliable each part of it is.
 *
 * This is protograph EXIT analysis in the reciprocal channel approximation, which takes every LLR to be Gaussian. One
 * number then describes a bit: its noise, exp(-0.567 SNR), from 0 if it is certain to 1 if nothing is known. Noises
 * multiply where LLRs add. */
#ifndef SL_ABSTRACT_PROTOGRAPH_H
#define SL_ABSTRACT_PROTOGRAPH_H

#include "base/limits.h"
#include "coding/graph.h"

/* What was received of a codeword, fillers aside. Its bit i is in class i % classes. */
typedef struct {
  uint32_t classes;
  float of[SL_LDPC_MAX_COLUMNS][SL_MAX_LAYERS];
} SlColumnNoise;

/* With nothing received. */
void sl_column_noise_start(SlColumnNoise *noise, uint32_t classes);

/* The noise of a bit that has this much of its entropy left, by the Gaussian channel's law. */
float sl_bit_noise(float doubt_bits);

/* If the classes divide Zc, each cyclic shift takes a whole class to another, so the graph never mixes them. Otherwise
 * it keeps apart only as many as their greatest common divisor. The rows are taken in the decoders' order. */
bool sl_protograph_converges(const SlLdpcCode *code, const SlColumnNoise *received, uint32_t iterations);

#endif
