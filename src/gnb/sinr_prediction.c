#include "gnb/sinr_prediction.h"

#include <string.h>

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "detection/capacity.h"
#include "gnb/quantised_csi.h"

struct SlSinrPredictor {
  SlRbgs rbgs;
  SlBeamformer *beamformer;
  SlBand band_room;
  SlMatrices part_room, whitened_room, precoders, g, covariance, whitening, capacities, total_capacities;
  SlBuffer sinrs;
  SlForecast own_forecast; /* of an allocation that is not worth remembering */

  SlCoscheduled users;
  SlAllocation *allocation;
  SlForecast *forecast;
  double trend_db;
  const SlBand *band; /* these three are found when they are first needed */
  const SlMatrices *h;
  const SlConstellation *precoded_for;
};

SlSinrPredictor *sl_sinr_predictor_new(SlRbgs rbgs, SlBeamformer *beamformer) {
  SlSinrPredictor *predictor = g_new(SlSinrPredictor, 1);
  *predictor = (SlSinrPredictor){.rbgs = rbgs, .beamformer = beamformer};
  return predictor;
}

void sl_sinr_predictor_free(SlSinrPredictor *predictor) {
  SlMatrices *matrices[] = {&predictor->part_room,  &predictor->whitened_room,   &predictor->precoders,
                            &predictor->g,          &predictor->covariance,      &predictor->whitening,
                            &predictor->capacities, &predictor->total_capacities};
  for (size_t i = 0; i < G_N_ELEMENTS(matrices); i++)
    sl_matrices_clear(matrices[i]);
  sl_buffer_clear(&predictor->sinrs);
  sl_band_clear(&predictor->band_room);
  g_free(predictor);
}

static const SlCsiReport *report(const SlSinrPredictor *predictor) {
  return &predictor->allocation->ue->csi.report;
}

static bool is_quantised(const SlSinrPredictor *predictor) {
  return predictor->allocation->ue->gnb->cqi_table;
}

/* Leaves in `g` what reaches the user through these precoders, for symbols of unit energy. */
static void send_through(SlSinrPredictor *predictor, const SlAllocation *sender, const SlMatrices *precoders) {
  sl_band_precode(predictor->band, predictor->h, precoders,
                  sqrt(report(predictor)->channel.snr) * sl_allocation_amplitude(sender), &predictor->precoders,
                  &predictor->g);
}

static void precode(SlSinrPredictor *predictor, const SlConstellation *constellation) {
  sl_precode(predictor->beamformer, predictor->allocation, constellation, predictor->forecast->design.estimation_rise);
  send_through(predictor, predictor->allocation, &predictor->allocation->precoders);
}

/* The geometric mean of the covariance's eigenvalues, from the diagonal of its triangular whitening. */
static double mean_noise(const SlMatrices *whitening) {
  double log_sum = 0;
  for (uint32_t antenna = 0; antenna < whitening->rows; antenna++)
    for (uint32_t tone = 0; tone < whitening->count; tone++)
      log_sum -= 2 * (double)logf(sl_matrices_re(whitening, antenna, antenna)[tone]);
  return exp(log_sum / whitening->rows / whitening->count);
}

static void add_estimation_error(SlSinrPredictor *predictor, const SlEstimationLoss *loss) {
  const SlAllocation *allocation = predictor->allocation;
  const SlCoscheduled users = predictor->users;
  SlPortPowers powers = {.layers = allocation->layers};
  for (const SlAllocation *user = users.members; user < users.members + users.count; user++) {
    powers.first_port += user < allocation ? user->layers : 0;
    powers.ports += user->layers;
  }
  SlDesignPoint *design = &predictor->forecast->design;
  design->estimation_rise = 1;
  precode(predictor, &allocation->ue->thresholds->rows[design->row].constellation);
  for (uint32_t layer = 0; layer < allocation->layers; layer++)
    powers.power[layer] = sl_matrices_column_power(&predictor->g, layer);
  loss->fill(loss->source, &powers, predictor->band, &predictor->covariance);
  sl_whitening(&predictor->covariance, &predictor->whitening);
  design->estimation_rise = mean_noise(&predictor->whitening);
}

