#include "link/modem.h"

SlModem *sl_modem_new(void) {
  SlModem *modem = g_new0(SlModem, 1);
  modem->matcher = sl_matcher_work_new();
  for (uint32_t i = 0; i < SL_MAX_TRANSMISSIONS; i++)
    modem->detectors[i] = sl_detector_new();
  modem->decoder = sl_decoder_new();
  return modem;
}

void sl_modem_free(SlModem *modem) {
  sl_mapper_clear(&modem->mapper);
  sl_chase_combiner_clear(&modem->combiner);
  sl_matcher_work_free(modem->matcher);
  for (uint32_t i = 0; i < SL_MAX_TRANSMISSIONS; i++)
    sl_detector_free(modem->detectors[i]);
  sl_decoder_free(modem->decoder);
  sl_buffer_clear(&modem->jobs);
  sl_buffer_clear(&modem->llrs);
  sl_buffer_clear(&modem->labels);
  sl_buffer_clear(&modem->data);
  g_free(modem);
}

/* Neighbouring groups with one MCS go together, to fill the vector lanes. */
void sl_modem_run_matcher(SlModem *modem, const SlFormat *format, SlMatcherJob *jobs,
                          void (*run)(SlMatcherWork *work, SlMatcherJob *jobs, size_t count)) {
  size_t count = 0;
  for (uint32_t i = 0; i < format->group_count; i++) {
    const SlLayerGroup *group = format->groups[i];
    count += group->spans;
    if (i + 1 < format->group_count && format->groups[i + 1] == group)
      continue;
    if (sl_mcs_is_shaped(&group->mcs))
      run(modem->matcher, jobs, count);
    jobs += count;
    count = 0;
  }
}

void sl_signal_clear(SlSignal *signal) {
  sl_buffer_clear(&signal->labels);
  sl_grid_clear(&signal->symbols);
}
