#include "link/format.h"

#include <math.h>

#include "base/error.h"
#include "base/limits.h"

/* What sl_format_new makes: every group of the format is this one. */
typedef struct {
  SlFormat format;
  SlLayerGroup group;
} Uniform;

static uint32_t short_spans(const SlLayerGroup *group) {
  return group->spans - group->res % group->spans;
}

/* The bits that `res` REs of one codeblock carry at the MCS's code rate. */
static uint32_t systematic_bits(const SlLayerGroup *group, uint32_t res) {
  return (uint32_t)(group->mcs.code_rate * res * group->layers * group->mcs.qm + 1e-6);
}

static void cut_spans(SlLayerGroup *group, uint32_t spans) {
  group->spans = spans;
  for (uint32_t i = 0; i < 2; i++) {
    group->sizes[i].res = sl_dlsch_codeblock_res(group->res, spans, i * (spans - 1));
    group->sizes[i].symbols = group->sizes[i].res * group->layers;
  }
}

static uint32_t data_bits_before(const SlLayerGroup *group, uint32_t span) {
  const uint32_t shorter = MIN(span, short_spans(group));
  return shorter * group->sizes[0].data_bits + (span - shorter) * group->sizes[1].data_bits;
}

static bool check_recoverable(const SlLayerGroup *group, GError **error) {
  for (uint32_t i = 0; i < 2; i++) {
    const SlCodeblockSize *size = &group->sizes[i];
    const uint32_t coded_bits = size->symbols * group->mcs.qm;
    if (!sl_ldpc_recoverable(&size->code, coded_bits))
      return sl_refuse(error, "a codeblock of %u bits sent in %u has too little parity to be decoded",
                       size->code.systematic_bits, coded_bits);
  }
  return true;
}

/* TS 38.214 5.1.3.2 and TS 38.212 7.2, to the bit. */
static bool plan_standard(const SlFormatKey *key, SlLayerGroup *group, GError **error) {
  const uint32_t dmrs_res = SL_PRB_SUBCARRIERS * key->symbols - group->res / key->prbs;
  const uint32_t payload_bits = sl_dlsch_tbs(&(SlTbsParameters){.prbs = key->prbs,
                                                                .symbols = key->symbols,
                                                                .dmrs_res = dmrs_res,
                                                                .qm = key->mcs.qm,
                                                                .layers = key->layers,
                                                                .code_rate = key->mcs.code_rate});
  SlSegmentation segmentation;
  if (!sl_dlsch_segment(payload_bits, key->mcs.code_rate, &segmentation))
    return sl_refuse(error, "NR cannot cut %u bits into equal codeblocks", payload_bits);
  group->codeblock_crc = segmentation.codeblock_crc;
  cut_spans(group, segmentation.codeblocks);
  for (uint32_t i = 0; i < 2; i++) {
    SlCodeblockSize *size = &group->sizes[i];
    size->code = segmentation.code;
    size->data_bits = size->plain_bits = size->code.systematic_bits - sl_crc_bits(group->codeblock_crc);
  }
  return check_recoverable(group, error);
}

static bool plan_code(const SlLayerGroup *group, SlBaseGraph graph, SlCodeblockSize *size, GError **error) {
  const SlMcs *mcs = &group->mcs;
  const uint32_t bits = systematic_bits(group, size->res);
  const uint32_t amplitude_bits = sl_mcs_is_shaped(mcs) ? (mcs->qm - 2) * size->symbols : 0;
  if (bits <= amplitude_bits + sl_crc_bits(group->codeblock_crc))
    return sl_refuse(error, "a codeblock of %u bits has no room for its CRC%s", bits,
                     amplitude_bits ? " beside the amplitudes" : "");
  size->data_bits = size->plain_bits = bits - amplitude_bits - sl_crc_bits(group->codeblock_crc);
  size->code = sl_ldpc_code(graph, bits, bits * group->spans);
  /* An amplitude that is withheld would be lost to the shaping. */
  if (amplitude_bits)
    size->code.withheld_bits = MIN(size->code.withheld_bits, size->plain_bits);
  return true;
}

static bool plan_codes(const SlFormatKey *key, SlBaseGraph graph, SlLayerGroup *group, GError **error) {
  const uint32_t most_bits = sl_ldpc_max_bits(graph);
  uint32_t spans = MAX(systematic_bits(group, group->res) / most_bits, 1);
  while (systematic_bits(group, sl_dlsch_codeblock_res(group->res, spans, spans - 1)) > most_bits)
    spans++;
  cut_spans(group, spans);
  group->codeblock_crc = spans > 1 || group->layers < key->layers ? SL_CRC_24B : SL_CRC_NONE;
  return plan_code(group, graph, &group->sizes[0], error) && plan_code(group, graph, &group->sizes[1], error) &&
         check_recoverable(group, error);
}

static bool plan_matchers(const SlFormatKey *key, SlLayerGroup *group, GError **error) {
  group->constellation = (SlConstellation){.qm = key->mcs.qm, .nu = key->mcs.nu};
  group->entropy_bits = 0;
  for (uint32_t i = 0; i < 2; i++) {
    SlCodeblockSize *size = &group->sizes[i];
    size->matcher = sl_matcher_new(&key->matcher, key->mcs.qm, key->mcs.nu, size->symbols, error);
    if (!size->matcher)
      return false;
    size->data_bits += (uint32_t)sl_matcher_input_bits(size->matcher);
    const uint32_t spans = i == 0 ? short_spans(group) : group->spans - short_spans(group);
    const double share = (double)spans * size->res / group->res;
    const SlDistribution *distribution = sl_matcher_distribution(size->matcher);
    group->constellation.energy += share * sl_distribution_energy(distribution);
    group->entropy_bits += share * 2 * (sl_distribution_entropy(distribution) + 1);
  }
  return true;
}

