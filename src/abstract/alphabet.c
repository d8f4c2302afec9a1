#include "abstract/alphabet.h"

#include "shaping/maxwell.h"
#include "shaping/rates.h"

static SlAlphabet *make_alphabet(uint32_t qm, double nu, double sent_nu) {
  const SlDistribution distribution = sl_maxwell(qm, nu);
  SlAlphabet *alphabet = g_new(SlAlphabet, 1);
  *alphabet = (SlAlphabet){.qm = qm,
                           .nu = nu,
                           .sent_nu = sent_nu,
                           .energy = sl_distribution_energy(&distribution),
                           .entropy_bits = 2 * (sl_distribution_entropy(&distribution) + 1)};
  for (uint32_t i = 0; i < SL_INFORMATION_POINTS; i++) {
    alphabet->symbol_metric.bits[i] = (float)sl_symbol_metric_rate(qm, nu, sl_information_point_snr(i));
    double doubts[SL_MAX_RANKS];
    sl_bit_doubts(qm, nu, sent_nu, sl_information_point_snr(i), doubts);
    double bits = alphabet->entropy_bits;
    for (uint32_t rank = 0; rank < qm / 2; rank++) {
      alphabet->doubts[i].bits[rank] = (float)doubts[rank];
      bits -= 2 * doubts[rank];
    }
    alphabet->bit_metric.bits[i] = (float)bits;
  }
  sl_information_make_rising(&alphabet->bit_metric);
  return alphabet;
}

static const SlAlphabet *find_alphabet(uint32_t qm, double nu, double sent_nu) {
  static GMutex mutex;
  static GSList *made;
  g_mutex_lock(&mutex);
  const SlAlphabet *found = NULL;
  for (const GSList *item = made; item && !found; item = item->next) {
    const SlAlphabet *alphabet = item->data;
    found = alphabet->qm == qm && alphabet->nu == nu && alphabet->sent_nu == sent_nu ? alphabet : NULL;
  }
  if (!found) {
    made = g_slist_prepend(made, make_alphabet(qm, nu, sent_nu));
    found = made->data;
  }
  g_mutex_unlock(&mutex);
  return found;
}

const SlAlphabet *sl_alphabet(uint32_t qm, double nu) {
  return find_alphabet(qm, nu, nu);
}

const SlAlphabet *sl_alphabet_without_prior(uint32_t qm, double sent_nu) {
  return find_alphabet(qm, 0, sent_nu);
}

SlBitDoubts sl_alphabet_doubts(const SlAlphabet *alphabet, float sinr) {
  const float capacity = log2f(1 + sinr);
  const int32_t step = sl_information_step(capacity);
  const float part = MIN(capacity * SL_INFORMATION_STEPS_PER_BIT - (float)step, 1);
  SlBitDoubts doubts = alphabet->doubts[step];
  for (uint32_t rank = 0; rank < SL_MAX_RANKS; rank++)
    doubts.bits[rank] += part * (alphabet->doubts[step + 1].bits[rank] - doubts.bits[rank]);
  return doubts;
}

SlTangent sl_alphabet_tangent(const SlAlphabet *alphabet, float bits) {
  const float *curve = alphabet->bit_metric.bits;
  uint32_t step = 0;
  for (uint32_t stride = (SL_INFORMATION_POINTS - 1) / 2; stride > 0; stride /= 2)
    step += curve[step + stride] < bits ? stride : 0;
  const float rise = curve[step + 1] - curve[step];
  const float part = CLAMP((bits - curve[step]) / rise, 0, 1);
  const float sinr = exp2f(((float)step + part) / SL_INFORMATION_STEPS_PER_BIT) - 1;
  return (SlTangent){sinr, rise * SL_INFORMATION_STEPS_PER_BIT * sinr / (1 + sinr)};
}

/* It is the energy times the slope of the symbol's information, in nats, over the SINR. */
float sl_alphabet_soft_variance(const SlAlphabet *alphabet, float sinr) {
  const float *bits = &alphabet->symbol_metric.bits[sl_information_step(log2f(1 + sinr))];
  return (float)alphabet->energy * (bits[1] - bits[0]) * SL_INFORMATION_STEPS_PER_BIT / (1 + sinr);
}
