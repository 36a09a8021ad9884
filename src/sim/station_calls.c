/* The simulated station's side of Connect, records, PrmEnd, ApplicationReady and Release. */
#include <string.h>

#include "profinet/alarm.h"
#include "profinet/refusal.h"
#include "sim/station.h"

enum {
    ANSWER_PORT = 49153,
    OUTPUT_FRAME_ID = 0xB001,
    OWN_ALARMS = 7,
    FRAGMENT_SIZE = 48,
    LONGEST_WATCHDOG = 1920000
};
enum { UNKNOWN_INTERFACE = 0x1C010003, CONNECTION_DETAILS = 50 };

#define FAULTY(block) (UINT32_C(0xDB810000) | (block) << 8U)
#define UNKNOWN_RELATION UINT32_C(0xDD814005)
#define WRONG_STATE UINT32_C(0xDD814006)
#define NO_SUCH_RECORD UINT32_C(0xDE80B000)
#define WRONG_RECORD UINT32_C(0xDF80B800)

static const Micros STARTUP_WINDOW = 2 * SECOND;

static void take_relation(SimStation *station, Reader *body)
{
    Relation *relation = &station->relation;
    get16(body);
    relation->id = get_uuid(body);
    relation->key = get16(body);
    relation->controller = get_mac(body);
    relation->controller_object = get_uuid(body);
}

static void take_modules(Plan *plan, Reader *body)
{
    for (size_t apis = get16(body); apis > 0 && !body->failed; apis--) {
        Submodule common = {.api = get32(body)};
        common.slot = get16(body);
        common.module_number = get32(body);
        common.is_image = common.slot == 1;
        get16(body);
        for (size_t count = get16(body);
             count > 0 && !body->failed && plan->count < SUBMODULE_LIMIT; count--) {
            Submodule *own = &plan->submodules[plan->count++];
            *own = common;
            own->subslot = get16(body);
            own->number = get32(body);
            for (int descriptions = (get16(body) & 3U) == 3 ? 2 : 1; descriptions > 0;
                 descriptions--) {
                const Flow flow = get16(body) == 2 ? FLOW_OUT : FLOW_IN;
                own->lengths[flow] = get16(body);
                get16(body);
            }
        }
    }
}

/* Every submodule must have its place, within the frame. */
static bool take_places(Plan *plan, Reader *body, Flow flow, bool are_data)
{
    const Flow provided = are_data == (flow == FLOW_IN) ? FLOW_IN : FLOW_OUT;
    size_t missing = 0;
    for (size_t i = 0; i < plan->count; i++)
        missing += submodule_provides(&plan->submodules[i], provided);
    for (size_t count = get16(body); count > 0 && !body->failed; count--) {
        const uint32_t place = get32(body);
        const uint16_t at = get16(body);
        for (Submodule *each = plan->submodules; each < plan->submodules + plan->count; each++) {
            if (((uint32_t)each->slot << 16U | each->subslot) != place ||
                !submodule_provides(each, provided))
                continue;
            if (at + (are_data ? each->lengths[flow] : 0U) >= plan->frame_lengths[flow])
                return false;
            (are_data ? each->data_at : each->consumer_at)[flow] = at;
            missing--;
        }
    }
    return missing == 0;
}

static bool take_cyclic(SimStation *station, Reader body, Flow flow)
{
    Plan *plan = &station->plan;
    get_part(&body, 8);
    plan->frame_lengths[flow] = get16(&body);
    station->relation.frame_ids[flow] = get16(&body);
    plan->send_clock = get16(&body);
    plan->ratio = get16(&body);
    get_part(&body, 8);
    plan->watchdog = get16(&body);
    get_part(&body, 4 + sizeof(Mac));
    const bool has_one_api = get16(&body) == 1;
    return has_one_api && get32(&body) == 0 && plan->frame_lengths[flow] <= CYCLIC_LIMIT &&
           take_places(plan, &body, flow, true) && take_places(plan, &body, flow, false) &&
           !body.failed && plan->send_clock == 32 && plan->ratio >= 8 && plan->watchdog >= 3 &&
           plan_cycle(plan) * plan->watchdog <= LONGEST_WATCHDOG;
}

