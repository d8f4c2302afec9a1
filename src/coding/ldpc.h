/* One codeblock of the NR LDPC code: encoding, rate matching and its inverse. Bits are held one per byte. */
#ifndef SL_CODING_LDPC_H
#define SL_CODING_LDPC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/units.h"

typedef enum { SL_BASE_GRAPH_1 = 1, SL_BASE_GRAPH_2 = 2 } SlBaseGraph;

typedef struct {
  SlBaseGraph graph;
  uint32_t zc;
  uint32_t systematic_bits; /* K': with the CRC, without fillers */
  uint32_t withheld_bits;   /* leading bits that are never sent: 2 Zc in NR, fewer in some shaped blocks */
} SlLdpcCode;

/* TS 38.212 7.2.2. */
SlBaseGraph sl_ldpc_base_graph(uint32_t payload_bits, double code_rate);

/* Kcb. */
uint32_t sl_ldpc_max_bits(SlBaseGraph graph);

/* TS 38.212 5.2.2, where `block_bits` is B. Withholds 2 Zc bits; the caller may lower that. */
SlLdpcCode sl_ldpc_code(SlBaseGraph graph, uint32_t systematic_bits, uint32_t block_bits);

/* Whether iterative decoding recovers every systematic bit from `count` noiseless bits of redundancy version 0. */
bool sl_ldpc_recoverable(const SlLdpcCode *code, size_t count);

/* TS 38.212 5.3.2 and 5.4.2.1: `count` bits of the circular buffer, before interleaving. The buffer starts after the
 * withheld bits, and so does rv 0; the other versions start at the same bit of the codeword as in NR. */
void sl_ldpc_encode(const SlLdpcCode *code, const uint8_t *systematic, uint32_t rv, uint8_t *coded, size_t count);

/* A walk round the circular buffer, in positions of the codeword. */
typedef struct {
  uint32_t start, fillers, parity, end;
  uint32_t position;
  size_t left;
} SlLdpcWalk;

/* Consecutive bits of the codeword: all systematic or all parity. */
typedef struct {
  uint32_t start, count;
} SlLdpcRun;

/* The places of the bits that sl_ldpc_encode gives, run by run. The next is false after the last. */
SlLdpcWalk sl_ldpc_walk_start(const SlLdpcCode *code, uint32_t rv, size_t count);
bool sl_ldpc_walk_next(SlLdpcWalk *walk, SlLdpcRun *run);

/* What has been received of one codeword. Set `extent` to 0 to empty it. */
typedef struct {
  SlLlr *llrs;     /* room for sl_ldpc_soft_size, uninitialised at first */
  uint32_t extent; /* nothing has been received from this position of the codeword on */
} SlSoftBits;

size_t sl_ldpc_soft_size(const SlLdpcCode *code);

/* Adds, with saturation, the LLRs of the bits that sl_ldpc_encode gave for `rv`. */
void sl_ldpc_combine(const SlLdpcCode *code, SlSoftBits *soft, uint32_t rv, const SlLlr *llrs, size_t count);

#endif
