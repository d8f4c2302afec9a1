/* The protograph and what feeds it, against the modem's own mapper and decoder. */
#include "abstract/column_noise.h"
#include "abstract/curves.h"
#include "abstract/protograph_kernel.h"
#include "abstract/verdicts.h"
#include "link/mapping.h"
#include "shaping/rates.h"
#include "support/test.h"

static double doubt_of(double noise) {
  return 1 - sl_bit_metric_rate(2, 0, -log(noise) / SL_NOISE_DECAY) / 2;
}

TEST(a_bit_s_dual_has_the_doubt_that_the_bit_has_information) {
  for (int i = 1; i < 50; i++) {
    const double noise = i / 50.0;
    CHECK_NEAR(doubt_of(noise) + doubt_of((1 - noise) / (1 - SL_DUAL_BEND * noise)), 1, 1e-3);
    CHECK_NEAR(sl_bit_noise((float)doubt_of(noise)), noise, 1e-3);
  }
}

static SlFormat *format_of(const SlMcs *mcs, SlMapping mapping, uint32_t symbols, uint32_t layers) {
  const SlFormatKey key = {*mcs, mapping, {sl_matcher_kinds[0], 0}, symbols / (SL_PRB_SUBCARRIERS * layers), 1, layers};
  return sl_format_new(&key, NULL);
}

static bool converges_on_awgn(const SlFormat *format, double snr_db) {
  const SlLayerGroup *group = format->groups[0];
  const SlBitDoubts doubts = sl_alphabet_doubts(sl_alphabet(group->mcs.qm, group->mcs.nu), (float)sl_from_db(snr_db));
  SlColumnNoise noise;
  sl_column_noise_start(&noise, 1);
  const SlVersion first = sl_block_version(1, false);
  sl_column_noise_add(&noise, group, group->sizes, &first, &doubts);
  return sl_protograph_converges(&group->sizes[0].code, &noise, SL_DECODER_DEFAULT_ITERATIONS);
}

/* Nothing in the protograph comes from the measured curves. */
TEST(the_protograph_converges_where_long_codeblocks_were_measured_to) {
  for (uint32_t i = 0; i < 2 * 28; i++) {
    const SlMcs *mcs = sl_mcs_table_find(sl_mcs_table_builtin(i % 2 ? "ps" : "nr2"), i / 2);
    const SlCurveKey key =
        sl_curve_key(mcs, &(SlLinkSettings){.decoder = {SL_DECODER_INT8, SL_DECODER_DEFAULT_ITERATIONS}});
    const SlCurvePoint *longest = sl_curve_shipped(&key)->points;
    while (longest[1].transmissions == 1)
      longest++;
    SlFormat *format = format_of(mcs, SL_MAPPING_LC, longest->symbols, 1);
    CHECK(converges_on_awgn(format, longest->median_mdb / 1e3 + 0.3));
    CHECK(!converges_on_awgn(format, longest->median_mdb / 1e3 - 0.3));
    sl_format_free(format);
  }
}

enum { TAG_STEPS = 64 };

/* In steps of 1 / TAG_STEPS bit, and different for every layer and rank. */
static uint32_t tag(uint32_t layer, uint32_t rank) {
  return 1 + layer * SL_MAX_RANKS + rank;
}

/* What the real mapper brings to each bit of the codeword, when each LLR's size is its information. */
static SlLlr *unmap_tags(const SlFormat *format, const SlVersion *version) {
  const SlCodeblock place = sl_format_codeblock(format, 0);
  g_autofree SlLlr *planes = g_new0(SlLlr, (format->key.layers + 1) * sl_layer_stride(format));
  for (uint32_t layer = 0; layer < format->key.layers; layer++)
    for (size_t i = 0; i < sl_layer_stride(format); i++)
      planes[layer * sl_layer_stride(format) + i] = (SlLlr)tag(layer, (uint32_t)(i / sl_plane_stride(format) / 2));
  SlSoftBits soft = {.llrs = g_new0(SlLlr, sl_padded(sl_ldpc_soft_size(&place.size->code)))};
  SlMapper mapper = {0};
  sl_unmap_codeblock(&mapper, &(SlPlacedCodeblock){format, version, &place}, planes, &soft);
  sl_mapper_clear(&mapper);
  return soft.llrs;
}

