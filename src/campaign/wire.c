#include "campaign/wire.h"

#include <float.h>
#include <math.h>

enum { TAG_DOUBLE, TAG_FLOAT, TAG_COUNT };

typedef union {
  double value;
  uint64_t bits;
} Double;

typedef union {
  float value;
  uint32_t bits;
} Float;

void sl_put_fixed(GByteArray *out, uint64_t value, size_t bytes) {
  const uint64_t little = GUINT64_TO_LE(value);
  g_byte_array_append(out, (const uint8_t *)&little, (guint)bytes);
}

void sl_put_varint(GByteArray *out, uint64_t value) {
  for (; value >= 0x80; value >>= 7)
    sl_put_fixed(out, value | 0x80, 1);
  sl_put_fixed(out, value, 1);
}

void sl_put_number(GByteArray *out, double value) {
  if (!signbit(value) && value < 0x1p53 && value == floor(value)) {
    sl_put_varint(out, TAG_COUNT + (uint64_t)value);
  } else if (fabs(value) <= (double)FLT_MAX && (double)(float)value == value) {
    sl_put_varint(out, TAG_FLOAT);
    sl_put_fixed(out, (Float){.value = (float)value}.bits, sizeof(float));
  } else {
    sl_put_varint(out, TAG_DOUBLE);
    sl_put_fixed(out, (Double){.value = value}.bits, sizeof(double));
  }
}

SlCursor sl_cursor(GBytes *bytes) {
  return (SlCursor){.at = g_bytes_get_data(bytes, NULL), .left = g_bytes_get_size(bytes)};
}

uint64_t sl_get_fixed(SlCursor *cursor, size_t bytes) {
  if (cursor->left < bytes) {
    cursor->failed = true;
    return 0;
  }
  uint64_t value = 0;
  for (size_t i = 0; i < bytes; i++)
    value |= (uint64_t)*cursor->at++ << (8 * i);
  cursor->left -= bytes;
  return value;
}

uint64_t sl_get_varint(SlCursor *cursor) {
  uint64_t value = 0;
  for (uint32_t shift = 0; shift < 64; shift += 7) {
    const uint64_t byte = sl_get_fixed(cursor, 1);
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80)
      return value;
  }
  cursor->failed = true;
  return 0;
}

uint32_t sl_get_varint32(SlCursor *cursor) {
  const uint64_t value = sl_get_varint(cursor);
  cursor->failed |= value > UINT32_MAX;
  return (uint32_t)value;
}

double sl_get_number(SlCursor *cursor) {
  const uint64_t tag = sl_get_varint(cursor);
  if (tag == TAG_DOUBLE)
    return (Double){.bits = sl_get_fixed(cursor, sizeof(double))}.value;
  if (tag == TAG_FLOAT)
    return (double)(Float){.bits = (uint32_t)sl_get_fixed(cursor, sizeof(float))}.value;
  return (double)(tag - TAG_COUNT);
}

uint64_t sl_digest(GChecksumType type, const void *data, size_t size) {
  g_autoptr(GChecksum) checksum = g_checksum_new(type);
  g_checksum_update(checksum, data, (gssize)size);
  uint8_t digest[64];
  SlCursor cursor = {.at = digest, .left = sizeof digest};
  g_checksum_get_digest(checksum, digest, &cursor.left);
  return sl_get_fixed(&cursor, sizeof(uint64_t));
}
