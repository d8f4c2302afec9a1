/* A transport block, and what its transmitter and receiver keep of it between HARQ transmissions. */
#ifndef SL_LINK_BLOCK_H
#define SL_LINK_BLOCK_H

#include "base/grid.h"
#include "link/format.h"

typedef struct {
  SlCodeblock place;
  uint8_t *sent, *decoded; /* the systematic bits */
  SlSoftBits soft;
  bool passed;
} SlCodeword;

/* One of a block's transmissions. */
typedef struct {
  uint32_t number; /* from 1 */
  uint32_t rv;
  SlConstellation constellation;
  double entropy_bits; /* of a symbol */
  bool incremental;    /* rather than chase combining */
} SlVersion;

/* A failed transmission as it was received. Under chase combining the first stands for all, which are merged into it.
 */
typedef struct {
  SlVersion version;
  SlSlotMatrices g;
  SlGrid y;
} SlStoredReception;

/* Starts as {0}, and keeps its memory from one block to the next. */
typedef struct {
  const SlFormat *format;
  uint8_t *data; /* the payload and its CRC */
  SlCodeword *codewords;
  SlStoredReception stored[SL_MAX_TRANSMISSIONS];
  SlBuffer memory;
} SlBlock;

/* Makes room for a block of this format, of which nothing has been received. */
void sl_block_shape(SlBlock *block, const SlFormat *format);
void sl_block_clear(SlBlock *block);

/* Chase combining repeats the symbols. Incremental redundancy goes on with rv 2, 3, 1, as uniform QAM. */
SlVersion sl_block_version(const SlFormat *format, uint32_t number, bool incremental);

static inline bool sl_version_is_repeat(const SlVersion *version) {
  return version->number > 1 && !version->incremental;
}

static inline bool sl_version_is_shaped(const SlVersion *version) {
  return version->constellation.nu > 0;
}

#endif
