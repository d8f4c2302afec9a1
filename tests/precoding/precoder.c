#include "precoding/precoder.h"

#include <lapacke.h>
#include <math.h>

#include "base/units.h"
#include "support/batch.h"

enum { BGMD, UCD, GMD, SVD, IDENTITY, PRECODERS };

static SlPrecoderDesign shaped_design(int precoder, SlPowerLoading loading, uint32_t layers, double snr_db) {
  return (SlPrecoderDesign){.precoder = sl_precoders[precoder],
                            .loading = loading,
                            .layers = layers,
                            .snr = sl_from_db(snr_db),
                            .constellation = {.qm = 6, .nu = 0.1, .energy = 9.9661},
                            .assumed_energy = 42};
}

static SlMatrices design_for(const SlPrecoderDesign *design, const SlMatrices *h) {
  SlBeams beams = batch_beams(h, MIN(h->cols, SL_MAX_LAYERS));
  SlMatrices f = {0};
  sl_precoder_design(design, &beams, &f);
  sl_beams_clear(&beams);
  return f;
}

/* The largest over the smallest entry of R's diagonal, for [alpha H F; sqrt(lambda) I] = Q R. */
static double diagonal_spread(const SlPrecoderDesign *design, double lambda, const SlMatrices *h, const SlMatrices *f,
                              size_t index) {
  enum { ROWS = SL_MAX_RX + SL_MAX_LAYERS };
  const double alpha = sqrt(design->snr / (design->layers * design->constellation.energy));
  double complex columns[SL_MAX_LAYERS + 1][ROWS] = {0};
  double complex reflectors[SL_MAX_LAYERS];
  for (uint32_t col = 0; col < f->cols; col++) {
    for (uint32_t row = 0; row < h->rows; row++)
      columns[col][row] = alpha * batch_product(h, f, index, row, col);
    columns[col][SL_MAX_RX + col] = sqrt(lambda);
  }
  CHECK(LAPACKE_zgeqrf(LAPACK_COL_MAJOR, ROWS, (int)f->cols, columns[0], ROWS, reflectors) == 0);
  double least = HUGE_VAL;
  double most = 0;
  for (uint32_t k = 0; k < f->cols; k++) {
    least = fmin(least, cabs(columns[k][k]));
    most = fmax(most, cabs(columns[k][k]));
  }
  return most / least;
}

TEST(the_table_names_the_precoders) {
  const char *const names[PRECODERS] = {"bgmd", "ucd", "gmd", "svd", "identity"};
  for (size_t i = 0; i < PRECODERS; i++)
    CHECK(g_str_equal(*(const char *const *)sl_precoders[i], names[i]));
  for (const SlPrecoder *const *other = sl_precoders + PRECODERS; *other; other++)
    CHECK(sl_precoder_uses_codebook(*other));
}

KERNEL_TEST(a_matched_precoder_gives_every_layer_the_same_gain) {
  const double lambdas[] = {[BGMD] = 0.1, [UCD] = 1.0 / 42, [GMD] = 0};
  SlRandom random = test_random(1);
  sl_isa_use(isa);
  for (uint32_t layers = 1; layers <= SL_MAX_LAYERS; layers++) {
    g_auto(SlMatrices) h = batch_gaussian(&random, layers + layers % 2, layers == 7 ? 64 : layers + layers % 3, 9, 1);
    for (int snr_db = -30; snr_db <= 100; snr_db += 26) {
      for (int precoder = BGMD; precoder <= GMD; precoder++) {
        const bool water = precoder != GMD && (snr_db + 30) % 52 != 0;
        const SlPrecoderDesign design = shaped_design(precoder, (SlPowerLoading)water, layers, snr_db);
        g_auto(SlMatrices) f = design_for(&design, &h);
        for (size_t i = 0; i < h.count; i++)
          CHECK_NEAR(diagonal_spread(&design, lambdas[precoder], &h, &f, i), 1, 1e-4);
      }
    }
  }
}

TEST(the_gains_stay_equal_on_channels_that_lack_the_rank) {
  SlRandom random = test_random(2);
  g_auto(SlMatrices) h = batch_awkward(&random, 4, 4, 60);
  for (int snr_db = -30; snr_db <= 70; snr_db += 20) {
    const SlPrecoderDesign design = shaped_design(BGMD, SL_LOADING_EQUAL, 4, snr_db);
    g_auto(SlMatrices) f = design_for(&design, &h);
    for (size_t i = 0; i < h.count; i++)
      CHECK_NEAR(diagonal_spread(&design, 0.1, &h, &f, i), 1, 2e-3);
  }
}

