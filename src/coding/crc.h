/* The CRCs of TS 38.212 5.1, over bits held one per byte. */
#ifndef SL_CODING_CRC_H
#define SL_CODING_CRC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { SL_CRC_NONE, SL_CRC_16, SL_CRC_24A, SL_CRC_24B } SlCrc;

uint32_t sl_crc_bits(SlCrc crc);

/* TS 38.212 7.2.1. */
SlCrc sl_crc_for_payload(size_t payload_bits);

/* Writes the parity after the first `count` bits. */
void sl_crc_attach(SlCrc crc, uint8_t *bits, size_t count);

/* Whether `count` bits are followed by their parity. Always true for SL_CRC_NONE. */
bool sl_crc_holds(SlCrc crc, const uint8_t *bits, size_t count);

#endif