static uint32_t take_connect(SimStation *station, Reader blocks)
{
    Reader cyclic[FLOW_COUNT] = {{.failed = true}, {.failed = true}};
    bool has_alarms = false;
    uint16_t type = 0;
    Reader body;
    station->plan = (Plan){0};
    station->relation = (Relation){.device = station->identity.mac, .device_alarms = OWN_ALARMS};
    for (bool is_first = true; get_block(&blocks, &type, &body); is_first = false) {
        if (is_first != (type == BLOCK_RELATION))
            return FAULTY(1U);
        if (type == BLOCK_RELATION)
            take_relation(station, &body);
        if (type == BLOCK_MODULES)
            take_modules(&station->plan, &body);
        if (type == BLOCK_CYCLIC) {
            const Flow flow = get16(&body) == 1 ? FLOW_IN : FLOW_OUT;
            cyclic[flow] = body;
        }
        if (type == BLOCK_ALARMS) {
            get_part(&body, 12);
            station->relation.controller_alarms = get16(&body);
            has_alarms = true;
        }
        if (body.failed)
            return FAULTY(type & 0x0FU);
    }
    if (!take_cyclic(station, cyclic[FLOW_IN], FLOW_IN) ||
        !take_cyclic(station, cyclic[FLOW_OUT], FLOW_OUT))
        return FAULTY(2U);
    station->relation.frame_ids[FLOW_OUT] = OUTPUT_FRAME_ID;
    size_t sizes[FLOW_COUNT] = {0};
    for (const Submodule *each = station->plan.submodules;
         each < station->plan.submodules + station->plan.count; each++)
        for (Flow flow = FLOW_IN; flow < FLOW_COUNT; flow++)
            sizes[flow] += each->is_image ? each->lengths[flow] : 0U;
    if (sizes[FLOW_IN] != INPUT_SIZE || sizes[FLOW_OUT] != OUTPUT_SIZE)
        return FAULTY(3U);
    return has_alarms ? 0 : FAULTY(4U);
}

/* With a wrong access point, nothing behind it is there. */
static void put_differences(SimStation *station, Packet *answer)
{
    const Plan *plan = &station->plan;
    const bool access_is_right = plan->submodules[0].module_number == SIM_ACCESS_POINT;
    station->has_wrong_modules = !access_is_right;
    for (size_t i = 0; i < plan->count; i++)
        if (plan->submodules[i].is_image &&
            (plan->submodules[i].module_number != SIM_MODULE || plan->submodules[i].number != 1))
            station->has_wrong_modules = true;
    if (!station->has_wrong_modules)
        return;
    const size_t mark = put_block(answer, BLOCK_ANSWER + BLOCK_MODULES);
    put16(answer, 1);
    put32(answer, 0);
    put16(answer, 1);
    put16(answer, 1);
    put32(answer, SIM_MODULE);
    put16(answer, access_is_right);
    put16(answer, 0);
    put_length_end(answer, mark);
}

