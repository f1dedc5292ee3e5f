/* Writing the records of the poly format; see poly(5). */
#ifndef POLY_FORMAT_GEOMETRY_H
#define POLY_FORMAT_GEOMETRY_H

#include "measure/measure.h"
#include "read/draft.h"

/* The shape, ring and corner records. */
void poly_write_shape(poly_text *out, const char *id, const poly_shape *shape);
/* The same, for rings that are not yet checked. */
void poly_write_draft(poly_text *out, const char *id, const poly_draft *draft);

void poly_write_triangles(poly_text *out, const poly_mesh *mesh);

/* An index as it is written, with its space. */
typedef struct poly_index_text {
    char text[15];
    unsigned char length;
} poly_index_text;

/* The text of each of a shape's corners, for records that name each very often. Free it with
 * free. Null if memory ran out. */
poly_index_text *poly_format_indices(const poly_shape *shape);

/* `index_texts` may be null. */
void poly_write_diagonals(poly_text *out, const poly_index_text *index_texts,
                          const poly_diagonal *batch, size_t count);
void poly_write_rotating(poly_text *out, const poly_index_text *index_texts,
                         const poly_rotating *batch, size_t count);

/* A trapezoid with the coordinates that its record has. */
poly_axis_record poly_axis_record_of(const poly_shape *shape, int axis,
                                     const poly_trapezoids *trapezoids, size_t index);
void poly_write_trapezoid(poly_text *out, const poly_axis_record *record);

const char *poly_measure_name(poly_measure measure);
void poly_write_result(poly_text *out, poly_measure measure, const char *id,
                       const poly_result *result);

#endif
