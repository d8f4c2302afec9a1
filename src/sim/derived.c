#include "sim/derived.h"

#include "estimation/estimator.h"

uint32_t sl_most_paired_layers(const SlSettings *settings) {
  uint32_t layers = settings->tx_antennas;
  if (settings->carrier.dmrs == SL_DMRS_TYPE1)
    return MIN(layers, sl_type1_ports(&settings->carrier));
  for (uint32_t i = 0; i < settings->user_count && settings->scheduler.access == SL_ACCESS_SLNR; i++) {
    const SlLinkSettings *link = &settings->users[i].link;
    while (link->estimation != SL_ESTIMATION_IDEAL && layers > 1 &&
           !sl_pilots_fit(link->precoder_subcarriers, settings->carrier.dmrs_symbols, layers))
      layers--;
  }
  return layers;
}
