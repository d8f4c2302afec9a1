#include "coding/crc.h"

#include <glib.h>

#include "coding/crc_kernel.h"

static const struct {
  uint32_t bits, polynomial; /* x^0 in bit 0, without the top term */
} crcs[] = {
    [SL_CRC_NONE] = {0, 0}, [SL_CRC_16] = {16, 0x1021}, [SL_CRC_24A] = {24, 0x864cfb}, [SL_CRC_24B] = {24, 0x800063}};

static uint32_t times_x(const SlCrcDivisor *divisor, uint32_t remainder, uint32_t power) {
  for (; power > 0; power--)
    remainder = remainder >> 1 ^ (remainder & 1) * divisor->polynomial;
  return remainder;
}

static uint32_t divide(const SlCrcDivisor *divisor, const uint8_t *bits, size_t count) {
  uint32_t remainder = 0;
  for (size_t i = 0; i < count; i++)
    remainder = times_x(divisor, remainder ^ bits[i], 1);
  return remainder;
}

const SlCrcKernels sl_crc_kernels_plain = {.parity = divide};

static gpointer fill_divisors(gpointer data) {
  for (SlCrc crc = SL_CRC_16; crc <= SL_CRC_24B; crc++) {
    SlCrcDivisor *divisor = (SlCrcDivisor *)data + crc;
    const uint32_t bits = crcs[crc].bits;
    for (uint32_t i = 0; i < bits; i++)
      divisor->polynomial = divisor->polynomial << 1 | (crcs[crc].polynomial >> i & 1);
    /* Bit 0 stands for x^(bits - 1). */
    divisor->fold[0] = (uint64_t)times_x(divisor, 1, 192 - bits) << (64 - bits);
    divisor->fold[1] = (uint64_t)times_x(divisor, 1, 128 - bits) << (64 - bits);
    for (uint32_t value = 0; value < 256; value++)
      for (uint32_t octet = 8, remainder = value; octet-- > 0;)
        divisor->octets[octet][value] = remainder = times_x(divisor, remainder, 8);
  }
  return data;
}

static uint32_t parity_of(SlCrc crc, const uint8_t *bits, size_t count) {
  static SlCrcDivisor divisors[G_N_ELEMENTS(crcs)];
  static GOnce once = G_ONCE_INIT;
  const SlCrcDivisor *filled = g_once(&once, fill_divisors, divisors);
  return crc == SL_CRC_NONE ? 0 : sl_crc_kernels()->parity(&filled[crc], bits, count);
}

uint32_t sl_crc_bits(SlCrc crc) {
  return crcs[crc].bits;
}

SlCrc sl_crc_for_payload(size_t payload_bits) {
  return payload_bits > 3824 ? SL_CRC_24A : SL_CRC_16;
}

void sl_crc_attach(SlCrc crc, uint8_t *bits, size_t count) {
  const uint32_t parity = parity_of(crc, bits, count);
  for (uint32_t i = 0; i < crcs[crc].bits; i++)
    bits[count + i] = parity >> i & 1;
}

bool sl_crc_holds(SlCrc crc, const uint8_t *bits, size_t count) {
  return parity_of(crc, bits, count + crcs[crc].bits) == 0;
}
