/* Between label bits and QAM symbols, one layer at a time. Planes may be read up to a whole vector past `count`. */
#ifndef SL_DETECTION_QAM_KERNEL_H
#define SL_DETECTION_QAM_KERNEL_H

#include "base/isa.h"
#include "detection/detector.h"

/* Larger LLRs count as this, since single precision holds no ratio of probabilities much beyond it. */
#define SL_LLR_RANGE_NATS 80.0F

/* All that is known of each symbol s, its prior included: P(s) is proportional to exp(-precision |s - centre|^2). */
typedef struct {
  float *re, *im; /* the centre */
  float *precision;
} SlBeliefs;

typedef struct {
  float *re, *im, *variance;
} SlSoftSymbols;

/* Where a layer's LLRs go, and the bits that they are scored against. */
typedef struct {
  size_t count;
  SlLabels sent;
  float clip_nats;
  SlLlr *llrs; /* written in whole vectors */
  size_t stride;
  SlDetectorTotals *totals; /* added to */
} SlLlrSink;

typedef struct {
  void (*map)(SlLabels labels, size_t count, float *re, float *im);

  /* Sums the probabilities of the points on either side of each bit. LLRs below 25 nats are right to 0.01. */
  void (*demap)(SlBeliefs beliefs, const SlLlrSink *sink);

  /* For LLRs found elsewhere, with plane b at nats + b * stride. */
  void (*deliver)(const float *nats, size_t stride, const SlLlrSink *sink);

  /* The likeliest points, written in whole vectors. */
  void (*decide)(SlBeliefs beliefs, uint32_t qm, size_t count, float *re, float *im);

  /* The mean and variance of exactly `count` symbols. */
  void (*soften)(SlBeliefs beliefs, uint32_t qm, size_t count, SlSoftSymbols soft);
} SlQamKernels;

SL_KERNEL_FAMILY(SlQamKernels, sl_qam_kernels)

#endif
