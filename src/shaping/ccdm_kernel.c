/* Deals CCDM blocks to vector lanes. Blocks end together: a lane idles on a run of level 0 until its block starts. */
#include "shaping/ccdm_kernel.h"

#include "shaping/ccdm_steps.h"
#include "shaping/layout_kernel.h"

enum { IDLE_WORDS = 8 }; /* at the start of the numbers, for idle lanes to read and write */

typedef struct {
  Coders coders;
  Task task;
  SlBlock *blocks[LANES];
  size_t first_word[LANES]; /* of each block's number */
  uint32_t count, longest;
  size_t stride;
  uint8_t *levels; /* a row for each lane, in which the block comes last */
} Lanes;

static void run(Lanes *lanes, uint32_t left, uint32_t until) {
  if (lanes->task == MATCH_FEW_LEVELS)
    run_task(&lanes->coders, left, until, MATCH_FEW_LEVELS);
  else if (lanes->task == MATCH_MANY_LEVELS)
    run_task(&lanes->coders, left, until, MATCH_MANY_LEVELS);
  else
    run_task(&lanes->coders, left, until, DEMATCH);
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
  const size_t vectors = lanes->coders.vectors;
  const size_t stride = lanes->stride;
  for (size_t first = 0; first < vectors; first += FIELDS) {
    for (size_t step = 0; step < TILE; step += 8) {
      const Vus *tile = lanes->coders.tile[first / FIELDS] + step;
      uint8_t *row = lanes->levels + (first * DOUBLES + 1) * stride - left - step - 8;
      Vlong words[FIELDS];
      UNROLLED for (size_t i = 0; i < FIELDS; i++) {
        words[i] = (Vlong)(tile[7 - 2 * i] | tile[6 - 2 * i] << 8);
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
  const size_t vectors = lanes->coders.vectors;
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
        lanes->coders.tile[first / FIELDS][step + 7 - 2 * i] = (Vus)words[i] & 0xFF;
        lanes->coders.tile[first / FIELDS][step + 6 - 2 * i] = (Vus)words[i] >> 8;
      }
    }
  }
}

static uint8_t *levels_of(const Lanes *lanes, size_t lane) {
  return lanes->levels + (lane + 1) * lanes->stride - lanes->blocks[lane]->code->length;
}

/* Levels above the highest that occurs take no work. */
static uint32_t amplitudes_in_use(const Lanes *lanes) {
  uint32_t amplitudes = 1;
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const SlComposition *composition = sl_ccdm_composition(lanes->blocks[lane]);
    for (uint32_t level = amplitudes; level < composition->amplitudes; level++)
      amplitudes = composition->count[level] ? level + 1 : amplitudes;
  }
  return amplitudes;
}

static void lay_out_memory(Lanes *lanes, SlBuffer *scratch) {
  size_t words = IDLE_WORDS;
  lanes->longest = 0;
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const size_t digits = sl_ccdm_digits(lanes->blocks[lane]);
    lanes->longest = MAX(lanes->longest, lanes->blocks[lane]->code->length);
    lanes->first_word[lane] = words;
    words += lanes->task == DEMATCH ? digits : digits / 2 + 1;
  }
  lanes->stride = sl_round_up(lanes->longest, TILE) | TILE; /* an odd number of cache lines spreads over the sets */
  const size_t level_bytes = lanes->coders.vectors * DOUBLES * lanes->stride;
  lanes->coders.numbers = sl_buffer_reserve(scratch, words * sizeof(uint64_t) + level_bytes);
  lanes->levels = (uint8_t *)(lanes->coders.numbers + words);
  memset(lanes->coders.numbers, 0, words * sizeof(uint64_t) + (lanes->task == DEMATCH ? level_bytes : 0));
}

/* Leaves every lane idle. */
static void prepare(Lanes *lanes, SlBuffer *scratch, bool matching) {
  Coders *coders = &lanes->coders;
  coders->vectors = (lanes->count + DOUBLES - 1) / DOUBLES;
  coders->amplitudes = amplitudes_in_use(lanes);
  lanes->task = DEMATCH;
  if (matching)
    lanes->task = coders->amplitudes <= FEW_LEVELS ? MATCH_FEW_LEVELS : MATCH_MANY_LEVELS;
  lay_out_memory(lanes, scratch);
  for (size_t v = 0; v < coders->vectors; v++) {
    coders->window[v] = (Window){.unit = (Vdouble){0} + SL_CCDM_LEAST_UNIT, .value = (Vdouble){0} + 0.5};
    coders->position[v] = (Vlong){0} + UINT64_C(16) * IDLE_WORDS;
    for (size_t level = 0; level < FEW_LEVELS; level++)
      coders->few_below[v][level] = (Vdouble){0} + lanes->longest;
    for (size_t level = 0; level < coders->amplitudes; level++)
      coders->below[v / FIELDS][level] = (Vus){0} + (uint16_t)lanes->longest;
  }
}

