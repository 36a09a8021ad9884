#include "drivers/modbus/recognise.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "drivers/modbus/registers.h"

static const char FAMILY[] = "modbus";

typedef struct {
    LineSettings line;
    RawRead read;
    Status status;
} Answer;

/* No question is asked twice. */
typedef struct {
    Node *node;
    Purpose purpose;
    const Catalogue *catalogue;
    Answer *answers;
    size_t answer_count;
    bool is_there;
    Status unanswered; /* a device that is busy, or silent, may be of that type all the same */
    Status stop;       /* why nothing more can be asked, or STATUS_OK */
    Error *error;
} Interview;

static bool is_answer(Status status)
{
    return status == STATUS_OK || status == STATUS_REFUSED;
}

static const Answer *ask(Interview *interview, const DeviceType *type, RawRead read)
{
    Node *node = interview->node;
    for (const Answer *known = interview->answers;
         known < interview->answers + interview->answer_count; known++)
        if (line_equal(known->line, node->peer.line) && known->read.area == read.area &&
            known->read.start == read.start && known->read.count == read.count)
            return known;
    Node asked = *node;
    RtuMessage reply = {0};
    Error error;
    asked.peer.gap = GREATER(type->gap, node->peer.gap);
    asked.peer.is_guessed_at = true;
    const Status status =
        interview->stop != STATUS_OK
            ? interview->stop
            : registers_ask(&asked, interview->purpose,
                            registers_request(read.area, read.start, read.count),
                            interview->is_there ? REQUEST_READ : REQUEST_IDENTIFY, &reply, &error);
    const bool ends =
        status == STATUS_PORT || status == STATUS_DEFERRED || status == STATUS_DOUBTFUL;
    /* The first silence is on the likeliest line, and noise says more than silence. */
    if (interview->stop == STATUS_OK && status != STATUS_OK &&
        (ends || status == STATUS_GARBLED || interview->answer_count == 0))
        *interview->error = error;
    if (ends)
        interview->stop = status;
    if (interview->is_there && !is_answer(status))
        node->ignores_unknown_places = node->ignores_unknown_places || !ends;
    if (!is_answer(status) || registers_is_busy(reply.exception))
        interview->unanswered = interview->unanswered == STATUS_GARBLED ? STATUS_GARBLED : status;
    interview->is_there = interview->is_there || is_answer(status);
    node->peer.doubtful = node->peer.doubtful && !interview->is_there;
    memcpy(read.words, reply.words, sizeof read.words);
    interview->answers = memory_extend(interview->answers, interview->answer_count, sizeof(Answer));
    interview->answers[interview->answer_count] = (Answer){node->peer.line, read, status};
    return &interview->answers[interview->answer_count++];
}

static RawRead question_of(const DeviceType *type, const Sign *sign)
{
    return (RawRead){device_type_area(type, sign->place), sign->place.address,
                     .count = sign_length(sign)};
}

static bool shows(Interview *interview, const DeviceType *type, const Signs *signs)
{
    /* Its table may be loaded anew while a reply is awaited. */
    const Signs own = *signs;
    for (const Sign *sign = own.items; sign < own.items + own.count; sign++) {
        const Answer *answer = ask(interview, type, question_of(type, sign));
        if (answer->status != STATUS_OK || !sign_holds(sign, answer->read.words))
            return false;
    }
    return signs->count > 0;
}

/* The last that was loaded comes first, so the user's come before the shipped ones. */
static DeviceType *type_at(const Catalogue *catalogue, size_t place)
{
    DeviceType *type = catalogue->types[catalogue->type_count - 1 - place];
    return text_equal(type->family, FAMILY) ? type : NULL;
}

/* Each silence costs seconds, so such a device is not asked for types that nobody has named. */
static bool is_worth_asking(const Interview *interview, const DeviceType *type)
{
    const Node *node = interview->node;
    return !type->is_shipped || !node->ignores_unknown_places || type == node->chosen ||
           type == node->identity.table;
}

static void add_likely(Identity *identity, DeviceType *type)
{
    size_t place = 0;
    while (place < LIKELY_LIMIT && identity->likely[place] != NULL)
        place++;
    if (place < LIKELY_LIMIT)
        identity->likely[place] = type;
}

static void match(Interview *interview, bool among_shipped, Identity *identity)
{
    for (size_t i = 0; i < interview->catalogue->type_count; i++) {
        DeviceType *type = type_at(interview->catalogue, i);
        if (type == NULL || type->is_shipped != among_shipped ||
            !is_worth_asking(interview, type) || !shows(interview, type, &type->identify))
            continue;
        const bool is_stronger =
            identity->table == NULL ||
            (identity->table->is_shipped == among_shipped &&
             signs_are_weak(&identity->table->identify) && !signs_are_weak(&type->identify));
        if (identity->table != NULL)
            add_likely(identity, is_stronger ? identity->table : type);
        identity->table = is_stronger ? type : identity->table;
    }
}

static void note_hints(Interview *interview, Identity *identity)
{
    const Node *node = interview->node;
    if (node->chosen != NULL && shows(interview, node->chosen, &node->chosen->hints)) {
        add_likely(identity, node->chosen);
        return;
    }
    for (size_t i = 0; node->identity.driver == NULL && i < interview->catalogue->type_count; i++) {
        DeviceType *type = type_at(interview->catalogue, i);
        if (type != NULL && !node->ignores_unknown_places && shows(interview, type, &type->hints))
            add_likely(identity, type);
    }
}