TEST(ucd_leaves_the_layers_of_a_map_detector_unequal) {
  SlRandom random = test_random(3);
  g_auto(SlMatrices) h = batch_gaussian(&random, 4, 4, 1, 1);
  const SlPrecoderDesign design = shaped_design(UCD, SL_LOADING_EQUAL, 4, 10);
  g_auto(SlMatrices) f = design_for(&design, &h);
  CHECK_BETWEEN(diagonal_spread(&design, 0.1, &h, &f, 0), 1.05, 3);
}

TEST(bgmd_is_ucd_for_unshaped_symbols) {
  SlRandom random = test_random(4);
  g_auto(SlMatrices) h = batch_gaussian(&random, 4, 4, 20, 1);
  SlPrecoderDesign design = shaped_design(BGMD, SL_LOADING_EQUAL, 4, 10);
  design.constellation = sl_constellation_uniform(6);
  g_auto(SlMatrices) bgmd = design_for(&design, &h);
  design.precoder = sl_precoders[UCD];
  g_auto(SlMatrices) ucd = design_for(&design, &h);
  CHECK_EQUAL(batch_distance(&bgmd, &ucd), 0);
}

static void check_power(const SlPrecoderDesign *design, const SlMatrices *h) {
  g_auto(SlMatrices) f = design_for(design, h);
  if (design->loading == SL_LOADING_EQUAL)
    CHECK_BETWEEN(batch_orthonormal_error(&f), 0, 4e-6);
  for (size_t i = 0; i < f.count; i++) {
    double power = 0;
    for (uint32_t col = 0; col < f.cols; col++)
      power += creal(batch_inner(&f, &f, i, col, col));
    CHECK_NEAR(power / design->layers, 1, 4e-6);
  }
}

static void check_power_of_every_precoder(SlIsa isa) {
  SlRandom random = test_random(5);
  sl_isa_use(isa);
  for (uint32_t layers = 1; layers <= SL_MAX_LAYERS; layers++) {
    g_auto(SlMatrices) h = batch_awkward(&random, layers, layers + layers % 2, 6);
    for (int variant = 0; variant < PRECODERS * 2 * 3; variant++) {
      const SlPrecoderDesign design =
          shaped_design(variant % PRECODERS, (SlPowerLoading)(variant % 2), layers, -30 + 65 * (variant % 3));
      check_power(&design, &h);
    }
  }
}

TEST(every_precoder_sends_the_full_power_whatever_the_channel) {
  check_power_of_every_precoder(SL_ISA_PLAIN);
  test_each_isa(check_power_of_every_precoder);
}

/* Mode SNRs of 4, 1 and 1/4 are floors of 1/4, 1 and 4. Three units of water cover the first two, to 17/8. */
TEST(water_filling_matches_a_worked_example) {
  g_auto(SlMatrices) h = {0};
  g_auto(SlMatrices) expected = {0};
  sl_matrices_shape(&h, 3, 3, 1);
  sl_matrices_shape(&expected, 3, 3, 1);
  for (uint32_t i = 0; i < 3; i++)
    sl_matrices_set(&h, 0, i, i, 2.0 / (1 << i));
  sl_matrices_set(&expected, 0, 0, 0, sqrt(15.0 / 8));
  sl_matrices_set(&expected, 0, 1, 1, sqrt(9.0 / 8));
  const SlPrecoderDesign design = shaped_design(SVD, SL_LOADING_WATERFILLING, 3, sl_to_db(3));
  g_auto(SlMatrices) f = design_for(&design, &h);
  CHECK_NEAR(batch_distance(&f, &expected), 0, 1e-6);
}

TEST(equal_modes_are_left_unmixed_as_by_the_identity) {
  SlRandom random = test_random(6);
  g_auto(SlMatrices) h = batch_awkward(&random, 4, 6, 3);
  for (int precoder = 0; precoder < PRECODERS; precoder++) {
    const SlPrecoderDesign design = shaped_design(precoder, SL_LOADING_WATERFILLING, 4, 17);
    g_auto(SlMatrices) f = design_for(&design, &h);
    for (uint32_t entry = 0; entry < 24; entry++)
      CHECK_NEAR(cabs(sl_matrices_get(&f, 2, entry / 4, entry % 4)), entry / 4 == entry % 4, 1e-6);
  }
}
