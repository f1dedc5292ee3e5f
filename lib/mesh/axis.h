/* The vertical and the horizontal trapezoidation, as callers and `trapezoid` records have them. */
#ifndef POLY_MESH_AXIS_H
#define POLY_MESH_AXIS_H

#include "mesh/trapezoids.h"

/* One axis's trapezoids, and which of them were supplied. Empty when zeroed. */
typedef struct poly_axis_selection {
    poly_trapezoids all;
    bool *supplied; /* null if none was */
} poly_axis_selection;

/* Marks a trapezoid as supplied, once it has checked it against the shape's own. */
poly_status poly_axis_select(poly_axis_selection *selection, const poly_shape *shape,
                             const poly_axis_trapezoid *given, poly_error *error);
void poly_axis_selection_free(poly_axis_selection *selection);

#endif
