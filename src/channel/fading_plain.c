#include "channel/fading_kernel.h"

static void mix_rows(const SlMix *mix, const float *in, float *out) {
  for (uint32_t row = 0; row < mix->rows; row++) {
    for (size_t i = 0; i < mix->length; i++) {
      float sum = 0;
      for (uint32_t term = 0; term < mix->terms; term++)
        sum += mix->weights[row * mix->terms + term] * in[term * mix->length + i];
      out[row * mix->length + i] = sum;
    }
  }
}

static void synthesise(const float *gains, const SlMatrices *shapes, uint32_t first, SlMatrices *h) {
  for (uint32_t entry = 0; entry < h->rows * h->cols; entry++, gains += 2 * shapes->cols) {
    for (uint32_t tone = 0; tone < h->count; tone++) {
      double complex sum = 0;
      for (uint32_t mode = 0; mode < shapes->cols; mode++)
        sum += (double complex)(gains[2 * mode] + gains[2 * mode + 1] * I) *
               sl_matrices_get(shapes, first + tone, 0, mode);
      sl_matrices_set(h, tone, entry / h->cols, entry % h->cols, sum);
    }
  }
}

const SlFadingKernels sl_fading_kernels_plain = {.mix = mix_rows, .synthesise = synthesise};