/* What the others send does not depend on their MCS under equal loading: it fills their basis evenly. */
static void whiten(SlSinrPredictor *predictor) {
  const SlEstimationLoss *loss = &report(predictor)->estimation;
  if (!loss->fill && predictor->users.count == 1)
    return;
  sl_covariance_start(&predictor->covariance, predictor->h->rows, predictor->band->count, NULL);
  if (loss->fill)
    add_estimation_error(predictor, loss);
  for (uint32_t i = 0; i < predictor->users.count; i++) {
    const SlAllocation *other = &predictor->users.members[i];
    if (other == predictor->allocation)
      continue;
    send_through(predictor, other, &other->basis);
    sl_covariance_add(&predictor->covariance, &predictor->g, 1);
  }
  sl_whitening(&predictor->covariance, &predictor->whitening);
  sl_matrices_multiply(&predictor->whitening, predictor->h, 1, &predictor->whitened_room);
  predictor->h = &predictor->whitened_room;
}

static void read_report(SlSinrPredictor *predictor) {
  const SlAllocation *allocation = predictor->allocation;
  predictor->band = allocation->ue->config.csi_band;
  predictor->h = sl_ue_context_reported_channel(allocation->ue);
  if (predictor->users.count == 1)
    sl_steer(predictor->beamformer, predictor->users, SL_STEER_TO_JUDGE);
  if (predictor->users.count == 1 && predictor->forecast == &predictor->own_forecast) {
    predictor->band = sl_band_part(predictor->band, predictor->rbgs, &allocation->rbgs, &predictor->band_room);
    sl_matrices_gather(predictor->h, predictor->band->map[SL_BAND_TONE], predictor->band->count, &predictor->part_room);
    predictor->h = &predictor->part_room;
  }
  whiten(predictor);
}

/* Under the precoder of this row. Rows with one constellation have one precoder. */
static const SlMatrices *layer_capacities(SlSinrPredictor *predictor, uint32_t row) {
  const SlUeContext *ue = predictor->allocation->ue;
  const SlConstellation *constellation = &ue->thresholds->rows[row].constellation;
  const SlConstellation *last = predictor->precoded_for;
  if (last && last->qm == constellation->qm && last->nu == constellation->nu)
    return &predictor->capacities;
  if (!last)
    read_report(predictor);
  precode(predictor, constellation);
  sl_layer_capacities(&predictor->g, 1, sl_receiver_cancels(ue->config.link->receiver), &predictor->capacities);
  predictor->precoded_for = constellation;
  return &predictor->capacities;
}

static void note_rbg_shares(const SlSinrPredictor *predictor, float *shares) {
  const SlMatrices *capacities = &predictor->capacities;
  memset(shares, 0, predictor->rbgs.count * sizeof *shares);
  float total = 0;
  for (uint32_t tone = 0; tone < capacities->count; tone++) {
    float bits = 1e-20F;
    for (uint32_t layer = 0; layer < capacities->cols; layer++)
      bits += sl_matrices_re(capacities, 0, layer)[tone];
    shares[sl_rbg_of_subcarrier(predictor->rbgs, predictor->band->map[SL_BAND_SUBCARRIER][tone])] += bits;
    total += bits;
  }
  for (uint32_t rbg = 0; rbg < predictor->rbgs.count; rbg++)
    shares[rbg] /= total;
}

/* Which add up to the channel's capacity, as those of a linear receiver do not. */
static const SlMatrices *total_capacities(SlSinrPredictor *predictor) {
  if (sl_receiver_cancels(predictor->allocation->ue->config.link->receiver))
    return &predictor->capacities;
  sl_layer_capacities(&predictor->g, 1, true, &predictor->total_capacities);
  return &predictor->total_capacities;
}

/* Mixing the layers leaves their total capacity as it is, and information is all but concave in the capacity. So no
 * row does better than on a flat channel with the mean of that total. */
static float flat_sinr_db(const SlMatrices *capacities) {
  const double slack_db = 0.1, least_sinr = 1e-30;
  double bits = 0;
  for (uint32_t layer = 0; layer < capacities->cols; layer++)
    bits += sl_matrices_mean_re(capacities, 0, layer) / capacities->cols;
  return (float)(sl_to_db(fmax(expm1(G_LN2 * bits), least_sinr)) + slack_db);
}

static float block_sinr_db(SlSinrPredictor *predictor, uint32_t row) {
  const SlUeContext *ue = predictor->allocation->ue;
  const SlInformation *information = &ue->thresholds->rows[row].information;
  const SlMatrices *capacities = is_quantised(predictor) ? &predictor->capacities : layer_capacities(predictor, row);
  const double bits = sl_information_of_block(information, capacities, ue->config.link->mapping, 0, capacities->count);
  return (float)sl_information_sinr_db(information, bits);
}

