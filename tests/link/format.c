#include "base/limits.h"
#include "link/format_cache.h"
#include "support/test.h"

static SlFormatKey key_of(SlMcs mcs, SlMapping mapping, uint32_t prbs, uint32_t layers) {
  return (SlFormatKey){mcs, mapping, {sl_matcher_kinds[0], 0}, prbs, 12, layers};
}

TEST(an_unshaped_row_under_nr_mapping_has_the_size_of_a_reference_channel) {
  /* R.PDSCH.1-3.1 FDD of TS 38.101-4 has 11 symbols' worth of data REs. */
  SlFormatKey key = key_of(sl_mcs_table_builtin("nr1")->rows[19], SL_MAPPING_NR, 52, 2);
  key.symbols = 11;
  SlFormat *format = sl_format_new(&key, NULL);
  CHECK_EQUAL(format->payload_bits, 42016);
  CHECK_EQUAL(format->codeblocks, 5);
  sl_format_free(format);
}

TEST(a_shaped_payload_is_its_efficiency_less_the_crcs_and_a_small_rate_loss) {
  const SlMcsTable *table = sl_mcs_table_builtin("ps");
  for (uint32_t row = 0; row < table->count; row++) {
    const SlFormatKey key = key_of(table->rows[row], SL_MAPPING_LC, 48, 4);
    SlFormat *format = sl_format_new(&key, NULL);
    const double symbols = 4.0 * format->res;
    const double efficiency = (format->payload_bits + 24.0 * (format->codeblocks + 1)) / symbols;
    CHECK_BETWEEN(sl_mcs_spectral_efficiency(&key.mcs) - efficiency, -0.005, 0.08);
    const SlCodeblockSize *size = &format->groups[0]->sizes[0];
    const bool short_of_plain_bits = row == 17 || row == 18 || row >= 23;
    CHECK((size->code.withheld_bits < 2 * size->code.zc) == short_of_plain_bits);
    CHECK(size->code.withheld_bits <= size->plain_bits);
    sl_format_free(format);
  }
}

static void check_tiling(const SlFormat *format) {
  uint32_t next_re[SL_MAX_LAYERS] = {0};
  uint32_t next_bit = 0;
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    const SlCodeblock codeblock = sl_format_codeblock(format, i);
    const uint32_t span = i - sl_format_first_codeblock(format, codeblock.first_layer);
    CHECK_EQUAL(codeblock.first_data_bit, next_bit);
    next_bit += codeblock.size->data_bits;
    CHECK(codeblock.size->code.systematic_bits <= 8448);
    CHECK_EQUAL(sl_group_span_at(codeblock.group, codeblock.first_re), span);
    CHECK_EQUAL(sl_group_span_at(codeblock.group, codeblock.first_re + codeblock.size->res - 1), span);
    for (uint32_t layer = codeblock.first_layer; layer < codeblock.first_layer + codeblock.group->layers; layer++) {
      CHECK_EQUAL(codeblock.first_re, next_re[layer]);
      next_re[layer] += codeblock.size->res;
    }
  }
  CHECK_EQUAL(next_bit, format->payload_bits + sl_crc_bits(format->block_crc));
  for (uint32_t layer = 0; layer < format->key.layers; layer++)
    CHECK_EQUAL(next_re[layer], format->key.prbs * 144);
}

TEST(codeblocks_tile_the_res_and_the_data) {
  SlRandom random = test_random(1);
  const SlMcsTable *table = sl_mcs_table_builtin("ps");
  SlFormatCache *cache = sl_format_cache_new();
  for (int trial = 0; trial < 60; trial++) {
    SlFormatKey key =
        key_of(table->rows[0], trial % 2, 6 + sl_random_u64(&random) % 268, 1 + sl_random_u64(&random) % 8);
    const SlFormat *formats[SL_MAX_LAYERS];
    for (uint32_t layer = 0; layer < key.layers; layer++) {
      key.mcs = table->rows[sl_random_u64(&random) % table->count];
      formats[layer] = sl_format_cache_get(cache, &key);
    }
    check_tiling(formats[0]);
    if (key.mapping == SL_MAPPING_LC) {
      const SlFormat mix = sl_format_mix(formats);
      check_tiling(&mix);
    }
  }
  sl_format_cache_free(cache);
}

TEST(a_row_too_small_for_its_crcs_is_refused_each_time_it_is_asked) {
  const SlFormatKey key = key_of(sl_mcs_table_builtin("nr3")->rows[0], SL_MAPPING_LC, 1, 4);
  for (int time = 0; time < 2; time++) {
    g_autoptr(GError) error = NULL;
    CHECK(!sl_format_fits(&key, &error));
    CHECK_CONTAINS(error ? error->message : NULL, "no room for its CRC");
  }
}
