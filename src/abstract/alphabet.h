/* What the abstract link needs to know of a constellation, over the SINR: its energy over the variance of the noise. */
#ifndef SL_ABSTRACT_ALPHABET_H
#define SL_ABSTRACT_ALPHABET_H

#include "base/limits.h"
#include "link/information.h"

enum { SL_MAX_RANKS = SL_MAX_QM / 2 };

/* What demapping leaves in doubt of each bit of a real dimension: the sign, then the amplitude's from the coarsest. */
typedef struct {
  float bits[SL_MAX_RANKS];
} SlBitDoubts;

/* The energy and the entropy are those of the demapper's prior, `nu`. */
typedef struct {
  uint32_t qm;
  double nu, sent_nu, energy, entropy_bits;
  SlInformation bit_metric, symbol_metric;
  SlBitDoubts doubts[SL_INFORMATION_POINTS];
} SlAlphabet;

/* Any thread may ask. It lasts as long as the process. */
const SlAlphabet *sl_alphabet(uint32_t qm, double nu);

/* The same for shaped symbols that are demapped as if they were uniform. */
const SlAlphabet *sl_alphabet_without_prior(uint32_t qm, double sent_nu);

/* Bit-metric information per symbol. */
static inline float sl_alphabet_bits(const SlAlphabet *alphabet, float sinr) {
  return sl_information_at(&alphabet->bit_metric, log2f(1 + sinr));
}

SlBitDoubts sl_alphabet_doubts(const SlAlphabet *alphabet, float sinr);

typedef struct {
  float sinr;
  float slope; /* of the information, over log2 of the SINR */
} SlTangent;

/* Where the bit-metric information is this much. */
SlTangent sl_alphabet_tangent(const SlAlphabet *alphabet, float bits);

/* The mean square error of a soft symbol, on the odd-integer grid. */
float sl_alphabet_soft_variance(const SlAlphabet *alphabet, float sinr);

#endif
