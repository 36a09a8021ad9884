#include "profinet/gsdml.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/index.h"
#include "base/text.h"
#include "profinet/xml.h"

/* In 31.25 µs: 32 ms, and the longest time that a watchdog may have. */
enum {
    WANTED_CYCLE = 1024,
    LONGEST_WATCHDOG = 61440,
    WATCHDOG_CYCLES = 30,
    RECORD_SIZE_LIMIT = 4000
};

/* NOLINTBEGIN(bugprone-macro-parentheses): the item is a name to declare. */
#define EACH(item, parent, path)                                                                   \
    for (const Element *item = xml_child(parent, path); (item) != NULL; (item) = xml_next(item))
/* NOLINTEND(bugprone-macro-parentheses) */

struct Gsdml {
    Arena arena;
    const char *path;
    const Element *process;
    Index modules;
    Index submodules;
    Index texts;
    uint16_t vendor;
    uint16_t device;
};

/* The first fault is kept, and whatever follows it is harmless. */
typedef struct {
    Gsdml *gsdml;
    Plan *plan;
    Error *error;
    bool failed;
    int64_t sequences[RECORD_LIMIT];
} Build;

static void complain(Build *build, const Element *element, const char *what, const char *detail)
{
    if (!build->failed)
        error_format(build->error, "%s:%u: %s%s", build->gsdml->path, element->line, what, detail);
    build->failed = true;
}

/* Of a list such as "1..4 7", the first. A fallback below 0 means that it must be there. */
static uint32_t number_of(Build *build, const Element *element, const char *name, int64_t fallback,
                          int64_t highest)
{
    const char *text = xml_attribute(element, name, NULL);
    char first[32];
    int64_t number = fallback;
    if (text != NULL) {
        text += strspn(text, " ");
        text_format(first, sizeof first, "%.*s", (int)strcspn(text, " ."), text);
    }
    if (text != NULL ? !integer_parse(first, 0, highest, &number) : fallback < 0) {
        complain(build, element, _("a number is missing or wrong in "), name);
        return 0;
    }
    return (uint32_t)number;
}

static bool list_has(const char *list, unsigned long wanted)
{
    for (char *end = NULL;; list = end) {
        const unsigned long low = strtoul(list, &end, 10);
        if (end == list)
            return false;
        const unsigned long high = strncmp(end, "..", 2) == 0 ? strtoul(end + 2, &end, 10) : low;
        if (wanted >= low && wanted <= high)
            return true;
    }
}

static size_t size_of(Build *build, const Element *item)
{
    static const struct {
        const char *part;
        size_t size;
    } sizes[] = {{"64", 8}, {"32", 4}, {"16", 2}, {"8", 1}, {"Bit", 1}, {"Boolean", 1}};
    const char *type = xml_attribute(item, "DataType", "");
    if (strstr(type, "String") != NULL)
        return number_of(build, item, "Length", -1, RECORD_SIZE_LIMIT);
    size_t total = 0;
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        total += strstr(type, sizes[i].part) != NULL ? sizes[i].size : 0;
    if (total == 0)
        complain(build, item, _("thermcon does not know the data type "), type);
    return total;
}

static void put_byte_list(Build *build, const Element *item, const char *list, uint8_t *bytes,
                          size_t room)
{
    char *copy = memory_copy_text(list);
    size_t count = 0;
    for (char *rest = copy; rest != NULL && !build->failed;) {
        int64_t byte = 0;
        if (count == room || !integer_parse(text_split(&rest, ','), 0, UINT8_MAX, &byte))
            complain(build, item, _("these bytes do not fit the record"), "");
        else
            bytes[count++] = (uint8_t)byte;
    }
    free(copy);
}

static uint64_t default_bits(const char *type, const char *text, size_t size, bool *good)
{
    char *end = NULL;
    uint64_t bits = 0;
    if (!text_starts_with(type, "Float")) {
        bits = strtoull(text, &end, text_starts_with(text, "0x") ? 16 : 10);
    } else if (size == sizeof(float)) {
        const float number = strtof(text, &end);
        uint32_t narrow = 0;
        memcpy(&narrow, &number, sizeof narrow);
        bits = narrow;
    } else {
        const double number = strtod(text, &end);
        memcpy(&bits, &number, sizeof bits);
    }
    *good = end != text && *end == '\0' && size <= sizeof bits;
    return bits;
}

