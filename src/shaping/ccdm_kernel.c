/* The CCDM with one block in each lane.
 *
 * The coder's numbers are doubles, but the counts, whose work grows with the number of levels, are 16 bits wide. The
 * four 16-bit fields of a 64-bit lane serve that lane of four vectors of doubles, so nothing moves between lanes.
 * Blocks end together and share each step's division; a lane idles on a run of level 0 until its block starts. */
#include "shaping/ccdm_kernel.h"

#include "shaping/layout_kernel.h"
#include "shaping/vectors.h"

#define UNROLLED _Pragma("GCC unroll 8")

enum {
  DOUBLES = SL_VECTOR_BYTES / 8,
  FIELDS = 4,
  GROUPS = 2, /* 16-bit vectors in flight */
  VECTORS = GROUPS * FIELDS,
  LANES = VECTORS * DOUBLES,
  TILE = 64,        /* steps between transpositions of the levels */
  WINDOW_BITS = 51, /* the widest interval for which a rounded quotient still tells the point's unit */
  AHEAD_BITS = 56,
  IDLE_WORDS = 8, /* at the start of the numbers, for idle lanes to read and write */
  TOP = 0x8000,
};

typedef struct {
  Vdouble unit[VECTORS];
  Vdouble value[VECTORS]; /* matching: the point, plus a half. Dematching: the sum since the window last moved */
  Vdouble room[VECTORS];
} Window;

typedef struct {
  Window window;
  Vlong position[VECTORS];                /* of the window in the numbers */
  Vlong ahead[VECTORS];                   /* the data just below the window */
  Vhalf below[SL_MAX_AMPLITUDES][GROUPS]; /* how many of the amplitudes left are below each level */
  Vhalf tile[TILE][GROUPS];               /* the levels, by the number of amplitudes left after them */
  SlBlock *blocks[LANES];
  size_t first_word[LANES];
  uint32_t count, amplitudes, longest;
  size_t stride;
  uint8_t *levels;   /* a row for each lane, in which the block comes last */
  uint64_t *numbers; /* packed data, or digits */
} Lanes;

/* Adding 2^52 puts an integer in the low bits of a double. */
SL_INLINE Vdouble from_integer(Vlong integer) {
  return (Vdouble)(integer | (Vlong)((Vdouble){0} + 0x1p52)) - 0x1p52;
}

SL_INLINE Vdouble from_field(Vhalf fields, size_t field) {
  if (field == FIELDS - 1)
    return from_integer((Vlong)fields >> 48);
  const Vdouble offset = (Vdouble){0} + 0x1p52 / (double)(UINT64_C(1) << 16 * field);
  return (Vdouble)(((Vlong)fields & UINT64_C(0xFFFF) << 16 * field) | (Vlong)offset) - offset;
}

SL_INLINE Vdouble next_unit(Vdouble unit, Vdouble count, double scale) {
  return (Vdouble)((Vlong)(count * (unit * scale)) & SL_CCDM_UNIT_MASK);
}

/* The units that the chosen level owns. */
typedef struct {
  Vhalf first, count;
} Owned;

/* Takes out the level that owns unit number `index`. With the top bit flipped, the distances to the bounds above it are
 * negative and those to the others positive, so the nearest on each side are the least and the greatest. */
SL_INLINE Owned take_by_unit(Lanes *lanes, size_t group, Vhalf index, uint32_t left) {
  const Vhalf origin = index + (TOP + 1);
  Vhalf start = -origin;
  Vhalf end = (uint16_t)left - origin;
  Vhalf level = (Vhalf){0} + (uint16_t)(lanes->amplitudes - 1);
  for (uint32_t bound = 1; bound < lanes->amplitudes; bound++) {
    const Vhalf distance = lanes->below[bound][group] - origin;
    start = vhalf_max(start, distance);
    end = vhalf_min(end, distance);
    lanes->below[bound][group] += vhalf_negative(distance);
    level += vhalf_negative(distance);
  }
  lanes->tile[(left - 1) % TILE][group] = level;
  return (Owned){start + origin, end - start};
}

