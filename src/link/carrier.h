/* The carrier in time and in frequency, and the resource block groups (RBGs) that a scheduler hands out. */
#ifndef SL_LINK_CARRIER_H
#define SL_LINK_CARRIER_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/limits.h"

enum { SL_MAX_TDD_SLOTS = 80 };

typedef enum { SL_DMRS_COMBS, SL_DMRS_TYPE1 } SlDmrsPattern;

typedef struct {
  uint32_t prbs, subcarrier_spacing_khz;
  uint32_t data_symbols; /* under type 1, those of the whole PDSCH, with its DM-RS */
  SlDmrsPattern dmrs;
  uint32_t dmrs_symbols;
  uint32_t dmrs_cdm_groups, dmrs_length;  /* of type 1: the groups without data, and the symbols under one cover code */
  char tdd_pattern[SL_MAX_TDD_SLOTS + 1]; /* of D, S and U; empty for FDD */
} SlCarrier;

static inline double sl_carrier_slot_s(const SlCarrier *carrier) {
  return 15e-3 / carrier->subcarrier_spacing_khz;
}

/* The time that lies this far into a slot. */
static inline double sl_carrier_time_s(const SlCarrier *carrier, int64_t slot, double fraction) {
  return ((double)slot + fraction) * sl_carrier_slot_s(carrier);
}

/* The last RBG also takes the PRBs that are left over. Under tdma and slnr, the whole carrier is one RBG. */
typedef struct {
  uint32_t count, prbs_each;
} SlRbgs;

static inline uint32_t sl_rbg_of_prb(SlRbgs rbgs, uint32_t prb) {
  return MIN(prb / rbgs.prbs_each, rbgs.count - 1);
}

static inline uint32_t sl_rbg_of_subcarrier(SlRbgs rbgs, uint32_t subcarrier) {
  return sl_rbg_of_prb(rbgs, subcarrier / SL_PRB_SUBCARRIERS);
}

typedef struct {
  uint64_t words[(SL_MAX_PRBS + 63) / 64];
} SlRbgSet;

static inline bool sl_rbg_set_has(const SlRbgSet *set, uint32_t rbg) {
  return set->words[rbg / 64] >> (rbg % 64) & 1;
}

#endif
