#include "campaign/frame.h"

#include <string.h>

enum { LENGTH_BYTES = SL_FRAME_PREFIX_BYTES - 1, CHECKSUM_BYTES = SL_FRAME_EXTRA_BYTES - SL_FRAME_PREFIX_BYTES };

GByteArray *sl_frame_new(uint8_t type, const void *payload, size_t size) {
  g_assert(size + SL_FRAME_EXTRA_BYTES <= SL_FRAME_MAX_BYTES);
  GByteArray *frame = g_byte_array_sized_new((guint)(size + SL_FRAME_EXTRA_BYTES));
  sl_put_fixed(frame, type, 1);
  sl_put_fixed(frame, size, LENGTH_BYTES);
  if (size > 0)
    g_byte_array_append(frame, payload, (guint)size);
  sl_put_fixed(frame, sl_digest(G_CHECKSUM_MD5, frame->data, frame->len), CHECKSUM_BYTES);
  return frame;
}

uint64_t sl_frame_size(const uint8_t *prefix) {
  return SL_FRAME_EXTRA_BYTES + sl_get_fixed(&(SlCursor){.at = prefix + 1, .left = LENGTH_BYTES}, LENGTH_BYTES);
}

static bool checksum_holds(const uint8_t *frame, size_t size) {
  SlCursor checksum = {.at = frame + size - CHECKSUM_BYTES, .left = CHECKSUM_BYTES};
  return sl_get_fixed(&checksum, CHECKSUM_BYTES) == sl_digest(G_CHECKSUM_MD5, frame, size - CHECKSUM_BYTES);
}

bool sl_frame_is_sound(const uint8_t *frame, size_t size) {
  if (size < SL_FRAME_EXTRA_BYTES)
    return false;
  if (sl_frame_size(frame) == size)
    return checksum_holds(frame, size);
  g_autoptr(GByteArray) mended = sl_frame_new(frame[0], frame + SL_FRAME_PREFIX_BYTES, size - SL_FRAME_EXTRA_BYTES);
  return memcmp(mended->data + size - CHECKSUM_BYTES, frame + size - CHECKSUM_BYTES, CHECKSUM_BYTES) == 0;
}

size_t sl_frame_find(const uint8_t *bytes, size_t size) {
  for (size_t at = 0; at + SL_FRAME_EXTRA_BYTES <= size; at++) {
    const uint8_t *frame = bytes + at;
    if (g_ascii_isupper(*frame) && sl_frame_size(frame) <= size - at && checksum_holds(frame, sl_frame_size(frame)))
      return at;
  }
  return size;
}
