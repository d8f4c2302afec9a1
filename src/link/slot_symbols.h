/* Which OFDM symbols of a slot carry data and which carry pilots, and when they are sent. */
#ifndef SL_LINK_SLOT_SYMBOLS_H
#define SL_LINK_SLOT_SYMBOLS_H

#include "base/re_layout.h"
#include "link/carrier.h"

enum { SL_MAX_TYPE1_SYMBOLS = 4 };

/* TS 38.211 7.4.1.1.2, for mapping type A: bit i is set if symbol i of the slot has DM-RS. 0 if NR has no such pattern.
 */
uint32_t sl_type1_symbols(const SlCarrier *carrier);

/* The ports that type 1 has with the carrier's CDM groups and length. */
static inline uint32_t sl_type1_ports(const SlCarrier *carrier) {
  return 2 * carrier->dmrs_cdm_groups * carrier->dmrs_length;
}

/* The symbols that have any data, on so many PRBs. */
SlReLayout sl_data_layout(const SlCarrier *carrier, uint32_t prbs);

/* The middle of a run of those symbols over which the channel is held, as a fraction of the slot. */
double sl_segment_fraction(const SlCarrier *carrier, uint32_t segment, uint32_t segments);

/* The same for one of the DM-RS symbols. */
double sl_dmrs_fraction(const SlCarrier *carrier, uint32_t index);

#endif
