#include "estimation/pilot_kernel.h"

static void filter_window(const SlPilotFilter *filter, const SlGrid *values, size_t first_pilot, SlGrid *out,
                          size_t first) {
  for (uint32_t stream = 0; stream < values->streams * filter->anchors; stream++) {
    const float *value_re = sl_grid_re(values, stream / filter->anchors) + first_pilot;
    const float *value_im = sl_grid_im(values, stream / filter->anchors) + first_pilot;
    for (size_t k = 0; k < filter->width; k++) {
      float re = 0;
      float im = 0;
      for (uint32_t pilot = 0; pilot < filter->pilots; pilot++) {
        const float *tap = sl_pilot_filter_taps(filter, stream % filter->anchors, pilot) + k;
        re += tap[0] * value_re[pilot] - tap[filter->stride] * value_im[pilot];
        im += tap[0] * value_im[pilot] + tap[filter->stride] * value_re[pilot];
      }
      sl_grid_re(out, stream)[first + k] = re;
      sl_grid_im(out, stream)[first + k] = im;
    }
  }
}

static void add_error(const SlPilotFilter *filter, float power, float variance, float *error) {
  for (size_t k = 0; k < filter->width; k++) {
    error[k] += power * filter->distortion[k];
    for (size_t pilot = 0; pilot < filter->pilots; pilot++)
      error[k] += variance * filter->noise_gain[pilot * filter->stride + k];
  }
}

static void blend(const float *weights, uint32_t terms, const float *rows, size_t stride, float *out, size_t count) {
  for (size_t i = 0; i < count; i++) {
    out[i] = 0;
    for (size_t term = 0; term < terms; term++)
      out[i] += weights[term] * rows[term * stride + i];
  }
}

const SlPilotKernels sl_pilot_kernels_plain = {.filter = filter_window, .add_error = add_error, .blend = blend};
