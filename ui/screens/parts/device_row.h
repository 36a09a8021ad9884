/* A row of the Devices screen: one device, or one controller with all its zones. */
#ifndef THERMCON_UI_SCREENS_PARTS_DEVICE_ROW_H
#define THERMCON_UI_SCREENS_PARTS_DEVICE_ROW_H

#include "ui/state/marks.h"
#include "ui/state/state.h"

/* From this width on, a row has a deviation and a sparkline. */
enum { WIDE_DEVICE_ROW = 112 };

/* The columns that not every list has, by their widths. */
typedef struct {
    int mark;
    int port;
    int label;
    bool has_label_for_type; /* where there is no room for both */
} RowExtras;

/* The device, or all zones of its controller. The caller frees them. */
Devices device_row_members(const Device *device);
/* Of a controller that has none, those of its zones, as far as they go into one. */
DeviceLabel device_row_label(const Device *device);

RowExtras device_row_extras(const Site *site, int width);
void device_row_draw_headings(RowExtras extras, Area row);
void device_row_draw(const Device *device, RowExtras extras, Area row, Style style);

#endif
