/* The search against trying every precoder on every tone, in double precision. */
#include "ue/pmi_search.h"

#include "algebra/dense.h"
#include "base/units.h"
#include "channel/channel.h"
#include "support/batch.h"

enum { TONES = 48, RX = 4, SUBBAND_TONES = 12, SUBBANDS = TONES / SUBBAND_TONES };

static double complex product_entry(const SlMatrices *h, uint32_t tone, const SlMatrices *w, uint32_t row,
                                    uint32_t col) {
  double complex sum = 0;
  for (uint32_t port = 0; port < h->cols; port++)
    sum += sl_matrices_get(h, tone, row, port) * sl_matrices_get(w, 0, port, col);
  return sum;
}

/* The sum of log2(1 + SINR) over the layers of a linear MMSE receiver, from the diagonal of (I + G^H G)^-1. */
static double linear_bits(const SlMatrices *h, uint32_t tone, const SlMatrices *w, double snr) {
  const uint32_t rank = w->cols;
  double complex g[RX][RX] = {0}, gram[RX * RX], inverse[RX * RX] = {0};
  for (uint32_t i = 0; i < RX * rank; i++)
    g[i % RX][i / RX] = sqrt(snr / rank) * product_entry(h, tone, w, i % RX, i / RX);
  for (uint32_t i = 0; i < rank * rank; i++) {
    gram[i] = inverse[i] = i / rank == i % rank;
    for (uint32_t row = 0; row < RX; row++)
      gram[i] += conj(g[row][i / rank]) * g[row][i % rank];
  }
  sl_dense_solve(gram, rank, inverse, rank);
  double bits = 0;
  for (uint32_t layer = 0; layer < rank; layer++)
    bits -= log2(creal(inverse[layer * (rank + 1)]));
  return bits;
}

/* With the given co-phasings, or else the best in each subband. */
static double bits_under(const SlPmiProblem *problem, const SlCodebook *codebook, SlPmi pmi, const uint8_t *given) {
  g_auto(SlMatrices) w = {0};
  sl_matrices_shape(&w, sl_codebook_ports(codebook), codebook->rank, 1);
  double best[SUBBANDS] = {0};
  for (pmi.i2 = 0; pmi.i2 < codebook->counts.i2; pmi.i2++) {
    double bits[SUBBANDS] = {0};
    sl_codebook_set(codebook, pmi, &w, 0);
    for (uint32_t tone = 0; tone < TONES; tone++)
      bits[problem->subbands[tone]] += linear_bits(problem->h, tone, &w, problem->snr);
    for (uint32_t subband = 0; subband < SUBBANDS; subband++)
      if (!given || given[subband] == pmi.i2)
        best[subband] = fmax(best[subband], bits[subband]);
  }
  return best[0] + best[1] + best[2] + best[3];
}

static SlMatrices draw_channel(uint32_t ports, uint32_t trial) {
  SlChannelModel model;
  sl_channel_model_builtin("tdl-c", &model);
  SlChannel *channel = sl_channel_new(&(SlChannelSettings){.model = &model,
                                                           .delay_spread_ns = trial % 2 ? 300 : 30,
                                                           .tx_correlation = trial % 3 * 0.01},
                                      &(SlChannelShape){RX, ports, 12 * TONES, 30e3, 5e-4});
  uint32_t subcarriers[TONES];
  for (uint32_t i = 0; i < TONES; i++)
    subcarriers[i] = 12 * i;
  SlTones *tones = sl_tones_new(channel, subcarriers, TONES);
  SlFading *fading = sl_fading_new(channel);
  SlMatrices h = {0};
  sl_fading_draw(fading, test_random(trial));
  sl_fading_response(fading, 0, tones, 0, TONES, &h);
  sl_fading_free(fading);
  sl_tones_free(tones);
  sl_channel_free(channel);
  return h;
}

/* The share of the best precoder's capacity that the one found has. */
static double share_found(SlPmiSearch *search, uint32_t n1, uint32_t n2, uint32_t trial) {
  SlCodebook codebook;
  CHECK(sl_codebook_init(&codebook, n1, n2, 1 + trial % MIN(RX, 2 * n1 * n2), NULL));
  g_auto(SlMatrices) h = draw_channel(2 * n1 * n2, trial);
  uint8_t subbands[TONES];
  for (uint32_t tone = 0; tone < TONES; tone++)
    subbands[tone] = (uint8_t)(trial % 5 < 2 ? tone / SUBBAND_TONES : 0);
  const SlPmiProblem problem = {&h, sl_from_db(7.0 * (trial % 7) - 10), subbands, false, false};
  SlSubbandPmi found;
  sl_pmi_search_start(search, &problem);
  sl_pmi_search(search, &codebook, &found);
  double best = 0;
  for (uint32_t number = 0; number < sl_codebook_size(&codebook); number += codebook.counts.i2)
    best = fmax(best, bits_under(&problem, &codebook, sl_codebook_pmi(&codebook, number), NULL));
  return bits_under(&problem, &codebook, found.wideband, found.i2) / best;
}

TEST(a_small_codebook_is_searched_whole) {
  SlPmiSearch *search = sl_pmi_search_new();
  for (uint32_t trial = 0; trial < 24; trial++)
    CHECK_NEAR(share_found(search, 1 + trial / 12, 1, trial), 1, 1e-5);
  sl_pmi_search_free(search);
}

TEST(the_search_of_a_large_codebook_loses_under_one_percent) {
  const uint32_t panels[][2] = {{4, 4}, {8, 2}, {16, 1}, {3, 2}, {4, 3}};
  SlPmiSearch *search = sl_pmi_search_new();
  for (uint32_t trial = 0; trial < 12; trial++) {
    const uint32_t *panel = panels[trial % G_N_ELEMENTS(panels)];
    CHECK_BETWEEN(share_found(search, panel[0], panel[1], trial), 0.99, 1 + 1e-5);
  }
  sl_pmi_search_free(search);
}
