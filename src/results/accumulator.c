#include "results/accumulator.h"

#include <math.h>

#include "base/limits.h"
#include "link/slot_symbols.h"
#include "results/delays.h"
#include "results/derived.h"
#include "results/replay.h"
#include "sim/derived.h"

/* One user, or all of them. */
typedef struct {
  SlTally sum;
  SlRatio first_errors, acknowledged, megabits_per_s, perceived_mbps, olla_drift_db;
  SlDelayScatter *delays; /* from the first packet on */
  double users, accepted_packets;
  double looks;
  double replays;  /* of the slots of a recording; 1 without one */
  double prb_bits; /* the most that one PRB of one slot can carry */
  bool full_buffer;
} Group;

/* A user's way through their recording. */
typedef struct {
  SlReplay alone, among_all;
} Replays;

struct SlAccumulator {
  const SlSettings *settings;
  uint32_t drops;
  SlDropLog *log;
  SlSamples cells;  /* their spectral efficiency in a network; otherwise there are none per drop */
  Replays *replays; /* one per user */
  Group all;
  Group users[];
};

/* The independent channel states in a drop, at the least. Fading renews itself about twice in 1 / Doppler. */
static double independent_looks(const SlSettings *settings, const SlUserSettings *user) {
  const SlChannelKind kind = user->channel.model->kind;
  if (sl_is_network(settings) || kind == SL_CHANNEL_RECORDED)
    return 1;
  const double slots = settings->slots;
  const double fades = kind == SL_CHANNEL_AWGN ? slots : 1 + user->channel.doppler_hz * sl_drop_duration_s(settings);
  /* The error of a noisy sounding stays until the next. */
  return fmin(fades, isinf(settings->srs_snr_db) ? slots : fmax(slots / settings->srs.period_slots, 1));
}

static double most_prb_bits(const SlSettings *settings, const SlUserSettings *user) {
  double bits = 0;
  for (uint32_t row = 0; row < user->mcs.table->count; row++) {
    const SlMcs *mcs = &user->mcs.table->rows[row];
    if (user->mcs.index == SL_MCS_ADAPTIVE || (uint32_t)user->mcs.index == mcs->index)
      bits = fmax(bits, mcs->qm * mcs->code_rate);
  }
  return bits * sl_most_layers(settings, user) * sl_layout_res(sl_data_layout(&settings->carrier, 1));
}

SlAccumulator *sl_accumulator_new(const SlSettings *settings) {
  SlAccumulator *accumulator = g_malloc0(sizeof *accumulator + settings->user_count * sizeof(Group));
  accumulator->settings = settings;
  const uint32_t cells = SL_SITE_SECTORS * settings->network.deployment.sites;
  accumulator->cells = (SlSamples){cells, g_array_new(FALSE, FALSE, sizeof(double))};
  accumulator->replays = g_new(Replays, settings->user_count);

  Group *all = &accumulator->all;
  all->looks = INFINITY;
  all->users = settings->user_count;
  for (uint32_t user = 0; user < settings->user_count; user++) {
    Group *group = &accumulator->users[user];
    accumulator->replays[user] = (Replays){sl_replay_of_user(settings, user), sl_replay_of_all(settings, user)};
    group->users = 1;
    group->looks = independent_looks(settings, &settings->users[user]);
    group->prb_bits = most_prb_bits(settings, &settings->users[user]);
    group->full_buffer = settings->users[user].traffic.model == SL_TRAFFIC_FULL_BUFFER;
    all->looks = fmin(all->looks, group->looks);
    all->prb_bits = fmax(all->prb_bits, group->prb_bits);
    all->full_buffer |= group->full_buffer;
  }
  accumulator->log = sl_drop_log_new(cells > 0 ? settings->user_count : 0, all->looks);
  return accumulator;
}

void sl_accumulator_free(SlAccumulator *accumulator) {
  if (!accumulator)
    return;
  for (uint32_t user = 0; user < accumulator->all.users; user++)
    g_free(accumulator->users[user].delays);
  g_free(accumulator->all.delays);
  g_array_unref(accumulator->cells.values);
  sl_drop_log_unref(accumulator->log);
  g_free(accumulator->replays);
  g_free(accumulator);
}

