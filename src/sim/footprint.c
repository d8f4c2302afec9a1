/* Each term follows the buffers of one stage. A test holds the sum against the heap of random scenarios. */
#include "sim/footprint.h"

#include <math.h>
#include <string.h>

#include "gnb/ue_context.h"
#include "sim/derived.h"
#include "sim/propagation.h"
#include "sim/timing.h"

enum {
  COMPLEX_BYTES = 8,
  FADING_PROCESS_BYTES = 272, /* two epochs of 16 complex amplitudes, and two gains */
  USER_BYTES = 5000,          /* the structs of all stages */
  REPORT_BYTES = 520,         /* with its events */
  FORMAT_BYTES = 4500,        /* with its matchers, and the abstract link's verdicts */
  FIXED_BYTES = 2 << 20,      /* decoders, curves and the like */
  LITTLE_BYTES = 16 << 20,
  MOST_FILTER_BYTES = 17 << 20,
  ESS_TABLE_BYTES = 48 << 20, /* at its default of 256 amplitudes */
  MOST_ESS_TABLE_BYTES = 256 << 20,
};

/* One user's sizes, as doubles so that no product overflows. */
typedef struct {
  double tx, rx, layers, subcarriers, coarse_tones, res;
  double precoders, width, samples, segments;
  double versions; /* of a block that are kept apart */
  double mcs_rows, qm, block_bits, soft_bytes;
} Sizes;

static Sizes sizes_of(const SlSettings *settings, const SlUserSettings *user) {
  const uint32_t prbs = settings->carrier.prbs;
  const SlResolution resolution = sl_resolution(settings, user);
  const bool incremental = settings->harq.combining == SL_COMBINING_INCREMENTAL;
  Sizes sizes = {.tx = settings->tx_antennas,
                 .rx = user->rx_antennas,
                 .layers = sl_most_layers(settings, user),
                 .subcarriers = prbs * SL_PRB_SUBCARRIERS,
                 .coarse_tones = prbs * sl_coarse_tones_per_prb(prbs),
                 .res = prbs * SL_PRB_SUBCARRIERS * sl_data_layout(&settings->carrier, 1).symbols,
                 .precoders = resolution.precoders,
                 .width = resolution.width,
                 .samples = resolution.samples,
                 .segments = resolution.segments,
                 .versions = incremental ? settings->harq.max_transmissions : 1};
  uint32_t count = 0;
  const SlMcs *rows = sl_allowed_rows(&user->mcs, &count);
  sizes.mcs_rows = count;
  for (const SlMcs *mcs = rows; mcs < rows + count; mcs++) {
    const double bits = sizes.res * sizes.layers * mcs->qm * mcs->code_rate;
    sizes.qm = fmax(sizes.qm, mcs->qm);
    sizes.block_bits = fmax(sizes.block_bits, bits);
    /* A decoded bit, and the LLRs of the whole mother code, which is longer under base graph 2. */
    sizes.soft_bytes = fmax(sizes.soft_bytes, bits * (mcs->code_rate <= 0.25 ? 13 : 8));
  }
  return sizes;
}

static double matrices(double rows, double cols, double count) {
  return COMPLEX_BYTES * rows * cols * (double)sl_round_up((size_t)count, SL_MAX_LANES) + 2 * SL_ALIGNMENT;
}

static double fading_bytes(const SlSettings *settings, const SlUserSettings *user, uint32_t modes) {
  const double link = (double)FADING_PROCESS_BYTES * user->rx_antennas * settings->tx_antennas * modes + 4096;
  return (1 + sl_near_cell_count(settings)) * link;
}

/* Finding them takes a millisecond, which a sweep of many small points should not wait for. */
static uint32_t fading_modes(const SlSettings *settings, const SlUserSettings *user) {
  const uint32_t taps = user->channel.model->profile.tap_count;
  if (taps == 0 || settings->user_count * fading_bytes(settings, user, taps) < LITTLE_BYTES)
    return taps;
  const SlChannelShape shape = sl_channel_shape(settings, user);
  SlChannel *channel = sl_channel_new(&user->channel, &shape);
  const uint32_t modes = sl_channel_modes(channel);
  sl_channel_free(channel);
  return modes;
}

