/* A record as bytes: its type, its length, the payload and a checksum. */
#ifndef SL_CAMPAIGN_FRAME_H
#define SL_CAMPAIGN_FRAME_H

#include "campaign/wire.h"

enum {
  SL_FRAME_PREFIX_BYTES = 5,                        /* before the payload */
  SL_FRAME_EXTRA_BYTES = SL_FRAME_PREFIX_BYTES + 8, /* before and after */
  SL_FRAME_MAX_BYTES = SL_FRAME_EXTRA_BYTES + (1 << 28),
};

GByteArray *sl_frame_new(uint8_t type, const void *payload, size_t size);

/* The bytes of the whole frame, as its prefix has it. */
uint64_t sl_frame_size(const uint8_t *prefix);

/* Whether the checksum holds for a frame of `size` bytes, whatever length its prefix has. */
bool sl_frame_is_sound(const uint8_t *frame, size_t size);

/* Where the first sound frame starts that lies wholly in `bytes`, or `size` if there is none. */
size_t sl_frame_find(const uint8_t *bytes, size_t size);

#endif
