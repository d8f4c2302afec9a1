#include "abstract/waterfall.h"

/* The 95th percentile of a standard normal variable. */
static const double tail_deviations = 1.6449;

static double ideal_energy(uint32_t qm, double nu) {
  const SlDistribution distribution = sl_maxwell(qm, nu);
  return sl_distribution_energy(&distribution);
}

/* Where an ideal code of this rate would start to work: the doubt that is left equals its parity. */
static double limit_db(const SlWaterfall *waterfall, uint32_t systematic_bits, uint32_t symbols) {
  const double lowest_db = -40;
  const double parity_bits = waterfall->key.mcs.qm - (double)systematic_bits / symbols;
  return fmax(sl_information_sinr_db(&waterfall->first->bit_metric, waterfall->first->entropy_bits - parity_bits),
              lowest_db);
}

static double first_sinr_db(const SlWaterfall *waterfall, const SlCurvePoint *point) {
  const SlMcs *mcs = &waterfall->key.mcs;
  return point->median_mdb / 1e3 + sl_to_db(waterfall->first->energy / ideal_energy(mcs->qm, mcs->nu));
}

/* The worth that makes the combined transmissions just as good as the single one. */
static double measured_worth(const SlWaterfall *waterfall, const SlCurvePoint *combined) {
  const SlCurvePoint *single = waterfall->curve.points;
  while (single->systematic_bits != combined->systematic_bits)
    single++;
  const float needed_bits = sl_alphabet_bits(waterfall->first, (float)sl_from_db(first_sinr_db(waterfall, single)));
  const float first_bits = sl_alphabet_bits(waterfall->first, (float)sl_from_db(first_sinr_db(waterfall, combined)));
  const float later_bits = sl_alphabet_bits(waterfall->uniform, (float)sl_from_db(combined->median_mdb / 1e3));
  return (double)((needed_bits - first_bits) / later_bits) / (combined->transmissions - 1);
}

SlWaterfall *sl_waterfall_new(const SlCurveKey *key, const SlCurve *curve) {
  SlWaterfall *waterfall = g_new(SlWaterfall, 1);
  *waterfall =
      (SlWaterfall){.key = *key,
                    .curve = *curve,
                    .first = key->metric == SL_METRIC_MAP ? sl_alphabet(key->mcs.qm, key->mcs.nu)
                                                          : sl_alphabet_without_prior(key->mcs.qm, key->mcs.nu),
                    .uniform = sl_alphabet(key->mcs.qm, 0)};
  for (uint32_t i = 0; i < curve->count; i++) {
    const SlCurvePoint *point = &curve->points[i];
    if (point->transmissions > 1)
      waterfall->worth[i] = measured_worth(waterfall, point);
    else
      waterfall->gap_db[waterfall->lengths++] =
          first_sinr_db(waterfall, point) - limit_db(waterfall, point->systematic_bits, point->symbols);
  }
  return waterfall;
}

/* The gap and the spread both shrink about in proportion to this. */
static double shortness(uint32_t systematic_bits) {
  return 1 / sqrt(systematic_bits);
}

static double spread_per_shortness(const SlCurvePoint *point) {
  return MAX(point->tail_mdb - point->median_mdb, 1) / (1e3 * tail_deviations * shortness(point->systematic_bits));
}

/* The measured lengths on either side, of the code's base graph if there are any; past their end, the last twice. */
static void bracket(const SlWaterfall *waterfall, const SlLdpcCode *code, uint32_t *below, uint32_t *above) {
  const SlCurvePoint *points = waterfall->curve.points;
  uint32_t first = 0;
  uint32_t last = waterfall->lengths - 1;
  while (points[first].graph != code->graph && points[last].graph == code->graph)
    first++;
  while (points[last].graph != code->graph && points[first].graph == code->graph)
    last--;
  *below = first;
  while (*below < last && points[*below + 1].systematic_bits <= code->systematic_bits)
    (*below)++;
  *above = *below + (*below < last && points[*below].systematic_bits < code->systematic_bits);
}

SlThreshold sl_waterfall_threshold(const SlWaterfall *waterfall, const SlCodeblockSize *size) {
  const SlCurvePoint *points = waterfall->curve.points;
  uint32_t below = 0;
  uint32_t above = 0;
  bracket(waterfall, &size->code, &below, &above);
  const double here = shortness(size->code.systematic_bits);
  const double from = shortness(points[below].systematic_bits);
  const double part = above == below ? 0 : (here - from) / (shortness(points[above].systematic_bits) - from);
  return (SlThreshold){.median_db = limit_db(waterfall, size->code.systematic_bits, size->symbols) +
                                    (1 - part) * waterfall->gap_db[below] + part * waterfall->gap_db[above],
                       .spread_db = here * ((1 - part) * spread_per_shortness(&points[below]) +
                                            part * spread_per_shortness(&points[above]))};
}

float sl_waterfall_incremental_worth(const SlWaterfall *waterfall, uint32_t transmissions) {
  const SlCurvePoint *points = waterfall->curve.points;
  uint32_t above = waterfall->lengths;
  while (points[above].transmissions < transmissions)
    above++;
  if (points[above].transmissions == transmissions)
    return (float)waterfall->worth[above];
  const double fewer = points[above - 1].transmissions;
  const double part = log(transmissions / fewer) / log(points[above].transmissions / fewer);
  return (float)((1 - part) * waterfall->worth[above - 1] + part * waterfall->worth[above]);
}
