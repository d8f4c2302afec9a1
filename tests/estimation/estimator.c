#include "estimation/estimator.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "base/units.h"
#include "estimation/dmrs.h"
#include "support/npy.h"
#include "support/test.h"

enum { MOST = 576, DATA_SYMBOLS = 12 };
static const double slot_s = 5e-4;
static const SlEstimation methods[] = {SL_ESTIMATION_LS, SL_ESTIMATION_LMMSE};

/* Fields left at 0 take the defaults in rig_new. */
typedef struct {
  SlEstimation method;
  const char *model; /* NULL for a channel of all ones */
  double snr_db;     /* Es |g|^2 / noise, for one layer */
  double delay_spread_ns, doppler_hz, rx_correlation;
  bool svd; /* precodes each group of a 4 by 4 channel with the singular vectors at its centre */
  uint32_t rx, layers, first_port, ports;
  uint32_t subcarriers, group, dmrs_symbols, segments, drops;
  uint32_t cdm_groups, length; /* of type 1; without groups, the pilots are combs */
  double interferer_db;        /* over the noise, from one direction; none at 0 */
} Case;

typedef struct {
  Case is;
  SlChannelModel model;
  SlChannelSettings statistics;
  SlEstimatorSettings settings;
  SlChannel *channel;
  SlTones *tones;
  SlFading *fading;
  SlEstimator *estimator;
  SlSlotMatrices g, estimate;
  SlMatrices truth;
  SlPilotSlot slot;
  SlGrid sent, received;
  double complex v_adjoint[MOST / SL_PRB_SUBCARRIERS][4][4]; /* by columns */
  uint32_t subcarriers[MOST], groups[MOST];
  float error[MOST];
} Rig;

static uint32_t or_else(uint32_t value, uint32_t fallback) {
  return value ? value : fallback;
}

static Rig *rig_new(Case is) {
  is.rx = or_else(is.rx, 4);
  is.layers = or_else(is.layers, 2);
  is.ports = or_else(is.ports, is.layers);
  is.subcarriers = or_else(is.subcarriers, MOST);
  is.group = or_else(is.group, MOST);
  is.dmrs_symbols = or_else(is.dmrs_symbols, 2);
  is.segments = or_else(is.segments, 1);
  is.drops = or_else(is.drops, 30);
  Rig *rig = g_new0(Rig, 1);
  rig->is = is;
  for (uint32_t i = 0; i < is.subcarriers; i++) {
    rig->subcarriers[i] = i;
    rig->groups[i] = i / is.group;
  }
  CHECK(sl_channel_model_builtin(is.model ? is.model : "awgn", &rig->model));
  rig->statistics = (SlChannelSettings){.model = &rig->model,
                                        .delay_spread_ns = is.delay_spread_ns,
                                        .doppler_hz = is.doppler_hz,
                                        .rx_correlation = is.rx_correlation};
  const SlChannelShape shape = {is.rx, is.layers, is.subcarriers, 30e3, slot_s};
  const SlCarrier carrier = {.data_symbols = DATA_SYMBOLS,
                             .dmrs = is.cdm_groups ? SL_DMRS_TYPE1 : SL_DMRS_COMBS,
                             .dmrs_symbols = is.dmrs_symbols,
                             .dmrs_cdm_groups = is.cdm_groups,
                             .dmrs_length = or_else(is.length, 1)};
  rig->settings = (SlEstimatorSettings){is.method, &rig->statistics, shape, carrier, is.segments, is.rx_correlation};
  rig->estimator = sl_estimator_new(&rig->settings);
  if (is.model) {
    rig->channel = sl_channel_new(&rig->statistics, &shape);
    rig->tones = sl_tones_new(rig->channel, rig->subcarriers, is.subcarriers);
    rig->fading = sl_fading_new(rig->channel);
  }
  return rig;
}

