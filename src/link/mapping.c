#include "link/mapping.h"

#include <string.h>

#include "coding/bitplanes.h"

/* TS 38.211 7.3.1.1 with RNTI 1 in cell 1. Payloads are random, so users gain nothing from sequences of their own. */
enum { SCRAMBLING_INIT = (1 << 15) + 1, SIGN_PLANES = 2 };

void sl_mapper_clear(SlMapper *mapper) {
  for (uint32_t order = 0; order < SL_MAX_QM / 2; order++)
    for (uint32_t layers = 0; layers < SL_MAX_LAYERS; layers++)
      sl_buffer_clear(&mapper->scrambling[order][layers].bits);
  sl_buffer_clear(&mapper->run);
  *mapper = (SlMapper){0};
}

/* The scrambling sequence as planes. A smaller allocation uses the start of each. */
static const uint8_t *scrambling_plane(SlMapper *mapper, const SlFormat *format, uint32_t layer, uint32_t bit) {
  const uint32_t qm = sl_format_group(format, layer)->mcs.qm;
  const uint32_t planes = qm * format->key.layers;
  size_t *stride = &mapper->scrambling[qm / 2 - 1][format->key.layers - 1].stride;
  SlBuffer *bits = &mapper->scrambling[qm / 2 - 1][format->key.layers - 1].bits;
  if (*stride < sl_plane_stride(format)) {
    *stride = sl_plane_stride(format);
    uint8_t *sequence = sl_aligned_new(planes * *stride);
    sl_gold_sequence(SCRAMBLING_INIT, sequence, planes * *stride);
    sl_bits_deal(sequence, planes, sl_buffer_reserve(bits, planes * *stride), *stride, *stride);
    sl_aligned_free(sequence);
  }
  return (const uint8_t *)bits->data + (layer * qm + bit) * *stride;
}

/* Scrambling an amplitude would undo its shaping. */
static uint32_t scrambled_planes(const SlPlacedCodeblock *codeblock) {
  const SlLayerGroup *group = codeblock->place->group;
  return sl_version_is_shaped(codeblock->version, group) ? SIGN_PLANES : group->mcs.qm;
}

/* A shaped codeblock comes from the encoder as `lead` plain bits, the amplitudes, then CRC and parity. The signs are
 * all but the amplitudes: moving the lead to `signs`, over the end of the amplitudes, puts them in one run. */
typedef struct {
  size_t symbols, coded_bits;
  size_t lead, signs;
} Run;

static Run lay_out(const SlPlacedCodeblock *codeblock) {
  const SlCodeblockSize *size = codeblock->place->size;
  const size_t qm = codeblock->place->group->mcs.qm;
  Run run = {.symbols = size->symbols, .coded_bits = qm * size->symbols, .lead = SIGN_PLANES * size->symbols};
  if (sl_version_is_shaped(codeblock->version, codeblock->place->group)) {
    run.lead = size->plain_bits - size->code.withheld_bits;
    run.signs = (qm - SIGN_PLANES) * size->symbols;
  }
  return run;
}

static size_t plane_start(const Run *run, uint32_t bit) {
  return bit < SIGN_PLANES ? run->signs + bit * run->symbols : run->lead + (bit - SIGN_PLANES) * run->symbols;
}

void sl_label_runs(const SlLayerGroup *group, const SlCodeblockSize *size, const SlVersion *version,
                   SlLabelRun runs[SL_MAX_LABEL_RUNS]) {
  const Run run =
      lay_out(&(SlPlacedCodeblock){.version = version, .place = &(SlCodeblock){.group = group, .size = size}});
  const uint32_t ranks = group->mcs.qm / 2;
  const uint32_t lead = (uint32_t)run.lead;
  runs[0] = (SlLabelRun){lead, 0, 0};
  for (uint32_t rank = 1; rank < ranks; rank++)
    runs[rank] = (SlLabelRun){2 * size->symbols, rank, 0};
  runs[ranks] = (SlLabelRun){SIGN_PLANES * size->symbols - lead, 0, lead % group->layers};
}

void sl_map_codeblock(SlMapper *mapper, const SlPlacedCodeblock *codeblock, const uint8_t *systematic,
                      uint8_t *labels) {
  const SlFormat *format = codeblock->format;
  const SlCodeblock *place = codeblock->place;
  const Run run = lay_out(codeblock);
  uint8_t *coded = sl_buffer_reserve(&mapper->run, run.coded_bits * sizeof(SlLlr));
  sl_ldpc_encode(&place->size->code, systematic, codeblock->version->rv, coded, run.coded_bits);
  for (uint32_t bit = place->group->mcs.qm; bit-- > 0;) {
    if (bit == SIGN_PLANES - 1 && run.signs > 0)
      memmove(coded + run.signs, coded, run.lead);
    uint8_t *plane = labels + bit * sl_plane_stride(format) + place->first_re;
    sl_bits_deal(coded + plane_start(&run, bit), place->group->layers, plane, sl_layer_stride(format),
                 place->size->res);
    for (uint32_t layer = 0; layer < place->group->layers && bit < scrambled_planes(codeblock); layer++)
      sl_bits_scramble(plane + layer * sl_layer_stride(format),
                       scrambling_plane(mapper, format, place->first_layer + layer, bit) + place->first_re,
                       place->size->res);
  }
}

void sl_unmap_codeblock(SlMapper *mapper, const SlPlacedCodeblock *codeblock, SlLlr *llrs, SlSoftBits *soft) {
  const SlFormat *format = codeblock->format;
  const SlCodeblock *place = codeblock->place;
  const Run run = lay_out(codeblock);
  SlLlr *coded = sl_buffer_reserve(&mapper->run, run.coded_bits * sizeof(SlLlr));
  for (uint32_t bit = 0; bit < place->group->mcs.qm; bit++) {
    SlLlr *plane = llrs + bit * sl_plane_stride(format) + place->first_re;
    for (uint32_t layer = 0; layer < place->group->layers && bit < scrambled_planes(codeblock); layer++)
      sl_llrs_descramble(plane + layer * sl_layer_stride(format),
                         scrambling_plane(mapper, format, place->first_layer + layer, bit) + place->first_re,
                         place->size->res);
    sl_llrs_gather(coded + plane_start(&run, bit), place->group->layers, plane, sl_layer_stride(format),
                   place->size->res);
    if (bit == SIGN_PLANES - 1 && run.signs > 0)
      memmove(coded, coded + run.signs, run.lead * sizeof(SlLlr));
  }
  sl_ldpc_combine(&place->size->code, soft, codeblock->version->rv, coded, run.coded_bits);
}
