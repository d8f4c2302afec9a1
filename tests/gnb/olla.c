#include "gnb/rule.h"
#include "support/test.h"

static const SlOllaSettings settings = {.target_bler = 0.1, .step_db = 0.5};

static double offset_after(SlOuterLoop *loop, SlOption option, bool ack, int times) {
  while (times-- > 0)
    sl_rule_olla.learn(loop, &option, 1, ack);
  return sl_rule_olla.offset_db(loop, &option);
}

TEST(the_outer_loop_balances_at_its_target_and_stops_at_the_ends) {
  g_autofree void *state = g_malloc0(sl_rule_olla.state_bytes);
  SlOuterLoop loop = {.olla = &settings, .state = state};
  CHECK_EQUAL(offset_after(&loop, (SlOption){.layers = 1, .highest = true}, false, 1), -0.5);
  CHECK_NEAR(offset_after(&loop, (SlOption){.layers = 1, .lowest = true}, true, 9), 0, 1e-12);
  CHECK_NEAR(offset_after(&loop, (SlOption){.layers = 1, .highest = true}, true, 1), 0, 1e-12);
  CHECK_NEAR(offset_after(&loop, (SlOption){.layers = 1, .lowest = true, .last_resort = true}, false, 1), 0, 1e-12);
  sl_rule_olla.learn(&loop, &(SlOption){.layers = 1}, 2, false);
  CHECK_NEAR(sl_rule_olla.offset_db(&loop, &(SlOption){.layers = 1}), 0, 1e-12);
}

TEST(each_rank_has_its_own_offset_which_fades_while_it_is_not_used) {
  g_autofree void *state = g_malloc0(sl_rule_olla.state_bytes);
  SlOuterLoop loop = {.olla = &settings, .state = state};
  const SlOption four = {.layers = 4}, three = {.layers = 3, .highest = true};
  CHECK_EQUAL(offset_after(&loop, four, false, 6), -3);
  offset_after(&loop, (SlOption){.layers = 4, .highest = true}, true, 1000);
  CHECK_EQUAL(sl_rule_olla.offset_db(&loop, &(SlOption){.layers = 4, .paired = true}), 0);
  CHECK_EQUAL(offset_after(&loop, three, true, 12000), 0);
  CHECK_BETWEEN(sl_rule_olla.offset_db(&loop, &four), -0.3, 0);
}
