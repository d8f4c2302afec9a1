/* Errors that a user can act on. A programmer's mistake is a g_assert instead. */
#ifndef SL_BASE_ERROR_H
#define SL_BASE_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define SL_ERROR (sl_error_quark())
GQuark sl_error_quark(void);

typedef enum {
  SL_ERROR_INPUT,   /* bad input or usage: exit status 2 */
  SL_ERROR_FAILURE, /* anything else: exit status 1 */
} SlErrorCode;

/* Sets an SL_ERROR_INPUT, and returns false. */
bool sl_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
