#include <glib.h>
#include <string.h>

#include "base/random.h"
#include "bench/bench.h"
#include "coding/bitplanes.h"
#include "coding/crc.h"
#include "coding/decoder.h"

enum {
  MOST_BITS = 68 * 384,
  /* The slot of the paper's link: 4 layers, 48 PRB, 64-QAM, rate 0.926. */
  SLOT_CODEBLOCKS = 20,
  SLOT_SYSTEMATIC_BITS = 7679,
  SLOT_CODED_BITS = 8292,
  SLOT_DATA_BITS = SLOT_SYSTEMATIC_BITS - 24,
  SLOT_PAYLOAD_BITS = SLOT_CODEBLOCKS * SLOT_DATA_BITS - 24,
  DEALT = SLOT_CODED_BITS / 4,
};

typedef struct {
  SlRandom random;
  SlDecoder *decoder;
  SlDecoderSettings settings;
  SlLdpcCode code;
  SlSoftBits soft;
  SlDecoderJob job;
  uint8_t block[SLOT_CODEBLOCKS * SLOT_DATA_BITS];
  uint8_t systematic[MOST_BITS], decoded[MOST_BITS], coded[MOST_BITS], mask[MOST_BITS];
  float noise[MOST_BITS];
  SlLlr llrs[MOST_BITS], soft_llrs[MOST_BITS];
  SlLlr slot_llrs[SLOT_CODEBLOCKS][SLOT_CODED_BITS];
} Context;

/* The first `count` coded bits, through QPSK and white noise. */
static void receive(Context *context, size_t count, double es_n0_db, SlLlr *llrs) {
  const double snr = sl_from_db(es_n0_db);
  memset(context->noise, 0, sizeof context->noise);
  sl_random_add_noise(&context->random, (float)(2 / snr), context->noise, context->noise + count / 2, count / 2);
  for (size_t i = 0; i < count; i++)
    llrs[i] = (SlLlr)lrint(2 * snr * SL_LLR_ONE * (1 - 2 * context->coded[i] + (double)context->noise[i]));
}

static void decode(void *data) {
  Context *context = data;
  sl_decoder_run(context->decoder, &context->settings, &context->job);
}

/* A whole codeword, too noisy to decode. Loading it and reading the result are shared out among the iterations. */
static void time_iteration(SlBench *bench, const char *name, Context *context, SlBaseGraph graph, uint32_t bits) {
  context->code = sl_ldpc_code(graph, bits, sl_ldpc_max_bits(graph)); /* as one of many, so with no fillers */
  const size_t count = sl_ldpc_soft_size(&context->code) - context->code.withheld_bits;
  sl_ldpc_encode(&context->code, context->block, 0, context->coded, count);
  receive(context, count, -6, context->llrs);
  context->soft.extent = 0;
  sl_ldpc_combine(&context->code, &context->soft, 0, context->llrs, count);
  decode(context);
  sl_bench_time(bench, name, decode, context, context->job.iterations);
}

static void encode(void *data) {
  Context *context = data;
  sl_ldpc_encode(&context->code, context->systematic, 0, context->coded, SLOT_CODED_BITS);
}

static void attach_crc(void *data) {
  Context *context = data;
  sl_crc_attach(SL_CRC_24B, context->systematic, SLOT_DATA_BITS);
}

static void send_codeblock(Context *context, size_t index) {
  memcpy(context->systematic, context->block + index * SLOT_DATA_BITS, SLOT_DATA_BITS);
  attach_crc(context);
  encode(context);
  sl_bits_scramble(context->coded, context->mask, SLOT_CODED_BITS);
}

