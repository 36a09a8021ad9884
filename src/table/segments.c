#include "table/segments.h"

#include "base/text.h"

bool segments_have_programs(const Table *program)
{
    return program != NULL && program->segments.count > 0 && program->repeat.count > 0;
}

SegmentPlace segments_place(const Table *program, uint32_t segment)
{
    if (!segments_have_programs(program))
        return (SegmentPlace){0, segment};
    const uint32_t place = segment - program->first_record;
    return (SegmentPlace){program->repeat.first + place / program->segments.count,
                          program->segments.first + place % program->segments.count};
}

static bool is_among(const Repetition *repetition, int64_t number)
{
    return number >= repetition->first && number - repetition->first < repetition->count;
}

int64_t segments_at(const Table *program, int64_t number, int64_t step)
{
    if (!segments_have_programs(program))
        return step;
    return is_among(&program->repeat, number) && is_among(&program->segments, step)
               ? (number - program->repeat.first) * program->segments.count + step
               : -1;
}

uint32_t segments_first_of(const Table *program, uint32_t segment)
{
    return segments_have_programs(program)
               ? segment - (segment - program->first_record) % program->segments.count
               : program->first_record;
}

DecimalText segments_name(const Table *program, int64_t segment)
{
    DecimalText name = decimal_text((Decimal){segment, 0});
    const SegmentPlace place = segments_place(program, (uint32_t)segment);
    if (segments_have_programs(program))
        text_format(name.text, sizeof name.text, "%u.%u", place.program, place.step);
    return name;
}

size_t segments_program_role(const Model *model, uint32_t segment, Role role)
{
    const uint32_t number = segments_place(model->program, segment).program;
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        if (param->role == role && param->table != model->program &&
            (param->table->prefix == NULL || param->record == number))
            return i;
    }
    return NO_PARAM;
}

int64_t segments_of_param(const Model *model, size_t param)
{
    const Table *program = model->program;
    const Param *own = &model->params[param];
    if (own->table == program)
        return own->record;
    return segments_have_programs(program) && own->table->prefix != NULL &&
                   program->prefix != NULL && text_equal(own->table->prefix, program->prefix)
               ? segments_at(program, own->record, program->segments.first)
               : -1;
}

bool segments_phase(const Values *values, Phase *phase)
{
    bool is_told = false;
    *phase = PHASE_RESET;
    for (size_t i = 0; i < values->model->count; i++) {
        const Labels *phases = &values->model->params[i].row->phases;
        int64_t count = 0;
        if (phases->count == 0)
            continue;
        const Phase own = values_count(values, i, &count)
                              ? (Phase)labels_word(phases, count, PHASE_NAMES, PHASE_COUNT)
                              : PHASE_RESET;
        *phase = own == PHASE_RESET || (is_told && *phase == PHASE_RESET) ? PHASE_RESET
                                                                          : GREATER(own, *phase);
        is_told = true;
    }
    return is_told;
}
