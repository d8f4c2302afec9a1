#include "estimation/dmrs.h"

#include <math.h>

bool sl_pilots_fit(uint32_t precoder_subcarriers, uint32_t dmrs_symbols, uint32_t ports) {
  const uint32_t width = precoder_subcarriers % SL_PRB_SUBCARRIERS == 0 ? SL_PRB_SUBCARRIERS : precoder_subcarriers;
  return SL_PRB_SUBCARRIERS % width == 0 && ports <= SL_MAX_PORTS && (uint64_t)width * dmrs_symbols >= ports;
}

SlComb sl_comb(const SlCarrier *carrier, uint32_t width, uint32_t port, uint32_t ports) {
  return (SlComb){width, carrier->dmrs_symbols, port, ports, carrier->dmrs == SL_DMRS_TYPE1 ? carrier->dmrs_length : 0};
}

/* Here and in the cover codes, port p is port 1000 + p of TS 38.211 Table 7.4.1.1.2-1. */
static uint32_t cdm_group(uint32_t port) {
  return port / 2 % 2;
}

/* Without cover codes, each symbol's combs are moved on by its share of the ports. That fills the gaps of the other
 * symbols, and reaches every port even when one symbol cannot hold them all. */
uint32_t sl_comb_res(SlComb comb, SlPilotRe *res) {
  const uint32_t step = comb.cover_symbols ? 2 : comb.ports;
  uint32_t count = 0;
  for (uint32_t symbol = 0; symbol < comb.symbols; symbol++) {
    const uint32_t shift = symbol * comb.ports / comb.symbols;
    const uint32_t first =
        comb.cover_symbols ? cdm_group(comb.port) : comb.port - shift + (comb.port < shift ? comb.ports : 0);
    for (uint32_t subcarrier = first; subcarrier < comb.width; subcarrier += step)
      res[count++] = (SlPilotRe){(uint8_t)subcarrier, (uint8_t)symbol};
  }
  return count;
}

bool sl_comb_is_shared_with(SlComb comb, uint32_t port) {
  return comb.cover_symbols && port != comb.port && cdm_group(port) == cdm_group(comb.port);
}

int sl_comb_cover(SlComb comb, uint32_t port, SlPilotRe re) {
  const bool in_frequency = port % 2 && re.subcarrier / 2 % 2;
  const bool in_time = port >= 4 && re.symbol % 2;
  return comb.cover_symbols && in_frequency != in_time ? -1 : 1;
}

/* Either way, a port's pilots take the power of the REs that it leaves empty. */
uint32_t sl_pilot_boost(const SlCarrier *carrier, uint32_t ports) {
  return carrier->dmrs == SL_DMRS_TYPE1 ? carrier->dmrs_cdm_groups : ports;
}

uint32_t sl_pilot_res(const SlCarrier *carrier, uint32_t subcarriers) {
  const uint32_t res = subcarriers * carrier->dmrs_symbols;
  return carrier->dmrs == SL_DMRS_TYPE1 ? res / 2 * carrier->dmrs_cdm_groups : res;
}

static uint32_t end_of_run(const SlPorts *ports, uint32_t first) {
  uint32_t end = first + 1;
  while (end < ports->count && ports->groups[end] == ports->groups[first] &&
         ports->subcarriers[end] == ports->subcarriers[end - 1] + 1)
    end++;
  return end;
}

void sl_pilot_slot_start(SlPilotSlot *slot, const SlCarrier *carrier, const SlPorts *ports) {
  g_assert(ports->layers <= SL_MAX_LAYERS && ports->first + ports->layers <= ports->total);
  g_assert(ports->total <= (carrier->dmrs == SL_DMRS_TYPE1 ? sl_type1_ports(carrier) : SL_MAX_PORTS));
  SlWindow *windows = sl_buffer_reserve(&slot->memory, ports->count * sizeof *windows);
  uint32_t count = 0;
  for (uint32_t first = 0; first < ports->count;) {
    /* A long run is cut between PRBs into pieces of like size, so that none is left with few pilots. */
    for (const uint32_t end = end_of_run(ports, first); first < end; first += windows[count++].width) {
      const uint32_t left = end - first;
      const uint32_t pieces = (left + SL_MAX_WINDOW - 1) / SL_MAX_WINDOW;
      windows[count] = (SlWindow){first, MIN(left, (uint32_t)sl_round_up(left / pieces, SL_PRB_SUBCARRIERS))};
    }
  }
  slot->carrier = carrier;
  slot->ports = *ports;
  slot->windows = windows;
  slot->window_count = count;
}

void sl_pilot_slot_clear(SlPilotSlot *slot) {
  sl_buffer_clear(&slot->memory);
  sl_buffer_clear(&slot->sent);
  *slot = (SlPilotSlot){0};
}

/* Any QPSK sequence that all the ports share will do, since the other cells arrive as Gaussian noise. */
static SlPilot pilot_at(const SlPorts *ports, uint32_t subcarrier, uint32_t symbol, float sign) {
  static const float levels[] = {(float)M_SQRT1_2, (float)-M_SQRT1_2};
  const uint32_t bits = (ports->subcarriers[subcarrier] * SL_SLOT_SYMBOLS + symbol) * 0x9E3779B1U >> 30;
  return (SlPilot){subcarrier, symbol, sign * levels[bits & 1], sign * levels[bits >> 1]};
}

const SlPilot *sl_pilot_slot_list(SlPilotSlot *slot, uint32_t layer, uint32_t *count) {
  SlPilot *sent = sl_buffer_reserve(&slot->sent, sizeof *sent * slot->ports.count * slot->carrier->dmrs_symbols);
  SlPilotRe res[SL_MAX_WINDOW * SL_SLOT_SYMBOLS];
  SlComb comb = {0};
  uint32_t total = 0;
  for (uint32_t window = 0, each = 0; window < slot->window_count; window++) {
    if (slot->windows[window].width != comb.width) {
      comb = sl_pilot_slot_comb(slot, window, layer);
      each = sl_comb_res(comb, res);
    }
    for (uint32_t i = 0; i < each; i++)
      sent[total++] = pilot_at(&slot->ports, slot->windows[window].first + res[i].subcarrier, res[i].symbol,
                               (float)sl_comb_cover(comb, comb.port, res[i]));
  }
  *count = total;
  return sent;
}

void sl_pilot_slot_send(SlPilotSlot *slot, SlGrid *symbols) {
  const float amplitude = sqrtf((float)sl_pilot_boost(slot->carrier, slot->ports.total));
  sl_grid_shape(symbols, slot->ports.layers, slot->ports.count, slot->carrier->dmrs_symbols);
  sl_grid_zero(symbols);
  for (uint32_t layer = 0, count = 0; layer < symbols->streams; layer++) {
    const SlPilot *sent = sl_pilot_slot_list(slot, layer, &count);
    for (const SlPilot *x = sent; x < sent + count; x++) {
      sl_grid_re(symbols, layer)[x->symbol * symbols->subcarriers + x->subcarrier] = amplitude * x->re;
      sl_grid_im(symbols, layer)[x->symbol * symbols->subcarriers + x->subcarrier] = amplitude * x->im;
    }
  }
}
