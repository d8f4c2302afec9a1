/* Messages about a user's files, gathered so that all of them can be shown at once. */
#ifndef SL_INPUT_FAULTS_H
#define SL_INPUT_FAULTS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { SL_MAX_FAULTS = 100 };

typedef struct {
  const char *file; /* NULL for a default */
  uint32_t line;    /* 0 for a whole file, or the command line */
} SlPlace;

typedef struct SlFaults SlFaults;

SlFaults *sl_faults_new(void);
void sl_faults_free(SlFaults *faults);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlFaults, sl_faults_free)

/* FILE:LINE: KEY: cause, once however often it is added. `key` may be NULL. Returns false, for a reader to pass on. */
bool sl_fault(SlFaults *faults, SlPlace place, const char *key, const char *format, ...) G_GNUC_PRINTF(4, 5);

/* The same, with the circumstances in which it was first met. */
void sl_fault_during(SlFaults *faults, SlPlace place, const char *key, const char *cause, const char *circumstances);

void sl_faults_add_all(SlFaults *faults, const SlFaults *others);

/* Counts repeats too, so it tells whether a step went wrong. */
size_t sl_faults_count(const SlFaults *faults);

/* No more will be kept, so the search for more can stop. */
bool sl_faults_full(const SlFaults *faults);

/* File by file, in the order of their lines. */
char **sl_faults_lines(SlFaults *faults);

/* True if there are none. Otherwise they become the error. */
bool sl_faults_pass(SlFaults *faults, GError **error);

#endif
