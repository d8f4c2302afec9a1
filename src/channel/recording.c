#include "channel/recording.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "channel/npy.h"

enum { SLOT, SUBCARRIER, RX, TX, AXES };

struct SlRecording {
  char *path, *hash;
  GMappedFile *file;
  const char *data;
  size_t part_bytes; /* of a real or an imaginary part */
  bool swapped;
  uint32_t sizes[AXES];
  size_t steps[AXES]; /* in entries */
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

static bool map_file(SlRecording *recording, GError **error) {
  struct stat status;
  const char *reason = "it is not a regular file"; /* opening a pipe could wait for ever */
  g_autoptr(GError) cause = NULL;
  if (stat(recording->path, &status) != 0)
    reason = g_strerror(errno);
  else if (S_ISREG(status.st_mode))
    recording->file = g_mapped_file_new(recording->path, FALSE, &cause);
  return recording->file || sl_refuse(error, "cannot read the channel: %s", cause ? cause->message : reason);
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

static bool check_entries(const SlRecording *recording, GError **error) {
  const double largest = 1e6; /* products of larger gains would overflow single precision */
  const uint32_t *sizes = recording->sizes;
  const size_t parts = (size_t)2 * sizes[SLOT] * sizes[SUBCARRIER] * sizes[RX] * sizes[TX];
  for (size_t part = 0; part < parts; part++) {
    const double value = read_part(recording, part);
    if (fabs(value) <= largest)
      continue;
    size_t index[AXES];
    for (uint32_t axis = 0; axis < AXES; axis++)
      index[axis] = part / 2 / recording->steps[axis] % sizes[axis];
    return sl_refuse(error, "H[%zu, %zu, %zu, %zu] is %s", index[SLOT], index[SUBCARRIER], index[RX], index[TX],
                     isfinite(value) ? "above 1e6; entries are used as they are, and snr_db holds at a mean power of 1"
                                     : "not finite (NaN or infinity)");
  }
  return true;
}

static bool load(SlRecording *recording, GError **error) {
  if (!map_file(recording, error))
    return false;
  const char *contents = g_mapped_file_get_contents(recording->file);
  const size_t size = g_mapped_file_get_length(recording->file);
  SlNpyHeader header;
  if (!sl_npy_read_header(contents, size, &header, error) || !adopt_type(recording, &header, error) ||
      !adopt_shape(recording, &header, size - header.data_offset, error))
    return false;
  recording->data = contents + header.data_offset;
  if (!check_entries(recording, error))
    return false;
  recording->hash = g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)contents, size);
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
  if (recording->file)
    g_mapped_file_unref(recording->file);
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

void sl_recording_read(const SlRecording *recording, uint32_t slot, const uint32_t *subcarriers, uint32_t count,
                       SlMatrices *h) {
  const size_t *steps = recording->steps;
  sl_matrices_shape(h, recording->sizes[RX], recording->sizes[TX], count);
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t subcarrier = recording->sizes[SUBCARRIER] == 1 ? 0 : subcarriers[i];
    g_assert(slot < recording->sizes[SLOT] && subcarrier < recording->sizes[SUBCARRIER]);
    for (uint32_t rx = 0; rx < h->rows; rx++) {
      for (uint32_t tx = 0; tx < h->cols; tx++) {
        const size_t entry = slot * steps[SLOT] + subcarrier * steps[SUBCARRIER] + rx * steps[RX] + tx * steps[TX];
        sl_matrices_set(h, i, rx, tx,
                        read_part(recording, 2 * entry) + read_part(recording, 2 * entry + 1) * (double complex)I);
      }
    }
  }
}
