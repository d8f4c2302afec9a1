#include "shaping/ess.h"

#include <math.h>
#include <string.h>

#include "shaping/layout_kernel.h"

static double ratio(SlCount part, SlCount whole) {
  return ldexp((double)part.mantissa / whole.mantissa, (int32_t)part.exponent - (int32_t)whole.exponent);
}

/* Adds `share` times the mean histogram of all a node's sequences. By symmetry each place is like the first. */
static void add_node(const SlTrellis *trellis, uint32_t left, uint32_t budget, double share, double *histogram) {
  const SlCount node = sl_trellis_count(trellis, left, budget);
  for (uint32_t level = 0; left > 0 && level < trellis->amplitudes && sl_level_weight(level) <= budget; level++)
    histogram[level] +=
        share * left * ratio(sl_trellis_count(trellis, left - 1, budget - sl_level_weight(level)), node);
}

/* Only the first 2^input_bits sequences are sent: whole branches, then a part of one, which is divided in turn. */
static SlDistribution true_distribution(const SlEss *ess) {
  const SlCount inputs = {1, ess->code.input_bits};
  SlDistribution distribution = {.amplitudes = ess->trellis->amplitudes};
  double *histogram = distribution.probability;
  double rest = 1;
  uint32_t budget = ess->budget;
  for (uint32_t left = ess->code.length; left > 0 && rest > 1e-12; left--) {
    for (uint32_t level = 0;; level++) {
      const uint32_t next_budget = budget - sl_level_weight(level);
      const double share = ratio(sl_trellis_count(ess->trellis, left - 1, next_budget), inputs);
      if (share >= rest || level + 1 == distribution.amplitudes || sl_level_weight(level + 1) > budget) {
        histogram[level] += rest;
        budget = next_budget;
        break;
      }
      histogram[level] += share;
      add_node(ess->trellis, left - 1, next_budget, share, histogram);
      rest -= share;
    }
  }
  double total = 0;
  for (uint32_t level = 0; level < distribution.amplitudes; level++)
    total += histogram[level];
  for (uint32_t level = 0; level < distribution.amplitudes; level++)
    histogram[level] /= total;
  return distribution;
}

SlEss sl_ess_of(SlTrellis *trellis, uint32_t length, uint32_t budget) {
  g_assert(length > 0 && length <= trellis->length && budget <= trellis->budget);
  const SlCount sequences = sl_trellis_count(trellis, length, budget);
  SlEss ess = {.code = {.length = length, .input_bits = sequences.exponent + g_bit_storage(sequences.mantissa) - 1},
               .trellis = trellis,
               .budget = budget};
  ess.code.distribution = true_distribution(&ess);
  return ess;
}

static double mean_energy(SlTrellis *trellis, uint32_t length, uint32_t budget) {
  const SlEss ess = sl_ess_of(trellis, length, budget);
  return sl_distribution_energy(&ess.code.distribution);
}

/* The mean energy rises with the budget, but can dip while the input bits stay the same. So bisection finds where it
 * crosses the target, and the budgets around that are tried. */
static uint32_t closest_budget(SlTrellis *trellis, uint32_t length, uint32_t limit, double energy) {
  const uint32_t reach = 24;
  uint32_t low = 0;
  for (uint32_t high = limit; low < high;) {
    const uint32_t middle = (low + high) / 2;
    if (mean_energy(trellis, length, middle) < energy)
      low = middle + 1;
    else
      high = middle;
  }
  uint32_t best = low;
  double best_gap = HUGE_VAL;
  for (uint32_t budget = low - MIN(low, reach); budget <= MIN(low + reach, limit); budget++) {
    const double gap = fabs(mean_energy(trellis, length, budget) - energy);
    if (gap < best_gap) {
      best = budget;
      best_gap = gap;
    }
  }
  return best;
}

static SlBlockCode *code_new(uint32_t qm, double nu, uint32_t length, GError **error) {
  const SlDistribution target = sl_maxwell(qm, nu);
  const double energy = sl_distribution_energy(&target);
  const double heaviest = sl_level_weight(target.amplitudes - 1);
  const double mean_budget = length * (energy / 2 - 1) / 8;
  const double whole_cube = length * heaviest;
  /* The budget lies a little above the mean, unless the target is nearly uniform. */
  for (uint32_t attempt = 0;; attempt++) {
    const double wanted = fmin(mean_budget + ldexp(mean_budget / 16 + heaviest, (int32_t)attempt), whole_cube);
    const uint32_t limit = (uint32_t)fmin(wanted, UINT32_MAX);
    SlTrellis *trellis = sl_trellis_acquire(target.amplitudes, length, limit, error);
    if (!trellis)
      return NULL;
    if (wanted == whole_cube || mean_energy(trellis, length, limit) >= energy) {
      SlEss *ess = g_new(SlEss, 1);
      *ess = sl_ess_of(trellis, length, closest_budget(trellis, length, limit, energy));
      return &ess->code;
    }
    sl_trellis_release(trellis);
  }
}

