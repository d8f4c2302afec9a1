/* One user's true channels: where they are, and how their own cell and the others reach them. */
#ifndef SL_SIM_RADIO_LINK_H
#define SL_SIM_RADIO_LINK_H

#include "sim/derived.h"
#include "sim/propagation.h"

/* The other cells of a network, as one user hears them. Powers are over the noise. */
typedef struct {
  uint32_t near_count;
  struct {
    uint32_t cell;
    double power;
    SlFading *fading;
  } near[SL_MAX_INTERFERERS];
  float far_power[SL_MAX_CELLS]; /* 0 for the user's own cell and the near ones */
} SlNeighbours;

typedef struct {
  const SlSettings *settings;
  const SlUserSettings *user;
  const SlPropagation *propagation;
  SlRandomKey key;
  SlFading *fading;
  double snr; /* until the first step of its timetable */
  /* In a network. */
  uint32_t cell;
  SlPosition position;
  double coupling_loss_db, geometry_db;
  SlNeighbours neighbours;
} SlRadioLink;

void sl_radio_link_init(SlRadioLink *link, const SlSettings *settings, uint32_t user, const SlPropagation *propagation);
void sl_radio_link_clear(SlRadioLink *link);

/* Draws the fading, and in a network the user's place, cell and neighbours. */
void sl_radio_link_draw(SlRadioLink *link, uint32_t drop);

/* Pt / sigma^2 in that slot, counted from the start of the warm-up. */
double sl_radio_link_snr(const SlRadioLink *link, int64_t slot);

static inline bool sl_radio_link_is_bit_true(const SlRadioLink *link) {
  return link->user->link.fidelity == SL_FIDELITY_BIT_TRUE ||
         (sl_is_network(link->settings) && (int32_t)link->cell == link->settings->network.bit_true_cell);
}

#endif
