#include "base/model.h"
#include "support/test.h"

TEST(a_built_in_table_is_read_by_column_name) {
  SlModel *model = sl_model_open("mcs/ps.csv");
  CHECK_EQUAL(sl_model_rows(model), 28);
  CHECK_EQUAL(sl_model_number(model, 27, "qam"), 1024);
  CHECK_EQUAL(sl_model_number(model, 27, "code_rate"), 6.0 / 7);
  CHECK_EQUAL(sl_model_number(model, 0, "spectral_efficiency"), 0);
  CHECK(!sl_model_text(model, 0, "colour"));
  sl_model_free(model);
  CHECK(!sl_model_open("mcs/none.csv"));
}
