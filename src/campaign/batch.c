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

enum { FLAG_ACK = 1, FLAG_MIXED = 2, FLAG_FEEDBACK = 4 };

static void clear_chunk(void *chunk) {
  g_bytes_unref(((SlChunk *)chunk)->rows);
}

SlBatch *sl_batch_new(SlDrops drops, bool series) {
  SlBatch *batch = g_new(SlBatch, 1);
  *batch = (SlBatch){.drops = drops, .series = series, .chunks = g_array_new(FALSE, FALSE, sizeof(SlChunk))};
  g_array_set_clear_func(batch->chunks, clear_chunk);
  return batch;
}

void sl_batch_free(SlBatch *batch) {
  g_array_unref(batch->chunks);
  g_bytes_unref(batch->tallies);
  g_free(batch);
}

void sl_put_transmission(GByteArray *out, const SlTransmission *transmission) {
  for (size_t i = 0; i < G_N_ELEMENTS(integer_fields); i++)
    sl_put_varint(out, *(const uint32_t *)((const char *)transmission + integer_fields[i]));
  sl_put_varint(out, (transmission->ack ? FLAG_ACK : 0U) | (transmission->mixed ? FLAG_MIXED : 0U) |
                         (transmission->ri > 0 ? FLAG_FEEDBACK : 0U));
  sl_put_number(out, transmission->time_ms);
  sl_put_number(out, transmission->nu);
  sl_put_number(out, transmission->olla_offset_db);
  for (uint32_t layer = 0; layer < transmission->layers; layer++)
    sl_put_number(out, transmission->sinr_db[layer]);
  for (uint32_t layer = 0; layer < transmission->layers && transmission->mixed; layer++)
    sl_put_varint(out, transmission->layer_mcs[layer]);
  if (transmission->ri > 0) {
    sl_put_varint(out, transmission->ri);
    sl_put_varint(out, transmission->cqi);
  }
}

SlTransmission sl_get_transmission(SlCursor *cursor) {
  SlTransmission transmission = {0};
  for (size_t i = 0; i < G_N_ELEMENTS(integer_fields); i++)
    *(uint32_t *)((char *)&transmission + integer_fields[i]) = sl_get_varint32(cursor);
  const uint64_t flags = sl_get_varint(cursor);
  transmission.ack = flags & FLAG_ACK;
  transmission.mixed = flags & FLAG_MIXED;
  transmission.time_ms = sl_get_number(cursor);
  transmission.nu = sl_get_number(cursor);
  transmission.olla_offset_db = sl_get_number(cursor);
  cursor->failed |= transmission.layers > SL_MAX_LAYERS;
  for (uint32_t layer = 0; layer < transmission.layers && !cursor->failed; layer++)
    transmission.sinr_db[layer] = sl_get_number(cursor);
  for (uint32_t layer = 0; layer < transmission.layers && transmission.mixed && !cursor->failed; layer++)
    transmission.layer_mcs[layer] = sl_get_varint32(cursor);
  if (flags & FLAG_FEEDBACK) {
    transmission.ri = sl_get_varint32(cursor);
    transmission.cqi = sl_get_varint32(cursor);
  }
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

uint64_t sl_get_drop(SlCursor *cursor, SlTally *tallies, uint32_t users) {
  const uint64_t transmissions = sl_get_varint(cursor);
  memset(tallies, 0, users * sizeof *tallies);
  for (uint32_t user = 0; user < users; user++) {
    for (uint64_t count = sl_get_varint(cursor); count; count = sl_get_varint(cursor)) {
      const double value = sl_get_number(cursor);
      if (count <= SL_COUNT_END) /* a later release may count more */
        tallies[user].count[count - 1] = value;
    }
  }
  return transmissions;
}
