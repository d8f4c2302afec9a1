#include "channel/recording.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "channel/burg.h"
#include "channel/npy.h"
#include "channel/snapshot.h"
#include "channel/statistics.h"

enum { SLOT, SUBCARRIER, RX, TX, AXES };

struct SlRecording {
  char *path, *hash;
  GBytes *file;
  const char *data;
  size_t part_bytes; /* of a real or an imaginary part */
  bool swapped;
  uint32_t sizes[AXES];
  size_t steps[AXES]; /* in entries */
  SlRecordingStatistics statistics;
  double rms_over_peak; /* kept apart from the peak, since their product may be beyond a double */
};

static double read_part(const SlRecording *recording, size_t part) {
  const char *from = recording->data + part * recording->part_bytes;
  union {
    uint32_t narrow_bits;
    uint64_t wide_bits;
    float narrow;
    double wide;
  } value = {.wide = 0};
  if (recording->part_bytes == sizeof(float)) {
    memcpy(&value.narrow_bits, from, sizeof(float));
    if (recording->swapped)
      value.narrow_bits = GUINT32_SWAP_LE_BE(value.narrow_bits);
    return (double)value.narrow;
  }
  memcpy(&value.wide_bits, from, sizeof(double));
  if (recording->swapped)
    value.wide_bits = GUINT64_SWAP_LE_BE(value.wide_bits);
  return value.wide;
}

static double complex read_entry(const SlRecording *recording, size_t entry, double unit) {
  return read_part(recording, 2 * entry) / unit + read_part(recording, 2 * entry + 1) / unit * (double complex)I;
}

static bool adopt_type(SlRecording *recording, const SlNpyHeader *header, GError **error) {
  g_autofree char *type = sl_npy_type_name(header);
  if (strcmp(type, "complex64") != 0 && strcmp(type, "complex128") != 0)
    return sl_refuse(error, "the array's type is %s; it must be complex64 or complex128", type);
  recording->part_bytes = strcmp(type, "complex64") == 0 ? sizeof(float) : sizeof(double);
  recording->swapped = header->type[0] == (G_BYTE_ORDER == G_LITTLE_ENDIAN ? '>' : '<');
  return true;
}

static bool refuse_shape(const SlNpyHeader *header, const char *reason, GError **error) {
  g_autoptr(GString) shape = g_string_new(NULL);
  for (uint32_t axis = 0; axis < header->dimensions; axis++)
    g_string_append_printf(shape, "%s%" PRIu64, axis ? ", " : "", header->shape[axis]);
  return sl_refuse(error, "the array's shape is (%s)%s", shape->str, reason);
}

static bool adopt_shape(SlRecording *recording, const SlNpyHeader *header, size_t data_bytes, GError **error) {
  if (header->dimensions != AXES)
    return refuse_shape(header, "; it must have four axes, H[slot, subcarrier, rx, tx]", error);
  for (uint32_t axis = 0; axis < AXES; axis++)
    if (header->shape[axis] == 0)
      return refuse_shape(header, ", which is empty", error);
  const size_t stored = data_bytes / (2 * recording->part_bytes);
  size_t entries = 1;
  for (uint32_t i = 0; i < AXES; i++) {
    const uint32_t axis = header->fortran_order ? i : AXES - 1 - i;
    if (header->shape[axis] > MIN(stored / entries, UINT32_MAX))
      return refuse_shape(header, ", but the file is truncated: it holds fewer entries than that", error);
    recording->sizes[axis] = (uint32_t)header->shape[axis];
    recording->steps[axis] = entries;
    entries *= recording->sizes[axis];
  }
  if (entries < stored)
    return refuse_shape(header, ", but more data follows it; the file must hold one array", error);
  return true;
}

static bool refuse_entry(const SlRecording *recording, size_t entry, GError **error) {
  size_t index[AXES];
  for (uint32_t axis = 0; axis < AXES; axis++)
    index[axis] = entry / recording->steps[axis] % recording->sizes[axis];
  return sl_refuse(error, "H[%zu, %zu, %zu, %zu] is not finite (NaN or infinity)", index[SLOT], index[SUBCARRIER],
                   index[RX], index[TX]);
}

/* Squares are taken relative to the peak so far, so that none overflows or vanishes. */
static bool measure_power(SlRecording *recording, GError **error) {
  const uint32_t *sizes = recording->sizes;
  const size_t entries = (size_t)sizes[SLOT] * sizes[SUBCARRIER] * sizes[RX] * sizes[TX];
  double peak = 0;
  double squares = 0;
  for (size_t part = 0; part < 2 * entries; part++) {
    const double value = fabs(read_part(recording, part));
    if (!isfinite(value))
      return refuse_entry(recording, part / 2, error);
    if (value > peak) {
      squares *= pow(peak / value, 2);
      peak = value;
    }
    squares += value > 0 ? pow(value / peak, 2) : 0;
  }
  if (peak == 0)
    return sl_refuse(error, "every entry is 0, so there is no channel");
  recording->rms_over_peak = sqrt(squares / (double)entries);
  recording->statistics.peak = peak;
  recording->statistics.power_db = 20 * (log10(peak) + log10(recording->rms_over_peak));
  return true;
}