static void code_free(SlBlockCode *code) {
  sl_trellis_release(((SlEss *)code)->trellis);
  g_free(code);
}

/* Zeroed, with a spare word. */
static uint8_t *new_number(SlBuffer *scratch, const SlBlock *block) {
  const size_t bytes = block->code->input_bits / 8 + sizeof(uint64_t);
  return memset(sl_buffer_reserve(scratch, bytes), 0, bytes);
}

static uint64_t load_word(const uint8_t *bytes) {
  uint64_t word = 0;
  memcpy(&word, bytes, sizeof word);
  return GUINT64_FROM_LE(word);
}

/* `place` is held in units of the node's exponent. The lower bits come in as the exponents fall. */
static void match_block(SlBuffer *scratch, const SlBlock *block) {
  const SlEss ess = *(const SlEss *)block->code;
  uint8_t *number = new_number(scratch, block);
  sl_layout_kernels()->pack(block->data, ess.code.input_bits, number);
  uint32_t budget = ess.budget;
  uint32_t exponent = sl_trellis_count(ess.trellis, ess.code.length, budget).exponent;
  uint64_t place = load_word(number + exponent / 8) >> exponent % 8;
  uint8_t *levels = block->levels;
  for (uint32_t left = ess.code.length; left-- > 0;) {
    uint8_t level = 0;
    SlCount branch = sl_trellis_count(ess.trellis, left, budget);
    while (place >= sl_count_in_units(branch, exponent)) {
      place -= sl_count_in_units(branch, exponent);
      budget -= ++level;
      branch = sl_trellis_count(ess.trellis, left, budget);
    }
    *levels++ = level;
    const uint32_t fresh = exponent - branch.exponent;
    exponent = branch.exponent;
    place = place << fresh | (load_word(number + exponent / 8) >> exponent % 8 & ((UINT64_C(1) << fresh) - 1));
  }
}

/* Writes a number from its lowest bit up, at most 32 bits at a time. */
typedef struct {
  uint8_t *next;
  uint64_t held;
  uint32_t held_bits;
} Writer;

static void write_bits(Writer *writer, uint64_t value, uint32_t bits) {
  writer->held |= (value & ((UINT64_C(1) << bits) - 1)) << writer->held_bits;
  const uint64_t word = GUINT64_TO_LE(writer->held);
  memcpy(writer->next, &word, sizeof word);
  const uint32_t bytes = (writer->held_bits + bits) / 8;
  writer->next += bytes;
  writer->held >>= 8 * bytes;
  writer->held_bits = (writer->held_bits + bits) % 8;
}

/* Retraces match_block from the last amplitude to the first, so that low bits are final and nothing carries. */
static bool dematch_block(SlBuffer *scratch, const SlBlock *block) {
  const SlEss ess = *(const SlEss *)block->code;
  uint32_t spent = 0;
  for (uint32_t i = 0; i < ess.code.length && spent <= ess.budget; i++)
    spent += sl_level_weight(block->levels[i]);
  if (spent > ess.budget)
    return false;
  uint8_t *number = new_number(scratch, block);
  Writer writer = {.next = number};
  uint32_t budget = ess.budget - spent;
  SlCount branch = sl_trellis_count(ess.trellis, 0, budget);
  uint64_t place = 0;
  for (uint32_t left = 0; left < ess.code.length; left++) {
    const uint32_t level = block->levels[ess.code.length - 1 - left];
    budget += sl_level_weight(level);
    const SlCount node = sl_trellis_count(ess.trellis, left + 1, budget);
    const uint32_t settled = MIN(node.exponent - branch.exponent, 32);
    if (place >> settled >= sl_count_in_units(branch, node.exponent))
      return false; /* a sequence that was lost in rounding */
    write_bits(&writer, place, settled);
    place >>= settled;
    for (uint32_t lower = 0, lower_budget = budget; lower < level; lower_budget -= ++lower)
      place += sl_count_in_units(sl_trellis_count(ess.trellis, left, lower_budget), node.exponent);
    branch = node;
  }
  const uint32_t top_bits = ess.code.input_bits - branch.exponent;
  write_bits(&writer, place, top_bits);
  sl_layout_kernels()->unpack(number, ess.code.input_bits, block->data);
  return place >> top_bits == 0;
}

static void match(SlBuffer *scratch, SlBlock *blocks, size_t count) {
  for (size_t i = 0; i < count; i++)
    match_block(scratch, &blocks[i]);
}

static void dematch(SlBuffer *scratch, SlBlock *blocks, size_t count) {
  for (size_t i = 0; i < count; i++)
    blocks[i].valid = dematch_block(scratch, &blocks[i]);
}

const SlMatcherKind sl_matcher_ess = {.name = "ess",
                                      .default_length = 128,
                                      .code_new = code_new,
                                      .code_free = code_free,
                                      .match = match,
                                      .dematch = dematch};
