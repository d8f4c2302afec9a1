#include "base/error.h"

GQuark sl_error_quark(void) {
  return g_quark_from_static_string("shapelink-error");
}

bool sl_refuse(GError **error, const char *format, ...) {
  if (error) {
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(SL_ERROR, SL_ERROR_INPUT, format, arguments));
    va_end(arguments);
  }
  return false;
}