static uint32_t accept_connect(SimStation *station, Caller from, Reader blocks, Packet *answer)
{
    const Relation *relation = &station->relation;
    const uint32_t status = station_is_held(station) ? REFUSAL_HELD : take_connect(station, blocks);
    if (status != 0)
        return status;
    size_t mark = put_block(answer, BLOCK_ANSWER + BLOCK_RELATION);
    put16(answer, 1);
    put_uuid(answer, relation->id);
    put16(answer, relation->key);
    put_mac(answer, relation->device);
    put16(answer, ETHER_PROFINET);
    put_length_end(answer, mark);
    for (Flow flow = FLOW_IN; flow < FLOW_COUNT; flow++) {
        mark = put_block(answer, BLOCK_ANSWER + BLOCK_CYCLIC);
        put16(answer, flow + 1U);
        put16(answer, flow + 1U);
        put16(answer, relation->frame_ids[flow]);
        put_length_end(answer, mark);
    }
    mark = put_block(answer, BLOCK_ANSWER + BLOCK_ALARMS);
    put16(answer, 1);
    put16(answer, OWN_ALARMS);
    put16(answer, 200);
    put_length_end(answer, mark);
    put_differences(station, answer);
    station->phase = STATION_SETTING_UP;
    station->caller = (Caller){from.mac, from.address, RPC_PORT};
    station->has_record = station->has_outputs = station->told_diagnosis = false;
    station->alarm_sent = station->alarm_taken = ALARM_NONE_YET;
    station->alarm_deadline = 0;
    station->next_cycle = clock_now();
    station->watchdog_end = clock_now() + STARTUP_WINDOW;
    station->counts.connections++;
    return 0;
}

static uint32_t write_record(SimStation *station, Reader blocks, Packet *answer)
{
    RecordHead head = {0};
    if (!blocks_get_record(&blocks, BLOCK_WRITE, &head) || station->phase == STATION_FREE ||
        !uuid_equal(head.relation, station->relation.id))
        return UNKNOWN_RELATION;
    blocks_put_record(answer, BLOCK_ANSWER + BLOCK_WRITE, &head);
    station->has_record = head.slot == 1 && head.index == SIM_RECORD && head.length == 4 &&
                          get32(&blocks) == UINT32_C(0xA5004004);
    return station->has_record ? 0 : WRONG_RECORD;
}

static void put_maintenance(Packet *record)
{
    static const char names[] = "SIMULATED           0001            ";
    const size_t mark = put_block(record, BLOCK_MAINTENANCE);
    put16(record, SIM_VENDOR);
    put_bytes(record, names, strlen(names));
    put16(record, 1);
    put_bytes(record, "V\1\0\0", 4);
    put_bytes(record, NULL, 6);
    put32(record, 0x01010000);
    put_length_end(record, mark);
}

/* Empty without a connection. Of one, it leaves names and cyclic data out. */
static void put_connections(const SimStation *station, Packet *record)
{
    if (!station_is_held(station))
        return;
    const size_t mark = put_block(record, BLOCK_CONNECTIONS);
    put16(record, 1);
    put_uuid(record, station->relation.id);
    put16(record, 1); /* of an IO controller */
    put_bytes(record, NULL, CONNECTION_DETAILS);
    put_length_end(record, mark);
}

static uint32_t read_record(const SimStation *station, Reader blocks, Packet *answer)
{
    RecordHead head;
    Packet record = {0};
    if (!blocks_get_record(&blocks, BLOCK_READ, &head))
        return NO_SUCH_RECORD;
    if (head.index == RECORD_MAINTENANCE)
        put_maintenance(&record);
    else if (head.index == RECORD_CONNECTIONS && !station->hides_owner)
        put_connections(station, &record);
    else
        return NO_SUCH_RECORD;
    head.length = (uint32_t)record.length;
    blocks_put_record(answer, BLOCK_ANSWER + BLOCK_READ, &head);
    put_bytes(answer, record.bytes, record.length);
    return 0;
}

static uint32_t obey_control(SimStation *station, bool releases, Reader blocks, Packet *answer)
{
    const uint16_t type = releases ? BLOCK_RELEASE : BLOCK_PARAMETERS_END;
    if (station->phase == STATION_FREE || blocks_control_of(blocks, type, &station->relation) !=
                                              (releases ? CONTROL_RELEASE : CONTROL_PARAMETERS_END))
        return UNKNOWN_RELATION;
    if (!releases && (station->phase != STATION_SETTING_UP || !station->has_record))
        return WRONG_STATE;
    blocks_put_control(answer, BLOCK_ANSWER + type, &station->relation, CONTROL_DONE);
    station->counts.releases += releases;
    station->phase = releases ? STATION_FREE : STATION_CALLING;
    station->own_call = (RpcHead){RPC_REQUEST,
                                  RPC_IDEMPOTENT,
                                  !station->is_big_endian,
                                  station->relation.controller_object,
                                  RPC_CONTROLLER_INTERFACE,
                                  uuid_new(),
                                  .operation = RPC_CONTROL};
    station->call_tries = 0;
    station->next_call = clock_now();
    return 0;
}

