/* The CCDM's steps with one block in each lane, for ccdm_kernel.c.
 *
 * The coder's numbers are doubles, but the counts, whose work grows with the number of levels, are 16 bits wide. The
 * four 16-bit fields of a 64-bit lane serve that lane of four vectors of doubles, so nothing moves between lanes.
 * All lanes have the same number of amplitudes left, and share the division by it. */
#ifndef SL_SHAPING_CCDM_STEPS_H
#define SL_SHAPING_CCDM_STEPS_H

#include "shaping/ccdm_kernel.h"
#include "shaping/simd_wide.h"

#define UNROLLED _Pragma("GCC unroll 4")

enum {
  DOUBLES = SL_VECTOR_BYTES / 8,
  FIELDS = 4,
  GROUPS = 3, /* of FIELDS vectors, all in flight together */
  VECTORS = GROUPS * FIELDS,
  LANES = VECTORS * DOUBLES,
  FEW_LEVELS = 4,
  TILE = 64,        /* steps whose levels are held across the lanes */
  WINDOW_BITS = 51, /* the widest interval in which a rounded quotient still tells the point's unit */
  AHEAD_BITS = 56,
  TOP = 0x8000,
};

typedef enum { MATCH_FEW_LEVELS, MATCH_MANY_LEVELS, DEMATCH } Task;

typedef struct {
  Vdouble unit;
  Vdouble value; /* matching: the point, plus a half. Dematching: the sum since the window last moved */
  Vdouble end;   /* dematching: the earliest end of any interval so far, on the scale of that sum */
} Window;

typedef struct {
  Window window[VECTORS];
  Vlong position[VECTORS];                /* of the window in the numbers */
  Vlong ahead[VECTORS];                   /* the data just below the window */
  Vus below[GROUPS][SL_MAX_AMPLITUDES];   /* how many of the amplitudes left are below each level */
  Vdouble few_below[VECTORS][FEW_LEVELS]; /* the same, for MATCH_FEW_LEVELS */
  Vus tile[GROUPS][TILE];                 /* the levels, by the number of amplitudes left after them */
  uint64_t *numbers;                      /* packed data, or digits */
  size_t vectors;
  uint32_t amplitudes;
} Coders;

/* Adding 2^52 puts an integer in the low bits of a double. */
SL_INLINE Vdouble from_integer(Vlong integer) {
  return (Vdouble)(integer | (Vlong)((Vdouble){0} + 0x1p52)) - 0x1p52;
}

SL_INLINE Vdouble from_field(Vus fields, size_t field) {
  return from_integer((Vlong)fields >> 16 * field & 0xFFFF);
}

SL_INLINE Vdouble unit_of(Vdouble interval, double scale) {
  return (Vdouble)((Vlong)(interval * scale) & SL_CCDM_UNIT_MASK);
}

/* One step of one group of vectors. */
typedef struct {
  size_t group, fields;
  uint32_t left;
  double scale;
} Step;

/* With few levels, comparing the point with every bound is quicker than waiting for a division. */
SL_INLINE void match_few_levels(Coders *coders, Window *window, Step step) {
  Vlong levels = {0};
  UNROLLED for (size_t i = 0; i < FIELDS; i++) {
    if (i == step.fields)
      break;
    Vdouble *below = coders->few_below[step.group * FIELDS + i];
    const Vdouble point = window[i].value;
    Vdouble start = {0};
    Vdouble end = window[i].unit * step.left;
    Vlong level = (Vlong){0} + (FEW_LEVELS - 1);
    Vdouble bounds[FEW_LEVELS];
    UNROLLED for (size_t j = 1; j < FEW_LEVELS; j++) {
      bounds[j] = window[i].unit * below[j];
      start = vdouble_if_less(point, bounds[j], start, bounds[j]);
      below[j] -= (Vdouble)((Vlong)(point < bounds[j]) & (Vlong)((Vdouble){0} + 1));
      level += (Vlong)(point < bounds[j]);
    }
    UNROLLED for (size_t j = FEW_LEVELS - 1; j > 0; j--) end = vdouble_if_less(point, bounds[j], bounds[j], end);
    window[i].value = point - start;
    window[i].unit = unit_of(end - start, step.scale);
    levels |= level << 16 * i;
  }
  coders->tile[step.group][(step.left - 1) % TILE] = (Vus)levels;
}

/* Bounds above the point are made negative and the others positive, in their order. The nearest on each side are then
 * the least and the greatest. */
SL_INLINE void match_many_levels(Coders *coders, Window *window, Step step) {
  /* The point's half keeps a quotient off the integers, so this rounds it down; but the least ones become -1. */
  Vlong units = {0};
  UNROLLED for (size_t i = 0; i < FIELDS; i++) {
    if (i < step.fields)
      units |= ((Vlong)(window[i].value / window[i].unit + (0x1p52 - 0.5)) & 0xFFFF) << 16 * i;
  }
  const Vus origin = vus_max_signed((Vus)units, (Vus){0}) + (TOP + 1);
  const uint32_t amplitudes = coders->amplitudes;
  Vus *below = coders->below[step.group];
  Vus start = -origin;
  Vus end = (uint16_t)step.left - origin;
  Vus level = (Vus){0} + (uint16_t)(amplitudes - 1);
  for (size_t j = 1; j < amplitudes; j++) {
    const Vus bound = below[j] - origin;
    start = vus_max_signed(start, bound);
    end = vus_min_signed(end, bound);
    below[j] += vus_top_mask(bound);
    level += vus_top_mask(bound);
  }
  coders->tile[step.group][(step.left - 1) % TILE] = level;
  UNROLLED for (size_t i = 0; i < FIELDS; i++) {
    if (i == step.fields)
      break;
    window[i].value -= window[i].unit * from_field(start + origin, i);
    window[i].unit = unit_of(window[i].unit * from_field(end - start, i), step.scale);
  }
}

