#include "precoding/codebook.h"

#include <math.h>

#include "support/batch.h"

/* How many precoders the standard has at rank 1, 2, 3 or 4, 5 or 6, and 7 or 8. */
static const struct {
  uint32_t n1, n2, sizes[5];
} panels[] = {
    {1, 1, {4, 2}},
    {2, 1, {32, 32, 16}},
    {2, 2, {256, 512, 384, 128, 128}},
    {4, 1, {64, 128, 96, 32, 16}},
    {3, 2, {384, 768, 768, 192, 96}},
    {6, 1, {96, 192, 192, 48, 48}},
    {4, 2, {512, 1024, 512, 256, 128}},
    {8, 1, {128, 256, 128, 64, 64}},
    {4, 3, {768, 1536, 768, 384, 384}},
    {6, 2, {768, 1536, 768, 384, 192}},
    {12, 1, {192, 384, 192, 96, 96}},
    {4, 4, {1024, 2048, 1024, 512, 512}},
    {8, 2, {1024, 2048, 1024, 512, 256}},
    {16, 1, {256, 512, 256, 128, 128}},
};

static uint32_t standard_size(uint32_t n1, uint32_t n2, uint32_t rank) {
  for (size_t i = 0; i < G_N_ELEMENTS(panels); i++)
    if (panels[i].n1 == n1 && panels[i].n2 == n2 && rank >= 1 && rank <= 8)
      return panels[i].sizes[rank == 1 ? 0 : (rank + 1) / 2];
  return 0;
}

TEST(the_standard_s_codebooks_have_its_sizes_and_no_others_exist) {
  uint32_t total = 0;
  for (uint32_t n1 = 0; n1 <= 32; n1++) {
    for (uint32_t n2 = 0; n2 <= 8; n2++) {
      for (uint32_t rank = 0; rank <= 9; rank++) {
        SlCodebook codebook;
        const uint32_t size = sl_codebook_init(&codebook, n1, n2, rank, NULL) ? sl_codebook_size(&codebook) : 0;
        CHECK_EQUAL(size, standard_size(n1, n2, rank));
        total += size;
      }
    }
  }
  CHECK_EQUAL(total, 38310);
}

static void each_codebook(void (*check)(const SlCodebook *codebook)) {
  for (size_t i = 0; i < G_N_ELEMENTS(panels); i++) {
    SlCodebook codebook;
    for (uint32_t rank = 1; sl_codebook_init(&codebook, panels[i].n1, panels[i].n2, rank, NULL); rank++)
      check(&codebook);
  }
}

static uint32_t phase_of(const SlCodebook *codebook, uint32_t number, uint32_t port, uint32_t layer) {
  return sl_codebook_phase(codebook, sl_codebook_column(codebook, sl_codebook_pmi(codebook, number), layer), port);
}

/* All the precoders, with columns of norm 1. */
static SlMatrices precoders_of(const SlCodebook *codebook) {
  SlMatrices w = {0};
  sl_matrices_shape(&w, sl_codebook_ports(codebook), codebook->rank, sl_codebook_size(codebook));
  for (uint32_t number = 0; number < w.count; number++) {
    for (uint32_t port = 0; port < w.rows; port++) {
      for (uint32_t layer = 0; layer < w.cols; layer++) {
        const double angle = 2 * G_PI * phase_of(codebook, number, port, layer) / SL_CODEBOOK_TURN;
        sl_matrices_set(&w, number, port, layer, cexp(angle * (double complex)I) / sqrt(w.rows));
      }
    }
  }
  return w;
}

static void check_orthonormal(const SlCodebook *codebook) {
  g_auto(SlMatrices) w = precoders_of(codebook);
  CHECK_BETWEEN(batch_orthonormal_error(&w), 0, 1e-6);
}

TEST(every_codebook_precoder_has_orthonormal_columns) {
  each_codebook(check_orthonormal);
}

static void check_distinct(const SlCodebook *codebook) {
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  const uint32_t ports = sl_codebook_ports(codebook), entries = ports * codebook->rank;
  for (uint32_t number = 0; number < sl_codebook_size(codebook); number++) {
    uint8_t *phases = g_malloc(entries);
    for (uint32_t entry = 0; entry < entries; entry++)
      phases[entry] = (uint8_t)phase_of(codebook, number, entry % ports, entry / ports);
    g_hash_table_add(seen, g_bytes_new_take(phases, entries));
  }
  CHECK_EQUAL(g_hash_table_size(seen), sl_codebook_size(codebook));
}

TEST(no_precoder_is_in_a_codebook_twice) {
  each_codebook(check_distinct);
}

/* The mean of W W^H is a multiple of the identity, so no channel is favoured. */
static void check_isotropic(const SlCodebook *codebook) {
  if (codebook->rank > 2)
    return;
  g_auto(SlMatrices) w = precoders_of(codebook);
  for (uint32_t port = 1; port < w.rows; port++) {
    double complex sum = 0;
    for (uint32_t number = 0; number < w.count; number++)
      for (uint32_t layer = 0; layer < w.cols; layer++)
        sum += sl_matrices_get(&w, number, port, layer) * conj(sl_matrices_get(&w, number, 0, layer));
    CHECK_BETWEEN(cabs(sum) / w.count, 0, 1e-7);
  }
}

TEST(a_codebook_of_rank_1_or_2_sends_equally_in_all_directions) {
  each_codebook(check_isotropic);
}

/* The share of the power that n antennas in a line keep, when their phases are off by so many turns from each to the
 * next. */
static double array_factor(uint32_t n, double turns) {
  return pow(sin(G_PI * n * turns) / (n * sin(G_PI * turns)), 2);
}

static void check_plane_waves(const SlCodebook *codebook) {
  if (codebook->rank > 1)
    return;
  const uint32_t n1 = codebook->n1, n2 = codebook->n2;
  /* At worst the wave lies midway between two beams in each dimension, and between two co-phasings. */
  const double least = array_factor(n1, 0.125 / n1) * array_factor(n2, 0.125 / n2) * array_factor(2, 0.125);
  g_auto(SlMatrices) w = precoders_of(codebook);
  SlRandom random = test_random(w.count);
  for (int trial = 0; trial < 20; trial++) {
    const double along_n1 = sl_random_uniform(&random), along_n2 = sl_random_uniform(&random);
    const double between_polarisations = sl_random_uniform(&random);
    double complex wave[SL_MAX_TX] = {0};
    for (uint32_t port = 0; port < w.rows; port++) {
      const uint32_t polarisation = port / (n1 * n2), a = port % (n1 * n2) / n2, b = port % n2;
      const double turns = a * along_n1 + b * along_n2 + polarisation * between_polarisations;
      wave[port] = cexp(2 * G_PI * turns * (double complex)I) / sqrt(w.rows);
    }
    double best = 0;
    for (uint32_t number = 0; number < w.count; number++) {
      double complex received = 0;
      for (uint32_t port = 0; port < w.rows; port++)
        received += wave[port] * sl_matrices_get(&w, number, port, 0);
      best = fmax(best, pow(cabs(received), 2));
    }
    CHECK_BETWEEN(best, least, 1 + 1e-6);
  }
}

TEST(a_codebook_of_rank_1_has_a_beam_close_to_any_plane_wave) {
  each_codebook(check_plane_waves);
}
