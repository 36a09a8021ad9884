/* One libFuzzer program for every parser. FUZZ_TARGET chooses which. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/config.h"
#include "drivers/elotech/cyclic_io.h"
#include "jobs/backup.h"
#include "jobs/import.h"
#include "jobs/log_read.h"
#include "jobs/program_fit.h"
#include "jobs/program_read.h"
#include "jobs/program_take.h"
#include "jobs/program_write.h"
#include "jobs/svg.h"
#include "jobs/trace_file.h"
#include "profinet/alarm.h"
#include "profinet/arp.h"
#include "sim/scenario.h"
#include "site/project_file.h"
#include "table/ini_edit.h"
#include "table/references.h"
#include "tuning/advice.h"
#include "write/journal_words.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static Catalogue *catalogue;
static Error error;

static const char *as_file(Bytes bytes)
{
    static char path[32];
    static int fd = -1;
    if (fd < 0)
        fd = memfd_create("input", 0);
    if (ftruncate(fd, 0) != 0 || pwrite(fd, bytes.bytes, bytes.count, 0) < 0)
        abort();
    text_format(path, sizeof path, "/proc/self/fd/%d", fd);
    return path;
}

/* The first byte says where the request ends and the reply begins. */
static void fuzz_protocols(Protocols protocols, Bytes bytes)
{
    Frame request = {.length = bytes.count > 0 ? LESSER(bytes.bytes[0], bytes.count - 1) : 0};
    if (request.length == 0)
        return;
    memcpy(request.bytes, bytes.bytes + 1, request.length);
    const Bytes reply = bytes_from(bytes, 1 + request.length);
    for (size_t i = 0; reply.count > 0 && i < protocols.count; i++) {
        const Protocol *protocol = protocols.items[i];
        char text[ERROR_TEXT_SIZE];
        size_t length = 0;
        Overheard frame;
        /* A request is always one of our own, and so sound. */
        const bool is_asked =
            protocol->recognise(frame_bytes(&request), &(Frame){.length = 0}, &frame) &&
            frame.is_request;
        if (is_asked && protocol->match_reply(&request, reply, &length) == MATCH_WHOLE &&
            length > reply.count)
            abort();
        protocol->recognise(reply, is_asked ? &request : &(Frame){.length = 0}, &frame);
        /* A trace file can have any bytes described. */
        protocol->describe(reply, request.length % 2 == 0, text, sizeof text);
    }
}

static void fuzz_serial(Bytes bytes)
{
    fuzz_protocols(driver_protocols(), bytes);
    fuzz_protocols(driver_tcp_protocols(), bytes);
}

static void fuzz_profinet(Bytes bytes)
{
    static Plan plan = {
        {{.subslot = 1, .name = ""},
         {.slot = 1, .lengths = {INPUT_SIZE, OUTPUT_SIZE}, .is_image = true, .name = ""}},
        .count = 2};
    const Reader reader = {.at = bytes.bytes, .left = bytes.count};
    uint8_t image[CYCLIC_LIMIT];
    DcpMessage message;
    RpcHead head;
    Reader body;
    Reader blocks;
    plan_lay_out(&plan);
    ether_parse(reader, &(EtherFrame){.type = 0});
    alarm_parse(reader, &(AlarmFrame){.kind = 0});
    if (dcp_parse(reader, &message))
        dcp_parse_station(&message, (Mac){{0}}, &(Station){.vendor = 0});
    if (rpc_parse(reader, &head, &body))
        rpc_parse_arguments(body, head.little, &(uint32_t){0}, &blocks);
    blocks_take_connect(reader, &(Relation){.key = 0}, &plan, &(Error){""}, &error);
    blocks_control_of(reader, BLOCK_READY, &(Relation){.key = 0});
    blocks_get_maintenance(reader, &(Maintenance){.hardware = 0});
    blocks_get_connections(reader, &(uint16_t){0});
    arp_parse(reader, &(ArpMessage){.operation = 0});
    if (cyclic_parse(reader, &plan, FLOW_IN, image, &(CyclicState){0})) {
        CyclicIo *io = cyclic_io_new();
        cyclic_io_application(io).take_inputs(io, image);
        cyclic_io_application(io).give_outputs(io, image);
        cyclic_io_free(io);
    }
}

static void fuzz_gsdml(Bytes bytes)
{
    Gsdml *gsdml = NULL;
    Plan plan;
    Packet packet = {.length = 0};
    if (gsdml_load(as_file(bytes), &gsdml, &error) == STATUS_OK &&
        gsdml_plan(gsdml, (size_t[]){INPUT_SIZE, OUTPUT_SIZE}, 0, &plan, &error) == STATUS_OK)
        blocks_put_connect(&packet, &(Relation){.key = 0}, &plan);
    gsdml_free(gsdml);
}

