#include "channel/npy.h"

#include <string.h>

#include "base/error.h"

/* Moves past any spaces, and then past the token if it comes next. */
static bool take(const char **text, const char *token) {
  *text += strspn(*text, " \t\r\n");
  if (!g_str_has_prefix(*text, token))
    return false;
  *text += strlen(token);
  return true;
}

static bool take_string(const char **text, char *value, size_t size) {
  if (!take(text, "'") && !take(text, "\""))
    return false;
  const char quote = (*text)[-1];
  size_t length = 0;
  for (; **text != quote; ++*text) {
    if (!g_ascii_isprint(**text) || length + 1 == size)
      return false;
    value[length++] = **text;
  }
  value[length] = '\0';
  ++*text;
  return true;
}

static bool take_shape(const char **text, SlNpyHeader *header) {
  if (!take(text, "("))
    return false;
  for (header->dimensions = 0; !take(text, ")"); take(text, ",")) {
    if (!g_ascii_isdigit(**text) || header->dimensions == SL_NPY_MAX_DIMENSIONS)
      return false;
    char *end = NULL;
    header->shape[header->dimensions++] = g_ascii_strtoull(*text, &end, 10);
    *text = end;
    take(text, "L"); /* Python 2's long integers */
  }
  return true;
}

/* The header is a Python dictionary of three keys. */
static bool parse_dictionary(const char *text, SlNpyHeader *header) {
  bool has_type = false;
  bool has_order = false;
  bool has_shape = false;
  if (!take(&text, "{"))
    return false;
  for (; !take(&text, "}"); take(&text, ",")) {
    char key[16];
    bool understood = false;
    if (!take_string(&text, key, sizeof key) || !take(&text, ":"))
      return false;
    if (strcmp(key, "descr") == 0) {
      if (take(&text, "["))
        return true;
      understood = has_type = take_string(&text, header->type, sizeof header->type);
    } else if (strcmp(key, "fortran_order") == 0) {
      header->fortran_order = take(&text, "True");
      understood = has_order = header->fortran_order || take(&text, "False");
    } else if (strcmp(key, "shape") == 0) {
      understood = has_shape = take_shape(&text, header);
    }
    if (!understood)
      return false;
  }
  return has_type && has_order && has_shape;
}

bool sl_npy_read_header(const char *contents, size_t size, SlNpyHeader *header, GError **error) {
  enum { MAGIC_BYTES = 6, LENGTH_OFFSET = 8, LEAST_BYTES = 12 };
  const uint8_t *bytes = (const uint8_t *)contents;
  if (size >= 4 && memcmp(contents, "PK\3\4", 4) == 0)
    return sl_refuse(error, "this is a .npz archive; write the one array with numpy.save");
  if (size < MAGIC_BYTES || memcmp(contents, "\x93NUMPY", MAGIC_BYTES) != 0)
    return sl_refuse(error, "this is not a NumPy .npy file; write it with numpy.save");
  if (size < LEAST_BYTES)
    return sl_refuse(error, "the file is truncated inside its header");
  const uint8_t version = bytes[MAGIC_BYTES];
  if (version < 1 || version > 3)
    return sl_refuse(error, "the .npy format version is %u; 1 to 3 can be read", version);

  const size_t start = LENGTH_OFFSET + (version == 1 ? 2 : 4);
  size_t length = 0;
  for (size_t i = start; i-- > LENGTH_OFFSET;)
    length = length << 8 | bytes[i];
  if (length > size - start)
    return sl_refuse(error, "the file is truncated inside its header");
  *header = (SlNpyHeader){.data_offset = start + length};
  g_autofree char *text = g_strndup(contents + start, MIN(length, UINT16_MAX));
  return parse_dictionary(text, header) || sl_refuse(error, "the .npy header is damaged");
}

char *sl_npy_type_name(const SlNpyHeader *header) {
  static const char *const kinds[] = {"complex", "float", "int", "uint"};
  const char *code = header->type + strspn(header->type, "<>|=");
  guint64 bytes = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
    if (code[0] == kinds[i][0] && g_ascii_string_to_unsigned(code + 1, 10, 1, 64, &bytes, NULL))
      return g_strdup_printf("%s%u", kinds[i], (unsigned)(8 * bytes));
  if (code[0] == 'O')
    return g_strdup("object");
  return code[0] ? g_strdup_printf("'%s'", header->type) : g_strdup("a record of fields");
}
