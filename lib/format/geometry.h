/* Writing the geometry records of the poly format; see poly(5). */
#ifndef POLY_FORMAT_GEOMETRY_H
#define POLY_FORMAT_GEOMETRY_H

#include "base/text.h"
#include "shape/ring.h"

enum { POLY_FORMAT_VERSION = 1 };

/* The shape, ring and corner records. */
void poly_write_shape(poly_text *out, const char *id, const poly_shape *shape);
/* The same, for rings that are not yet checked. */
void poly_write_rings(poly_text *out, const char *id, const poly_ring_list *list);

/* Writes nothing if the system has no name. */
void poly_write_crs(poly_text *out, poly_crs crs);

void poly_write_fields(poly_text *out, const poly_named_value *fields, size_t count);

/* The domain record, and the point records. */
void poly_write_points(poly_text *out, const poly_weighted_point *points, size_t count,
                       double grid);

void poly_write_sources(poly_text *out, const poly_weighted_point *sources, size_t count);
void poly_write_triangles(poly_text *out, const poly_mesh *mesh);

/* An index as it is written, with its space. */
typedef struct poly_index_text {
    char text[15];
    unsigned char length;
} poly_index_text;

/* The index of each of a shape's corners, for records that name each very often. Free it with
 * free. Null if memory ran out. */
poly_index_text *poly_format_indices(const poly_shape *shape);

/* `index_texts` may be null. */
void poly_write_diagonals(poly_text *out, const poly_index_text *index_texts,
                          const poly_diagonal *batch, size_t count);
void poly_write_rotating(poly_text *out, const poly_index_text *index_texts,
                         const poly_rotating *batch, size_t count);

void poly_write_axis_trapezoid(poly_text *out, const poly_axis_trapezoid *trapezoid);

#endif