static void rig_free(Rig *rig) {
  if (rig->is.model) {
    sl_fading_free(rig->fading);
    sl_tones_free(rig->tones);
    sl_channel_free(rig->channel);
  }
  sl_estimator_free(rig->estimator);
  sl_slot_matrices_clear(&rig->g);
  sl_slot_matrices_clear(&rig->estimate);
  sl_matrices_clear(&rig->truth);
  sl_pilot_slot_clear(&rig->slot);
  sl_grid_clear(&rig->sent);
  sl_grid_clear(&rig->received);
  g_free(rig);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

static void choose_precoders(Rig *rig) {
  for (uint32_t group = 0; group < rig->is.subcarriers / rig->is.group; group++) {
    sl_matrices_shape(&rig->truth, 4, 4, 1);
    sl_fading_response(rig->fading, slot_s / 2, rig->tones, group * rig->is.group + rig->is.group / 2, 1, &rig->truth);
    double complex h[16 + 4] = {0}; /* OpenBLAS's zgemv reads a column too far */
    double values[4], work[4];
    for (uint32_t entry = 0; entry < 16; entry++)
      h[entry] = sl_matrices_get(&rig->truth, 0, entry % 4, entry / 4);
    LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'A', 4, 4, h, 4, values, NULL, 4, &rig->v_adjoint[group][0][0], 4, work);
  }
}

static void precode(const Rig *rig, SlMatrices *g) {
  for (uint32_t i = 0; i < g->count; i++) {
    for (uint32_t row = 0; row < 4; row++) {
      double complex product[4] = {0};
      for (uint32_t entry = 0; entry < 16; entry++)
        product[entry / 4] +=
            sl_matrices_get(g, i, row, entry % 4) * conj(rig->v_adjoint[rig->groups[i]][entry % 4][entry / 4]);
      for (uint32_t col = 0; col < 4; col++)
        sl_matrices_set(g, i, row, col, product[col]);
    }
  }
}

static void channel_at(Rig *rig, double fraction, SlMatrices *g) {
  sl_matrices_shape(g, rig->is.rx, rig->is.layers, rig->is.subcarriers);
  if (rig->fading) {
    sl_fading_response(rig->fading, fraction * slot_s, rig->tones, 0, rig->is.subcarriers, g);
    if (rig->is.svd)
      precode(rig, g);
    return;
  }
  for (uint32_t entry = 0; entry < g->rows * g->cols; entry++)
    for (uint32_t i = 0; i < g->count; i++)
      sl_matrices_set(g, i, entry / g->cols, entry % g->cols, 1);
}

static void draw(Rig *rig, uint32_t drop) {
  if (rig->fading)
    sl_fading_draw(rig->fading, test_random(2 * drop));
  if (rig->is.svd)
    choose_precoders(rig);
  rig->g.segments = rig->is.segments == 1 ? 1 : rig->is.dmrs_symbols;
  for (uint32_t symbol = 0; symbol < rig->g.segments; symbol++)
    channel_at(rig, rig->g.segments == 1 ? 0.5 : sl_dmrs_fraction(&rig->settings.carrier, symbol),
               &rig->g.segment[symbol]);
}

/* The interferer reaches antenna a with a phase of a radians. */
static void receive(Rig *rig, SlPilots *pilots) {
  SlGrid *y = &rig->received;
  sl_pilot_slot_start(&rig->slot, &rig->settings.carrier, &pilots->ports);
  sl_pilot_slot_send(&rig->slot, &rig->sent);
  sl_grid_transform(&rig->g, &rig->sent, y);
  for (size_t i = 0; i < sl_grid_res(y); i++) {
    const double amplitude = rig->is.interferer_db ? sqrt(sl_from_db(rig->is.interferer_db)) : 0;
    const double complex symbol = amplitude * cexp(2 * M_PI * I * sl_random_uniform(&pilots->random));
    for (uint32_t antenna = 0; antenna < y->streams; antenna++) {
      const double complex sum = sqrtf(pilots->symbol_energy) * sl_grid_get(y, antenna, i) + symbol * cexp(I * antenna);
      sl_grid_re(y, antenna)[i] = (float)creal(sum);
      sl_grid_im(y, antenna)[i] = (float)cimag(sum);
    }
  }
  for (uint32_t antenna = 0; antenna < y->streams; antenna++)
    sl_random_add_noise(&pilots->random, 1, sl_grid_re(y, antenna), sl_grid_im(y, antenna), sl_grid_res(y));
  pilots->received = y;
}

