#include "estimation/pilot_kernel.h"

#include "base/simd.h"

/* Antennas share a port's taps, and several at once hide the latency of the sums. */
enum { MOST_ANTENNAS = 4 };

typedef struct {
  const SlPilotFilter *filter;
  const SlGrid *values;
  SlGrid *out;
  size_t first_pilot, first;
} Window;

SL_INLINE void filter_antennas(const Window *window, uint32_t first_antenna, uint32_t antennas) {
  const SlPilotFilter filter = *window->filter;
  const size_t plane = window->values->stride;
  const float *values = sl_grid_re(window->values, first_antenna) + window->first_pilot;
  for (uint32_t anchor = 0; anchor < filter.anchors; anchor++) {
    for (size_t k = 0; k < filter.width; k += SL_LANES) {
      Vc sums[MOST_ANTENNAS] = {0};
      const float *taps = sl_pilot_filter_taps(&filter, anchor, 0) + k;
      for (size_t pilot = 0; pilot < filter.pilots; pilot++, taps += 2 * filter.stride) {
        const Vc tap = vc_load(taps, taps + filter.stride);
#pragma GCC unroll 4
        for (size_t i = 0; i < antennas; i++) {
          const float *value = values + 2 * i * plane + pilot;
          sums[i] = vc_mul_add(sums[i], tap, (Vc){vf_splat(value[0]), vf_splat(value[plane])});
        }
      }
#pragma GCC unroll 4
      for (uint32_t i = 0; i < antennas; i++) {
        float *out = sl_grid_re(window->out, (first_antenna + i) * filter.anchors + anchor) + window->first + k;
        vc_store(out, out + window->out->stride, sums[i]);
      }
    }
  }
}

static void filter_window(const SlPilotFilter *filter, const SlGrid *values, size_t first_pilot, SlGrid *out,
                          size_t first) {
  const Window window = {filter, values, out, first_pilot, first};
  uint32_t antenna = 0;
  for (; antenna + MOST_ANTENNAS <= values->streams; antenna += MOST_ANTENNAS)
    filter_antennas(&window, antenna, MOST_ANTENNAS);
  for (; antenna + 2 <= values->streams; antenna += 2)
    filter_antennas(&window, antenna, 2);
  if (antenna < values->streams)
    filter_antennas(&window, antenna, 1);
}

static void add_error(const SlPilotFilter *filter, float power, float variance, float *error) {
  for (size_t k = 0; k < filter->width; k += SL_LANES) {
    Vf sum = power * vf_load(filter->distortion + k);
    for (size_t pilot = 0; pilot < filter->pilots; pilot++)
      sum += variance * vf_load(filter->noise_gain + pilot * filter->stride + k);
    vf_store(error + k, vf_load(error + k) + sum);
  }
}

/* Two terms at a time, which for the usual two DM-RS symbols is a single pass. */
static void blend(const float *weights, uint32_t terms, const float *rows, size_t stride, float *out, size_t count) {
  for (size_t term = 0; term < terms; term += 2) {
    const bool pair = term + 1 < terms;
    const float *a = rows + term * stride;
    const float *b = pair ? a + stride : a;
    const Vf a_weight = vf_splat(weights[term]);
    const Vf b_weight = vf_splat(pair ? weights[term + 1] : 0);
    for (size_t i = 0; i < count; i += SL_LANES) {
      const Vf sum = a_weight * vf_load(a + i) + b_weight * vf_load(b + i);
      vf_store(out + i, term == 0 ? sum : sum + vf_load(out + i));
    }
  }
}

const SlPilotKernels SL_KERNEL_TABLE(sl_pilot_kernels) = {
    .filter = filter_window, .add_error = add_error, .blend = blend};
