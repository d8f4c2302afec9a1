/* The mean and percentiles of any number of non-negative samples, in fixed memory. Starts as {0}. */
#ifndef SL_RESULTS_HISTOGRAM_H
#define SL_RESULTS_HISTOGRAM_H

enum { SL_HISTOGRAM_BINS = 4096 };

typedef struct {
  double count, sum, squares;
  struct {
    double count, sum;
  } bins[SL_HISTOGRAM_BINS];
} SlHistogram;

void sl_histogram_add(SlHistogram *histogram, double sample);

/* Interpolated between neighbouring samples, as NumPy does, and within 0.5% from 1e-5 to 5000. Needs a sample. */
double sl_histogram_quantile(const SlHistogram *histogram, double fraction);

#endif