static bool is_as_known(Interview *interview)
{
    const Identity *known = &interview->node->identity;
    return (known->fit == FIT_EXACT || known->fit == FIT_INFERRED) &&
           shows(interview, known->table, &known->table->identify);
}

static Status conclude(Interview *interview, Identity *identity)
{
    Identity found = {identity->driver, .address = interview->node->peer.address};
    if (is_as_known(interview)) {
        found = interview->node->identity;
    } else {
        match(interview, false, &found);
        if (found.table == NULL || signs_are_weak(&found.table->identify))
            match(interview, true, &found);
        if (found.table != NULL) {
            found.fit = found.likely[0] != NULL || signs_are_weak(&found.table->identify)
                            ? FIT_INFERRED
                            : FIT_EXACT;
            text_copy(found.type, sizeof found.type, found.table->name);
        }
    }
    if (found.table != NULL) {
        *identity = found;
    } else {
        note_hints(interview, identity);
        identity->unanswered =
            interview->unanswered != STATUS_OK ? interview->unanswered : identity->unanswered;
    }
    free(interview->answers);
    return interview->stop;
}

Status recognise_on_line(Node *node, Purpose purpose, const Catalogue *catalogue,
                         Identity *identity, Error *error)
{
    Interview interview = {node, purpose, catalogue, .is_there = true, .error = error};
    return conclude(&interview, identity);
}

/* A raw gateway keeps its own speed and format, and Modbus TCP its own framing too. */
static bool sounds_alike(const Bus *bus, LineSettings a, LineSettings b)
{
    return bus->link_type == LINK_MODBUS_TCP ||
           (bus->link_type == LINK_RAW_TCP ? a.modbus_ascii == b.modbus_ascii : line_equal(a, b));
}

/* One question on a line does for all shipped types. */
static bool answers_on(Interview *interview, const DeviceType *type, RawRead question,
                       LineSettings line)
{
    Node *node = interview->node;
    for (size_t i = 0; type->is_shipped && type != node->chosen && i < interview->answer_count; i++)
        if (sounds_alike(node->bus, interview->answers[i].line, line))
            return false;
    node->peer.line = line;
    return is_answer(ask(interview, type, question)->status);
}

/* False for a type that has nothing to be asked for. */
static bool first_question(Catalogue *catalogue, DeviceType *type, bool is_chosen,
                           RawRead *question)
{
    const Signs *signs = type->identify.count > 0 ? &type->identify : &type->hints;
    const Model *model = NULL;
    Error error;
    if (signs->count > 0)
        *question = question_of(type, signs->items);
    if (signs->count > 0 || !is_chosen || model_of(catalogue, type, &model, &error) != STATUS_OK ||
        model->readable_count == 0)
        return signs->count > 0;
    const size_t pv = model_find_role(model, ROLE_PV, 0);
    const Param *param = pv != NO_PARAM ? &model->params[pv] : model->readable[0];
    *question =
        (RawRead){param->area, (uint16_t)param->position, .count = (uint16_t)param->row->length};
    return true;
}

typedef enum {
    SEARCH_CHOSEN,
    SEARCH_USERS,
    SEARCH_USUAL_LINE,
    SEARCH_OTHER_LINES,
    SEARCH_COUNT
} Search;

static bool answers_as(Interview *interview, Catalogue *catalogue, DeviceType *type, Search search,
                       LineSettings usual)
{
    const Node *node = interview->node;
    RawRead question;
    if (!(search == SEARCH_CHOSEN ? type == node->chosen
                                  : type->is_shipped == (search != SEARCH_USERS)) ||
        !first_question(catalogue, type, search == SEARCH_CHOSEN, &question))
        return false;
    if (node->line_is_fixed || search == SEARCH_USUAL_LINE || type->line_count == 0)
        return answers_on(interview, type, question, usual);
    /* Another line than the usual one is where it was found before. */
    if (search == SEARCH_CHOSEN && !line_equal(usual, MODBUS_PROTOCOL.factory_line) &&
        answers_on(interview, type, question, usual))
        return true;
    for (size_t i = 0; i < type->line_count; i++)
        if (answers_on(interview, type, question, type->lines[i]))
            return true;
    return search == SEARCH_CHOSEN && answers_on(interview, type, question, usual);
}

Status recognise_anywhere(Node *node, Purpose purpose, Catalogue *catalogue, Identity *identity,
                          Error *error)
{
    Interview interview = {node, purpose, catalogue, .error = error};
    const LineSettings usual = node->peer.line;
    error_format(error, "no table describes a Modbus device; add one");
    text_copy(identity->type, sizeof identity->type, NAMELESS_TYPE);
    bool is_there =
        node->identity.driver != NULL && (is_as_known(&interview) || interview.is_there);
    for (Search search = SEARCH_CHOSEN; !is_there && search < SEARCH_COUNT; search++) {
        for (size_t i = 0; !is_there && interview.stop == STATUS_OK && i < catalogue->type_count;
             i++) {
            DeviceType *type = type_at(catalogue, i);
            is_there = type != NULL && answers_as(&interview, catalogue, type, search, usual);
        }
    }
    if (is_there) {
        node->line_is_fixed = true;
        return conclude(&interview, identity);
    }
    node->peer.line = usual;
    free(interview.answers);
    return interview.stop != STATUS_OK              ? interview.stop
           : interview.unanswered == STATUS_GARBLED ? STATUS_GARBLED
                                                    : STATUS_TIMEOUT;
}