static void put_default(Build *build, const Element *ref, uint8_t *bytes, size_t room)
{
    const char *type = xml_attribute(ref, "DataType", "");
    const char *text = xml_attribute(ref, "DefaultValue", "");
    const size_t size = size_of(build, ref);
    bool good = size <= room;
    if (good && strcmp(type, "OctetString") == 0) {
        put_byte_list(build, ref, text, bytes, size);
    } else if (good && strstr(type, "String") != NULL) {
        for (size_t i = 0; i < size && text[i] != '\0'; i++)
            bytes[i] = (uint8_t)text[i];
    } else if (good && text_starts_with(type, "Bit")) {
        const uint32_t shift = number_of(build, ref, "BitOffset", 0, 7);
        const uint32_t mask = ((1U << number_of(build, ref, "BitLength", 1, 8)) - 1) << shift;
        bytes[0] =
            (uint8_t)((bytes[0] & ~mask) | (default_bits(type, text, size, &good) << shift & mask));
    } else if (good) {
        const uint64_t bits = default_bits(type, text, size, &good);
        for (size_t i = 0; good && i < size; i++)
            bytes[i] = (uint8_t)(bits >> (8 * (size - 1 - i)));
    }
    if (!good)
        complain(build, ref, _("this default does not fit the record: "), text);
}

static void add_record(Build *build, const Element *item)
{
    Plan *plan = build->plan;
    const size_t length = number_of(build, item, "Length", -1, RECORD_SIZE_LIMIT);
    if (plan->record_count == RECORD_LIMIT)
        complain(build, item, _("there are too many parameter records"), "");
    if (build->failed)
        return;
    uint8_t *bytes = arena_new(&build->gsdml->arena, length + 1, 1);
    EACH(constant, item, "Const")
    {
        const size_t at = number_of(build, constant, "ByteOffset", 0, (int64_t)length);
        put_byte_list(build, constant, xml_attribute(constant, "Data", ""), bytes + at,
                      length - at);
    }
    EACH(ref, item, "Ref")
    {
        const size_t at = number_of(build, ref, "ByteOffset", 0, (int64_t)length);
        put_default(build, ref, bytes + at, length - at);
    }
    const int64_t sequence = number_of(build, item, "TransferSequence", 0, UINT16_MAX);
    size_t place = plan->record_count++;
    for (; place > 0 && plan->records[place - 1].submodule == plan->count &&
           build->sequences[place - 1] > sequence;
         place--) {
        plan->records[place] = plan->records[place - 1];
        build->sequences[place] = build->sequences[place - 1];
    }
    plan->records[place] = (Record){
        plan->count, (uint16_t)number_of(build, item, "Index", -1, UINT16_MAX), bytes, length};
    build->sequences[place] = sequence;
}

static void add_submodule(Build *build, const Element *item, Submodule submodule, uint32_t subslot)
{
    static const char *const paths[FLOW_COUNT] = {"IOData/Input/DataItem",
                                                  "IOData/Output/DataItem"};
    if (build->plan->count == SUBMODULE_LIMIT)
        complain(build, item, _("there are too many submodules"), "");
    if (build->failed)
        return;
    submodule.subslot = (uint16_t)subslot;
    submodule.api = number_of(build, item, "API", 0, UINT32_MAX);
    submodule.number = number_of(build, item, "SubmoduleIdentNumber", -1, UINT32_MAX);
    for (Flow flow = FLOW_IN; flow < FLOW_COUNT; flow++) {
        size_t length = 0;
        EACH(data, item, paths[flow])
        length += size_of(build, data);
        submodule.lengths[flow] = (uint16_t)LESSER(length, CYCLIC_LIMIT + 1);
    }
    EACH(record, item, "RecordDataList/ParameterRecordDataItem")
    add_record(build, record);
    build->plan->submodules[build->plan->count++] = submodule;
}

/* The attribute of a reference that places it without being asked, or NULL. */
static const char *default_place(const Element *ref, const char *fixed, const char *used)
{
    return xml_attribute(ref, fixed, NULL) != NULL  ? fixed
           : xml_attribute(ref, used, NULL) != NULL ? used
                                                    : NULL;
}

