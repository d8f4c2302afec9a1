#include "results/caveats.h"

#include <math.h>

#include "gnb/rule.h"
#include "results/derived.h"
#include "results/text.h"
#include "results/threshold.h"

enum { MOST_CHARACTERS = 40 };

/* How many points show a fault, and the worst. */
typedef struct {
  size_t points;
  double severity;
  char *where;
  double figures[2];
} Finding;

typedef struct {
  char *where;
  GArray *points; /* of SlBlerPoint */
} Curve;

struct SlCaveats {
  const SlScenario *scenario;
  size_t points;
  Finding genie, unsettled, unfinished, imprecise, undefined;
  GPtrArray *curves; /* of a fixed MCS */
  GHashTable *curves_by_number;
};

static void curve_free(void *data) {
  Curve *curve = data;
  g_free(curve->where);
  g_array_unref(curve->points);
  g_free(curve);
}

SlCaveats *sl_caveats_new(const SlScenario *scenario) {
  SlCaveats *caveats = g_new(SlCaveats, 1);
  *caveats = (SlCaveats){scenario, .curves = g_ptr_array_new_with_free_func(curve_free),
                         .curves_by_number = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
  return caveats;
}

void sl_caveats_free(SlCaveats *caveats) {
  g_free(caveats->genie.where);
  g_free(caveats->unsettled.where);
  g_free(caveats->unfinished.where);
  g_free(caveats->imprecise.where);
  g_free(caveats->undefined.where);
  g_ptr_array_unref(caveats->curves);
  g_hash_table_unref(caveats->curves_by_number);
  g_free(caveats);
}

/* As "scheme A, srs.period_slots 20". `skipped` is an axis, or -1. */
static char *describe(const SlScenario *scenario, const char *name, char *const *axis_values, int skipped) {
  g_autofree char *scheme = sl_text_printable(name, MOST_CHARACTERS);
  GString *text = g_string_append(g_string_new("scheme "), scheme);
  for (int axis = 0; axis_values[axis]; axis++) {
    g_autofree char *value = sl_text_printable(axis_values[axis], MOST_CHARACTERS);
    if (axis != skipped)
      g_string_append_printf(text, ", %s %s", sl_scenario_axes(scenario)[axis], value);
  }
  return g_string_free(text, FALSE);
}

static void note(const SlCaveats *caveats, const char *scheme, char *const *axis_values, Finding *finding,
                 Finding found) {
  found.points = ++finding->points;
  if (found.severity <= finding->severity)
    return;
  g_free(finding->where);
  found.where = describe(caveats->scenario, scheme, axis_values, -1);
  *finding = found;
}

/* Each NACK beyond the target's share lowers the offset, so its drift tells how far the BLER is from where it will
 * settle. The BLER itself does not, since it also leaves the target at the ends of the table. */
static void check_outer_loop(SlCaveats *caveats, const SlPoint *point, const SlSummary *summary) {
  const double tolerated_share = 0.2, lone_drop_db = 3;
  const SlOllaSettings *olla = &point->settings.olla;
  const SlEstimate drift_db = sl_summary_estimate(summary, SL_COLUMN_OLLA_DRIFT_DB);
  const bool is_sure =
      isnan(drift_db.low) ? fabs(drift_db.value) > lone_drop_db : drift_db.low > 0 || drift_db.high < 0;
  if (!is_sure || !(summary->value[SL_COLUMN_TRANSPORT_BLOCKS] > 0))
    return;
  const double blocks =
      summary->value[SL_COLUMN_TRANSPORT_BLOCKS] / summary->value[SL_COLUMN_DROPS] / point->settings.user_count;
  const double excess = fabs(drift_db.value) * (1 - olla->target_bler) / (olla->step_db * blocks) / olla->target_bler;
  if (excess > tolerated_share)
    note(caveats, point->scheme, point->axis_values, &caveats->unsettled,
         (Finding){.severity = excess, .figures = {drift_db.value, blocks}});
}

static void check_packets(SlCaveats *caveats, const SlPoint *point, const SlSummary *summary) {
  /* A cell that is never idle may be overloaded by a little, and its delays then only measure the drop's length. */
  const bool is_full =
      !isnan(summary->value[SL_COLUMN_QUEUED_BITS]) && summary->value[SL_COLUMN_RESOURCE_UTILISATION] > 0.99;
  const double tolerated_share = is_full ? 0.02 : 0.05;
  const double unfinished = summary->value[SL_COLUMN_UNFINISHED_PACKETS];
  const double share = unfinished > 0 ? unfinished / (unfinished + summary->value[SL_COLUMN_PACKETS]) : 0;
  if (share > tolerated_share)
    note(caveats, point->scheme, point->axis_values, &caveats->unfinished, (Finding){.severity = share});
}

static void add_to_curve(SlCaveats *caveats, const SlPoint *point, const SlSummary *summary) {
  const int axis = sl_axis_find(sl_scenario_axes(caveats->scenario), SL_SNR_AXIS);
  if (axis < 0 || !sl_settings_fix_mcs(&point->settings) || isnan(summary->value[SL_COLUMN_BLER]))
    return;
  g_autofree char *number = g_strdup_printf("%u %zu", point->scheme_number, point->curve);
  Curve *curve = g_hash_table_lookup(caveats->curves_by_number, number);
  if (!curve) {
    curve = g_new(Curve, 1);
    *curve = (Curve){describe(caveats->scenario, point->scheme, point->axis_values, axis),
                     g_array_new(FALSE, FALSE, sizeof(SlBlerPoint))};
    g_ptr_array_add(caveats->curves, curve);
    g_hash_table_insert(caveats->curves_by_number, g_steal_pointer(&number), curve);
  }
  sl_bler_points_insert(curve->points, &(SlBlerPoint){sl_text_number(point->axis_values[axis]),
                                                      summary->value[SL_COLUMN_TRANSPORT_BLOCKS],
                                                      sl_summary_estimate(summary, SL_COLUMN_BLER)});
}

void sl_caveats_add(SlCaveats *caveats, const SlPoint *point, const SlSummary *summary) {
  caveats->points++;
  if (point->settings.rule->genie)
    note(caveats, point->scheme, point->axis_values, &caveats->genie, (Finding){.severity = 1});
  check_outer_loop(caveats, point, summary);
  check_packets(caveats, point, summary);
  add_to_curve(caveats, point, summary);
}

void sl_caveats_add_gain(SlCaveats *caveats, const SlGainRow *row) {
  const SlEstimate gain = row->gain[SL_GAIN_THROUGHPUT_PCT];
  const double error_pct = isnan(gain.low) ? (double)INFINITY : (gain.high - gain.low) / 2;
  if (row->wanted_error_pct > 0 && isnan(gain.value))
    note(caveats, row->name->scheme, row->name->axis_values, &caveats->undefined, (Finding){.severity = 1});
  else if (row->wanted_error_pct > 0 && error_pct > row->wanted_error_pct)
    note(caveats, row->name->scheme, row->name->axis_values, &caveats->imprecise,
         (Finding){.severity = error_pct / row->wanted_error_pct, .figures = {error_pct, row->drops}});
}

void sl_caveats_add_gains(SlCaveats *caveats, const GArray *gains) {
  for (guint i = 0; i < gains->len; i++)
    sl_caveats_add_gain(caveats, &g_array_index(gains, SlGainRow, i));
}

typedef enum { FOUND, TOO_LOW, TOO_HIGH, STEPPED_OVER, TOO_FEW_BLOCKS, MISSES } Miss;

/* Sets the points that show it. */
static Miss judge_curve(const Curve *curve, const SlBlerPoint **first, const SlBlerPoint **last) {
  const double target = 0.1, fine_step_db = 0.21;
  const SlBlerPoint *points = (const void *)curve->points->data;
  const size_t count = curve->points->len, after = sl_threshold_segment(points, count, target);
  *first = &points[after < count ? after - 1 : 0];
  *last = &points[MIN(after, count - 1)];
  if (after >= count)
    return count < 2 ? FOUND : (*last)->bler.value > target ? TOO_LOW : TOO_HIGH;
  if (isnan(sl_threshold_find(points, count, target).value))
    return TOO_FEW_BLOCKS;
  const bool nothing_between = (*first)->bler.value > 0.9 && (*last)->bler.value == 0;
  return nothing_between && (*last)->snr_db - (*first)->snr_db > fine_step_db ? STEPPED_OVER : FOUND;
}

static void describe_miss(const SlScenario *scenario, const Curve *curve, GString *out) {
  const SlBlerPoint *first = NULL, *last = NULL;
  const Miss miss = judge_curve(curve, &first, &last);
  g_string_append_printf(out, "For %s, the BLER ", curve->where);
  if (miss == TOO_FEW_BLOCKS) {
    g_string_append_printf(out, "rests on %.0f blocks, which cannot show 10%%. Raise drops.", last->blocks);
    return;
  }
  if (miss == TOO_LOW)
    g_string_append_printf(out, "is still %.3g at %g dB", last->bler.value, last->snr_db);
  else if (miss == TOO_HIGH)
    g_string_append_printf(out, "is only %.3g at %g dB", first->bler.value, first->snr_db);
  else
    g_string_append_printf(out, "falls from %.3g to 0 between %g and %g dB", first->bler.value, first->snr_db,
                           last->snr_db);
  if (sl_scenario_searches_snr(scenario))
    g_string_append(out,
                    miss == TOO_LOW ? ": it has an error floor, which no SNR lowers." : ", where the search ends.");
  else
    g_string_append_printf(out, ". Sweep %s, or set sweep: {" SL_SNR_AXIS ": auto}.",
                           miss == TOO_LOW    ? "higher SNRs"
                           : miss == TOO_HIGH ? "lower SNRs"
                                              : "in finer steps there");
}

static void add_misses(const SlCaveats *caveats, GPtrArray *lines) {
  size_t counts[MISSES] = {0};
  const Curve *examples[MISSES] = {0};
  for (guint i = caveats->curves->len; i-- > 0;) {
    const SlBlerPoint *first = NULL, *last = NULL;
    const Miss miss = judge_curve(caveats->curves->pdata[i], &first, &last);
    counts[miss]++;
    examples[miss] = caveats->curves->pdata[i];
  }
  for (Miss miss = TOO_LOW; miss < MISSES; miss++) {
    if (!examples[miss])
      continue;
    GString *line = g_string_new(NULL);
    g_string_printf(line, "The sweep misses the waterfall of %zu of %u curves. ", counts[miss], caveats->curves->len);
    describe_miss(caveats->scenario, examples[miss], line);
    g_ptr_array_add(lines, g_string_free(line, FALSE));
  }
}

char **sl_caveats_lines(const SlCaveats *caveats) {
  GPtrArray *lines = g_ptr_array_new();
  const Finding *found = &caveats->genie;
  if (found->points > 0)
    g_ptr_array_add(lines, g_strdup_printf("%zu of %zu points are a bound, which no base station can reach: their "
                                           "genie rule knows each slot's true channel. The first is %s.",
                                           found->points, caveats->points, found->where));
  found = &caveats->unsettled;
  if (found->points > 0)
    g_ptr_array_add(
        lines, g_strdup_printf("The outer loop has not settled at %zu of %zu points, so throughput and BLER are biased "
                               "there. At %s, a user's offset "
                               "still moves by %+.1f dB over the %.0f blocks of a drop. Raise warmup_slots.",
                               found->points, caveats->points, found->where, found->figures[0], found->figures[1]));
  found = &caveats->unfinished;
  if (found->points > 0)
    g_ptr_array_add(
        lines,
        g_strdup_printf(
            "Many packets or files are unfinished when a drop ends, at %zu of %zu points: %.0f%% at %s. Those are the "
            "slow ones, so "
            "delays are biased low and perceived throughput high. Raise slots and warmup_slots, or lower the load.",
            found->points, caveats->points, 100 * found->severity, found->where));
  found = &caveats->imprecise;
  if (found->points > 0)
    g_ptr_array_add(lines, g_strdup_printf("%zu of the gains ran out of drops before stop.gain_error_pct was met. At "
                                           "%s, it is known to %.2g points after %.0f drops. "
                                           "Raise stop.max_drops.",
                                           found->points, found->where, found->figures[0], found->figures[1]));
  found = &caveats->undefined;
  if (found->points > 0)
    g_ptr_array_add(
        lines, g_strdup_printf(
                   "%zu of the gains are empty, first at %s, since the baseline delivered nothing in its first drops. "
                   "stop.gain_error_pct ended them there.",
                   found->points, found->where));
  add_misses(caveats, lines);
  g_ptr_array_add(lines, NULL);
  return (char **)g_ptr_array_free(lines, FALSE);
}
