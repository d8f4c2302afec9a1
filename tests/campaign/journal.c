#include "campaign/journal.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/revision.h"
#include "support/program.h"
#include "support/test.h"

static uint64_t bits_of(double value) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static bool reads_back(double value) {
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  sl_put_number(bytes, value);
  SlCursor cursor = {bytes->data, bytes->len};
  const double read = sl_get_number(&cursor);
  return bits_of(read) == bits_of(value) && cursor.left == 0 && !cursor.failed;
}

TEST(numbers_read_back_exactly) {
  const double edges[] = {0, -0.0, 1, -1, 125, 126, 0.1, 0.1F, 0x1p53 - 1, 0x1p53, 1e300, 5e-324, -INFINITY, NAN};
  for (size_t i = 0; i < G_N_ELEMENTS(edges); i++)
    CHECK(reads_back(edges[i]));
  SlRandom random = test_random(1);
  for (int i = 0; i < 1000; i++) {
    const double value = ldexp(sl_random_normal(&random), i % 200 - 100);
    CHECK(reads_back(value) && reads_back((float)value) && reads_back(floor(value)));
  }
}

TEST(a_drop_has_the_documented_bytes) {
  static SlTally tallies[2];
  tallies[0].count[0] = 300;
  tallies[0].count[3] = 0.5;
  tallies[0].count[200] = 0.1;
  const uint8_t expected[] = {7, 1,    0xae, 0x02, 4,    1,    0,    0,    0,    0x3f, 0xc9, 0x01,
                              0, 0x9a, 0x99, 0x99, 0x99, 0x99, 0x99, 0xb9, 0x3f, 0,    0};
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  sl_put_drop(bytes, 7, tallies, 2);
  CHECK(bytes->len == sizeof expected && memcmp(bytes->data, expected, sizeof expected) == 0);

  static SlTally read[2];
  for (size_t size = 0; size <= sizeof expected; size++) {
    SlCursor cursor = {expected, size};
    sl_get_drop(&cursor, read, 2);
    CHECK(cursor.failed == (size < sizeof expected));
  }
  for (size_t count = 0; count < SL_COUNT_END; count++)
    CHECK(read[0].count[count] == tallies[0].count[count] && read[1].count[count] == 0);
}

enum { BATCHES = 3 };
static const char identity[] = "seed: 7\n";

/* Batch n is drop n, with one chunk. `ends` are the file's size after each. */
static void write_journal(const char *folder, gssize *ends) {
  g_autoptr(SlJournal) journal = sl_journal_open(folder, true, NULL);
  g_autoptr(GBytes) bytes = g_bytes_new_static("payload", 7);
  sl_journal_add_build(journal, "9.9 (avx2)");
  CHECK(sl_journal_begin(journal, (SlShard){1, 3}, NULL) && sl_journal_put_point(journal, identity, NULL));
  for (uint32_t drop = 0; drop < BATCHES; drop++) {
    g_autoptr(SlBatch) batch = sl_batch_new((SlDrops){drop, drop + 1}, true);
    SlChunk chunk;
    CHECK(sl_journal_put_chunk(journal, bytes, &chunk, NULL));
    g_array_append_val(batch->chunks, chunk);
    batch->tallies = g_bytes_ref(bytes);
    CHECK(sl_journal_put_batch(journal, sl_journal_key(identity), batch, NULL));
    ends[drop] = test_file_size(folder, SL_JOURNAL_FILE);
  }
  CHECK(sl_journal_finish(journal, NULL));
}

/* Returns a bit for each drop that can be read back with its time series. The journal must take new records too. */
static uint32_t recover(const char *folder, const char *data, gssize size, bool damaged) {
  test_file_write_bytes(folder, SL_JOURNAL_FILE, data, size);
  g_autoptr(SlJournal) journal = sl_journal_open(folder, true, NULL);
  CHECK(sl_journal_load(journal, NULL));
  g_autofree char *damage = sl_journal_damage(journal);
  CHECK((damage != NULL) == damaged);
  if (damaged) {
    CHECK(journal->revision == SL_MODEL_REVISION && journal->shard.index == 1 && journal->shard.count == 3);
    CHECK(journal->builds->len == 1 && strcmp(journal->builds->pdata[0], "9.9 (avx2)") == 0);
  } else {
    CHECK(!journal->finished);
  }
  CHECK(sl_journal_begin(journal, (SlShard){4, 5}, NULL) && sl_journal_accept_damage(journal, NULL));
  CHECK(sl_journal_load(journal, NULL) && journal->shard.index == 4 && !sl_journal_damage(journal));

  uint32_t drops = 0;
  const SlExtents stored = sl_journal_find(journal, sl_journal_key(identity));
  for (size_t i = 0; i < stored.count; i++) {
    g_autoptr(SlBatch) batch = sl_journal_get_batch(journal, &stored.at[i], NULL);
    if (!CHECK(batch->chunks->len == batch->series) || !batch->series)
      continue;
    g_autoptr(GBytes) rows = sl_journal_get_chunk(journal, &g_array_index(batch->chunks, SlChunk, 0), NULL);
    CHECK(g_bytes_get_size(rows) == 7 && g_bytes_equal(rows, batch->tallies));
    drops |= 1U << batch->drops.first;
  }
  return drops;
}

