/* The bit-true transmitter and receiver of a transport block. */
#ifndef SL_LINK_MODEM_H
#define SL_LINK_MODEM_H

#include "base/random.h"
#include "detection/chase_combining.h"
#include "link/mapping.h"
#include "link/soft_buffer.h"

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

/* Runs sl_matcher_match or sl_matcher_dematch on a job for each codeblock, but for those that are not shaped. */
void sl_modem_run_matcher(SlModem *modem, const SlFormat *format, SlMatcherJob *jobs,
                          void (*run)(SlMatcherWork *work, SlMatcherJob *jobs, size_t count));

/* What one transmission puts on the layers. Starts as {0}. */
typedef struct {
  const uint8_t *payload; /* in its block */
  SlBuffer labels;        /* planes, as in link/mapping.h */
  SlGrid symbols;
} SlSignal;

void sl_signal_clear(SlSignal *signal);

/* Starts a new block: draws its payload, and adds the CRCs and the shaping. */
void sl_modem_load(SlModem *modem, const SlFormat *format, SlRandom payload, SlTransportBlock *block);

void sl_modem_transmit(SlModem *modem, const SlTransportBlock *block, const SlVersion *version, SlSignal *signal);

typedef struct {
  const SlLinkSettings *link;
  const SlFormat *format;
  const SlVersion *version;
  const SlSlotMatrices *g; /* what the receiver takes for G in y = G s + n, where n is white with unit variance */
  const SlGrid *y;
  const SlSignal *sent; /* only for genie-sic, the GMI, and to tell an undetected error */
} SlArrival;

typedef struct {
  bool ack;
  bool intact; /* acknowledged, and the payload really is the one sent */
  uint32_t codeblock_errors;
  bool rated; /* there were LLRs, and so the rest is known */
  double empirical_bits, gmi_bits;
  uint64_t searches, bounded_searches;
} SlReception;

/* A first transmission starts the buffer afresh. */
SlReception sl_modem_receive(SlModem *modem, const SlArrival *arrival, SlSoftBuffer *buffer);

#endif
