/* Each lane searches its own tree, but all take the same turns: the nearest child, the second nearest and so on, for
 * as long as any lane has use for it. The trees of neighbouring subcarriers have much the same shape when seen that
 * way, so few lanes idle, and they share the cost of every unpredictable branch. An idle lane has an infinite metric
 * and changes nothing, so no lane's result depends on its neighbours. */
#include "detection/sphere_kernel.h"

#include <math.h>

#include "detection/lanes.h"

enum { MAX_LEVELS = 2 * SL_MAX_LAYERS, MAX_RANKS = SL_MAX_QM / 2 };

typedef struct {
  Vf least[MAX_RANKS][2];
  Vf highest; /* of `least`, at this level and all below */
  Vf centre, point;
} Level;

typedef struct {
  Vf diagonals[SL_MAX_LAYERS];
  Vc estimates[SL_MAX_LAYERS]; /* before any feedback */
  Vc feedback[SL_MAX_LAYERS][SL_MAX_LAYERS];
  Level levels[MAX_LEVELS];
  Vf radius; /* the best leaf's metric plus the clip */
  Vi nodes_left, cut_short;
  uint32_t stages, ranks;
  float top, clip_nats;
} Tree;

SL_INLINE Vf lower(Level *level, uint32_t rank, Vi bit, Vf metric, Vf flipped_metric) {
  Vf *least = level->least[rank];
  least[0] = vf_min(least[0], vf_select(bit, flipped_metric, metric));
  least[1] = vf_min(least[1], vf_select(bit, metric, flipped_metric));
  return vf_max(least[0], least[1]);
}

/* At stage 0 the best point with one bit flipped is the one just across that bit's nearest boundary. */
SL_INLINE void record_leaves(Tree *tree, Vf metric, uint32_t ranks) {
  Vf highest = {0};
#pragma GCC unroll 2
  for (uint32_t part = 0; part < 2; part++) {
    Level *level = &tree->levels[part];
    const Vf miss = vf_abs(level->centre - level->point);
    Vf inside = level->centre;
#pragma GCC unroll 5
    for (uint32_t rank = 0; rank < ranks; rank++) {
      const Vf across = vf_abs(inside) + 1.0F;
      const Vf flipped = metric + tree->diagonals[0] * (across - miss) * (across + miss);
      highest = vf_max(highest, lower(level, rank, inside < 0, metric, flipped));
      inside = vf_fold(inside, ranks - 1 - rank);
    }
  }
  tree->levels[1].highest = highest;
  tree->radius = vf_min(tree->radius, metric + tree->clip_nats);
}

/* Centres both levels of a stage, and returns what its nearest point adds to the metric. */
SL_INLINE Vf open_stage(Tree *tree, uint32_t stage) {
  Vc centre = tree->estimates[stage];
  for (uint32_t later = tree->stages - 1; later > stage; later--)
    centre = vc_mul_sub(centre, tree->feedback[stage][later],
                        (Vc){tree->levels[2 * later].point, tree->levels[2 * later + 1].point});
  const Vc nearest = {vf_nearest_odd(centre.re, tree->top), vf_nearest_odd(centre.im, tree->top)};
  tree->levels[2 * stage].centre = centre.re;
  tree->levels[2 * stage].point = nearest.re;
  tree->levels[2 * stage + 1].centre = centre.im;
  tree->levels[2 * stage + 1].point = nearest.im;
  return tree->diagonals[stage] * vc_norm2((Vc){centre.re - nearest.re, centre.im - nearest.im});
}

/* The points of a level by distance, mirrored so that the centre is not negative and the top runs out first. */
typedef struct {
  Vf twice_centre, nearest, up, down;
} Zigzag;

