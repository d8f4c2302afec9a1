#include "link/format.h"

#include <math.h>

#include "base/error.h"
#include "base/limits.h"

static uint32_t codeblock_layers(const SlFormat *format) {
  return format->key.layers / format->span_codeblocks;
}

static uint32_t short_spans(const SlFormat *format) {
  return format->spans - format->res % format->spans;
}

/* The bits that `res` REs of one codeblock carry at the MCS's code rate. */
static uint32_t systematic_bits(const SlFormat *format, uint32_t res) {
  return (uint32_t)(format->key.mcs.code_rate * res * codeblock_layers(format) * format->key.mcs.qm + 1e-6);
}

static void cut_spans(SlFormat *format, uint32_t spans) {
  format->spans = spans;
  format->codeblocks = spans * format->span_codeblocks;
  for (uint32_t i = 0; i < 2; i++) {
    format->sizes[i].res = sl_dlsch_codeblock_res(format->res, spans, i * (spans - 1));
    format->sizes[i].symbols = format->sizes[i].res * codeblock_layers(format);
  }
}

static bool check_recoverable(const SlFormat *format, GError **error) {
  for (uint32_t i = 0; i < 2; i++) {
    const SlCodeblockSize *size = &format->sizes[i];
    const uint32_t coded_bits = size->symbols * format->key.mcs.qm;
    if (!sl_ldpc_recoverable(&size->code, coded_bits))
      return sl_refuse(error, "a codeblock of %u bits sent in %u has too little parity to be decoded",
                       size->code.systematic_bits, coded_bits);
  }
  return true;
}

/* TS 38.214 5.1.3.2 and TS 38.212 7.2, to the bit. */
static bool plan_standard(SlFormat *format, GError **error) {
  const SlFormatKey *key = &format->key;
  format->payload_bits = sl_dlsch_tbs(&(SlTbsParameters){.prbs = key->prbs,
                                                         .symbols = key->symbols,
                                                         .qm = key->mcs.qm,
                                                         .layers = key->layers,
                                                         .code_rate = key->mcs.code_rate});
  SlSegmentation segmentation;
  if (!sl_dlsch_segment(format->payload_bits, key->mcs.code_rate, &segmentation))
    return sl_refuse(error, "NR cannot cut %u bits into equal codeblocks", format->payload_bits);
  format->block_crc = segmentation.block_crc;
  format->codeblock_crc = segmentation.codeblock_crc;
  cut_spans(format, segmentation.codeblocks);
  for (uint32_t i = 0; i < 2; i++) {
    SlCodeblockSize *size = &format->sizes[i];
    size->code = segmentation.code;
    size->data_bits = size->plain_bits = size->code.systematic_bits - sl_crc_bits(format->codeblock_crc);
  }
  return check_recoverable(format, error);
}

static bool plan_code(const SlFormat *format, SlBaseGraph graph, SlCodeblockSize *size, GError **error) {
  const SlMcs *mcs = &format->key.mcs;
  const uint32_t bits = systematic_bits(format, size->res);
  const uint32_t amplitude_bits = sl_mcs_is_shaped(mcs) ? (mcs->qm - 2) * size->symbols : 0;
  if (bits <= amplitude_bits + sl_crc_bits(format->codeblock_crc))
    return sl_refuse(error, "a codeblock of %u bits has no room for its CRC%s", bits,
                     amplitude_bits ? " beside the amplitudes" : "");
  size->data_bits = size->plain_bits = bits - amplitude_bits - sl_crc_bits(format->codeblock_crc);
  size->code = sl_ldpc_code(graph, bits, bits * format->spans);
  /* An amplitude that is withheld would be lost to the shaping. */
  if (amplitude_bits)
    size->code.withheld_bits = MIN(size->code.withheld_bits, size->plain_bits);
  return true;
}

static bool plan_codes(SlFormat *format, SlBaseGraph graph, GError **error) {
  const uint32_t most_bits = sl_ldpc_max_bits(graph);
  uint32_t spans = MAX(systematic_bits(format, format->res) / most_bits, 1);
  while (systematic_bits(format, sl_dlsch_codeblock_res(format->res, spans, spans - 1)) > most_bits)
    spans++;
  cut_spans(format, spans);
  format->codeblock_crc = format->codeblocks > 1 ? SL_CRC_24B : SL_CRC_NONE;
  return plan_code(format, graph, &format->sizes[0], error) && plan_code(format, graph, &format->sizes[1], error) &&
         check_recoverable(format, error);
}