static double over_transmissions(const SlTally *tally, SlCount first) {
  double sum = 0;
  for (uint32_t n = 0; n < SL_MAX_TRANSMISSIONS; n++)
    sum += tally->count[first + n];
  return sum;
}

static void group_add(Group *group, const SlTally *tally, double duration_s) {
  const double sent = over_transmissions(tally, SL_COUNT_SENT);
  sl_tally_add(&group->sum, tally);
  sl_ratio_add(&group->first_errors, tally->count[SL_COUNT_FAILED], tally->count[SL_COUNT_SENT]);
  sl_ratio_add(&group->acknowledged, sent - over_transmissions(tally, SL_COUNT_FAILED), sent);
  sl_ratio_add(&group->megabits_per_s, tally->count[SL_COUNT_DELIVERED_BITS] / 1e6, duration_s);
  sl_ratio_add(&group->olla_drift_db, tally->count[SL_COUNT_OLLA_DRIFT_DB], group->users);
  if (tally->count[SL_COUNT_PACKETS] == 0)
    return;
  sl_ratio_add(&group->perceived_mbps, tally->count[SL_COUNT_PACKET_MBPS], tally->count[SL_COUNT_PACKETS]);
  if (!group->delays)
    group->delays = g_new0(SlDelayScatter, 1);
  sl_delay_scatter_add(group->delays, tally);
}

/* One that was partly sent in the warm-up counts whole. */
static double accepted_packets(const SlTrafficSettings *traffic, const SlTally *tally) {
  return ceil((tally->count[SL_COUNT_OFFERED_BITS] - tally->count[SL_COUNT_DROPPED_BITS]) /
              (8.0 * traffic->packet_bytes));
}

static void log_drop(SlDropLog *log, const SlTally *tally, double duration_s) {
  const double *count = tally->count;
  sl_drop_log_add(log, &(SlDropRun){.drops = 1,
                                    .part = {[SL_RATE_THROUGHPUT] = count[SL_COUNT_DELIVERED_BITS],
                                             [SL_RATE_BLER] = count[SL_COUNT_FAILED],
                                             [SL_RATE_PERCEIVED] = count[SL_COUNT_PACKET_MBPS]},
                                    .whole = {[SL_RATE_THROUGHPUT] = duration_s,
                                              [SL_RATE_BLER] = count[SL_COUNT_SENT],
                                              [SL_RATE_PERCEIVED] = count[SL_COUNT_PACKETS]}});
}

static void add_efficiency(SlSamples *samples, const SlSettings *settings, double bits) {
  g_array_append_vals(samples->values, &(double){sl_drop_efficiency_bps_hz(settings, bits)}, 1);
}

static void network_add(SlAccumulator *accumulator, const SlTally *tallies) {
  const SlSettings *settings = accumulator->settings;
  const uint32_t cells = accumulator->cells.per_drop;
  double cell_bits[SL_MAX_CELLS] = {0};
  for (uint32_t user = 0; user < settings->user_count; user++) {
    const double bits = tallies[user].count[SL_COUNT_DELIVERED_BITS], cell = tallies[user].count[SL_COUNT_CELL];
    g_assert(cell >= 0 && cell < cells);
    cell_bits[(uint32_t)cell] += bits;
    add_efficiency(&accumulator->log->users, settings, bits);
  }
  for (uint32_t cell = 0; cell < cells; cell++)
    add_efficiency(&accumulator->cells, settings, cell_bits[cell]);
}

/* All users together are judged by the one whose slots are replayed most. */
static void count_replays(SlAccumulator *accumulator) {
  accumulator->all.replays = 1;
  for (uint32_t user = 0; user < accumulator->settings->user_count; user++) {
    Replays *replays = &accumulator->replays[user];
    sl_replay_add_drop(&replays->alone);
    sl_replay_add_drop(&replays->among_all);
    accumulator->users[user].replays = sl_replay_factor(&replays->alone);
    accumulator->all.replays = fmax(accumulator->all.replays, sl_replay_factor(&replays->among_all));
  }
  accumulator->log->replays = accumulator->all.replays;
}

