#include "detection/qam.h"

#include "detection/qam_kernel.h"

void sl_qam_map(SlLabels labels, size_t count, float *re, float *im) {
  sl_qam_kernels()->map(labels, count, re, im);
}
