#include "gnb/scheduler.h"

#include <math.h>

#include "support/test.h"

enum { ROUND_ROBIN, PROPORTIONAL_FAIR, MAX_RATE };

static SlCandidate candidate(uint32_t user, const float *bits) {
  return (SlCandidate){.user = user, .layers = 2, .rbg_bits = bits, .waiting_bits = HUGE_VAL};
}

/* With independent rates, proportional fair shares the slots equally and serves each user at their peaks. */
TEST(proportional_fair_gains_the_diversity_of_rayleigh_users) {
  const SlSchedulerSettings settings = {.policy = sl_policies[PROPORTIONAL_FAIR]};
  SlScheduler scheduler = {.settings = &settings, .rbgs = 1, .forgetting = 0.001};
  SlRandom random = test_random(1);
  SlService services[3] = {0};
  double sums[3] = {0};
  const int slots = 60000;
  for (int slot = 0; slot < slots; slot++) {
    float bits[3];
    SlCandidate candidates[3];
    for (uint32_t user = 0; user < 3; user++) {
      bits[user] = (float)(-log(sl_random_uniform(&random)) * pow(10, user));
      sl_service_age(&services[user], &scheduler);
      candidates[user] = candidate(user, &bits[user]);
      candidates[user].service = services[user];
    }
    CHECK_EQUAL(sl_schedule(&scheduler, candidates, 3), 1);
    services[candidates->user] = candidates->service;
    sums[candidates->user] += bits[candidates->user];
  }
  for (uint32_t user = 0; user < 3; user++)
    CHECK_NEAR(sums[user] / slots / pow(10, user), (1 + 1 / 2.0 + 1 / 3.0) / 3, 0.015);
}

TEST(fdma_keeps_a_retransmission_on_its_groups_and_gives_no_more_than_a_queue_needs) {
  const SlSchedulerSettings settings = {.policy = sl_policies[MAX_RATE], .access = SL_ACCESS_FDMA, .max_users = 3};
  SlScheduler scheduler = {.settings = &settings, .rbgs = 5};
  const float strong[] = {9, 9, 9, 9, 9};
  const float fair[] = {5, 5, 5, 5, 5};
  const float weak[] = {1, 1, 1, 1, 1};
  SlCandidate candidates[] = {candidate(0, weak), candidate(1, fair), candidate(2, strong), candidate(3, weak)};
  candidates[2].waiting_bits = 10;
  candidates[3].retransmission = true;
  candidates[3].rbgs.words[0] = 0x02;
  CHECK_EQUAL(sl_schedule(&scheduler, candidates, 4), 3);
  CHECK(candidates[0].user == 3 && candidates[0].rbgs.words[0] == 0x02);
  CHECK(candidates[1].user == 2 && candidates[1].rbgs.words[0] == 0x05);
  CHECK(candidates[2].user == 1 && candidates[2].rbgs.words[0] == 0x18);
}

TEST(slnr_takes_no_more_layers_than_there_are_antennas) {
  const SlSchedulerSettings settings = {.policy = sl_policies[ROUND_ROBIN], .access = SL_ACCESS_SLNR, .max_users = 4};
  SlScheduler scheduler = {.settings = &settings, .rbgs = 1, .most_paired_layers = 5};
  SlCandidate candidates[] = {candidate(0, NULL), candidate(1, NULL), candidate(2, NULL), candidate(3, NULL)};
  candidates[3].layers = 1;
  CHECK_EQUAL(sl_schedule(&scheduler, candidates, 4), 3);
  CHECK_EQUAL(candidates[2].user, 3);
}

TEST(fdma_gives_its_few_places_to_the_users_who_add_most_over_the_band) {
  const float early[] = {9, 1, 1, 1}, even[] = {6, 6, 6, 6}, twin[] = {5, 5, 5, 5}, late[] = {1, 1, 8, 8};
  for (uint32_t places = 1; places <= 2; places++) {
    const SlSchedulerSettings settings = {
        .policy = sl_policies[MAX_RATE], .access = SL_ACCESS_FDMA, .max_users = places};
    SlScheduler scheduler = {.settings = &settings, .rbgs = 4};
    SlCandidate candidates[] = {candidate(0, early), candidate(1, even), candidate(2, twin), candidate(3, late)};
    CHECK_EQUAL(sl_schedule(&scheduler, candidates, 4), places);
    CHECK(candidates[0].user == 1 && candidates[0].rbgs.words[0] == (places == 1 ? 0x0F : 0x03));
    CHECK(places == 1 || (candidates[1].user == 3 && candidates[1].rbgs.words[0] == 0x0C));
  }
}

/* A user's first layer carries 100 bits, and each further one 20 less. User 1 ruins any slot that they share. */
static void predict_bits(void *context, const SlCandidate *users, size_t count, double *bits) {
  double share = *(const double *)context;
  for (size_t i = 0; i < count; i++)
    share *= users[i].user == 1 ? 0.1 : 1;
  for (size_t i = 0; i < count; i++)
    bits[i] = share * users[i].layers * (110 - 10 * users[i].layers);
}

TEST(greedy_pairing_adds_only_those_who_raise_the_sum_and_shares_out_the_layers) {
  const SlSchedulerSettings settings = {
      .policy = sl_policies[ROUND_ROBIN], .access = SL_ACCESS_SLNR, .pairing = SL_PAIRING_GREEDY, .max_users = 2};
  const float alone = 280;
  for (int pays = 0; pays < 2; pays++) {
    double share = pays ? 0.8 : 0.77; /* two users of two layers have 360 times this */
    SlScheduler scheduler = {
        .settings = &settings, .rbgs = 1, .most_paired_layers = 4, .predict = predict_bits, .context = &share};
    SlCandidate candidates[3];
    for (uint32_t user = 0; user < 3; user++)
      candidates[user] = (SlCandidate){user, 4, 4, .rbg_bits = &alone, .waiting_bits = HUGE_VAL};
    CHECK_EQUAL(sl_schedule(&scheduler, candidates, 3), 1 + pays);
    CHECK(candidates[0].user == 0 && candidates[0].layers == (pays ? 2 : 4));
    CHECK(!pays || (candidates[1].user == 2 && candidates[1].layers == 2));
    CHECK_NEAR(candidates[0].service.turns, pays ? 0.8 * 180 / 280 : 1, 1e-9);
  }
}