/* Runs of neighbouring subcarriers: all that there are, or a sample that is spread over every axis. */
static SlRuns sample_runs(const SlRecording *recording) {
  enum { MOST_RUNS = 1024 };
  const double golden_ratio = 1.618033988749895; /* its multiples fall into step with no axis */
  const uint32_t *sizes = recording->sizes;
  const uint32_t length = MIN(sizes[SUBCARRIER], 2 * SL_CORRELATION_LAGS);
  const uint32_t places[AXES] = {sizes[SLOT], (sizes[SUBCARRIER] - 1) / length + 1, sizes[RX], sizes[TX]};
  const size_t total = (size_t)places[SLOT] * places[SUBCARRIER] * places[RX] * places[TX];
  SlRuns runs = {.count = (uint32_t)MIN(total, MOST_RUNS), .length = length};
  runs.values = g_malloc_n((size_t)runs.count * length, sizeof *runs.values);
  for (size_t run = 0; run < runs.count; run++) {
    size_t number = runs.count == total ? run : (size_t)(fmod((double)run * golden_ratio, 1) * (double)total);
    size_t first = 0;
    for (uint32_t axis = 0; axis < AXES; number /= places[axis++]) {
      const size_t place = number % places[axis];
      first += recording->steps[axis] * (axis == SUBCARRIER ? MIN(place * length, sizes[axis] - length) : place);
    }
    for (uint32_t i = 0; i < length; i++)
      runs.values[run * length + i] =
          read_entry(recording, first + i * recording->steps[SUBCARRIER], recording->statistics.peak);
  }
  return runs;
}

/* A recording does not list its paths, so the first is taken to come one RMS spread before the mean delay, as it does
 * in an exponential profile. If the mean is within a spread of 0, the timing has been found already. */
static double common_delay(double complex neighbours) {
  const double mean = -carg(neighbours);
  const double spread = sqrt(fmax(-2 * log(cabs(neighbours)), 0));
  return copysign(fmax(fabs(mean) - spread, 0), mean) / (2 * G_PI);
}

static void measure_delays(SlRecording *recording) {
  SlRecordingStatistics *statistics = &recording->statistics;
  const SlRuns runs = sample_runs(recording);
  sl_burg_correlation(&runs, SL_CORRELATION_LAGS, statistics->correlation);
  g_free(runs.values);
  statistics->common_delay = common_delay(statistics->correlation[1]);
  for (uint32_t lag = 0; lag < SL_CORRELATION_LAGS; lag++)
    statistics->correlation[lag] *= sl_phasor(statistics->common_delay * lag);
}

static bool load(SlRecording *recording, GError **error) {
  recording->file = sl_snapshot_take(recording->path, error);
  if (!recording->file)
    return false;
  size_t size = 0;
  const char *contents = g_bytes_get_data(recording->file, &size);
  SlNpyHeader header;
  if (!sl_npy_read_header(contents, size, &header, error) || !adopt_type(recording, &header, error) ||
      !adopt_shape(recording, &header, size - header.data_offset, error))
    return false;
  recording->data = contents + header.data_offset;
  if (!measure_power(recording, error))
    return false;
  measure_delays(recording);
  recording->hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, recording->file);
  return true;
}

SlRecording *sl_recording_open(const char *path, GError **error) {
  SlRecording *recording = g_new0(SlRecording, 1);
  recording->path = g_strdup(path);
  if (load(recording, error))
    return recording;
  g_prefix_error(error, "%s: ", path);
  sl_recording_free(recording);
  return NULL;
}

void sl_recording_free(SlRecording *recording) {
  if (!recording)
    return;
  g_bytes_unref(recording->file);
  g_free(recording->path);
  g_free(recording->hash);
  g_free(recording);
}

const char *sl_recording_hash(const SlRecording *recording) {
  return recording->hash;
}

uint32_t sl_recording_slots(const SlRecording *recording) {
  return recording->sizes[SLOT];
}

const SlRecordingStatistics *sl_recording_statistics(const SlRecording *recording) {
  return &recording->statistics;
}

bool sl_recording_fits(const SlRecording *recording, const SlChannelShape *shape, GError **error) {
  const uint32_t *sizes = recording->sizes;
  if ((sizes[SUBCARRIER] == shape->subcarriers || sizes[SUBCARRIER] == 1) && sizes[RX] == shape->rx &&
      sizes[TX] == shape->tx)
    return true;
  return sl_refuse(error,
                   "%s: H[slot, subcarrier, rx, tx] has the shape (%u, %u, %u, %u), but the carrier and antennas need "
                   "(slots, %u, %u, %u), or 1 subcarrier for a flat channel",
                   recording->path, sizes[SLOT], sizes[SUBCARRIER], sizes[RX], sizes[TX], shape->subcarriers, shape->rx,
                   shape->tx);
}

void sl_recording_read(const SlRecording *recording, bool normalise, uint32_t slot, const uint32_t *subcarriers,
                       uint32_t count, SlMatrices *h) {
  const size_t *steps = recording->steps;
  const double unit = normalise ? recording->statistics.peak : 1;
  const double gain = normalise ? 1 / recording->rms_over_peak : 1;
  const double delay = recording->statistics.common_delay;
  sl_matrices_shape(h, recording->sizes[RX], recording->sizes[TX], count);
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t subcarrier = recording->sizes[SUBCARRIER] == 1 ? 0 : subcarriers[i];
    g_assert(slot < recording->sizes[SLOT] && subcarrier < recording->sizes[SUBCARRIER]);
    const double complex weight = delay == 0 ? gain : gain * sl_phasor(delay * subcarrier);
    for (uint32_t rx = 0; rx < h->rows; rx++) {
      for (uint32_t tx = 0; tx < h->cols; tx++) {
        const size_t entry = slot * steps[SLOT] + subcarrier * steps[SUBCARRIER] + rx * steps[RX] + tx * steps[TX];
        sl_matrices_set(h, i, rx, tx, weight * read_entry(recording, entry, unit));
      }
    }
  }
}
