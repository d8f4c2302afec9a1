/* The cures for old soundings. */
#include "sim/run.h"

#define LINK "carrier.prbs=12; drops=4; slots=160; warmup_slots=80; channel.rx_correlation=0.3874"

static double throughput(int period, const char *more) {
  g_autoptr(Run) run = run_new(LINK "; link.fidelity=abstract; srs.period_slots=%d; %s", period, more);
  return run_throughput(run);
}

TEST(an_mcs_per_layer_wins_back_what_aging_takes) {
  const double fresh = throughput(2, "seed=1");
  CHECK_BETWEEN(throughput(80, "seed=1") / fresh, 0.4, 0.65);
  CHECK_BETWEEN(throughput(80, "link.mcs_per_layer=true") / fresh, 0.9, 1.05);
}

/* On 16 PRBs the strong layers have two codeblocks, and the weak ones one. */
TEST(an_mcs_per_layer_gives_the_same_with_real_bits_under_both_kinds_of_harq) {
  for (int incremental = 0; incremental < 2; incremental++) {
    double throughputs[2];
    for (int abstract = 0; abstract < 2; abstract++) {
      g_autoptr(Run) run =
          run_new("carrier.prbs=16; drops=4; slots=100; link={mcs_per_layer: true, precoder: identity, fidelity: %s}; "
                  "channel.snr_db=20; olla.target_bler=0.3; harq.combining=%s",
                  abstract ? "abstract" : "bit-true", incremental ? "incremental" : "chase");
      throughputs[abstract] = run_throughput(run);
      CHECK_BETWEEN(run_bler(run, 1), 0.15, 0.4);
      CHECK_BETWEEN(run_bler(run, 2), 0, 0.05);
      /* Layer 0 is detected last, and so meets no other. */
      double lead = 0;
      for (guint i = 0; i < run->rows->len; i++)
        lead += (double)sl_transmission_mcs(run_row(run, i), 0) - sl_transmission_mcs(run_row(run, i), 3);
      CHECK_BETWEEN(lead / run->rows->len, 3, 15);
    }
    CHECK_NEAR(throughputs[1] / throughputs[0], 1, 0.03);
  }
}

TEST(prediction_makes_a_sounding_in_20_slots_as_good_as_one_in_2) {
  const double fresh = throughput(2, "seed=1");
  CHECK_BETWEEN(throughput(20, "seed=1") / fresh, 0.7, 0.85);
  CHECK_BETWEEN(throughput(20, "srs.prediction=wiener") / fresh, 0.9, 1.1);
  CHECK_BETWEEN(throughput(20, "srs.prediction=wiener; carrier.tdd_pattern=DDSUUDD") / fresh, 0.9 * 4 / 7, 1.1 * 4 / 7);
}

TEST(prediction_does_no_harm_where_soundings_are_noisy_or_rare) {
  const int periods[] = {2, 20, 70, 100, 160};
  for (size_t i = 0; i < G_N_ELEMENTS(periods); i++)
    CHECK_BETWEEN(throughput(periods[i], "srs.snr_db=20; srs.prediction=wiener") /
                      throughput(periods[i], "srs.snr_db=20"),
                  0.98, 1.5);
}

TEST(the_predictor_averages_away_the_noise_of_a_channel_that_does_not_move) {
  const double held = throughput(5, "srs.snr_db=10; channel.doppler_hz=0");
  CHECK_BETWEEN(throughput(5, "srs.snr_db=10; channel.doppler_hz=0; srs.prediction=wiener") / held, 1.15, 2);
}
