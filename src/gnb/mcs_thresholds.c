#include "gnb/mcs_thresholds.h"

#include <stdlib.h>

#include "shaping/maxwell.h"

/* About how far the NR code stays from the information limit at 10% block errors. */
static const double coding_gap_db = 1;

static SlRung make_rung(const SlMcs *mcs) {
  const SlDistribution distribution = sl_maxwell(mcs->qm, mcs->nu);
  SlRung rung = {.mcs = *mcs,
                 .constellation = {.qm = mcs->qm, .nu = mcs->nu, .energy = sl_distribution_energy(&distribution)},
                 .information = sl_information(mcs->qm, mcs->nu),
                 .spectral_efficiency = sl_mcs_spectral_efficiency(mcs)};
  rung.threshold_db = sl_information_sinr_db(&rung.information, rung.spectral_efficiency) + coding_gap_db;
  return rung;
}

static int compare_rungs(const void *first, const void *second) {
  const SlRung *a = first;
  const SlRung *b = second;
  if (a->threshold_db != b->threshold_db)
    return a->threshold_db < b->threshold_db ? -1 : 1;
  return (a->mcs.index > b->mcs.index) - (a->mcs.index < b->mcs.index);
}

SlLadder *sl_ladder_new(const SlMcs *rows, uint32_t count) {
  SlLadder *ladder = g_malloc(sizeof *ladder + count * sizeof(SlRung));
  SlRung *rungs = ladder->rungs;
  for (uint32_t i = 0; i < count; i++)
    rungs[i] = make_rung(&rows[i]);
  qsort(rungs, count, sizeof *rungs, compare_rungs);
  ladder->count = 1;
  for (uint32_t i = 1; i < count; i++)
    if (rungs[i].spectral_efficiency > rungs[ladder->count - 1].spectral_efficiency)
      rungs[ladder->count++] = rungs[i];
  return ladder;
}
