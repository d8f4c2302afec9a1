/* Ctrl-C and its kin, as a request to stop in good order. */
#ifndef SL_CLI_INTERRUPT_H
#define SL_CLI_INTERRUPT_H

#include <stdbool.h>

/* From now on SIGINT, SIGTERM and SIGHUP only make the request. Another, over a second later, ends the program. */
void sl_interrupt_catch(void);

bool sl_interrupt_requested(void);

#endif
