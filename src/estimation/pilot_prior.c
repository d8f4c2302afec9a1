#include "estimation/pilot_prior.h"

#include <math.h>
#include <string.h>

#include "algebra/dense.h"
#include "channel/delays.h"

/* Only taps move within a slot. */
static double time_correlation(const SlEstimatorSettings *settings, double slots) {
  if (settings->segments == 1 || settings->statistics->model->kind != SL_CHANNEL_TAPS)
    return 1;
  return j0(2 * M_PI * settings->statistics->doppler_hz * settings->shape.slot_s * slots);
}

void sl_linear_weights(const double *knots, uint32_t count, double at, double *weights) {
  memset(weights, 0, count * sizeof *weights);
  uint32_t below = 0;
  while (below + 1 < count && knots[below + 1] <= at)
    below++;
  weights[below] = 1;
  if (below + 1 < count && at > knots[below]) {
    weights[below + 1] = (at - knots[below]) / (knots[below + 1] - knots[below]);
    weights[below] -= weights[below + 1];
  }
}

/* The best prediction of an instant from the true channel at the anchors, given its correlation with each. */
static void wiener_weights(const SlPilotPrior *prior, const double *correlation, double *weights) {
  const double loading = 1e-10; /* a slow channel makes the anchors all but equal */
  const uint32_t count = prior->anchors;
  double complex matrix[SL_SLOT_SYMBOLS * SL_SLOT_SYMBOLS];
  double complex solution[SL_SLOT_SYMBOLS];
  for (uint32_t anchor = 0; anchor < count; anchor++) {
    for (uint32_t other = 0; other < count; other++)
      matrix[anchor * count + other] = prior->time[anchor][other] + (anchor == other ? loading : 0);
    solution[anchor] = correlation[anchor];
  }
  sl_dense_solve(matrix, count, solution, 1);
  for (uint32_t anchor = 0; anchor < count; anchor++)
    weights[anchor] = creal(solution[anchor]);
}

static void add_segment(SlPilotPrior *prior, const SlEstimatorSettings *settings, uint32_t segment) {
  const SlCarrier *carrier = &settings->carrier;
  const uint32_t symbols = sl_data_layout(carrier, 1).symbols;
  const double at = sl_segment_fraction(carrier, segment, prior->segments);
  double instants[SL_SLOT_SYMBOLS] = {0};
  double correlation[SL_SLOT_SYMBOLS] = {0};
  for (uint32_t symbol = 0; symbol < prior->dmrs_symbols; symbol++) {
    instants[symbol] = sl_dmrs_fraction(carrier, symbol);
    correlation[symbol] = time_correlation(settings, at - instants[symbol]);
  }
  double weights[SL_SLOT_SYMBOLS];
  if (prior->method == SL_ESTIMATION_LS)
    sl_linear_weights(instants, prior->anchors, at, weights);
  else
    wiener_weights(prior, correlation, weights);

  const double share = (double)(sl_segment_start(segment + 1, prior->segments, symbols) -
                                sl_segment_start(segment, prior->segments, symbols)) /
                       symbols;
  const double middle = time_correlation(settings, at - 0.5);
  prior->middle_by_middle += share * middle * middle;
  for (uint32_t anchor = 0; anchor < prior->anchors; anchor++) {
    prior->blend[segment][anchor] = (float)weights[anchor];
    prior->blend_by_middle[anchor] += share * weights[anchor] * middle;
    for (uint32_t other = 0; other < prior->anchors; other++)
      prior->blend_by_blend[anchor][other] += share * weights[anchor] * weights[other];
    for (uint32_t symbol = 0; symbol < prior->dmrs_symbols; symbol++)
      prior->blend_by_time[anchor][symbol] += share * weights[anchor] * correlation[symbol];
  }
}

void sl_pilot_prior_init(SlPilotPrior *prior, const SlEstimatorSettings *settings) {
  const SlCarrier *carrier = &settings->carrier;
  const uint32_t symbols = carrier->dmrs_symbols;
  *prior = (SlPilotPrior){.method = settings->method,
                          .dmrs_symbols = symbols,
                          .anchors = settings->segments == 1 ? 1 : symbols,
                          .segments = settings->segments};
  for (uint32_t offset = 0; offset < SL_MAX_WINDOW; offset++)
    prior->frequency[offset] =
        sl_frequency_correlation(settings->statistics, settings->shape.subcarrier_spacing_hz, offset);
  for (uint32_t a = 0; a < symbols; a++) {
    prior->middle[a] = time_correlation(settings, sl_dmrs_fraction(carrier, a) - 0.5);
    for (uint32_t b = 0; b < symbols; b++)
      prior->time[a][b] = time_correlation(settings, sl_dmrs_fraction(carrier, a) - sl_dmrs_fraction(carrier, b));
  }
  for (uint32_t segment = 0; segment < prior->segments; segment++)
    add_segment(prior, settings, segment);
}
