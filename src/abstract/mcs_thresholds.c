#include "abstract/mcs_thresholds.h"

#include <stdlib.h>

#include "abstract/curves.h"
#include "shaping/maxwell.h"

/* About how far the NR code stays from the information limit at 10% block errors. */
static const double coding_gap_db = 1;

/* Where the first transmission and `copies` of uniform QAM together bring what the first does at its threshold. */
static double incremental_threshold_db(const SlMcsThreshold *row, double copies) {
  const SlInformation uniform = sl_information(row->mcs.qm, 0);
  const float needed_bits = sl_information_at(&row->information, (float)log2(1 + sl_from_db(row->threshold_db)));
  SlInformation together = row->information;
  for (size_t i = 0; i < SL_INFORMATION_POINTS; i++)
    together.bits[i] += (float)copies * uniform.bits[i];
  return sl_information_sinr_db(&together, (double)needed_bits);
}

/* Chase combining adds up the energy, and incremental redundancy the information. */
static void find_harq_gains(SlMcsThreshold *row, bool incremental) {
  for (uint32_t earlier = 1; earlier < SL_MAX_TRANSMISSIONS; earlier++) {
    const double worth = row->waterfall ? (double)sl_waterfall_incremental_worth(row->waterfall, earlier + 1) : 1;
    const double gain_db =
        !incremental ? sl_to_db(earlier + 1) : row->threshold_db - incremental_threshold_db(row, worth * earlier);
    row->harq_gain_db[earlier] = fmaxf((float)gain_db, row->harq_gain_db[earlier - 1]);
  }
}

static SlMcsThreshold make_row(const SlMcs *mcs, bool incremental) {
  const SlDistribution distribution = sl_maxwell(mcs->qm, mcs->nu);
  SlMcsThreshold row = {
      .mcs = *mcs,
      .constellation = {.qm = mcs->qm, .nu = mcs->nu, .energy = sl_distribution_energy(&distribution)},
      .information = sl_information(mcs->qm, mcs->nu),
      .spectral_efficiency = sl_mcs_spectral_efficiency(mcs)};
  row.limit_db = sl_information_sinr_db(&row.information, row.spectral_efficiency);
  row.threshold_db = row.limit_db + coding_gap_db;
  find_harq_gains(&row, incremental);
  return row;
}

static int compare_rows(const void *first, const void *second) {
  const SlMcsThreshold *a = first;
  const SlMcsThreshold *b = second;
  if (a->threshold_db != b->threshold_db)
    return a->threshold_db < b->threshold_db ? -1 : 1;
  return (a->mcs.index > b->mcs.index) - (a->mcs.index < b->mcs.index);
}

SlMcsThresholds *sl_mcs_thresholds_new(const SlMcs *mcs, uint32_t count, bool incremental) {
  SlMcsThresholds *thresholds = g_malloc(sizeof *thresholds + count * sizeof(SlMcsThreshold));
  SlMcsThreshold *rows = thresholds->rows;
  for (uint32_t i = 0; i < count; i++)
    rows[i] = make_row(&mcs[i], incremental);
  qsort(rows, count, sizeof *rows, compare_rows);
  thresholds->count = 1;
  for (uint32_t i = 1; i < count; i++)
    if (rows[i].spectral_efficiency > rows[thresholds->count - 1].spectral_efficiency)
      rows[thresholds->count++] = rows[i];
  return thresholds;
}

void sl_mcs_thresholds_free(SlMcsThresholds *thresholds) {
  for (uint32_t i = 0; i < thresholds->count; i++)
    g_free(thresholds->rows[i].waterfall);
  g_free(thresholds);
}

/* The curves are the default decoder's, which are shipped. Another decoder shifts them all by about the same. */
void sl_mcs_thresholds_calibrate(SlMcsThresholds *thresholds, SlMetric detector, bool incremental) {
  const SlLinkSettings link = {.detector = detector, .decoder = {SL_DECODER_INT8, SL_DECODER_DEFAULT_ITERATIONS}};
  for (SlMcsThreshold *row = thresholds->rows; row < thresholds->rows + thresholds->count; row++) {
    const SlCurveKey key = sl_curve_key(&row->mcs, &link);
    if (!sl_curve_shipped(&key) && !sl_calibration_check(&row->mcs, NULL))
      continue;
    const SlCurve curve = sl_curve(&key);
    row->waterfall = sl_waterfall_new(&key, &curve);
    find_harq_gains(row, incremental);
  }
}

/* A block needs what the unluckiest of its codeblocks does. The two factors follow the median and the deviation of the
 * largest of so many normal variables. */
SlThreshold sl_block_threshold(const SlMcsThreshold *row, const SlFormat *format) {
  if (!row->waterfall)
    return (SlThreshold){.median_db = row->threshold_db};
  const SlLayerGroup *group = format->groups[0];
  const SlThreshold codeblock = sl_waterfall_threshold(row->waterfall, &group->sizes[0]);
  const double log_count = log(format->codeblocks);
  const double shift = 1.17 * (sqrt(1 + 1.85 * log_count) - 1);
  return (SlThreshold){.median_db = codeblock.median_db + shift * codeblock.spread_db +
                                    sl_to_db(group->constellation.energy / row->waterfall->first->energy),
                       .spread_db = codeblock.spread_db / sqrt(1 + 0.85 * log_count)};
}
