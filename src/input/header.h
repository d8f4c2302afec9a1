/* Finds a table's header, its separator, and where each column is. */
#ifndef SL_INPUT_HEADER_H
#define SL_INPUT_HEADER_H

#include "input/columns.h"
#include "input/line.h"

enum { SL_ABSENT = -1 };

typedef struct {
  const SlSheetFormat *format;
  SlLineCursor top, body; /* at the header, and after it */
  uint32_t first_line;    /* above `top`, if some headings are */
  GPtrArray *headings;
  int positions[SL_MAX_COLUMNS]; /* of each of the format's columns */
  int twins[SL_MAX_COLUMNS];     /* of another heading that has as good a claim */
  unsigned merit;                /* 0 if the row is no header */
} SlHeader;

void sl_header_clear(SlHeader *header);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlHeader, sl_header_clear)

/* Takes the row at the cursor for a header. `above` holds the cells of the row before it, or is NULL. */
SlHeader sl_header_read(const SlSheetFormat *format, SlLineCursor top, const GPtrArray *above);

/* The row near the top of the text that does best as its header, under any of these separators. */
SlHeader sl_header_find(const SlSheetFormat *format, const char *text, const char *separators);

/* Whether it has a column for each required quantity. */
bool sl_header_is_complete(const SlHeader *header);

bool sl_header_uses(const SlHeader *header, guint position);

/* Reports what is missing, misspelt or given twice. False if the rows cannot be read. */
bool sl_header_check(const SlHeader *header, SlPlace place, SlFaults *faults, SlFaults *warnings);

#endif
