/* What the abstract link needs to know of a constellation, over the SINR: its energy over the variance of the noise. */
#ifndef SL_ABSTRACT_ALPHABET_H
#define SL_ABSTRACT_ALPHABET_H

#include "link/information.h"

typedef struct {
  uint32_t qm;
  double nu, energy, entropy_bits;
  SlInformation bit_metric, symbol_metric;
} SlAlphabet;

/* Any thread may ask. It lasts as long as the process. */
const SlAlphabet *sl_alphabet(uint32_t qm, double nu);

/* Bit-metric information per symbol. */
static inline float sl_alphabet_bits(const SlAlphabet *alphabet, float sinr) {
  return sl_information_at(&alphabet->bit_metric, log2f(1 + sinr));
}

/* The mean square error of a soft symbol, on the odd-integer grid. */
float sl_alphabet_soft_variance(const SlAlphabet *alphabet, float sinr);

#endif