static SlPilots pilots_of(const Rig *rig, uint32_t drop) {
  const Case *is = &rig->is;
  return (SlPilots){.ports = {is->subcarriers, rig->subcarriers, rig->groups, is->first_port, is->layers, is->ports},
                    .symbol_energy = (float)sl_from_db(is->snr_db),
                    .noise = 1,
                    .g = &rig->g,
                    .random = test_random(2 * drop + 1)};
}

static void estimate(Rig *rig, uint32_t drop) {
  SlPilots pilots = pilots_of(rig, drop);
  if (rig->is.cdm_groups)
    receive(rig, &pilots);
  sl_estimator_run(rig->estimator, &pilots, &rig->estimate, rig->error);
}

/* Error powers are per entry of g. */
typedef struct {
  double measured, reported;
  double slope; /* of the truth against the estimate: below 1, LLRs are overconfident */
  double measured_at[MOST], reported_at[MOST];
} Errors;

static Errors measure_rig(Rig *rig) {
  const Case is = rig->is;
  const uint32_t data_symbols = sl_data_layout(&rig->settings.carrier, 1).symbols;
  Errors errors = {0};
  double power = 0;
  for (uint32_t drop = 0; drop < is.drops; drop++) {
    draw(rig, drop);
    estimate(rig, drop);
    for (uint32_t i = 0; i < is.subcarriers; i++)
      errors.reported_at[i] += (double)rig->error[i] / sl_from_db(is.snr_db) / is.layers / is.drops;
    for (uint32_t segment = 0; segment < is.segments; segment++) {
      channel_at(rig, sl_segment_fraction(&rig->settings.carrier, segment, is.segments), &rig->truth);
      const uint32_t symbols = sl_segment_start(segment + 1, is.segments, data_symbols) -
                               sl_segment_start(segment, is.segments, data_symbols);
      const double share = (double)symbols / data_symbols / (is.rx * is.layers * is.drops);
      for (uint32_t entry = 0; entry < is.rx * is.layers; entry++) {
        const float *truth = sl_matrices_re(&rig->truth, entry / is.layers, entry % is.layers);
        const float *guess = sl_matrices_re(&rig->estimate.segment[segment], entry / is.layers, entry % is.layers);
        for (size_t i = 0; i < is.subcarriers; i++) {
          for (size_t part = i; part < 2 * rig->truth.stride; part += rig->truth.stride) {
            errors.measured_at[i] += share * (guess[part] - truth[part]) * (guess[part] - truth[part]);
            errors.slope += share * guess[part] * truth[part];
            power += share * guess[part] * guess[part];
          }
        }
      }
    }
  }
  errors.slope /= power;
  for (uint32_t i = 0; i < is.subcarriers; i++) {
    errors.measured += errors.measured_at[i] / is.subcarriers;
    errors.reported += errors.reported_at[i] / is.subcarriers;
  }
  return errors;
}

static Errors measure(Case is) {
  g_autoptr(Rig) rig = rig_new(is);
  return measure_rig(rig);
}

/* Whitening by the stated covariance must leave the real error white, even along the antennas' weakest mode. */
TEST(the_error_is_correlated_between_the_antennas_as_stated) {
  for (int lmmse = 0; lmmse < 2; lmmse++) {
    g_autoptr(Rig) rig = rig_new((Case){lmmse ? SL_ESTIMATION_LMMSE : SL_ESTIMATION_LS, "tdl-c", 45, 300,
                                        .rx_correlation = 0.3874, .group = 12});
    SlMatrices covariance = {0}, whitening = {0}, white = {0};
    double powers[4] = {0};
    for (uint32_t drop = 0; drop < rig->is.drops; drop++) {
      draw(rig, drop);
      estimate(rig, drop);
      sl_covariance_start(&covariance, 4, MOST, rig->error);
      sl_estimator_correlate(rig->estimator, NULL, 0, &covariance);
      sl_whitening(&covariance, &whitening);
      SlMatrices *error = rig->estimate.segment;
      for (size_t i = 0; i < 2 * error->stride * error->rows * error->cols; i++)
        sl_matrices_re(error, 0, 0)[i] -= sl_matrices_re(rig->g.segment, 0, 0)[i];
      sl_matrices_multiply(&whitening, error, (float)sqrt(sl_from_db(rig->is.snr_db)), &white);
      for (uint32_t i = 0; i < MOST * 4 * white.cols; i++)
        powers[i % 4] +=
            pow(cabs(sl_matrices_get(&white, i / 4 % MOST, i % 4, i / 4 / MOST)), 2) / MOST / rig->is.drops;
    }
    for (size_t antenna = 0; antenna < 4; antenna++)
      CHECK_NEAR(powers[antenna], 1, 0.2);
    sl_matrices_clear(&covariance);
    sl_matrices_clear(&whitening);
    sl_matrices_clear(&white);
  }
}

