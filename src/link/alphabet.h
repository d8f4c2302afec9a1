/* What the abstract link needs to know of a constellation, over the SINR: its energy over the variance of the noise. */
#ifndef SL_LINK_ALPHABET_H
#define SL_LINK_ALPHABET_H

#include "base/limits.h"
#include "link/information.h"

/* A rank is a pair of label bits, one of I and one of Q. */
enum { SL_MAX_RANKS = SL_MAX_QM / 2 };

typedef struct {
  uint32_t ranks;
  double nu, energy, entropy_bits;
  SlInformation bit_metric, symbol_metric;
  float rank_bits[SL_MAX_RANKS];       /* the entropy of each before anything is received */
  SlInformation clarity[SL_MAX_RANKS]; /* how often that entropy has been halved */
} SlAlphabet;

/* Any thread may ask. It lasts as long as the process. */
const SlAlphabet *sl_alphabet(uint32_t qm, double nu);

/* Bit-metric information per symbol. */
static inline float sl_alphabet_bits(const SlAlphabet *alphabet, float sinr) {
  return sl_information_at(&alphabet->bit_metric, log2f(1 + sinr));
}

/* The mean square error of a soft symbol, on the odd-integer grid. */
float sl_alphabet_soft_variance(const SlAlphabet *alphabet, float sinr);

/* Copies of one symbol whose LLRs are added bit by bit. Starts as {0}. */
typedef struct {
  float best_sinr, sinr_sum;
  float clarity[SL_MAX_RANKS];
} SlCopies;

void sl_copies_add(SlCopies *copies, const SlAlphabet *alphabet, float sinr);

enum { SL_ECHO_DOUBLINGS = 3 };

/* What a decoder makes of copies. */
typedef struct {
  float worth; /* the share that counts of what the others add to the best */
  float
      after_echoes[SL_ECHO_DOUBLINGS + 1]; /* the share of the SINR left when LLRs are 1, 2, 4 and 8 times too large */
} SlChaseYield;

/* Their information per symbol. `joint_sinr` is that of the sum of their estimates. It is the sum of their SINRs only
 * if their errors are unrelated, which is what the receiver takes for granted. */
float sl_copies_bits(const SlCopies *copies, const SlAlphabet *alphabet, float joint_sinr, const SlChaseYield *yield);

#endif
