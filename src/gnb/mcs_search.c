#include "gnb/mcs_search.h"

#include <string.h>

enum { NO_ROW = -1 };

static const SlFormat *format_at(SlMcsSearch *search, int32_t row) {
  search->key.mcs = search->ue->thresholds->rows[row].mcs;
  return sl_format_cache_get(search->formats, &search->key);
}

static int32_t row_count(const SlMcsSearch *search) {
  return (int32_t)search->ue->thresholds->count;
}

/* The nearest row beyond this one, up or down, that fits the allocation. */
static int32_t next_row(SlMcsSearch *search, int32_t row, int32_t step) {
  for (row += step; row >= 0 && row < row_count(search); row += step)
    if (format_at(search, row))
      return row;
  return NO_ROW;
}

static double worth(const SlMcsSearch *search, const SlOption *option) {
  return search->ue->gnb->rule->worth(&search->ue->loop, option);
}

/* One row on every layer, or on one of them. */
typedef struct {
  int32_t row;
  const SlFormat *format;
  SlThreshold need;
  double margin_db;
} Rung;

static Rung rung_at(SlMcsSearch *search, int32_t row, uint32_t layer) {
  Rung rung = {.row = row, .format = format_at(search, row)};
  if (!rung.format)
    return rung;
  rung.need = sl_block_threshold(&search->ue->thresholds->rows[row], rung.format);
  rung.margin_db = sl_predict_sinr_db(search->predictor, (uint32_t)row, layer) - rung.need.median_db;
  return rung;
}

static const float *harq_gains_db(const SlMcsSearch *search, int32_t row) {
  return search->ue->thresholds->rows[row].harq_gain_db;
}

static SlOption option_of(const SlMcsSearch *search, const Rung *rung) {
  SlOption option = search->option;
  option.payload_bits = rung->format->payload_bits;
  option.need_db = rung->need.median_db;
  option.margin_db = option.mean_margin_db = rung->margin_db;
  option.spread_db = rung->need.spread_db;
  memcpy(option.harq_gain_db, harq_gains_db(search, rung->row), sizeof option.harq_gain_db);
  return option;
}

/* The most that a row could be, without the cost of its format and its precoder. NR may round a block's size up. */
static SlOption best_case(const SlMcsSearch *search, int32_t row) {
  const double rounding = 1.04, rounding_bits = 64;
  const SlMcsThreshold *threshold = &search->ue->thresholds->rows[row];
  const double symbols = (double)sl_layout_res(sl_format_layout(&search->key)) * search->key.layers;
  SlOption option = search->option;
  option.payload_bits = rounding * symbols * threshold->spectral_efficiency + rounding_bits;
  option.need_db = threshold->waterfall ? threshold->limit_db : threshold->threshold_db;
  option.margin_db = option.mean_margin_db = sl_predict_most_db(search->predictor) - option.need_db;
  memcpy(option.harq_gain_db, threshold->harq_gain_db, sizeof option.harq_gain_db);
  return option;
}

typedef struct {
  Rung rung;
  double worth;
} Best;

static void try_row(SlMcsSearch *search, int32_t row, Best *best) {
  const Rung rung = rung_at(search, row, 0);
  if (!rung.format)
    return;
  const SlOption option = option_of(search, &rung);
  const double value = worth(search, &option);
  if (value > best->worth)
    *best = (Best){rung, value};
}

/* A row can be met where the one below it is not, since each constellation averages the layers in its own way. So
 * every row is tried that could beat the best so far, and the last choice goes first, to rule most of them out. */
static bool search_one_mcs(SlMcsSearch *search, SlHarqBlock *block) {
  uint32_t *last = &search->ue->last_rows[search->key.layers - 1];
  Best best = {.worth = -HUGE_VAL};
  try_row(search, (int32_t)*last, &best);
  for (int32_t row = row_count(search) - 1; row >= 0; row--) {
    const SlOption hope = best_case(search, row);
    if (hope.payload_bits <= best.worth)
      break;
    if (row != (int32_t)*last && worth(search, &hope) > best.worth)
      try_row(search, row, &best);
  }
  if (!best.rung.format)
    return false;
  *last = (uint32_t)best.rung.row;
  block->format = *best.rung.format;
  block->option = option_of(search, &best.rung);
  block->option.lowest = next_row(search, best.rung.row, -1) == NO_ROW;
  block->option.highest = next_row(search, best.rung.row, 1) == NO_ROW;
  return true;
}

