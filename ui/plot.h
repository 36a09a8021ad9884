/* Lines on a canvas of braille dots, or of ASCII where the terminal has none. */
#ifndef THERMCON_UI_PLOT_H
#define THERMCON_UI_PLOT_H

#include <stdint.h>

#include "ui/draw.h"

typedef struct {
    uint8_t dots;
    Style style;
} PlotCell;

typedef struct {
    Area area;
    PlotCell *cells;
} Plot;

/* From 0 to 1, rightwards and upwards. */
typedef struct {
    double x;
    double y;
} Point;

Plot plot_begin(Area area);
void plot_line(const Plot *plot, Point from, Point to, Style style);

/* Draws it and frees it. */
void plot_finish(Plot *plot);

#endif
