/* Where the DM-RS pilots lie, and what each port sends there. */
#ifndef SL_ESTIMATION_DMRS_H
#define SL_ESTIMATION_DMRS_H

#include "estimation/estimator.h"

enum { SL_MAX_WINDOW = SL_CORRELATION_LAGS, SL_MAX_PORTS = 64 };

/* Contiguous subcarriers under one precoder, which are estimated together. `first` counts those of the allocation. */
typedef struct {
  uint32_t first, width;
} SlWindow;

typedef struct {
  uint8_t subcarrier, symbol;
} SlPilotRe;

SlComb sl_comb(const SlCarrier *carrier, uint32_t width, uint32_t port, uint32_t ports);

/* Lists the comb symbol by symbol, in at most width x symbols places. Returns how many there are. */
uint32_t sl_comb_res(SlComb comb, SlPilotRe *res);

/* Whether another port has the same REs, and so is told apart only by its cover code. */
bool sl_comb_is_shared_with(SlComb comb, uint32_t port);

/* The sign that the cover code of such a port, or of the comb's own, gives an RE. */
int sl_comb_cover(SlComb comb, uint32_t port, SlPilotRe re);

/* A pilot's power over that of its layer's data. */
uint32_t sl_pilot_boost(const SlCarrier *carrier, uint32_t ports);

/* The REs that are kept for any port's pilots, on so many subcarriers. */
uint32_t sl_pilot_res(const SlCarrier *carrier, uint32_t subcarriers);

/* One user's pilots in a slot. Starts as {0}. */
typedef struct {
  const SlCarrier *carrier;
  SlPorts ports;
  SlWindow *windows;
  uint32_t window_count;
  SlBuffer memory, sent;
} SlPilotSlot;

/* Cuts the allocation into windows. The carrier and the ports' lists must last while the slot is used. */
void sl_pilot_slot_start(SlPilotSlot *slot, const SlCarrier *carrier, const SlPorts *ports);
void sl_pilot_slot_clear(SlPilotSlot *slot);

static inline SlComb sl_pilot_slot_comb(const SlPilotSlot *slot, uint32_t window, uint32_t layer) {
  return sl_comb(slot->carrier, slot->windows[window].width, slot->ports.first + layer, slot->ports.total);
}

typedef struct {
  uint32_t subcarrier, symbol; /* among those of the allocation, and those with DM-RS */
  float re, im;                /* of unit modulus */
} SlPilot;

/* A layer's pilots, window after window. They last until the next call. */
const SlPilot *sl_pilot_slot_list(SlPilotSlot *slot, uint32_t layer, uint32_t *count);

/* What the layers send on the DM-RS symbols, beside data of unit energy. */
void sl_pilot_slot_send(SlPilotSlot *slot, SlGrid *symbols);

#endif
