#include "detection/qam_kernel.h"

#include <math.h>

#include "detection/lanes.h"

/* Symbols go through in chunks, by a series of short loops, so that the processor can overlap the long chain of
 * operations in one pass with its neighbours'. */
enum { CHUNK_VECTORS = 8, CHUNK = CHUNK_VECTORS * SL_LANES, MAX_RANKS = SL_MAX_QM / 2 };

#define LOG2_E 1.44269504F
#define STEPS_PER_BIT (SL_LLR_ONE / LOG2_E)

/* From this precision on, all points but the nearest and its two neighbours together weigh under 0.00001. */
#define SHARP_PRECISION 1.5F

/* With odds r against its likelier value, a bit's entropy is log(1 + r) - log(r) r / (1 + r), and its loss is
 * log(1 + r), less log(r) if the likelier value is wrong. The terms 1 + r are multiplied, for one logarithm. */
typedef struct {
  size_t first, count;
  /* First each bit's odds r, negated where it is likelier 1; then its LLR in steps. */
  Vf planes[SL_MAX_QM][CHUNK_VECTORS];
  Vf product; /* of at most 80 factors of at most 2 */
  Vf entropy_steps;
} Chunk;

typedef struct {
  Vf entropy_bits, loss_bits;
} Scores;

/* One real dimension, mirrored so that its centre is not negative. The log2 of the weight of the point at distance d
 * from the nearest is d (slope - curvature d), which stays exact however large the precision is. */
typedef struct {
  Vf nearest, slope, curvature;
  Vf mirror_slope; /* the point -a has a log2 weight lower than that of a by a times this */
} Parabola;

SL_INLINE size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

SL_INLINE Vi load_bits(const uint8_t *from, size_t count) {
  if (count >= SL_LANES)
    return vi_widen_bytes(from);
  uint8_t tail[SL_LANES] = {0};
  memcpy(tail, from, count);
  return vi_widen_bytes(tail);
}

SL_INLINE void store_up_to(float *to, Vf value, size_t count) {
  if (count >= SL_LANES)
    vf_store(to, value);
  else
    memcpy(to, &value, count * sizeof *to);
}

/* 2^x for x <= 0, to 1 part in 10,000, and never so small as to be a slow subnormal number. */
SL_INLINE Vf weight(Vf x) {
  const float rounder = 0x1.8p23F;
  const Vf bounded = vf_max(x, vf_splat(-123));
  const Vf shifted = bounded + rounder;
  const Vf f = bounded - (shifted - rounder);
  const Vf power = 1.0F + f * (0.69328293F + f * (0.24221097F + f * 0.05500893F));
  return (Vf)((Vu)power + ((Vu)shifted << 23));
}

/* -ln(x) in LLR steps, to 0.02 and exactly 0 at 1. A float's bits are its logarithm, but for a bow between powers of
 * two that the polynomial takes out. */
SL_INLINE Vf surprise_steps(Vf x) {
  const float scale = STEPS_PER_BIT * 0x1p-23F;
  const Vf m = vf_from_int((Vi)x & 0x7fffff);
  const Vf bow =
      0.43872559F * scale + m * (-0.67778323F * 0x1p-23F * scale +
                                 m * (0.32118785F * 0x1p-46F * scale - m * (0.08213021F * 0x1p-69F * scale)));
  return vf_from_int(0x3f800000 - (Vi)x) * scale - m * bow;
}

SL_INLINE void map_part(const uint8_t *bits, size_t stride, uint32_t ranks, size_t count, float *to) {
  Vf point = vf_splat(1);
  float middle = 2;
  for (uint32_t rank = ranks - 1; rank > 0; rank--) {
    point = middle - (Vf)((Vu)point | (Vu)load_bits(bits + 2 * rank * stride, count) << 31);
    middle *= 2;
  }
  store_up_to(to, (Vf)((Vu)point | (Vu)load_bits(bits, count) << 31), count);
}

