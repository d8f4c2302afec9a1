#include "estimation/pilot_filter.h"

#include <math.h>
#include <string.h>

#include "algebra/dense.h"

/* For a channel of unit power. An estimate is u^H z, for the pilots' values z and a column u of `taps`. */
typedef struct {
  const SlPilotPrior *prior;
  double noise, drift;
  SlComb comb;
  uint32_t width, pilots;
  SlPilotRe res[SL_MAX_WINDOW * SL_SLOT_SYMBOLS];
  double complex *covariance; /* of what the pilots bring, but for the noise, by columns */
  double complex *taps;       /* a column per subcarrier and anchor */
  double complex *response;   /* covariance times taps */
} Design;

static size_t column(const Design *design, uint32_t subcarrier, uint32_t anchor) {
  return ((size_t)subcarrier * design->prior->anchors + anchor) * design->pilots;
}

/* E[g(a) conj(g(b))] on two subcarriers, at instants whose correlation is `time`, and whose correlations with the
 * middle of the slot multiply to `through_middle`. */
static double complex covariance(const Design *design, uint32_t a, uint32_t b, double time, double through_middle) {
  const int32_t centre = (int32_t)design->width / 2;
  const double complex direct = sl_pilot_prior_frequency(design->prior, (int32_t)a - (int32_t)b) * time;
  const double complex predicted = sl_pilot_prior_frequency(design->prior, (int32_t)a - centre) *
                                   sl_pilot_prior_frequency(design->prior, centre - (int32_t)b) * through_middle;
  return predicted + design->drift * (direct - predicted);
}

/* The covariance of every pilot with the channel at one place. */
static void correlate(const Design *design, uint32_t subcarrier, uint32_t symbol, double complex *out) {
  const SlPilotPrior *prior = design->prior;
  for (uint32_t pilot = 0; pilot < design->pilots; pilot++) {
    const SlPilotRe re = design->res[pilot];
    out[pilot] = covariance(design, re.subcarrier, subcarrier, prior->time[re.symbol][symbol],
                            prior->middle[re.symbol] * prior->middle[symbol]);
  }
}

/* The ports on the same REs, after our cover code is taken off. Theirs removes them only where they are flat. */
static void add_other_ports(Design *design) {
  const SlComb comb = design->comb;
  for (uint32_t port = 0; port < comb.ports; port++) {
    for (size_t i = 0; sl_comb_is_shared_with(comb, port) && i < (size_t)design->pilots * design->pilots; i++) {
      const SlPilotRe a = design->res[i % design->pilots];
      const SlPilotRe b = design->res[i / design->pilots];
      const int sign = sl_comb_cover(comb, port, a) * sl_comb_cover(comb, comb.port, a) * sl_comb_cover(comb, port, b) *
                       sl_comb_cover(comb, comb.port, b);
      design->covariance[i] += sign * design->drift * design->prior->time[a.symbol][b.symbol] *
                               sl_pilot_prior_frequency(design->prior, a.subcarrier - b.subcarrier);
    }
  }
}

static void design_wiener(Design *design) {
  const size_t pilots = design->pilots;
  const uint32_t columns = design->width * design->prior->anchors;
  double complex *loaded = g_new(double complex, pilots *pilots); /* by rows */
  for (size_t i = 0; i < pilots * pilots; i++)
    loaded[i] = conj(design->covariance[i]) + (i % (pilots + 1) == 0 ? design->noise : 0);
  for (uint32_t subcarrier = 0; subcarrier < design->width; subcarrier++)
    for (uint32_t anchor = 0; anchor < design->prior->anchors; anchor++)
      correlate(design, subcarrier, anchor, design->response + column(design, subcarrier, anchor));
  memcpy(design->taps, design->response, columns * pilots * sizeof *design->taps);
  sl_dense_solve(loaded, design->pilots, design->taps, columns);
  /* (C + noise I) u = r, so C u needs no product. */
  for (size_t i = 0; i < columns * pilots; i++)
    design->response[i] -= design->noise * design->taps[i];
  g_free(loaded);
}

