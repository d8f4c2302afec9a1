#include "input/number.h"

#include "support/test.h"

TEST(every_number_reads_back_exactly) {
  SlRandom random = test_random(2);
  const SlRange any = {.low = -1e300, .high = 1e300};
  for (unsigned i = 0; i < 2000; i++) {
    const double number = sl_random_normal(&random) * (double)(UINT64_C(1) << sl_random_u64(&random) % 63) * 1e-12;
    double read = 0;
    CHECK(!sl_number_parse(sl_digits(number).text, &any, &read) && read == number);
  }
  CHECK(g_str_equal(sl_digits(1e-5).text, "1.0e-05"));
}

TEST(what_only_looks_like_a_number_is_refused) {
  static const char *const values[] = {"10/20", "10%", "1 0", "0x10", "1e", "--1", "5 Hz", "1.2.3", "1:30", "true"};
  double number = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
    CHECK(g_strcmp0(sl_number_parse(values[i], &(SlRange){.high = 100, .unit = "dB"}, &number), "is not a number") ==
          0);
  CHECK(g_strcmp0(sl_number_parse("1/0", &(SlRange){.high = 1}, &number), "divides by zero") == 0);
}

TEST(rounding_is_half_a_unit_of_the_last_digit) {
  CHECK_NEAR(sl_number_rounding("4.80"), 0.005, 1e-12);
  CHECK_NEAR(sl_number_rounding("822"), 0.5, 1e-12);
  CHECK_NEAR(sl_number_rounding("92.6 %"), 0.0005, 1e-12);
  CHECK_NEAR(sl_number_rounding("2.34E−1"), 0.0005, 1e-12);
  CHECK_EQUAL(sl_number_rounding("682.5/1024"), 0);
}