static void map(SlLabels labels, size_t count, float *re, float *im) {
  const size_t whole = count / SL_LANES * SL_LANES;
  for (uint32_t part = 0; part < 2; part++) {
    const uint8_t *bits = labels.bits + part * labels.stride;
    float *to = part ? im : re;
    for (size_t i = 0; i < whole; i += SL_LANES)
      map_part(bits + i, labels.stride, labels.qm / 2, SL_LANES, to + i);
    if (whole < count)
      map_part(bits + whole, labels.stride, labels.qm / 2, count - whole, to + whole);
  }
}

SL_INLINE Parabola parabola(Vf centre, Vf precision, uint32_t qm) {
  const Vf size = vf_abs(centre);
  const Vf nearest = vf_nearest_odd(size, sl_qam_top(qm));
  const Vf curvature = precision * LOG2_E;
  return (Parabola){nearest, (curvature + curvature) * (size - nearest), curvature, 4.0F * curvature * size};
}

SL_INLINE Vf log_weight(const Parabola *curve, float amplitude) {
  const Vf distance = amplitude - curve->nearest;
  return distance * (curve->slope - curve->curvature * distance);
}

/* Each lane's lowest. Spare lanes are left out, lest their leftovers steer the arithmetic. */
SL_INLINE Vf lowest_precision(const float *precisions, size_t count) {
  Vf lowest = vf_splat(INFINITY);
  size_t i = 0;
  for (; i + SL_LANES <= count; i += SL_LANES)
    lowest = vf_min(lowest, vf_load(precisions + i));
  return i < count ? vf_select(vi_first(count - i), vf_min(lowest, vf_load(precisions + i)), lowest) : lowest;
}

/* How many points of the wrong sign to count. The point -a has at most exp(-precision (a^2 - 1)) of the weight of the
 * point -1. Where that is below exp(-30), it can move only LLRs that are larger than a decoder tells apart. */
static uint32_t mirrors_needed(Vf precision, uint32_t qm) {
  uint32_t mirrors = 1;
  while (mirrors < sl_qam_amplitudes(qm) && vf_any_less(precision * (float)(4 * mirrors * (mirrors + 1)), vf_splat(30)))
    mirrors++;
  return mirrors;
}

/* The odds of each bit of one real dimension. `ranks` is a constant, so that the loops unroll into registers. */
SL_INLINE void weigh(Vf centre, Vf precision, uint32_t ranks, uint32_t mirrors, Vf odds[MAX_RANKS]) {
  const uint32_t qm = 2 * ranks;
  const uint32_t amplitudes = sl_qam_amplitudes(qm);
  const Parabola curve = parabola(centre, precision, qm);
  /* Adding to -0 changes nothing, so the compiler drops each sum's first addition. */
  const Vf nothing = vf_splat(-0.0F);
  Vf right = nothing;
  Vf wrong = nothing;
  Vf runs[SL_MAX_AMPLITUDES];
#pragma GCC unroll 16
  for (uint32_t level = 0; level < amplitudes; level++) {
    runs[level] = weight(log_weight(&curve, (float)(2 * level + 1)));
    right += runs[level];
  }
#pragma GCC unroll 16
  for (uint32_t level = 0; level < amplitudes; level++) {
    const float amplitude = (float)(2 * level + 1);
    if (level > 0 && level == mirrors)
      break;
    const Vf mirror = weight(log_weight(&curve, amplitude) - amplitude * curve.mirror_slope);
    wrong += mirror;
    runs[level] += mirror;
  }
  odds[0] = vf_flip_sign(wrong / right, centre);
  /* Each coarser bit is constant on runs of amplitudes that are twice as long. */
#pragma GCC unroll 4
  for (uint32_t rank = ranks - 1; rank > 0; rank--) {
    const uint32_t run_count = 1U << rank;
    Vf sums[2] = {nothing, nothing};
#pragma GCC unroll 16
    for (uint32_t run = 0; run < run_count; run++) {
      sums[sl_qam_bit(qm, (int32_t)(2 * (run << (ranks - 1 - rank)) + 1), rank)] += runs[run];
      runs[run / 2] = run % 2 ? runs[run / 2] + runs[run] : runs[run];
    }
    odds[rank] = vf_flip_sign(vf_min(sums[0], sums[1]) / vf_max(sums[0], sums[1]), sums[0] - sums[1]);
  }
}