SL_INLINE Owned take_by_level(Lanes *lanes, size_t group, uint32_t left) {
  Vhalf distance = lanes->tile[(left - 1) % TILE][group];
  Vhalf start = {0};
  Vhalf after = {0};
  for (uint32_t bound = 1; bound < lanes->amplitudes; bound++) {
    distance -= 1;
    const Vhalf above = vhalf_negative(distance);
    const Vhalf below = lanes->below[bound][group];
    start = vhalf_max(start, below & ~above);
    after = vhalf_max(after, ((uint16_t)left - below) & above);
    lanes->below[bound][group] = below + above;
  }
  return (Owned){start, (uint16_t)left - after - start};
}

SL_INLINE void match_step(Lanes *lanes, Window *window, size_t vectors, uint32_t left) {
  const double scale = sl_ccdm_scale(left - 1);
  UNROLLED for (size_t first = 0; first < vectors; first += FIELDS) {
    const size_t fields = MIN(FIELDS, vectors - first);
    Vdouble *unit = window->unit + first;
    Vdouble *point = window->value + first;
    /* The point's half keeps a quotient off the integers, so this rounds it down; but the least ones become -1. */
    Vlong index = {0};
    UNROLLED for (size_t i = 0; i < fields; i++) {
      index |= ((Vlong)(point[i] / unit[i] + (0x1p52 - 0.5)) & 0xFFFF) << 16 * i;
    }
    const Owned owned = take_by_unit(lanes, first / FIELDS, vhalf_max((Vhalf)index, (Vhalf){0}), left);
    UNROLLED for (size_t i = 0; i < fields; i++) {
      point[i] -= unit[i] * from_field(owned.first, i);
      unit[i] = next_unit(unit[i], from_field(owned.count, i), scale);
    }
  }
}

SL_INLINE void dematch_step(Lanes *lanes, Window *window, size_t vectors, uint32_t left) {
  const double scale = sl_ccdm_scale(left - 1);
  UNROLLED for (size_t first = 0; first < vectors; first += FIELDS) {
    const size_t end = MIN(first + FIELDS, vectors);
    const Owned owned = take_by_level(lanes, first / FIELDS, left);
    UNROLLED for (size_t v = first; v < end; v++) {
      const Vdouble passed = window->unit[v] * from_field(owned.first, v - first);
      const Vdouble count = from_field(owned.count, v - first);
      window->value[v] += passed;
      window->room[v] = vdouble_min(window->room[v] - passed, window->unit[v] * count);
      window->unit[v] = next_unit(window->unit[v], count, scale);
    }
  }
}

SL_INLINE bool must_move(const Window *window, size_t vectors) {
  Vdouble least = window->unit[0];
  UNROLLED for (size_t v = 1; v < vectors; v++) {
    least = vdouble_min(least, window->unit[v]);
  }
  return vdouble_any_below(least, SL_CCDM_LEAST_UNIT);
}

/* How many bits the window can move down. */
SL_INLINE Vlong free_bits(Vdouble unit, uint32_t left) {
  const Vlong bits = (1022 + WINDOW_BITS) - ((Vlong)(unit * left) >> 52);
  return (Vlong)vhalf_max((Vhalf)bits, (Vhalf){0});
}

SL_INLINE Vdouble power_of_two(Vlong exponent) {
  return (Vdouble)((exponent + 1023) << 52);
}

SL_INLINE void read_ahead(Lanes *lanes, size_t vector) {
  const Vlong start = lanes->position[vector] - AHEAD_BITS;
  const Vlong words = vlong_gather((const uint8_t *)lanes->numbers, start / 8);
  lanes->ahead[vector] = (words >> (start & 7)) & ((UINT64_C(1) << AHEAD_BITS) - 1);
}

SL_INLINE void move_and_read(Lanes *lanes, Window *window, size_t vectors, uint32_t left) {
  UNROLLED for (size_t v = 0; v < vectors; v++) {
    const Vlong bits = free_bits(window->unit[v], left);
    const Vdouble fresh = from_integer(lanes->ahead[v] >> (AHEAD_BITS - bits)) + 0.5;
    window->unit[v] *= power_of_two(bits);
    window->value[v] = (window->value[v] - 0.5) * power_of_two(bits) + fresh;
    lanes->position[v] -= bits;
  }
  for (size_t v = 0; v < vectors; v++)
    read_ahead(lanes, v);
}

