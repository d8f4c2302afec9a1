/* Finished drops on disk, found again by what decides their outcome. docs/campaigns.md defines the format.
 *
 * One thread at a time may write. Others may read and sync meanwhile. Look-ups see the file as it was last loaded or
 * refreshed. */
#ifndef SL_CAMPAIGN_JOURNAL_H
#define SL_CAMPAIGN_JOURNAL_H

#include "campaign/records.h"
#include "campaign/shard.h"
#include "results/provenance.h"

#define SL_JOURNAL_FILE "journal.bin"

/* Where a batch is stored. */
typedef struct {
  uint64_t key, offset;
  SlDrops drops;
  bool series;
  bool of_this_run;
} SlExtent;

/* Those of one point, by their first drop. They may overlap and leave gaps. */
typedef struct {
  const SlExtent *at;
  size_t count;
} SlExtents;

typedef struct {
  uint64_t key, offset;
} SlStoredPoint;

typedef struct {
  SlRecords *records;
  GArray *extents;   /* of SlExtent, by key and first drop */
  GArray *added;     /* of SlExtent, which look-ups do not see yet */
  GArray *points;    /* of SlStoredPoint */
  GPtrArray *builds; /* the names of those that made the results, or are about to */
  guint builds_written;
  uint32_t revision;     /* of the model that made them; 0 if damage took every record of it */
  SlShard shard;         /* of the last run; a count of 0 if it is not known */
  bool finished;         /* whether that run reached its end */
  size_t lost_points;    /* that the folder's tables have, and it lacks */
  uint64_t known_damage; /* the damaged bytes that an earlier run has told of */
} SlJournal;

/* Takes the folder's lock, and reads nothing yet. */
SlJournal *sl_journal_open(const char *folder, bool write, GError **error);
void sl_journal_close(SlJournal *journal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlJournal, sl_journal_close)

bool sl_journal_load(SlJournal *journal, GError **error);

/* Lets look-ups find the batches that were put since. */
void sl_journal_refresh(SlJournal *journal);

/* Notes a point whose drops it once had. It then counts among the journal's `points`, though it cannot be read. */
void sl_journal_note_lost_point(SlJournal *journal, uint64_t key);

/* What the load found damaged, unless an earlier run has told of it: a sentence to be freed, or NULL. */
char *sl_journal_damage(const SlJournal *journal);

/* Discards everything, and makes it a journal for drops of `revision`. */
bool sl_journal_clear(SlJournal *journal, uint32_t revision, GError **error);

/* Starts a run after what was loaded. */
bool sl_journal_begin(SlJournal *journal, SlShard shard, GError **error);

/* Records that the user has been told of the damage. */
bool sl_journal_accept_damage(SlJournal *journal, GError **error);
bool sl_journal_finish(SlJournal *journal, GError **error);

/* Notes a program whose results may follow. It is recorded with the next batch. */
void sl_journal_add_build(SlJournal *journal, const char *build);

/* The builds that have been recorded. */
SlProvenance *sl_journal_provenance(const SlJournal *journal);

/* `identity` is from sl_point_identity. */
uint64_t sl_journal_key(const char *identity);
SlExtents sl_journal_find(const SlJournal *journal, uint64_t key);

/* A point goes before its first batch, and the chunks of a batch before the batch. */
bool sl_journal_put_point(SlJournal *journal, const char *identity, GError **error);
bool sl_journal_put_chunk(SlJournal *journal, GBytes *rows, SlChunk *chunk, GError **error);
bool sl_journal_put_batch(SlJournal *journal, uint64_t key, const SlBatch *batch, GError **error);

char *sl_journal_get_point(const SlJournal *journal, const SlStoredPoint *point, GError **error);
GBytes *sl_journal_get_chunk(const SlJournal *journal, const SlChunk *chunk, GError **error);
SlBatch *sl_journal_get_batch(const SlJournal *journal, const SlExtent *extent, GError **error);

#endif