static void take_logs(Chunk *chunk, uint32_t qm) {
  const size_t vectors = (chunk->count + SL_LANES - 1) / SL_LANES;
  const Vi last_used = vi_first(chunk->count - (vectors - 1) * SL_LANES);
  Vf product = vf_splat(1);
  Vf entropy_steps = {0};
  for (uint32_t plane = 0; plane < qm; plane++) {
    Vf *values = chunk->planes[plane];
    /* Spare lanes become a certain 0, which scores nothing. */
    values[vectors - 1] = (Vf)((Vi)values[vectors - 1] & last_used);
    for (size_t i = 0; i < vectors; i++) {
      const Vf odds = vf_abs(values[i]);
      const Vf size = surprise_steps(odds);
      product *= 1.0F + odds;
      entropy_steps += size * (odds / (1.0F + odds));
      values[i] = vf_flip_sign(size, values[i]);
    }
  }
  chunk->product = product;
  chunk->entropy_steps = entropy_steps;
}

SL_INLINE void find_llrs_by_sums(SlBeliefs beliefs, uint32_t ranks, uint32_t mirrors, Chunk *chunk) {
  const size_t count = chunk->count;
  for (uint32_t part = 0; part < 2; part++) {
    for (size_t i = 0; i < count; i += SL_LANES) {
      Vf odds[MAX_RANKS];
      weigh(vf_load((part ? beliefs.im : beliefs.re) + i), vf_load(beliefs.precision + i), ranks, mirrors, odds);
#pragma GCC unroll 5
      for (uint32_t rank = 0; rank < ranks; rank++)
        chunk->planes[2 * rank + part][i / SL_LANES] = odds[rank];
    }
  }
  take_logs(chunk, 2 * ranks);
}

/* Writes the max-log LLRs of one real dimension. Returns the size of the least but for the finest bit's. */
SL_INLINE Vf max_log(Vf centre, Vf precision, uint32_t ranks, Vf steps[MAX_RANKS]) {
  Vf inside[MAX_RANKS] = {centre};
#pragma GCC unroll 4
  for (uint32_t rank = 1; rank < ranks; rank++)
    inside[rank] = vf_fold(inside[rank - 1], ranks - rank);
  const Vf miss = vf_fold(inside[ranks - 1], 0);
  const Vf scale = precision * SL_LLR_ONE;
  Vf least_coarse = vf_splat(SL_LLR_RANGE_NATS * SL_LLR_ONE);
#pragma GCC unroll 4
  for (uint32_t rank = 0; rank + 1 < ranks; rank++) {
    const Vf across = vf_abs(inside[rank]) + 1.0F;
    const Vf size = scale * (across - miss) * (across + miss);
    least_coarse = vf_min(least_coarse, size);
    steps[rank] = vf_flip_sign(size, inside[rank]);
  }
  steps[ranks - 1] = 4.0F * scale * inside[ranks - 1];
  return least_coarse;
}

/* With sharp beliefs, max-log LLRs lack only the nearest point's two neighbours. One differs from it in the finest bit,
 * and the other in the coarser bit with the least LLR; each adds to the nearest point's side of every other bit. */
