#include "cli/review.h"

#include "base/text.h"
#include "cli/backup.h"
#include "cli/commands.h"
#include "jobs/backup.h"
#include "jobs/review_write.h"

/* A Tecon's program may name a hundred segments. */
enum { KEYS_SIZE = 4096 };

typedef struct {
    const Context *context;
    json_t *findings;
    json_t *devices;
    Status status; /* of the first device that could not be read */
} Outcomes;

static json_t *json_about(const Snapshot *snapshot)
{
    json_t *object = json_pack("{s:o}", "device", json_text(device_name_text(snapshot->name).text));
    if (snapshot->label.text[0] != '\0')
        json_object_set_new(object, "label", json_text(snapshot->label.text));
    return object;
}

static json_t *json_texts(const char *const *texts, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_text(texts[i]));
    return list;
}

static void add_json(const Outcomes *outcomes, const Snapshot *snapshot, const Review *review)
{
    for (size_t i = 0; i < review->count; i++) {
        const ReviewFinding *finding = &review->findings[i];
        json_t *object = json_about(snapshot);
        json_object_update_new(
            object,
            json_pack("{s:s,s:o,s:o,s:o,s:o,s:o}", "severity", SEVERITY_NAMES[finding->severity],
                      "keys", json_texts(finding->keys, finding->key_count), "text",
                      json_text(finding->text), "consequence", json_text(finding->consequence),
                      "cure", json_text(finding->cure), "rule", json_text(finding->rule)));
        json_array_append_new(outcomes->findings, object);
    }
    json_t *device = json_about(snapshot);
    json_object_update_new(device,
                           json_pack("{s:b,s:o}", "checked", review->is_checked, "unchecked",
                                     json_texts(review->unchecked, review->unchecked_count)));
    json_array_append_new(outcomes->devices, device);
}

static void print_text(const Snapshot *snapshot, const Review *review)
{
    char text[KEYS_SIZE];
    review_summarise(review, text, sizeof text);
    output_line("%s: %s", caption_of(snapshot->label, device_name_text(snapshot->name)).text, text);
    for (size_t i = 0; i < review->count; i++) {
        const ReviewFinding *finding = &review->findings[i];
        review_spell_keys(finding, text, sizeof text);
        output_line("  %s  %s", severity_text(finding->severity), text);
        output_line("    %s", finding->text);
        output_line("    %s%s", _("Consequence: "), finding->consequence);
        output_line("    %s%s", _("Cure: "), finding->cure);
    }
    for (size_t i = 0; i < review->unchecked_count; i++)
        output_line("  %s  %s", _("note"), review->unchecked[i]);
}

static void tell(const Outcomes *outcomes, const Snapshot *snapshot, const Review *review)
{
    if (outcomes->context->json)
        add_json(outcomes, snapshot, review);
    else
        print_text(snapshot, review);
    if (outcomes->context->json && !review->is_checked)
        output_remark("warning: %s: %s", device_name_text(snapshot->name).text,
                      review->unchecked[0]);
}

static void review_snapshot(const Outcomes *outcomes, const Snapshot *snapshot)
{
    Review review = review_values(&snapshot->values);
    tell(outcomes, snapshot, &review);
    review_free(&review);
}

static Status review_file(Context *context, const char *path, const Outcomes *outcomes,
                          Error *error)
{
    Snapshots snapshots = {0};
    const Status status = backup_load(context->catalogue, path, &snapshots, error);
    for (size_t i = 0; status == STATUS_OK && i < snapshots.count; i++)
        review_snapshot(outcomes, &snapshots.items[i]);
    snapshots_free(&snapshots);
    return status;
}

/* One that fails is told as not checked, and the others go on. */
static Status review_device(Device *device, Outcomes *outcomes, Error *error)
{
    Snapshot snapshot;
    const Status status =
        snapshot_take(device, PURPOSE_USER, progress_of(device), &snapshot, error);
    const bool goes_on = status != STATUS_DEFERRED && status != STATUS_PORT;
    output_progress("");
    if (status == STATUS_OK) {
        review_snapshot(outcomes, &snapshot);
    } else if (goes_on) {
        const char *why = error->text;
        tell(outcomes, &snapshot, &(Review){.unchecked = &why, .unchecked_count = 1});
        outcomes->status = outcomes->status == STATUS_OK ? status : outcomes->status;
    }
    snapshot_free(&snapshot);
    return goes_on ? STATUS_OK : about_device(device, status, error);
}

static Status review_all(Context *context, Outcomes *outcomes, Error *error)
{
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < context->argument_count; i++) {
        const char *name = context->arguments[i];
        status = lookup_is_device(name) || text_equal(name, ALL_DEVICES)
                     ? lookup_devices(context, name, error)
                     : review_file(context, name, outcomes, error);
    }
    for (size_t i = 0; status == STATUS_OK && i < context->device_count; i++)
        status = review_device(context->devices[i], outcomes, error);
    return status;
}

Status command_review(Context *context, Error *error)
{
    Outcomes outcomes = {.context = context, .findings = json_array(), .devices = json_array()};
    Status status = review_all(context, &outcomes, error);
    if (status == STATUS_OK && context->json)
        output_json(
            json_pack("{s:O,s:O}", "findings", outcomes.findings, "devices", outcomes.devices));
    if (status == STATUS_OK && outcomes.status != STATUS_OK)
        status = FAIL(error, outcomes.status, "not every device could be read");
    json_decref(outcomes.findings);
    json_decref(outcomes.devices);
    return status;
}

void warn_of_findings(Device *device, const Changes *changes)
{
    Review review = review_changes(device, changes);
    for (size_t i = 0; i < review.count; i++) {
        const ReviewFinding *finding = &review.findings[i];
        char keys[KEYS_SIZE];
        review_spell_keys(finding, keys, sizeof keys);
        output_remark("warning: %s %s: %s %s %s", device_caption(device).text, keys, finding->text,
                      finding->consequence, finding->cure);
    }
    review_free(&review);
}
