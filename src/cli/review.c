#include "jobs/review.h"
#include "base/text.h"
#include "cli/backup.h"
#include "cli/commands.h"
#include "jobs/backup.h"

/* A Tecon's program may name a hundred segments. */
enum { KEYS_SIZE = 4096 };

typedef struct {
    const Context *context;
    json_t *findings;
    json_t *devices;
    bool are_incomplete;
} Outcomes;

static json_t *json_about(const Snapshot *snapshot)
{
    return json_labelled(
        json_pack("{s:o}", "device", json_text(device_name_text(snapshot->name).text)),
        snapshot->label);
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

static void tell_unread(const Outcomes *outcomes, const Snapshot *snapshot, const char *why)
{
    tell(outcomes, snapshot, &(Review){.unchecked = &why, .unchecked_count = 1});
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
    const Status status = backup_load_for_review(context->catalogue, path, &snapshots, error);
    for (size_t i = 0; status == STATUS_OK && i < snapshots.count; i++)
        review_snapshot(outcomes, &snapshots.items[i]);
    snapshots_free(&snapshots);
    return status;
}

/* One that fails is told as not checked, and the others go on. */
static Status review_devices(const Context *context, Outcomes *outcomes, Error *error)
{
    Survey survey;
    const Status status =
        read_survey(context->devices, context->device_count, snapshot_take, &survey, error);
    for (size_t i = 0; status == STATUS_OK && i < context->device_count; i++) {
        const SurveyResult *result = &survey.results[i];
        if (result->status == STATUS_OK)
            review_snapshot(outcomes, &survey.snapshots.items[i]);
        else
            tell_unread(outcomes, &survey.snapshots.items[i], result->error.text);
    }
    outcomes->are_incomplete =
        outcomes->are_incomplete || survey.failures + context->missing_count > 0;
    survey_free(&survey);
    return status;
}

/* One that does not answer is told as not checked, and must not hide the others' findings. */
static Status open_named(Context *context, const Named *named, Outcomes *outcomes, Error *error)
{
    const size_t opened = context->device_count;
    const Status status = lookup_named(context, named, 1, error);
    if (status != STATUS_TIMEOUT && status != STATUS_GARBLED && status != STATUS_REFUSED)
        return status;
    context_drop_devices(context, opened);
    tell_unread(outcomes,
                &(Snapshot){.name = named->seat.name,
                            .label = project_label(context->project, named->seat)},
                error->text);
    outcomes->are_incomplete = true;
    return STATUS_OK;
}

static Status open_listed(Context *context, const char *names, Outcomes *outcomes, Error *error)
{
    DeviceList list = {0};
    Status status = device_list_add(&list, context->project, names, error);
    for (size_t i = 0; status == STATUS_OK && i < list.count; i++)
        status = open_named(context, &list.items[i], outcomes, error);
    device_list_free(&list);
    return status;
}

static Status review_all(Context *context, Outcomes *outcomes, Error *error)
{
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < context->argument_count; i++) {
        const char *name = context->arguments[i];
        if (text_equal(name, ALL_DEVICES))
            status = lookup_devices(context, name, error);
        else if (device_list_is_meant(context->project, name))
            status = open_listed(context, name, outcomes, error);
        else
            status = review_file(context, name, outcomes, error);
    }
    return status == STATUS_OK ? review_devices(context, outcomes, error) : status;
}

Status command_review(Context *context, Error *error)
{
    Outcomes outcomes = {.context = context, .findings = json_array(), .devices = json_array()};
    context->skips_missing = true;
    Status status = review_all(context, &outcomes, error);
    if (status == STATUS_OK && context->json)
        output_json(
            json_pack("{s:O,s:O}", "findings", outcomes.findings, "devices", outcomes.devices));
    if (status == STATUS_OK && outcomes.are_incomplete)
        status = FAIL(error, STATUS_MISMATCH, "not every device could be read");
    json_decref(outcomes.findings);
    json_decref(outcomes.devices);
    return status;
}