SL_INLINE void find_sharp_llrs(SlBeliefs beliefs, uint32_t ranks, Chunk *chunk) {
  Vf product = vf_splat(1);
  Vf entropy_steps = {0};
  for (uint32_t part = 0; part < 2; part++) {
    Vf(*planes)[CHUNK_VECTORS] = chunk->planes + part;
    Vf *finest = planes[2 * (ranks - 1)];
    Vf coarse[CHUNK_VECTORS];
    Vf fine_odds[CHUNK_VECTORS];
    Vf coarse_odds[CHUNK_VECTORS];
    for (size_t i = 0; i < CHUNK_VECTORS; i++) {
      Vf steps[MAX_RANKS];
      coarse[i] = max_log(vf_load((part ? beliefs.im : beliefs.re) + i * SL_LANES),
                          vf_load(beliefs.precision + i * SL_LANES), ranks, steps);
#pragma GCC unroll 5
      for (uint32_t rank = 0; rank < ranks; rank++)
        planes[2 * rank][i] = steps[rank];
    }
    for (size_t i = 0; i < CHUNK_VECTORS; i++) {
      fine_odds[i] = weight(vf_abs(finest[i]) * (-1 / STEPS_PER_BIT));
      coarse_odds[i] = weight(coarse[i] * (-1 / STEPS_PER_BIT));
    }
    for (size_t i = 0; i < CHUNK_VECTORS; i++) {
      const Vf f = fine_odds[i];
      const Vf c = coarse_odds[i];
      const Vf both = 1.0F + f + c;
      product *= both;
      entropy_steps += (f * vf_abs(finest[i]) + c * coarse[i]) / both;
      const Vf for_coarse = f * (0.98745F * SL_LLR_ONE + f * (-0.40839F * SL_LLR_ONE + f * (0.11462F * SL_LLR_ONE)));
      const Vf for_finest =
          c * (1.0F - c) * (0.98746F * SL_LLR_ONE + c * (0.64829F * SL_LLR_ONE + c * -0.64829F * SL_LLR_ONE));
      finest[i] += vf_flip_sign(for_finest, finest[i]);
#pragma GCC unroll 4
      for (uint32_t rank = 0; rank + 1 < ranks; rank++)
        planes[2 * rank][i] += vf_flip_sign(for_coarse, planes[2 * rank][i]);
    }
  }
  chunk->product = product;
  chunk->entropy_steps = entropy_steps;
}

SL_INLINE void find_llrs(SlBeliefs all, uint32_t ranks, Chunk *chunk) {
  const SlBeliefs beliefs = {all.re + chunk->first, all.im + chunk->first, all.precision + chunk->first};
  const Vf lowest = lowest_precision(beliefs.precision, chunk->count);
  if (chunk->count == CHUNK && !vf_any_less(lowest, vf_splat(SHARP_PRECISION)))
    find_sharp_llrs(beliefs, ranks, chunk);
  else
    find_llrs_by_sums(beliefs, ranks, mirrors_needed(lowest, 2 * ranks), chunk);
}

SL_INLINE void deliver_vector(Vf steps, Vi sent, Vf clip_steps, Vf *loss_steps, SlLlr *llrs) {
  const Vf against = (Vf)((Vu)steps ^ (Vu)sent << 31);
  *loss_steps -= vf_max(vf_min(against, (Vf){0}), vf_splat(-SL_LLR_RANGE_NATS * SL_LLR_ONE));
  vi_store_narrow(llrs, vi_round(vf_max(vf_min(steps, clip_steps), -clip_steps)));
}

static void deliver_chunk(const Chunk *chunk, const SlLlrSink *sink, Scores *scores) {
  const Vf clip_steps = vf_splat(sink->clip_nats * SL_LLR_ONE);
  const size_t whole = chunk->count / SL_LANES;
  const size_t tail = chunk->count % SL_LANES;
  Vf loss_steps = {0};
  for (uint32_t plane = 0; plane < sink->sent.qm; plane++) {
    const Vf *steps = chunk->planes[plane];
    const uint8_t *sent = sink->sent.bits + plane * sink->sent.stride + chunk->first;
    SlLlr *llrs = sink->llrs + plane * sink->stride + chunk->first;
    for (size_t i = 0; i < whole; i++, sent += SL_LANES, llrs += SL_LANES)
      deliver_vector(steps[i], vi_widen_bytes(sent), clip_steps, &loss_steps, llrs);
    if (tail)
      deliver_vector(steps[whole], load_bits(sent, tail), clip_steps, &loss_steps, llrs);
  }
  const Vf shared_bits = vf_log2(chunk->product);
  scores->entropy_bits += shared_bits + chunk->entropy_steps * (1 / STEPS_PER_BIT);
  scores->loss_bits += shared_bits + loss_steps * (1 / STEPS_PER_BIT);
}

static void add_scores(const Scores *scores, SlDetectorTotals *totals) {
  totals->entropy_bits += (double)vf_sum(scores->entropy_bits);
  totals->loss_bits += (double)vf_sum(scores->loss_bits);
}