/* Along frequency within each symbol, and then between the symbols, of which some may hold no pilot of this port. */
static void linear_taps(Design *design, uint32_t subcarrier, uint32_t anchor) {
  double symbols[SL_SLOT_SYMBOLS] = {0};
  uint32_t starts[SL_SLOT_SYMBOLS + 1];
  double positions[SL_MAX_WINDOW * SL_SLOT_SYMBOLS];
  uint32_t used = 0;
  for (uint32_t pilot = 0; pilot < design->pilots; pilot++) {
    positions[pilot] = design->res[pilot].subcarrier;
    if (pilot == 0 || design->res[pilot].symbol != design->res[pilot - 1].symbol) {
      symbols[used] = design->res[pilot].symbol;
      starts[used++] = pilot;
    }
  }
  starts[used] = design->pilots;

  double in_time[SL_SLOT_SYMBOLS];
  sl_linear_weights(symbols, used, anchor, in_time);
  double complex *taps = design->taps + column(design, subcarrier, anchor);
  for (uint32_t i = 0; i < used; i++) {
    const uint32_t count = starts[i + 1] - starts[i];
    double in_frequency[SL_MAX_WINDOW];
    sl_linear_weights(positions + starts[i], count, subcarrier, in_frequency);
    for (uint32_t j = 0; j < count; j++)
      taps[starts[i] + j] = in_frequency[j] * (design->prior->anchors == 1 ? 1.0 / used : in_time[i]);
  }
}

/* The mean over each cover code, and then a line along frequency between those of the anchor's symbol. */
static void despreading_taps(Design *design, uint32_t subcarrier, uint32_t anchor) {
  const SlComb comb = design->comb;
  const uint32_t pairs = comb.width / 4;
  double centres[SL_MAX_WINDOW / 4] = {0};
  double in_frequency[SL_MAX_WINDOW / 4];
  for (size_t pair = 0; pair < pairs; pair++)
    centres[pair] = design->res[2 * pair].subcarrier + 1;
  sl_linear_weights(centres, pairs, subcarrier, in_frequency);
  const uint32_t averaged = design->prior->anchors == 1 ? comb.symbols : comb.cover_symbols;
  double complex *taps = design->taps + column(design, subcarrier, anchor);
  for (uint32_t pilot = 0; pilot < design->pilots; pilot++)
    if (design->res[pilot].symbol / averaged == anchor / averaged)
      taps[pilot] = in_frequency[design->res[pilot].subcarrier / 4] / (2 * averaged);
}

/* Few taps of a column are not zero. */
static void design_linear(Design *design) {
  for (uint32_t subcarrier = 0; subcarrier < design->width; subcarrier++) {
    for (uint32_t anchor = 0; anchor < design->prior->anchors; anchor++) {
      (design->comb.cover_symbols ? despreading_taps : linear_taps)(design, subcarrier, anchor);
      const size_t first = column(design, subcarrier, anchor);
      for (size_t pilot = 0; pilot < design->pilots; pilot++) {
        const double tap = creal(design->taps[first + pilot]);
        for (size_t row = 0; tap != 0 && row < design->pilots; row++)
          design->response[first + row] += tap * design->covariance[pilot * design->pilots + row];
      }
    }
  }
}

static double real_product(double complex a, double complex b) {
  return creal(a) * creal(b) + cimag(a) * cimag(b);
}

/* Of the estimate on one subcarrier, as means over the data symbols. */
typedef struct {
  double truth;      /* E|g|^2 */
  double with_truth; /* Re E[estimate conj(g)] */
  double signal;     /* its power without noise */
  double noise_gain[SL_MAX_WINDOW * SL_SLOT_SYMBOLS];
} Moments;

static Moments moments_at(const Design *design, uint32_t subcarrier) {
  const SlPilotPrior *prior = design->prior;
  Moments moments = {.truth = creal(covariance(design, subcarrier, subcarrier, 1, prior->middle_by_middle))};
  for (uint32_t a = 0; a < prior->anchors; a++) {
    for (uint32_t pilot = 0; pilot < design->pilots; pilot++) {
      const double complex tap = design->taps[column(design, subcarrier, a) + pilot];
      const SlPilotRe re = design->res[pilot];
      moments.with_truth +=
          real_product(tap, covariance(design, re.subcarrier, subcarrier, prior->blend_by_time[a][re.symbol],
                                       prior->blend_by_middle[a] * prior->middle[re.symbol]));
      for (uint32_t b = 0; b < prior->anchors; b++) {
        const size_t other = column(design, subcarrier, b) + pilot;
        moments.signal += prior->blend_by_blend[a][b] * real_product(tap, design->response[other]);
        moments.noise_gain[pilot] += prior->blend_by_blend[a][b] * real_product(tap, design->taps[other]);
      }
    }
  }
  return moments;
}