void station_call_ready(SimStation *station)
{
    Packet blocks = {0};
    Packet packet = {0};
    blocks_put_control(&blocks, BLOCK_READY, &station->relation, CONTROL_READY);
    rpc_put_call(&packet, &station->own_call, RPC_ARGUMENT_LIMIT, packet_reader(&blocks));
    station_send_udp(station, station->caller, ANSWER_PORT, &packet);
}

/* A fragment waits for the acknowledgement of the one before. */
static void send_answer(const SimStation *station, Caller to, size_t fragment)
{
    RpcHead head = station->last_call;
    Reader body = packet_reader(&station->last_answer);
    Packet packet = {0};
    head.little = !station->is_big_endian;
    head.flags = RPC_NO_FACK;
    if (station->sends_fragments && body.left > FRAGMENT_SIZE) {
        get_part(&body, fragment * FRAGMENT_SIZE);
        head.fragment = (uint16_t)fragment;
        head.flags =
            RPC_FRAGMENT | (body.left <= FRAGMENT_SIZE ? RPC_LAST_FRAGMENT | RPC_NO_FACK : 0U);
        body.left = LESSER(body.left, FRAGMENT_SIZE);
    }
    rpc_put(&packet, &head, body);
    station_send_udp(station, to, ANSWER_PORT, &packet);
}

static void carry_out(SimStation *station, Caller from, const RpcHead *head, Reader blocks)
{
    const Station *own = &station->identity;
    Packet answer = {0};
    station->last_call = *head;
    station->last_call.type = RPC_RESPONSE;
    station->last_answer = (Packet){.little = !station->is_big_endian};
    if (!uuid_equal(head->object, uuid_of_object(own->instance, own->device, own->vendor)) ||
        !uuid_equal(head->interface, RPC_DEVICE_INTERFACE)) {
        station->last_call.type = RPC_REJECT;
        put32(&station->last_answer, UNKNOWN_INTERFACE);
        return;
    }
    const uint32_t status =
        head->operation == RPC_CONNECT ? accept_connect(station, from, blocks, &answer)
        : head->operation == RPC_WRITE ? write_record(station, blocks, &answer)
        : head->operation == RPC_READ || head->operation == RPC_READ_IMPLICIT
            ? read_record(station, blocks, &answer)
            : obey_control(station, head->operation == RPC_RELEASE, blocks, &answer);
    rpc_put_arguments(&station->last_answer, !station->is_big_endian, status,
                      packet_reader(&answer));
}

void station_take_datagram(SimStation *station, Caller from, Reader datagram)
{
    RpcHead head;
    Reader body;
    Reader blocks;
    uint32_t first = 0;
    if (!rpc_parse(datagram, &head, &body))
        return;
    const bool is_repeated = uuid_equal(head.activity, station->last_call.activity) &&
                             head.sequence == station->last_call.sequence;
    if (head.type == RPC_FACK && is_repeated)
        send_answer(station, from, head.fragment + 1U);
    if (head.type == RPC_FACK || !rpc_parse_arguments(body, head.little, &first, &blocks))
        return;
    if (head.type == RPC_RESPONSE && station->phase == STATION_CALLING && first == 0 &&
        uuid_equal(head.activity, station->own_call.activity) &&
        blocks_control_of(blocks, BLOCK_ANSWER + BLOCK_READY, &station->relation) == CONTROL_DONE)
        station->phase = STATION_RUNNING;
    if (head.type != RPC_REQUEST)
        return;
    if (!is_repeated)
        carry_out(station, from, &head, blocks);
    send_answer(station, from, 0);
}
