/* A transport block as its transmitter holds it, and the versions in which HARQ sends it. */
#ifndef SL_LINK_BLOCK_H
#define SL_LINK_BLOCK_H

#include "base/memory.h"
#include "link/format.h"

/* Starts as {0}, and keeps its memory from one block to the next. */
typedef struct {
  const SlFormat *format;
  uint8_t *data;       /* the payload and its CRC */
  uint8_t *systematic; /* of each codeblock in turn, `stride` apart */
  size_t stride;
  SlBuffer memory;
} SlTransportBlock;

void sl_transport_block_shape(SlTransportBlock *block, const SlFormat *format);
void sl_transport_block_clear(SlTransportBlock *block);

/* One of a block's transmissions. */
typedef struct {
  uint32_t number; /* from 1 */
  uint32_t rv;
  SlConstellation constellation;
  double entropy_bits; /* of a symbol */
  bool incremental;    /* rather than chase combining */
} SlVersion;

/* Chase combining repeats the symbols. Incremental redundancy goes on with rv 2, 3, 1, as uniform QAM. */
SlVersion sl_block_version(const SlFormat *format, uint32_t number, bool incremental);

static inline bool sl_version_is_repeat(const SlVersion *version) {
  return version->number > 1 && !version->incremental;
}

static inline bool sl_version_is_shaped(const SlVersion *version) {
  return version->constellation.nu > 0;
}

#endif
