#include "shaping/rates.h"

#include <glib.h>
#include <math.h>

#include "base/limits.h"
#include "base/units.h"
#include "shaping/maxwell.h"

/* Noise beyond this many standard deviations, at odds of e^-40, is left out. */
static const double REACH = 9;

/* One real dimension. Point i is 2 i + 1 - points. */
typedef struct {
  uint32_t points, bits;
  double probability[2 * SL_MAX_AMPLITUDES];
  uint32_t label[2 * SL_MAX_AMPLITUDES];
  double entropy_bits, energy;
} Pam;

static Pam pam_of(uint32_t qm, double nu) {
  const SlDistribution distribution = sl_maxwell(qm, nu);
  const uint32_t half = distribution.amplitudes;
  Pam pam = {.points = 2 * half,
             .bits = qm / 2,
             .entropy_bits = 1 + sl_distribution_entropy(&distribution),
             .energy = sl_distribution_energy(&distribution) / 2};
  for (uint32_t level = 0; level < half; level++) {
    pam.probability[half + level] = pam.probability[half - 1 - level] = distribution.probability[level] / 2;
    pam.label[half + level] = sl_qam_label(qm, level);
    pam.label[half - 1 - level] = sl_qam_label(qm, level) | half;
  }
  return pam;
}

/* The entropy in nats of the normalised weights, times their sum. */
static double weighted_entropy(const double *weights, uint32_t count) {
  double sum = 0;
  for (uint32_t i = 0; i < count; i++)
    sum += weights[i];
  double entropy = 0;
  for (uint32_t i = 0; i < count; i++) {
    if (weights[i] > 0 && weights[i] < sum)
      entropy -= weights[i] * log(weights[i] / sum);
  }
  return entropy;
}

/* The densities of y jointly with each point and with each value of each label bit, but for a constant factor. */
typedef struct {
  double of_point[2 * SL_MAX_AMPLITUDES];
  double of_bit[SL_MAX_QM / 2][2];
} Densities;

static Densities densities_at(const Pam *pam, double y, double sigma) {
  Densities densities = {0};
  const double centre = (y + pam->points - 1) / 2;
  const double reach = REACH * sigma / 2 + 1;
  const uint32_t end = (uint32_t)fmin(centre + reach + 1, pam->points);
  for (uint32_t i = (uint32_t)fmax(ceil(centre - reach), 0); i < end; i++) {
    const double z = 2 * (centre - i) / sigma;
    densities.of_point[i] = pam->probability[i] * exp(-z * z / 2);
    for (uint32_t bit = 0; bit < pam->bits; bit++)
      densities.of_bit[bit][pam->label[i] >> bit & 1] += densities.of_point[i];
  }
  return densities;
}

/* The doubt left after receiving y is smooth and even in y, so the midpoint rule converges geometrically once a step
 * resolves both the noise (sigma) and a decision (sigma^2). */
typedef struct {
  double sigma, step;
  uint32_t steps;
} Rule;

static Rule rule_for(const Pam *pam, double snr) {
  const double sigma = sqrt(pam->energy / fmax(snr, 1e-30));
  const double step = sigma * fmin(0.4, 0.6 * sigma);
  return (Rule){sigma, step, sigma * REACH < 1 ? 0 : (uint32_t)((pam->points + REACH * sigma) / step)};
}

/* Per complex symbol. */
static double integral_bits(const Rule *rule, double sum) {
  return rule->steps == 0 ? 0 : 4 * sum * rule->step / (rule->sigma * sqrt(2 * G_PI) * G_LN2);
}

/* The sum of H(B | Y) over the label's bits. */
static double equivocation_bits(const Pam *pam, double snr) {
  const Rule rule = rule_for(pam, snr);
  double sum = 0;
  for (uint32_t i = 0; i < rule.steps; i++) {
    const Densities densities = densities_at(pam, (i + 0.5) * rule.step, rule.sigma);
    double doubt = 0;
    for (uint32_t bit = 0; bit < pam->bits; bit++)
      doubt += weighted_entropy(densities.of_bit[bit], 2);
    sum += doubt;
  }
  return integral_bits(&rule, sum);
}

double sl_symbol_metric_rate(uint32_t qm, double nu, double snr) {
  const Pam pam = pam_of(qm, nu);
  const Rule rule = rule_for(&pam, snr);
  double sum = 0;
  for (uint32_t i = 0; i < rule.steps; i++) {
    const Densities densities = densities_at(&pam, (i + 0.5) * rule.step, rule.sigma);
    sum += weighted_entropy(densities.of_point, pam.points);
  }
  return 2 * pam.entropy_bits - integral_bits(&rule, sum);
}

double sl_bit_metric_rate(uint32_t qm, double nu, double snr) {
  const Pam pam = pam_of(qm, nu);
  return 2 * pam.entropy_bits - equivocation_bits(&pam, snr);
}

static double cross_entropy(const double sent[2], const double assumed[2]) {
  double entropy = 0;
  for (uint32_t value = 0; value < 2; value++)
    if (assumed[value] > 0 && assumed[1 - value] > 0)
      entropy += sent[value] * -log(assumed[value] / (assumed[0] + assumed[1]));
  return entropy;
}

void sl_bit_doubts(uint32_t qm, double nu, double sent_nu, double snr, double *bits) {
  const Pam pam = pam_of(qm, nu);
  const Pam sent_pam = pam_of(qm, sent_nu);
  const Rule rule = rule_for(&pam, snr);
  double sums[SL_MAX_QM / 2] = {0};
  for (uint32_t i = 0; i < rule.steps; i++) {
    const double y = (i + 0.5) * rule.step;
    const Densities assumed = densities_at(&pam, y, rule.sigma);
    const Densities sent = sent_nu == nu ? assumed : densities_at(&sent_pam, y, rule.sigma);
    for (uint32_t bit = 0; bit < pam.bits; bit++)
      sums[bit] += cross_entropy(sent.of_bit[bit], assumed.of_bit[bit]);
  }
  for (uint32_t bit = 0; bit < pam.bits; bit++)
    bits[pam.bits - 1 - bit] = integral_bits(&rule, sums[bit]) / 2;
}