TEST(the_error_that_is_expected_without_pilots_is_the_one_measured) {
  for (uint32_t i = 0; i < 12; i++) {
    g_autoptr(Rig) rig =
        rig_new((Case){methods[i % 2], "tdl-c", i & 2 ? 40 : 5, 300, .group = 12, .cdm_groups = i / 4});
    const double snr = sl_from_db(rig->is.snr_db);
    const double measured = measure_rig(rig).measured * snr * rig->is.layers;
    float error[12 + SL_MAX_LANES];
    sl_estimator_expect(rig->estimator, (SlComb){.width = 12, .ports = 2}, (double[]){snr, snr}, 2, error);
    double expected = 0;
    for (size_t k = 0; k < 12; k++)
      expected += (double)error[k] / 12;
    CHECK_NEAR(expected / measured, 1, 0.15);
  }
}

TEST(pilots_fit_where_each_port_gets_one) {
  CHECK(sl_pilots_fit(SL_PRECODER_WIDEBAND, 2, 24));
  CHECK(!sl_pilots_fit(SL_PRECODER_WIDEBAND, 2, 25));
  CHECK(sl_pilots_fit(24, 1, 12));
  CHECK(!sl_pilots_fit(24, 1, 13));
  CHECK(sl_pilots_fit(1, 2, 2));
  CHECK(!sl_pilots_fit(1, 2, 3));
  CHECK(sl_pilots_fit(6, 2, 12));
  CHECK(!sl_pilots_fit(5, 2, 1));
  CHECK(!sl_pilots_fit(18, 2, 1));
  CHECK(!sl_pilots_fit(12, 0, 1));
  CHECK(sl_pilots_fit(12, 6, 64));
  CHECK(!sl_pilots_fit(12, 6, 65));
}

static bool combs_share_out(uint32_t width, uint32_t symbols, uint32_t ports) {
  uint8_t owners[SL_SLOT_SYMBOLS][SL_MAX_WINDOW] = {0};
  uint32_t total = 0;
  for (uint32_t port = 0; port < ports; port++) {
    SlPilotRe res[SL_MAX_WINDOW * SL_SLOT_SYMBOLS];
    const uint32_t count = sl_comb_res((SlComb){width, symbols, port, ports, 0}, res);
    for (uint32_t i = 0; i < count; i++)
      if (res[i].subcarrier >= width || res[i].symbol >= symbols || owners[res[i].symbol][res[i].subcarrier]++)
        return false;
    if (count == 0)
      return false;
    total += count;
  }
  return total == width * symbols;
}

TEST(every_re_has_one_port_and_every_port_an_re) {
  for (uint32_t width = 1; width <= SL_MAX_WINDOW; width++)
    for (uint32_t symbols = 1; symbols <= SL_SLOT_SYMBOLS; symbols++)
      for (uint32_t ports = 1; sl_pilots_fit(width, symbols, ports); ports++)
        CHECK(combs_share_out(width, symbols, ports));
}

/* The mean of n pilots, each `ports` times as strong as a layer's data: 1 / (1 + n ports snr). */
TEST(lmmse_meets_the_wiener_error_on_a_flat_channel) {
  const uint32_t groups[] = {2, 12, 48};
  for (size_t i = 0; i < G_N_ELEMENTS(groups); i++) {
    for (int snr_db = -10; snr_db <= 30; snr_db += 20) {
      const Errors errors = measure((Case){SL_ESTIMATION_LMMSE, NULL, snr_db, .layers = 4, .group = groups[i]});
      const double expected = 1 / (1 + 2 * groups[i] * sl_from_db(snr_db));
      CHECK_NEAR(errors.measured / expected, 1, 0.05);
      CHECK_NEAR(errors.reported / expected, 1, 0.02);
    }
  }
}

