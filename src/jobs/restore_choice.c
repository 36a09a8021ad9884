#include "jobs/restore_choice.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/keys.h"
#include "write/past.h"

/* Parameters are numbered as in the source's model. */
typedef struct {
    Restore *restore;
    const Values *source;
    const Values *now;
    Unsettled *unsettled; /* by the device's numbers */
    bool awaits_setpoint; /* the one that is to be in force cannot be read yet */
} Choice;

static size_t own_param(const Choice *choice, size_t param)
{
    return model_find_like(choice->now->model, choice->source->model, param);
}

static const Reading *held(const Choice *choice, size_t param)
{
    return &choice->now->readings[own_param(choice, param)];
}

static bool differs(const Choice *choice, size_t param)
{
    return snapshot_has(choice->restore->source, param) &&
           !value_same(choice->source->model, param, &choice->source->readings[param],
                       held(choice, param));
}

static void omit(Restore *restore, size_t source_param, const char *reason, bool may_follow)
{
    const Values *values = &restore->source->values;
    const Param *param = &values->model->params[source_param];
    restore->omissions =
        memory_extend(restore->omissions, restore->omission_count, sizeof(Omission));
    restore->omissions[restore->omission_count++] = (Omission){
        param->key, param->full_name,
        value_with_unit(values, source_param, &values->readings[source_param]), reason, may_follow};
}

/* By its key or by a group. */
static bool is_named(const Values *values, size_t param, const char *name)
{
    const Param *own = &values->model->params[param];
    size_t found = NO_PARAM;
    Error error;
    if (text_equal(name, PID_GROUP) && own->role >= ROLE_BAND && own->role <= ROLE_DERIVATIVE)
        name = ROLE_NAMES[own->role];
    if (key_is_setpoint_in_use(values->model, name))
        return key_find(values, name, &found, &error) == STATUS_OK && found == param;
    return model_find(values->model, name) == param || model_in_group(own, name);
}

static bool is_asked_for(const Restore *restore, size_t param)
{
    char *list = memory_copy_text(restore->included != NULL ? restore->included : "");
    bool found = false;
    for (char *rest = restore->included != NULL ? list : NULL; !found && rest != NULL;)
        found = is_named(&restore->source->values, param, text_split(&rest, ','));
    free(list);
    return found;
}

/* A file does not say which port's tlk:1 it has. */
static bool may_be_of_namesake(const Snapshot *source, const Device *device)
{
    const bool knows_port = source->port != NULL && source->name.driver == device->node.driver;
    return knows_port ? strcmp(source->port, device->port->name) != 0 : device->label.port != 0;
}

static bool is_same_device(const Restore *restore)
{
    return text_equal(device_name_text(restore->source->name).text,
                      device_id(restore->device).text) &&
           strcmp(restore->source->type, restore->device->node.identity.type) == 0 &&
           (restore->device->is_offline || !may_be_of_namesake(restore->source, restore->device));
}

/* Why a restore never writes it as things stand, or NULL. */
static const char *reason_against(const Choice *choice, size_t param)
{
    Restore *restore = choice->restore;
    const Param *own = &choice->source->model->params[param];
    if (own->backup == BACKUP_SAVE && !own->row->writable)
        return _("it is not written over the line; set it at the device");
    if (own->backup == BACKUP_SAVE)
        return _("it could start or stop something; set it yourself");
    if (own->backup == BACKUP_HARDWARE && !is_asked_for(restore, param))
        return arena_format(
            &restore->arena,
            _("it belongs to one piece of hardware; set it yourself, or add --include %s"),
            own->key);
    if (own->backup == BACKUP_INSTALLATION && !is_same_device(restore) &&
        !is_asked_for(restore, param))
        return arena_format(&restore->arena,
                            _("it corrects the sensor of %s; set it yourself, or add --include %s"),
                            device_name_text(restore->source->name).text, own->key);
    if (!snapshot_is_within_limits(restore->source, param))
        return _("it is outside its limits");
    return held(choice, param)->state == READING_UNREAD ? _("the running program sets it") : NULL;
}

/* The last is what no write can change, such as decimals that are set at the panel. */
typedef enum { MEANING_SAME, MEANING_RESTORED, MEANING_STAYS_OTHER, MEANING_FIXED } Meaning;

/* Whether the number means on the device what it means in the source. */
static Meaning meaning_of(const Choice *choice, size_t param)
{
    const Model *model = choice->source->model;
    Meaning meaning = MEANING_SAME;
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].gives_meaning && model_takes_meaning(model, param, i) &&
            differs(choice, i) && held(choice, i)->state == READING_OK)
            meaning = GREATER(meaning, reason_against(choice, i) == NULL ? MEANING_RESTORED
                                       : model->params[i].row->writable  ? MEANING_STAYS_OTHER
                                                                         : MEANING_FIXED);
    return meaning;
}

static void add_change(Restore *restore, size_t param, bool is_incidental, bool is_optional)
{
    const Snapshot *source = restore->source;
    const Values *values = &source->values;
    Arena *arena = &restore->arena;
    changes_add(&restore->changes,
                (Change){
                    .key = values->model->params[param].key,
                    .text = arena_text(
                        arena, value_spell_exactly(values, param, &values->readings[param]).text),
                    .origin = source->path != NULL && !is_optional
                                  ? arena_format(arena, "%s:%u", source->path, source->lines[param])
                                  : NULL,
                    .is_optional = is_optional,
                    .is_incidental = is_incidental,
                });
}

static bool is_other_unit(const Choice *choice, size_t unit)
{
    return unit != NO_PARAM && differs(choice, unit) && held(choice, unit)->state == READING_OK;
}