void sl_accumulator_add_drop(SlAccumulator *accumulator, const SlTally *tallies) {
  const SlSettings *settings = accumulator->settings;
  const double duration_s = sl_drop_duration_s(settings);
  SlTally all = {0};
  for (uint32_t user = 0; user < settings->user_count; user++) {
    group_add(&accumulator->users[user], &tallies[user], duration_s);
    sl_tally_add(&all, &tallies[user]);
    const double packets = accepted_packets(&settings->users[user].traffic, &tallies[user]);
    accumulator->users[user].accepted_packets += packets;
    accumulator->all.accepted_packets += packets;
  }
  group_add(&accumulator->all, &all, duration_s);
  log_drop(accumulator->log, &all, duration_s);
  if (accumulator->cells.per_drop > 0)
    network_add(accumulator, tallies);
  count_replays(accumulator);
  accumulator->drops++;
}

uint32_t sl_accumulator_drops(const SlAccumulator *accumulator) {
  return accumulator->drops;
}

const SlDropLog *sl_accumulator_log(const SlAccumulator *accumulator) {
  return accumulator->log;
}

uint32_t sl_accumulator_users(const SlAccumulator *accumulator) {
  return accumulator->settings->user_count;
}

double sl_accumulator_block_errors(const SlAccumulator *accumulator) {
  return accumulator->all.first_errors.part;
}

static double quotient(double part, double whole) {
  return whole > 0 ? part / whole : (double)NAN;
}

/* Replays widen an interval, and leave the value as it is to the last bit. */
static SlEstimate proportion(const Group *group, const SlRatio *ratio) {
  const SlRatio distinct = sl_ratio_distinct(ratio, group->replays);
  const SlEstimate estimate = sl_ratio_proportion(&distinct, group->looks);
  return (SlEstimate){quotient(ratio->part, ratio->whole), estimate.low, estimate.high};
}

static SlEstimate mean(const Group *group, const SlRatio *ratio) {
  const SlRatio distinct = sl_ratio_distinct(ratio, group->replays);
  const SlEstimate estimate = sl_ratio_mean(&distinct);
  return (SlEstimate){quotient(ratio->part, ratio->whole), estimate.low, estimate.high};
}

double sl_accumulator_relative_error(const SlAccumulator *accumulator) {
  const SlEstimate bler = proportion(&accumulator->all, &accumulator->all.first_errors);
  return bler.value > 0 ? (bler.high - bler.low) / 2 / bler.value : (double)INFINITY;
}

/* Drops that all deliver the same, or nothing, have no scatter and yet prove little. So the interval also spans what
 * the uncertain share of acknowledged transmissions allows. */
static SlEstimate throughput_mbps(const Group *group) {
  SlEstimate mbps = mean(group, &group->megabits_per_s);
  const SlEstimate acknowledged = proportion(group, &group->acknowledged);
  if (isnan(mbps.low) || isnan(acknowledged.value))
    return (SlEstimate){mbps.value, NAN, NAN};
  const double all_acknowledged =
      mbps.value > 0 && acknowledged.value > 0
          ? mbps.value / acknowledged.value
          : group->sum.count[SL_COUNT_PRBS] * group->prb_bits / 1e6 / group->megabits_per_s.whole;
  mbps.low = fmax(fmin(mbps.low, all_acknowledged * acknowledged.low), 0);
  mbps.high = fmax(mbps.high, all_acknowledged * acknowledged.high);
  return mbps;
}

