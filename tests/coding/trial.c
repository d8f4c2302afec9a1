#include "coding/trial.h"

#include <glib.h>
#include <string.h>

uint32_t random_between(SlRandom *random, uint32_t least, uint32_t most) {
  return least + sl_random_u64(random) % (most - least + 1);
}

SlLdpcCode random_code(SlRandom *random, uint32_t most_bits) {
  const SlBaseGraph graph = random_between(random, SL_BASE_GRAPH_1, SL_BASE_GRAPH_2);
  const uint32_t bits = random_between(random, 1, MIN(most_bits, sl_ldpc_max_bits(graph)));
  SlLdpcCode code = sl_ldpc_code(graph, bits, bits);
  if (random_between(random, 0, 1))
    code.withheld_bits = random_between(random, 0, code.withheld_bits);
  return code;
}

Trial *trial_new(SlLdpcCode code, SlRandom *random) {
  Trial *trial = g_new0(Trial, 1);
  trial->code = code;
  trial->sent = g_malloc(code.systematic_bits);
  trial->decoded = g_malloc(code.systematic_bits);
  trial->soft.llrs = g_new(SlLlr, sl_ldpc_soft_size(&code));
  memset(trial->soft.llrs, 0x95, sl_ldpc_soft_size(&code) * sizeof(SlLlr)); /* nothing may rely on zeros */
  trial->job = (SlDecoderJob){.code = &trial->code, .soft = &trial->soft, .systematic = trial->decoded};
  sl_random_bits(random, trial->sent, code.systematic_bits);
  return trial;
}

void trial_free(Trial *trial) {
  g_free(trial->sent);
  g_free(trial->decoded);
  g_free(trial->soft.llrs);
  g_free(trial);
}

void trial_receive(Trial *trial, uint32_t rv, size_t count, double es_n0_db, SlRandom *random) {
  const double snr = sl_from_db(es_n0_db);
  uint8_t *coded = g_malloc(count);
  float *noise = g_new0(float, count + 1);
  SlLlr *llrs = g_new(SlLlr, count);
  sl_ldpc_encode(&trial->code, trial->sent, rv, coded, count);
  sl_random_add_noise(random, (float)(2 / snr), noise, noise + (count + 1) / 2, (count + 1) / 2);
  for (size_t i = 0; i < count; i++) {
    const double llr = 2 * snr * SL_LLR_ONE * (1 - 2 * coded[i] + (double)noise[i]);
    llrs[i] = (SlLlr)lrint(CLAMP(llr, -SL_LLR_MAX, SL_LLR_MAX));
  }
  sl_ldpc_combine(&trial->code, &trial->soft, rv, llrs, count);
  g_free(coded);
  g_free(noise);
  g_free(llrs);
}

bool trial_decodes(Trial *trial, SlDecoder *decoder, SlDecoderKind kind) {
  sl_decoder_run(decoder, &(SlDecoderSettings){kind, SL_DECODER_DEFAULT_ITERATIONS}, &trial->job);
  return !trial->job.erased && memcmp(trial->sent, trial->decoded, trial->code.systematic_bits) == 0;
}