/* A detector takes the error for noise that is unrelated to the estimate. A Wiener estimate is like that already. A
 * least-squares one carries its own error, and would give overconfident LLRs unless it were scaled down by this. */
static double shrinkage(const Design *design, const Moments *moments) {
  if (design->prior->method != SL_ESTIMATION_LS)
    return 1;
  double power = moments->signal;
  for (uint32_t pilot = 0; pilot < design->pilots; pilot++)
    power += design->noise * moments->noise_gain[pilot];
  return fmin(fmax(moments->with_truth / power, 0), 1);
}

static void store_subcarrier(const Design *design, uint32_t subcarrier, SlPilotFilter *filter) {
  const double rounding = 1e-14; /* the relative error power of single precision */
  const Moments moments = moments_at(design, subcarrier);
  const double scale = shrinkage(design, &moments);
  double distortion =
      fmax(moments.truth - 2 * scale * moments.with_truth + scale * scale * moments.signal, 0) + rounding;
  for (uint32_t pilot = 0; pilot < design->pilots; pilot++) {
    const double gain = scale * scale * moments.noise_gain[pilot];
    filter->noise_gain[pilot * filter->stride + subcarrier] = (float)gain;
    distortion += rounding * gain;
    for (uint32_t anchor = 0; anchor < filter->anchors; anchor++) {
      const double complex tap = scale * conj(design->taps[column(design, subcarrier, anchor) + pilot]);
      float *row = sl_pilot_filter_taps(filter, anchor, pilot);
      row[subcarrier] = (float)creal(tap);
      row[filter->stride + subcarrier] = (float)cimag(tap);
    }
  }
  filter->distortion[subcarrier] = (float)distortion;
}

static SlPilotFilter *allocate(const Design *design) {
  const size_t header = sl_round_up(sizeof(SlPilotFilter), SL_ALIGNMENT);
  const size_t stride = sl_round_up(design->width, SL_MAX_LANES);
  const size_t rows = 1 + (size_t)design->pilots * (1 + 2 * design->prior->anchors);
  const size_t bytes = header + rows * stride * sizeof(float);
  SlPilotFilter *filter = sl_aligned_new(bytes);
  float *values = (float *)filter + header / sizeof(float);
  *filter = (SlPilotFilter){.width = design->width,
                            .pilots = design->pilots,
                            .anchors = design->prior->anchors,
                            .stride = stride,
                            .bytes = bytes,
                            .distortion = values,
                            .noise_gain = values + stride,
                            .taps = values + (1 + design->pilots) * stride};
  return filter;
}

SlPilotFilter *sl_pilot_filter_new(const SlPilotPrior *prior, SlComb comb, double snr, double drift) {
  Design design = {.prior = prior, .noise = 1 / snr, .drift = drift, .comb = comb, .width = comb.width};
  design.pilots = sl_comb_res(comb, design.res);
  g_assert(design.pilots > 0);
  const size_t pilots = design.pilots;
  const size_t columns = (size_t)comb.width * prior->anchors;
  double complex *memory = g_new0(double complex, (pilots + 2 * columns) * pilots);
  design.covariance = memory;
  design.taps = design.covariance + pilots * pilots;
  design.response = design.taps + columns * pilots;
  for (uint32_t pilot = 0; pilot < pilots; pilot++)
    correlate(&design, design.res[pilot].subcarrier, design.res[pilot].symbol, design.covariance + pilot * pilots);
  add_other_ports(&design);

  if (prior->method == SL_ESTIMATION_LS)
    design_linear(&design);
  else
    design_wiener(&design);

  SlPilotFilter *filter = allocate(&design);
  for (uint32_t subcarrier = 0; subcarrier < comb.width; subcarrier++)
    store_subcarrier(&design, subcarrier, filter);
  for (uint32_t pilot = 0; pilot < pilots; pilot++) {
    const SlPilotRe re = design.res[pilot];
    filter->absorbed += sl_pilot_filter_taps(filter, re.symbol % prior->anchors, pilot)[re.subcarrier];
  }
  g_free(memory);
  return filter;
}
