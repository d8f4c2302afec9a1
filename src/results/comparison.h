/* What needs several of a run's points: the thresholds of each curve, and each scheme's gains over the baseline. */
#ifndef SL_RESULTS_COMPARISON_H
#define SL_RESULTS_COMPARISON_H

#include "results/accumulator.h"
#include "scenario/scenario.h"

typedef enum { SL_GAIN_THROUGHPUT_PCT, SL_GAIN_SNR_DB, SL_GAIN_CELL_EDGE_PCT, SL_GAIN_PERCEIVED_PCT, SL_GAINS } SlGain;

/* The BLERs of 10% and 1%. */
enum { SL_TARGETS = 2 };

typedef struct {
  const char *scheme;
  char **axis_values;
  bool is_bound, fixes_mcs;
} SlPointName;

typedef struct {
  const SlPointName *name;
  double drops; /* that both schemes have; NAN if the baseline lacks the point */
  SlEstimate gain[SL_GAINS];
  double wanted_error_pct; /* its stop.gain_error_pct */
} SlGainRow;

typedef struct {
  const SlPointName *name; /* of one of the curve's points */
  SlEstimate snr_db[SL_TARGETS], gain_db[SL_TARGETS];
} SlThresholdRow;

typedef struct SlComparison SlComparison;

/* The scenario must outlive it. */
SlComparison *sl_comparison_new(const SlScenario *scenario);
void sl_comparison_free(SlComparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlComparison, sl_comparison_free)

/* In the order of the points. Those that were not run may be left out. */
void sl_comparison_add(SlComparison *comparison, const SlPoint *point, const SlSummary *summary, const SlDropLog *log);

/* Of SlGainRow and of SlThresholdRow, whose names last as long as the comparison. */
GArray *sl_comparison_gains(const SlComparison *comparison);
GArray *sl_comparison_thresholds(const SlComparison *comparison);

#endif