/* Codeblocks of the MCS's own rate. */
static bool plan_fitted(const SlFormatKey *key, SlLayerGroup *group, GError **error) {
  const uint32_t bits = systematic_bits(group, group->res);
  const uint32_t short_crc_bits = sl_crc_bits(SL_CRC_16);
  const SlBaseGraph graph = sl_ldpc_base_graph(MAX(bits, short_crc_bits) - short_crc_bits, key->mcs.code_rate);
  /* NR's choice for short blocks is graph 2, which cannot reach the highest rates. */
  const bool planned = graph == SL_BASE_GRAPH_2 && plan_codes(key, graph, group, NULL);
  if (!planned && !plan_codes(key, SL_BASE_GRAPH_1, group, error))
    return false;
  if (sl_mcs_is_shaped(&key->mcs) && !plan_matchers(key, group, error))
    return false;
  return data_bits_before(group, group->spans) * (key->layers / group->layers) > short_crc_bits ||
         sl_refuse(error, "the CRCs leave no room for a payload");
}

/* The payload is what the groups' codeblocks carry, less its CRC. */
static void add_up(SlFormat *format) {
  uint32_t data_bits = 0;
  for (uint32_t i = 0; i < format->group_count; i++) {
    format->codeblocks += format->groups[i]->spans;
    format->most_qm = MAX(format->most_qm, format->groups[i]->mcs.qm);
    data_bits += format->groups[i]->data_bits;
  }
  format->block_crc = sl_crc_for_payload(data_bits - sl_crc_bits(SL_CRC_16));
  format->payload_bits = data_bits - sl_crc_bits(format->block_crc);
}

SlFormat *sl_format_new(const SlFormatKey *key, GError **error) {
  if (!sl_mcs_check(&key->mcs, error))
    return NULL;
  Uniform *uniform = g_new(Uniform, 1);
  SlFormat *format = &uniform->format;
  SlLayerGroup *group = &uniform->group;
  *format = (SlFormat){.key = *key,
                       .res = sl_layout_res(sl_format_layout(key)),
                       .group_count = key->mapping == SL_MAPPING_LC ? key->layers : 1};
  *group = (SlLayerGroup){.mcs = key->mcs,
                          .layers = key->layers / format->group_count,
                          .res = format->res,
                          .constellation = sl_constellation_uniform(key->mcs.qm),
                          .entropy_bits = key->mcs.qm};
  const bool standard = key->mapping == SL_MAPPING_NR && !sl_mcs_is_shaped(&key->mcs);
  if (!(standard ? plan_standard(key, group, error) : plan_fitted(key, group, error))) {
    sl_format_free(format);
    return NULL;
  }
  g_assert(group->spans > 0);
  group->data_bits = data_bits_before(group, group->spans);
  for (uint32_t i = 0; i < format->group_count; i++)
    format->groups[i] = group;
  add_up(format);
  return format;
}

void sl_format_free(SlFormat *format) {
  Uniform *uniform = (Uniform *)format;
  for (uint32_t i = 0; uniform && i < 2; i++)
    g_clear_pointer(&uniform->group.sizes[i].matcher, sl_matcher_free);
  g_free(uniform);
}

SlFormat sl_format_mix(const SlFormat *const *by_layer) {
  const SlFormat *first = by_layer[0];
  g_assert(first->group_count == first->key.layers);
  SlFormat mix = {.key = first->key, .res = first->res, .group_count = first->group_count};
  for (uint32_t layer = 0; layer < mix.group_count; layer++)
    mix.groups[layer] = by_layer[layer]->groups[layer];
  add_up(&mix);
  return mix;
}

SlCodeblock sl_format_codeblock(const SlFormat *format, uint32_t index) {
  SlCodeblock codeblock = {.group = format->groups[0]};
  while (index >= codeblock.group->spans) {
    index -= codeblock.group->spans;
    codeblock.first_data_bit += codeblock.group->data_bits;
    codeblock.group = format->groups[++codeblock.first_layer];
  }
  codeblock.size = sl_group_span_size(codeblock.group, index);
  codeblock.first_re = sl_group_span_start(codeblock.group, index);
  codeblock.first_data_bit += data_bits_before(codeblock.group, index);
  return codeblock;
}

uint32_t sl_format_first_codeblock(const SlFormat *format, uint32_t group) {
  uint32_t index = 0;
  while (group-- > 0)
    index += format->groups[group]->spans;
  return index;
}

uint32_t sl_group_span_start(const SlLayerGroup *group, uint32_t span) {
  const uint32_t shorter = MIN(span, short_spans(group));
  return shorter * group->sizes[0].res + (span - shorter) * group->sizes[1].res;
}

uint32_t sl_group_span_at(const SlLayerGroup *group, uint32_t re) {
  const uint32_t short_res = short_spans(group) * group->sizes[0].res;
  return re < short_res ? re / group->sizes[0].res : short_spans(group) + (re - short_res) / group->sizes[1].res;
}

const SlCodeblockSize *sl_group_span_size(const SlLayerGroup *group, uint32_t span) {
  return &group->sizes[span >= short_spans(group)];
}