SL_INLINE void move_and_write(Lanes *lanes, Window *window, size_t vectors, uint32_t left) {
  _Alignas(SL_VECTOR_BYTES) double sums[LANES];
  _Alignas(SL_VECTOR_BYTES) uint64_t positions[LANES];
  UNROLLED for (size_t v = 0; v < vectors; v++) {
    const Vlong bits = free_bits(window->unit[v], left);
    memcpy(sums + v * DOUBLES, &window->value[v], sizeof(Vdouble));
    memcpy(positions + v * DOUBLES, &lanes->position[v], sizeof(Vlong));
    window->unit[v] *= power_of_two(bits);
    window->room[v] *= power_of_two(bits);
    window->value[v] = (Vdouble){0};
    lanes->position[v] -= bits;
  }
  uint64_t *digits = lanes->numbers;
  const size_t count = MIN(lanes->count, vectors * DOUBLES);
  for (size_t lane = 0; lane < count; lane++)
    sl_ccdm_add(digits, positions[lane], (uint64_t)(int64_t)sums[lane]);
}

SL_INLINE void copy_window(Window *to, const Window *from, size_t vectors, bool matching) {
  UNROLLED for (size_t v = 0; v < vectors; v++) {
    to->unit[v] = from->unit[v];
    to->value[v] = from->value[v];
    if (!matching)
      to->room[v] = from->room[v];
  }
}

/* With constant `vectors`, the window stays in registers. */
SL_INLINE void run_vectors(Lanes *lanes, uint32_t left, uint32_t until, size_t vectors, bool matching) {
  Window window;
  copy_window(&window, &lanes->window, vectors, matching);
  for (; left > until; left--) {
    if (must_move(&window, vectors)) {
      if (matching)
        move_and_read(lanes, &window, vectors, left);
      else
        move_and_write(lanes, &window, vectors, left);
    }
    if (matching)
      match_step(lanes, &window, vectors, left);
    else
      dematch_step(lanes, &window, vectors, left);
  }
  copy_window(&lanes->window, &window, vectors, matching);
}

static size_t vectors_in_use(const Lanes *lanes) {
  return (lanes->count + DOUBLES - 1) / DOUBLES;
}

SL_INLINE void run(Lanes *lanes, uint32_t left, uint32_t until, bool matching) {
  UNROLLED for (size_t vectors = 1; vectors <= VECTORS; vectors++) {
    if (vectors == vectors_in_use(lanes))
      run_vectors(lanes, left, until, vectors, matching);
  }
}

static void run_matching(Lanes *lanes, uint32_t left, uint32_t until) {
  run(lanes, left, until, true);
}

static void run_dematching(Lanes *lanes, uint32_t left, uint32_t until) {
  run(lanes, left, until, false);
}

/* Of the 4 by 4 fields in each 64-bit lane. */
SL_INLINE void transpose_fields(Vlong rows[FIELDS]) {
  UNROLLED for (size_t i = 0; i < 4; i += 2) {
    const Vlong change = ((rows[i] >> 16) ^ rows[i + 1]) & 0x0000FFFF0000FFFFU;
    rows[i] ^= change << 16;
    rows[i + 1] ^= change;
  }
  UNROLLED for (size_t i = 0; i < 2; i++) {
    const Vlong change = ((rows[i] >> 32) ^ rows[i + 2]) & 0xFFFFFFFFU;
    rows[i] ^= change << 32;
    rows[i + 2] ^= change;
  }
}

/* Moves the tile that ends with `left` amplitudes to go into the lanes' rows, eight levels at a time. */
static void store_tile(const Lanes *lanes, uint32_t left) {
  const size_t vectors = vectors_in_use(lanes);
  const size_t stride = lanes->stride;
  for (size_t first = 0; first < vectors; first += FIELDS) {
    for (size_t step = 0; step < TILE; step += 8) {
      const Vhalf(*tile)[GROUPS] = lanes->tile + step;
      uint8_t *row = lanes->levels + (first * DOUBLES + 1) * stride - left - step - 8;
      Vlong words[FIELDS];
      UNROLLED for (size_t i = 0; i < FIELDS; i++) {
        words[i] = (Vlong)(tile[7 - 2 * i][first / FIELDS] | tile[6 - 2 * i][first / FIELDS] << 8);
      }
      transpose_fields(words);
      for (size_t lane = 0; lane < MIN(FIELDS, vectors - first) * DOUBLES; lane += DOUBLES) {
        UNROLLED for (size_t i = 0; i < DOUBLES; i++, row += stride) {
          memcpy(row, (const uint8_t *)words + 8 * (lane + i), 8);
        }
      }
    }
  }
}

