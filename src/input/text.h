/* Text as editors and spreadsheets save it, and names as people spell them. */
#ifndef SL_INPUT_TEXT_H
#define SL_INPUT_TEXT_H

#include <glib.h>
#include <stdbool.h>

enum { SL_MAX_FILE_BYTES = 4 << 20 };
enum { SL_SLIPS_OF_AN_ENDING = 3 }; /* more than for any misspelling */

/* Reads no further than the limit, so that a pipe is safe too. The error gives the cause without the path. */
GBytes *sl_text_read(const char *path, GError **error);

/* UTF-8 with "\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252. */
char *sl_text_decode(GBytes *bytes, GError **error);

/* Without the white space around it, which may be no-break or zero-width. */
char *sl_text_trim(const char *text);

/* Equal but for letter case, hyphens, underscores and spaces, as TDL-A and tdl_a are. */
bool sl_text_same_name(const char *a, const char *b);

/* Whether all of the text fits a regular expression, in any letter case. The pattern is a constant, or NULL. */
bool sl_text_matches(const char *text, const char *pattern);

/* How many slips of the keyboard turn `name` into `typed`; G_MAXUINT if too many for a likely mistake. */
unsigned sl_text_slips(const char *typed, const char *name);

/* The one of `names` that `typed` is a likely mistake for, or NULL. */
const char *sl_text_nearest(const char *typed, const char *const *names);

/* "a, b or c" */
char *sl_text_alternatives(const char *const *names);

/* In double quotes, for both JSON and YAML. */
void sl_text_append_quoted(GString *out, const char *text);

/* Quoted and cut short, for a message. */
char *sl_text_excerpt(const char *text);

#endif
