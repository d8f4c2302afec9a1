#include "results/comparison.h"

#include <math.h>

#include "results/derived.h"
#include "results/gain.h"
#include "results/snr_gain.h"
#include "results/text.h"

static const SlEstimate unknown = {NAN, NAN, NAN};

typedef struct Curve Curve;

typedef struct {
  SlPointName name;
  double snr_db;  /* 0 unless it is swept */
  char *identity; /* a hash of its settings. Like the log, it is kept only if there is a baseline */
  const SlDropLog *log;
  const Curve *curve;
  double wanted_error_pct;
} Point;

/* One scheme at one combination of the axes other than the SNR. */
struct Curve {
  size_t number;
  bool is_baseline;
  GPtrArray *points; /* as they came */
  GArray *blers;     /* of SlBlerPoint by rising SNR, for the points that sent a block */
  GPtrArray *logs;   /* of the same */
};

struct SlComparison {
  int snr_axis;
  bool has_baseline;
  GPtrArray *points, *curves;
  GHashTable *latest, *baselines; /* the curves of the latest scheme and of the baseline, by their number */
  uint32_t scheme_number;
};

static void point_free(void *data) {
  Point *point = data;
  g_strfreev(point->name.axis_values);
  g_free(point->identity);
  sl_drop_log_unref(point->log);
  g_free(point);
}

static void curve_free(void *data) {
  Curve *curve = data;
  g_ptr_array_unref(curve->points);
  g_array_unref(curve->blers);
  g_ptr_array_unref(curve->logs);
  g_free(curve);
}

SlComparison *sl_comparison_new(const SlScenario *scenario) {
  SlComparison *comparison = g_new(SlComparison, 1);
  *comparison = (SlComparison){.snr_axis = sl_axis_find(sl_scenario_axes(scenario), SL_SNR_AXIS),
                               .has_baseline = sl_scenario_baseline(scenario),
                               .points = g_ptr_array_new_with_free_func(point_free),
                               .curves = g_ptr_array_new_with_free_func(curve_free),
                               .latest = g_hash_table_new(NULL, NULL),
                               .baselines = g_hash_table_new(NULL, NULL)};
  return comparison;
}

void sl_comparison_free(SlComparison *comparison) {
  g_hash_table_unref(comparison->baselines);
  g_hash_table_unref(comparison->latest);
  g_ptr_array_unref(comparison->curves);
  g_ptr_array_unref(comparison->points);
  g_free(comparison);
}

static Curve *curve_of(SlComparison *comparison, const SlPoint *point) {
  if (comparison->scheme_number != point->scheme_number)
    g_hash_table_remove_all(comparison->latest);
  comparison->scheme_number = point->scheme_number;
  Curve *curve = g_hash_table_lookup(comparison->latest, GSIZE_TO_POINTER(point->curve));
  if (curve)
    return curve;
  curve = g_new(Curve, 1);
  *curve = (Curve){point->curve, point->is_baseline, g_ptr_array_new(), g_array_new(FALSE, FALSE, sizeof(SlBlerPoint)),
                   g_ptr_array_new()};
  g_ptr_array_add(comparison->curves, curve);
  g_hash_table_insert(comparison->latest, GSIZE_TO_POINTER(point->curve), curve);
  if (point->is_baseline)
    g_hash_table_insert(comparison->baselines, GSIZE_TO_POINTER(point->curve), curve);
  return curve;
}

void sl_comparison_add(SlComparison *comparison, const SlPoint *point, const SlSummary *summary, const SlDropLog *log) {
  if (comparison->snr_axis < 0 && !comparison->has_baseline)
    return;
  Curve *curve = curve_of(comparison, point);
  Point *kept = g_new(Point, 1);
  *kept = (Point){.name = {point->scheme, g_strdupv(point->axis_values), sl_settings_give_bound(&point->settings),
                           sl_settings_fix_mcs(&point->settings)},
                  .snr_db = comparison->snr_axis < 0 ? 0 : sl_text_number(point->axis_values[comparison->snr_axis]),
                  .curve = curve,
                  .wanted_error_pct = point->stop.gain_error_pct};
  if (comparison->has_baseline) {
    g_autofree char *identity = sl_point_identity(point);
    kept->identity = g_compute_checksum_for_string(G_CHECKSUM_SHA256, identity, -1);
    kept->log = sl_drop_log_ref(log);
  }
  g_ptr_array_add(comparison->points, kept);
  g_ptr_array_add(curve->points, kept);

  const SlBlerPoint bler = {kept->snr_db, summary->value[SL_COLUMN_TRANSPORT_BLOCKS],
                            sl_summary_estimate(summary, SL_COLUMN_BLER)};
  if (isnan(bler.bler.value))
    return;
  const guint place = sl_bler_points_insert(curve->blers, &bler);
  g_ptr_array_insert(curve->logs, (gint)place, (void *)(uintptr_t)kept->log);
}

