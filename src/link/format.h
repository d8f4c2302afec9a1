/* How an MCS fills an allocation: the codeblocks, their codes and their matchers. docs/model.md has the rules. */
#ifndef SL_LINK_FORMAT_H
#define SL_LINK_FORMAT_H

#include "coding/dlsch.h"
#include "link/carrier.h"
#include "link/mcs.h"
#include "link/settings.h"

typedef struct {
  SlMcs mcs;
  SlMapping mapping;
  SlMatcherSettings matcher;
  uint32_t prbs, symbols, layers;
} SlFormatKey;

/* All but its MCS. */
static inline SlFormatKey sl_format_key(const SlCarrier *carrier, const SlLinkSettings *link, uint32_t prbs,
                                        uint32_t layers) {
  return (SlFormatKey){.mapping = link->mapping,
                       .matcher = link->matcher,
                       .prbs = prbs,
                       .symbols = carrier->data_symbols,
                       .layers = layers};
}

/* The systematic bits are the plain data, then the amplitudes' label planes if shaped, then the CRC. */
typedef struct {
  SlLdpcCode code;
  uint32_t res, symbols; /* as many symbols as REs under lc mapping, and `layers` times as many under nr */
  uint32_t plain_bits;
  uint32_t data_bits; /* taken from the transport block: the plain bits, then the matcher's input */
  SlMatcher *matcher; /* NULL when unshaped */
} SlCodeblockSize;

/* The REs are cut into spans, the longer ones last. A span holds one codeblock, or under lc mapping one per layer. */
typedef struct {
  SlFormatKey key;
  uint32_t res; /* per layer */
  uint32_t spans, span_codeblocks, codeblocks;
  SlCodeblockSize sizes[2]; /* short and long; the same if the REs divide evenly */
  uint32_t payload_bits;
  SlCrc block_crc, codeblock_crc;
  SlConstellation constellation;
  double entropy_bits; /* of a symbol as really sent */
} SlFormat;

typedef struct {
  const SlCodeblockSize *size;
  uint32_t first_re, first_layer, layers;
  uint32_t first_data_bit;
} SlCodeblock;

/* NULL, with the reason, if the MCS does not fit the allocation. Immutable once made. */
SlFormat *sl_format_new(const SlFormatKey *key, GError **error);
void sl_format_free(SlFormat *format);

/* Codeblocks are numbered span by span, and by layer within a span. */
SlCodeblock sl_format_codeblock(const SlFormat *format, uint32_t index);

#endif