/* With two ports, 6 subcarriers of 12 hold a pilot, 1 copies its neighbour and 5 take the mean of two. Shrinking turns
 * an error e into e / (1 + e). */
TEST(ls_meets_its_closed_form_on_a_flat_channel) {
  for (int snr_db = -10; snr_db <= 30; snr_db += 20) {
    const double e = 1 / (2 * sl_from_db(snr_db));
    const double expected = (7 * e / (1 + e) + 5 * e / (2 + e)) / 12;
    const Errors errors = measure((Case){SL_ESTIMATION_LS, NULL, snr_db, .group = 12, .dmrs_symbols = 1});
    CHECK_NEAR(errors.measured / expected, 1, 0.02);
    CHECK_NEAR(errors.reported / expected, 1, 0.02);

    const Errors averaged = measure((Case){SL_ESTIMATION_LS, NULL, snr_db, .layers = 1, .dmrs_symbols = 3});
    CHECK_NEAR(averaged.measured * (1 + 3 * sl_from_db(snr_db)), 1, 0.02);
  }
}

/* TS 38.211 Table 7.4.1.1.2-1. The signs are taken against the first port of each CDM group. */
TEST(type1_has_the_standards_subcarriers_cover_codes_and_power) {
  static const int table[8][3] = {{0, 1, 1},  {0, -1, 1},  {1, 1, 1},  {1, -1, 1},
                                  {0, 1, -1}, {0, -1, -1}, {1, 1, -1}, {1, -1, -1}}; /* delta, wf(1), wt(1) */
  g_autoptr(Rig) rig = rig_new(
      (Case){SL_ESTIMATION_LS, .layers = 8, .subcarriers = 24, .dmrs_symbols = 4, .cdm_groups = 2, .length = 2});
  draw(rig, 0);
  estimate(rig, 0);
  for (uint32_t port = 0; port < 8; port++) {
    for (int re = 0; re < 4 * 24; re++) {
      const int *row = table[port];
      const int sign = re % 2 != row[0] ? 0 : (re % 4 >= 2 ? row[1] : 1) * (re / 24 % 2 ? row[2] : 1);
      const double complex product = sl_grid_get(&rig->sent, port, re) * conj(sl_grid_get(&rig->sent, 2 * row[0], re));
      CHECK_NEAR(cabs(product - 2 * sign), 0, 1e-6);
    }
  }
}

/* A PRB has 6 pilots of a port in each symbol, each as strong as there are groups, however many ports lie on them. */
TEST(superposed_ports_are_separated_with_the_wiener_error_of_one_alone) {
  const Case cases[] = {{.layers = 1, .cdm_groups = 1},
                        {.layers = 2, .cdm_groups = 1},
                        {.layers = 4, .cdm_groups = 2},
                        {.layers = 8, .cdm_groups = 2, .length = 2}};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
    Case is = cases[i / 2];
    is.method = SL_ESTIMATION_LMMSE;
    is.snr_db = i % 2 ? 30 : 0;
    is.group = 12;
    CHECK_NEAR(measure(is).measured * (1 + 12 * is.cdm_groups * sl_from_db(is.snr_db)), 1, 0.05);
  }
}

/* A cover code cancels its neighbour only as far as that is flat, which leaves half of its step over two subcarriers.
 */
TEST(despreading_lets_through_the_slope_of_the_other_port) {
  g_autoptr(Rig) rig = rig_new((Case){SL_ESTIMATION_LS, NULL, 100, .rx = 1, .subcarriers = 12, .cdm_groups = 1});
  draw(rig, 0);
  for (uint32_t i = 0; i < 12; i++)
    sl_matrices_set(&rig->g.segment[0], i, 0, 1, 0.1 * i * I);
  estimate(rig, 0);
  CHECK_NEAR(cabs(sl_matrices_get(&rig->estimate.segment[0], 5, 0, 0) - (1 - 0.1 * I)), 0, 1e-4);
  CHECK_NEAR(cabs(sl_matrices_get(&rig->estimate.segment[0], 5, 0, 1) - 0.5 * I), 0, 1e-4);
}