static void add_module(Build *build, const Element *item, uint32_t slot, bool is_image)
{
    const char *name = index_get(&build->gsdml->texts,
                                 xml_attribute(xml_child(item, "ModuleInfo/Name"), "TextId", ""));
    const Submodule common = {.slot = (uint16_t)slot,
                              .module_number =
                                  number_of(build, item, "ModuleIdentNumber", -1, UINT32_MAX),
                              .is_image = is_image,
                              .name = name != NULL ? name : xml_attribute(item, "ID", "")};
    EACH(own, item, "VirtualSubmoduleList/VirtualSubmoduleItem")
    add_submodule(build, own, common, number_of(build, own, "FixedInSubslots", 1, UINT16_MAX));
    EACH(own, item, "SystemDefinedSubmoduleList/InterfaceSubmoduleItem")
    add_submodule(build, own, common, number_of(build, own, "SubslotNumber", 0x8000, UINT16_MAX));
    EACH(own, item, "SystemDefinedSubmoduleList/PortSubmoduleItem")
    add_submodule(build, own, common, number_of(build, own, "SubslotNumber", -1, UINT16_MAX));
    EACH(ref, item, "UseableSubmodules/SubmoduleItemRef")
    {
        const char *place = default_place(ref, "FixedInSubslots", "UsedInSubslots");
        const Element *target =
            index_get(&build->gsdml->submodules, xml_attribute(ref, "SubmoduleItemTarget", ""));
        if (place != NULL && target != NULL)
            add_submodule(build, target, common, number_of(build, ref, place, -1, UINT16_MAX));
    }
}

static const Element *module_of(const Gsdml *gsdml, const Element *ref)
{
    return index_get(&gsdml->modules, xml_attribute(ref, "ModuleItemTarget", ""));
}

/* A fault in a module that is not needed is none of ours. */
static bool has_sizes(Gsdml *gsdml, const Element *module, const size_t *sizes)
{
    Plan plan = {0};
    Error error;
    Build trial = {gsdml, &plan, .error = &error};
    size_t sums[FLOW_COUNT] = {0};
    add_module(&trial, module, 0, true);
    for (size_t i = 0; i < plan.count; i++)
        for (Flow flow = FLOW_IN; flow < FLOW_COUNT; flow++)
            sums[flow] += plan.submodules[i].lengths[flow];
    return sums[FLOW_IN] == sizes[FLOW_IN] && sums[FLOW_OUT] == sizes[FLOW_OUT];
}

static void choose_timing(Build *build, const Element *access)
{
    const Element *relations =
        xml_child(access, "SystemDefinedSubmoduleList/InterfaceSubmoduleItem/ApplicationRelations");
    if (relations == NULL)
        relations = xml_child(access, "ApplicationRelations");
    const Element *timing = xml_child(relations, "TimingProperties");
    const char *clocks = xml_attribute(timing, "SendClock", "32");
    const char *ratios = xml_attribute(timing, "ReductionRatioPow2",
                                       xml_attribute(timing, "ReductionRatio", "1..512"));
    const int64_t shortest = number_of(build, access, "MinDeviceInterval", 0, UINT16_MAX);
    Plan *plan = build->plan;
    int64_t best = INT64_MAX;
    for (uint16_t clock = 1; clock <= 128; clock++) {
        for (uint16_t ratio = 1; list_has(clocks, clock) && ratio <= 512; ratio *= 2) {
            const int64_t cycle = (int64_t)clock * ratio;
            const int64_t distance = 2 * llabs(cycle - WANTED_CYCLE) + (clock != 32);
            if (list_has(ratios, ratio) && cycle >= shortest && 3 * cycle <= LONGEST_WATCHDOG &&
                distance < best) {
                best = distance;
                plan->send_clock = clock;
                plan->ratio = ratio;
                /* At least as long as thirty of the wanted cycles, which a loaded machine needs. */
                plan->watchdog = (uint16_t)LESSER(
                    GREATER((int64_t)WATCHDOG_CYCLES * WANTED_CYCLE / cycle, WATCHDOG_CYCLES),
                    LONGEST_WATCHDOG / cycle);
            }
        }
    }
    if (best == INT64_MAX)
        complain(build, access, _("it allows no cycle that thermcon can keep"), "");
    plan->advanced_startup =
        strstr(xml_attribute(relations, "StartupMode", "Legacy"), "Legacy") == NULL;
    plan->instance = (uint16_t)number_of(build, access, "ObjectUUID_LocalIndex", 1, UINT16_MAX);
}