static void fuzz_table(Bytes bytes)
{
    Catalogue *own = catalogue_new();
    const Model *model = NULL;
    catalogue_add_file(own, as_file(bytes));
    for (size_t i = 0; i < own->type_count; i++)
        model_of(own, own->types[i], &model, &error);
    catalogue_free(own);
}

/* Whatever is made of a register list must pass the check. */
static void fuzz_import(Bytes bytes)
{
    Import import;
    if (import_file(as_file(bytes), "Fuzzed", &import, &error) == STATUS_OK) {
        Catalogue *own = catalogue_new();
        catalogue_add_file(own,
                           as_file((Bytes){(const uint8_t *)import.table, strlen(import.table)}));
        references_check(own);
        if (own->findings.count > 0 ||
            catalogue_type(own, "Fuzzed")->model->count != import.row_count)
            abort();
        catalogue_free(own);
    }
    import_free(&import);
}

static void fuzz_backup(Bytes bytes)
{
    Snapshots snapshots;
    backup_load(catalogue, as_file(bytes), &snapshots, &error);
    snapshots_free(&snapshots);
}

/* What a device takes must be fit to show and to save. */
static void fuzz_program(Bytes bytes)
{
    static const char *const types[] = {"230-0022",  "501-1310",       "530A4170",
                                        "531-1360",  "564-0014",       "TLK43",
                                        "Delta-DTB", "Eurotherm-2400", "Watlow-PM"};
    static SimDevice *devices[COUNT_OF(types)];
    ProgramFile file;
    const bool is_read = program_file_read(as_file(bytes), &file, &error) == STATUS_OK;
    for (size_t i = 0; is_read && i < COUNT_OF(types); i++) {
        DeviceType *type = catalogue_type(catalogue, types[i]);
        const Model *model = NULL;
        if (model_of(catalogue, type, &model, &error) != STATUS_OK)
            abort();
        if (devices[i] == NULL)
            devices[i] = sim_device_new(text_equal(type->family, "tecon") ? &SIM_TECON
                                        : text_equal(type->family, "tlk") ? &SIM_TLK
                                                                          : &SIM_MODBUS,
                                        model, 1);
        const uint32_t first = model->program != NULL ? model->program->first_record : 0;
        Wishes wishes = {.file = &file, .wanted = values_copy(&devices[i]->values)};
        ProgramNotes notes = {""};
        ProgramFile taken = {.path = NULL};
        if (program_fit(&wishes, first, &notes, &error) == STATUS_OK &&
            program_take(&wishes.wanted, first, &taken, &notes, &error) == STATUS_OK)
            program_lines(&taken);
        program_file_free(&taken);
        wishes_free(&wishes);
    }
    if (is_read)
        program_lines(&file);
    program_file_free(&file);
}

/* An edit of a file that loads must be read back as it was made. */
static void fuzz_project(Bytes bytes)
{
    Arena arena = {0};
    ProjectFile file;
    char *text = NULL;
    const char *path = as_file(bytes);
    if (project_file_read(&arena, path, path, &file, &error) == STATUS_OK &&
        file.member_count > 0 && file_read_text(path, INI_FILE_LIMIT, &text, &error) == STATUS_OK) {
        IniEdit edit = ini_edit_begin(text);
        char *edited = NULL;
        size_t size = 0;
        FILE *out = open_memstream(&edited, &size);
        ini_edit_set(&edit, file.members[0].section, "note", "\"a\" ; b");
        ini_edit_write(&edit, out);
        fclose(out);
        path = as_file((Bytes){(const uint8_t *)edited, size});
        if (project_file_read(&arena, path, path, &file, &error) == STATUS_OK &&
            strcmp(file.members[0].note, "\"a\" ; b") != 0)
            abort();
        free(edited);
        ini_edit_free(&edit);
    }
    free(text);
    arena_free(&arena);
}

static void fuzz_scenario(Bytes bytes)
{
    Sim *sim = sim_new();
    if (scenario_load(sim, catalogue, as_file(bytes), &error) == STATUS_OK)
        sim_advance(sim, 2);
    sim_free(sim);
}

static UnitText no_unit(const void *context, const char *device, int64_t channel)
{
    (void)context, (void)device, (void)channel;
    return (UnitText){""};
}

static void plot_log(const char *path)
{
    const SummaryRequest request = {.path = path,
                                    .format = &(LogFormat){.full_scale = 0},
                                    .tolerance = {2, 0},
                                    .unit_of = no_unit};
    LogSummary summary;
    FILE *out = fopen("/dev/null", "w");
    const bool is_read = log_summarise(&request, &summary, &error) == STATUS_OK;
    for (size_t i = 0; is_read && i < summary.count; i++)
        svg_channel(out, &summary, summary.items[i]);
    fclose(out);
    log_summary_free(&summary);
}