/* Everything that this folder does for a slot, with each decoded codeblock encoded again for cancellation. */
static void code_slot(void *data) {
  Context *context = data;
  sl_crc_attach(SL_CRC_24A, context->block, SLOT_PAYLOAD_BITS);
  for (size_t index = 0; index < SLOT_CODEBLOCKS; index++) {
    send_codeblock(context, index);
    memcpy(context->llrs, context->slot_llrs[index], sizeof context->slot_llrs[index]);
    sl_llrs_descramble(context->llrs, context->mask, SLOT_CODED_BITS);
    context->soft.extent = 0;
    sl_ldpc_combine(&context->code, &context->soft, 0, context->llrs, SLOT_CODED_BITS);
    decode(context);
    if (sl_crc_holds(SL_CRC_24B, context->decoded, SLOT_DATA_BITS)) {
      sl_ldpc_encode(&context->code, context->decoded, 0, context->coded, SLOT_CODED_BITS);
      sl_bits_scramble(context->coded, context->mask, SLOT_CODED_BITS);
    }
  }
  sl_crc_holds(SL_CRC_24A, context->block, SLOT_PAYLOAD_BITS);
}

/* One codeblock fails, and the others are 1 dB above their threshold. */
static void time_slot(SlBench *bench, Context *context) {
  context->code = sl_ldpc_code(SL_BASE_GRAPH_1, SLOT_SYSTEMATIC_BITS, SLOT_PAYLOAD_BITS);
  sl_crc_attach(SL_CRC_24A, context->block, SLOT_PAYLOAD_BITS);
  for (size_t index = 0; index < SLOT_CODEBLOCKS; index++) {
    send_codeblock(context, index);
    receive(context, SLOT_CODED_BITS, index == 0 ? 6 : 7.9, context->slot_llrs[index]);
  }
  sl_bench_time(bench, "ldpc_encode_7679_bits", encode, context, 1);
  sl_bench_time(bench, "crc24_7655_bits", attach_crc, context, 1);
  sl_bench_time(bench, "coding_slot_20_codeblocks", code_slot, context, 1);
}

static void make_mask(void *data) {
  Context *context = data;
  sl_gold_sequence(32769, context->mask, SLOT_CODED_BITS);
}

static void descramble(void *data) {
  Context *context = data;
  sl_llrs_descramble(context->llrs, context->mask, SLOT_CODED_BITS);
}

static void deal(void *data) {
  Context *context = data;
  sl_bits_deal(context->mask, 4, context->coded, DEALT, DEALT);
}

static void gather(void *data) {
  Context *context = data;
  sl_llrs_gather(context->llrs, 4, context->soft_llrs, DEALT, DEALT);
}

void sl_bench_coding(SlBench *bench) {
  g_autofree Context *context = g_new0(Context, 1);
  context->decoder = sl_decoder_new();
  context->soft.llrs = context->soft_llrs;
  context->job = (SlDecoderJob){.code = &context->code, .soft = &context->soft, .systematic = context->decoded};
  sl_random_bits(&context->random, context->block, sizeof context->block);
  make_mask(context);

  context->settings = (SlDecoderSettings){SL_DECODER_SUM_PRODUCT, 5};
  time_iteration(bench, "sum_product_bg1_z384_iteration", context, SL_BASE_GRAPH_1, 22 * 384);
  context->settings = (SlDecoderSettings){SL_DECODER_INT8, SL_DECODER_DEFAULT_ITERATIONS};
  time_iteration(bench, "ldpc_bg1_z384_iteration", context, SL_BASE_GRAPH_1, 22 * 384);
  time_iteration(bench, "ldpc_bg1_z208_iteration", context, SL_BASE_GRAPH_1, 22 * 208);
  time_iteration(bench, "ldpc_bg2_z64_iteration", context, SL_BASE_GRAPH_2, 10 * 64);
  time_slot(bench, context);
  sl_bench_time(bench, "gold_8292_bits", make_mask, context, 1);
  sl_bench_time(bench, "descramble_8292_llrs", descramble, context, 1);
  sl_bench_time(bench, "deal_8292_bits_4_ways", deal, context, 1);
  sl_bench_time(bench, "gather_8292_llrs_4_ways", gather, context, 1);
  sl_decoder_free(context->decoder);
}
