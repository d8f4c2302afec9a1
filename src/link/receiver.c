#include <string.h>

#include "coding/bitplanes.h"
#include "link/modem.h"

/* Clipping receivers never report a prior beyond this, so no more than this may be taken back from their LLRs. */
static const double largest_prior_nats = 8;

/* One transmission on its way through the receiver. */
typedef struct {
  SlModem *modem;
  const SlArrival *arrival;
  SlBlock *block;
  const SlFormat *format;
} Receiver;

static void start_detector(const Receiver *receiver) {
  const SlArrival *arrival = receiver->arrival;
  const SlConstellation *constellation = &arrival->version->constellation;
  receiver->modem->detection = (SlDetection){
      .receiver = arrival->link->receiver,
      .metric = arrival->link->detector,
      .constellation = *constellation,
      .assumed_energy = sl_assumed_energy(arrival->link, constellation),
      .sphere_max_nodes = arrival->link->sphere_max_nodes,
      .g = arrival->g,
      .y = arrival->y,
      .sent = &arrival->sent->symbols,
      .sent_labels = {arrival->sent->labels.data, sl_plane_stride(receiver->format), constellation->qm},
  };
  sl_detector_start(receiver->modem->detector, &receiver->modem->detection);
}

static void detect_layer(const Receiver *receiver, uint32_t layer, SlLlr *llrs) {
  const SlVersion *version = receiver->arrival->version;
  const size_t stride = sl_plane_stride(receiver->format);
  sl_detector_layer(receiver->modem->detector, layer, llrs, stride);
  if (version->number == 1 || !sl_version_is_shaped(version) || receiver->arrival->link->detector != SL_METRIC_MAP)
    return;
  /* The first transmission has brought the prior already. */
  for (uint32_t bit = 2; bit < version->constellation.qm; bit++) {
    const double prior = sl_maxwell_prior_llr(version->constellation.qm, version->constellation.nu, bit);
    sl_llrs_offset(llrs + bit * stride,
                   (SlLlr)lround(-SL_LLR_ONE * CLAMP(prior, -largest_prior_nats, largest_prior_nats)),
                   receiver->format->res);
  }
}

/* The codeblocks that start on this layer, one per span. */
static SlCodeword *codeword_at(const Receiver *receiver, uint32_t layer, uint32_t span) {
  return &receiver->block->codewords[span * receiver->format->span_codeblocks + layer];
}

static SlPlacedCodeblock placed(const Receiver *receiver, const SlCodeword *codeword) {
  return (SlPlacedCodeblock){receiver->format, receiver->arrival->version, &codeword->place};
}

static void decode_layer(const Receiver *receiver, uint32_t layer, SlLlr *llrs) {
  const SlFormat *format = receiver->format;
  SlModem *modem = receiver->modem;
  SlDecoderJob *jobs = sl_buffer_reserve(&modem->jobs, format->spans * sizeof *jobs);
  size_t count = 0;
  for (uint32_t span = 0; span < format->spans; span++) {
    SlCodeword *codeword = codeword_at(receiver, layer, span);
    if (codeword->passed)
      continue;
    const SlPlacedCodeblock codeblock = placed(receiver, codeword);
    sl_unmap_codeblock(&modem->mapper, &codeblock, llrs, &codeword->soft);
    jobs[count++] =
        (SlDecoderJob){.code = &codeword->place.size->code, .soft = &codeword->soft, .systematic = codeword->decoded};
  }
  sl_decoder_run(modem->decoder, &receiver->arrival->link->decoder, jobs, count);
  for (uint32_t span = 0; span < format->spans; span++) {
    SlCodeword *codeword = codeword_at(receiver, layer, span);
    if (codeword->passed)
      continue;
    const SlDecoderJob *job = jobs++;
    codeword->passed = !job->erased && sl_crc_holds(format->codeblock_crc, job->systematic,
                                                    job->code->systematic_bits - sl_crc_bits(format->codeblock_crc));
  }
}