static double propagation_bytes(const SlSettings *settings, const SlUserSettings *user, const Sizes *n) {
  const double bytes = (user->channel.model->profile.tap_count + 2) * matrices(1, 4, n->subcarriers);
  if (user->link.estimation == SL_ESTIMATION_IDEAL)
    return bytes;
  const double symbols = settings->carrier.dmrs_symbols;
  const double window = fmin(n->width, 48);
  const double filters = 200 * (matrices(symbols + 1, window * symbols, window) + 200 * n->layers);
  return bytes + fmin(filters, MOST_FILTER_BYTES) + (n->layers + 1) * matrices(n->rx + 3, symbols, n->subcarriers);
}

static double beams(const Sizes *n) {
  return matrices(n->tx + 1, n->layers, n->precoders);
}

static double stored_csi_bytes(const SlSettings *settings, const Sizes *n) {
  const double sounding = matrices(n->samples * n->rx, n->tx, n->precoders);
  const double predictor =
      settings->srs_prediction == SL_PREDICTION_NONE ? 0 : (SL_STORED_SOUNDINGS + 3) * sounding + beams(n);
  return 2 * (sounding + beams(n)) + predictor + matrices(n->rx, n->tx, n->coarse_tones);
}

static double context_bytes(const SlSettings *settings, const SlUserSettings *user, const Sizes *n) {
  const double forecast = n->mcs_rows * (user->link.mcs_per_layer ? n->layers : 1) + sl_rbgs(settings).count;
  return USER_BYTES + (double)settings->rule->state_bytes + (double)settings->harq.processes * sizeof(SlHarqBlock) +
         n->layers * forecast * sizeof(float);
}

static double harq_process_bytes(const Sizes *n, bool bit_true) {
  if (!bit_true)
    return n->versions * n->segments * matrices(n->rx, n->layers, n->coarse_tones) +
           sizeof(SlSlotMatrices) * SL_MAX_TRANSMISSIONS;
  const double reception = n->segments * matrices(n->rx, n->layers, n->subcarriers) + matrices(n->rx, 1, n->res);
  return 2 * n->block_bits + n->soft_bytes + n->versions * reception;
}

static double modem_bytes(const SlSettings *settings, const SlUserSettings *user, const Sizes *n) {
  const double ranks = n->layers - sl_least_layers(user) + 1;
  const double orders = fmin(n->mcs_rows, n->qm / 2);
  const double scrambling = n->res * orders * (n->qm - orders + 1) * ranks * (n->layers - (ranks - 1) / 2);
  const double labels = n->res * n->layers * n->qm;
  const double detector = n->segments * matrices(n->layers, n->rx + n->layers + 1, n->subcarriers) +
                          matrices(n->layers, 2, n->res) + sizeof(float) * n->res * (n->layers + 1) * fmax(n->qm, 3);
  const double signal = labels + matrices(n->layers, 1, n->res);
  return 2 * scrambling + 5 * labels + fmax(n->versions, 2) * detector + sl_most_sharing_users(settings) * signal +
         matrices(n->rx, 3, n->res);
}

static double ess_bytes(const SlMatcherSettings *matcher) {
  if (matcher->kind == sl_matcher_kinds[0])
    return 0;
  return fmin(ESS_TABLE_BYTES * pow(fmax(matcher->block_length / 256.0, 1), 2), MOST_ESS_TABLE_BYTES);
}

/* The pilots of all who share the REs, and the noise's own covariance with the filter that gives it. */
static double pilot_bytes(const SlSettings *settings, const SlUserSettings *user, const Sizes *n, double paired,
                          double tones) {
  const double symbols = settings->carrier.dmrs_symbols;
  if (user->link.estimation == SL_ESTIMATION_IDEAL)
    return 0;
  return symbols * matrices(n->rx, paired * n->layers + 4, tones) +
         sl_has_coloured_noise(settings) * 2 * (n->segments + symbols) * matrices(n->rx, n->rx, tones);
}

