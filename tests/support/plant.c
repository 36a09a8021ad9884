#include "plant.h"

#include <stdlib.h>

#include "base/text.h"
#include "base/text_stream.h"

const char *plant_pairs(Rig *rig, size_t device, const char *pairs)
{
    const char *all = "";
    for (char *rest = (char *)scratch_format("%s", pairs); rest != NULL;) {
        char *pair = text_split(&rest, ' ');
        const char *key = text_split(&pair, '=');
        all = scratch_format("%s %s=%s", all, key, panel_get(rig, device, key));
    }
    return all + 1;
}

const char *plant_settings(Rig *rig, size_t device)
{
    const Model *model = rig->sim->devices[device]->values.model;
    TextStream stream;
    FILE *out = text_stream_open(&stream);
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].row->writable && model->params[i].row->readable)
            fprintf(out, " %s=%s", model->params[i].key,
                    panel_get(rig, device, model->params[i].key));
    char *text = text_stream_close(&stream);
    const char *all = scratch_format("%s", text);
    free(text);
    return all;
}
