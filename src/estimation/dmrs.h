/* Where the DM-RS pilots lie, and what the receiver gets from those of one port. */
#ifndef SL_ESTIMATION_DMRS_H
#define SL_ESTIMATION_DMRS_H

#include "estimation/estimator.h"

enum { SL_MAX_WINDOW = SL_CORRELATION_LAGS, SL_MAX_PORTS = 64 };

/* Contiguous subcarriers under one precoder, which are estimated together. `first` counts matrices. */
typedef struct {
  uint32_t first, width;
} SlWindow;

/* `windows` has room for one per matrix. Returns how many there are. */
uint32_t sl_pilots_windows(const SlPilots *pilots, SlWindow *windows);

typedef struct {
  uint8_t subcarrier, symbol;
} SlPilotRe;

/* Lists the comb symbol by symbol, in at most width x symbols places. Returns how many there are. */
uint32_t sl_comb_res(SlComb comb, SlPilotRe *res);

/* The least-squares estimate at each pilot of a port, window after window. Starts as {0}. */
typedef struct {
  SlGrid values;  /* a stream per antenna, and a "subcarrier" per pilot */
  float variance; /* of the noise in each */
  double power;   /* of the port's channel, per antenna, as far as the values tell */
  SlBuffer sent;
} SlObservations;

void sl_observations_clear(SlObservations *observations);

typedef struct {
  const SlPilots *pilots;
  const SlWindow *windows;
  uint32_t window_count, dmrs_symbols;
  SlRandom random;
} SlPilotSlot;

static inline SlComb sl_pilot_slot_comb(const SlPilotSlot *slot, uint32_t window, uint32_t layer) {
  return (SlComb){slot->windows[window].width, slot->dmrs_symbols, slot->pilots->first_port + layer,
                  slot->pilots->ports};
}

/* Sends a layer's pilots through the channel and the noise. */
void sl_pilots_observe(SlPilotSlot *slot, uint32_t layer, SlObservations *observations);

#endif
