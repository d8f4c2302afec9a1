/* Soft-output max-log detection by a single tree search (Studer, Burg and Boelcskei, 2008).
 *
 * Level 2 i of the tree is the real part of stage i and level 2 i + 1 its imaginary part; the root is above the last.
 * Children are visited nearest first. For each bit the search keeps the least metric seen with that bit 0 and with it
 * 1, and it enters a node only if a leaf below could lower one of those to within the clip of the best leaf. Stage 0
 * needs no search, and does not count towards the nodes.
 *
 * Nodes entered after the budget is spent visit only their nearest child. Those entered before still try the others,
 * one quick descent each: stopping dead would leave the bits near the root without a rival, and so falsely certain. */
#ifndef SL_DETECTION_SPHERE_KERNEL_H
#define SL_DETECTION_SPHERE_KERNEL_H

#include "detection/filter_kernel.h"

typedef struct {
  const SlGrid *y;
  uint32_t qm;
  float clip_nats;
  int32_t max_nodes; /* at least 1 */
  float *nats;       /* bit b of stage i is the plane at nats + (i * qm + b) * stride */
  size_t stride;
} SlSphereSearch;

typedef struct {
  /* Searches the OFDM symbol that starts at RE `first`, and writes whole vectors. The metric is the squared distance
   * under the filters' augmented matrix. Returns how many searches were cut short. */
  uint32_t (*search)(const SlFilters *filters, const SlSphereSearch *task, size_t first);
} SlSphereKernels;

SL_KERNEL_FAMILY(SlSphereKernels, sl_sphere_kernels)

#endif
