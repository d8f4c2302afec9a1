#include "abstract/alphabet.h"

#include "shaping/maxwell.h"
#include "shaping/rates.h"

static SlAlphabet *make_alphabet(uint32_t qm, double nu) {
  const SlDistribution distribution = sl_maxwell(qm, nu);
  SlAlphabet *alphabet = g_new(SlAlphabet, 1);
  *alphabet = (SlAlphabet){.qm = qm,
                           .nu = nu,
                           .energy = sl_distribution_energy(&distribution),
                           .entropy_bits = 2 * (sl_distribution_entropy(&distribution) + 1),
                           .bit_metric = sl_information(qm, nu)};
  for (uint32_t i = 0; i < SL_INFORMATION_POINTS; i++)
    alphabet->symbol_metric.bits[i] = (float)sl_symbol_metric_rate(qm, nu, sl_information_point_snr(i));
  return alphabet;
}

const SlAlphabet *sl_alphabet(uint32_t qm, double nu) {
  static GMutex mutex;
  static GSList *made;
  g_mutex_lock(&mutex);
  const SlAlphabet *found = NULL;
  for (const GSList *item = made; item && !found; item = item->next) {
    const SlAlphabet *alphabet = item->data;
    found = alphabet->qm == qm && alphabet->nu == nu ? alphabet : NULL;
  }
  if (!found) {
    made = g_slist_prepend(made, make_alphabet(qm, nu));
    found = made->data;
  }
  g_mutex_unlock(&mutex);
  return found;
}

/* It is the energy times the slope of the symbol's information, in nats, over the SINR. */
float sl_alphabet_soft_variance(const SlAlphabet *alphabet, float sinr) {
  const float *bits = &alphabet->symbol_metric.bits[sl_information_step(log2f(1 + sinr))];
  return (float)alphabet->energy * (bits[1] - bits[0]) * SL_INFORMATION_STEPS_PER_BIT / (1 + sinr);
}