TEST(a_cut_is_quiet_and_a_flipped_bit_costs_at_most_its_own_batch) {
  g_autoptr(TestFolder) folder = test_folder_new();
  gssize ends[BATCHES];
  write_journal(folder, ends);
  g_autofree char *data = test_file_read(folder, SL_JOURNAL_FILE);
  const gssize size = test_file_size(folder, SL_JOURNAL_FILE);
  const uint32_t all = (1U << BATCHES) - 1;
  for (gssize at = 0; at < size; at++) {
    uint32_t batch = 0; /* that the byte belongs to */
    while (batch < BATCHES && ends[batch] <= at)
      batch++;
    if (at >= SL_HEADER_BYTES)
      CHECK_EQUAL(recover(folder, data, at, false), (1U << batch) - 1);
    for (int bit = 0; bit < 8; bit++) {
      data[at] = (char)(data[at] ^ 1 << bit);
      CHECK_EQUAL((recover(folder, data, size, true) | 1U << batch) & all, all);
      data[at] = (char)(data[at] ^ 1 << bit);
    }
  }
}

TEST(records_are_found_again_after_a_long_hole) {
  enum { HOLE_BYTES = 9 << 20 };
  g_autoptr(TestFolder) folder = test_folder_new();
  gssize ends[BATCHES];
  write_journal(folder, ends);
  g_autofree char *data = test_file_read(folder, SL_JOURNAL_FILE);
  const gssize size = test_file_size(folder, SL_JOURNAL_FILE);
  g_autofree char *holed = g_malloc0(size + HOLE_BYTES);
  memcpy(holed, data, ends[1]);
  memcpy(holed + ends[1] + HOLE_BYTES, data + ends[1], size - ends[1]);
  test_file_write_bytes(folder, SL_JOURNAL_FILE, holed, size + HOLE_BYTES);
  g_autoptr(SlJournal) journal = sl_journal_open(folder, false, NULL);
  CHECK(sl_journal_load(journal, NULL) && journal->finished && journal->extents->len == BATCHES);
  CHECK_EQUAL(journal->records->damaged_bytes, HOLE_BYTES);
}

TEST(a_writer_stops_at_bytes_that_are_not_its_own) {
  g_autoptr(TestFolder) folder = test_folder_new();
  g_autoptr(SlJournal) journal = sl_journal_open(folder, true, NULL);
  CHECK(sl_journal_begin(journal, (SlShard){0}, NULL));
  g_free(test_shell(folder, "echo another writer >>" SL_JOURNAL_FILE));
  const gssize size = test_file_size(folder, SL_JOURNAL_FILE);
  g_autoptr(GError) error = NULL;
  if (CHECK(!sl_journal_put_point(journal, identity, &error)))
    CHECK_CONTAINS(error->message, "another process is writing");
  CHECK(!sl_journal_begin(journal, (SlShard){0}, NULL) && !sl_journal_clear(journal, SL_MODEL_REVISION, NULL));
  CHECK_EQUAL(test_file_size(folder, SL_JOURNAL_FILE), size);
}

TEST(a_journal_remembers_its_run) {
  g_autoptr(TestFolder) folder = test_folder_new();
  gssize ends[BATCHES];
  write_journal(folder, ends);
  g_autoptr(SlJournal) journal = sl_journal_open(folder, false, NULL);
  CHECK(sl_journal_load(journal, NULL) && journal->finished);
  CHECK(journal->shard.index == 1 && journal->shard.count == 3);
  CHECK(journal->builds->len == 1 && strcmp(journal->builds->pdata[0], "9.9 (avx2)") == 0);
  g_autofree char *stored = sl_journal_get_point(journal, &g_array_index(journal->points, SlStoredPoint, 0), NULL);
  CHECK(g_strcmp0(stored, identity) == 0);
  CHECK_EQUAL(sl_journal_find(journal, sl_journal_key("seed: 8\n")).count, 0);
}

TEST(another_format_is_refused_and_left_alone) {
  const char *const cases[][2] = {{"shapelink journal 3\nmore", "later release"},
                                  {"notes", "not a shapelink journal"},
                                  {"shapelink", "not a shapelink journal"},
                                  {"", "not a shapelink journal"}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(TestFolder) folder = test_folder_new();
    test_file_write(folder, SL_JOURNAL_FILE, cases[i][0]);
    g_autoptr(SlJournal) journal = sl_journal_open(folder, true, NULL);
    g_autoptr(GError) error = NULL;
    if (CHECK(!sl_journal_load(journal, &error) && error->code == SL_ERROR_INPUT))
      CHECK_CONTAINS(error->message, cases[i][1]);
    CHECK_EQUAL(test_file_size(folder, SL_JOURNAL_FILE), strlen(cases[i][0]));
  }
}

TEST(a_later_format_is_not_taken_for_a_damaged_header) {
  g_autoptr(TestFolder) folder = test_folder_new();
  test_file_write(folder, SL_JOURNAL_FILE, "shapelink journal 3\n");
  g_autoptr(SlJournal) journal = sl_journal_open(folder, true, NULL);
  g_autoptr(GError) error = NULL;
  CHECK(sl_records_append(journal->records, 'R', (const uint8_t[]){3, SL_MODEL_REVISION}, 2, NULL));
  if (CHECK(!sl_journal_load(journal, &error)))
    CHECK_CONTAINS(error->message, "later release");
}
