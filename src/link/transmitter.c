#include <string.h>

#include "link/modem.h"

void sl_modem_load(SlModem *modem, const SlFormat *format, SlRandom payload, SlTransportBlock *block) {
  sl_transport_block_shape(block, format);
  sl_random_bits(&payload, block->data, format->payload_bits);
  sl_crc_attach(format->block_crc, block->data, format->payload_bits);

  SlMatcherJob *jobs = sl_buffer_reserve(&modem->jobs, format->codeblocks * sizeof *jobs);
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    const SlCodeblock place = sl_format_codeblock(format, i);
    const uint32_t plain_bits = place.size->plain_bits;
    uint8_t *data = block->data + place.first_data_bit;
    uint8_t *systematic = memcpy(block->systematic + i * block->stride, data, plain_bits);
    jobs[i] =
        (SlMatcherJob){.matcher = place.size->matcher, .data = data + plain_bits, .labels = systematic + plain_bits};
  }
  sl_modem_run_matcher(modem, format, jobs, sl_matcher_match);

  for (uint32_t i = 0; i < format->codeblocks; i++) {
    const SlCodeblock place = sl_format_codeblock(format, i);
    const SlCrc crc = place.group->codeblock_crc;
    sl_crc_attach(crc, block->systematic + i * block->stride, place.size->code.systematic_bits - sl_crc_bits(crc));
  }
}

void sl_modem_transmit(SlModem *modem, const SlTransportBlock *block, const SlVersion *version, SlSignal *signal) {
  const SlFormat *format = block->format;
  const SlFormatKey *key = &format->key;
  signal->payload = block->data;
  uint8_t *labels = sl_buffer_reserve(&signal->labels, key->layers * sl_layer_stride(format));
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    const SlCodeblock place = sl_format_codeblock(format, i);
    sl_map_codeblock(&modem->mapper, &(SlPlacedCodeblock){format, version, &place},
                     block->systematic + i * block->stride, labels + place.first_layer * sl_layer_stride(format));
  }
  sl_grid_shape(&signal->symbols, key->layers, key->prbs * SL_PRB_SUBCARRIERS, key->symbols);
  for (uint32_t layer = 0; layer < key->layers; layer++) {
    const SlLabels planes = {labels + layer * sl_layer_stride(format), sl_plane_stride(format),
                             sl_format_group(format, layer)->mcs.qm};
    sl_qam_map_onto(planes, sl_format_layout(key), 0, format->res, &signal->symbols, layer);
  }
}