static SlSnrCurve view(const Curve *curve) {
  return (SlSnrCurve){curve->blers->len, (const void *)curve->blers->data, (const void *)curve->logs->pdata, 0};
}

static const Curve *baseline_of(const SlComparison *comparison, const Curve *curve) {
  return curve->is_baseline ? NULL : g_hash_table_lookup(comparison->baselines, GSIZE_TO_POINTER(curve->number));
}

static const Point *point_at(const Curve *curve, double snr_db) {
  for (guint i = 0; curve && i < curve->points->len; i++)
    if (((const Point *)curve->points->pdata[i])->snr_db == snr_db)
      return curve->points->pdata[i];
  return NULL;
}

/* The same settings give the same drops, so nothing that went unseen could tell the two apart. */
static bool are_twins(const Point *point, const Point *other) {
  return other && g_str_equal(point->identity, other->identity) && point->log->drops == other->log->drops;
}

static SlEstimate certain(SlEstimate estimate) {
  return (SlEstimate){estimate.value, estimate.value, estimate.value};
}

static SlGainRow gains_of(const SlComparison *comparison, const Point *point) {
  SlGainRow row = {&point->name, NAN, {unknown, unknown, unknown, unknown}, point->wanted_error_pct};
  const Curve *baseline = baseline_of(comparison, point->curve);
  const Point *other = point_at(baseline, point->snr_db);
  if (other) {
    row.drops = sl_drop_log_sum(point->log, sl_drop_logs_common_runs(point->log, other->log)).drops;
    row.gain[SL_GAIN_THROUGHPUT_PCT] = sl_rate_gain_pct(point->log, other->log, SL_RATE_THROUGHPUT);
    row.gain[SL_GAIN_PERCEIVED_PCT] = sl_rate_gain_pct(point->log, other->log, SL_RATE_PERCEIVED);
    row.gain[SL_GAIN_CELL_EDGE_PCT] = sl_cell_edge_gain_pct(point->log, other->log);
  }
  guint place = 0;
  if (baseline && g_ptr_array_find(point->curve->logs, point->log, &place)) {
    const SlSnrCurve own = view(point->curve), base = view(baseline);
    row.gain[SL_GAIN_SNR_DB] = sl_snr_gain_db(&own, place, &base);
  }
  for (SlGain gain = 0; gain < SL_GAINS && are_twins(point, other); gain++)
    row.gain[gain] = certain(row.gain[gain]);
  return row;
}

GArray *sl_comparison_gains(const SlComparison *comparison) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(SlGainRow));
  for (guint i = 0; comparison->has_baseline && i < comparison->points->len; i++) {
    const Point *point = comparison->points->pdata[i];
    if (point->curve->is_baseline)
      continue;
    const SlGainRow row = gains_of(comparison, point);
    g_array_append_val(rows, row);
  }
  return rows;
}

static SlEstimate threshold_gain_db(const Curve *curve, const Curve *baseline, double target) {
  const Point *first = curve->points->pdata[0];
  if (!baseline || !first->name.fixes_mcs || !((const Point *)baseline->points->pdata[0])->name.fixes_mcs)
    return unknown;
  bool twins = curve->points->len == baseline->points->len;
  for (guint i = 0; twins && i < curve->points->len; i++)
    twins = are_twins(curve->points->pdata[i], baseline->points->pdata[i]);
  const SlSnrCurve own = view(curve), base = view(baseline);
  const SlEstimate gain_db = sl_threshold_gain_db(&own, &base, target);
  return twins ? certain(gain_db) : gain_db;
}

GArray *sl_comparison_thresholds(const SlComparison *comparison) {
  static const double targets[SL_TARGETS] = {0.1, 0.01};
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(SlThresholdRow));
  for (guint i = 0; comparison->snr_axis >= 0 && i < comparison->curves->len; i++) {
    const Curve *curve = comparison->curves->pdata[i];
    SlThresholdRow row = {.name = &((const Point *)curve->points->pdata[0])->name};
    for (size_t target = 0; target < SL_TARGETS; target++) {
      row.snr_db[target] = sl_threshold_find(view(curve).points, curve->blers->len, targets[target]);
      row.gain_db[target] = threshold_gain_db(curve, baseline_of(comparison, curve), targets[target]);
    }
    g_array_append_val(rows, row);
  }
  return rows;
}
