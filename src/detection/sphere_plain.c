#include <math.h>

#include "detection/sphere_kernel.h"

typedef struct {
  const SlFilters *filters;
  const SlSphereSearch *task;
  size_t subcarrier;
  uint32_t levels;
  double complex estimates[SL_MAX_LAYERS]; /* before any feedback */
  int32_t path[2 * SL_MAX_LAYERS];
  double least[2 * SL_MAX_LAYERS][SL_MAX_QM / 2][2];
  double best;
  int64_t nodes;
  bool cut_short;
} Tree;

/* Where the points of a level would best lie, given the path above it. */
static double centre(const Tree *tree, uint32_t level) {
  double complex estimate = tree->estimates[level / 2];
  for (uint32_t later = level / 2 + 1; later < tree->levels / 2; later++)
    estimate -= sl_matrices_get(&tree->filters->feedback, tree->subcarrier, level / 2, later) *
                (tree->path[2 * later] + tree->path[2 * later + 1] * (double complex)I);
  return level % 2 ? cimag(estimate) : creal(estimate);
}

/* The metric that a leaf under the path, as fixed down to `level`, must beat to matter. */
static double bar(const Tree *tree, uint32_t level) {
  const uint32_t qm = tree->task->qm;
  double highest = 0;
  for (uint32_t other = 0; other < tree->levels; other++) {
    for (uint32_t rank = 0; rank < qm / 2; rank++) {
      const double *least = tree->least[other][rank];
      highest =
          fmax(highest, other < level ? fmax(least[0], least[1]) : least[sl_qam_bit(qm, tree->path[other], rank)]);
    }
  }
  return fmin(highest, tree->best + (double)tree->task->clip_nats);
}

static void record_leaf(Tree *tree, double metric) {
  const uint32_t qm = tree->task->qm;
  tree->best = fmin(tree->best, metric);
  for (uint32_t level = 0; level < tree->levels; level++) {
    for (uint32_t rank = 0; rank < qm / 2; rank++) {
      double *least = &tree->least[level][rank][sl_qam_bit(qm, tree->path[level], rank)];
      *least = fmin(*least, metric);
    }
  }
}

static void visit_children(Tree *tree, uint32_t level, double metric) {
  const int32_t top = (int32_t)sl_qam_top(tree->task->qm);
  const double diagonal =
      sl_filter_gains(tree->filters, level / 2)[tree->subcarrier] + tree->filters->lambdas.of[level / 2];
  const double target = centre(tree, level);
  const bool in_budget = level < 2 || tree->nodes < tree->task->max_nodes;
  int32_t up = -top;
  while (up < top && up < target)
    up += 2;
  for (int32_t down = up - 2; down >= -top || up <= top;) {
    const bool nearest = up - down == 2;
    const bool rise = down < -top || (up <= top && up - target < target - down);
    tree->path[level] = rise ? up : down;
    up += rise ? 2 : 0;
    down -= rise ? 0 : 2;
    const double child = metric + diagonal * pow(tree->path[level] - target, 2);
    if (child > tree->best + (double)tree->task->clip_nats)
      return;
    if (child >= bar(tree, level))
      continue;
    if (!in_budget && !nearest) {
      tree->cut_short = true;
      return;
    }
    tree->nodes += level >= 2;
    if (level == 0)
      record_leaf(tree, child);
    else
      visit_children(tree, level - 1, child);
  }
}

static bool search_one(const SlFilters *filters, const SlSphereSearch *task, size_t subcarrier, size_t re) {
  Tree tree = {
      .filters = filters, .task = task, .subcarrier = subcarrier, .levels = 2 * filters->stages.cols, .best = HUGE_VAL};
  for (uint32_t stage = 0; stage < filters->stages.cols; stage++)
    for (uint32_t row = 0; row < task->y->streams; row++)
      tree.estimates[stage] +=
          sl_matrices_get(&filters->forward, subcarrier, stage, row) * sl_grid_get(task->y, row, re);
  for (uint32_t level = 0; level < tree.levels; level++)
    for (uint32_t rank = 0; rank < task->qm / 2; rank++)
      tree.least[level][rank][0] = tree.least[level][rank][1] = HUGE_VAL;
  visit_children(&tree, tree.levels - 1, 0);
  for (uint32_t level = 0; level < tree.levels; level++) {
    for (uint32_t rank = 0; rank < task->qm / 2; rank++) {
      const float nats = (float)(tree.least[level][rank][1] - tree.least[level][rank][0]);
      const uint32_t plane = level / 2 * task->qm + 2 * rank + level % 2;
      task->nats[plane * task->stride + re] = fmaxf(fminf(nats, task->clip_nats), -task->clip_nats);
    }
  }
  return tree.cut_short;
}

static uint32_t search(const SlFilters *filters, const SlSphereSearch *task, size_t first) {
  uint32_t cut_short = 0;
  for (size_t subcarrier = 0; subcarrier < filters->stages.count; subcarrier++)
    cut_short += search_one(filters, task, subcarrier, first + subcarrier);
  return cut_short;
}

const SlSphereKernels sl_sphere_kernels_plain = {.search = search};
