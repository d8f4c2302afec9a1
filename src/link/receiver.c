#include <string.h>

#include "link/modem.h"

/* One transmission under detection. */
typedef struct {
  const SlVersion *version;
  SlDetector *detector;
  bool combined; /* or else it is detected only to be rated */
} Pass;

/* A block on its way through the receiver. */
typedef struct {
  SlModem *modem;
  const SlArrival *arrival;
  SlSoftBuffer *buffer;
  const SlFormat *format;
  Pass passes[SL_MAX_TRANSMISSIONS]; /* the latest first */
  uint32_t pass_count;
} Receiver;

static bool cancels_codeblocks(const Receiver *receiver) {
  return receiver->format->key.layers > 1 && sl_receiver_cancels_codeblocks(receiver->arrival->link->receiver);
}

static void add_pass(Receiver *receiver, const SlVersion *version, const SlSlotMatrices *g, const SlGrid *y) {
  const SlLinkSettings *link = receiver->arrival->link;
  const SlSignal *sent = receiver->arrival->sent;
  SlDetection detection = {
      .receiver = link->receiver,
      .metric = link->detector,
      .sphere_max_nodes = link->sphere_max_nodes,
      .g = g,
      .y = y,
      .halved = receiver->format->key.halved,
      .sent = &sent->symbols,
      .sent_labels = {sent->labels.data, sl_plane_stride(receiver->format), receiver->format->most_qm},
  };
  for (uint32_t layer = 0; layer < receiver->format->key.layers; layer++) {
    const SlConstellation constellation = sl_version_constellation(version, sl_format_group(receiver->format, layer));
    detection.layers[layer] = (SlLayerSymbols){constellation, sl_assumed_energy(link, &constellation)};
  }
  SlDetector *detector = receiver->modem->detectors[receiver->pass_count];
  sl_detector_start(detector, &detection);
  receiver->passes[receiver->pass_count++] = (Pass){version, detector, true};
}

/* A repeat is merged with the earlier copies before detection, so the prior counts once. Adding their LLRs would also
 * count the other layers' interference as new each time, though it repeats. */
static void add_merged_pass(Receiver *receiver) {
  SlStoredReception *merged = &receiver->buffer->stored[0];
  sl_chase_combine_channels(&receiver->modem->combiner, &merged->g, receiver->arrival->g);
  sl_chase_combine_samples(&receiver->modem->combiner, &merged->y, receiver->arrival->y);
  receiver->passes[0].combined = false;
  add_pass(receiver, &merged->version, &merged->g, &merged->y);
}

/* A codeblock that passes only now can be cancelled from the earlier versions too, so they are detected again.
 * With their old LLRs, the layers behind it would gain almost nothing from having been sent before. */
static void add_earlier_passes(Receiver *receiver) {
  for (uint32_t i = 0; i + 1 < receiver->arrival->version->number; i++) {
    const SlStoredReception *stored = &receiver->buffer->stored[i];
    add_pass(receiver, &stored->version, &stored->g, &stored->y);
  }
}

static void start_passes(Receiver *receiver) {
  const SlArrival *arrival = receiver->arrival;
  add_pass(receiver, arrival->version, arrival->g, arrival->y);
  if (sl_version_is_repeat(arrival->version))
    add_merged_pass(receiver);
  else if (cancels_codeblocks(receiver))
    add_earlier_passes(receiver);
  for (uint32_t i = 0; i < receiver->format->codeblocks && receiver->pass_count > 1; i++)
    receiver->buffer->codewords[i].soft.extent = 0;
}

static void keep_arrival(const Receiver *receiver) {
  const SlArrival *arrival = receiver->arrival;
  SlStoredReception *stored = &receiver->buffer->stored[arrival->version->number - 1];
  stored->version = *arrival->version;
  sl_slot_matrices_copy(&stored->g, arrival->g);
  sl_grid_copy(&stored->y, arrival->y);
}

/* The codeblocks that start on this layer, one per span. */
static SlCodeword *codeword_at(const Receiver *receiver, uint32_t layer, uint32_t span) {
  return &receiver->buffer->codewords[sl_format_first_codeblock(receiver->format, layer) + span];
}

static void combine_layer(const Receiver *receiver, const Pass *pass, uint32_t layer, SlLlr *llrs) {
  for (uint32_t span = 0; span < receiver->format->groups[layer]->spans; span++) {
    SlCodeword *codeword = codeword_at(receiver, layer, span);
    if (!codeword->passed)
      sl_unmap_codeblock(&receiver->modem->mapper,
                         &(SlPlacedCodeblock){receiver->format, pass->version, &codeword->place}, llrs,
                         &codeword->soft);
  }
}

static void decode_layer(const Receiver *receiver, uint32_t layer) {
  const SlLayerGroup *group = receiver->format->groups[layer];
  for (uint32_t span = 0; span < group->spans; span++) {
    SlCodeword *codeword = codeword_at(receiver, layer, span);
    if (codeword->passed)
      continue;
    SlDecoderJob job = {.code = &codeword->place.size->code, .soft = &codeword->soft, .systematic = codeword->decoded};
    sl_decoder_run(receiver->modem->decoder, &receiver->arrival->link->decoder, &job);
    codeword->passed = !job.erased && sl_crc_holds(group->codeblock_crc, job.systematic,
                                                   job.code->systematic_bits - sl_crc_bits(group->codeblock_crc));
  }
}

