/* The abstract link's promises: thresholds within 0.3 dB of the bit-true link's, and throughput within 3%. */
#include <stdio.h>

#include "sim/run.h"

static const double bound_db = 0.3;

/* One block a drop, which counts as lost if all its transmissions fail. */
typedef struct {
  const char *settings;
  uint32_t transmissions, drops;
} Blocks;

static bool *lost_blocks(const Blocks *blocks, const char *fidelity, double snr_db) {
  g_autoptr(Run) run =
      run_new("drops=%u; slots=%u; harq={processes: 1, feedback_slots: 1, max_transmissions: %u}; %s; "
              "link.fidelity=%s; channel.snr_db=%.3f",
              blocks->drops, blocks->transmissions, blocks->transmissions, blocks->settings, fidelity, snr_db);
  CHECK_EQUAL(run->rows->len, blocks->drops * blocks->transmissions);
  bool *lost = g_new0(bool, blocks->drops);
  for (guint i = 0; i < run->rows->len; i++)
    if (run_row(run, i)->transmission == blocks->transmissions)
      lost[i / blocks->transmissions] = run_row(run, i)->codeblock_errors > 0;
  return lost;
}

static double bler(const Blocks *blocks, const char *fidelity, double snr_db) {
  g_autofree bool *lost = lost_blocks(blocks, fidelity, snr_db);
  double count = 0;
  for (uint32_t drop = 0; drop < blocks->drops; drop++)
    count += lost[drop];
  return count / blocks->drops;
}

static double abstract_threshold_db(const Blocks *blocks) {
  const Blocks few = {blocks->settings, blocks->transmissions, 100};
  double snr_db = 28;
  for (int i = 0; i < 7; i++)
    snr_db += ldexp(bler(&few, "abstract", snr_db) > 0.1 ? 24 : -24, -i);
  return snr_db;
}

/* By how many standard deviations `a` loses more blocks than `b`. The two meet the same channels, so only the drops on
 * which they differ are a matter of chance. */
static double excess_deviations(const bool *a, const bool *b, uint32_t drops) {
  double excess = 0;
  double different = 0;
  for (uint32_t drop = 0; drop < drops; drop++) {
    excess += a[drop] - b[drop];
    different += a[drop] != b[drop];
  }
  return excess / sqrt(fmax(different, 1));
}

/* Real bits must do no worse than the abstract link with the bound less SNR, and no better than with the bound more. */
static void check_threshold(const Blocks *blocks, double chance_deviations) {
  const double snr_db = abstract_threshold_db(blocks);
  g_autofree bool *real = lost_blocks(blocks, "bit-true", snr_db);
  g_autofree bool *weaker = lost_blocks(blocks, "abstract", snr_db - bound_db);
  g_autofree bool *stronger = lost_blocks(blocks, "abstract", snr_db + bound_db);
  const bool near = CHECK_BETWEEN(bler(blocks, "abstract", snr_db), 0.02, 0.3);
  const bool not_optimistic =
      CHECK_BETWEEN(excess_deviations(real, weaker, blocks->drops), -INFINITY, chance_deviations);
  const bool not_pessimistic =
      CHECK_BETWEEN(excess_deviations(stronger, real, blocks->drops), -INFINITY, chance_deviations);
  if (!near || !not_optimistic || !not_pessimistic)
    printf("at %.2f dB after %u transmissions: %s\n", snr_db, blocks->transmissions, blocks->settings);
}

TEST(one_codeword_over_unequal_layers_has_the_threshold_of_real_bits) {
  for (int row = 9; row <= 14; row += 5) {
    g_autofree char *settings = g_strdup_printf("carrier.prbs=8; channel.rx_correlation=0.3874; "
                                                "link={precoder: svd, receiver: linear}; mcs={table: nr2, index: %d}",
                                                row);
    check_threshold(&(Blocks){settings, 1, 2000}, 0);
  }
}

TEST(incremental_redundancy_over_unequal_layers_has_the_threshold_of_real_bits) {
  check_threshold(&(Blocks){"carrier.prbs=6; channel.rx_correlation=0.3874; link={precoder: svd, receiver: linear}; "
                            "mcs={table: nr1, index: 17}; harq.combining=incremental",
                            3, 300},
                  0);
}

TEST(short_shaped_codeblocks_with_a_crc_have_the_threshold_of_real_bits) {
  const Blocks blocks = {"carrier.prbs=1; antennas={tx: 2, rx: 2}; channel.model=awgn; mcs.index=17", 1, 3000};
  double low_db = 14;
  for (int i = 0; i < 7; i++)
    low_db += bler(&blocks, "abstract", low_db + ldexp(2, -i)) > 0.1 ? ldexp(2, -i) : 0;
  CHECK(bler(&blocks, "bit-true", low_db - bound_db) > 0.1);
  CHECK(bler(&blocks, "bit-true", low_db + bound_db) < 0.1);
}

static uint32_t below(SlRandom *random, uint32_t end) {
  return (uint32_t)(sl_random_u64(random) % end);
}

static void append_choice(GString *text, SlRandom *random, const char *key, const char *choices) {
  g_auto(GStrv) parts = g_strsplit(choices, "|", -1);
  g_string_append_printf(text, "%s%s=%s", text->len ? "; " : "", key, parts[below(random, g_strv_length(parts))]);
}

static GString *random_link(SlRandom *random) {
  GString *text = g_string_new(NULL);
  append_choice(text, random, "link",
                "{receiver: cb-sic}|{receiver: linear}|{receiver: linear}|{receiver: genie-sic}|"
                "{receiver: linear, mapping: lc}|{receiver: genie-sic, mapping: lc}");
  append_choice(text, random, "link.precoder", "svd|svd|bgmd|ucd|gmd|identity");
  append_choice(text, random, "link.detector", "map|map|mmse");
  append_choice(text, random, "mcs.table", "ps|ps|nr1|nr2");
  append_choice(text, random, "harq.combining", "chase|incremental");
  append_choice(text, random, "antennas", "{tx: 2, rx: 2}|{tx: 3, rx: 3}|{tx: 4, rx: 4}");
  append_choice(text, random, "carrier.prbs", "2|3|4");
  append_choice(text, random, "channel.model", "rayleigh|tdl-a|tdlc300");
  return text;
}

TEST(abstract_thresholds_agree_with_real_bits_in_random_settings) {
  SlRandom random = test_random(1);
  for (int i = 0; i < 24; i++) {
    g_autoptr(GString) settings = random_link(&random);
    append_choice(settings, &random, "channel.rx_correlation", "0|0.3874|0.7");
    g_string_append_printf(settings, "; mcs.index=%u", below(&random, 28));
    const uint32_t transmissions = 1 + below(&random, 3);
    check_threshold(&(Blocks){settings->str, transmissions, 900 / transmissions}, 2.5);
  }
}

TEST(abstract_throughput_agrees_with_real_bits_in_random_settings) {
  SlRandom random = test_random(2);
  for (int i = 0; i < 16; i++) {
    g_autoptr(GString) settings = random_link(&random);
    /* With more correlation, some of these links deliver too few blocks to measure 3% by. */
    append_choice(settings, &random, "channel.rx_correlation", "0|0.3874");
    g_string_append_printf(settings, "; channel.snr_db=%u; drops=4; slots=400", 20 + below(&random, 20));
    g_autoptr(Run) real = run_new("%s", settings->str);
    g_autoptr(Run) abstract = run_new("%s; link.fidelity=abstract", settings->str);
    if (!CHECK_NEAR(run_throughput(abstract) / run_throughput(real), 1, 0.03))
      printf("%s\n", settings->str);
  }
}