static float layer_sinr_db(SlSinrPredictor *predictor, uint32_t row, uint32_t layer) {
  const SlInformation *information = &predictor->allocation->ue->thresholds->rows[row].information;
  const SlMatrices *capacities = layer_capacities(predictor, predictor->forecast->design.row);
  return (float)sl_information_sinr_db(
      information, sl_information_mean(information, sl_matrices_re(capacities, 0, layer), capacities->count));
}

static void fill_forecast(const SlSinrPredictor *predictor, float sinr_db) {
  const SlAllocation *allocation = predictor->allocation;
  for (size_t i = 0, count = sl_forecast_size(allocation->ue, allocation->layers); i < count; i++)
    predictor->forecast->sinr_db[i] = sinr_db;
}

/* A CQI stands for one SINR, whatever the MCS. The subbands' CQIs are clipped, so they serve only a part of the band.
 */
static void take_up_feedback(SlSinrPredictor *predictor) {
  const SlAllocation *allocation = predictor->allocation;
  const SlUeContext *ue = allocation->ue;
  SlForecast *forecast = predictor->forecast;
  predictor->band = ue->config.csi_band;
  if (forecast == &predictor->own_forecast)
    predictor->band = sl_band_part(predictor->band, predictor->rbgs, &allocation->rbgs, &predictor->band_room);
  sl_feedback_capacities(ue, allocation->layers, predictor->band, &predictor->capacities);
  if (forecast == &predictor->own_forecast) {
    forecast->most_db = flat_sinr_db(&predictor->capacities);
  } else {
    forecast->most_db = (float)sl_feedback_sinr_db(ue, allocation->layers);
    fill_forecast(predictor, forecast->most_db);
  }
}

static void begin_forecast(SlSinrPredictor *predictor) {
  const SlAllocation *allocation = predictor->allocation;
  SlForecast *forecast = predictor->forecast;
  forecast->begun = true;
  forecast->expected_bits = (double)NAN;
  forecast->design = (SlDesignPoint){allocation->ue->last_rows[allocation->layers - 1], 1};
  fill_forecast(predictor, NAN);
  if (is_quantised(predictor)) {
    take_up_feedback(predictor);
  } else {
    layer_capacities(predictor, forecast->design.row);
    forecast->most_db = flat_sinr_db(total_capacities(predictor));
  }
  if (forecast->rbg_shares && predictor->rbgs.count > 1)
    note_rbg_shares(predictor, forecast->rbg_shares);
}

void sl_sinr_predictor_start(SlSinrPredictor *predictor, SlCoscheduled users, SlAllocation *allocation,
                             bool whole_carrier) {
  predictor->users = users;
  predictor->allocation = allocation;
  predictor->precoded_for = NULL;
  predictor->trend_db = sl_predicted_trend_db(predictor->beamformer, allocation, users.slot);
  if (users.count == 1 && whole_carrier) {
    predictor->forecast = sl_ue_context_forecast(allocation->ue, allocation->layers, users.slot);
  } else {
    const size_t bytes = sl_forecast_size(allocation->ue, allocation->layers) * sizeof(float);
    predictor->own_forecast = (SlForecast){.sinr_db = sl_buffer_reserve(&predictor->sinrs, bytes)};
    predictor->forecast = &predictor->own_forecast;
  }
  if (!predictor->forecast->begun)
    begin_forecast(predictor);
}

double sl_predict_sinr_db(SlSinrPredictor *predictor, uint32_t row, uint32_t layer) {
  const bool per_layer = predictor->allocation->ue->config.link->mcs_per_layer;
  float *sinr_db = &predictor->forecast->sinr_db[per_layer ? row * predictor->allocation->layers + layer : row];
  if (isnan(*sinr_db))
    *sinr_db = per_layer ? layer_sinr_db(predictor, row, layer) : block_sinr_db(predictor, row);
  return (double)*sinr_db + predictor->trend_db;
}

double sl_predict_most_db(const SlSinrPredictor *predictor) {
  return (double)predictor->forecast->most_db + predictor->trend_db;
}

SlDesignPoint sl_predictor_design(const SlSinrPredictor *predictor) {
  return predictor->forecast->design;
}
