#include "design/search.h"

#include "support/test.h"

typedef struct {
  int32_t answer;
  uint32_t calls;
} Step;

static bool reached(void *context, int32_t value) {
  Step *step = context;
  step->calls++;
  CHECK_BETWEEN(value, -20, 40);
  return value >= step->answer;
}

TEST(the_search_finds_every_step_from_every_guess) {
  for (int32_t answer = -22; answer <= 43; answer++) {
    for (int32_t guess = -30; guess <= 50; guess++) {
      Step step = {answer, 0};
      CHECK_EQUAL(sl_search_least(&(SlSearch){-20, 40, guess, 3, reached, &step}), CLAMP(answer, -20, 41));
      CHECK_BETWEEN(step.calls, 1, 11);
    }
  }
}
