#include "link/information.h"

#include "base/units.h"
#include "shaping/rates.h"

enum { REMEMBERED_CURVES = 512, LAST_STEP = SL_INFORMATION_POINTS - 2 };

static const float least_rise_bits = 2e-4F;

void sl_information_make_rising(SlInformation *curve) {
  for (uint32_t i = 1; i < SL_INFORMATION_POINTS; i++)
    curve->bits[i] = fmaxf(curve->bits[i], curve->bits[i - 1] + least_rise_bits);
}

static SlInformation compute(uint32_t qm, double nu) {
  SlInformation curve;
  for (uint32_t i = 0; i < SL_INFORMATION_POINTS; i++)
    curve.bits[i] = (float)sl_bit_metric_rate(qm, nu, sl_information_point_snr(i));
  sl_information_make_rising(&curve);
  return curve;
}

SlInformation sl_information(uint32_t qm, double nu) {
  static GMutex mutex;
  static size_t made;
  static struct {
    double nu;
    uint32_t qm;
    SlInformation curve;
  } memory[REMEMBERED_CURVES];
  g_mutex_lock(&mutex);
  size_t i = 0;
  while (i < REMEMBERED_CURVES && !(memory[i].qm == qm && memory[i].nu == nu))
    i++;
  if (i == REMEMBERED_CURVES) {
    i = made++ % REMEMBERED_CURVES;
    memory[i].qm = qm;
    memory[i].nu = nu;
    memory[i].curve = compute(qm, nu);
  }
  const SlInformation curve = memory[i].curve;
  g_mutex_unlock(&mutex);
  return curve;
}

double sl_information_mean(const SlInformation *curve, const float *capacities, size_t count) {
  double sum = 0;
  for (size_t i = 0; i < count; i++)
    sum += (double)sl_information_at(curve, capacities[i]);
  return sum / (double)count;
}

double sl_information_of_block(const SlInformation *curve, const SlMatrices *capacities, SlMapping mapping,
                               uint32_t first, uint32_t count) {
  double least = HUGE_VAL;
  double mean = 0;
  for (uint32_t layer = 0; layer < capacities->cols; layer++) {
    const double bits = sl_information_mean(curve, sl_matrices_re(capacities, 0, layer) + first, count);
    least = fmin(least, bits);
    mean += bits / capacities->cols;
  }
  return mapping == SL_MAPPING_LC ? least : mean;
}

double sl_information_sinr_db(const SlInformation *curve, double bits) {
  uint32_t step = 0;
  while (step < LAST_STEP && (double)curve->bits[step + 1] < bits)
    step++;
  const double low = (double)curve->bits[step];
  const double position = step + (bits - low) / ((double)curve->bits[step + 1] - low);
  return sl_to_db(exp2(position / SL_INFORMATION_STEPS_PER_BIT) - 1);
}
