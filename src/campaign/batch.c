#include "campaign/batch.h"

#include <string.h>

/* The order is part of the journal's format. */
static const size_t integer_fields[] = {
    offsetof(SlTransmission, drop),
    offsetof(SlTransmission, slot),
    offsetof(SlTransmission, user),
    offsetof(SlTransmission, mcs),
    offsetof(SlTransmission, layers),
    offsetof(SlTransmission, prbs),
    offsetof(SlTransmission, harq_process),
    offsetof(SlTransmission, transmission),
    offsetof(SlTransmission, tb_bits),
    offsetof(SlTransmission, codeblocks),
    offsetof(SlTransmission, codeblock_errors),
    offsetof(SlTransmission, delivered_bits),
    offsetof(SlTransmission, csi_age_slots),
};

static void clear_piece(void *piece) {
  g_bytes_unref(((SlPiece *)piece)->rows);
}

SlBatch *sl_batch_new(SlDrops drops, bool series) {
  SlBatch *batch = g_new(SlBatch, 1);
  *batch = (SlBatch){.drops = drops, .series = series, .pieces = g_array_new(FALSE, FALSE, sizeof(SlPiece))};
  g_array_set_clear_func(batch->pieces, clear_piece);
  return batch;
}

void sl_batch_free(SlBatch *batch) {
  g_array_unref(batch->pieces);
  g_bytes_unref(batch->tallies);
  g_free(batch);
}

void sl_put_transmission(GByteArray *out, const SlTransmission *transmission) {
  for (size_t i = 0; i < G_N_ELEMENTS(integer_fields); i++)
    sl_put_varint(out, *(const uint32_t *)((const char *)transmission + integer_fields[i]));
  sl_put_varint(out, transmission->ack);
  sl_put_number(out, transmission->time_ms);
  sl_put_number(out, transmission->nu);
  sl_put_number(out, transmission->olla_offset_db);
  for (uint32_t layer = 0; layer < transmission->layers; layer++)
    sl_put_number(out, transmission->sinr_db[layer]);
}

SlTransmission sl_get_transmission(SlReader *reader) {
  SlTransmission transmission = {0};
  for (size_t i = 0; i < G_N_ELEMENTS(integer_fields); i++)
    *(uint32_t *)((char *)&transmission + integer_fields[i]) = sl_get_varint32(reader);
  transmission.ack = sl_get_varint(reader);
  transmission.time_ms = sl_get_number(reader);
  transmission.nu = sl_get_number(reader);
  transmission.olla_offset_db = sl_get_number(reader);
  reader->failed |= transmission.layers > SL_MAX_LAYERS;
  for (uint32_t layer = 0; layer < transmission.layers && !reader->failed; layer++)
    transmission.sinr_db[layer] = sl_get_number(reader);
  return transmission;
}

/* Counts are numbered from 1 here, so that a 0 can end the tally. */
void sl_put_drop(GByteArray *out, uint64_t transmissions, const SlTally *tallies, uint32_t users) {
  sl_put_varint(out, transmissions);
  for (uint32_t user = 0; user < users; user++) {
    for (uint32_t count = 0; count < SL_COUNT_END; count++) {
      if (tallies[user].count[count] != 0) {
        sl_put_varint(out, count + 1);
        sl_put_number(out, tallies[user].count[count]);
      }
    }
    sl_put_varint(out, 0);
  }
}

uint64_t sl_get_drop(SlReader *reader, SlTally *tallies, uint32_t users) {
  const uint64_t transmissions = sl_get_varint(reader);
  memset(tallies, 0, users * sizeof *tallies);
  for (uint32_t user = 0; user < users; user++) {
    for (uint64_t count = sl_get_varint(reader); count; count = sl_get_varint(reader)) {
      const double value = sl_get_number(reader);
      if (count <= SL_COUNT_END) /* a later release may count more */
        tallies[user].count[count - 1] = value;
    }
  }
  return transmissions;
}
