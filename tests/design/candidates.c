#include "design/candidates.h"

#include "support/test.h"

static uint32_t payload_of(SlFormatKey key, SlMcs mcs) {
  key.mcs = mcs;
  SlFormat *format = sl_format_new(&key, NULL);
  const uint32_t bits = format ? format->payload_bits : 0;
  sl_format_free(format);
  return bits;
}

static GArray *candidates_at(const SlFormatKey *key, const double *rates, guint count) {
  g_autoptr(GArray) list = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), rates, count);
  return sl_candidates_new(key, list);
}

TEST(candidates_carry_the_payload_and_hardly_more) {
  SlFormatKey key = {
      .mapping = SL_MAPPING_LC, .matcher.kind = sl_matcher_kinds[0], .prbs = 24, .symbols = 12, .layers = 2};
  CHECK(sl_unshaped_reference(&key, 4.2));
  CHECK_EQUAL(key.mcs.qm, 6);
  CHECK_NEAR(key.mcs.code_rate, 0.7, 1e-12);
  const uint32_t target = payload_of(key, key.mcs);
  g_autoptr(GArray) candidates = candidates_at(&key, (double[]){0.6, 0.78, 0.85}, 3);
  uint32_t shaped = 0;
  for (guint i = 0; i < candidates->len; i++) {
    const SlCandidateMcs *candidate = &g_array_index(candidates, SlCandidateMcs, i);
    CHECK_EQUAL(payload_of(key, candidate->mcs), candidate->payload_bits);
    CHECK_BETWEEN(candidate->payload_bits, target, 1.002 * target);
    if (!sl_mcs_is_shaped(&candidate->mcs))
      continue;
    shaped++;
    CHECK(sl_mcs_spectral_efficiency(&candidate->mcs) > 4.2); /* it pays for its matcher */
  }
  /* Parity fits on the signs above rates 2/3, 3/4 and 4/5 for 64, 256 and 1024-QAM, and 16-QAM carries too little. */
  CHECK_EQUAL(shaped, 2 + 2 + 1);
  CHECK_EQUAL(candidates->len - shaped, 3);
  CHECK_EQUAL(g_array_index(candidates, SlCandidateMcs, 0).mcs.code_rate, key.mcs.code_rate);
}

TEST(no_candidate_carries_less_under_the_steps_of_nr_block_sizes) {
  SlFormatKey key = {
      .mapping = SL_MAPPING_NR, .matcher.kind = sl_matcher_kinds[0], .prbs = 3, .symbols = 12, .layers = 1};
  const SlMcsTable *table = sl_mcs_table_builtin("ps");
  for (uint32_t row = 1; row < 22; row += 5) {
    key.mcs = table->rows[row];
    const uint32_t target = payload_of(key, key.mcs);
    g_autoptr(GArray) candidates = candidates_at(&key, (double[]){0.9}, 1);
    CHECK(candidates->len > 1);
    for (guint i = 0; i < candidates->len; i++)
      CHECK_BETWEEN(payload_of(key, g_array_index(candidates, SlCandidateMcs, i).mcs), target, 1.04 * target);
  }
}
