#include "gnb/channel_prediction.h"

#include "base/units.h"
#include "channel/channel.h"
#include "support/test.h"

enum { ANTENNAS = 4, TONES = 12, PERIOD = 20, SOUNDINGS = 40, DROPS = 6 };

static const double slot_s = 5e-4;

typedef struct {
  SlFading *fading;
  SlTones *tones;
  SlRandomKey key;
  double noise;
} Air;

static void fill(void *source, int64_t slot, SlMatrices *h) {
  const Air *air = source;
  SlRandom random = sl_random_stream(air->key, SL_RANDOM_SRS_NOISE, slot);
  sl_fading_response(air->fading, (double)slot * slot_s, air->tones, 0, TONES, h);
  for (uint32_t entry = 0; entry < ANTENNAS * ANTENNAS && air->noise > 0; entry++)
    sl_random_add_noise(&random, (float)air->noise, sl_matrices_re(h, entry / ANTENNAS, entry % ANTENNAS),
                        sl_matrices_im(h, entry / ANTENNAS, entry % ANTENNAS), TONES);
}

typedef struct {
  double held_db, predicted_db; /* normalised mean square errors */
  double share_used;            /* of the soundings at which predicting was found to pay */
} Errors;

static double distance(const SlMatrices *a, const SlMatrices *b) {
  double sum = 0;
  for (uint32_t i = 0; i < TONES * ANTENNAS * ANTENNAS; i++) {
    const uint32_t tone = i % TONES, row = i / TONES % ANTENNAS, col = i / TONES / ANTENNAS;
    sum += pow(cabs(sl_matrices_get(a, tone, row, col) - sl_matrices_get(b, tone, row, col)), 2);
  }
  return sum / (TONES * ANTENNAS * ANTENNAS);
}

static void add_drop(Air *air, int64_t ahead, Errors *sums) {
  SlChannelPredictor *predictor = sl_channel_predictor_new();
  SlMatrices truth = {0}, guess = {0};
  for (int64_t slot = 0; slot < SOUNDINGS * PERIOD; slot += PERIOD) {
    SlSounding sounding = {
        .channel = {slot, 1, fill, air}, .noise = air->noise, .delay_slots = 1, .stored = SL_STORED_SOUNDINGS};
    for (uint32_t i = 0; i < sounding.stored; i++)
      sounding.slots[i] = slot - (int64_t)i * PERIOD;
    sl_fading_response(air->fading, (double)(slot + ahead) * slot_s, air->tones, 0, TONES, &truth);
    fill(air, slot, &guess);
    sums->held_db += distance(&guess, &truth);
    sums->share_used += sl_channel_predictor_learn(predictor, &sounding);
    sl_predict_channel(predictor, &sounding, slot + ahead, &guess);
    sums->predicted_db += distance(&guess, &truth);
  }
  sl_matrices_clear(&truth);
  sl_matrices_clear(&guess);
  sl_channel_predictor_free(predictor);
}

/* `cycles` is the largest Doppler shift times the period. */
static Errors errors_of(const char *name, double cycles, double noise, int64_t ahead) {
  SlChannelModel model;
  sl_channel_model_builtin(name, &model);
  SlChannel *channel = sl_channel_new(
      &(SlChannelSettings){.model = &model, .delay_spread_ns = 100, .doppler_hz = cycles / (PERIOD * slot_s)},
      &(SlChannelShape){ANTENNAS, ANTENNAS, 48 * TONES, 30e3, slot_s});
  uint32_t subcarriers[TONES];
  for (uint32_t i = 0; i < TONES; i++)
    subcarriers[i] = 48 * i;
  Air air = {sl_fading_new(channel), sl_tones_new(channel, subcarriers, TONES), {0}, noise};
  Errors sums = {0};
  for (air.key.drop = 0; air.key.drop < DROPS; air.key.drop++) {
    sl_fading_draw(air.fading, test_random(air.key.drop));
    add_drop(&air, ahead, &sums);
  }
  sl_fading_free(air.fading);
  sl_tones_free(air.tones);
  sl_channel_free(channel);
  const double count = DROPS * SOUNDINGS;
  return (Errors){sl_to_db(sums.held_db / count), sl_to_db(sums.predicted_db / count), sums.share_used / count};
}

/* One period ahead at 20 dB. The figures are those of the normal equations under Jakes' correlation, for a filter that
 * is told the Doppler shift. Ours has eight soundings, and must learn. */
TEST(the_learnt_predictor_lies_between_the_ideal_ones_of_four_and_eight_soundings) {
  const struct {
    double cycles, held_db, four_db, eight_db;
  } cases[] = {
      {0.05, -12.3, -17.2, -18.0}, {0.1, -6.9, -13.4, -14.7}, {0.2, -1.4, -8.7, -9.8}, {0.44, 3.7, -0.2, -0.7}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const Errors errors = errors_of("tdl-a", cases[i].cycles, 0.01, PERIOD);
    CHECK_NEAR(errors.held_db, cases[i].held_db, 0.3);
    /* Eight soundings that span several Doppler periods start to resolve the lines that one draw's fading is made of.
     */
    const double luck_db = cases[i].cycles < 0.3 ? 0.3 : 1;
    CHECK_BETWEEN(errors.predicted_db, cases[i].eight_db - luck_db, cases[i].four_db);
  }
}

TEST(the_predictor_also_knows_the_slots_between_soundings) {
  for (int64_t ahead = 1; ahead < PERIOD; ahead += 9) {
    const Errors errors = errors_of("tdl-a", 0.11, 0, ahead);
    CHECK_BETWEEN(errors.predicted_db, -200, fmin(errors.held_db - 25, -38));
    CHECK_EQUAL(errors.share_used, 1);
  }
}

/* The line of sight of TDL-D then looks like a slow one, and is predicted well at the next sounding. */
TEST(soundings_that_are_too_rare_are_held) {
  const double cycles[] = {0.55, 0.9, 1.1, 2.2};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(cycles); i++)
    CHECK_BETWEEN(errors_of(i % 2 ? "tdl-a" : "tdl-d", cycles[i / 2], 0.01, PERIOD).share_used, 0, 0.2);
}
