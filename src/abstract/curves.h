/* Where the abstract link's curves come from: models/curves.csv, the user's cache, or a calibration on the spot.
 *
 * The cache is the folder named by SHAPELINK_CACHE (none if that is empty), or else shapelink/ in the user's cache
 * folder. It only saves time: a file that cannot be read or written is passed over. */
#ifndef SL_ABSTRACT_CURVES_H
#define SL_ABSTRACT_CURVES_H

#include "abstract/calibration.h"

/* Any thread may ask. Unless it is shipped, the MCS must pass sl_calibration_check. */
SlCurve sl_curve(const SlCurveKey *key);

/* NULL if it is not in models/curves.csv. */
const SlCurve *sl_curve_shipped(const SlCurveKey *key);

/* False unless the cache holds a sound copy, made by this version on this instruction set. */
bool sl_curve_cache_read(const SlCurveKey *key, SlCurve *curve);
void sl_curve_cache_write(const SlCurveKey *key, const SlCurve *curve);

/* For the rest of the process. */
void sl_curve_cache_stop_writing(void);

/* The format of models/curves.csv. The rows are to be freed. */
extern const char sl_curve_csv_header[];
char *sl_curve_csv_rows(const SlCurveKey *key, const SlCurve *curve);

#endif
