/* Channels from elsewhere: complex H[slot, subcarrier, rx, tx] in a NumPy .npy file. */
#ifndef SL_CHANNEL_RECORDING_H
#define SL_CHANNEL_RECORDING_H

#include "channel/channel.h"

/* Takes a private copy of the file, and checks every entry. The result is immutable, so threads may share it. */
SlRecording *sl_recording_open(const char *path, GError **error);
void sl_recording_free(SlRecording *recording);

/* SHA-256 of that copy, in hexadecimal. */
const char *sl_recording_hash(const SlRecording *recording);

uint32_t sl_recording_slots(const SlRecording *recording);

typedef struct {
  double peak;     /* the largest real or imaginary part */
  double power_db; /* the mean over all entries */
  /* What sl_recording_read takes out, as a fraction of a symbol without its cyclic prefix. */
  double common_delay;
  double complex correlation[SL_CORRELATION_LAGS]; /* as sl_frequency_correlation, without the common delay */
} SlRecordingStatistics;

const SlRecordingStatistics *sl_recording_statistics(const SlRecording *recording);

/* The antennas must match, and there must be one entry per subcarrier, or a single one for all. */
bool sl_recording_fits(const SlRecording *recording, const SlChannelShape *shape, GError **error);

/* The matrix of one slot on each of the subcarriers listed. `normalise` scales the whole recording to unit power. */
void sl_recording_read(const SlRecording *recording, bool normalise, uint32_t slot, const uint32_t *subcarriers,
                       uint32_t count, SlMatrices *h);

#endif
