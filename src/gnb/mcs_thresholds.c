#include "gnb/mcs_thresholds.h"

#include <stdlib.h>

#include "shaping/maxwell.h"

/* About how far the NR code stays from the information limit at 10% block errors. */
static const double coding_gap_db = 1;

static SlMcsThreshold make_row(const SlMcs *mcs) {
  const SlDistribution distribution = sl_maxwell(mcs->qm, mcs->nu);
  SlMcsThreshold row = {
      .mcs = *mcs,
      .constellation = {.qm = mcs->qm, .nu = mcs->nu, .energy = sl_distribution_energy(&distribution)},
      .information = sl_information(mcs->qm, mcs->nu),
      .spectral_efficiency = sl_mcs_spectral_efficiency(mcs)};
  row.threshold_db = sl_information_sinr_db(&row.information, row.spectral_efficiency) + coding_gap_db;
  return row;
}

static int compare_rows(const void *first, const void *second) {
  const SlMcsThreshold *a = first;
  const SlMcsThreshold *b = second;
  if (a->threshold_db != b->threshold_db)
    return a->threshold_db < b->threshold_db ? -1 : 1;
  return (a->mcs.index > b->mcs.index) - (a->mcs.index < b->mcs.index);
}

SlMcsThresholds *sl_mcs_thresholds_new(const SlMcs *mcs, uint32_t count) {
  SlMcsThresholds *thresholds = g_malloc(sizeof *thresholds + count * sizeof(SlMcsThreshold));
  SlMcsThreshold *rows = thresholds->rows;
  for (uint32_t i = 0; i < count; i++)
    rows[i] = make_row(&mcs[i]);
  qsort(rows, count, sizeof *rows, compare_rows);
  thresholds->count = 1;
  for (uint32_t i = 1; i < count; i++)
    if (rows[i].spectral_efficiency > rows[thresholds->count - 1].spectral_efficiency)
      rows[thresholds->count++] = rows[i];
  return thresholds;
}