static bool plan_matchers(SlFormat *format, GError **error) {
  const SlFormatKey *key = &format->key;
  format->constellation = (SlConstellation){.qm = key->mcs.qm, .nu = key->mcs.nu};
  format->entropy_bits = 0;
  for (uint32_t i = 0; i < 2; i++) {
    SlCodeblockSize *size = &format->sizes[i];
    size->matcher = sl_matcher_new(&key->matcher, key->mcs.qm, key->mcs.nu, size->symbols, error);
    if (!size->matcher)
      return false;
    size->data_bits += (uint32_t)sl_matcher_input_bits(size->matcher);
    const uint32_t spans = i == 0 ? short_spans(format) : format->spans - short_spans(format);
    const double share = (double)spans * size->res / format->res;
    const SlDistribution *distribution = sl_matcher_distribution(size->matcher);
    format->constellation.energy += share * sl_distribution_energy(distribution);
    format->entropy_bits += share * 2 * (sl_distribution_entropy(distribution) + 1);
  }
  return true;
}

/* Codeblocks of the MCS's own rate, and the payload that they then carry. */
static bool plan_fitted(SlFormat *format, GError **error) {
  const uint32_t bits = systematic_bits(format, format->res);
  const uint32_t short_crc_bits = sl_crc_bits(SL_CRC_16);
  const SlBaseGraph graph = sl_ldpc_base_graph(MAX(bits, short_crc_bits) - short_crc_bits, format->key.mcs.code_rate);
  /* NR's choice for short blocks is graph 2, which cannot reach the highest rates. */
  const bool planned = graph == SL_BASE_GRAPH_2 && plan_codes(format, graph, NULL);
  if (!planned && !plan_codes(format, SL_BASE_GRAPH_1, error))
    return false;
  if (sl_mcs_is_shaped(&format->key.mcs) && !plan_matchers(format, error))
    return false;

  const SlCodeblock last = sl_format_codeblock(format, format->codeblocks - 1);
  const uint32_t data_bits = last.first_data_bit + last.size->data_bits;
  if (data_bits <= short_crc_bits)
    return sl_refuse(error, "the CRCs leave no room for a payload");
  format->block_crc = sl_crc_for_payload(data_bits - short_crc_bits);
  format->payload_bits = data_bits - sl_crc_bits(format->block_crc);
  return true;
}

SlFormat *sl_format_new(const SlFormatKey *key, GError **error) {
  if (!sl_mcs_check(&key->mcs, error))
    return NULL;
  SlFormat *format = g_new(SlFormat, 1);
  *format = (SlFormat){.key = *key,
                       .res = key->prbs * SL_PRB_SUBCARRIERS * key->symbols,
                       .span_codeblocks = key->mapping == SL_MAPPING_LC ? key->layers : 1,
                       .constellation = sl_constellation_uniform(key->mcs.qm),
                       .entropy_bits = key->mcs.qm};
  const bool standard = key->mapping == SL_MAPPING_NR && !sl_mcs_is_shaped(&key->mcs);
  if (standard ? plan_standard(format, error) : plan_fitted(format, error))
    return format;
  sl_format_free(format);
  return NULL;
}

void sl_format_free(SlFormat *format) {
  if (!format)
    return;
  for (uint32_t i = 0; i < 2; i++)
    g_clear_pointer(&format->sizes[i].matcher, sl_matcher_free);
  g_free(format);
}

SlCodeblock sl_format_codeblock(const SlFormat *format, uint32_t index) {
  const SlCodeblockSize *sizes = format->sizes;
  const uint32_t span = index / format->span_codeblocks;
  const uint32_t spans_before = MIN(span, short_spans(format));
  const uint32_t codeblocks_before = MIN(index, short_spans(format) * format->span_codeblocks);
  return (SlCodeblock){
      .size = &sizes[span >= short_spans(format)],
      .first_re = spans_before * sizes[0].res + (span - spans_before) * sizes[1].res,
      .first_layer = index % format->span_codeblocks,
      .layers = codeblock_layers(format),
      .first_data_bit = codeblocks_before * sizes[0].data_bits + (index - codeblocks_before) * sizes[1].data_bits,
  };
}
