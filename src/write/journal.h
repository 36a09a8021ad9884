/* Every write, as a line of JSON in a file that only grows. thermcon(1) describes the fields. */
#ifndef THERMCON_WRITE_JOURNAL_H
#define THERMCON_WRITE_JOURNAL_H

#include <jansson.h>
#include <stdint.h>

#include "base/file.h"
#include "base/memory.h"

#define JOURNAL_FILE "journal.jsonl"

#define JOURNAL_VALUE "value"
#define JOURNAL_ACTION "action"
/* The steps around a write have their STEP_NAMES for kinds. */
#define JOURNAL_COMMIT "commit"
#define JOURNAL_UNDONE "undone"
#define JOURNAL_PLAN "plan" /* what a batch is to end with; no write, and never listed */
#define JOURNAL_INTENT "intent"

/* An intent and its outcome share an id. What was read back has "" for a missing field. */
typedef struct {
    const char *id;
    const char *batch;
    const char *undoes;
    const char *time;
    const char *user;
    const char *port;
    const char *device;
    const char *type;
    const char *kind;
    const char *key;
    const char *name;
    const char *old;
    const char *old_exact;
    const char *old_unit;
    const char *new;
    const char *unit;
    const char *held;
    const char *storage;
    const char *outcome;
    const char *may_follow;
    const char *port_as_given;
    const char *request;
    const char *remaining;
    const char *group;
    const char *project_port; /* its number, which stays when the port's name does not */
    const char *label;
} JournalEntry;

typedef struct {
    char text[48];
} JournalId;

/* The user's own, or one that lasts as long as the program: for the demo, and for opened files. */
Path journal_path(bool is_scratch);

JournalId journal_new_id(void);

/* As it stands in the file. */
json_t *journal_json(const JournalEntry *entry);

/* Adds the time and the user, and returns once the lines are on the disk. */
Status journal_append(const char *path, const JournalEntry *entries, size_t count, Error *error);

/* The entry's texts overwrite the line. False, with the line unchanged, where it is no entry. */
bool journal_parse(char *line, JournalEntry *entry);

/* The same in any letter case, as an Index compares. */
uint32_t journal_hash_id(const char *id);

/* The hash of the id that the line has if it is an entry. False where only parsing can tell. */
bool journal_skim(const char *line, uint32_t *hash);

typedef struct {
    Arena arena;
    JournalEntry *entries; /* oldest first, each write once, as it last stood */
    size_t count;
    size_t unreadable; /* lines that a full disk cut short, or a newer release wrote */
} Journal;

/* All that a JournalReader gives for the last `limit` bytes. A missing file is an empty journal. */
Status journal_read(const char *path, size_t limit, Journal *journal, Error *error);

/* Keeps a copy of an entry that was read. A zeroed Journal is empty. */
void journal_add(Journal *journal, const JournalEntry *entry);
void journal_free(Journal *journal);

enum { JOURNAL_RECENT = 1 << 20 };

#endif
