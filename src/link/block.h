/* A transport block as its transmitter holds it, and the versions in which HARQ sends it. */
#ifndef SL_LINK_BLOCK_H
#define SL_LINK_BLOCK_H

#include "base/grid.h"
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
  bool incremental; /* rather than chase combining */
} SlVersion;

/* Chase combining repeats the symbols. Incremental redundancy goes on with rv 2, 3, 1, as uniform QAM. */
SlVersion sl_block_version(uint32_t number, bool incremental);

static inline bool sl_version_is_repeat(const SlVersion *version) {
  return version->number > 1 && !version->incremental;
}

static inline bool sl_version_is_uniform(const SlVersion *version) {
  return version->number > 1 && version->incremental;
}

static inline bool sl_version_is_shaped(const SlVersion *version, const SlLayerGroup *group) {
  return sl_mcs_is_shaped(&group->mcs) && !sl_version_is_uniform(version);
}

static inline SlConstellation sl_version_constellation(const SlVersion *version, const SlLayerGroup *group) {
  return sl_version_is_shaped(version, group) ? group->constellation : sl_constellation_uniform(group->mcs.qm);
}

/* Of all its symbols. */
double sl_version_entropy_bits(const SlVersion *version, const SlFormat *format);

/* From G for symbols of unit energy, to G for this version's symbols on the odd-integer grid. */
void sl_version_scale_channel(const SlVersion *version, const SlFormat *format, const SlSlotMatrices *unit,
                              SlSlotMatrices *g);

#endif