static void cancel_layer(const Receiver *receiver, uint32_t layer) {
  const SlFormat *format = receiver->format;
  SlModem *modem = receiver->modem;
  uint8_t *planes = sl_buffer_reserve(&modem->labels, sl_layer_stride(format));
  for (uint32_t span = 0; span < format->spans; span++) {
    const SlCodeword *codeword = codeword_at(receiver, layer, span);
    const SlPlacedCodeblock codeblock = placed(receiver, codeword);
    const SlLabels labels = {planes + codeword->place.first_re, sl_plane_stride(format), format->key.mcs.qm};
    if (codeword->passed)
      sl_map_codeblock(&modem->mapper, &codeblock, codeword->decoded, planes);
    sl_detector_cancel(modem->detector, codeword->place.first_re, codeword->place.size->res,
                       codeword->passed ? &labels : NULL);
  }
}

static void receive_codeblocks(const Receiver *receiver) {
  const SlFormat *format = receiver->format;
  const uint32_t codeblock_layers = format->key.layers / format->span_codeblocks;
  SlLlr *llrs = sl_buffer_reserve(&receiver->modem->llrs, codeblock_layers * sl_layer_stride(format) * sizeof *llrs);
  start_detector(receiver);
  for (uint32_t layer = format->key.layers; layer-- > 0;) {
    detect_layer(receiver, layer, llrs + layer % codeblock_layers * sl_layer_stride(format));
    if (layer % codeblock_layers == 0)
      decode_layer(receiver, layer, llrs);
    if (layer > 0 && sl_receiver_cancels_codeblocks(receiver->arrival->link->receiver))
      cancel_layer(receiver, layer);
  }
}

/* Puts the payload and its CRC together from the decoded codeblocks, and says whether they agree. */
static bool unload(const Receiver *receiver, uint8_t *data) {
  const SlFormat *format = receiver->format;
  SlMatcherJob *jobs = sl_buffer_reserve(&receiver->modem->jobs, format->codeblocks * sizeof *jobs);
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    const SlCodeword *codeword = &receiver->block->codewords[i];
    const SlCodeblockSize *size = codeword->place.size;
    uint8_t *part = data + codeword->place.first_data_bit;
    memcpy(part, codeword->decoded, size->plain_bits);
    jobs[i] = (SlMatcherJob){size->matcher, part + size->plain_bits, codeword->decoded + size->plain_bits, true};
  }
  if (sl_mcs_is_shaped(&format->key.mcs))
    sl_matcher_dematch(receiver->modem->matcher, jobs, format->codeblocks);
  for (uint32_t i = 0; i < format->codeblocks; i++)
    if (!jobs[i].valid)
      return false;
  return sl_crc_holds(format->block_crc, data, format->payload_bits);
}

static void deliver(const Receiver *receiver, SlReception *reception) {
  const SlFormat *format = receiver->format;
  uint8_t *data = sl_buffer_reserve(&receiver->modem->data, format->payload_bits + sl_crc_bits(format->block_crc));
  reception->ack = unload(receiver, data);
  reception->intact = reception->ack && memcmp(data, receiver->block->data, format->payload_bits) == 0;
  if (reception->ack)
    return;
  /* Some codeblock is wrong, and nothing says which. */
  for (uint32_t i = 0; i < format->codeblocks; i++)
    receiver->block->codewords[i].passed = false;
  reception->codeblock_errors = format->codeblocks;
}

SlReception sl_modem_receive(SlModem *modem, const SlArrival *arrival, SlBlock *block) {
  const SlFormat *format = block->format;
  const Receiver receiver = {modem, arrival, block, format};
  receive_codeblocks(&receiver);

  const SlDetectorTotals totals = sl_detector_totals(modem->detector);
  const double source_bits = arrival->version->entropy_bits * format->res * format->key.layers;
  SlReception reception = {.rated = true,
                           .empirical_bits = fmax(source_bits - totals.entropy_bits, 0),
                           .gmi_bits = fmax(source_bits - totals.loss_bits, 0),
                           .searches = totals.searches,
                           .bounded_searches = totals.bounded_searches};
  for (uint32_t i = 0; i < format->codeblocks; i++)
    reception.codeblock_errors += !block->codewords[i].passed;
  if (reception.codeblock_errors == 0)
    deliver(&receiver, &reception);
  return reception;
}
