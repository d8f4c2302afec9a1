/* Maxwell-Boltzmann distributions over the amplitudes 1, 3, ... of one real dimension of 2^qm-QAM. */
#ifndef SL_SHAPING_MAXWELL_H
#define SL_SHAPING_MAXWELL_H

#include "base/constellation.h"

/* Entry i is the probability of amplitude 2 i + 1, with either sign. */
typedef struct {
  uint32_t amplitudes;
  double probability[SL_MAX_AMPLITUDES];
} SlDistribution;

SlDistribution sl_maxwell(uint32_t qm, double nu);

/* The nu whose amplitude entropy is `entropy_bits`, which must be above 0 and at most qm / 2 - 1. */
double sl_maxwell_nu(uint32_t qm, double entropy_bits);

/* Of the amplitude alone, in bits. */
double sl_distribution_entropy(const SlDistribution *distribution);

/* Es, per complex symbol. */
double sl_distribution_energy(const SlDistribution *distribution);

#endif
