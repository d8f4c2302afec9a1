#include "shaping/maxwell.h"

#include <glib.h>
#include <math.h>

/* Of amplitude 2 level + 1 against amplitude 2 reference + 1; ratios keep a large nu from underflowing everything. */
static double log_weight(double nu, uint32_t level, uint32_t reference) {
  return -nu * 4 * ((double)level * (level + 1) - (double)reference * (reference + 1));
}

SlDistribution sl_maxwell(uint32_t qm, double nu) {
  SlDistribution distribution = {.amplitudes = sl_qam_amplitudes(qm), .probability = {1}};
  double sum = 1;
  for (uint32_t level = 1; level < distribution.amplitudes; level++) {
    distribution.probability[level] = exp(log_weight(nu, level, 0));
    sum += distribution.probability[level];
  }
  for (uint32_t level = 0; level < distribution.amplitudes; level++)
    distribution.probability[level] /= sum;
  return distribution;
}

double sl_maxwell_nu(uint32_t qm, double entropy_bits) {
  g_assert(entropy_bits > 0);
  if (entropy_bits >= log2(sl_qam_amplitudes(qm)))
    return 0;
  double low = 0;
  double high = 128; /* amplitude 3 has underflowed */
  while (high - low > 1e-14 * high) {
    const double middle = (low + high) / 2;
    const SlDistribution distribution = sl_maxwell(qm, middle);
    if (sl_distribution_entropy(&distribution) >= entropy_bits)
      low = middle;
    else
      high = middle;
  }
  return (low + high) / 2;
}

double sl_distribution_entropy(const SlDistribution *distribution) {
  double entropy = 0;
  for (uint32_t level = 0; level < distribution->amplitudes; level++) {
    if (distribution->probability[level] > 0)
      entropy -= distribution->probability[level] * log2(distribution->probability[level]);
  }
  return entropy;
}

double sl_distribution_energy(const SlDistribution *distribution) {
  double energy = 0;
  for (uint32_t level = 0; level < distribution->amplitudes; level++)
    energy += distribution->probability[level] * (2 * level + 1) * (2 * level + 1);
  return 2 * energy;
}
