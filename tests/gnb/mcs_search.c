/* The search against trying every row, and every mix of rows. */
#include "gnb/mcs_search.h"

#include <string.h>

#include "support/test.h"

enum { ANTENNAS = 4, PRBS = 4 };

/* A user with a random channel, whose sounding is that channel with some error. */
typedef struct {
  SlRandom seed;
  double staleness;
  SlLinkSettings link;
  SlBand band;
  SlGnbConfig config;
  SlBeamformer *beamformer;
  SlUeContext ue;
  SlAllocation allocation;
  SlMcsSearch search;
} Rig;

static void draw(const Rig *rig, uint32_t count, double error, SlMatrices *h) {
  SlRandom random = rig->seed;
  sl_matrices_shape(h, ANTENNAS, ANTENNAS, count);
  for (uint32_t i = 0; i < PRBS * ANTENNAS * ANTENNAS; i++) {
    const uint32_t row = i / PRBS % ANTENNAS;
    double parts[2];
    for (size_t part = 0; part < 2; part++) {
      parts[part] = sl_random_normal(&random);
      parts[part] += error * sl_random_normal(&random);
    }
    for (uint32_t tone = 0; tone < count / PRBS; tone++)
      sl_matrices_set(h, i % PRBS * (count / PRBS) + tone, row, i / PRBS / ANTENNAS,
                      (parts[0] + parts[1] * (double complex)I) / (1 + row * row));
  }
}

static void fill_sounding(void *rig, G_GNUC_UNUSED int64_t slot, SlMatrices *h) {
  draw(rig, PRBS, ((const Rig *)rig)->staleness, h);
}

static void fill_report(void *rig, G_GNUC_UNUSED int64_t slot, SlMatrices *h) {
  draw(rig, ((const Rig *)rig)->band.count, 0, h);
}

static const SlCarrier carrier = {.prbs = PRBS, .data_symbols = 12};
static const SlHarqSettings harq = {.processes = 1, .max_transmissions = 4};
static const SlOllaSettings olla = {0.1, 0.5};

static void rig_open(Rig *rig, SlRandom *random, const SlMcsThresholds *thresholds, SlFormatCache *formats,
                     bool per_layer) {
  const bool linear = sl_random_u64(random) % 2;
  const uint32_t layers = per_layer ? 2 : 1 + sl_random_u64(random) % ANTENNAS;
  *rig = (Rig){.seed = test_random(sl_random_u64(random)), .staleness = 0.3 * (double)(sl_random_u64(random) % 2)};
  rig->link = (SlLinkSettings){.precoder = sl_precoders[sl_random_u64(random) % 5],
                               .receiver = sl_receivers[linear ? 4 : 0],
                               .mapping = linear && !per_layer ? SL_MAPPING_NR : SL_MAPPING_LC,
                               .mcs_per_layer = per_layer,
                               .matcher = {sl_matcher_kinds[0], 0}};
  rig->beamformer = sl_beamformer_new();
  sl_band_cover(&rig->band, PRBS, 2, SL_PRB_SUBCARRIERS);
  rig->config = (SlGnbConfig){.rbgs = {1, PRBS},
                              .harq = &harq,
                              .olla = &olla,
                              .rule = thresholds->rows->waterfall ? &sl_rule_max_throughput : &sl_rule_olla};
  rig->ue = (SlUeContext){
      .config = {&rig->link, NULL, 0, ANTENNAS, layers, layers, PRBS, SL_PRB_SUBCARRIERS, &rig->band, NULL},
      .thresholds = thresholds};
  sl_ue_context_init(&rig->ue, &rig->config);
  sl_ue_context_restart(&rig->ue);
  rig->ue.last_rows[layers - 1] = sl_random_u64(random) % thresholds->count;
  const double snr = sl_from_db(40 * sl_random_uniform(random));
  rig->ue.soundings.latest = (SlSounding){.channel = {0, snr, fill_sounding, rig}};
  sl_ue_context_take_report(
      &rig->ue,
      &(SlCsiReport){.channel = {0, snr, fill_report, rig}, .noise_rise = 1, .sounding = rig->ue.soundings.latest});
  rig->allocation = (SlAllocation){.ue = &rig->ue, .layers = layers};
  rig->search = (SlMcsSearch){&rig->ue,
                              sl_sinr_predictor_new(rig->config.rbgs, rig->beamformer),
                              formats,
                              sl_format_key(&carrier, &rig->link, PRBS, layers),
                              {.layers = layers, .waiting_bits = HUGE_VAL}};
  sl_sinr_predictor_start(rig->search.predictor, (SlCoscheduled){&rig->allocation, 1, 1}, &rig->allocation, true);
}

