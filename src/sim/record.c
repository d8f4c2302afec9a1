#include "sim/record.h"

#include <string.h>

static double mean_mcs(const SlFormat *format) {
  double sum = 0;
  for (uint32_t i = 0; i < format->group_count; i++)
    sum += format->groups[i]->mcs.index;
  return sum / format->group_count;
}

void sl_record_transmission(SlTally *tally, const SlGrant *grant, uint32_t users_on_prbs, const SlUeOutcome *outcome,
                            uint32_t delivered_bits) {
  const SlFormatKey *key = &grant->format->key;
  const SlReception *reception = &outcome->reception;
  const uint32_t earlier = grant->version.number - 1;
  double *count = tally->count;
  count[SL_COUNT_SENT + earlier]++;
  count[SL_COUNT_FAILED + earlier] += !reception->ack;
  count[SL_COUNT_DELIVERED_BITS] += delivered_bits;
  count[SL_COUNT_MCS] += earlier ? 0 : mean_mcs(grant->format);
  count[SL_COUNT_LAYERS] += earlier ? 0 : key->layers;
  count[SL_COUNT_PRBS] += key->prbs;
  count[SL_COUNT_SHARE_OF_PRBS] += (double)key->prbs / users_on_prbs;
  count[SL_COUNT_FINISHED_BLOCKS] += outcome->final;
  count[SL_COUNT_LOST_BLOCKS] += outcome->final && !reception->intact;
  count[SL_COUNT_UNDETECTED_BLOCKS] += reception->ack && !reception->intact;
  count[SL_COUNT_RATED_TRANSMISSIONS] += reception->rated;
  count[SL_COUNT_EMPIRICAL_BITS] += reception->empirical_bits;
  count[SL_COUNT_GMI_BITS] += reception->gmi_bits;
  count[SL_COUNT_CAPACITY_BITS] += outcome->layers.capacity_bits;
  count[SL_COUNT_SEARCHES] += (double)reception->searches;
  count[SL_COUNT_BOUNDED_SEARCHES] += (double)reception->bounded_searches;
}

void sl_record_placement(SlTally *tally, const SlRadioLink *link) {
  tally->count[SL_COUNT_CELL] = link->cell;
  tally->count[SL_COUNT_X_M] = link->position.x_m;
  tally->count[SL_COUNT_Y_M] = link->position.y_m;
  tally->count[SL_COUNT_COUPLING_LOSS_DB] = link->coupling_loss_db;
  tally->count[SL_COUNT_GEOMETRY_DB] = link->geometry_db;
}

void sl_record_row(SlTransmission *row, const SlGrant *grant, const SlFeedback *feedback, const SlUeOutcome *outcome) {
  const SlFormat *format = grant->format;
  row->user = grant->user;
  row->mcs = format->key.mcs.index;
  row->nu = format->key.mcs.nu;
  for (uint32_t i = 0; i < format->group_count; i++) {
    row->layer_mcs[i] = format->groups[i]->mcs.index;
    row->mixed |= row->layer_mcs[i] != row->mcs;
  }
  row->layers = format->key.layers;
  row->prbs = format->key.prbs;
  row->harq_process = grant->harq_process;
  row->transmission = grant->version.number;
  row->tb_bits = format->payload_bits;
  row->codeblocks = format->codeblocks;
  row->codeblock_errors = outcome->reception.codeblock_errors;
  row->ri = feedback ? feedback->rank : 0;
  row->cqi = feedback ? feedback->cqi : 0;
  row->ack = outcome->reception.ack;
  memcpy(row->sinr_db, outcome->layers.sinr_db, sizeof row->sinr_db);
}
