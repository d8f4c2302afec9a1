#include "abstract/calibration.h"

#include "algebra/products.h"
#include "base/error.h"
#include "detection/receiver.h"
#include "link/format_cache.h"
#include "link/modem.h"
#include "shaping/maxwell.h"

/* The lengths include both sides of each place where NR may change its base graph. */
static const struct {
  uint32_t systematic_bits;
  bool after_change;
} lengths[] = {{48, false},   {120, false},  {308, false}, {309, true},
               {1000, false}, {3840, false}, {3841, true}, {8448, false}};

static const uint32_t transmission_counts[] = {2, 3, 4, 8, 0};

enum { MOST_PRBS = SL_MAX_PRBS * SL_SLOT_SYMBOLS, COMBINED_MOST_SYMBOLS = 1500, COMBINED_MOST_BITS = 4400 };

SlCurveKey sl_curve_key(const SlMcs *mcs, const SlLinkSettings *link) {
  return (SlCurveKey){.mcs = {.qm = mcs->qm, .code_rate = mcs->code_rate, .nu = mcs->nu},
                      .metric = sl_mcs_is_shaped(mcs) ? link->detector : SL_METRIC_MAP,
                      .decoder = link->decoder};
}

bool sl_curve_keys_equal(const SlCurveKey *a, const SlCurveKey *b) {
  return a->mcs.qm == b->mcs.qm && a->mcs.code_rate == b->mcs.code_rate && a->mcs.nu == b->mcs.nu &&
         a->metric == b->metric && a->decoder.kind == b->decoder.kind &&
         a->decoder.max_iterations == b->decoder.max_iterations;
}

/* One layer of one OFDM symbol, as wide as a codeblock of about this length. It has no PRBs if none fits. */
static SlFormatKey allocation(const SlMcs *mcs, size_t length) {
  const double exact = lengths[length].systematic_bits / (mcs->code_rate * mcs->qm * SL_PRB_SUBCARRIERS);
  const uint32_t most = (uint32_t)fmin(lengths[length].after_change ? ceil(exact) : fmax(exact, 1), MOST_PRBS);
  SlFormatKey key = {
      .mcs = *mcs, .mapping = SL_MAPPING_LC, .matcher = {sl_matcher_kinds[0], 0}, .symbols = 1, .layers = 1};
  /* At the highest rates, only a codeblock with few fillers has enough parity. */
  for (key.prbs = most; key.prbs > most * 7 / 8; key.prbs--)
    if (sl_format_fits(&key, NULL))
      return key;
  return (SlFormatKey){0};
}

static GPtrArray *formats_to_measure(const SlMcs *mcs) {
  GPtrArray *formats = g_ptr_array_new_with_free_func((GDestroyNotify)sl_format_free);
  SlLdpcCode last = {0};
  for (size_t length = 0; length < G_N_ELEMENTS(lengths); length++) {
    const SlFormatKey key = allocation(mcs, length);
    if (key.prbs == 0)
      continue;
    SlFormat *format = sl_format_new(&key, NULL);
    const SlLdpcCode *code = &format->groups[0]->sizes[0].code;
    const bool changed = code->graph != last.graph;
    if (format->codeblocks == 1 && (changed || code->systematic_bits > 1.25 * last.systematic_bits)) {
      last = *code;
      g_ptr_array_add(formats, format);
    } else {
      sl_format_free(format);
    }
  }
  return formats;
}

bool sl_calibration_check(const SlMcs *mcs, GError **error) {
  g_autoptr(GPtrArray) formats = formats_to_measure(mcs);
  return formats->len > 0 ||
         sl_refuse(error,
                   "the abstract link has no curve for MCS %u, whose code rate leaves too little parity to decode at "
                   "the lengths that are measured",
                   mcs->index);
}

typedef struct {
  SlLinkSettings link;
  double ideal_energy;
  SlModem *modem;
  SlTransportBlock block;
  SlSoftBuffer buffer;
  SlSignal signal;
  SlSlotMatrices g;
  SlGrid y;
  int64_t trials;
  const SlFormat *format;
  SlCurvePoint point; /* the one being measured */
} Bench;

static void add_channel(Bench *bench, const SlVersion *version, double snr_db, SlRandom *noise) {
  const SlLayerGroup *group = bench->format->groups[0];
  const double energy =
      sl_version_is_shaped(version, group) ? bench->ideal_energy : sl_qam_uniform_energy(group->mcs.qm);
  const float gain = (float)sqrt(sl_from_db(snr_db) / energy);
  SlMatrices *g = &bench->g.segment[0];
  sl_matrices_shape(g, 1, 1, bench->format->res);
  for (size_t i = 0; i < g->stride; i++) {
    sl_matrices_re(g, 0, 0)[i] = gain;
    sl_matrices_im(g, 0, 0)[i] = 0;
  }
  sl_grid_transform(&bench->g, &bench->signal.symbols, &bench->y);
  sl_random_add_noise(noise, 1, sl_grid_re(&bench->y, 0), sl_grid_im(&bench->y, 0), bench->format->res);
}

