/* Numbers that read the same in every locale, and users' text made harmless for each place that it goes. */
#ifndef SL_RESULTS_TEXT_H
#define SL_RESULTS_TEXT_H

#include <glib.h>
#include <stdint.h>

/* The value of a plain decimal number, and NAN for any other text. */
double sl_text_number(const char *text);

/* Both append nothing for what is not finite. Whole numbers keep all their digits. */
void sl_text_append_number(GString *out, double value, int significant_digits);

/* To at most `decimals` places, which is at most 8. Several times faster. */
void sl_text_append_fixed(GString *out, double value, uint32_t decimals);

/* One cell. An apostrophe goes before what a spreadsheet would take for a formula. */
void sl_text_append_csv(GString *out, const char *text);

/* The text of a cell whose quotes are already gone. */
const char *sl_text_of_csv(const char *cell);

/* A string in double quotes, in which gnuplot finds no command, macro or escape. */
void sl_text_append_gnuplot(GString *out, const char *text);

/* Keeps tabs and line breaks. */
void sl_text_append_html(GString *out, const char *text);

/* One line of at most `most_characters`, without the characters that steer a terminal or reorder text. To be freed. */
char *sl_text_printable(const char *text, size_t most_characters);

#endif
