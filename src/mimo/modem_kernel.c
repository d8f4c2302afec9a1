#include "mimo/modem_kernel.h"

#include "mimo/lanes.h"

/* Symbols go through in chunks: one short loop weighs the points and another takes the logarithms, so that the
 * processor can overlap the long chain of each with its neighbours'. */
enum { CHUNK_VECTORS = 8, CHUNK = CHUNK_VECTORS * SL_LANES, MAX_RANKS = SL_MAX_QM / 2, NEAR_AMPLITUDES = 4 };

#define LOG2_E 1.44269504F
#define LLR_STEPS_PER_BIT (SL_LLR_ONE / LOG2_E)

/* For one bit of each symbol, the summed weights of the points where it is 0 and 1. */
typedef struct {
  Vf zero, one;
} Sides;

typedef struct {
  size_t first, count;
  Sides sides[SL_MAX_QM][CHUNK_VECTORS];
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
  const Vf bounded = vf_max(x, vf_splat(-SL_LLR_RANGE_NATS * LOG2_E));
  const Vf shifted = bounded + rounder;
  const Vf f = bounded - (shifted - rounder);
  const Vf power = 1.0F + f * (0.69328293F + f * (0.24221097F + f * 0.05500893F));
  return (Vf)((Vu)power + ((Vu)shifted << 23));
}

