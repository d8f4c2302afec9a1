#include "shaping/matcher.h"

#include <string.h>

#include "base/error.h"
#include "base/limits.h"
#include "shaping/ccdm.h"
#include "shaping/ess.h"
#include "shaping/layout_kernel.h"

const SlMatcherKind *const sl_matcher_kinds[] = {&sl_matcher_ccdm, &sl_matcher_ess, NULL};

/* A codeblock's amplitudes are those of I, then those of Q. They are cut into whole blocks and one shorter rest. */
struct SlMatcher {
  const SlMatcherKind *kind;
  uint32_t qm, symbols, whole_blocks;
  SlBlockCode *whole, *rest; /* rest is NULL if nothing is left over */
  size_t input_bits;
  SlDistribution distribution;
};

struct SlMatcherWork {
  SlBuffer blocks, levels, scratch;
};

static size_t block_count(const SlMatcher *matcher) {
  return matcher->whole_blocks + (matcher->rest ? 1U : 0U);
}

static void add_blocks(SlMatcher *matcher, const SlBlockCode *code, uint32_t count) {
  const double share = (double)count * code->length / (2.0 * matcher->symbols);
  matcher->input_bits += (size_t)count * code->input_bits;
  for (uint32_t level = 0; level < matcher->distribution.amplitudes; level++)
    matcher->distribution.probability[level] += share * code->distribution.probability[level];
}

SlMatcher *sl_matcher_new(const SlMatcherSettings *settings, uint32_t qm, double nu, uint32_t symbols, GError **error) {
  g_assert(qm % 2 == 0 && qm >= 2 && qm <= SL_MAX_QM && nu >= 0 && symbols <= UINT32_MAX / 2);
  if (symbols == 0) {
    g_set_error(error, SL_ERROR, SL_ERROR_INPUT, "a shaped codeblock needs at least one symbol");
    return NULL;
  }
  const SlMatcherKind *kind = settings->kind;
  const uint32_t amplitudes = 2 * symbols;
  const uint32_t wanted = settings->block_length ? settings->block_length : kind->default_length;
  const uint32_t length = wanted ? MIN(wanted, amplitudes) : amplitudes;
  SlMatcher *matcher = g_new(SlMatcher, 1);
  *matcher = (SlMatcher){.kind = kind,
                         .qm = qm,
                         .symbols = symbols,
                         .whole_blocks = amplitudes / length,
                         .whole = kind->code_new(qm, nu, length, error),
                         .distribution.amplitudes = sl_qam_amplitudes(qm)};
  if (matcher->whole && amplitudes % length)
    matcher->rest = kind->code_new(qm, nu, amplitudes % length, error);
  if (!matcher->whole || (amplitudes % length && !matcher->rest)) {
    sl_matcher_free(matcher);
    return NULL;
  }
  add_blocks(matcher, matcher->whole, matcher->whole_blocks);
  if (matcher->rest)
    add_blocks(matcher, matcher->rest, 1);
  return matcher;
}

void sl_matcher_free(SlMatcher *matcher) {
  if (!matcher)
    return;
  g_clear_pointer(&matcher->whole, matcher->kind->code_free);
  g_clear_pointer(&matcher->rest, matcher->kind->code_free);
  g_free(matcher);
}

size_t sl_matcher_input_bits(const SlMatcher *matcher) {
  return matcher->input_bits;
}

const SlDistribution *sl_matcher_distribution(const SlMatcher *matcher) {
  return &matcher->distribution;
}

SlMatcherWork *sl_matcher_work_new(void) {
  return g_new0(SlMatcherWork, 1);
}

void sl_matcher_work_free(SlMatcherWork *work) {
  if (!work)
    return;
  sl_buffer_clear(&work->blocks);
  sl_buffer_clear(&work->levels);
  sl_buffer_clear(&work->scratch);
  g_free(work);
}

/* Lists every job's blocks in work->blocks, with room for their levels end to end. Returns their number. */
static size_t cut_into_blocks(SlMatcherWork *work, const SlMatcherJob *jobs, size_t count) {
  size_t blocks = 0;
  size_t amplitudes = 0;
  for (size_t job = 0; job < count; job++) {
    g_assert(jobs[job].matcher->kind == jobs->matcher->kind);
    blocks += block_count(jobs[job].matcher);
    amplitudes += 2 * (size_t)jobs[job].matcher->symbols;
  }
  SlBlock *block = sl_buffer_reserve(&work->blocks, blocks * sizeof *block);
  uint8_t *levels = sl_buffer_reserve(&work->levels, amplitudes);
  for (size_t job = 0; job < count; job++) {
    const SlMatcher *matcher = jobs[job].matcher;
    for (size_t i = 0; i < block_count(matcher); i++, block++) {
      const size_t first_bit = i * matcher->whole->input_bits;
      *block = (SlBlock){.code = i < matcher->whole_blocks ? matcher->whole : matcher->rest,
                         .data = first_bit ? jobs[job].data + first_bit : jobs[job].data, /* NULL if there is none */
                         .levels = levels};
      levels += block->code->length;
    }
  }
  return blocks;
}

void sl_matcher_match(SlMatcherWork *work, SlMatcherJob *jobs, size_t count) {
  if (count == 0)
    return;
  const size_t blocks = cut_into_blocks(work, jobs, count);
  SlBlock *block = work->blocks.data;
  jobs->matcher->kind->match(&work->scratch, block, blocks);
  for (size_t job = 0; job < count; job++) {
    const SlMatcher *matcher = jobs[job].matcher;
    sl_layout_kernels()->to_labels(matcher->qm, matcher->symbols, block->levels, jobs[job].labels);
    block += block_count(matcher);
  }
}

void sl_matcher_dematch(SlMatcherWork *work, SlMatcherJob *jobs, size_t count) {
  if (count == 0)
    return;
  const size_t blocks = cut_into_blocks(work, jobs, count);
  SlBlock *block = work->blocks.data;
  for (size_t job = 0, first = 0; job < count; job++) {
    const SlMatcher *matcher = jobs[job].matcher;
    sl_layout_kernels()->to_levels(matcher->qm, matcher->symbols, jobs[job].labels, block[first].levels);
    first += block_count(matcher);
  }
  jobs->matcher->kind->dematch(&work->scratch, block, blocks);
  for (size_t job = 0; job < count; job++) {
    jobs[job].valid = true;
    for (size_t i = 0; i < block_count(jobs[job].matcher); i++, block++) {
      jobs[job].valid &= block->valid;
      if (!block->valid && block->code->input_bits)
        memset(block->data, 0, block->code->input_bits);
    }
  }
}
