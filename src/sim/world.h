/* The state of a drop: its users and cells. For this folder only. */
#ifndef SL_SIM_WORLD_H
#define SL_SIM_WORLD_H

#include "abstract/abstract_link.h"
#include "gnb/mcs_thresholds.h"
#include "gnb/olla.h"
#include "link/format_cache.h"
#include "link/modem.h"
#include "mac/harq.h"
#include "mac/queue.h"
#include "sim/derived.h"
#include "sim/events.h"
#include "sim/propagation.h"
#include "sim/sim.h"

/* The channel is a function of time, so a sounding is only a slot number until somebody needs its matrices. */
typedef struct {
  int64_t slot;
  bool known, decomposed;
  SlMatrices h; /* for each precoder, with its samples stacked */
  SlBeams beams;
} SlSounding;

/* Likewise a channel quality report, but for the neighbours' interference, which is gone after its slot. */
typedef struct {
  int64_t slot, sounding_slot; /* when it was measured, and under the precoders of which sounding */
  double noise;                /* with the interference, over the noise alone */
  SlMatrices whitening;        /* on the coarse band; used only if `noise` is above 1 */
} SlReport;

/* What the base station has heard from a user, and has worked out from it. */
typedef struct {
  int64_t sounding_slot;
  SlSounding soundings[2]; /* the latest, and the one that the report goes by */
  SlReport *reports;       /* a ring: the latest to arrive, then those on their way */
  size_t report_room, measured, arrived;
  bool report_read;
  SlMatrices reported; /* the report's channel */
  float *sinr_db;      /* by rank and rung, for the user alone on the carrier; NAN until it is needed */
  float *group_shares; /* of the capacity */
  float *group_bits;
  uint32_t rung[SL_MAX_LAYERS];     /* the last choice at each rank, where the next search starts */
  double offset_db, mean_offset_db; /* of the outer loop */
} SlKnowledge;

typedef struct {
  SlTransportBlock sent;
  SlSoftBuffer received;
} SlBlockEnds;

/* The block in a HARQ process. */
typedef struct {
  const SlFormat *format;
  SlRbgSet groups;
  SlTableEnds ends;
  SlBlockEnds *block; /* NULL once the receiver is done with it */
} SlFlight;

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
  const SlUserSettings *settings;
  SlPropagation *propagation;
  const SlMcsThresholds *ladder;
  SlRandomKey key;
  SlFading *fading;
  uint32_t cell;
  struct {
    SlPosition position;
    double coupling_loss_db, snr, geometry_db;
  } spot; /* in a network */
  SlNeighbours neighbours;
  SlKnowledge knowledge;
  SlHarq harq;
  SlFlight flights[SL_MAX_HARQ_PROCESSES];
  SlService service;
  SlQueue queue;
  SlRandom traffic;
  double next_packet_s;
  SlTally *tally;
} SlUser;

/* One user's part in a slot. */
typedef struct {
  SlUser *user;
  SlRbgSet groups;
  uint32_t layers, process;
  double share; /* of the power on its REs */
  SlVersion version;
  int64_t sounding_slot; /* that the next three come from */
  const SlBeams *beams;
  SlMatrices basis; /* under slnr: the directions that spare the others, within which the beams lie */
  SlBeams beams_in_basis;
  SlMatrices precoders;
} SlAssignment;

typedef struct {
  GPtrArray *users;
  SlScheduler scheduler;
  bool spatial; /* this slot's users share their REs */
  uint32_t assignment_count;
  SlAssignment assignments[SL_MAX_SHARING_USERS];
  /* In a network, what the last downlink slot sent on each coarse tone: precoders times amplitudes, and total power. */
  bool active;
  SlMatrices emission;
  float *load;
} SlCell;

/* Scratch that lasts no longer than a call of the file named. */
typedef struct {
  SlMatrices response, gathered, product, covariance, capacities; /* any */
  SlBuffer noise;
  struct {
    SlMatrices others[SL_MAX_SHARING_USERS];
    SlBuffer scratch;
  } precoding;
  struct {
    SlBand band;
    SlAssignment trial;
    SlMatrices h, g, whitening;
  } prediction;
  struct {
    SlBand band;
    SlMatrices raw, front_end, h;
    SlSlotMatrices g[SL_MAX_SHARING_USERS], whitening, whitened, at_pilots, estimate;
    SlSignal signals[SL_MAX_SHARING_USERS];
    SlGrid y, whitened_y;
    SlBuffer windows, error;
  } air;
} SlScratch;

/* A level of 1 for each of `count` tones, for the caller to add to. */
float *sl_unit_noise(SlScratch *scratch, uint32_t count);

struct SlSim {
  const SlSettings *settings;
  int64_t slot_ns;
  SlUser *users;
  SlCell *cells;
  GPtrArray *propagations, *ladders, *spare_blocks;
  SlFormatCache *formats;
  SlModem *modem;
  SlAbstractLink *abstract_link;
  SlCandidate *candidates;
  SlScratch scratch;

  uint32_t drop;
  const SlObserver *observer;
  SlEvents events;
  int64_t slot; /* from the start of the warm-up */
};

/* Pt / sigma^2 in that slot. */
double sl_user_snr(const SlSim *sim, const SlUser *user, int64_t slot);

/* The time that lies this far into a slot. Soundings and reports see the channel in the middle. */
static inline double sl_sim_time_s(const SlSim *sim, int64_t slot, double fraction) {
  return ((double)slot + fraction) * sl_carrier_slot_s(&sim->settings->carrier);
}

static inline void sl_sim_add_event(SlSim *sim, int64_t slot, SlEvent event) {
  event.time_ns = slot * sim->slot_ns;
  sl_events_add(&sim->events, event);
}

static inline bool sl_user_is_bit_true(const SlSim *sim, const SlUser *user) {
  return user->settings->link.fidelity == SL_FIDELITY_BIT_TRUE ||
         (sl_is_network(sim->settings) && (int32_t)user->cell == sim->settings->network.bit_true_cell);
}

static inline SlFlight *sl_assignment_flight(const SlAssignment *assignment) {
  return &assignment->user->flights[assignment->process];
}

/* What F is multiplied by, for symbols of unit energy and a total power of 1. */
static inline double sl_assignment_amplitude(const SlAssignment *assignment) {
  return sqrt(assignment->share / assignment->layers);
}

#endif