SL_INLINE Vf zigzag_next(Zigzag *zigzag, float top) {
  const Vi rise = (zigzag->up + zigzag->down < zigzag->twice_centre) & (zigzag->up <= top);
  const Vf point = vf_select(rise, zigzag->up, zigzag->down);
  zigzag->up += (Vf)(rise & (Vi)vf_splat(2));
  zigzag->down -= (Vf)(~rise & (Vi)vf_splat(2));
  return point;
}

/* The highest of the least metrics of a point's own bits. */
SL_INLINE Vf own_bar(const Level *level, uint32_t ranks, Vi bits[MAX_RANKS]) {
  Vf highest = {0};
  Vf inside = level->point;
#pragma GCC unroll 5
  for (uint32_t rank = 0; rank < ranks; rank++) {
    bits[rank] = inside < 0;
    highest = vf_max(highest, vf_select(bits[rank], level->least[rank][1], level->least[rank][0]));
    inside = vf_fold(inside, ranks - 1 - rank);
  }
  return highest;
}

/* The metric in the lanes that want a node and are allowed it, and infinity in the others. */
SL_INLINE Vf admit(Tree *tree, Vf metric, Vf bar, Vi allowed) {
  const Vi wanted = metric < bar;
  const Vi admitted = wanted & allowed;
  tree->cut_short |= wanted ^ admitted;
  tree->nodes_left += admitted;
  return vf_select(admitted, metric, vf_splat(INFINITY));
}

typedef Vf Visit(Tree *tree, uint32_t depth, Vf metric, Vf bar);

/* Returns the least metric of the leaves found. `bar` is the highest least metric of the bits above. */
SL_INLINE Vf enter_stage(Tree *tree, uint32_t stage, Vf metric, Vf bar, uint32_t ranks, Visit *visit) {
  metric += open_stage(tree, stage);
  if (stage > 0)
    return visit(tree, 2 * stage + 1, metric, bar);
  record_leaves(tree, metric, ranks);
  return metric;
}

/* `metric` already counts the nearest point of this level, and that of the level below if in the same stage. */
SL_INLINE Vf visit_children(Tree *tree, uint32_t depth, Vf metric, Vf bar, uint32_t ranks, Visit *visit) {
  Level *level = &tree->levels[depth];
  const Level *below = level - 1;
  const Vf size = vf_abs(level->centre);
  const Vf nearest = vf_nearest_odd(size, tree->top);
  Zigzag zigzag = {size + size, nearest, nearest + 2.0F, nearest - 2.0F};
  const Vi in_budget = tree->nodes_left > 0;
  Vf found = vf_splat(INFINITY);
  Vf point = nearest;
  Vf child = metric;
  for (uint32_t turn = 0; turn < 1U << ranks; turn++) {
    if (!vf_any_less(child, vf_min(tree->radius, vf_max(bar, level->highest))))
      break;
    Vi bits[MAX_RANKS];
    level->point = vf_flip_sign(point, level->centre);
    const Vf path_bar = vf_max(bar, own_bar(level, ranks, bits));
    const Vi allowed = in_budget | -(int32_t)(turn == 0);
    const Vf admitted = admit(tree, child, vf_min(tree->radius, vf_max(path_bar, below->highest)), allowed);
    if (vf_any_less(admitted, vf_splat(INFINITY))) {
      const Vf leaf = depth % 2 ? visit(tree, depth - 1, admitted, path_bar)
                                : enter_stage(tree, depth / 2 - 1, admitted, path_bar, ranks, visit);
      Vf highest = below->highest;
#pragma GCC unroll 5
      for (uint32_t rank = 0; rank < ranks; rank++)
        highest = vf_max(highest, lower(level, rank, bits[rank], leaf, vf_splat(INFINITY)));
      level->highest = highest;
      found = vf_min(found, leaf);
      bar = vf_min(bar, leaf);
    }
    point = zigzag_next(&zigzag, tree->top);
    child = metric + tree->diagonals[depth / 2] * (point - nearest) * (point + nearest - zigzag.twice_centre);
  }
  return found;
}

