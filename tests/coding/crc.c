#include "coding/crc.h"

#include "support/test.h"

TEST(crcs_give_their_catalogued_check_values) {
  static const uint32_t expected[] = {
      [SL_CRC_NONE] = 0, [SL_CRC_16] = 0x31c3, [SL_CRC_24A] = 0xcde703, [SL_CRC_24B] = 0x23ef52};
  for (SlCrc crc = SL_CRC_NONE; crc <= SL_CRC_24B; crc++) {
    uint8_t bits[72 + 24];
    for (size_t i = 0; i < 72; i++)
      bits[i] = "123456789"[i / 8] >> (7 - i % 8) & 1;
    sl_crc_attach(crc, bits, 72);
    uint32_t parity = 0;
    for (size_t i = 0; i < sl_crc_bits(crc); i++)
      parity = parity << 1 | bits[72 + i];
    CHECK_EQUAL(parity, expected[crc]);
    CHECK(sl_crc_holds(crc, bits, 72));
  }
}

TEST(any_one_wrong_bit_breaks_a_crc) {
  enum { COUNT = 301 };
  SlRandom random = test_random(1);
  for (SlCrc crc = SL_CRC_16; crc <= SL_CRC_24B; crc++) {
    uint8_t bits[COUNT + 24];
    sl_random_bits(&random, bits, COUNT);
    sl_crc_attach(crc, bits, COUNT);
    for (size_t i = 0; i < COUNT + sl_crc_bits(crc); i++) {
      bits[i] ^= 1;
      CHECK(!sl_crc_holds(crc, bits, COUNT));
      bits[i] ^= 1;
    }
    CHECK(sl_crc_holds(crc, bits, COUNT));
  }
}
