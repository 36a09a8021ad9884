#include "site/device_table.h"

#include <string.h>

#include "base/text.h"
#include "site/choices.h"
#include "site/membership.h"

static bool is_likely(const Identity *identity, const DeviceType *type)
{
    for (size_t i = 0; i < LIKELY_LIMIT; i++)
        if (identity->likely[i] == type)
            return true;
    return false;
}

NameText device_likely_tables(const Device *device)
{
    DeviceType *const *likely = device->node.identity.likely;
    NameText out = {""};
    for (size_t i = 0; i < LIKELY_LIMIT && likely[i] != NULL; i++)
        if (likely[i] != device->node.identity.table)
            text_join(out.text, sizeof out.text, _(" or "), likely[i]->name);
    return out;
}

static void explain_missing_table(Device *device)
{
    const Identity *identity = &device->node.identity;
    const NameText likely = device_likely_tables(device);
    if (likely.text[0] != '\0')
        error_format(&device->trouble,
                     "it does not say what it is, but looks like %s; choose its table with "
                     "--table, or with t in the console",
                     likely.text);
    else if (identity_is_nameless(identity))
        error_format(&device->trouble,
                     "it does not say what it is; choose a table with --table or t, or make one "
                     "with \"tables import\" or from its registers");
    else
        error_format(&device->trouble,
                     "there is no table for the type \"%s%s%s\"; add one (see thermcon-tables(5)), "
                     "or choose one with --table",
                     identity->type, identity->version[0] != '\0' ? _(" version ") : "",
                     identity->version);
}

static void load_model(Device *device)
{
    Node *node = &device->node;
    const Identity *identity = &node->identity;
    const Model *model = NULL;
    if (identity->obstacle != NULL)
        error_format(&device->trouble, "%s", identity->obstacle);
    else if (identity->table == NULL)
        explain_missing_table(device);
    else if (model_of(device->catalogue, identity->table, &model, &device->trouble) != STATUS_OK)
        error_format(&device->trouble, "its table is broken: %s", device->trouble.text);
    node_use_model(node, model);
    node->peer.gap = identity->table != NULL ? identity->table->gap : 0;
    device->generation++;
    device->table_agreed = device->doubts_agreed = false;
    device->polled = 0;
}

/* Families that share a protocol are told apart by their tables alone. */
static bool can_take(const Device *device, const DeviceType *type)
{
    const Driver *own = device->node.driver;
    const Driver *other = driver_named(type->family);
    return text_equal(type->family, own->family) ||
           (other != NULL && own->read_raw != NULL && other->protocol == own->protocol);
}

static void use_table(Device *device, DeviceType *type)
{
    Node *node = &device->node;
    node->identity.table = node->chosen = type;
    node->identity.fit = FIT_CHOSEN;
    if (node->driver->read_raw != NULL)
        node->driver = driver_named(type->family);
}

static bool remembers_choices(const Device *device)
{
    return membership_seat(device).port != 0 ||
           (device->node.driver->read_raw != NULL && !device->port->options.leaves_no_trace);
}

void device_expect_table(Device *device, const char *name)
{
    Node *node = &device->node;
    TableChoice choice = {NULL};
    if (remembers_choices(device))
        choice = choices_recall(device->port, device_name_of(&device->node), device->catalogue);
    DeviceType *type = name != NULL ? catalogue_type(device->catalogue, name) : choice.table;
    node->chosen = type != NULL && can_take(device, type) ? type : NULL;
    device->expects_signs = name == NULL && choice.showed_signs;
    if (choice.table != NULL && choice.line.baud != 0 && !node->line_is_fixed &&
        text_equal(choice.table->family, node->driver->family))
        node->peer.line = choice.line;
}

