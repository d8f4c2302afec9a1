#include "support/slot.h"

TEST(every_label_maps_to_the_point_of_the_standard) {
  enum { MOST = 1 << SL_MAX_QM };
  for (uint32_t qm = 2; qm <= SL_MAX_QM; qm += 2) {
    uint8_t bits[SL_MAX_QM * MOST];
    float re[MOST];
    float im[MOST];
    for (uint32_t i = 0; i < qm * MOST; i++)
      bits[i] = (i % MOST) >> (i / MOST) & 1;
    sl_qam_map((SlLabels){bits, MOST, qm}, 1U << qm, re, im);
    for (uint32_t label = 0; label < 1U << qm; label++) {
      CHECK(re[label] + I * im[label] == test_qam_point(qm, label));
      for (uint32_t bit = 0; bit < qm; bit++)
        CHECK_EQUAL(sl_qam_bit(qm, (int32_t)(bit % 2 ? im : re)[label], bit / 2), label >> bit & 1);
    }
  }
}

TEST(the_first_64_qam_labels_are_where_38_211_puts_them) {
  CHECK(test_qam_point(6, 0x00) == 3 + 3 * I);
  CHECK(test_qam_point(6, 0x20) == 3 + 1 * I);
  CHECK(test_qam_point(6, 0x08) == 3 + 5 * I);
  CHECK(test_qam_point(6, 0x3f) == -7 - 7 * I);
}
