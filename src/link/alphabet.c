#include "link/alphabet.h"

#include "shaping/maxwell.h"
#include "shaping/rates.h"

/* Less doubt than this counts as none. */
static const double least_bits = 1e-7;

static SlAlphabet *make_alphabet(uint32_t qm, double nu) {
  const SlDistribution distribution = sl_maxwell(qm, nu);
  SlAlphabet *alphabet = g_new(SlAlphabet, 1);
  *alphabet = (SlAlphabet){.ranks = qm / 2,
                           .nu = nu,
                           .energy = sl_distribution_energy(&distribution),
                           .entropy_bits = 2 * (sl_distribution_entropy(&distribution) + 1),
                           .bit_metric = sl_information(qm, nu)};
  for (uint32_t i = 0; i < SL_INFORMATION_POINTS; i++) {
    const SlEquivocations left = sl_equivocations(qm, nu, sl_information_point_snr(i));
    alphabet->symbol_metric.bits[i] = (float)(alphabet->entropy_bits - left.symbol_bits);
    for (uint32_t rank = 0; rank < alphabet->ranks; rank++) {
      const double bits = fmax(left.rank_bits[rank], least_bits);
      if (i == 0)
        alphabet->rank_bits[rank] = (float)bits;
      alphabet->clarity[rank].bits[i] = (float)log2((double)alphabet->rank_bits[rank] / bits);
    }
  }
  return alphabet;
}

const SlAlphabet *sl_alphabet(uint32_t qm, double nu) {
  static GMutex mutex;
  static GSList *made;
  g_mutex_lock(&mutex);
  const SlAlphabet *found = NULL;
  for (const GSList *item = made; item && !found; item = item->next) {
    const SlAlphabet *alphabet = item->data;
    found = alphabet->ranks == qm / 2 && alphabet->nu == nu ? alphabet : NULL;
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

void sl_copies_add(SlCopies *copies, const SlAlphabet *alphabet, float sinr) {
  const float capacity = log2f(1 + sinr);
  copies->best_sinr = MAX(copies->best_sinr, sinr);
  copies->sinr_sum += sinr;
  for (uint32_t rank = 0; rank < alphabet->ranks; rank++)
    copies->clarity[rank] += sl_information_at(&alphabet->clarity[rank], capacity);
}

/* A rank gains no more than it would from adding the estimates, and no more than the other copies say of it, which for
 * the finest ranks of a weak copy is next to nothing. */
static float joint_bits(const SlCopies *copies, const SlAlphabet *alphabet, float joint_sinr, float worth) {
  if (MIN(joint_sinr, copies->sinr_sum) <= copies->best_sinr)
    return sl_alphabet_bits(alphabet, joint_sinr);
  const float novelty = (joint_sinr - copies->best_sinr) / (copies->sinr_sum - copies->best_sinr);
  const float best_capacity = log2f(1 + copies->best_sinr);
  const float joint_capacity = log2f(1 + joint_sinr);
  float bits = sl_information_at(&alphabet->bit_metric, best_capacity);
  for (uint32_t rank = 0; rank < alphabet->ranks; rank++) {
    const float best = sl_information_at(&alphabet->clarity[rank], best_capacity);
    const float joint = sl_information_at(&alphabet->clarity[rank], joint_capacity);
    const float added = MIN(joint - best, novelty * (copies->clarity[rank] - best));
    bits += alphabet->rank_bits[rank] * (exp2f(-best) - exp2f(-best - worth * MAX(added, 0)));
  }
  return bits;
}

float sl_copies_bits(const SlCopies *copies, const SlAlphabet *alphabet, float joint_sinr, const SlChaseYield *yield) {
  const float doublings = fminf(fmaxf(log2f(copies->sinr_sum / joint_sinr), 0), SL_ECHO_DOUBLINGS);
  const int32_t step = MIN((int32_t)doublings, SL_ECHO_DOUBLINGS - 1);
  const float *left = &yield->after_echoes[step];
  /* The right scale is an optimum, so the loss starts out quadratic. */
  const float part = step == 0 ? doublings * doublings : doublings - (float)step;
  const float usable_sinr = joint_sinr * (left[0] + (left[1] - left[0]) * part);
  return joint_bits(copies, alphabet, joint_sinr, yield->worth) + sl_alphabet_bits(alphabet, usable_sinr) -
         sl_alphabet_bits(alphabet, joint_sinr);
}