typedef struct {
  double along, across; /* the learned power in the interferer's direction, and at right angles to it */
  double honesty;       /* the noise that its inverse lets through, over what it claims, if the noise is white */
} Learned;

static Learned learn(Case is) {
  g_autoptr(Rig) rig = rig_new(is);
  SlMatrices covariance = {0};
  Learned learned = {0};
  double claimed = 0;
  for (uint32_t drop = 0; drop < rig->is.drops; drop++) {
    draw(rig, drop);
    SlPilots pilots = pilots_of(rig, drop);
    receive(rig, &pilots);
    sl_estimator_run_blind(rig->estimator, &pilots, &rig->estimate, &covariance);
    for (uint32_t i = 0; i < MOST; i++) {
      const double a = creal(sl_matrices_get(&covariance, i, 0, 0));
      const double d = creal(sl_matrices_get(&covariance, i, 1, 1));
      const double complex b = sl_matrices_get(&covariance, i, 0, 1);
      const double determinant = a * d - creal(b * conj(b));
      learned.along += ((a + d) / 2 + creal(b * cexp(I))) / MOST / rig->is.drops;
      learned.across += ((a + d) / 2 - creal(b * cexp(I))) / MOST / rig->is.drops;
      learned.honesty += (a * a + d * d + 2 * creal(b * conj(b))) / (determinant * determinant);
      claimed += (a + d) / determinant;
    }
  }
  learned.honesty /= claimed;
  sl_matrices_clear(&covariance);
  return learned;
}

TEST(the_residuals_show_white_noise_and_an_interferer_at_their_powers) {
  for (uint32_t groups = 0; groups <= 2; groups++) {
    Case is = {SL_ESTIMATION_LMMSE, "tdlc300", 25, .rx = 2, .group = 24, .cdm_groups = groups};
    CHECK_NEAR(learn(is).honesty, 1, 0.05);
    is.model = "rayleigh";
    is.interferer_db = 15;
    const Learned learned = learn(is);
    CHECK_NEAR(learned.along / (1 + 2 * sl_from_db(15)), 1, 0.1);
    CHECK_BETWEEN(learned.across, 1, 1.4);
  }
}

TEST(estimates_are_finite_at_any_snr_and_tend_to_the_truth) {
  for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
    for (int snr_db = -100; snr_db <= 150; snr_db += 25) {
      Case is = {methods[m], "rayleigh", snr_db, .subcarriers = 60, .segments = 3, .drops = 2};
      const double bound = 1 / sl_from_db(snr_db) + 1e-12;
      const Errors flat = measure(is);
      CHECK_BETWEEN(flat.measured, 0, bound);
      CHECK_BETWEEN(flat.reported, 1e-20, bound);
      is.model = "tdlc300";
      is.doppler_hz = 300;
      const Errors selective = measure(is);
      CHECK_BETWEEN(selective.measured, 0, bound + 0.1);
      CHECK_BETWEEN(selective.reported, 1e-20, bound + 0.1);
    }
  }
}

TEST(a_silent_layer_at_300_db_is_estimated_as_zero) {
  for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
    g_autoptr(Rig) rig = rig_new((Case){methods[m], NULL, 300, .rx = 1, .subcarriers = 12});
    draw(rig, 0);
    for (uint32_t i = 0; i < 12; i++)
      sl_matrices_set(&rig->g.segment[0], i, 0, 1, 0);
    estimate(rig, 0);
    CHECK_NEAR(cabs(sl_matrices_get(&rig->estimate.segment[0], 5, 0, 0) - 1), 0, 1e-6);
    CHECK_BETWEEN(cabs(sl_matrices_get(&rig->estimate.segment[0], 5, 0, 1)), 0, 1e-14);
    CHECK_BETWEEN(rig->error[5] / 1e30, 0, 1e-12);
  }
}

