/* The picture of one shape, in a square of PANEL units with its label below. */
#ifndef SVG_PANEL_H
#define SVG_PANEL_H

#include "task.h"

enum { PANEL = 400, LABEL_HEIGHT = 84 };

/* Adds the outline of a rotating trapezoid to `paths`, if it has chords along `direction`. */
void panel_add_rotating(poly_text *paths, const poly_shape *shape, poly_point direction,
                        const poly_rotating *trapezoid);

/* Draws the shape and all that came with it into `t->out`. */
void panel_draw(task *t, const poly_text *rotating_paths);

/* The id and the results. It needs no shape. */
void panel_label(poly_text *out, const char *id, const char *results);

#endif