static void fuzz_log(Bytes bytes)
{
    Logged logged;
    plot_log(as_file(bytes));
    const bool is_read = log_read(as_file(bytes), &(LogFormat){.full_scale = 0},
                                  &(LogSelection){.device = NULL}, &logged, &error) == STATUS_OK;
    for (size_t i = 0; is_read && i < logged.count; i++) {
        Analysis analysis;
        Advice advice = {.controller.cycle = 0};
        if (analysis_make(&logged.items[i].series, &analysis, &error) == STATUS_OK)
            advice_make(&analysis, &(Controller){.cycle = 0}, (PidValues){10, 100, 0}, &advice,
                        &error);
        advice_release(&advice);
        free(analysis.samples.items);
    }
    log_free(&logged);
}

static void fuzz_journal(Bytes bytes)
{
    Journal journal;
    char text[ERROR_TEXT_SIZE];
    journal_read(as_file(bytes), SIZE_MAX, &journal, &error);
    for (size_t i = 0; i < journal.count; i++)
        journal_spell(catalogue, &journal.entries[i], text, sizeof text);
    journal_free(&journal);
}

/* tests/fuzz/run gives it a config directory of its own. */
static void fuzz_config(Bytes bytes)
{
    static bool is_linked;
    const Path path = file_in_config("config.ini");
    const char *input = as_file(bytes);
    if (!is_linked &&
        (getenv("XDG_CONFIG_HOME") == NULL || file_make_parents(path.text, &error) != STATUS_OK ||
         symlink(input, path.text) != 0))
        abort();
    is_linked = true;
    Options options = {0};
    config_apply(&options, options_for("", UINT32_MAX), true, &error);
    options_free(&options);
}

static void describe_entry(void *context, const TraceEntry *entry)
{
    (void)context;
    char text[ERROR_TEXT_SIZE];
    trace_meaning(entry, text, sizeof text);
}

static void fuzz_trace(Bytes bytes)
{
    trace_file_read(as_file(bytes), describe_entry, NULL, &error);
}

/* Whatever is taken must come back the same from its own spelling. */
static void fuzz_value(Bytes bytes)
{
    static SimDevice *device;
    const Model *model = NULL;
    char text[128] = "";
    Reading first;
    Reading second;
    if (bytes.count < 2 ||
        model_of(catalogue, catalogue_type(catalogue, "TLK43"), &model, &error) != STATUS_OK)
        return;
    device = device != NULL ? device : sim_device_new(&SIM_TLK, model, 1);
    memcpy(text, bytes.bytes + 1, LESSER(bytes.count - 1, sizeof text - 1));
    const size_t param = bytes.bytes[0] % model->count;
    device_name_parse(text, &(DeviceName){0}, &error);
    line_parse(text, &(LineSettings){0}, &error);
    scan_parse_addresses(text, &(ScanOptions){.all_lines = false}, &error);
    scan_parse_families(text, &(ScanOptions){.all_lines = false}, &error);
    clock_parse_day(text, &(int64_t){0});
    clock_parse_seconds(text, &(Micros){0});
    ip_parse_with_mask(text, &(uint32_t){0}, &(uint32_t){0});
    station_check_name(text, &error);
    model_find(model, text);
    if (value_parse(&device->values, param, text, &first, &error) == STATUS_OK &&
        (value_parse(&device->values, param,
                     value_spell_exactly(&device->values, param, &first).text, &second,
                     &error) != STATUS_OK ||
         !value_same(model, param, &first, &second)))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"serial",   "profinet", "gsdml",   "table",  "backup",
                                        "scenario", "log",      "journal", "trace",  "value",
                                        "config",   "import",   "program", "project"};
    static void (*const targets[])(Bytes) = {fuzz_serial,  fuzz_profinet, fuzz_gsdml,  fuzz_table,
                                             fuzz_backup,  fuzz_scenario, fuzz_log,    fuzz_journal,
                                             fuzz_trace,   fuzz_value,    fuzz_config, fuzz_import,
                                             fuzz_program, fuzz_project};
    const char *name = getenv("FUZZ_TARGET");
    const int target = text_find(name != NULL ? name : "", names, COUNT_OF(names));
    /* German takes all of the English paths, and more. */
    if (catalogue == NULL &&
        (!language_choose(LANGUAGE_GERMAN) ||
         catalogue_load(catalogue = catalogue_new(), NULL, NULL, 0, &error) != STATUS_OK))
        abort();
    if (target < 0)
        abort();
    targets[target]((Bytes){data, size});
    return 0;
}
