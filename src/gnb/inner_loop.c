#include "gnb/inner_loop.h"

#include "gnb/sinr_prediction.h"
#include "link/format_cache.h"

enum { NO_ROW = -1 };

struct SlInnerLoop {
  const SlCarrier *carrier;
  SlRbgs rbgs;
  SlFormatCache *formats;
  SlSinrPredictor *predictor;
  SlAllocation trial;
};

SlInnerLoop *sl_inner_loop_new(const SlCarrier *carrier, SlRbgs rbgs) {
  SlInnerLoop *loop = g_new(SlInnerLoop, 1);
  *loop = (SlInnerLoop){carrier, rbgs, .formats = sl_format_cache_new(), .predictor = sl_sinr_predictor_new(rbgs)};
  return loop;
}

void sl_inner_loop_free(SlInnerLoop *loop) {
  sl_format_cache_free(loop->formats);
  sl_sinr_predictor_free(loop->predictor);
  sl_allocation_clear(&loop->trial);
  g_free(loop);
}

/* A search through a user's MCS thresholds, for one allocation. */
typedef struct {
  SlInnerLoop *loop;
  SlUeContext *ue;
  SlFormatKey key;
} Search;

static Search start_search(SlInnerLoop *loop, SlCoscheduled users, SlAllocation *allocation, uint32_t prbs) {
  sl_sinr_predictor_start(loop->predictor, users, allocation, prbs == loop->carrier->prbs);
  return (Search){loop, allocation->ue,
                  sl_format_key(loop->carrier, allocation->ue->config.link, prbs, allocation->layers)};
}

static double margin_db(const Search *search, int32_t row) {
  return sl_predict_sinr_db(search->loop->predictor, (uint32_t)row) + search->ue->olla.offset_db -
         search->ue->thresholds->rows[row].threshold_db;
}

static const SlFormat *format_at(Search *search, int32_t row) {
  search->key.mcs = search->ue->thresholds->rows[row].mcs;
  return sl_format_cache_get(search->loop->formats, &search->key);
}

/* The nearest row beyond this one, up or down, that fits the allocation. */
static int32_t next_row(Search *search, int32_t row, int32_t step) {
  for (row += step; row >= 0 && row < (int32_t)search->ue->thresholds->count; row += step)
    if (format_at(search, row))
      return row;
  return NO_ROW;
}

/* From the last choice, goes down until a row has a margin, or up while the next one has. */
static int32_t find_row(Search *search) {
  uint32_t *last = &search->ue->last_rows[search->key.layers - 1];
  int32_t row = next_row(search, (int32_t)*last + 1, -1);
  if (row == NO_ROW && (row = next_row(search, (int32_t)*last, 1)) == NO_ROW)
    return NO_ROW;
  const int32_t start = row;
  for (int32_t below = 0; (below = next_row(search, row, -1)) != NO_ROW && margin_db(search, row) < 0;)
    row = below;
  const bool fell = row < start;
  for (int32_t above = 0; !fell && (above = next_row(search, row, 1)) != NO_ROW && margin_db(search, above) >= 0;)
    row = above;
  *last = (uint32_t)row;
  return row;
}

/* What the user would be sent alone on the carrier. The payload is 0 if no MCS fits. */
typedef struct {
  double payload_bits, threshold_db, margin_db;
  bool highest;
} SingleUserChoice;

static SingleUserChoice choose_alone(SlInnerLoop *loop, SlUeContext *ue, uint32_t layers) {
  loop->trial.ue = ue;
  loop->trial.layers = layers;
  Search search = start_search(loop, (SlCoscheduled){&loop->trial, 1}, &loop->trial, loop->carrier->prbs);
  const int32_t row = find_row(&search);
  if (row == NO_ROW)
    return (SingleUserChoice){0};
  SingleUserChoice choice = {.threshold_db = ue->thresholds->rows[row].threshold_db};
  choice.payload_bits = format_at(&search, row)->payload_bits;
  choice.margin_db = margin_db(&search, row);
  choice.highest = next_row(&search, row, 1) == NO_ROW;
  return choice;
}

uint32_t sl_choose_rank(SlInnerLoop *loop, SlUeContext *ue) {
  uint32_t best = ue->config.least_layers;
  if (ue->config.link->layers != SL_LAYERS_ADAPTIVE)
    return best;
  double best_bits = 0;
  for (uint32_t layers = best; layers <= ue->config.most_layers; layers++) {
    /* If even the lowest row is too high, each dB that it lacks lets through about a tenth as many blocks. */
    const SingleUserChoice choice = choose_alone(loop, ue, layers);
    const double bits = choice.payload_bits * pow(10, fmin(choice.margin_db, 0));
    if (bits > best_bits) {
      best = layers;
      best_bits = bits;
    }
  }
  return best;
}

/* A rate that follows the channel alone. With the table's steps and the outer loop's jitter in it, a scheduler would
 * favour a user just when their MCS is about to fail. */
static double smooth_bits(const SingleUserChoice *choice, const SlOlla *olla) {
  const double row_step_db = 1;
  double surplus_db = choice->margin_db - olla->offset_db + olla->mean_offset_db - row_step_db;
  if (choice->highest)
    surplus_db = fmin(surplus_db, 0);
  return choice->payload_bits * log1p(sl_from_db(choice->threshold_db + surplus_db)) /
         log1p(sl_from_db(choice->threshold_db));
}

const float *sl_expected_rbg_bits(SlInnerLoop *loop, SlUeContext *ue, uint32_t layers) {
  const SingleUserChoice choice = choose_alone(loop, ue, layers);
  const float bits = (float)smooth_bits(&choice, &ue->olla);
  for (uint32_t rbg = 0; rbg < loop->rbgs.count; rbg++)
    ue->rbg_bits[rbg] = loop->rbgs.count > 1 && bits > 0 ? bits * ue->csi.rbg_shares[rbg] : bits;
  return ue->rbg_bits;
}

SlHarqBlock sl_choose_mcs(SlInnerLoop *loop, SlCoscheduled users, SlAllocation *allocation) {
  const SlUeConfig *config = &allocation->ue->config;
  uint32_t prbs = 0;
  for (uint32_t prb = 0; prb < loop->carrier->prbs; prb++)
    prbs += sl_rbg_set_has(&allocation->rbgs, sl_rbg_of_prb(loop->rbgs, prb));
  Search search = start_search(loop, users, allocation, prbs);
  const int32_t row = find_row(&search);
  if (row == NO_ROW)
    return (SlHarqBlock){0};
  SlHarqBlock block = {.format = format_at(&search, row), .rbgs = allocation->rbgs};
  block.ends.lowest = next_row(&search, row, -1) == NO_ROW && allocation->layers == config->least_layers;
  block.ends.highest = next_row(&search, row, 1) == NO_ROW && allocation->layers == config->most_layers;
  return block;
}