static void summarise_link(const Group *group, SlSummary *summary) {
  double *value = summary->value;
  const double *count = group->sum.count;
  value[SL_COLUMN_TRANSPORT_BLOCKS] = count[SL_COUNT_SENT];
  value[SL_COLUMN_BLOCK_ERRORS] = count[SL_COUNT_FAILED];
  value[SL_COLUMN_UNDETECTED_BLOCKS] = count[SL_COUNT_UNDETECTED_BLOCKS];
  sl_summary_set_estimate(summary, SL_COLUMN_BLER, proportion(group, &group->first_errors));
  sl_summary_set_estimate(summary, SL_COLUMN_THROUGHPUT_MBPS, throughput_mbps(group));
  value[SL_COLUMN_BLER_2] = quotient(count[SL_COUNT_FAILED + 1], count[SL_COUNT_SENT + 1]);
  value[SL_COLUMN_RESIDUAL_BLER] = quotient(count[SL_COUNT_LOST_BLOCKS], count[SL_COUNT_FINISHED_BLOCKS]);
  value[SL_COLUMN_MEAN_MCS] = quotient(count[SL_COUNT_MCS], count[SL_COUNT_SENT]);
  value[SL_COLUMN_MEAN_LAYERS] = quotient(count[SL_COUNT_LAYERS], count[SL_COUNT_SENT]);
  value[SL_COLUMN_SPHERE_BOUND_FRACTION] = quotient(count[SL_COUNT_BOUNDED_SEARCHES], count[SL_COUNT_SEARCHES]);

  if (group->olla_drift_db.part_part > 0)
    sl_summary_set_estimate(summary, SL_COLUMN_OLLA_DRIFT_DB, mean(group, &group->olla_drift_db));

  const double sent = group->acknowledged.whole, microseconds = 1e6 * group->megabits_per_s.whole;
  if (count[SL_COUNT_CAPACITY_BITS] > 0)
    value[SL_COLUMN_CAPACITY_MBPS] = count[SL_COUNT_CAPACITY_BITS] / microseconds;
  if (sent > 0 && count[SL_COUNT_RATED_TRANSMISSIONS] >= sent) {
    value[SL_COLUMN_EMPIRICAL_MBPS] = count[SL_COUNT_EMPIRICAL_BITS] / microseconds;
    value[SL_COLUMN_GMI_MBPS] = count[SL_COUNT_GMI_BITS] / microseconds;
  }
}

static void summarise_packets(const Group *group, SlSummary *summary) {
  static const double fractions[] = {0.5, 0.95, 0.99};
  SlEstimate before = {0};
  for (uint32_t i = 0; i < G_N_ELEMENTS(fractions); i++) {
    SlEstimate delay_ms = sl_delay_percentile_ms(group->delays, &group->sum, group->replays, fractions[i]);
    delay_ms.high = delay_ms.high < before.high ? before.high : delay_ms.high;
    sl_summary_set_estimate(summary, SL_COLUMN_DELAY_P50_MS + i, delay_ms);
    before = delay_ms;
  }
  /* A few quick files make it lean upward, so the interval is taken on a log scale. */
  const SlEstimate mbps = mean(group, &group->perceived_mbps);
  const double factor = exp(mbps.high / mbps.value - 1);
  sl_summary_set_estimate(summary, SL_COLUMN_PERCEIVED_MBPS,
                          (SlEstimate){mbps.value, mbps.value / factor, mbps.value * factor});
}

static void summarise_traffic(const Group *group, SlSummary *summary) {
  double *value = summary->value;
  const double *count = group->sum.count;
  value[SL_COLUMN_DELIVERED_BITS] = count[SL_COUNT_DELIVERED_BITS];
  if (!group->full_buffer) {
    value[SL_COLUMN_OFFERED_BITS] = count[SL_COUNT_OFFERED_BITS];
    value[SL_COLUMN_DROPPED_BITS] = count[SL_COUNT_DROPPED_BITS];
    value[SL_COLUMN_QUEUED_BITS] = count[SL_COUNT_QUEUED_BITS];
  }
  if (!group->full_buffer || count[SL_COUNT_PACKETS] > 0) {
    value[SL_COLUMN_PACKETS] = count[SL_COUNT_PACKETS];
    value[SL_COLUMN_UNFINISHED_PACKETS] = fmax(group->accepted_packets - count[SL_COUNT_PACKETS], 0);
  }
  if (group->delays)
    summarise_packets(group, summary);
}

