#include "results/interval.h"

#include <math.h>

static const double normal_quantile = 1.959963985;

double sl_student_quantile(double degrees) {
  static const double few[] = {12.706205, 4.302653, 3.182446, 2.776445, 2.570582};
  if (degrees <= 5)
    return few[(int)degrees - 1];
  /* Abramowitz and Stegun 26.7.5 at this quantile. */
  return normal_quantile + (2.372271 + (2.822499 + (2.555850 + 1.589534 / degrees) / degrees) / degrees) / degrees;
}

void sl_ratio_add(SlRatio *ratio, double part, double whole) {
  if (whole <= 0)
    return;
  ratio->drops++;
  ratio->part += part;
  ratio->whole += whole;
  ratio->part_part += part * part;
  ratio->part_whole += part * whole;
  ratio->whole_whole += whole * whole;
  ratio->drops_above_none += part > 0;
  ratio->drops_below_all += part < whole;
}

SlRatio sl_ratio_distinct(const SlRatio *ratio, double replays) {
  const double by = fmax(fmin(replays, ratio->drops), 1);
  return (SlRatio){.drops = ratio->drops / by,
                   .part = ratio->part / by,
                   .whole = ratio->whole / by,
                   .part_part = ratio->part_part / by,
                   .part_whole = ratio->part_whole / by,
                   .whole_whole = ratio->whole_whole / by,
                   .drops_above_none = ratio->drops_above_none / by,
                   .drops_below_all = ratio->drops_below_all / by};
}

/* Of part / whole, from the scatter of the drops around it. */
static double variance(const SlRatio *ratio) {
  const double value = ratio->part / ratio->whole;
  const double scatter = ratio->part_part - 2 * value * ratio->part_whole + value * value * ratio->whole_whole;
  if (scatter < 1e-14 * ratio->part_part) /* rounding alone */
    return 0;
  return scatter * ratio->drops / (ratio->drops - 1) / (ratio->whole * ratio->whole);
}

SlEstimate sl_ratio_mean(const SlRatio *ratio) {
  if (ratio->drops == 0)
    return (SlEstimate){NAN, NAN, NAN};
  const double value = ratio->part / ratio->whole;
  if (ratio->drops < 2)
    return (SlEstimate){value, NAN, NAN};
  const double margin = sl_student_quantile(ratio->drops - 1) * sqrt(variance(ratio));
  return (SlEstimate){value, value - margin, value + margin};
}

/* How many independent trials would give an estimate as good as this one. */
static double effective_trials(const SlRatio *ratio, double looks) {
  const double fewest = fmin(ratio->whole, ratio->drops * looks);
  const double telling_drops = fmin(ratio->drops_above_none, ratio->drops_below_all);
  if (ratio->drops < 2 || telling_drops == 0)
    return fewest;

  const double value = ratio->part / ratio->whole;
  const double observed = fmax(ratio->drops, 1 / fmax(variance(ratio) / (value * (1 - value)), 1 / ratio->whole));
  /* A few short bursts say little about the long ones that the other drops happened to miss. */
  const double doubt = (1 - telling_drops / ratio->drops) / pow(telling_drops + 1, 2);
  const double trials = fmin(observed, 1 / ((1 - doubt) / observed + doubt / fewest));
  const double penalty = pow(normal_quantile / sl_student_quantile(ratio->drops - 1), 2);
  return fmax(trials * penalty, fmin(trials, fewest));
}

SlEstimate sl_ratio_proportion(const SlRatio *ratio, double looks) {
  if (ratio->drops == 0)
    return (SlEstimate){NAN, NAN, NAN};
  /* Wilson's score interval. */
  const double value = ratio->part / ratio->whole;
  const double pull = normal_quantile * normal_quantile / effective_trials(ratio, looks);
  const double centre = (value + pull / 2) / (1 + pull);
  const double margin = sqrt(pull * (value * (1 - value) + pull / 4)) / (1 + pull);
  return (SlEstimate){value, value > 0 ? fmax(centre - margin, 0) : 0, value < 1 ? fmin(centre + margin, 1) : 1};
}

SlEstimate sl_ratio_fractions(const SlRatio *below, double fraction) {
  if (below->drops < 2)
    return (SlEstimate){fraction, NAN, NAN};
  const double margin = normal_quantile * sqrt(fraction * (1 - fraction) / effective_trials(below, 1));
  return (SlEstimate){fraction, fraction - margin, fraction + margin};
}
