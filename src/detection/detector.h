/* MIMO detection of y = G s + n, where n is white with unit variance and s is on the odd-integer grid. */
#ifndef SL_DETECTION_DETECTOR_H
#define SL_DETECTION_DETECTOR_H

#include <stdbool.h>

#include "base/constellation.h"
#include "base/grid.h"
#include "base/units.h"
#include "detection/qam.h"

typedef enum { SL_METRIC_MAP, SL_METRIC_MMSE } SlMetric;

/* A row of sl_receivers, which ends with NULL. Its first member is its name, a const char *. */
typedef struct SlReceiver SlReceiver;
extern const SlReceiver *const sl_receivers[];

const char *sl_receiver_name(const SlReceiver *receiver);

/* False for the linear receiver alone, whose layers all meet each other's interference. */
bool sl_receiver_cancels(const SlReceiver *receiver);

/* True for cb-sic, which needs layer-contained mapping and calls to sl_detector_cancel. */
bool sl_receiver_cancels_codeblocks(const SlReceiver *receiver);

/* False for those that sort the layers, and so need one constellation on them all. */
bool sl_receiver_takes_unlike_layers(const SlReceiver *receiver);

typedef struct {
  SlConstellation constellation;
  double assumed_energy; /* the sigma_s^2 of the mmse metric */
} SlLayerSymbols;

typedef struct {
  const SlReceiver *receiver;
  SlMetric metric;
  SlLayerSymbols layers[SL_MAX_LAYERS];
  uint32_t sphere_max_nodes; /* per search, which then ends with one quick descent per branch left open */
  const SlSlotMatrices *g;   /* rx by layers */
  const SlGrid *y;
  uint32_t halved; /* of its symbols, as in SlReLayout. Labels, LLRs and numbers of REs count the data REs alone */
  /* The truth, for genie-sic and the GMI alone. Each layer has room for `qm` planes, after those of the one before. */
  const SlGrid *sent;
  SlLabels sent_labels;
} SlDetection;

/* Sums over the bits of the layers detected so far, from the LLRs before clipping. Those end at 80 nats, near where
 * single precision does. The sphere search never learns more than its clipped LLRs, so its sums are of those. */
typedef struct {
  double entropy_bits; /* of Hb(p) */
  double loss_bits;    /* of log2(1 + exp(-LLR towards the bit sent)) */
  uint64_t searches, bounded_searches;
} SlDetectorTotals;

/* Working memory for one thread. Cheap to make. */
typedef struct SlDetector SlDetector;

SlDetector *sl_detector_new(void);
void sl_detector_free(SlDetector *detector);

/* Starts a slot. What `detection` points to must last until its layers are done. */
void sl_detector_start(SlDetector *detector, const SlDetection *detection);

/* Call for each layer in turn, from the last down to 0. Plane b is written at llrs + b * stride, where the stride
 * is at least the REs rounded up to SL_MAX_LANES. Under the map metric the LLRs include the prior. */
void sl_detector_layer(SlDetector *detector, uint32_t layer, SlLlr *llrs, size_t stride);

/* For cb-sic: says what the layer just detected holds on `count` REs from `first`. The calls must cover every RE,
 * but for layer 0. The labels start with that of RE `first`. With NULL labels the layer's soft symbols are cancelled,
 * and what they leave is counted as noise. */
void sl_detector_cancel(SlDetector *detector, size_t first, size_t count, const SlLabels *labels);

SlDetectorTotals sl_detector_totals(const SlDetector *detector);

#endif
