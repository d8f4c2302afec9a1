#include <math.h>

#include "algebra/whitening.h"
#include "precoding/precoder.h"
#include "precoding/slnr.h"
#include "support/batch.h"

static const uint32_t counts[] = {1, 7, 16, 35};

KERNEL_TEST(beams_match_plain) {
  const uint32_t shapes[][2] = {{1, 1}, {2, 3}, {4, 4}, {19, 5}, {8, 16}};
  SlRandom random = test_random(1);
  for (size_t i = 0; i < G_N_ELEMENTS(shapes) * G_N_ELEMENTS(counts); i++) {
    const uint32_t *shape = shapes[i % G_N_ELEMENTS(shapes)];
    g_auto(SlMatrices) h = batch_gaussian(&random, shape[0], shape[1], counts[i % G_N_ELEMENTS(counts)], 1);
    SlBeams beams[2] = {0};
    for (size_t side = 0; side < 2; side++) {
      sl_isa_use(side ? isa : SL_ISA_PLAIN);
      beams[side] = batch_beams(&h, MIN(h.rows, h.cols));
    }
    CHECK_NEAR(batch_distance(&beams[0].values, &beams[1].values), 0, 1e-5);
    CHECK_NEAR(batch_distance(&beams[0].v, &beams[1].v), 0, 5e-4); /* phases add up their errors along the batch */
    sl_beams_clear(&beams[0]);
    sl_beams_clear(&beams[1]);
  }
}

KERNEL_TEST(precoders_match_plain) {
  SlRandom random = test_random(2);
  for (uint32_t layers = 1; layers <= SL_MAX_LAYERS; layers++) {
    g_auto(SlMatrices) h = batch_gaussian(&random, layers, layers + 1, counts[layers % G_N_ELEMENTS(counts)], 1);
    SlBeams beams = batch_beams(&h, layers);
    for (uint32_t variant = 0; variant < 30; variant++) {
      const SlPrecoderDesign design = {.precoder = sl_precoders[variant % 5],
                                       .loading = (SlPowerLoading)(variant % 2),
                                       .layers = layers,
                                       .snr = pow(1e5, variant % 3),
                                       .constellation = {.qm = 6, .nu = 0.05, .energy = 18.4},
                                       .assumed_energy = 42};
      g_auto(SlMatrices) plain = {0};
      g_auto(SlMatrices) vector = {0};
      sl_isa_use(SL_ISA_PLAIN);
      sl_precoder_design(&design, &beams, &plain);
      sl_isa_use(isa);
      sl_precoder_design(&design, &beams, &vector);
      CHECK_NEAR(batch_distance(&plain, &vector), 0, 1e-4);
    }
    sl_beams_clear(&beams);
  }
}

KERNEL_TEST(leakage_bases_match_plain) {
  SlRandom random = test_random(3);
  for (uint32_t i = 0; i < G_N_ELEMENTS(counts); i++) {
    g_auto(SlMatrices) h = batch_gaussian(&random, 2 + 4 * i, 8, counts[i], 1);
    g_auto(SlMatrices) other = batch_gaussian(&random, 1 + 3 * i, 8, counts[i], 1);
    const SlSlnrProblem leakage = {&h, (const SlMatrices *[]){&other}, 1, 2, pow(1e-2, i)};
    g_auto(SlBuffer) scratch = {0};
    g_auto(SlMatrices) plain = {0};
    g_auto(SlMatrices) vector = {0};
    sl_isa_use(SL_ISA_PLAIN);
    sl_slnr_basis(&leakage, &scratch, &plain);
    sl_isa_use(isa);
    sl_slnr_basis(&leakage, &scratch, &vector);
    CHECK_NEAR(batch_distance(&plain, &vector), 0, 1e-4);
  }
}

KERNEL_TEST(whitening_matches_plain) {
  SlRandom random = test_random(4);
  float noise[35];
  for (size_t i = 0; i < G_N_ELEMENTS(noise); i++)
    noise[i] = 1 + (float)i;
  for (uint32_t rx = 1; rx <= SL_MAX_RX; rx++) {
    g_auto(SlMatrices) g = batch_awkward(&random, rx, 1 + rx % 3, counts[rx % G_N_ELEMENTS(counts)]);
    SlMatrices c[2] = {0};
    SlMatrices w[2] = {0};
    for (size_t side = 0; side < 2; side++) {
      sl_isa_use(side ? isa : SL_ISA_PLAIN);
      sl_covariance_start(&c[side], rx, g.count, noise);
      sl_covariance_add(&c[side], &g, 3);
      sl_whitening(&c[side], &w[side]);
    }
    CHECK_NEAR(batch_distance(&c[0], &c[1]), 0, 2e-5);
    CHECK_NEAR(batch_distance(&w[0], &w[1]), 0, 1e-5);
    for (size_t side = 0; side < 2; side++) {
      sl_matrices_clear(&c[side]);
      sl_matrices_clear(&w[side]);
    }
  }
}