/* -log2(x) to 0.0002, and exactly 0 at 1: a float's bits are a straight line between powers of two. */
SL_INLINE Vf surprise_bits(Vf x) {
  const Vf m = vf_from_int((Vi)x & 0x7fffff) * 0x1p-23F;
  return vf_from_int(0x3f800000 - (Vi)x) * 0x1p-23F -
         m * (0.43872559F + m * (-0.67778323F + m * (0.32118785F + m * -0.08213021F)));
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

/* Beyond the near amplitudes, a point of the wrong sign has at most exp(-80 precision) of the weight of the point -1.
 * Where that is below exp(-30), it can move only LLRs that are larger than a decoder tells apart. */
SL_INLINE bool far_mirrors_matter(Vf precision) {
  return vf_any_less(precision, vf_splat(30.0F / 80));
}

/* The sides of each bit of one real dimension. `ranks` is a constant, so that the loops unroll into registers. */
SL_INLINE void weigh(Vf centre, Vf precision, uint32_t ranks, Sides sides[MAX_RANKS]) {
  const uint32_t qm = 2 * ranks;
  const uint32_t amplitudes = sl_qam_amplitudes(qm);
  const Parabola curve = parabola(centre, precision, qm);
  const bool all_mirrors = amplitudes <= NEAR_AMPLITUDES || far_mirrors_matter(precision);
  /* Adding to -0 changes nothing, so the compiler drops each sum's first addition. */
  const Vf nothing = vf_splat(-0.0F);
  Vf right = nothing;
  Vf wrong = nothing;
  Vf runs[SL_MAX_AMPLITUDES];
#pragma GCC unroll 16
  for (uint32_t level = 0; level < amplitudes; level++) {
    const float amplitude = (float)(2 * level + 1);
    const Vf exponent = log_weight(&curve, amplitude);
    runs[level] = weight(exponent);
    right += runs[level];
    if (level < NEAR_AMPLITUDES || all_mirrors) {
      const Vf mirror = weight(exponent - amplitude * curve.mirror_slope);
      wrong += mirror;
      runs[level] += mirror;
    }
  }
  const Vi negative = centre < 0;
  sides[0] = (Sides){vf_select(negative, wrong, right), vf_select(negative, right, wrong)};
  /* Each coarser bit is constant on runs of amplitudes that are twice as long. */
#pragma GCC unroll 4
  for (uint32_t rank = ranks - 1; rank > 0; rank--) {
    Vf sums[2] = {nothing, nothing};
#pragma GCC unroll 16
    for (uint32_t run = 0; run < 1U << rank; run++) {
      sums[sl_qam_bit(qm, (int32_t)(2 * (run << (ranks - 1 - rank)) + 1), rank)] += runs[run];
      runs[run / 2] = run % 2 ? runs[run / 2] + runs[run] : runs[run];
    }
    sides[rank] = (Sides){sums[0], sums[1]};
  }
}

SL_INLINE void weigh_chunk(SlBeliefs beliefs, uint32_t ranks, Chunk *chunk) {
  const size_t first = chunk->first;
  const size_t count = chunk->count;
  for (uint32_t part = 0; part < 2; part++) {
    const float *centres = (part ? beliefs.im : beliefs.re) + first;
    for (size_t i = 0; i < count; i += SL_LANES) {
      Sides sides[MAX_RANKS];
      weigh(vf_load(centres + i), vf_load(beliefs.precision + first + i), ranks, sides);
#pragma GCC unroll 5
      for (uint32_t rank = 0; rank < ranks; rank++)
        chunk->sides[2 * rank + part][i / SL_LANES] = sides[rank];
    }
  }
}

/* With odds r <= 1 against the likelier value, a bit's entropy is log2(1 + r) - log2(r) r / (1 + r), and its loss is
 * log2(1 + r), less log2(r) if the likelier value is wrong. The terms 1 + r are multiplied, for one logarithm. */
SL_INLINE Vi score(Sides sides, Vi sent, Vf clip_bits, Vf *product, Scores *scores) {
  const Vf unlikely = vf_min(sides.zero, sides.one);
  const Vf odds = unlikely / vf_max(sides.zero, sides.one);
  const Vf size = surprise_bits(odds);
  const Vf lead = sides.zero - sides.one;
  const Vi wrong = (Vi)((Vu)lead ^ (Vu)sent << 31) >> 31;
  *product += *product * odds;
  scores->entropy_bits += size * (unlikely / (sides.zero + sides.one));
  scores->loss_bits += (Vf)((Vi)size & wrong);
  return vi_round(vf_flip_sign(vf_min(size, clip_bits) * LLR_STEPS_PER_BIT, lead));
}

static void deliver_chunk(const Chunk *chunk, const SlLlrSink *sink, Scores *totals) {
  const Vf clip_bits = vf_splat(sink->clip_nats * LOG2_E);
  const size_t whole = chunk->count / SL_LANES;
  const size_t tail = chunk->count % SL_LANES;
  Scores scores = {0};
  Vf product = vf_splat(1); /* of at most 80 factors of at most 2 */
  for (uint32_t plane = 0; plane < sink->sent.qm; plane++) {
    const Sides *sides = chunk->sides[plane];
    const uint8_t *sent = sink->sent.bits + plane * sink->sent.stride + chunk->first;
    SlLlr *llrs = sink->llrs + plane * sink->stride + chunk->first;
    for (size_t i = 0; i < whole; i++, sent += SL_LANES, llrs += SL_LANES)
      vi_store_narrow(llrs, score(sides[i], vi_widen_bytes(sent), clip_bits, &product, &scores));
    if (tail) {
      /* Spare lanes hold a certain and correct 0, which scores nothing. */
      const Vi used = vi_first(tail);
      const Sides last = {vf_select(used, sides[whole].zero, vf_splat(1)),
                          vf_select(used, sides[whole].one, vf_splat(0))};
      vi_store_narrow(llrs, used & score(last, load_bits(sent, tail), clip_bits, &product, &scores));
    }
  }
  const Vf shared_bits = vf_log2(product);
  totals->entropy_bits += scores.entropy_bits + shared_bits;
  totals->loss_bits += scores.loss_bits + shared_bits;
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
      weigh_chunk(beliefs, 1, &chunk);
      break;
    case 4:
      weigh_chunk(beliefs, 2, &chunk);
      break;
    case 6:
      weigh_chunk(beliefs, 3, &chunk);
      break;
    case 8:
      weigh_chunk(beliefs, 4, &chunk);
      break;
    default:
      weigh_chunk(beliefs, 5, &chunk);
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
        const Vf bits = vf_load(nats + plane * stride + chunk.first + i) * LOG2_E;
        chunk.sides[plane][i / SL_LANES] = (Sides){weight(vf_min(bits, (Vf){0})), weight(vf_min(-bits, (Vf){0}))};
      }
    }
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
SL_INLINE Vf soften_part(Vf centre, Vf precision, uint32_t qm, Vf *mean) {
  const Parabola curve = parabola(centre, precision, qm);
  const int32_t top = (int32_t)sl_qam_top(qm);
  const int32_t near = 2 * NEAR_AMPLITUDES - 1;
  const int32_t lowest = top <= near || far_mirrors_matter(precision) ? -top : -near;
  Vf total = {0};
  Vf first = {0};
  Vf second = {0};
  for (int32_t point = lowest; point <= top; point += 2) {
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
  for (size_t i = 0; i < count; i += SL_LANES) {
    const Vf precision = vf_load(beliefs.precision + i);
    Vc mean;
    const Vf variance = soften_part(vf_load(beliefs.re + i), precision, qm, &mean.re) +
                        soften_part(vf_load(beliefs.im + i), precision, qm, &mean.im);
    store_up_to(soft.re + i, mean.re, count - i);
    store_up_to(soft.im + i, mean.im, count - i);
    store_up_to(soft.variance + i, variance, count - i);
  }
}

const SlModemKernels SL_KERNEL_TABLE(sl_modem_kernels) = {
    .map = map, .demap = demap, .deliver = deliver, .decide = decide, .soften = soften};
