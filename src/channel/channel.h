/* Fading MIMO channels in continuous time. Each entry has unit power on average over fading. */
#ifndef SL_CHANNEL_CHANNEL_H
#define SL_CHANNEL_CHANNEL_H

#include <glib.h>
#include <math.h>
#include <stdbool.h>

#include "base/matrices.h"
#include "base/random.h"

enum { SL_MAX_TAPS = 128, SL_CORRELATION_LAGS = 48 };

typedef struct {
  double delay; /* in ns, or in units of the delay spread if the profile is normalised */
  double power_db;
  bool line_of_sight;
} SlTap;

typedef struct {
  bool normalised;
  uint32_t tap_count;
  SlTap taps[SL_MAX_TAPS];
} SlProfile;

/* H[slot, subcarrier, rx, tx] from a NumPy file. */
typedef struct SlRecording SlRecording;

typedef enum { SL_CHANNEL_AWGN, SL_CHANNEL_TAPS, SL_CHANNEL_RECORDED } SlChannelKind;

/* What `channel.model` names. Flat Rayleigh fading is a profile of one tap. */
typedef struct {
  SlChannelKind kind;
  SlProfile profile;
  SlRecording *recording;
} SlChannelModel;

/* Ends with NULL. */
extern const char *const sl_channel_model_names[];

/* False if no built-in model has this name. */
bool sl_channel_model_builtin(const char *name, SlChannelModel *model);

typedef struct {
  const SlChannelModel *model;
  double delay_spread_ns, doppler_hz;
  double tx_correlation, rx_correlation; /* alpha and beta of TS 38.101-4 */
  bool normalise;                        /* a recording, to a mean power of 1 */
} SlChannelSettings;

/* Of two antennas this far apart in a row of at least two, given that of the outermost. */
static inline double sl_antenna_correlation(double outermost, uint32_t distance, uint32_t antennas) {
  return pow(outermost, pow((double)distance / (antennas - 1), 2));
}

typedef struct {
  uint32_t rx, tx;
  uint32_t subcarriers;
  double subcarrier_spacing_hz, slot_s;
} SlChannelShape;

/* The statistics, which many links may share. Immutable once made. */
typedef struct SlChannel SlChannel;

SlChannel *sl_channel_new(const SlChannelSettings *settings, const SlChannelShape *shape);
void sl_channel_free(SlChannel *channel);

/* The fading processes behind each entry of H: at most one for each tap. */
uint32_t sl_channel_modes(const SlChannel *channel);

/* A choice of subcarriers to look at a channel on. Immutable once made. */
typedef struct SlTones SlTones;

SlTones *sl_tones_new(const SlChannel *channel, const uint32_t *subcarriers, uint32_t count);
void sl_tones_free(SlTones *tones);

/* One link's realisation of a channel. */
typedef struct SlFading SlFading;

SlFading *sl_fading_new(const SlChannel *channel);
void sl_fading_free(SlFading *fading);

/* Starts an independent realisation. Allocates nothing. */
void sl_fading_draw(SlFading *fading, SlRandom random);

/* For a recording, and ignored otherwise: time 0 becomes that slot of it, whatever is drawn later. A slot's matrices
 * hold until the next slot. After the last slot comes the first again, which also stands for all that precede it. */
void sl_fading_seek(SlFading *fading, int64_t first_slot);

/* H, rx by tx, on tones `first` to `first + count`. It depends on the draw and the time alone, which may be negative.
 */
void sl_fading_response(SlFading *fading, double time_s, const SlTones *tones, uint32_t first, uint32_t count,
                        SlMatrices *h);

#endif