/* A row for each layer. */
typedef struct {
  Rung rungs[SL_MAX_LAYERS];
  uint32_t tightest;
} Mix;

static SlOption option_of_mix(const SlMcsSearch *search, Mix *mix, int32_t top) {
  const uint32_t layers = search->key.layers;
  double payload_bits = 0, need_db = 0, margins_db = 0;
  uint32_t below_top = 0;
  mix->tightest = 0;
  for (uint32_t layer = 0; layer < layers; layer++) {
    const Rung *rung = &mix->rungs[layer];
    mix->tightest = rung->margin_db < mix->rungs[mix->tightest].margin_db ? layer : mix->tightest;
    payload_bits += rung->format->payload_bits;
    need_db += rung->need.median_db;
    margins_db += rung->row < top ? rung->margin_db : 0;
    below_top += rung->row < top;
  }
  SlOption option = option_of(search, &mix->rungs[mix->tightest]);
  option.payload_bits = payload_bits / layers;
  option.need_db = need_db / layers;
  option.mean_margin_db = below_top > 0 ? margins_db / below_top : option.margin_db;
  option.highest = below_top == 0;
  /* Incremental redundancy adds less to a low MCS, so another layer may then be the tightest. */
  for (const Rung *rung = mix->rungs; rung < mix->rungs + layers; rung++)
    for (uint32_t earlier = 1; earlier < search->ue->loop.harq->max_transmissions; earlier++)
      option.harq_gain_db[earlier] = MIN(option.harq_gain_db[earlier], (float)(rung->margin_db - option.margin_db) +
                                                                           harq_gains_db(search, rung->row)[earlier]);
  return option;
}

/* The precoder is designed for the row that equal layers would have. */
static void note_design_row(const SlMcsSearch *search) {
  const SlMcsThresholds *thresholds = search->ue->thresholds;
  uint32_t row = thresholds->count - 1;
  while (row > 0 && thresholds->rows[row].threshold_db > sl_predict_most_db(search->predictor))
    row--;
  search->ue->last_rows[search->key.layers - 1] = row;
}

/* One ACK serves all the layers, so a block is as safe as its tightest. From the top, lowering that one each time
 * passes through the largest block for every margin. */
static bool search_per_layer(SlMcsSearch *search, SlHarqBlock *block) {
  const int32_t top = next_row(search, row_count(search), -1);
  if (top == NO_ROW)
    return false;
  Mix mix = {0};
  for (uint32_t layer = 0; layer < search->key.layers; layer++)
    mix.rungs[layer] = rung_at(search, top, layer);
  g_assert(mix.rungs[0].format);
  Mix best = mix;
  double best_worth = -HUGE_VAL;
  for (int32_t below = top; below != NO_ROW;) {
    SlOption option = option_of_mix(search, &mix, top);
    if (option.payload_bits <= best_worth)
      break;
    below = next_row(search, mix.rungs[mix.tightest].row, -1);
    option.lowest = below == NO_ROW;
    const double value = worth(search, &option);
    if (value > best_worth) {
      best = mix;
      best_worth = value;
      block->option = option;
    }
    if (below != NO_ROW)
      mix.rungs[mix.tightest] = rung_at(search, below, mix.tightest);
  }
  const SlFormat *formats[SL_MAX_LAYERS];
  for (uint32_t layer = 0; layer < search->key.layers; layer++)
    formats[layer] = best.rungs[layer].format;
  block->format = sl_format_mix(formats);
  note_design_row(search);
  return true;
}

bool sl_search_mcs(SlMcsSearch *search, SlHarqBlock *block) {
  block->design = sl_predictor_design(search->predictor);
  return search->ue->config.link->mcs_per_layer ? search_per_layer(search, block) : search_one_mcs(search, block);
}