TEST(reported_error_is_the_measured_one_and_lmmse_beats_ls) {
  const Case cases[] = {
      {.model = "tdl-a", .snr_db = 20, .delay_spread_ns = 30, .layers = 4, .group = 12},
      {.model = "tdl-c", .snr_db = 40, .delay_spread_ns = 1000, .layers = 4},
      {.model = "tdlc300", .snr_db = -8, .rx = 7, .layers = 1, .subcarriers = 300},
      {.model = "tdlc300", .snr_db = 70, .group = 24},
      {.model = "tdlb100", .snr_db = 15, .doppler_hz = 400, .group = 24, .dmrs_symbols = 3, .segments = 5},
      {.model = "tdl-d", .snr_db = 10, .delay_spread_ns = 300, .doppler_hz = 200, .segments = 4},
      {.model = "tdlc300", .snr_db = 10, .doppler_hz = 300, .dmrs_symbols = 1, .segments = 3},
      {.model = "tdlc300",
       .snr_db = 5,
       .doppler_hz = 100,
       .first_port = 29,
       .ports = 40,
       .group = 12,
       .dmrs_symbols = 4,
       .segments = 2},
      {.model = "tdlc300", .snr_db = 35, .layers = 4, .group = 24, .cdm_groups = 2},
      {.model = "tdlb100", .snr_db = 5, .doppler_hz = 800, .dmrs_symbols = 3, .segments = 6, .cdm_groups = 1},
      {.model = "tdlc300",
       .snr_db = 30,
       .doppler_hz = 300,
       .rx = 2,
       .layers = 8,
       .subcarriers = 144,
       .dmrs_symbols = 4,
       .segments = 3,
       .cdm_groups = 2,
       .length = 2},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    double measured[G_N_ELEMENTS(methods)];
    for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
      Case is = cases[i];
      is.method = methods[m];
      is.drops = 60;
      const Errors errors = measure(is);
      CHECK_NEAR(errors.measured / errors.reported, 1, 0.08);
      CHECK_NEAR(errors.slope, 1, 0.03);
      measured[m] = errors.measured;
    }
    CHECK_BETWEEN(measured[1] / measured[0], 0, 0.95);
  }
}

/* The weakest layer changes across a window as much as the strongest, and must not be smoothed more for being weak. */
TEST(the_weak_layers_of_an_svd_are_not_estimated_overconfidently) {
  const Case cases[] = {
      {.model = "tdl-a", .snr_db = 35, .group = 12},
      {.model = "tdlc300", .snr_db = 20, .group = 12},
      {.model = "tdl-a", .snr_db = 5, .doppler_hz = 300, .group = 48, .segments = 2},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    Case is = cases[i];
    is.method = SL_ESTIMATION_LMMSE;
    is.delay_spread_ns = 30;
    is.layers = 4;
    is.svd = true;
    const Errors errors = measure(is);
    CHECK_NEAR(errors.measured / errors.reported, 1, 0.08);
  }
}

TEST(reported_error_follows_the_window_edges) {
  for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
    g_autoptr(Rig) rig = rig_new((Case){methods[m], "tdlc300", 30, .layers = 4, .subcarriers = 96, .drops = 300});
    const Errors errors = measure_rig(rig);
    for (uint32_t i = 0; i < 96; i++)
      CHECK_NEAR(errors.measured_at[i] / errors.reported_at[i], 1, 0.1);
    CHECK(errors.reported_at[95] > 1.5 * errors.reported_at[72]);
  }
}

TEST(nothing_leaks_across_a_change_of_precoder_or_a_gap) {
  const uint32_t widths[] = {1, 3, 12, 60};
  for (size_t n = 0; n < 4 * G_N_ELEMENTS(widths); n++) {
    const uint32_t width = widths[n / 4];
    const bool gaps = n & 2;
    g_autoptr(Rig) rig = rig_new((Case){methods[n & 1], NULL, 100, .subcarriers = 180, .group = gaps ? 0 : width});
    draw(rig, 0);
    SlMatrices *g = &rig->g.segment[0];
    for (uint32_t i = 0; i < g->count; i++) {
      const uint32_t run = i / width;
      rig->subcarriers[i] += gaps ? 12 * run : 0;
      for (uint32_t entry = 0; entry < 8; entry++)
        sl_matrices_set(g, i, entry / 2, entry % 2, (run % 2 ? 30 : 1) * cexp(I * (2.0 * run + entry)));
    }
    estimate(rig, 0);
    double worst = 0;
    for (uint32_t i = 0; i < g->count; i++)
      for (uint32_t entry = 0; entry < 8; entry++)
        worst = fmax(worst, cabs(sl_matrices_get(&rig->estimate.segment[0], i, entry / 2, entry % 2) -
                                 sl_matrices_get(g, i, entry / 2, entry % 2)));
    CHECK_BETWEEN(worst, 1e-6, 1e-4);
  }
}

