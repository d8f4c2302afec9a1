#include "cli/progress.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/command.h"

enum { BAR_US = 100000, BAR_WIDTH = 30, NARROWEST_BAR = 8 };

/* A log gets lines ever more rarely, so that a week's run does not flood it. */
enum { LOG_LEAST_US = 5 * G_USEC_PER_SEC, LOG_MOST_US = 600 * G_USEC_PER_SEC, LOG_AGE_DIVISOR = 4 };

static const double rate_memory_s = 30;

SlMeter sl_meter_start(void) {
  const int64_t now_us = g_get_monotonic_time();
  const bool terminal = isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
  return (SlMeter){
      .terminal = terminal, .start_us = now_us, .shown_us = now_us, .next_us = now_us + (terminal ? 0 : LOG_LEAST_US)};
}

char *sl_describe_time(double seconds) {
  const double minutes = floor(seconds / 60);
  if (minutes < 1)
    return g_strdup_printf("%.*f s", seconds < 10, seconds);
  if (minutes < 60)
    return g_strdup_printf("%.0f min %02.0f s", minutes, floor(fmod(seconds, 60)));
  return g_strdup_printf("%.0f h %02.0f min", floor(minutes / 60), fmod(minutes, 60));
}

static void draw_bar(double fraction, const char *text) {
  struct winsize window = {0};
  const int columns = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col ? window.ws_col : 80;
  const int room = columns - 1; /* a line that wraps cannot be redrawn */
  const int width = MIN(BAR_WIDTH, room - (int)strlen(text) - (int)strlen("[] "));
  g_autoptr(GString) line = g_string_new(NULL);
  if (width >= NARROWEST_BAR) {
    g_string_append_c(line, '[');
    for (int i = 0; i < width; i++)
      g_string_append_c(line, i + 0.5 < fraction * width ? '#' : '-');
    g_string_append(line, "] ");
  }
  g_string_append(line, text);
  fprintf(stderr, "\r%.*s\033[K", room, line->str);
}

void sl_meter_update(SlMeter *meter, const SlProgress *progress) {
  const int64_t now_us = g_get_monotonic_time();
  if (now_us < meter->next_us)
    return;
  const double elapsed_s = (double)(now_us - meter->shown_us) / G_USEC_PER_SEC;
  const double kept = exp(-elapsed_s / rate_memory_s);
  meter->slots = meter->slots * kept + (double)(progress->simulated_slots - meter->shown_slots);
  meter->seconds = meter->seconds * kept + elapsed_s;
  meter->shown_slots = progress->simulated_slots;
  meter->shown_us = now_us;
  meter->next_us =
      now_us +
      (meter->terminal ? BAR_US : CLAMP((now_us - meter->start_us) / LOG_AGE_DIVISOR, LOG_LEAST_US, LOG_MOST_US));

  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "%s%zu/%zu points, %.0f%%", progress->searching ? "searching: " : "", progress->points_done,
                  progress->points, floor(100 * progress->fraction_done));
  if (meter->slots > 0 && meter->seconds > 0) {
    const double rate = meter->slots / meter->seconds;
    g_autofree char *left = sl_describe_time(progress->slots_left / rate);
    g_string_append_printf(text, ", %.*f slots/s, %s left%s", rate < 10, rate, left,
                           progress->searching ? " in this pass" : "");
  }
  if (meter->terminal)
    draw_bar(progress->fraction_done, text->str);
  else
    sl_say("%s", text->str);
  meter->drawn = meter->terminal;
}

void sl_meter_erase(SlMeter *meter) {
  if (meter->drawn)
    fputs("\r\033[K", stderr);
  meter->drawn = false;
}

void sl_meter_conclude(const SlMeter *meter, const SlProgress *outcome) {
  const double seconds = (double)(g_get_monotonic_time() - meter->start_us + 1) / G_USEC_PER_SEC;
  g_autofree char *time = sl_describe_time(seconds);
  g_autoptr(GString) text = g_string_new(NULL);
  if (outcome->searching)
    g_string_printf(text, "searched for %s", time);
  else
    g_string_printf(text, "%zu/%zu points in %s", outcome->points_done, outcome->points, time);
  if (outcome->simulated_slots > 0)
    g_string_append_printf(text, "; simulated %" PRIu64 " slots at %.0f slots/s", outcome->simulated_slots,
                           (double)outcome->simulated_slots / seconds);
  if (outcome->reused_drops > 0)
    g_string_append_printf(text, "; reused %" PRIu64 " drop%s from the journal", outcome->reused_drops,
                           outcome->reused_drops == 1 ? "" : "s");
  sl_say("%s", text->str);
}
