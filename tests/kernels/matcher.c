#include "shaping/matcher.h"

#include <math.h>
#include <string.h>

#include "support/test.h"

enum { MOST_JOBS = 70 };

typedef struct {
  uint32_t qm, symbols, spread, block_length, jobs;
  double nu;
} Case;

/* Every run has its own exact allocation, so that a sanitizer sees an overrun. */
typedef struct {
  SlMatcherJob jobs[MOST_JOBS];
  size_t label_bits[MOST_JOBS], count;
} Slot;

static uint32_t draw(SlRandom *random, uint32_t choices) {
  return (uint32_t)(sl_random_u64(random) % choices);
}

static void run_at(SlIsa isa, void (*call)(SlMatcherWork *, SlMatcherJob *, size_t), Slot *slot) {
  SlMatcherWork *work = sl_matcher_work_new();
  const SlIsa active = sl_isa_active();
  sl_isa_use(isa);
  call(work, slot->jobs, slot->count);
  sl_isa_use(active);
  sl_matcher_work_free(work);
}

static bool same_run(const uint8_t *a, const uint8_t *b, size_t length) {
  return length == 0 || memcmp(a, b, length) == 0;
}

static bool same_slot(const Slot *a, const Slot *b) {
  bool same = true;
  for (size_t i = 0; i < a->count; i++) {
    same &= a->jobs[i].valid == b->jobs[i].valid && same_run(a->jobs[i].labels, b->jobs[i].labels, a->label_bits[i]) &&
            same_run(a->jobs[i].data, b->jobs[i].data, sl_matcher_input_bits(a->jobs[i].matcher));
  }
  return same;
}

/* Runs of equal bits drive the coder to the ends of its intervals, and through its longest carries. */
static void draw_data(SlRandom *random, uint8_t *data, size_t bits) {
  if (bits == 0)
    return;
  sl_random_bits(random, data, bits);
  const uint32_t style = draw(random, 8);
  if (style < 4)
    memset(data, (uint8_t)(style % 2), style < 2 ? bits : draw(random, bits));
}

/* Swapping two symbols keeps the composition, and flipping a bit does not. */
static void damage(SlRandom *random, uint32_t qm, Slot *a, Slot *b) {
  for (size_t i = 0; i < a->count; i++) {
    const size_t symbols = a->label_bits[i] / (qm - 2);
    uint8_t *labels = a->jobs[i].labels;
    const size_t one = draw(random, symbols), other = draw(random, symbols);
    for (size_t plane = 0; plane < a->label_bits[i]; plane += symbols) {
      const uint8_t bit = labels[plane + one];
      labels[plane + one] = labels[plane + other];
      labels[plane + other] = bit;
    }
    labels[one] ^= draw(random, 4) == 0;
    memcpy(b->jobs[i].labels, labels, a->label_bits[i]);
  }
}

static void compare(SlIsa isa, SlRandom *random, Case c) {
  const SlMatcherSettings settings = {sl_matcher_kinds[0], c.block_length};
  SlMatcher *matchers[MOST_JOBS];
  Slot plain = {.count = c.jobs}, fast = plain;
  for (size_t i = 0; i < c.jobs; i++) {
    const uint32_t symbols = c.symbols + draw(random, c.spread + 1);
    matchers[i] = sl_matcher_new(&settings, c.qm, c.nu, symbols, NULL);
    const size_t bits = sl_matcher_input_bits(matchers[i]);
    plain.label_bits[i] = fast.label_bits[i] = (c.qm - 2) * symbols;
    plain.jobs[i] = (SlMatcherJob){matchers[i], g_malloc(bits), g_malloc(plain.label_bits[i]), true};
    SlRandom same = *random;
    draw_data(random, plain.jobs[i].data, bits);
    fast.jobs[i] = (SlMatcherJob){matchers[i], g_malloc(bits), g_malloc(fast.label_bits[i]), true};
    draw_data(&same, fast.jobs[i].data, bits);
  }
  run_at(SL_ISA_PLAIN, sl_matcher_match, &plain);
  run_at(isa, sl_matcher_match, &fast);
  CHECK(same_slot(&plain, &fast));
  for (size_t i = 0; i < c.jobs; i++)
    draw_data(random, fast.jobs[i].data, sl_matcher_input_bits(matchers[i]));
  run_at(isa, sl_matcher_dematch, &fast);
  CHECK(same_slot(&plain, &fast));
  damage(random, c.qm, &plain, &fast);
  run_at(SL_ISA_PLAIN, sl_matcher_dematch, &plain);
  run_at(isa, sl_matcher_dematch, &fast);
  CHECK(same_slot(&plain, &fast));
  for (size_t i = 0; i < c.jobs; i++) {
    g_free(plain.jobs[i].data), g_free(plain.jobs[i].labels);
    g_free(fast.jobs[i].data), g_free(fast.jobs[i].labels);
    sl_matcher_free(matchers[i]);
  }
}

KERNEL_TEST(ccdm_agrees_on_long_blocks) {
  static const Case cases[] = {{6, 1382, 1, 0, 20, 0.05}, {10, 900, 1, 0, 36, 0.00455}, {10, 16383, 0, 0, 2, 0},
                               {4, 16383, 0, 0, 3, 1.2},  {8, 1, 9000, 0, 5, 0.2},      {6, 16383, 0, 0, 1, 100}};
  SlRandom random = test_random(1);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    compare(isa, &random, cases[i]);
}

KERNEL_TEST(ccdm_agrees_for_every_number_of_jobs) {
  SlRandom random = test_random(2);
  for (uint32_t round = 0; round < 2 * MOST_JOBS; round++) {
    Case c = {.qm = 4 + 2 * draw(&random, 4), .jobs = 1 + round % MOST_JOBS};
    c.symbols = 1 + draw(&random, round % 3 ? 100 : 4);
    c.spread = draw(&random, round % 5 ? 3 : 100);
    c.block_length = round % 4 ? 0 : 1 + draw(&random, 70);
    c.nu = exp(-8 * sl_random_uniform(&random));
    compare(isa, &random, c);
  }
}
