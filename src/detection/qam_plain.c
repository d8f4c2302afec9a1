#include <glib.h>
#include <math.h>

#include "detection/qam_kernel.h"

enum { MAX_POINTS = 2 * SL_MAX_AMPLITUDES };

static void map(SlLabels labels, size_t count, float *re, float *im) {
  const uint32_t ranks = labels.qm / 2;
  for (uint32_t part = 0; part < 2; part++) {
    for (size_t i = 0; i < count; i++) {
      const uint8_t *bits = labels.bits + part * labels.stride + i;
      int32_t amplitude = 1;
      for (uint32_t rank = ranks - 1; rank > 0; rank--)
        amplitude = (1 << (ranks - rank)) + (bits[2 * rank * labels.stride] ? amplitude : -amplitude);
      (part ? im : re)[i] = (float)(bits[0] ? -amplitude : amplitude);
    }
  }
}

static double nearest_point(double centre, uint32_t qm) {
  return copysign(fmin(2 * floor(fabs(centre) / 2) + 1, sl_qam_top(qm)), centre);
}

/* The probabilities of the points of one real dimension, from the lowest up. */
static void weigh(double centre, double precision, uint32_t qm, double probabilities[MAX_POINTS]) {
  const int32_t top = (int32_t)sl_qam_top(qm);
  const double nearest = nearest_point(centre, qm);
  double total = 0;
  for (int32_t i = 0; i <= top; i++) {
    const double point = 2 * i - top;
    probabilities[i] =
        exp(fmax(precision * (point - nearest) * (2 * centre - point - nearest), -4 * SL_LLR_RANGE_NATS));
    total += probabilities[i];
  }
  for (int32_t i = 0; i <= top; i++)
    probabilities[i] /= total;
}

static void deliver_one(double nats, uint32_t plane, size_t index, const SlLlrSink *sink) {
  const double size = fmin(fabs(nats), SL_LLR_RANGE_NATS);
  const double odds = exp(-size);
  const bool wrong = (nats < 0) != sink->sent.bits[plane * sink->sent.stride + index];
  sink->totals->entropy_bits += (log1p(odds) + size * odds / (1 + odds)) / G_LN2;
  sink->totals->loss_bits += (log1p(odds) + (wrong ? size : 0)) / G_LN2;
  sink->llrs[plane * sink->stride + index] = (SlLlr)lrint(copysign(fmin(size, sink->clip_nats), nats) * SL_LLR_ONE);
}

static void demap(SlBeliefs beliefs, const SlLlrSink *sink) {
  const uint32_t qm = sink->sent.qm;
  const int32_t top = (int32_t)sl_qam_top(qm);
  for (uint32_t part = 0; part < 2; part++) {
    for (size_t i = 0; i < sink->count; i++) {
      double probabilities[MAX_POINTS];
      weigh((part ? beliefs.im : beliefs.re)[i], beliefs.precision[i], qm, probabilities);
      for (uint32_t rank = 0; rank < qm / 2; rank++) {
        double sums[2] = {0};
        for (int32_t point = 0; point <= top; point++)
          sums[sl_qam_bit(qm, 2 * point - top, rank)] += probabilities[point];
        deliver_one(log(sums[0] / sums[1]), 2 * rank + part, i, sink);
      }
    }
  }
}

static void deliver(const float *nats, size_t stride, const SlLlrSink *sink) {
  for (uint32_t plane = 0; plane < sink->sent.qm; plane++)
    for (size_t i = 0; i < sink->count; i++)
      deliver_one(nats[plane * stride + i], plane, i, sink);
}

static void decide(SlBeliefs beliefs, uint32_t qm, size_t count, float *re, float *im) {
  for (size_t i = 0; i < count; i++) {
    re[i] = (float)nearest_point(beliefs.re[i], qm);
    im[i] = (float)nearest_point(beliefs.im[i], qm);
  }
}

/* Returns the variance. */
static double soften_part(double centre, double precision, uint32_t qm, float *mean) {
  const int32_t top = (int32_t)sl_qam_top(qm);
  double probabilities[MAX_POINTS];
  weigh(centre, precision, qm, probabilities);
  double sum = 0;
  for (int32_t i = 0; i <= top; i++)
    sum += probabilities[i] * (2 * i - top);
  double variance = 0;
  for (int32_t i = 0; i <= top; i++)
    variance += probabilities[i] * pow(2 * i - top - sum, 2);
  *mean = (float)sum;
  return variance;
}

static void soften(SlBeliefs beliefs, uint32_t qm, size_t count, SlSoftSymbols soft) {
  for (size_t i = 0; i < count; i++)
    soft.variance[i] = (float)(soften_part(beliefs.re[i], beliefs.precision[i], qm, &soft.re[i]) +
                               soften_part(beliefs.im[i], beliefs.precision[i], qm, &soft.im[i]));
}

const SlQamKernels sl_qam_kernels_plain = {
    .map = map, .demap = demap, .deliver = deliver, .decide = decide, .soften = soften};
