/* A measured curve, made ready for any codeblock: how much information it needs, and what retransmissions are worth. */
#ifndef SL_ABSTRACT_WATERFALL_H
#define SL_ABSTRACT_WATERFALL_H

#include "abstract/alphabet.h"
#include "abstract/calibration.h"
#include "link/format.h"

typedef struct {
  SlCurveKey key;
  SlCurve curve;
  const SlAlphabet *first, *uniform; /* of the first transmission, and of incremental ones */
  uint32_t lengths;                  /* the curve's points for single transmissions */
  double gap_db[SL_MAX_CURVE_POINTS];
  double worth[SL_MAX_CURVE_POINTS]; /* at the other points */
} SlWaterfall;

/* Free it with g_free. */
SlWaterfall *sl_waterfall_new(const SlCurveKey *key, const SlCurve *curve);

/* The SINR of `first` that a codeblock needs varies with its noise, as a normal variable in dB. */
typedef struct {
  double median_db, spread_db;
} SlThreshold;

SlThreshold sl_waterfall_threshold(const SlWaterfall *waterfall, const SlCodeblockSize *size);

/* After this many transmissions, the share that counts of the information that the later ones add to the first. */
float sl_waterfall_incremental_worth(const SlWaterfall *waterfall, uint32_t transmissions);

#endif
