/* One row of the time series. */
#ifndef SL_SIM_TRANSMISSION_H
#define SL_SIM_TRANSMISSION_H

#include <stdbool.h>
#include <stdint.h>

#include "base/limits.h"

typedef struct {
  uint32_t drop, slot; /* from 0; slots count from the first measured one */
  double time_ms;
  uint32_t user, mcs;
  double nu;
  uint32_t layers, prbs, harq_process;
  uint32_t transmission; /* from 1 */
  uint32_t tb_bits, codeblocks, codeblock_errors;
  bool ack;
  uint32_t delivered_bits;
  double olla_offset_db;
  uint32_t csi_age_slots;
  double sinr_db[SL_MAX_LAYERS];
  bool mixed;                        /* its layers differ in their MCS, and `mcs` and `nu` are the first's */
  uint32_t layer_mcs[SL_MAX_LAYERS]; /* if so */
  uint32_t ri, cqi;                  /* of the latest quantised report; `ri` is 0 if reports are ideal */
} SlTransmission;

static inline uint32_t sl_transmission_mcs(const SlTransmission *transmission, uint32_t layer) {
  return transmission->mixed ? transmission->layer_mcs[layer] : transmission->mcs;
}

#endif