/* The user's measurement and trial precoders, and under type1 what comes through each of up to 256 beams. */
static double feedback_bytes(const SlSettings *settings, const SlUserSettings *user, const Sizes *n) {
  const bool searches = user->link.precoder == &sl_precoder_type1;
  if (!searches && settings->feedback.cqi_table == SL_CQI_IDEAL)
    return 0;
  const double beams = searches * (matrices(n->rx, 4 * fmin(8 * n->tx, 256), 32) +
                                   matrices(n->rx, 4 * fmin(8 * n->tx, 96), n->coarse_tones));
  return beams + matrices(n->rx + n->layers, 2 * n->tx + 3 * n->rx, n->coarse_tones) +
         2 * matrices(n->tx, n->layers, n->precoders);
}

static double slot_bytes(const SlSettings *settings, const SlUserSettings *user, const Sizes *n, bool bit_true) {
  const double tones = bit_true ? n->subcarriers : n->coarse_tones;
  const double sharing = sl_most_sharing_users(settings);
  const double paired = settings->scheduler.access == SL_ACCESS_SLNR ? sharing : 1;
  const double sent_layers = fmin(paired * n->layers, n->tx);
  const double cells = sl_cell_count(settings);
  const double copies_of_h = 1 + (sl_rbgs(settings).count > 1) + 3 * sl_has_coloured_noise(settings);
  const double air =
      copies_of_h * matrices(n->rx, n->tx, tones) + (1 + (cells > 1)) * matrices(n->tx, sent_layers, tones) +
      n->segments * matrices(n->rx, (paired + 7) * n->layers + n->rx, tones) + 8 * matrices(n->rx, n->rx, tones);
  const double gnb = cells * (3 * sharing * beams(n) + (cells > 1) * matrices(n->tx, sent_layers, n->coarse_tones)) +
                     (paired - 1) * matrices(n->samples * n->rx, n->tx, n->precoders) +
                     4 * matrices(n->rx, n->tx + n->rx, n->coarse_tones) + 2 * matrices(n->tx, 2 * n->tx + 32, 1) +
                     n->mcs_rows * n->layers * 2 * sl_rbgs(settings).count * FORMAT_BYTES;
  const double abstract = n->versions * n->segments * matrices(n->layers, n->rx + n->layers + 14, n->coarse_tones);
  return FIXED_BYTES + air + gnb + abstract + ess_bytes(&user->link.matcher) +
         (bit_true ? modem_bytes(settings, user, n) : 0) + pilot_bytes(settings, user, n, paired, tones) +
         feedback_bytes(settings, user, n);
}

/* A user's soundings and reports are read only when the scheduler weighs or serves them. */
static double share_of_users_read(const SlSettings *settings) {
  if (sl_is_network(settings) || settings->scheduler.access != SL_ACCESS_TDMA ||
      settings->scheduler.policy != sl_policies[0] || settings->users->traffic.model != SL_TRAFFIC_FULL_BUFFER)
    return 1;
  return fmin((double)sl_drop_slots(settings) / settings->user_count, 1);
}

/* Those that wait for their ACK in one cell. */
static double busy_processes(const SlSettings *settings) {
  const double wait_slots = settings->harq.feedback_slots + (double)strlen(settings->carrier.tdd_pattern);
  return fmin(sl_most_sharing_users(settings) * wait_slots, (double)settings->user_count * settings->harq.processes);
}

/* What users with the same propagation have in common. */
typedef struct {
  const SlUserSettings *first_user;
  uint32_t modes;
} Shared;

static void add_fading(const SlSettings *settings, const SlUserSettings *user, double count, GArray *shared,
                       SlFootprint *footprint) {
  guint place = 0;
  while (place < shared->len && !sl_share_propagation(g_array_index(shared, Shared, place).first_user, user))
    place++;
  if (place == shared->len) {
    const Sizes n = sizes_of(settings, user);
    g_array_append_vals(shared, &(Shared){user, fading_modes(settings, user)}, 1);
    footprint->bytes[SL_MEMORY_FADING] += propagation_bytes(settings, user, &n);
  }
  footprint->bytes[SL_MEMORY_FADING] +=
      count * fading_bytes(settings, user, g_array_index(shared, Shared, place).modes);
}