/* A project keeps a choice for any device, as long as that says the same of itself. */
static bool was_chosen_for(const Device *device, const DeviceType *chosen)
{
    const Identity *identity = &device->node.identity;
    const ProjectDevice *member = membership_of(device);
    return member != NULL && text_equal(member->table, chosen->name) &&
           !identity_is_nameless(identity) && strcmp(member->type, identity->type) == 0 &&
           strcmp(member->version, identity->version) == 0;
}

void device_take_identity(Device *device, const Identity *identity)
{
    Node *node = &device->node;
    DeviceType *chosen = node->chosen;
    node->identity = *identity;
    node->driver = identity->driver;
    node->sales_code[0] = '\0';
    device->has_read_sales_code = false;
    device->is_nameless = identity->table == NULL;
    /* What is remembered is a hint: another plant may have another make at this address. */
    if (chosen != NULL && (was_chosen_for(device, chosen) ||
                           (device->is_nameless && node->driver->read_raw != NULL &&
                            (!device->expects_signs || is_likely(identity, chosen)))))
        use_table(device, chosen);
    load_model(device);
}

bool device_keeps_its_table(const Device *device, const Identity *found)
{
    const Identity *known = &device->node.identity;
    return known->fit != FIT_CHOSEN || !is_likely(known, known->table) || found->table != NULL ||
           found->unanswered != STATUS_OK || is_likely(found, known->table);
}

static Status remember(Device *device, DeviceType *type, Error *error)
{
    device->expects_signs = type != NULL && is_likely(&device->node.identity, type);
    if ((!device->is_nameless && membership_seat(device).port == 0) || !remembers_choices(device))
        return STATUS_OK;
    const TableChoice choice = {type, device->node.peer.line, device->expects_signs};
    const TableChoice before =
        choices_recall(device->port, device_name_of(&device->node), device->catalogue);
    return before.table == type && (type == NULL || (line_equal(before.line, choice.line) &&
                                                     before.showed_signs == choice.showed_signs))
               ? STATUS_OK
               : choices_remember(device->port, device_name_of(&device->node), choice, error);
}

static Status drop_table(Device *device, Error *error)
{
    Node *node = &device->node;
    node->chosen = NULL;
    if (device->is_nameless) {
        node->identity.table = NULL;
        node->identity.fit = FIT_UNKNOWN;
        load_model(device);
    }
    return remember(device, NULL, error);
}

Status device_choose_table(Device *device, const char *name, Error *error)
{
    DeviceType *type = catalogue_type(device->catalogue, name);
    const Model *model = NULL;
    if (type == NULL && text_equal(name, NO_TABLE))
        return drop_table(device, error);
    if (type == NULL || !can_take(device, type) ||
        (!device->is_nameless && !text_equal(type->family, device->node.driver->family)))
        return FAIL(error, STATUS_INVALID,
                    "there is no %s table \"%s\"; \"thermcon tables list\" names them",
                    device->node.driver->family, name);
    const Status status = model_of(device->catalogue, type, &model, error);
    if (status != STATUS_OK)
        return status;
    if (type != device->node.identity.table) {
        use_table(device, type);
        load_model(device);
    }
    /* Where that fails, it is only asked for again. */
    Error unsaved;
    remember(device, device->node.identity.fit == FIT_CHOSEN ? type : NULL, &unsaved);
    return STATUS_OK;
}

size_t device_list_tables(const Device *device, const DeviceType **tables)
{
    const Catalogue *catalogue = device->catalogue;
    size_t count = 0;
    for (int rank = 0; rank < 4; rank++) {
        for (size_t i = 0; i < catalogue->type_count; i++) {
            const DeviceType *type = catalogue->types[i];
            const bool is_own = text_equal(type->family, device->node.driver->family);
            if ((is_own || (device->is_nameless && can_take(device, type))) &&
                rank == (is_likely(&device->node.identity, type) ? 0
                         : !type->is_shipped                     ? 1
                         : is_own                                ? 2
                                                                 : 3))
                tables[count++] = type;
        }
    }
    return count;
}
