/* Numbers as bytes, the same on every machine. docs/campaigns.md defines the encodings. */
#ifndef SL_CAMPAIGN_WIRE_H
#define SL_CAMPAIGN_WIRE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

void sl_put_fixed(GByteArray *out, uint64_t value, size_t bytes);
void sl_put_varint(GByteArray *out, uint64_t value);

/* Exact, and short for counts and for what was once a float. */
void sl_put_number(GByteArray *out, double value);

/* Reading past the end gives zeros and sets `failed`, so one check after the last read is enough. */
typedef struct {
  const uint8_t *at;
  size_t left;
  bool failed;
} SlCursor;

SlCursor sl_cursor(GBytes *bytes);
uint64_t sl_get_fixed(SlCursor *cursor, size_t bytes);
uint64_t sl_get_varint(SlCursor *cursor);
uint32_t sl_get_varint32(SlCursor *cursor);
double sl_get_number(SlCursor *cursor);

/* The first 8 bytes of a digest, little-endian. */
uint64_t sl_digest(GChecksumType type, const void *data, size_t size);

#endif