static void start_block(Lanes *lanes, size_t lane) {
  Coders *coders = &lanes->coders;
  const SlBlock *block = lanes->blocks[lane];
  const size_t v = lane / DOUBLES;
  const size_t i = lane % DOUBLES;
  uint32_t below = 0;
  for (uint32_t level = 0; level < MAX(coders->amplitudes, FEW_LEVELS); level++) {
    if (lanes->task == MATCH_FEW_LEVELS)
      coders->few_below[v][level][i] = below;
    else
      coders->below[v / FIELDS][level][i * FIELDS + v % FIELDS] = (uint16_t)below;
    below += sl_ccdm_composition(block)->count[level];
  }
  coders->window[v].unit[i] = sl_ccdm_unit(1, block->code->length);
  coders->window[v].value[i] = lanes->task == DEMATCH ? 0 : 0.5;
  coders->window[v].end[i] = 1;
  const size_t word_bits = lanes->task == DEMATCH ? 32 : 64;
  coders->position[v][i] = lanes->first_word[lane] * word_bits + SL_CCDM_FRACTION_BITS + block->code->input_bits;
}

/* Starts the blocks of length `left`, and returns the next length that any block has, or 0. */
static uint32_t start_blocks(Lanes *lanes, uint32_t left) {
  uint32_t next = 0;
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const uint32_t length = lanes->blocks[lane]->code->length;
    if (length == left)
      start_block(lanes, lane);
    else if (length < left)
      next = MAX(next, length);
  }
  for (size_t v = 0; lanes->task != DEMATCH && v < lanes->coders.vectors; v++)
    read_ahead(&lanes->coders, v);
  return next;
}

static void run_to_the_end(Lanes *lanes) {
  for (uint32_t left = lanes->longest, next_start = left; left > 0;) {
    const uint32_t tile_end = (left - 1) / TILE * TILE;
    if (lanes->task == DEMATCH)
      load_tile(lanes, tile_end);
    while (left > tile_end) {
      if (left == next_start)
        next_start = start_blocks(lanes, left);
      const uint32_t until = MAX(tile_end, next_start);
      run(lanes, left, until);
      left = until;
    }
    if (lanes->task != DEMATCH)
      store_tile(lanes, tile_end);
  }
}

static void match_lanes(Lanes *lanes, SlBuffer *scratch) {
  prepare(lanes, scratch, true);
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const SlBlock *block = lanes->blocks[lane];
    uint8_t *number = (uint8_t *)(lanes->coders.numbers + lanes->first_word[lane]);
    sl_layout_kernels()->pack(block->data, block->code->input_bits, number + SL_CCDM_FRACTION_BITS / 8);
  }
  run_to_the_end(lanes);
  for (size_t lane = 0; lane < lanes->count; lane++)
    memcpy(lanes->blocks[lane]->levels, levels_of(lanes, lane), lanes->blocks[lane]->code->length);
}

static void dematch_lanes(Lanes *lanes, SlBuffer *scratch) {
  prepare(lanes, scratch, false);
  for (size_t lane = 0; lane < lanes->count; lane++)
    memcpy(levels_of(lanes, lane), lanes->blocks[lane]->levels, lanes->blocks[lane]->code->length);
  run_to_the_end(lanes);
  for (size_t lane = 0; lane < lanes->count; lane++) {
    const size_t v = lane / DOUBLES;
    const size_t i = lane % DOUBLES;
    uint64_t *digits = lanes->coders.numbers + lanes->first_word[lane];
    const uint64_t position = lanes->coders.position[v][i] - lanes->first_word[lane] * 32;
    const Window *window = &lanes->coders.window[v];
    sl_ccdm_add(digits, position, (uint64_t)window->value[i]);
    sl_ccdm_finish(lanes->blocks[lane], digits, position, window->end[i] - window->value[i]);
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