static void load_tile(Lanes *lanes, uint32_t left) {
  const size_t vectors = vectors_in_use(lanes);
  const size_t stride = lanes->stride;
  Vlong offsets = {0};
  for (size_t i = 0; i < DOUBLES; i++)
    offsets[i] = i * stride;
  for (size_t first = 0; first < vectors; first += FIELDS) {
    for (size_t step = 0; step < TILE; step += 8) {
      const uint8_t *row = lanes->levels + (first * DOUBLES + 1) * stride - left - step - 8;
      Vlong words[FIELDS];
      UNROLLED for (size_t i = 0; i < FIELDS; i++) {
        words[i] = first + i < vectors ? vlong_gather(row + i * DOUBLES * stride, offsets) : (Vlong){0};
      }
      transpose_fields(words);
      UNROLLED for (size_t i = 0; i < FIELDS; i++) {
        lanes->tile[step + 7 - 2 * i][first / FIELDS] = (Vhalf)words[i] & 0xFF;
        lanes->tile[step + 6 - 2 * i][first / FIELDS] = (Vhalf)words[i] >> 8;
      }
    }
  }
}

static uint8_t *levels_of(const Lanes *lanes, size_t lane) {
  return lanes->levels + (lane + 1) * lanes->stride - lanes->blocks[lane]->code->length;
}

/* Lays out the memory, and leaves every lane idle. */
static void prepare(Lanes *lanes, SlBuffer *scratch, bool matching) {
  size_t words = IDLE_WORDS;
  lanes->amplitudes = lanes->longest = 1;
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const SlBlock *block = lanes->blocks[lane];
    const SlComposition *composition = sl_ccdm_composition(block);
    for (uint32_t level = lanes->amplitudes; level < composition->amplitudes; level++)
      lanes->amplitudes = composition->count[level] ? level + 1 : lanes->amplitudes;
    lanes->longest = MAX(lanes->longest, block->code->length);
    lanes->first_word[lane] = words + 1; /* a word lower is read ahead, but never used */
    words += 1 + (matching ? sl_ccdm_digits(block) / 2 + 1 : sl_ccdm_digits(block));
  }
  lanes->stride = sl_round_up(lanes->longest, TILE) | TILE; /* an odd number of cache lines spreads over the sets */
  const size_t level_bytes = vectors_in_use(lanes) * DOUBLES * lanes->stride;
  lanes->numbers = sl_buffer_reserve(scratch, words * sizeof(uint64_t) + level_bytes);
  lanes->levels = (uint8_t *)(lanes->numbers + words);
  memset(lanes->numbers, 0, words * sizeof(uint64_t) + (matching ? 0 : level_bytes));
  for (size_t v = 0; v < VECTORS; v++) {
    lanes->window.unit[v] = (Vdouble){0} + SL_CCDM_LEAST_UNIT;
    lanes->window.value[v] = lanes->window.room[v] = (Vdouble){0} + 0.5;
    lanes->position[v] = (Vlong){0} + UINT64_C(16) * IDLE_WORDS;
    lanes->ahead[v] = (Vlong){0};
  }
  for (size_t bound = 0; bound < lanes->amplitudes; bound++) {
    for (size_t group = 0; group < GROUPS; group++)
      lanes->below[bound][group] = (Vhalf){0} + (uint16_t)lanes->longest;
  }
}

static void start_block(Lanes *lanes, size_t lane, bool matching) {
  const SlBlock *block = lanes->blocks[lane];
  const size_t v = lane / DOUBLES;
  const size_t i = lane % DOUBLES;
  uint32_t below = 0;
  for (uint32_t level = 0; level < lanes->amplitudes; below += sl_ccdm_composition(block)->count[level++])
    lanes->below[level][v / FIELDS][i * FIELDS + v % FIELDS] = (uint16_t)below;
  lanes->window.unit[v][i] = sl_ccdm_next_unit(1, 1, block->code->length);
  lanes->window.value[v][i] = matching ? 0.5 : 0;
  lanes->window.room[v][i] = 1;
  lanes->position[v][i] =
      lanes->first_word[lane] * (matching ? 64 : 32) + SL_CCDM_FRACTION_BITS + block->code->input_bits;
}