static void demap(SlBeliefs beliefs, const SlLlrSink *sink) {
  Scores scores = {0};
  Chunk chunk;
  for (chunk.first = 0; chunk.first < sink->count; chunk.first += CHUNK) {
    chunk.count = least(CHUNK, sink->count - chunk.first);
    switch (sink->sent.qm) {
    case 2:
      find_llrs(beliefs, 1, &chunk);
      break;
    case 4:
      find_llrs(beliefs, 2, &chunk);
      break;
    case 6:
      find_llrs(beliefs, 3, &chunk);
      break;
    case 8:
      find_llrs(beliefs, 4, &chunk);
      break;
    default:
      find_llrs(beliefs, 5, &chunk);
    }
    deliver_chunk(&chunk, sink, &scores);
  }
  add_scores(&scores, sink->totals);
}

static void deliver(const float *nats, size_t stride, const SlLlrSink *sink) {
  Scores scores = {0};
  Chunk chunk;
  for (chunk.first = 0; chunk.first < sink->count; chunk.first += CHUNK) {
    chunk.count = least(CHUNK, sink->count - chunk.first);
    for (uint32_t plane = 0; plane < sink->sent.qm; plane++) {
      for (size_t i = 0; i < chunk.count; i += SL_LANES) {
        const Vf llr = vf_load(nats + plane * stride + chunk.first + i);
        chunk.planes[plane][i / SL_LANES] = vf_flip_sign(weight(vf_abs(llr) * -LOG2_E), llr);
      }
    }
    take_logs(&chunk, sink->sent.qm);
    deliver_chunk(&chunk, sink, &scores);
  }
  add_scores(&scores, sink->totals);
}

static void decide(SlBeliefs beliefs, uint32_t qm, size_t count, float *re, float *im) {
  for (size_t i = 0; i < count; i += SL_LANES) {
    vf_store(re + i, vf_nearest_odd(vf_load(beliefs.re + i), sl_qam_top(qm)));
    vf_store(im + i, vf_nearest_odd(vf_load(beliefs.im + i), sl_qam_top(qm)));
  }
}

/* Returns the variance. The moments are taken about the nearest point, so that a small variance is not lost. */
SL_INLINE Vf soften_part(Vf centre, Vf precision, uint32_t qm, uint32_t mirrors, Vf *mean) {
  const Parabola curve = parabola(centre, precision, qm);
  const int32_t top = (int32_t)sl_qam_top(qm);
  Vf total = {0};
  Vf first = {0};
  Vf second = {0};
  for (int32_t point = 1 - 2 * (int32_t)mirrors; point <= top; point += 2) {
    const Vf distance = (float)point - curve.nearest;
    /* The floor keeps the squares below out of the subnormal numbers. */
    const Vf mass = weight(vf_max(log_weight(&curve, (float)point), vf_splat(-60)));
    total += mass;
    first += mass * distance;
    second += mass * distance * distance;
  }
  const Vf offset = first / total;
  *mean = vf_flip_sign(curve.nearest + offset, centre);
  return second / total - offset * offset;
}

static void soften(SlBeliefs beliefs, uint32_t qm, size_t count, SlSoftSymbols soft) {
  const uint32_t mirrors = mirrors_needed(lowest_precision(beliefs.precision, count), qm);
  for (size_t i = 0; i < count; i += SL_LANES) {
    const Vf precision = vf_load(beliefs.precision + i);
    Vc mean;
    const Vf variance = soften_part(vf_load(beliefs.re + i), precision, qm, mirrors, &mean.re) +
                        soften_part(vf_load(beliefs.im + i), precision, qm, mirrors, &mean.im);
    store_up_to(soft.re + i, mean.re, count - i);
    store_up_to(soft.im + i, mean.im, count - i);
    store_up_to(soft.variance + i, variance, count - i);
  }
}

const SlQamKernels SL_KERNEL_TABLE(sl_qam_kernels) = {
    .map = map, .demap = demap, .deliver = deliver, .decide = decide, .soften = soften};