static void rig_close(Rig *rig) {
  sl_sinr_predictor_free(rig->search.predictor);
  sl_allocation_clear(&rig->allocation);
  sl_ue_context_clear(&rig->ue);
  sl_beamformer_free(rig->beamformer);
  sl_band_clear(&rig->band);
}

static SlOption option_at(Rig *rig, uint32_t row, uint32_t layer) {
  const SlMcsThreshold *threshold = &rig->ue.thresholds->rows[row];
  SlFormatKey key = rig->search.key;
  key.mcs = threshold->mcs;
  const SlFormat *format = sl_format_cache_get(rig->search.formats, &key);
  const SlThreshold need = sl_block_threshold(threshold, format);
  SlOption option = {.layers = key.layers,
                     .payload_bits = format->payload_bits,
                     .waiting_bits = HUGE_VAL,
                     .margin_db = sl_predict_sinr_db(rig->search.predictor, row, layer) - need.median_db,
                     .spread_db = need.spread_db};
  memcpy(option.harq_gain_db, threshold->harq_gain_db, sizeof option.harq_gain_db);
  return option;
}

static double best_of_all(Rig *rig) {
  const uint32_t rows = rig->ue.thresholds->count;
  double best = -HUGE_VAL;
  for (uint32_t i = 0; i < (rig->link.mcs_per_layer ? rows * rows : rows); i++) {
    SlOption option = option_at(rig, i % rows, 0);
    if (rig->link.mcs_per_layer) {
      const SlOption other = option_at(rig, i / rows, 1);
      const double payload_bits = (option.payload_bits + other.payload_bits) / 2;
      option = other.margin_db < option.margin_db ? other : option;
      option.payload_bits = payload_bits;
    }
    best = fmax(best, rig->config.rule->worth(&rig->ue.loop, &option));
  }
  return best;
}

static void check_search(bool per_layer, bool calibrated, int trials) {
  SlRandom random = test_random(1);
  SlFormatCache *formats = sl_format_cache_new();
  for (int shaped = 0; shaped < 2; shaped++) {
    const SlMcsTable *table = sl_mcs_table_builtin(shaped ? "ps" : "nr2");
    SlMcsThresholds *thresholds = sl_mcs_thresholds_new(table->rows, table->count, false);
    if (calibrated)
      sl_mcs_thresholds_calibrate(thresholds, SL_METRIC_MAP, false);
    for (int trial = 0; trial < trials; trial++) {
      Rig rig;
      SlHarqBlock block;
      rig_open(&rig, &random, thresholds, formats, per_layer);
      CHECK(sl_search_mcs(&rig.search, &block));
      const double found = rig.config.rule->worth(&rig.ue.loop, &block.option);
      const double best = best_of_all(&rig);
      /* Where a layer fails at every MCS, its least bad one need not be its lowest. */
      if (best > 0 || !per_layer)
        CHECK_EQUAL(found, best);
      rig_close(&rig);
    }
    sl_mcs_thresholds_free(thresholds);
  }
  sl_format_cache_free(formats);
}

TEST(the_search_finds_the_highest_row_that_is_met) {
  check_search(false, false, 300);
}

TEST(the_search_finds_the_row_with_the_most_expected_bits) {
  check_search(false, true, 300);
}

TEST(the_search_finds_the_largest_mix_that_is_met) {
  check_search(true, false, 60);
}