/* The first model revision did not count the shares, which matter only where users are on the same PRBs. */
static double resource_utilisation(const SlAccumulator *accumulator, const double *count) {
  const bool shared = accumulator->settings->scheduler.access == SL_ACCESS_SLNR && count[SL_COUNT_PRBS] > 0;
  if (shared && count[SL_COUNT_SHARE_OF_PRBS] == 0)
    return NAN;
  return quotient(count[shared ? SL_COUNT_SHARE_OF_PRBS : SL_COUNT_PRBS],
                  accumulator->drops * sl_drop_prbs(accumulator->settings));
}

static SlSummary summarise(const SlAccumulator *accumulator, const Group *group) {
  SlSummary summary;
  for (SlColumn column = 0; column < SL_COLUMNS; column++)
    summary.value[column] = NAN;
  summary.value[SL_COLUMN_DROPS] = accumulator->drops;
  summary.value[SL_COLUMN_SLOTS] = (double)accumulator->drops * accumulator->settings->slots;
  summary.value[SL_COLUMN_RESOURCE_UTILISATION] = resource_utilisation(accumulator, group->sum.count);
  summarise_link(group, &summary);
  summarise_traffic(group, &summary);
  return summary;
}

/* Fills in the mean, which is the throughput in another unit, and the percentiles after it. Returns Jain's index. */
static double summarise_efficiency(const SlAccumulator *accumulator, const SlSamples *samples, SlColumn mean_column,
                                   SlSummary *summary) {
  static const double fractions[] = {0.05, 0.5, 0.95};
  const SlSettings *settings = accumulator->settings;
  g_autofree SlHistogram *histogram = sl_samples_histogram(samples, accumulator->drops);
  const SlEstimate mbps = sl_summary_estimate(summary, SL_COLUMN_THROUGHPUT_MBPS);
  const double per_mbps = sl_drop_efficiency_bps_hz(settings, 1e6 * sl_drop_duration_s(settings)) / samples->per_drop;
  sl_summary_set_estimate(summary, mean_column,
                          (SlEstimate){histogram->sum / histogram->count, per_mbps * mbps.low, per_mbps * mbps.high});
  for (uint32_t i = 0; i < G_N_ELEMENTS(fractions); i++)
    sl_summary_set_estimate(summary, mean_column + 1 + i, sl_samples_percentile(samples, histogram, fractions[i]));
  return quotient(histogram->sum * histogram->sum, histogram->count * histogram->squares);
}

/* Jain's index. */
static double fairness(const SlAccumulator *accumulator) {
  double squares = 0;
  for (uint32_t user = 0; user < accumulator->settings->user_count; user++)
    squares += pow(accumulator->users[user].sum.count[SL_COUNT_DELIVERED_BITS], 2);
  return quotient(pow(accumulator->all.sum.count[SL_COUNT_DELIVERED_BITS], 2),
                  accumulator->settings->user_count * squares);
}

SlSummary sl_accumulator_summary(const SlAccumulator *accumulator) {
  SlSummary summary = summarise(accumulator, &accumulator->all);
  summary.value[SL_COLUMN_FAIRNESS] = fairness(accumulator);
  if (accumulator->cells.values->len > 0) {
    summarise_efficiency(accumulator, &accumulator->cells, SL_COLUMN_CELL_SE_MEAN, &summary);
    /* A network's users are new in every drop, so each (drop, user) counts as one. */
    summary.value[SL_COLUMN_FAIRNESS] =
        summarise_efficiency(accumulator, &accumulator->log->users, SL_COLUMN_USER_SE_MEAN, &summary);
  }
  return summary;
}

SlSummary sl_accumulator_user_summary(const SlAccumulator *accumulator, uint32_t user) {
  return summarise(accumulator, &accumulator->users[user]);
}
