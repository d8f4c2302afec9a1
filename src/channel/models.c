/* The built-in channel models. */
#include <string.h>

#include "base/model.h"
#include "channel/channel.h"

const char *const sl_channel_model_names[] = {"awgn",  "rayleigh", "tdl-a",   "tdl-b",   "tdl-c", "tdl-d",
                                              "tdl-e", "tdla30",   "tdlb100", "tdlc300", NULL};

static void read_profile(const char *name, SlProfile *profile) {
  g_autofree char *path = g_strdup_printf("profiles/%s.csv", name);
  SlModel *table = sl_model_open(path);
  profile->normalised = sl_model_text(table, 0, "normalized_delay") != NULL;
  profile->tap_count = (uint32_t)sl_model_rows(table);
  for (uint32_t row = 0; row < profile->tap_count; row++)
    profile->taps[row] = (SlTap){
        .delay = sl_model_number(table, row, profile->normalised ? "normalized_delay" : "delay_ns"),
        .power_db = sl_model_number(table, row, "power_db"),
        .line_of_sight = g_strcmp0(sl_model_text(table, row, "fading"), "los") == 0,
    };
  sl_model_free(table);
}

bool sl_channel_model_builtin(const char *name, SlChannelModel *model) {
  if (!g_strv_contains(sl_channel_model_names, name))
    return false;
  *model = (SlChannelModel){.kind = SL_CHANNEL_TAPS};
  if (strcmp(name, "awgn") == 0)
    model->kind = SL_CHANNEL_AWGN;
  else if (strcmp(name, "rayleigh") == 0)
    model->profile.tap_count = 1;
  else
    read_profile(name, &model->profile);
  return true;
}