static void consider(const Choice *choice, size_t param)
{
    Restore *restore = choice->restore;
    const Param *own = &choice->source->model->params[param];
    const Meaning meaning = meaning_of(choice, param);
    const bool is_different = differs(choice, param) || is_other_unit(choice, own->unit_from) ||
                              is_other_unit(choice, own->per_from);
    const bool is_unsettled = choice->unsettled[own_param(choice, param)] != UNSETTLED_NOT;
    if (!is_different && meaning != MEANING_RESTORED && !is_unsettled)
        return;
    const char *reason = reason_against(choice, param);
    if (reason != NULL && is_different)
        omit(restore, param, reason, false);
    else if (reason == NULL && held(choice, param)->state != READING_OK)
        omit(restore, param, _("the device does not have it as it is built or configured"), true);
    else if (reason == NULL && choice->awaits_setpoint &&
             (own->role == ROLE_SETPOINT || own->role == ROLE_SP_SELECT))
        omit(restore, param, _("the setpoint that is to be in force is not available"), true);
    else if (reason == NULL)
        add_change(restore, param, !is_different && !is_unsettled,
                   meaning == MEANING_STAYS_OTHER ||
                       (meaning == MEANING_FIXED && own->choices_from != NO_PARAM));
}

/* The device shows it, unless the restore is to change what that depends on. */
static bool will_have_unit(const Choice *choice, size_t unit)
{
    const Model *model = choice->source->model;
    const Condition condition = model->params[unit].row->units_if;
    const size_t input = condition.key != NULL ? model_find(model, condition.key) : NO_PARAM;
    return input != NO_PARAM && differs(choice, input)
               ? values_meet(choice->source, input, condition)
               : held(choice, unit)->state == READING_OK;
}

/*
 * A number without its unit means nothing. Nor is it left out for that, for the rest would then
 * give it another meaning: an alarm's new type to its old limit, new times to old targets.
 */
static Status check_unit(const Choice *choice, size_t param, size_t unit, Error *error)
{
    const Snapshot *source = choice->restore->source;
    const Param *params = choice->source->model->params;
    if (unit == NO_PARAM || !snapshot_has(source, param))
        return STATUS_OK;
    if (source->path != NULL && !snapshot_has(source, unit) && will_have_unit(choice, unit))
        return FAIL(error, STATUS_INVALID,
                    "%s:%u: %s: its meaning depends on %s, which the file lacks", source->path,
                    source->lines[param], params[param].key, params[unit].key);
    if (is_other_unit(choice, unit) && reason_against(choice, unit) != NULL &&
        reason_against(choice, param) == NULL)
        return FAIL(
            error, STATUS_INVALID,
            "%s (%s) is %s, and a restore does not write it; first set it to %s at the device",
            params[unit].key, params[unit].label,
            value_text(choice->now, own_param(choice, unit)).text,
            value_text(choice->source, unit).text);
    return STATUS_OK;
}

static Status check_units(const Choice *choice, Error *error)
{
    const Model *model = choice->source->model;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < model->count; i++) {
        status = check_unit(choice, i, model->params[i].unit_from, error);
        if (status == STATUS_OK)
            status = check_unit(choice, i, model->params[i].per_from, error);
    }
    return status;
}

static Status check_included(const Restore *restore, Error *error)
{
    const Values *values = &restore->source->values;
    char *list = memory_copy_text(restore->included != NULL ? restore->included : "");
    Status status = STATUS_OK;
    for (char *rest = restore->included != NULL ? list : NULL;
         status == STATUS_OK && rest != NULL;) {
        const char *name = text_split(&rest, ',');
        size_t param = 0;
        while (param < values->model->count && !is_named(values, param, name))
            param++;
        if (param == values->model->count)
            status = key_find(values, name, &param, error);
    }
    free(list);
    return status;
}

Status restore_choose(Restore *restore, WriteJob *job, Error *error)
{
    const Values *source = &restore->source->values;
    Choice choice = {restore, source, &restore->now.values,
                     .unsettled = memory_new(restore->now.values.model->count, sizeof(Unsettled))};
    const bool is_first_round = restore->changes.count == 0;
    if (is_first_round)
        past_mark_unsettled(restore->device, job, choice.unsettled);
    const size_t setpoint = values_setpoint(source, 1);
    const size_t select = model_find_role(source->model, ROLE_SP_SELECT, 0);
    const size_t their_number =
        select != NO_PARAM ? source->model->params[select].upper.param : NO_PARAM;
    choice.awaits_setpoint = is_first_round && setpoint != NO_PARAM &&
                             held(&choice, setpoint)->state == READING_UNAVAILABLE &&
                             their_number != NO_PARAM && differs(&choice, their_number);
    restore->omission_count = 0;
    Status status = check_included(restore, error);
    if (status == STATUS_OK)
        status = check_units(&choice, error);
    for (size_t i = 0; status == STATUS_OK && i < source->model->count; i++)
        if (snapshot_has(restore->source, i))
            consider(&choice, i);
    free(choice.unsettled);
    return status;
}

void restore_note_left_out(Restore *restore)
{
    Changes *changes = &restore->changes;
    size_t kept = changes->settled;
    for (size_t i = kept; i < changes->count; i++) {
        const Change *change = &changes->items[i];
        if (change->left_out[0] == '\0')
            changes->items[kept++] = *change;
        else if (!change->is_implied)
            omit(restore, model_find(restore->source->values.model, change->key),
                 arena_text(&restore->arena, change->left_out), false);
    }
    changes->count = kept;
}