/* The times of arrival, in a list that doubles as it grows, and of which half may be stale. */
static double queue_bytes(const SlSettings *settings, const SlTrafficSettings *traffic) {
  if (traffic->model == SL_TRAFFIC_FULL_BUFFER)
    return 0;
  const double drop_s = (double)sl_drop_slots(settings) * sl_carrier_slot_s(&settings->carrier);
  return 2 * sizeof(int64_t) * fmin(2.0 * traffic->queue_packets, 1.1 * drop_s / sl_packet_interval_s(traffic));
}

static void add_users(const SlSettings *settings, const SlUserSettings *user, double count, SlFootprint *footprint) {
  const Sizes n = sizes_of(settings, user);
  const double cells = sl_cell_count(settings);
  const bool all_bit_true = user->link.fidelity == SL_FIDELITY_BIT_TRUE;
  const double bit_true_cells =
      all_bit_true ? cells : sl_is_network(settings) && settings->network.bit_true_cell != SL_NO_CELL;
  const double report = REPORT_BYTES + (sl_has_coloured_noise(settings) ? matrices(n.rx, n.rx, n.coarse_tones) : 0);
  const double harq =
      bit_true_cells * harq_process_bytes(&n, true) + (cells - bit_true_cells) * harq_process_bytes(&n, false);
  double *bytes = footprint->bytes;
  bytes[SL_MEMORY_CSI] += count * (context_bytes(settings, user, &n) + sl_timing_live_reports(settings) * report +
                                   share_of_users_read(settings) * stored_csi_bytes(settings, &n));
  bytes[SL_MEMORY_QUEUES] += count * queue_bytes(settings, &user->traffic);
  bytes[SL_MEMORY_HARQ] = fmax(bytes[SL_MEMORY_HARQ], busy_processes(settings) * harq);
  bytes[SL_MEMORY_SLOT] = fmax(bytes[SL_MEMORY_SLOT], slot_bytes(settings, user, &n, bit_true_cells > 0));
}

SlFootprint sl_footprint(const SlSettings *settings) {
  SlFootprint footprint = {0};
  g_autoptr(GArray) shared = g_array_new(FALSE, FALSE, sizeof(Shared));
  const SlUserSettings *const end = settings->users + settings->user_count;
  for (const SlUserSettings *user = settings->users, *next = user; user < end; user = next) {
    /* A run of users who were copied from one entry is sized once. Padding can only cut a run short. */
    while (next < end && memcmp((const char *)next, (const char *)user, sizeof *user) == 0)
      next++;
    add_fading(settings, user, (double)(next - user), shared, &footprint);
    add_users(settings, user, (double)(next - user), &footprint);
  }
  return footprint;
}

double sl_footprint_bytes(const SlFootprint *footprint) {
  double sum = 0;
  for (size_t use = 0; use < SL_MEMORY_USES; use++)
    sum += footprint->bytes[use];
  return sum;
}

const char *sl_footprint_advice(const SlFootprint *footprint) {
  static const char *const advice[SL_MEMORY_USES] = {
      [SL_MEMORY_FADING] =
          "the users' fading: lower users, antennas.tx, antennas.rx, carrier.prbs or network.interferers",
      [SL_MEMORY_CSI] = "the users' soundings and reports: lower users, antennas.tx, antennas.rx, carrier.prbs or "
                        "cqi.delay_slots, or raise link.precoder_subcarriers",
      [SL_MEMORY_HARQ] = "blocks that wait for their ACK: lower carrier.prbs, link.layers, harq.feedback_slots or "
                         "scheduler.max_users, or set link.fidelity to abstract",
      [SL_MEMORY_SLOT] = "the work on one slot: lower carrier.prbs, antennas.tx, antennas.rx or link.layers, or set "
                         "link.fidelity to abstract",
      [SL_MEMORY_QUEUES] =
          "packets that may have to wait: lower traffic.queue_packets, traffic.rate_mbps, users or slots",
  };
  size_t largest = 0;
  for (size_t use = 1; use < SL_MEMORY_USES; use++)
    largest = footprint->bytes[use] > footprint->bytes[largest] ? use : largest;
  return advice[largest];
}
