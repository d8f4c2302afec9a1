#include "coding/decoder.h"

#include <glib.h>

#include "coding/min_sum.h"
#include "coding/sum_product.h"

struct SlDecoder {
  SlBuffer memory;
};

SlDecoder *sl_decoder_new(void) {
  return g_new0(SlDecoder, 1);
}

void sl_decoder_free(SlDecoder *decoder) {
  if (!decoder)
    return;
  sl_buffer_clear(&decoder->memory);
  g_free(decoder);
}

void sl_decoder_run(SlDecoder *decoder, const SlDecoderSettings *settings, SlDecoderJob *job) {
  SlGraph graph;
  sl_graph_prune(job->code, job->soft, &graph);
  if (settings->kind == SL_DECODER_INT8)
    sl_min_sum_kernels()->decode(&graph, settings->max_iterations, &decoder->memory, job);
  else
    sl_sum_product_decode(&graph, settings->max_iterations, &decoder->memory, job);
}

/* The decoder treats all codewords alike, so it is asked about the one that is all zeros. */
static bool decodes_zeros(const SlLdpcCode *code, size_t count) {
  SlLlr *sure = g_new(SlLlr, count + sl_ldpc_soft_size(code));
  uint8_t *systematic = g_malloc(code->systematic_bits);
  for (size_t i = 0; i < count; i++)
    sure[i] = SL_LLR_MAX;
  SlSoftBits soft = {.llrs = sure + count};
  sl_ldpc_combine(code, &soft, 0, sure, count);
  SlDecoder decoder = {0};
  SlDecoderJob job = {.code = code, .soft = &soft, .systematic = systematic};
  sl_decoder_run(&decoder, &(SlDecoderSettings){SL_DECODER_INT8, SL_DECODER_DEFAULT_ITERATIONS}, &job);
  sl_buffer_clear(&decoder.memory);
  g_free(sure);
  g_free(systematic);
  return !job.erased;
}

bool sl_ldpc_recoverable(const SlLdpcCode *code, size_t count) {
  if (count < code->systematic_bits)
    return false;
  /* With three columns of parity, row 1 gives the first withheld column and then row 0 gives the second. */
  if (count + MIN(code->withheld_bits, code->systematic_bits) >= code->systematic_bits + 3 * code->zc)
    return true;
  return decodes_zeros(code, count);
}
