/* The bit-true transmitter and receiver of a transport block. */
#ifndef SL_LINK_MODEM_H
#define SL_LINK_MODEM_H

#include "base/random.h"
#include "detection/chase_combining.h"
#include "link/mapping.h"

/* Working memory for one thread. */
typedef struct {
  SlMapper mapper;
  SlChaseCombiner combiner;
  SlMatcherWork *matcher;
  SlDetector *detectors[SL_MAX_TRANSMISSIONS]; /* the latest transmission's, then those of earlier ones */
  SlDecoder *decoder;
  SlBuffer jobs, llrs, labels, data;
} SlModem;

SlModem *sl_modem_new(void);
void sl_modem_free(SlModem *modem);

/* What one transmission puts on the layers. Starts as {0}. */
typedef struct {
  SlBuffer labels; /* planes, as in link/mapping.h */
  SlGrid symbols;
} SlSignal;

void sl_signal_clear(SlSignal *signal);

/* Starts a new block: draws its payload, and adds the CRCs and the shaping. */
void sl_modem_load(SlModem *modem, const SlFormat *format, SlRandom payload, SlBlock *block);

void sl_modem_transmit(SlModem *modem, const SlBlock *block, const SlVersion *version, SlSignal *signal);

typedef struct {
  const SlLinkSettings *link;
  const SlVersion *version;
  const SlSlotMatrices *g; /* what the receiver takes for G in y = G s + n, where n is white with unit variance */
  const SlGrid *y;
  const SlSignal *sent; /* for genie-sic and the GMI alone */
} SlArrival;

typedef struct {
  bool ack;
  bool intact; /* acknowledged, and the payload really is the one sent */
  uint32_t codeblock_errors;
  bool rated; /* there were LLRs, and so the rest is known */
  double empirical_bits, gmi_bits;
  uint64_t searches, bounded_searches;
} SlReception;

SlReception sl_modem_receive(SlModem *modem, const SlArrival *arrival, SlBlock *block);

#endif
