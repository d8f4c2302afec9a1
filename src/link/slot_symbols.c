#include "link/slot_symbols.h"

#include "base/grid.h"

enum { CONTROL_SYMBOLS = 2, SHORTEST_PDSCH = 3 };

/* The PDSCH follows the control symbols, unless it is too long for that. */
static uint32_t first_symbol(const SlCarrier *carrier) {
  return MIN(CONTROL_SYMBOLS, SL_SLOT_SYMBOLS - carrier->data_symbols);
}

uint32_t sl_type1_symbols(const SlCarrier *carrier) {
  /* Tables 7.4.1.1.2-3 and -4. The first row that fits is the one. */
  static const struct {
    uint8_t length, count, least_end, symbols[SL_MAX_TYPE1_SYMBOLS];
  } patterns[] = {{1, 1, 3, {2}},
                  {1, 2, 13, {2, 11}},
                  {1, 2, 10, {2, 9}},
                  {1, 2, 8, {2, 7}},
                  {1, 3, 13, {2, 7, 11}},
                  {1, 3, 10, {2, 6, 9}},
                  {1, 4, 12, {2, 5, 8, 11}},
                  {2, 2, 4, {2, 3}},
                  {2, 4, 13, {2, 3, 10, 11}},
                  {2, 4, 10, {2, 3, 8, 9}}};
  const uint32_t end = first_symbol(carrier) + carrier->data_symbols;
  uint32_t set = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(patterns) && !set && carrier->data_symbols >= SHORTEST_PDSCH; i++)
    if (patterns[i].length == carrier->dmrs_length && patterns[i].count == carrier->dmrs_symbols &&
        patterns[i].least_end <= end)
      for (uint32_t j = 0; j < patterns[i].count; j++)
        set |= 1U << patterns[i].symbols[j];
  return set;
}

SlReLayout sl_data_layout(const SlCarrier *carrier, uint32_t prbs) {
  SlReLayout layout = {.subcarriers = prbs * SL_PRB_SUBCARRIERS, .symbols = carrier->data_symbols};
  if (carrier->dmrs == SL_DMRS_TYPE1 && carrier->dmrs_cdm_groups == 1)
    layout.halved = sl_type1_symbols(carrier) >> first_symbol(carrier);
  else if (carrier->dmrs == SL_DMRS_TYPE1)
    layout.symbols -= carrier->dmrs_symbols;
  return layout;
}

/* Of member number `index` of a set of symbols. */
static double middle_of(uint32_t set, uint32_t index) {
  while (index-- > 0)
    set &= set - 1;
  return (__builtin_ctz(set) + 0.5) / SL_SLOT_SYMBOLS;
}

/* Combs have no place of their own: the data and the pilots are each spread evenly over the slot. */
double sl_segment_fraction(const SlCarrier *carrier, uint32_t segment, uint32_t segments) {
  const SlReLayout layout = sl_data_layout(carrier, 1);
  const uint32_t first = sl_segment_start(segment, segments, layout.symbols);
  const uint32_t end = sl_segment_start(segment + 1, segments, layout.symbols);
  if (carrier->dmrs == SL_DMRS_COMBS)
    return (first + end) / (2.0 * layout.symbols);
  const uint32_t pdsch = ((1U << carrier->data_symbols) - 1) << first_symbol(carrier);
  const uint32_t with_data = layout.halved ? pdsch : pdsch & ~sl_type1_symbols(carrier);
  double sum = 0;
  for (uint32_t symbol = first; symbol < end; symbol++)
    sum += middle_of(with_data, symbol);
  return sum / (end - first);
}

double sl_dmrs_fraction(const SlCarrier *carrier, uint32_t index) {
  if (carrier->dmrs == SL_DMRS_COMBS)
    return (index + 0.5) / carrier->dmrs_symbols;
  return middle_of(sl_type1_symbols(carrier), index);
}
