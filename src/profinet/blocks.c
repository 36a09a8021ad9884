#include "profinet/blocks.h"

#include <string.h>

#include "base/text.h"

enum {
    SINGLE_RELATION = 1,
    ACTIVE_AND_OWN_PARAMETERS = 0x11,
    ADVANCED_STARTUP = 0x40000000,
    CLASS_2 = 2
};
enum {
    STARTUP_TENTHS = 100,
    ALARM_TENTHS = 1,
    ALARM_RETRIES = 3,
    ALARM_SIZE = 200,
    RECORD_PADDING = 24
};
static const char CONTROLLER_NAME[] = "thermcon";

static void put_relation(Packet *packet, const Relation *relation, const Plan *plan)
{
    const size_t mark = put_block(packet, BLOCK_RELATION);
    put16(packet, SINGLE_RELATION);
    put_uuid(packet, relation->id);
    put16(packet, relation->key);
    put_mac(packet, relation->controller);
    put_uuid(packet, relation->controller_object);
    put32(packet, ACTIVE_AND_OWN_PARAMETERS | (plan->advanced_startup ? ADVANCED_STARTUP : 0U));
    put16(packet, STARTUP_TENTHS);
    put16(packet, ETHER_PROFINET);
    put16(packet, strlen(CONTROLLER_NAME));
    put_bytes(packet, CONTROLLER_NAME, strlen(CONTROLLER_NAME));
    put_length_end(packet, mark);
}

static bool is_first_of_api(const Plan *plan, size_t place)
{
    for (size_t i = 0; i < place; i++)
        if (plan->submodules[i].api == plan->submodules[place].api)
            return false;
    return true;
}

/* Those that provide `provided`: with their data if that is the frame's flow, or else with their
 * consumer status. */
static void put_places(Packet *packet, const Plan *plan, uint32_t api, Flow flow, Flow provided)
{
    const Submodule *end = plan->submodules + plan->count;
    size_t count = 0;
    for (const Submodule *each = plan->submodules; each < end; each++)
        count += each->api == api && submodule_provides(each, provided);
    put16(packet, count);
    for (const Submodule *each = plan->submodules; each < end; each++) {
        if (each->api != api || !submodule_provides(each, provided))
            continue;
        put16(packet, each->slot);
        put16(packet, each->subslot);
        put16(packet, flow == provided ? each->data_at[flow] : each->consumer_at[flow]);
    }
}

static void put_cyclic(Packet *packet, const Relation *relation, const Plan *plan, Flow flow)
{
    const size_t mark = put_block(packet, BLOCK_CYCLIC);
    put16(packet, flow + 1U);
    put16(packet, flow + 1U);
    put16(packet, ETHER_PROFINET);
    put32(packet, CLASS_2);
    put16(packet, plan->frame_lengths[flow]);
    put16(packet, relation->frame_ids[flow]);
    put16(packet, plan->send_clock);
    put16(packet, plan->ratio);
    put16(packet, 1); /* the phase */
    put16(packet, 0);
    put32(packet, UINT32_MAX); /* at any time within it */
    put16(packet, plan->watchdog);
    put16(packet, plan->watchdog);
    put16(packet, CYCLIC_PRIORITY << 13U);
    put_mac(packet, (Mac){{0}});
    size_t apis = 0;
    for (size_t i = 0; i < plan->count; i++)
        apis += is_first_of_api(plan, i);
    put16(packet, apis);
    for (size_t i = 0; i < plan->count; i++) {
        if (!is_first_of_api(plan, i))
            continue;
        put32(packet, plan->submodules[i].api);
        put_places(packet, plan, plan->submodules[i].api, flow, flow);
        put_places(packet, plan, plan->submodules[i].api, flow,
                   flow == FLOW_IN ? FLOW_OUT : FLOW_IN);
    }
    put_length_end(packet, mark);
}