static void cancel_layer(const Receiver *receiver, const Pass *pass, uint32_t layer) {
  const SlFormat *format = receiver->format;
  SlModem *modem = receiver->modem;
  uint8_t *planes = sl_buffer_reserve(&modem->labels, sl_layer_stride(format));
  for (uint32_t span = 0; span < format->groups[layer]->spans; span++) {
    const SlCodeword *codeword = codeword_at(receiver, layer, span);
    const SlCodeblock *place = &codeword->place;
    const SlLabels labels = {planes + place->first_re, sl_plane_stride(format), place->group->mcs.qm};
    if (codeword->passed)
      sl_map_codeblock(&modem->mapper, &(SlPlacedCodeblock){format, pass->version, place}, codeword->decoded, planes);
    sl_detector_cancel(pass->detector, place->first_re, place->size->res, codeword->passed ? &labels : NULL);
  }
}

static void receive_codeblocks(const Receiver *receiver) {
  const SlFormat *format = receiver->format;
  const Pass *const end = receiver->passes + receiver->pass_count;
  const uint32_t codeblock_layers = format->groups[0]->layers;
  SlLlr *llrs = sl_buffer_reserve(&receiver->modem->llrs, codeblock_layers * sl_layer_stride(format) * sizeof *llrs);
  for (uint32_t layer = format->key.layers; layer-- > 0;) {
    const uint32_t within = layer % codeblock_layers;
    for (const Pass *pass = receiver->passes; pass < end; pass++) {
      sl_detector_layer(pass->detector, layer, llrs + within * sl_layer_stride(format), sl_plane_stride(format));
      if (within == 0 && pass->combined)
        combine_layer(receiver, pass, layer, llrs);
    }
    if (within == 0)
      decode_layer(receiver, layer);
    for (const Pass *pass = receiver->passes; pass < end && layer > 0 && cancels_codeblocks(receiver); pass++)
      cancel_layer(receiver, pass, layer);
  }
}

/* Puts the payload and its CRC together from the decoded codeblocks, and says whether they agree. */
static bool unload(const Receiver *receiver, uint8_t *data) {
  const SlFormat *format = receiver->format;
  SlMatcherJob *jobs = sl_buffer_reserve(&receiver->modem->jobs, format->codeblocks * sizeof *jobs);
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    const SlCodeword *codeword = &receiver->buffer->codewords[i];
    const SlCodeblockSize *size = codeword->place.size;
    uint8_t *part = data + codeword->place.first_data_bit;
    memcpy(part, codeword->decoded, size->plain_bits);
    jobs[i] = (SlMatcherJob){size->matcher, part + size->plain_bits, codeword->decoded + size->plain_bits, true};
  }
  sl_modem_run_matcher(receiver->modem, format, jobs, sl_matcher_dematch);
  for (uint32_t i = 0; i < format->codeblocks; i++)
    if (!jobs[i].valid)
      return false;
  return sl_crc_holds(format->block_crc, data, format->payload_bits);
}

static void deliver(const Receiver *receiver, SlReception *reception) {
  const SlFormat *format = receiver->format;
  uint8_t *data = sl_buffer_reserve(&receiver->modem->data, format->payload_bits + sl_crc_bits(format->block_crc));
  reception->ack = unload(receiver, data);
  reception->intact = reception->ack && memcmp(data, receiver->arrival->sent->payload, format->payload_bits) == 0;
  if (reception->ack)
    return;
  /* Some codeblock is wrong, and nothing says which. */
  for (uint32_t i = 0; i < format->codeblocks; i++)
    receiver->buffer->codewords[i].passed = false;
  reception->codeblock_errors = format->codeblocks;
}

SlReception sl_modem_receive(SlModem *modem, const SlArrival *arrival, SlSoftBuffer *buffer) {
  const SlFormat *format = arrival->format;
  if (arrival->version->number == 1)
    sl_soft_buffer_start(buffer, format);
  Receiver receiver = {.modem = modem, .arrival = arrival, .buffer = buffer, .format = format};
  start_passes(&receiver);
  receive_codeblocks(&receiver);

  const SlDetectorTotals totals = sl_detector_totals(receiver.passes[0].detector);
  const double source_bits = sl_version_entropy_bits(arrival->version, format);
  SlReception reception = {.rated = true,
                           .empirical_bits = fmax(source_bits - totals.entropy_bits, 0),
                           .gmi_bits = fmax(source_bits - totals.loss_bits, 0),
                           .searches = totals.searches,
                           .bounded_searches = totals.bounded_searches};
  for (uint32_t i = 0; i < format->codeblocks; i++)
    reception.codeblock_errors += !buffer->codewords[i].passed;
  if (reception.codeblock_errors == 0)
    deliver(&receiver, &reception);
  if (!reception.ack && (arrival->version->incremental ? cancels_codeblocks(&receiver) : arrival->version->number == 1))
    keep_arrival(&receiver);
  return reception;
}