static void check_columns(const SlFormat *format, const SlVersion *version) {
  const SlLayerGroup *group = format->groups[0];
  const SlLdpcCode *code = &group->sizes[0].code;
  SlBitDoubts doubts[SL_MAX_LAYERS];
  for (uint32_t i = 0; i < SL_MAX_LAYERS * SL_MAX_RANKS; i++)
    doubts[i / SL_MAX_RANKS].bits[i % SL_MAX_RANKS] = 1 - (float)tag(i / SL_MAX_RANKS, i % SL_MAX_RANKS) / TAG_STEPS;
  SlColumnNoise noise;
  sl_column_noise_start(&noise, group->layers);
  sl_column_noise_add(&noise, group, group->sizes, version, doubts);

  g_autofree SlLlr *tags = unmap_tags(format, version);
  double sums[SL_LDPC_MAX_COLUMNS][SL_MAX_LAYERS] = {0};
  double counts[SL_LDPC_MAX_COLUMNS][SL_MAX_LAYERS] = {0};
  for (uint32_t bit = 0; bit < sl_ldpc_soft_size(code); bit++) {
    const bool filler = bit >= code->systematic_bits && bit < sl_graph_of(code)->systematic_columns * code->zc;
    sums[bit / code->zc][bit % group->layers] += filler ? 0 : ABS(tags[bit]);
    counts[bit / code->zc][bit % group->layers] += !filler;
  }
  for (uint32_t column = 0; column < SL_LDPC_MAX_COLUMNS; column++)
    for (uint32_t i = 0; i < group->layers && counts[column][i] > 0; i++)
      CHECK_NEAR(1 - doubt_of(noise.of[column][i]), sums[column][i] / counts[column][i] / TAG_STEPS,
                 1e-3 + 0.7 / counts[column][i]);
}

/* At these rates no bit is sent twice in one version. */
TEST(each_column_gets_the_layers_and_label_bits_that_the_mapper_gives_it) {
  SlRandom random = test_random(1);
  for (uint32_t i = 0; i < 96; i++) {
    const SlMcs *mcs = sl_mcs_table_find(sl_mcs_table_builtin(i % 3 ? "ps" : "nr2"), 3 + sl_random_u64(&random) % 25);
    const uint32_t bits = 4000 + sl_random_u64(&random) % 4000;
    SlFormat *format =
        format_of(mcs, SL_MAPPING_NR, (uint32_t)(bits / (mcs->code_rate * mcs->qm)), 1 + i % SL_MAX_LAYERS);
    const SlVersion version = sl_block_version(i % 2 ? 1 + sl_random_u64(&random) % 4 : 1, true);
    check_columns(format, &version);
    sl_format_free(format);
  }
}

TEST(a_verdict_settles_only_channels_that_are_beyond_it_on_every_layer) {
  SlVerdicts verdicts = {0};
  sl_verdicts_keep(&verdicts, &(SlFlatChannel){1, 2, {5, 3}}, true);
  sl_verdicts_keep(&verdicts, &(SlFlatChannel){1, 2, {4, 2}}, false);
  bool passed = false;
  CHECK(sl_verdicts_recall(&verdicts, &(SlFlatChannel){1, 2, {5, 4}}, &passed) && passed);
  CHECK(sl_verdicts_recall(&verdicts, &(SlFlatChannel){1, 2, {3, 2}}, &passed) && !passed);
  CHECK(!sl_verdicts_recall(&verdicts, &(SlFlatChannel){1, 2, {9, 2.5F}}, &passed));
  CHECK(!sl_verdicts_recall(&verdicts, &(SlFlatChannel){2, 1, {5, 4}}, &passed));
  for (int i = 0; i < 2 * SL_KEPT_VERDICTS; i++)
    sl_verdicts_keep(&verdicts, &(SlFlatChannel){1, 2, {(float)(100 + i), 2 / (float)(1 + i)}}, true);
  CHECK_EQUAL(verdicts.count, SL_KEPT_VERDICTS);
  CHECK(sl_verdicts_recall(&verdicts, &(SlFlatChannel){1, 2, {1000, 0.025F}}, &passed) && passed);
}