static void build_plan(Build *build, const Element *access, const Element *image)
{
    add_module(build, access, number_of(build, access, "FixedInSlots", 0, UINT16_MAX), false);
    EACH(ref, access, "UseableModules/ModuleItemRef")
    {
        const char *place =
            default_place(ref, "FixedInSlots", ref == image ? "UsedInSlots" : "FixedInSlots");
        const Element *module = module_of(build->gsdml, ref);
        if (module != NULL && (place != NULL || ref == image))
            add_module(
                build, module,
                number_of(build, ref, place != NULL ? place : "AllowedInSlots", 1, UINT16_MAX),
                ref == image);
    }
    choose_timing(build, access);
    if (!plan_lay_out(build->plan))
        complain(build, access, _("its data do not fit a frame"), "");
}

Status gsdml_plan(Gsdml *gsdml, const size_t *sizes, size_t choice, Plan *plan, Error *error)
{
    Build build = {gsdml, plan, .error = error};
    *plan = (Plan){0};
    EACH(access, gsdml->process, "DeviceAccessPointList/DeviceAccessPointItem")
    {
        const Element *ref = xml_child(access, "UseableModules/ModuleItemRef");
        while (ref != NULL &&
               (module_of(gsdml, ref) == NULL || !has_sizes(gsdml, module_of(gsdml, ref), sizes)))
            ref = xml_next(ref);
        if (ref != NULL && choice-- == 0) {
            build_plan(&build, access, ref);
            return build.failed ? STATUS_INVALID : STATUS_OK;
        }
    }
    return FAIL(error, STATUS_UNSUPPORTED, "%s has no module with %zu bytes in and %zu out",
                gsdml->path, sizes[FLOW_IN], sizes[FLOW_OUT]);
}

Status gsdml_load(const char *path, Gsdml **gsdml, Error *error)
{
    static const char *const skipped[] = {"Language",     "ValueList",   "ChannelDiagList",
                                          "GraphicsList", "BitDataItem", NULL};
    Gsdml *own = *gsdml = memory_new(1, sizeof *own);
    const Element *root = NULL;
    own->path = path;
    const Status status = xml_read(&own->arena, path, skipped, &root, error);
    if (status != STATUS_OK)
        return status;
    const Element *identity = xml_child(root, "ProfileBody/DeviceIdentity");
    own->process = xml_child(root, "ProfileBody/ApplicationProcess");
    if (identity == NULL || own->process == NULL)
        return FAIL(error, STATUS_INVALID,
                    "%s is no GSDML file: it lacks DeviceIdentity or ApplicationProcess", path);
    Build build = {own, .error = error};
    own->vendor = (uint16_t)number_of(&build, identity, "VendorID", -1, UINT16_MAX);
    own->device = (uint16_t)number_of(&build, identity, "DeviceID", -1, UINT16_MAX);
    EACH(item, own->process, "ModuleList/ModuleItem")
    index_put(&own->modules, xml_attribute(item, "ID", ""), (void *)item);
    EACH(item, own->process, "SubmoduleList/SubmoduleItem")
    index_put(&own->submodules, xml_attribute(item, "ID", ""), (void *)item);
    EACH(item, own->process, "SubmoduleList/PortSubmoduleItem")
    index_put(&own->submodules, xml_attribute(item, "ID", ""), (void *)item);
    EACH(item, own->process, "ExternalTextList/PrimaryLanguage/Text")
    index_put(&own->texts, xml_attribute(item, "TextId", ""),
              (void *)xml_attribute(item, "Value", ""));
    return build.failed ? STATUS_INVALID : STATUS_OK;
}

void gsdml_free(Gsdml *gsdml)
{
    if (gsdml == NULL)
        return;
    index_clear(&gsdml->modules);
    index_clear(&gsdml->submodules);
    index_clear(&gsdml->texts);
    arena_free(&gsdml->arena);
    free(gsdml);
}

const char *gsdml_path(const Gsdml *gsdml)
{
    return gsdml->path;
}

uint16_t gsdml_vendor(const Gsdml *gsdml)
{
    return gsdml->vendor;
}

uint16_t gsdml_device(const Gsdml *gsdml)
{
    return gsdml->device;
}
