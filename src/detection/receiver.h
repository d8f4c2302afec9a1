/* What a receiver is made of. To add one, write a file that defines its row and list the row in detector.c. */
#ifndef SL_DETECTION_RECEIVER_H
#define SL_DETECTION_RECEIVER_H

#include "base/re_layout.h"
#include "detection/detector.h"
#include "detection/filter_kernel.h"

/* A wrong hard decision makes the later layers confidently wrong, which costs the decoder about a dB if believed. */
#define SL_HARD_DECISION_CLIP_NATS 10.0F

/* Keeps R invertible where G lacks the rank. As a prior it is worth at most 0.0002 nats a symbol. */
#define SL_LEAST_LAMBDA 1e-7F

struct SlReceiver {
  const char *name;
  bool cancels, cancels_codeblocks, sorts;
  float clip_nats;
  void (*start)(SlDetector *detector);
  void (*layer)(SlDetector *detector, uint32_t layer, const SlLlrSink *sink);
};

extern const SlReceiver sl_receiver_cb_sic, sl_receiver_hard_sic, sl_receiver_ordered_sic, sl_receiver_genie_sic,
    sl_receiver_linear, sl_receiver_sphere;

struct SlDetector {
  SlDetection detection;
  uint32_t layers;
  uint32_t layer; /* the one detected last */
  SlReLayout layout;
  size_t res;                         /* of the grid, with or without data */
  SlFilters filters[SL_SLOT_SYMBOLS]; /* one for each segment */
  SlGrid decided, variances;
  SlEvidence evidence;
  SlBuffer planes; /* of one float for each RE, at the stride of `decided` */
  SlBuffer packed; /* three more, of the data REs alone */
  SlDetectorTotals totals;
};

static inline uint32_t sl_detector_qm(const SlDetector *detector, uint32_t layer) {
  return detector->detection.layers[layer].constellation.qm;
}

/* The lambdas of the metric: nu under a prior, else 1 / sigma_s^2. */
SlLambdas sl_detector_lambdas(const SlDetector *detector);

void sl_filters_design(SlFilters *filters, SlFilterKind kind, SlLambdas lambdas, const SlMatrices *g);
void sl_filters_clear(SlFilters *filters);

/* Designs the filters of every segment, and makes room for `planes` planes. */
void sl_detector_prepare(SlDetector *detector, SlFilterKind kind, SlLambdas lambdas, uint32_t planes);

/* The start of a receiver that takes the layers in their own order, with one set of beliefs. */
void sl_detector_prepare_successive(SlDetector *detector);

const SlFilters *sl_detector_filters(const SlDetector *detector, uint32_t symbol);
float *sl_detector_plane(const SlDetector *detector, uint32_t plane);

/* The planes, taken in sets of three. */
enum { SL_BELIEF_PLANES = 3 };
SlBeliefs sl_detector_beliefs(const SlDetector *detector, uint32_t set);

void sl_detector_equalise(const SlDetector *detector, uint32_t stage, SlBeliefs beliefs);

/* Takes the likeliest points as a stage's symbols. */
void sl_detector_decide(SlDetector *detector, uint32_t stage, SlBeliefs beliefs);

/* Gives the sink the LLRs of the data REs. */
void sl_detector_deliver(SlDetector *detector, SlBeliefs beliefs, const SlLlrSink *sink);

/* Equalises a layer into the first set of beliefs, and demaps those. */
void sl_detector_demap(SlDetector *detector, uint32_t layer, const SlLlrSink *sink);

/* Given `per_stage` planes for each sorted stage, puts a layer's in the planes that follow them all. */
void sl_detector_unsort(const SlDetector *detector, uint32_t layer, uint32_t per_stage);

#endif
