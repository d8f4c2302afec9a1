/* The NR downlink shared channel: transport block size, segmentation and the whole transmit chain. */
#ifndef SL_CODING_DLSCH_H
#define SL_CODING_DLSCH_H

#include <glib.h>

#include "coding/crc.h"
#include "coding/ldpc.h"

typedef struct {
  uint32_t prbs, symbols;
  uint32_t dmrs_res, overhead_res; /* per PRB */
  uint32_t qm, layers;
  double code_rate;
} SlTbsParameters;

/* TS 38.214 5.1.3.2. The grant must leave some REs for data. */
uint32_t sl_dlsch_tbs(const SlTbsParameters *grant);

typedef struct {
  SlCrc block_crc, codeblock_crc;
  uint32_t codeblocks;
  SlLdpcCode code;
} SlSegmentation;

/* TS 38.212 7.2.1 to 7.2.3. False if the bits do not divide evenly, as those of a size from sl_dlsch_tbs always do. */
bool sl_dlsch_segment(uint32_t payload_bits, double code_rate, SlSegmentation *segmentation);

/* TS 38.212 5.4.2.1: the REs of one codeblock, when `codeblocks` share `res` of them. */
static inline uint32_t sl_dlsch_codeblock_res(uint32_t res, uint32_t codeblocks, uint32_t index) {
  return res / codeblocks + (index >= codeblocks - res % codeblocks);
}

typedef struct {
  double code_rate; /* the MCS's target, which picks the base graph */
  uint32_t qm, layers;
  uint32_t coded_bits; /* G */
  uint32_t rv;
} SlDlschTransmission;

/* TS 38.212 7.2 from the CRC to concatenation, with a full buffer and before scrambling. Bits are held one per byte.
 * Sizes that cannot work are an SL_ERROR_INPUT. */
bool sl_dlsch_encode(const uint8_t *payload, uint32_t payload_bits, const SlDlschTransmission *transmission,
                     uint8_t *coded, GError **error);

#endif
