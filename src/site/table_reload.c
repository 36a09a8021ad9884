#include "site/table_reload.h"

#include "site/device_table.h"

void table_reload(Device *device)
{
    Node *node = &device->node;
    const Identity identity = node->identity;
    /* An opened backup has its values nowhere else. */
    if (device->is_offline || node->values.model == NULL || identity.table == NULL ||
        node->values.model == identity.table->model)
        return;
    device->next_poll = 0;
    if (identity.fit != FIT_CHOSEN) {
        device_take_identity(device, &identity);
        return;
    }
    node->identity.table = NULL;
    if (device_choose_table(device, identity.table->name, &device->trouble) == STATUS_OK)
        return;
    node->identity.table = identity.table;
    node_use_model(node, NULL);
    device->generation++;
}
