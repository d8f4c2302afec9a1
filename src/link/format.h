/* How an MCS fills an allocation: the codeblocks, their codes and their matchers. docs/model.md has the rules. */
#ifndef SL_LINK_FORMAT_H
#define SL_LINK_FORMAT_H

#include "coding/dlsch.h"
#include "link/mcs.h"
#include "link/settings.h"
#include "link/slot_symbols.h"

typedef struct {
  SlMcs mcs;
  SlMapping mapping;
  SlMatcherSettings matcher;
  uint32_t prbs, symbols, layers;
  uint32_t halved; /* of those symbols, as in SlReLayout */
} SlFormatKey;

/* All but its MCS. */
static inline SlFormatKey sl_format_key(const SlCarrier *carrier, const SlLinkSettings *link, uint32_t prbs,
                                        uint32_t layers) {
  const SlReLayout layout = sl_data_layout(carrier, prbs);
  return (SlFormatKey){.mapping = link->mapping,
                       .matcher = link->matcher,
                       .prbs = prbs,
                       .symbols = layout.symbols,
                       .layers = layers,
                       .halved = layout.halved};
}

static inline SlReLayout sl_format_layout(const SlFormatKey *key) {
  return (SlReLayout){key->prbs * SL_PRB_SUBCARRIERS, key->symbols, key->halved};
}

/* The systematic bits are the plain data, then the amplitudes' label planes if shaped, then the CRC. */
typedef struct {
  SlLdpcCode code;
  uint32_t res, symbols; /* as many symbols as REs under lc mapping, and `layers` times as many under nr */
  uint32_t plain_bits;
  uint32_t data_bits; /* taken from the transport block: the plain bits, then the matcher's input */
  SlMatcher *matcher; /* NULL when unshaped */
} SlCodeblockSize;

/* The layers that share their codeblocks, and so an MCS: all of them under nr mapping, and one under lc. Its REs are
 * cut into spans of one codeblock each, the longer ones last. */
typedef struct {
  SlMcs mcs;
  uint32_t layers, res, spans;
  SlCodeblockSize sizes[2]; /* short and long; the same if the REs divide evenly */
  uint32_t data_bits;
  SlCrc codeblock_crc;
  SlConstellation constellation;
  double entropy_bits; /* of a symbol as really sent */
} SlLayerGroup;

/* A copy is good for as long as the original. */
typedef struct {
  SlFormatKey key; /* with the first layer's MCS */
  uint32_t res;    /* per layer */
  uint32_t group_count;
  const SlLayerGroup *groups[SL_MAX_LAYERS];
  uint32_t codeblocks, most_qm, payload_bits;
  SlCrc block_crc;
} SlFormat;

typedef struct {
  const SlLayerGroup *group;
  const SlCodeblockSize *size;
  uint32_t first_re, first_layer;
  uint32_t first_data_bit;
} SlCodeblock;

/* One MCS on every layer. NULL, with the reason, if it does not fit the allocation. Immutable once made. */
SlFormat *sl_format_new(const SlFormatKey *key, GError **error);
void sl_format_free(SlFormat *format);

/* Takes each layer from its own format. These differ only in their MCS, have lc mapping, and must outlive the mix. */
SlFormat sl_format_mix(const SlFormat *const *by_layer);

static inline const SlLayerGroup *sl_format_group(const SlFormat *format, uint32_t layer) {
  return format->groups[format->group_count > 1 ? layer : 0];
}

/* Codeblocks are numbered group by group, and by span within a group. */
SlCodeblock sl_format_codeblock(const SlFormat *format, uint32_t index);
uint32_t sl_format_first_codeblock(const SlFormat *format, uint32_t group);

/* The span that holds an RE, and the first RE of a span. Span number `spans` starts at the end. */
uint32_t sl_group_span_at(const SlLayerGroup *group, uint32_t re);
uint32_t sl_group_span_start(const SlLayerGroup *group, uint32_t span);
const SlCodeblockSize *sl_group_span_size(const SlLayerGroup *group, uint32_t span);

#endif
