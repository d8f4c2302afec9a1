#include "ue/csi_feedback.h"

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "detection/capacity.h"
#include "ue/pmi_search.h"

struct SlFeedbackWork {
  SlPmiSearch *search;
  SlMatrices precoders, room, g, covariance, whitening, capacities;
  SlBuffer subbands;
};

SlFeedbackWork *sl_feedback_work_new(void) {
  SlFeedbackWork *work = g_new0(SlFeedbackWork, 1);
  work->search = sl_pmi_search_new();
  return work;
}

void sl_feedback_work_free(SlFeedbackWork *work) {
  SlMatrices *matrices[] = {&work->precoders,  &work->room,      &work->g,
                            &work->covariance, &work->whitening, &work->capacities};
  for (size_t i = 0; i < G_N_ELEMENTS(matrices); i++)
    sl_matrices_clear(matrices[i]);
  sl_buffer_clear(&work->subbands);
  sl_pmi_search_free(work->search);
  g_free(work);
}

/* A tone gets the co-phasing of the subband that its bundle starts in. */
static void start_search(SlFeedbackWork *work, const SlMeasuredCsi *csi) {
  const SlLinkSettings *link = csi->receiver->link;
  uint8_t *subbands = sl_buffer_reserve(&work->subbands, csi->band->count);
  for (uint32_t tone = 0; tone < csi->band->count; tone++)
    subbands[tone] = (uint8_t)sl_subband_of(csi->settings, csi->band->map[SL_BAND_PRECODER][tone] *
                                                               csi->receiver->precoder_subcarriers);
  sl_pmi_search_start(work->search,
                      &(SlPmiProblem){.h = csi->h,
                                      .snr = csi->snr,
                                      .subbands = subbands,
                                      .cancellation = sl_receiver_cancels(link->receiver),
                                      .worst_layer = link->mapping == SL_MAPPING_LC && !link->mcs_per_layer});
}

static const SlMatrices *precoders_of(SlFeedbackWork *work, const SlMeasuredCsi *csi, const SlFeedback *feedback) {
  const uint32_t bundles = csi->band->map[SL_BAND_PRECODER][csi->band->count - 1] + 1;
  sl_pmi_precoders(csi->settings, feedback->rank, &feedback->pmi, bundles, csi->receiver->precoder_subcarriers,
                   &work->precoders);
  return &work->precoders;
}

static void find_capacities(SlFeedbackWork *work, const SlMeasuredCsi *csi, const SlMatrices *precoders) {
  const uint32_t layers = precoders->cols;
  const SlMatrices *g = &work->g;
  sl_band_precode(csi->band, csi->h, precoders, sqrt(csi->snr / layers), &work->room, &work->g);
  if (csi->estimation.fill) {
    SlPortPowers powers = {.layers = layers, .ports = layers};
    for (uint32_t layer = 0; layer < layers; layer++)
      powers.power[layer] = sl_matrices_column_power(g, layer);
    sl_covariance_start(&work->covariance, g->rows, g->count, NULL);
    csi->estimation.fill(csi->estimation.source, &powers, csi->band, &work->covariance);
    sl_whitening(&work->covariance, &work->whitening);
    sl_matrices_multiply(&work->whitening, g, 1, &work->room);
    g = &work->room;
  }
  sl_layer_capacities(g, 1, sl_receiver_cancels(csi->receiver->link->receiver), &work->capacities);
}

/* Of a block on these tones, over what the CQI needs. */
static double margin_db(const SlFeedbackWork *work, const SlMeasuredCsi *csi, uint32_t cqi, uint32_t first,
                        uint32_t count) {
  const SlInformation *information = &csi->table->information[cqi];
  const double bits =
      sl_information_of_block(information, &work->capacities, csi->receiver->link->mapping, first, count);
  return sl_information_sinr_db(information, bits) - csi->table->threshold_db[work->capacities.cols - 1][cqi];
}

/* The highest that is met, or else the lowest that is asked about, less one. */
static uint32_t highest_cqi(const SlFeedbackWork *work, const SlMeasuredCsi *csi, uint32_t lowest, uint32_t highest,
                            uint32_t first, uint32_t count) {
  uint32_t cqi = highest;
  while (cqi >= lowest && margin_db(work, csi, cqi, first, count) < 0)
    cqi--;
  return cqi;
}

/* Bits per RE, between those of the CQI and the next. The steps alone would favour the rank that is just above one. */
static double smooth_rate(const SlFeedbackWork *work, const SlMeasuredCsi *csi, uint32_t cqi) {
  const double usual_bler = 0.1;
  const uint32_t layers = work->capacities.cols, tones = csi->band->count;
  const double *efficiency = csi->table->spectral_efficiency;
  if (cqi == 0)
    return 0;
  const double spare_db = margin_db(work, csi, cqi, 0, tones);
  /* Past the top of the table the rate no longer grows, but the errors fade. */
  if (cqi == SL_HIGHEST_CQI)
    return layers * efficiency[cqi] * (1 - usual_bler * pow(10, -spare_db)) / (1 - usual_bler);
  const double lack_db = -margin_db(work, csi, cqi + 1, 0, tones);
  return layers * efficiency[cqi] * pow(efficiency[cqi + 1] / efficiency[cqi], spare_db / (lack_db + spare_db));
}

static void find_differences(const SlFeedbackWork *work, const SlMeasuredCsi *csi, SlFeedback *feedback) {
  const uint32_t *subcarriers = csi->band->map[SL_BAND_SUBCARRIER];
  for (uint32_t first = 0, end = 0; first < csi->band->count; first = end) {
    const uint32_t subband = sl_subband_of(csi->settings, subcarriers[first]);
    while (end < csi->band->count && sl_subband_of(csi->settings, subcarriers[end]) == subband)
      end++;
    const uint32_t cqi =
        highest_cqi(work, csi, MAX(feedback->cqi, 1), MIN(feedback->cqi + 2, SL_HIGHEST_CQI), first, end - first);
    feedback->differences[subband] = (int8_t)((int32_t)cqi - (int32_t)feedback->cqi);
  }
}

void sl_choose_feedback(SlFeedbackWork *work, const SlMeasuredCsi *csi, const SlCsiRequest *request,
                        SlFeedback *feedback) {
  if (!request->precoders)
    start_search(work, csi);
  double best_rate = 0;
  for (uint32_t rank = request->least_layers; rank <= request->most_layers; rank++) {
    SlFeedback trial = {.rank = rank};
    if (!request->precoders) {
      const SlCodebook codebook = sl_feedback_codebook(csi->settings, rank);
      sl_pmi_search(work->search, &codebook, &trial.pmi);
    }
    if (!csi->table) {
      *feedback = trial;
      return;
    }
    find_capacities(work, csi,
                    request->precoders ? request->precoders(request->context, rank) : precoders_of(work, csi, &trial));
    trial.cqi = highest_cqi(work, csi, 1, SL_HIGHEST_CQI, 0, csi->band->count);
    const double rate = smooth_rate(work, csi, trial.cqi);
    if (rank > request->least_layers && !(rate > best_rate))
      continue;
    if (csi->settings->subband_prbs != SL_WIDEBAND)
      find_differences(work, csi, &trial);
    best_rate = rate;
    *feedback = trial;
  }
}
