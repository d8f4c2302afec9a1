/* Polynomial division. Polynomials are held in the order of sending: bit 0 is the highest power. */
#ifndef SL_CODING_CRC_KERNEL_H
#define SL_CODING_CRC_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#include "base/isa.h"

typedef struct {
  uint32_t polynomial;     /* without its top term */
  uint64_t fold[2];        /* x^191 and x^127 modulo the polynomial, with x^0 in bit 63 */
  uint32_t octets[8][256]; /* the parity of a 64-bit word that is zero but for one octet */
} SlCrcDivisor;

typedef struct {
  uint32_t (*parity)(const SlCrcDivisor *divisor, const uint8_t *bits, size_t count);
} SlCrcKernels;

SL_KERNEL_FAMILY(SlCrcKernels, sl_crc_kernels)

#endif