/* One copy for each size of constellation, with the loops over its bits unrolled. */
static Vf visit_4qam(Tree *tree, uint32_t depth, Vf metric, Vf bar) {
  return visit_children(tree, depth, metric, bar, 1, visit_4qam);
}

static Vf visit_16qam(Tree *tree, uint32_t depth, Vf metric, Vf bar) {
  return visit_children(tree, depth, metric, bar, 2, visit_16qam);
}

static Vf visit_64qam(Tree *tree, uint32_t depth, Vf metric, Vf bar) {
  return visit_children(tree, depth, metric, bar, 3, visit_64qam);
}

static Vf visit_256qam(Tree *tree, uint32_t depth, Vf metric, Vf bar) {
  return visit_children(tree, depth, metric, bar, 4, visit_256qam);
}

static Vf visit_1024qam(Tree *tree, uint32_t depth, Vf metric, Vf bar) {
  return visit_children(tree, depth, metric, bar, 5, visit_1024qam);
}

static Visit *const visits[MAX_RANKS] = {visit_4qam, visit_16qam, visit_64qam, visit_256qam, visit_1024qam};

static void plant(Tree *tree, const SlFilters *filters, const SlSphereSearch *task, size_t k, size_t re) {
  for (uint32_t stage = 0; stage < tree->stages; stage++) {
    Vc estimate = {0};
    for (uint32_t row = 0; row < task->y->streams; row++)
      estimate = vc_mul_add(estimate, vc_entry(&filters->forward, k, stage, row),
                            vc_load(sl_grid_re(task->y, row) + re, sl_grid_im(task->y, row) + re));
    tree->estimates[stage] = estimate;
    tree->diagonals[stage] = vf_load(sl_filter_gains(filters, stage) + k) + filters->lambdas.of[stage];
    for (uint32_t later = stage + 1; later < tree->stages; later++)
      tree->feedback[stage][later] = vc_entry(&filters->feedback, k, stage, later);
  }
  tree->radius = vf_splat(INFINITY);
  for (Level *level = tree->levels; level < tree->levels + 2 * tree->stages; level++) {
    level->highest = tree->radius;
    for (uint32_t rank = 0; rank < tree->ranks; rank++)
      level->least[rank][0] = level->least[rank][1] = tree->radius;
  }
  tree->nodes_left = (Vi){0} + task->max_nodes;
  tree->cut_short = (Vi){0};
}

static void store_llrs(const Tree *tree, const SlSphereSearch *task, size_t re) {
  const Vf clip = vf_splat(task->clip_nats);
  for (uint32_t stage = 0; stage < tree->stages; stage++) {
    for (uint32_t bit = 0; bit < task->qm; bit++) {
      const Vf *least = tree->levels[2 * stage + bit % 2].least[bit / 2];
      vf_store(task->nats + (stage * task->qm + bit) * task->stride + re,
               vf_max(vf_min(least[1] - least[0], clip), -clip));
    }
  }
}

static uint32_t search(const SlFilters *filters, const SlSphereSearch *task, size_t first) {
  Visit *const visit = visits[task->qm / 2 - 1];
  Tree tree;
  tree.stages = filters->stages.cols;
  tree.ranks = task->qm / 2;
  tree.top = sl_qam_top(task->qm);
  tree.clip_nats = task->clip_nats;
  Vi cut_short = {0};
  for (size_t k = 0; k < filters->stages.count; k += SL_LANES) {
    const Vf start = vf_select(vi_first(filters->stages.count - k), (Vf){0}, vf_splat(INFINITY));
    plant(&tree, filters, task, k, first + k);
    enter_stage(&tree, tree.stages - 1, start, (Vf){0}, tree.ranks, visit);
    store_llrs(&tree, task, first + k);
    cut_short -= tree.cut_short;
  }
  return (uint32_t)vf_sum(vf_from_int(cut_short));
}

const SlSphereKernels SL_KERNEL_TABLE(sl_sphere_kernels) = {.search = search};
