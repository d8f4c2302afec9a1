/* Progress on standard error: a bar on a terminal, and a line now and then in a log. */
#ifndef SL_CLI_PROGRESS_H
#define SL_CLI_PROGRESS_H

#include "campaign/schedule.h"

typedef struct {
  bool terminal, drawn;
  int64_t start_us, shown_us, next_us;
  uint64_t shown_slots;
  double slots, seconds; /* simulated lately, with the past fading out */
} SlMeter;

SlMeter sl_meter_start(void);
void sl_meter_update(SlMeter *meter, const SlProgress *progress);

/* Takes the bar off the terminal. */
void sl_meter_erase(SlMeter *meter);

/* A line on what the run did and how long it took. */
void sl_meter_conclude(const SlMeter *meter, const SlProgress *outcome);

/* As "4 min 05 s". To be freed. */
char *sl_describe_time(double seconds);

#endif