static void put_module(Packet *packet, const Submodule *first, size_t count)
{
    const size_t mark = put_block(packet, BLOCK_MODULES);
    put16(packet, 1);
    put32(packet, first->api);
    put16(packet, first->slot);
    put32(packet, first->module_number);
    put16(packet, 0);
    put16(packet, count);
    for (const Submodule *each = first; each < first + count; each++) {
        put16(packet, each->subslot);
        put32(packet, each->number);
        put16(packet,
              (each->lengths[FLOW_IN] > 0 ? 1U : 0U) | (each->lengths[FLOW_OUT] > 0 ? 2U : 0U));
        for (Flow flow = FLOW_IN; flow < FLOW_COUNT; flow++) {
            if (!submodule_provides(each, flow))
                continue;
            put16(packet, flow + 1U);
            put16(packet, each->lengths[flow]);
            put16(packet, 0x0101); /* a byte for each status */
        }
    }
    put_length_end(packet, mark);
}

static void put_alarms(Packet *packet, const Relation *relation)
{
    const size_t mark = put_block(packet, BLOCK_ALARMS);
    put16(packet, 1);
    put16(packet, ETHER_PROFINET);
    put32(packet, 0);
    put16(packet, ALARM_TENTHS);
    put16(packet, ALARM_RETRIES);
    put16(packet, relation->controller_alarms);
    put16(packet, ALARM_SIZE);
    put16(packet, CYCLIC_PRIORITY << 13U);
    put16(packet, (CYCLIC_PRIORITY - 1U) << 13U);
    put_length_end(packet, mark);
}

void blocks_put_connect(Packet *packet, const Relation *relation, const Plan *plan)
{
    put_relation(packet, relation, plan);
    put_cyclic(packet, relation, plan, FLOW_IN);
    put_cyclic(packet, relation, plan, FLOW_OUT);
    const Submodule *end = plan->submodules + plan->count;
    for (const Submodule *first = plan->submodules, *next = first; first < end; first = next) {
        while (next < end && next->slot == first->slot && next->api == first->api)
            next++;
        put_module(packet, first, (size_t)(next - first));
    }
    put_alarms(packet, relation);
}

static const Submodule *planned_at(const Plan *plan, uint16_t slot)
{
    for (size_t i = 0; i < plan->count; i++)
        if (plan->submodules[i].slot == slot)
            return &plan->submodules[i];
    return NULL;
}

/* Returns whether the module cannot be used. */
static bool take_difference(Reader *body, const Plan *plan, Error *text)
{
    enum { MISSING, WRONG, PROPER };
    static const char *const states[] = {N_("is missing"), N_("is another"), N_("is there"),
                                         N_("has a substitute")};
    const uint16_t slot = get16(body);
    const uint32_t number = get32(body);
    const uint32_t state = get16(body) & 3U;
    const Submodule *planned = planned_at(plan, slot);
    bool is_unusable = state == MISSING || state == WRONG;
    text_append(text->text, sizeof text->text, _("%sslot %u (%s) %s"),
                text->text[0] != '\0' ? "; " : "", slot,
                planned != NULL ? planned->name : _("not expected"), _(states[state]));
    if (state != MISSING && state != PROPER)
        text_append(text->text, sizeof text->text, _(", number 0x%X"), number);
    for (size_t count = get16(body); count > 0 && !body->failed; count--) {
        const uint16_t subslot = get16(body);
        get32(body);
        const uint32_t bits = get16(body);
        const bool is_other = (bits >> 11U & 0xFU) >= 2;
        const bool is_locked = (bits >> 7U & 0xFU) >= 2;
        is_unusable = is_unusable || is_other || is_locked;
        text_append(text->text, sizeof text->text, _(", subslot %u %s"), subslot,
                    is_locked  ? _("belongs to a PLC")
                    : is_other ? _("is missing or another")
                               : _("has a diagnosis or a substitute"));
    }
    return is_unusable && planned != NULL && planned->is_image;
}

