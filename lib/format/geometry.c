/* Writing the geometry records of the poly format. */
#include "format/geometry.h"

#include "base/decimal.h"
#include "format/bulk.h"
#include "format/id.h"
#include "mesh/mesh.h"

#include <string.h>

enum { INDEX_ROOM = 12, KIND_ROOM = 32 };
/* For a corner and its triangle. Making room once saves copying the text as it grows. */
enum { USUAL_BYTES = 140 };

_Static_assert(2 * POLY_MAX_CORNERS < 100000000, "an index has at most eight digits");

static inline char *put_index(char *at, int32_t index)
{
    *at++ = ' ';
    return index < 0 ? stpcpy(at, "-1") : poly_format_short(at, (uint32_t)index);
}

static inline char *put_number(char *at, double value)
{
    *at++ = ' ';
    return poly_format_double(at, value);
}

poly_index_text *poly_format_indices(const poly_shape *shape)
{
    poly_index_text *all = POLY_ZEROED(poly_index_text, shape->count);
    for (int32_t c = 0; all && c < shape->count; c++)
        all[c].length = (unsigned char)(put_index(all[c].text, c) - all[c].text);
    return all;
}

/* `count` records that are a word of eight letters and `fields` indices. `index_texts` may be null.
 */
static inline __attribute__((always_inline)) void write_indices(poly_text *out, const char *kind,
                                                                const poly_index_text *index_texts,
                                                                const void *batch, size_t count,
                                                                size_t fields)
{
    char *at = poly_text_open(out, count * (9 + fields * 9) + POLY_NUMBER_ROOM);
    if (!at)
        return;
    const int32_t *index = batch;
    for (size_t i = 0; i < count; i++, index += fields) {
        at = (char *)memcpy(at, kind, 8) + 8;
#pragma GCC unroll 8
        for (size_t k = 0; k < fields; k++) {
            if (index_texts) {
                const poly_index_text *text = &index_texts[index[k]];
                at = (char *)memcpy(at, text, sizeof *text) + text->length;
            } else {
                at = put_index(at, index[k]);
            }
        }
        *at++ = '\n';
    }
    poly_text_close(out, at);
}

static void write_corner(poly_text *out, int32_t index, poly_point p, int32_t next, bool added)
{
    char *at = poly_text_open(out, KIND_ROOM + 3 * INDEX_ROOM + 3 * POLY_NUMBER_ROOM);
    if (!at)
        return;
    at = put_number(put_number(put_index(stpcpy(at, "corner"), index), p.x), p.y);
    poly_text_close(out, stpcpy(put_index(at, next), added ? " 1\n" : " 0\n"));
}

static void write_ring(poly_text *out, size_t index, int32_t part, poly_ring ring)
{
    poly_text_format(out, "ring %zu %d %s %zu\n", index, part, ring.hole ? "hole" : "shell",
                     ring.count);
}

void poly_write_shape(poly_text *out, const char *id, const poly_shape *shape)
{
    poly_text_open(out, (size_t)shape->count * USUAL_BYTES);
    poly_text_format(out, "shape %s %d %d\n", id, shape->count, shape->ring_count);
    for (size_t r = 0; r < (size_t)shape->ring_count; r++) {
        write_ring(out, r, shape->rings[r].part, poly_shape_ring(shape, r));
        for (int32_t c = shape->rings[r].corners.first; c < shape->rings[r].corners.end; c++)
            write_corner(out, c, shape->given[c], shape->next[c], shape->added[c]);
    }
}

void poly_write_rings(poly_text *out, const char *id, const poly_ring_list *list)
{
    poly_text_format(out, "shape %s %zu %zu\n", id, list->corners.count, list->rings.count);
    int32_t part = -1, first = 0;
    for (size_t r = 0; r < list->rings.count; r++) {
        poly_ring ring = poly_ring_list_at(list, r);
        int32_t count = (int32_t)ring.count;
        part += !ring.hole;
        write_ring(out, r, part, ring);
        for (int32_t i = 0; i < count; i++)
            write_corner(out, first + i, ring.points[i], first + (i + 1) % count, false);
        first += count;
    }
}

void poly_write_crs(poly_text *out, poly_crs crs)
{
    if (!crs.name)
        return;
    poly_text_put(out, "crs ");
    poly_add_escaped(out, crs.name, strlen(crs.name));
    poly_text_put(out, crs.unit ? " " : " -");
    poly_add_escaped(out, crs.unit, crs.unit ? strlen(crs.unit) : 0);
    poly_text_put(out, crs.assumed ? " assumed\n" : " declared\n");
}

void poly_write_fields(poly_text *out, const poly_named_value *fields, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        poly_text_put(out, "field ");
        poly_add_escaped(out, fields[i].name, strlen(fields[i].name));
        poly_text_put(out, *fields[i].value ? " " : "");
        poly_add_escaped(out, fields[i].value, strlen(fields[i].value));
        poly_text_put(out, "\n");
    }
}

void poly_write_points(poly_text *out, const poly_weighted_point *points, size_t count, double grid)
{
    if (grid > 0)
        poly_text_number(out, "domain grid ", grid);
    poly_text_put(out, grid > 0 ? "\n" : "domain points\n");
    for (size_t i = 0; i < count; i++) {
        const char *name = points[i].name ? points[i].name : "-";
        char *at = poly_text_open(out, KIND_ROOM + 4 * POLY_NUMBER_ROOM + strlen(name));
        if (!at)
            return;
        at = poly_format_count(stpcpy(at, "point "), (uint64_t)points[i].index);
        at = put_number(put_number(put_number(at, points[i].at.x), points[i].at.y),
                        points[i].weight);
        poly_text_close(out, stpcpy(stpcpy(stpcpy(at, " "), name), "\n"));
    }
}

void poly_write_sources(poly_text *out, const poly_weighted_point *sources, size_t count)
{
    for (size_t i = 0; i < count; i++)
        poly_text_format(out, "source %lld %s %s %s\n", (long long)sources[i].index,
                         poly_number(sources[i].at.x).text, poly_number(sources[i].at.y).text,
                         sources[i].name ? sources[i].name : "-");
}

void poly_write_triangles(poly_text *out, const poly_mesh *mesh)
{
    write_indices(out, "triangle", NULL, mesh->corner, (size_t)mesh->count, 3);
}

void poly_write_diagonals(poly_text *out, const poly_index_text *index_texts,
                          const poly_diagonal *batch, size_t count)
{
    write_indices(out, "diagonal", index_texts, batch, count, 4);
}

void poly_write_rotating(poly_text *out, const poly_index_text *index_texts,
                         const poly_rotating *batch, size_t count)
{
    write_indices(out, "rotating", index_texts, batch, count, 8);
}

void poly_write_axis_trapezoid(poly_text *out, const poly_axis_trapezoid *t)
{
    char *at = poly_text_open(out, KIND_ROOM + 7 * INDEX_ROOM + 7 * POLY_NUMBER_ROOM);
    if (!at)
        return;
    at = stpcpy(at, t->axis ? "trapezoid horizontal" : "trapezoid vertical");
    at = put_index(put_index(put_index(at, t->index), t->parent), t->parent_wall);
    at = put_number(put_number(at, t->wall[0]), t->wall[1]);
    at = put_number(put_number(at, t->low[0]), t->low[1]);
    at = put_number(put_number(at, t->high[0]), t->high[1]);
    at = put_index(put_index(put_index(put_index(at, t->bottom), t->top), t->left), t->right);
    poly_text_close(out, stpcpy(at, "\n"));
}
