/* The service visit: the plant as it is, against its project's reference. */
#ifndef THERMCON_JOBS_PROJECT_CHECK_H
#define THERMCON_JOBS_PROJECT_CHECK_H

#include "jobs/census.h"
#include "jobs/compare.h"
#include "jobs/project_states.h"

typedef enum {
    VERDICT_SAME,
    VERDICT_CHANGED,
    VERDICT_MISSING,
    VERDICT_NEW,
    VERDICT_OTHER_TYPE,
    VERDICT_UNREAD,
    VERDICT_COUNT,
} Verdict;

extern const char *const VERDICT_NAMES[VERDICT_COUNT];

/* A device or a zone; a whole controller where the verdict is that of all its zones. */
typedef struct {
    Seat seat;
    DeviceLabel label;
    Verdict verdict;
    NameText was; /* its titles, or "" */
    NameText is;
    Error remark;          /* why it is unread, or only its type compared; or "" */
    Comparison comparison; /* the reference is the first side */
} Checked;

typedef struct {
    Checked *items;
    size_t count;
    size_t verdicts[VERDICT_COUNT];
} Check;

/* Whether every reference loads, before minutes are spent on the plant. */
Status project_check_references(Project *project, Catalogue *catalogue, Error *error);

/* The seat's port, where that is open; or NULL. */
const Port *project_check_port(const Site *site, Seat seat);

/* The site has the project. The caller frees the check, even after a failure. */
Status project_check(const Site *site, const Census *census, Check *check, Error *error);
void check_free(Check *check);

/* What there is to say beside its verdict, or "". */
Error check_spell(const Checked *checked);

/* "12 devices: 9 the same, 2 changed, 1 missing". */
Error check_summarise(const Check *check);

#endif