/* Starts the blocks of length `left`, and returns the next length that any block has, or 0. */
static uint32_t start_blocks(Lanes *lanes, uint32_t left, bool matching) {
  uint32_t next = 0;
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const uint32_t length = lanes->blocks[lane]->code->length;
    if (length == left)
      start_block(lanes, lane, matching);
    else if (length < left)
      next = MAX(next, length);
  }
  for (size_t v = 0; matching && v < vectors_in_use(lanes); v++)
    read_ahead(lanes, v);
  return next;
}

static void run_to_the_end(Lanes *lanes, bool matching) {
  for (uint32_t left = lanes->longest, next_start = left; left > 0;) {
    const uint32_t tile_end = (left - 1) / TILE * TILE;
    if (!matching)
      load_tile(lanes, tile_end);
    while (left > tile_end) {
      if (left == next_start)
        next_start = start_blocks(lanes, left, matching);
      const uint32_t until = MAX(tile_end, next_start);
      (matching ? run_matching : run_dematching)(lanes, left, until);
      left = until;
    }
    if (matching)
      store_tile(lanes, tile_end);
  }
}

static void match_lanes(Lanes *lanes, SlBuffer *scratch) {
  prepare(lanes, scratch, true);
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const SlBlock *block = lanes->blocks[lane];
    uint8_t *number = (uint8_t *)(lanes->numbers + lanes->first_word[lane]);
    sl_layout_kernels()->pack(block->data, block->code->input_bits, number + SL_CCDM_FRACTION_BITS / 8);
  }
  run_to_the_end(lanes, true);
  for (size_t lane = 0; lane < lanes->count; lane++)
    memcpy(lanes->blocks[lane]->levels, levels_of(lanes, lane), lanes->blocks[lane]->code->length);
}

static void dematch_lanes(Lanes *lanes, SlBuffer *scratch) {
  prepare(lanes, scratch, false);
  for (size_t lane = 0; lane < lanes->count; lane++)
    memcpy(levels_of(lanes, lane), lanes->blocks[lane]->levels, lanes->blocks[lane]->code->length);
  run_to_the_end(lanes, false);
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const size_t v = lane / DOUBLES;
    const size_t i = lane % DOUBLES;
    uint64_t *digits = lanes->numbers + lanes->first_word[lane];
    const uint64_t position = lanes->position[v][i] - lanes->first_word[lane] * 32;
    sl_ccdm_add(digits, position, (uint64_t)lanes->window.value[v][i]);
    sl_ccdm_finish(lanes->blocks[lane], digits, position, lanes->window.room[v][i]);
  }
}

/* Batches of equal size, so that the last does not wait on the latency of a lone vector. */
static size_t batch_size(size_t blocks) {
  const size_t batches = MAX(1, (blocks + LANES - 1) / LANES);
  return sl_round_up((blocks + batches - 1) / batches, DOUBLES);
}

static void match(SlBuffer *scratch, SlBlock *blocks, size_t count) {
  Lanes lanes = {0};
  for (size_t next = 0; next < count;) {
    const size_t size = batch_size(count - next);
    for (lanes.count = 0; lanes.count < size && next < count; next++)
      lanes.blocks[lanes.count++] = &blocks[next];
    match_lanes(&lanes, scratch);
  }
}

static void dematch(SlBuffer *scratch, SlBlock *blocks, size_t count) {
  Lanes lanes = {0};
  for (size_t next = 0; next < count;) {
    const size_t size = batch_size(count - next);
    for (lanes.count = 0; lanes.count < size && next < count; next++) {
      /* A level that has run out would give an empty interval, which no window can follow. */
      uint32_t found[SL_MAX_AMPLITUDES] = {0};
      const SlComposition *composition = sl_ccdm_composition(&blocks[next]);
      sl_layout_kernels()->count(blocks[next].levels, blocks[next].code->length, composition->amplitudes, found);
      blocks[next].valid = memcmp(found, composition->count, sizeof found) == 0;
      if (blocks[next].valid)
        lanes.blocks[lanes.count++] = &blocks[next];
    }
    if (lanes.count)
      dematch_lanes(&lanes, scratch);
  }
}

const SlCcdmKernels SL_KERNEL_TABLE(sl_ccdm_kernels) = {.match = match, .dematch = dematch};