/* The nearest bounds are found as in matching. */
SL_INLINE void dematch_levels(Coders *coders, Window *window, Step step) {
  const uint32_t amplitudes = coders->amplitudes;
  Vus *below = coders->below[step.group];
  Vus levels_to_go = coders->tile[step.group][(step.left - 1) % TILE];
  Vus start = {0};
  Vus end = start + (uint16_t)(step.left | TOP);
  for (size_t j = 1; j < amplitudes; j++) {
    levels_to_go -= 1;
    const Vus bound = below[j] | (levels_to_go & TOP);
    start = vus_max_signed(start, bound);
    end = vus_min_signed(end, bound);
    below[j] += vus_top_mask(levels_to_go);
  }
  UNROLLED for (size_t i = 0; i < FIELDS; i++) {
    if (i == step.fields)
      break;
    const Vdouble interval = window[i].unit * from_field(end - start - TOP, i);
    window[i].value += window[i].unit * from_field(start, i);
    window[i].end = vdouble_min(window[i].end, window[i].value + interval);
    window[i].unit = unit_of(interval, step.scale);
  }
}

SL_INLINE void read_ahead(Coders *coders, size_t vector) {
  const Vlong start = coders->position[vector] - AHEAD_BITS;
  const Vlong words = vlong_gather((const uint8_t *)coders->numbers, start / 8);
  coders->ahead[vector] = (words >> (start & 7)) & ((UINT64_C(1) << AHEAD_BITS) - 1);
}

SL_INLINE void write_sums(Coders *coders, size_t vector, Vdouble sums) {
  uint64_t *digits = coders->numbers;
  UNROLLED for (size_t i = 0; i < DOUBLES; i++)
      sl_ccdm_add(digits, coders->position[vector][i], (uint64_t)(int64_t)sums[i]);
}

/* Moves each lane's window as far down as it can go. */
SL_INLINE void move_window(Coders *coders, size_t vector, Window *window, uint32_t left, Task task) {
  const Vlong spare = (1022 + WINDOW_BITS) - ((Vlong)(window->unit * left) >> 52);
  const Vlong bits = (Vlong)vus_max_signed((Vus)spare, (Vus){0});
  const Vdouble factor = (Vdouble)((bits + 1023) << 52);
  window->unit *= factor;
  if (task == DEMATCH) {
    write_sums(coders, vector, window->value);
    window->end = (window->end - window->value) * factor;
    window->value = (Vdouble){0};
    coders->position[vector] -= bits;
  } else {
    const Vdouble fresh = from_integer(coders->ahead[vector] >> (AHEAD_BITS - bits)) + 0.5;
    window->value = (window->value - 0.5) * factor + fresh;
    coders->position[vector] -= bits;
    read_ahead(coders, vector);
  }
}

SL_INLINE void step_group(Coders *coders, Window *window, Step step, Task task) {
  if (task == MATCH_FEW_LEVELS)
    match_few_levels(coders, window, step);
  else if (task == MATCH_MANY_LEVELS)
    match_many_levels(coders, window, step);
  else
    dematch_levels(coders, window, step);
}

/* Few vectors wait on their own last step, so their windows are kept in registers. `vectors` is a constant. */
SL_INLINE void run_in_registers(Coders *coders, uint32_t left, uint32_t until, size_t vectors, Task task) {
  Window window[FIELDS];
  UNROLLED for (size_t v = 0; v < vectors; v++) window[v] = coders->window[v];
  for (; left > until; left--) {
    Vdouble least = window[0].unit;
    UNROLLED for (size_t v = 1; v < vectors; v++) least = vdouble_min(least, window[v].unit);
    if (vdouble_any_below(least, SL_CCDM_LEAST_UNIT)) {
      UNROLLED for (size_t v = 0; v < vectors; v++) move_window(coders, v, &window[v], left, task);
    }
    step_group(coders, window, (Step){0, vectors, left, sl_ccdm_scale(left - 1)}, task);
  }
  UNROLLED for (size_t v = 0; v < vectors; v++) coders->window[v] = window[v];
}

SL_INLINE void run_in_memory(Coders *coders, uint32_t left, uint32_t until, Task task) {
  const size_t vectors = coders->vectors;
  Window *window = coders->window;
  for (; left > until; left--) {
    const double scale = sl_ccdm_scale(left - 1);
    Vdouble least = window[0].unit;
    for (size_t v = 1; v < vectors; v++)
      least = vdouble_min(least, window[v].unit);
    if (vdouble_any_below(least, SL_CCDM_LEAST_UNIT)) {
      for (size_t v = 0; v < vectors; v++)
        move_window(coders, v, &window[v], left, task);
    }
    for (size_t v = 0; v < vectors; v += FIELDS)
      step_group(coders, window + v, (Step){v / FIELDS, vectors - v, left, scale}, task);
  }
}

/* Steps until `until` amplitudes are left, within one tile. */
SL_INLINE void run_task(Coders *coders, uint32_t left, uint32_t until, Task task) {
  if (coders->vectors == 1)
    run_in_registers(coders, left, until, 1, task);
  else if (coders->vectors == 2)
    run_in_registers(coders, left, until, 2, task);
  else if (coders->vectors == 3)
    run_in_registers(coders, left, until, 3, task);
  else
    run_in_memory(coders, left, until, task);
}

#endif
