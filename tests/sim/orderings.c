/* Orderings of throughput that hold whatever the link. Each pair of runs meets the same channels. */
#include <string.h>

#include "sim/run.h"

static const char *const links[] = {
    "carrier.prbs|8|12|24",
    "antennas|{tx: 2, rx: 2}|{tx: 4, rx: 2}|{tx: 4, rx: 4}",
    "channel.model|rayleigh|tdl-a|tdl-c|tdl-d",
    "channel.doppler_hz|3|11|11|40",
    "channel.rx_correlation|0|0.3874|0.9",
    "link.precoder|bgmd|bgmd|ucd|svd|identity",
    "link.receiver|cb-sic|cb-sic|linear",
    "link.mcs_per_layer|false|false|true",
    "mcs.table|ps|nr1|nr2",
    "harq.combining|chase|incremental",
    "adaptation.rule|olla|olla|max-throughput",
    "srs.prediction|none|none|none|wiener",
    NULL,
};

static char *random_link(SlRandom *random) {
  return run_choose(random, "link.fidelity=abstract; drops=3; slots=400; warmup_slots=200", links);
}

static int random_snr_db(SlRandom *random) {
  return (int)(sl_random_u64(random) % 36);
}

static double throughput(const char *link, int snr_db, const char *more) {
  g_autoptr(Run) run = run_new("%s; channel.snr_db=%d; %s", link, snr_db, more);
  return run_throughput(run);
}

static void check_at_least(double ratio, double least, const char *link, int snr_db) {
  if (!CHECK_BETWEEN(ratio, least, HUGE_VAL))
    printf("\n%s; channel.snr_db=%d\n", link, snr_db);
}

TEST(throughput_does_not_fall_as_the_snr_rises) {
  SlRandom random = test_random(1);
  for (guint64 trial = 0; trial < run_trials(6); trial++) {
    g_autofree char *link = random_link(&random);
    const char *more = trial % 2 ? "link.layers=adaptive" : "srs.period_slots=10";
    double last = throughput(link, 0, more);
    for (int snr_db = 5 + (int)(trial % 5); snr_db < 60; snr_db += 12) {
      const double next = throughput(link, snr_db, more);
      check_at_least(next + 1e-9, last, link, snr_db);
      last = next;
    }
  }
}

TEST(adaptive_rank_is_as_good_as_the_best_fixed_one) {
  SlRandom random = test_random(2);
  for (guint64 trial = 0; trial < run_trials(8); trial++) {
    g_autofree char *link = random_link(&random);
    const int snr_db = random_snr_db(&random);
    double best = 0;
    for (int layers = 1; layers <= (strstr(link, "rx: 4") ? 4 : 2); layers++) {
      g_autofree char *fixed = g_strdup_printf("link.layers=%d", layers);
      best = fmax(best, throughput(link, snr_db, fixed));
    }
    check_at_least(throughput(link, snr_db, "link.layers=adaptive") / best, 0.985, link, snr_db);
  }
}

/* The bound leaves room for the outer loops' luck, and under fdma for the CRCs and shorter codes of smaller blocks. */
TEST(more_freedom_for_a_scheduler_never_loses) {
  const char *const freedoms[] = {"scheduler={policy: max-rate, access: fdma, max_users: 2}",
                                  "scheduler={policy: max-rate, access: slnr, pairing: greedy}",
                                  "scheduler={policy: round-robin, access: slnr, pairing: greedy}"};
  SlRandom random = test_random(3);
  for (guint64 trial = 0; trial < run_trials(6); trial++) {
    g_autofree char *link = random_link(&random);
    g_autofree char *cell =
        g_strdup_printf("%s; users=3; link.layers=adaptive; srs={period_slots: 1, delay_slots: 0}", link);
    const int snr_db = random_snr_db(&random);
    const double apart =
        throughput(cell, snr_db, trial % 3 < 2 ? "scheduler.policy=max-rate" : "scheduler.policy=round-robin");
    check_at_least(throughput(cell, snr_db, freedoms[trial % 3]) / apart, 0.985, cell, snr_db);
  }
}