static bool trial_fails(Bench *bench, double snr_db) {
  const SlRandomKey key = {0};
  SlRandom noise = sl_random_stream(key, SL_RANDOM_NOISE, bench->trials);
  sl_modem_load(bench->modem, bench->format, sl_random_stream(key, SL_RANDOM_PAYLOAD, bench->trials++), &bench->block);
  for (uint32_t number = 1; number <= bench->point.transmissions; number++) {
    const SlVersion version = sl_block_version(number, true);
    sl_modem_transmit(bench->modem, &bench->block, &version, &bench->signal);
    add_channel(bench, &version, snr_db, &noise);
    /* The earlier transmissions are only there to be combined. */
    SlLinkSettings link = bench->link;
    if (number < bench->point.transmissions)
      link.decoder = (SlDecoderSettings){SL_DECODER_INT8, 1};
    const SlArrival arrival = {&link, bench->format, &version, &bench->g, &bench->y, &bench->signal};
    if (sl_modem_receive(bench->modem, &arrival, &bench->buffer).intact)
      return false;
  }
  return true;
}

/* A rough standard deviation of the SNR that a codeblock needs, to set the searches' steps by. */
static double spread_db(const Bench *bench) {
  return 12 / sqrt(bench->point.systematic_bits);
}

/* Near the median, from any start: the step halves whenever the outcome turns. */
static double approach(Bench *bench, double snr_db) {
  enum { MOST_TRIALS = 60 };
  double step_db = 2;
  bool failed = trial_fails(bench, snr_db);
  for (uint32_t i = 0; i < MOST_TRIALS && step_db > spread_db(bench) / 2; i++) {
    snr_db += failed ? step_db : -step_db;
    const bool before = failed;
    failed = trial_fails(bench, snr_db);
    step_db /= failed == before ? 1 : 2;
  }
  return snr_db;
}

/* A staircase that balances where this share of the trials fail. Its mean level, once settled, is that SNR. */
static int32_t staircase_mdb(Bench *bench, double snr_db, double share, uint32_t trials) {
  const uint32_t settling = trials / 8;
  double sum_db = 0;
  for (uint32_t i = 0; i < trials; i++) {
    snr_db += spread_db(bench) * (i < settling ? 1 : 0.4) * (trial_fails(bench, snr_db) - share);
    sum_db += i < settling ? 0 : snr_db;
  }
  return (int32_t)lround(1e3 * sum_db / (trials - settling));
}

static void take_up(Bench *bench, const SlFormat *format, uint32_t transmissions) {
  const SlCodeblockSize *size = &format->groups[0]->sizes[0];
  bench->format = format;
  bench->point = (SlCurvePoint){.graph = size->code.graph,
                                .systematic_bits = size->code.systematic_bits,
                                .symbols = size->symbols,
                                .transmissions = transmissions};
}

/* Short codeblocks are cheap and have wide curves, so they get more trials. */
static SlCurvePoint measure_single(Bench *bench, const SlFormat *format, double start_db) {
  take_up(bench, format, 1);
  SlCurvePoint *point = &bench->point;
  const uint32_t trials = (uint32_t)fmin(800 * spread_db(bench), 600);
  point->median_mdb = staircase_mdb(bench, approach(bench, start_db), 0.5, trials);
  point->tail_mdb = staircase_mdb(bench, point->median_mdb / 1e3 + 1.5 * spread_db(bench), 0.05, 4 * trials);
  return *point;
}

static void measure_combined(Bench *bench, const SlFormat *format, double snr_db, SlCurve *curve) {
  for (const uint32_t *count = transmission_counts; *count; count++) {
    take_up(bench, format, *count);
    const uint32_t trials = (uint32_t)fmin(600 * spread_db(bench), 400) / *count + 16;
    bench->point.median_mdb = staircase_mdb(bench, approach(bench, snr_db - 2), 0.5, trials);
    snr_db = bench->point.median_mdb / 1e3;
    curve->points[curve->count++] = bench->point;
  }
}

SlCurve sl_calibrate(const SlCurveKey *key) {
  const SlMcs *mcs = &key->mcs;
  const SlDistribution distribution = sl_maxwell(mcs->qm, mcs->nu);
  Bench bench = {.link = {.detector = key->metric, .receiver = &sl_receiver_linear, .decoder = key->decoder},
                 .ideal_energy = sl_distribution_energy(&distribution),
                 .modem = sl_modem_new(),
                 .g.segments = 1};
  g_autoptr(GPtrArray) formats = formats_to_measure(mcs);
  g_assert(formats->len > 0);
  const double start_db = sl_to_db(exp2(sl_mcs_spectral_efficiency(mcs)) - 1) + 2;
  SlCurve curve = {0};
  guint combined = 0;
  for (guint i = 0; i < formats->len; i++) {
    const SlCurvePoint point = measure_single(&bench, g_ptr_array_index(formats, i), start_db);
    curve.points[curve.count++] = point;
    if (point.symbols <= COMBINED_MOST_SYMBOLS && point.systematic_bits <= COMBINED_MOST_BITS)
      combined = i;
  }
  measure_combined(&bench, g_ptr_array_index(formats, combined), curve.points[combined].median_mdb / 1e3, &curve);

  sl_modem_free(bench.modem);
  sl_transport_block_clear(&bench.block);
  sl_soft_buffer_clear(&bench.buffer);
  sl_signal_clear(&bench.signal);
  sl_slot_matrices_clear(&bench.g);
  sl_grid_clear(&bench.y);
  return curve;
}
