#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <time.h>

/* `timeout` and mpirun deliver one request as two signals in quick succession. */
enum { ECHO_MS = 1000 };

static atomic_llong requested_ms;

static void on_signal(int number) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  const long long now_ms = 1 + (long long)now.tv_sec * 1000 + now.tv_nsec / 1000000;
  long long first_ms = 0;
  if (!atomic_compare_exchange_strong(&requested_ms, &first_ms, now_ms) && now_ms - first_ms > ECHO_MS) {
    signal(number, SIG_DFL);
    raise(number);
  }
}

void sl_interrupt_catch(void) {
  const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  struct sigaction hangup;
  if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as under nohup */
    sigaction(SIGHUP, &action, NULL);
  /* Nor may the death of a pager or of tee take the run with it. */
  signal(SIGPIPE, SIG_IGN);
}

bool sl_interrupt_requested(void) {
  return atomic_load(&requested_ms) != 0;
}
