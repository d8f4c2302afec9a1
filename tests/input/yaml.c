#include "input/yaml.h"

#include "support/test.h"

static void check_fault(const char *text, const char *expected) {
  g_autoptr(SlPool) pool = sl_pool_new();
  g_autoptr(SlFaults) faults = sl_faults_new();
  g_autoptr(GError) error = NULL;
  sl_yaml_parse(text, (SlPlace){"s.yaml", 1}, pool, faults);
  CHECK_CONTAINS(sl_faults_pass(faults, &error) ? "" : error->message, expected);
}

TEST(broken_yaml_is_named_with_its_line) {
  check_fault("slots: 1\nlink: {layers: 2\ndrops: 2\n", "that starts on line 2");
  check_fault("slots: 1\n  drops: 2\n", "s.yaml:2: not valid YAML");
  check_fault("slots: 1\n\nname: a\x01\n", "s.yaml:3: not valid YAML");
  check_fault("slots: 1\n---\nslots: 2\n", "s.yaml:2: a second document");
  check_fault("link: &a {<<: *a}", "no complete anchor");
  check_fault("link: !include other.yaml", "tag \"!include\"");
}

TEST(a_decimal_comma_between_brackets_is_never_two_values) {
  check_fault("{snr_db: -2,5, doppler_hz: 3}", "-2,5 looks like a decimal comma");
  check_fault("[0,05]", "0,05 looks like a decimal comma");
  check_fault("[10, 12,5, 15]", "12,5 looks like a decimal comma");
}