TEST(more_dmrs_symbols_track_a_fast_channel) {
  for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
    Case is = {methods[m], "rayleigh", 50, .doppler_hz = 500, .subcarriers = 12, .segments = 12, .drops = 300};
    is.dmrs_symbols = 1;
    const double one = measure(is).measured;
    double expected = 0;
    for (uint32_t symbol = 0; symbol < DATA_SYMBOLS; symbol++)
      expected +=
          pow(j0(2 * M_PI * 500 * slot_s * ((symbol + 0.5) / DATA_SYMBOLS - 0.5)), (double)m + 1) / DATA_SYMBOLS;
    /* The best constant factor for ls, and the best for each symbol for lmmse. */
    CHECK_NEAR(one / (1 - (methods[m] == SL_ESTIMATION_LS ? expected * expected : expected)), 1, 0.08);
    is.dmrs_symbols = 4;
    CHECK_BETWEEN(measure(is).measured / one, 0, methods[m] == SL_ESTIMATION_LS ? 0.05 : 1e-3);
  }
}

/* Other draws of the channel than those that measure_rig meets, at another level. */
static SlRecording *record_draws(Rig *rig) {
  enum { SLOTS = 1000 };
  const uint32_t subcarriers = rig->is.subcarriers;
  g_autofree double complex *entries = g_malloc_n((size_t)SLOTS * subcarriers, sizeof *entries);
  for (uint32_t slot = 0; slot < SLOTS; slot++) {
    draw(rig, rig->is.drops + slot);
    for (uint32_t i = 0; i < subcarriers; i++)
      entries[slot * subcarriers + i] = 1e-4 * sl_matrices_get(&rig->g.segment[0], i, 0, 0);
  }
  return test_npy_recording((TestNpyShape){SLOTS, subcarriers, 1, 1}, entries);
}

TEST(a_recording_teaches_the_estimators_what_its_profile_would) {
  for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
    for (int spread_ns = 10; spread_ns <= 1000; spread_ns *= 10) {
      g_autoptr(Rig) rig = rig_new((Case){methods[m], "tdl-c", 35, .delay_spread_ns = spread_ns, .subcarriers = 48});
      const Errors expected = measure_rig(rig);
      g_autoptr(SlRecording) recording = record_draws(rig);
      rig->model = (SlChannelModel){.kind = SL_CHANNEL_RECORDED, .recording = recording};
      rig->statistics.delay_spread_ns = 30;
      sl_estimator_free(rig->estimator);
      rig->estimator = sl_estimator_new(&rig->settings);
      const Errors errors = measure_rig(rig);
      CHECK_NEAR(errors.measured / expected.measured, 1, 0.05);
      CHECK_NEAR(errors.reported / expected.reported, 1, 0.1);
    }
  }
}

/* The filters of these slots come to more than the cache holds. */
TEST(results_do_not_depend_on_earlier_slots) {
  const Case is = {SL_ESTIMATION_LMMSE, "tdlb100",         12.3,         .doppler_hz = 200, .layers = 4,
                   .subcarriers = 60,   .dmrs_symbols = 4, .segments = 3};
  g_autoptr(Rig) fresh = rig_new(is);
  g_autoptr(Rig) used = rig_new(is);
  draw(used, 1);
  for (uint32_t step = 0; step < 60; step++) {
    used->is.snr_db = is.snr_db + 59.2 - step;
    estimate(used, step);
  }
  used->is = fresh->is;
  draw(used, 0);
  draw(fresh, 0);
  estimate(used, 0);
  estimate(fresh, 0);
  for (uint32_t i = 0; i < is.subcarriers; i++) {
    CHECK_EQUAL(used->error[i], fresh->error[i]);
    for (uint32_t entry = 0; entry < 16; entry++)
      CHECK(sl_matrices_get(&used->estimate.segment[2], i, entry / 4, entry % 4) ==
            sl_matrices_get(&fresh->estimate.segment[2], i, entry / 4, entry % 4));
  }
}