Status blocks_take_connect(Reader blocks, Relation *relation, const Plan *plan, Error *differences,
                           Error *error)
{
    uint16_t type = 0;
    Reader body = {0};
    size_t taken = 0;
    bool lacks_image = false;
    differences->text[0] = '\0';
    while (!body.failed && get_block(&blocks, &type, &body)) {
        const uint16_t first = body.left > 0 ? get16(&body) : 0;
        if (type == BLOCK_ANSWER + BLOCK_RELATION) {
            get_part(&body, sizeof(Uuid) + 2);
            relation->device = get_mac(&body);
        } else if (type == BLOCK_ANSWER + BLOCK_CYCLIC) {
            get16(&body);
            relation->frame_ids[first == 1 ? FLOW_IN : FLOW_OUT] = get16(&body);
        } else if (type == BLOCK_ANSWER + BLOCK_ALARMS) {
            relation->device_alarms = get16(&body);
        }
        taken += type >= BLOCK_ANSWER + BLOCK_RELATION && type <= BLOCK_ANSWER + BLOCK_ALARMS;
        for (size_t api = 0; type == BLOCK_ANSWER + BLOCK_MODULES && api < first && !body.failed;
             api++) {
            get32(&body);
            for (size_t count = get16(&body); count > 0 && !body.failed; count--)
                lacks_image = take_difference(&body, plan, differences) || lacks_image;
        }
    }
    text_disarm(differences->text);
    if (blocks.failed || body.failed || taken < 4)
        return FAIL(error, STATUS_GARBLED, "its answer to Connect is not whole");
    if (lacks_image)
        return FAIL(error, STATUS_MISMATCH,
                    "it is not as the GSDML file says, or a PLC owns it: %s", differences->text);
    return STATUS_OK;
}

void blocks_put_control(Packet *packet, uint16_t type, const Relation *relation, uint16_t command)
{
    const size_t mark = put_block(packet, type);
    put16(packet, 0);
    put_uuid(packet, relation->id);
    put16(packet, relation->key);
    put16(packet, 0);
    put16(packet, command);
    put16(packet, 0);
    put_length_end(packet, mark);
}

uint16_t blocks_control_of(Reader blocks, uint16_t type, const Relation *relation)
{
    uint16_t found = 0;
    Reader body;
    if (!get_block(&blocks, &found, &body) || found != type)
        return 0;
    get16(&body);
    const bool is_ours = uuid_equal(get_uuid(&body), relation->id) && get16(&body) == relation->key;
    get16(&body);
    return is_ours ? get16(&body) : 0;
}

void blocks_put_record(Packet *packet, uint16_t type, const RecordHead *head)
{
    const size_t mark = put_block(packet, type);
    put16(packet, head->sequence);
    put_uuid(packet, head->relation);
    put32(packet, head->api);
    put16(packet, head->slot);
    put16(packet, head->subslot);
    put16(packet, 0);
    put16(packet, head->index);
    put32(packet, head->length);
    put_bytes(packet, NULL, RECORD_PADDING);
    put_length_end(packet, mark);
}

bool blocks_get_record(Reader *blocks, uint16_t type, RecordHead *head)
{
    uint16_t found = 0;
    Reader body;
    if (!get_block(blocks, &found, &body))
        return false;
    head->sequence = get16(&body);
    head->relation = get_uuid(&body);
    head->api = get32(&body);
    head->slot = get16(&body);
    head->subslot = get16(&body);
    get16(&body);
    head->index = get16(&body);
    head->length = get32(&body);
    return found == type && !body.failed;
}

bool blocks_get_maintenance(Reader blocks, Maintenance *maintenance)
{
    RecordHead head;
    uint16_t type = 0;
    Reader body;
    uint8_t version[4];
    if (!blocks_get_record(&blocks, BLOCK_ANSWER + BLOCK_READ, &head) ||
        !get_block(&blocks, &type, &body) || type != BLOCK_MAINTENANCE)
        return false;
    get16(&body);
    get_text(&body, 20, maintenance->order, sizeof maintenance->order);
    get_text(&body, 16, maintenance->serial, sizeof maintenance->serial);
    maintenance->hardware = get16(&body);
    get_bytes(&body, version, sizeof version);
    text_format(maintenance->software, sizeof maintenance->software, "%c%u.%u.%u",
                version[0] >= 'A' && version[0] <= 'Z' ? version[0] : 'V', version[1], version[2],
                version[3]);
    return !body.failed;
}

bool blocks_get_connections(Reader blocks, uint16_t *count)
{
    RecordHead head;
    uint16_t type = 0;
    Reader body = {0};
    *count = 0;
    if (!blocks_get_record(&blocks, BLOCK_ANSWER + BLOCK_READ, &head))
        return false;
    if (head.length == 0)
        return true;
    if (!get_block(&blocks, &type, &body) || type != BLOCK_CONNECTIONS)
        return false;
    *count = get16(&body);
    return !body.failed;
}
