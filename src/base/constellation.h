/* Square QAM on the odd-integer grid with NR's Gray labels, and the distribution of its amplitudes. */
#ifndef SL_BASE_CONSTELLATION_H
#define SL_BASE_CONSTELLATION_H

#include <stdint.h>

enum { SL_MAX_AMPLITUDES = 16 };

/* P(a) is proportional to exp(-nu a^2) in each real dimension. */
typedef struct {
  uint32_t qm;
  double nu;     /* 0 when unshaped */
  double energy; /* Es: the mean of |s|^2 as really sent */
} SlConstellation;

static inline uint32_t sl_qam_amplitudes(uint32_t qm) {
  return 1U << (qm / 2 - 1);
}

static inline double sl_qam_uniform_energy(uint32_t qm) {
  return 2.0 * ((1U << qm) - 1) / 3;
}

static inline SlConstellation sl_constellation_uniform(uint32_t qm) {
  return (SlConstellation){.qm = qm, .energy = sl_qam_uniform_energy(qm)};
}

/* TS 38.211 5.1: the label of amplitude 2 level + 1. Its top bit is b2 for I or b3 for Q, the next b4 or b5, ... */
static inline uint32_t sl_qam_label(uint32_t qm, uint32_t level) {
  return level ^ (level >> 1) ^ ((sl_qam_amplitudes(qm) - 1) >> 1);
}

#endif
