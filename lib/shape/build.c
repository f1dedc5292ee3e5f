/* From rings to a valid shape. One sweep is enough for most input. Where it shows that the rings
 * are not in normal form they are rewritten and swept again, at most three times more. */
#include "base/error.h"
#include "base/sort.h"
#include "base/sum.h"
#include "exact/predicates.h"
#include "shape/outline.h"

#include <string.h>

/* Shapes between 2^-UNSCALED and 2^UNSCALED across are worked on as they are. */
enum { UNSCALED = 32 };
/* Below this share of its squared extent, a shape's squared area is too near underflow. */
#define LEAST_AREA 1e-60

static void bound(const poly_point *at, poly_span corners, poly_point *low, poly_point *high)
{
    *low = *high = at[corners.first];
    for (int32_t c = corners.first; c < corners.end; c++) {
        *low =
            (poly_point){at[c].x < low->x ? at[c].x : low->x, at[c].y < low->y ? at[c].y : low->y};
        *high = (poly_point){at[c].x > high->x ? at[c].x : high->x,
                             at[c].y > high->y ? at[c].y : high->y};
    }
}

static poly_status choose_scale(poly_shape *shape, poly_error *error)
{
    poly_span all = {0, shape->count};
    bound(shape->given, all, &shape->low, &shape->high);
    double extent = fmax(shape->high.x - shape->low.x, shape->high.y - shape->low.y);
    int size = isinf(extent) ? 1024 : ilogb(extent);
    shape->at = shape->given;
    if (abs(size) <= UNSCALED)
        return POLY_OK;
    shape->scale = -size;
    shape->at = POLY_NEW(poly_point, shape->count);
    if (!shape->at)
        return poly_no_memory(error);
    for (int32_t c = 0; c < shape->count; c++) {
        shape->at[c] = poly_to_working(shape, shape->given[c]);
        if (!poly_scales_exactly(shape, shape->given[c]))
            return poly_fail(error, POLY_OVER_LIMIT, "the corner %s " POLY_TOO_SMALL,
                             poly_place(shape->given[c]).text);
    }
    bound(shape->at, all, &shape->low, &shape->high);
    return POLY_OK;
}

/* Fills an empty shape from the outline, with `next` and `previous` following the rings. */
static poly_status lay_out(poly_shape *shape, const poly_outline *outline, poly_error *error)
{
    int32_t n = shape->count = (int32_t)outline->corners.count;
    shape->ring_count = (int32_t)outline->rings.count;
    shape->renumbered = outline->renumbered;
    shape->given = POLY_NEW(poly_point, n);
    shape->next = POLY_NEW(int32_t, n);
    shape->previous = POLY_NEW(int32_t, n);
    shape->ring = POLY_NEW(int32_t, n);
    shape->added = POLY_NEW(bool, n);
    shape->rings = POLY_NEW(poly_shape_ring_info, shape->ring_count);
    if (!shape->given || !shape->next || !shape->previous || !shape->ring || !shape->added ||
        !shape->rings)
        return poly_no_memory(error);
    for (int32_t r = 0; r < shape->ring_count; r++) {
        poly_outline_ring ring = outline->rings.items[r];
        poly_span span = ring.corners;
        shape->part_count += !ring.hole;
        shape->rings[r] = (poly_shape_ring_info){span, shape->part_count - 1, ring.hole, false};
        for (int32_t c = span.first; c < span.end; c++) {
            shape->given[c] = outline->corners.items[c].at;
            shape->added[c] = outline->corners.items[c].added;
            shape->next[c] = c + 1 < span.end ? c + 1 : span.first;
            shape->previous[c] = c > span.first ? c - 1 : span.end - 1;
            shape->ring[c] = r;
        }
    }
    return choose_scale(shape, error);
}

/* Corners at one place are in the order of their numbers, so those of one ring are together. */
static bool ring_touches_itself(const poly_shape *shape)
{
    const int32_t *order = shape->sweep.order;
    for (int32_t i = 1; i < shape->count; i++)
        if (shape->sweep.rank[order[i]] != i && shape->ring[order[i]] == shape->ring[order[i - 1]])
            return true;
    return false;
}

static poly_status report_misplaced(const poly_shape *shape, const poly_outline *outline,
                                    int32_t edge, poly_error *error)
{
    poly_outline_ring ring = outline->rings.items[shape->ring[edge]];
    int32_t next = shape->next[edge];
    poly_place_text place =
        poly_place(shape->given[shape->sweep.rank[edge] < shape->sweep.rank[next] ? edge : next]);
    if (ring.flipped)
        return poly_fail(
            error, POLY_INVALID,
            "a ring crosses itself at a corner, and so the loop at %s runs the wrong way",
            place.text);
    if (ring.hole)
        return poly_fail(error, POLY_INVALID,
                         "a hole lies outside its shell, or inside another hole, at %s",
                         place.text);
    return poly_fail(error, POLY_INVALID,
                     "rings overlap: a shell crosses or lies inside another ring at %s",
                     place.text);
}

/* Acts on what a sweep has found: fails, rewrites the outline, or sets `settled`. */
static poly_status act_on_sweep(const poly_shape *shape, poly_outline *outline,
                                const poly_validity *validity, bool *settled, poly_error *error)
{
    if (validity->touches.count)
        return poly_outline_split_edges(outline, shape, validity) ? POLY_OK : poly_no_memory(error);
    if (ring_touches_itself(shape))
        return poly_outline_split_rings(outline, shape) ? POLY_OK : poly_no_memory(error);
    if (validity->misplaced >= 0)
        return report_misplaced(shape, outline, validity->misplaced, error);
    const poly_outline_ring *rings = outline->rings.items;
    *settled = true;
    for (int32_t r = 0, last_shell = -1; r < shape->ring_count; r++) {
        if (rings[r].polygon != rings[validity->shell[r]].polygon)
            return report_misplaced(shape, outline, rings[r].corners.first, error);
        last_shell = rings[r].hole ? last_shell : r;
        *settled &= validity->shell[r] == last_shell;
    }
    return *settled || poly_outline_group(outline, validity->shell) ? POLY_OK
                                                                    : poly_no_memory(error);
}

static poly_status sweep_outline(poly_shape *shape, poly_outline *outline, bool *settled,
                                 poly_error *error)
{
    POLY_TRY(lay_out(shape, outline, error));
    poly_validity validity = {.shell = POLY_NEW(int32_t, shape->ring_count),
                              .island = POLY_ZEROED(bool, shape->ring_count),
                              .misplaced = -1};
    poly_status status = validity.shell && validity.island ? POLY_OK : poly_no_memory(error);
    if (status == POLY_OK) {
        memset(validity.shell, -1, (size_t)shape->ring_count * sizeof *validity.shell);
        status = poly_sweep_run(shape, (poly_point){1, 0}, &validity, &shape->sweep, error);
    }
    if (status == POLY_OK)
        status = act_on_sweep(shape, outline, &validity, settled, error);
    for (int32_t r = 0; status == POLY_OK && *settled && r < shape->ring_count; r++)
        shape->rings[r].island = validity.island[validity.shell[r]];
    POLY_FREE(validity.shell, validity.island, validity.touches.items);
    return status;
}

/* The edges at one place: an edge e that leaves it is e, and one that arrives is ~e. */
typedef struct incident_edges {
    const poly_shape *shape;
    int32_t start;
} incident_edges;

static int by_angle(const void *context, int32_t a, int32_t b)
{
    const incident_edges *s = context;
    const poly_point *at = s->shape->at;
    const int32_t *next = s->shape->next;
    return poly_compare_angles(at[s->start], at[next[s->start]], at[a < 0 ? ~a : next[a]],
                               at[b < 0 ? ~b : next[b]]);
}

/* Where corners coincide, edges leave and arrive by turns around them: each pair is a wedge. */
static poly_status link_wedges(poly_shape *shape, poly_error *error)
{
    const int32_t *order = shape->sweep.order;
    POLY_ARRAY(int32_t) edges = {0};
    bool ok = true;
    for (int32_t i = 0, end; ok && i < shape->count; i = end) {
        end = poly_corners_at(shape, order[i]).end;
        if (end == i + 1)
            continue;
        edges.count = 0;
        for (int32_t k = i; ok && k < end; k++)
            ok = POLY_PUSH(edges, order[k]) && POLY_PUSH(edges, ~shape->previous[order[k]]);
        ok =
            ok && poly_sort(edges.items, edges.count, by_angle, &(incident_edges){shape, order[i]});
        for (size_t k = 0; ok && k < edges.count; k += 2) {
            shape->previous[edges.items[k]] = ~edges.items[k + 1];
            shape->next[~edges.items[k + 1]] = edges.items[k];
        }
    }
    free(edges.items);
    return ok ? POLY_OK : poly_no_memory(error);
}

static void measure_part(const poly_shape *shape, poly_part *part)
{
    const poly_point *at = shape->at;
    poly_point origin = at[part->corners.first], low, high;
    poly_sum twice = {0, 0};
    double perimeter = 0;
    for (int32_t c = part->corners.first; c < part->corners.end; c++) {
        poly_point a = at[c], b = at[shape->next[c]];
        poly_sum_merge(&twice, poly_cross_doubled(origin, a, a, b));
        perimeter += fabs(b.x - a.x) + fabs(b.y - a.y);
    }
    bound(at, part->corners, &low, &high);
    part->span = (high.x - low.x) + (high.y - low.y);
    part->area = fmax(poly_sum_value(twice) / 2, 0);
    part->thinness =
        part->area > 0 ? perimeter * fmax(high.x - low.x, high.y - low.y) / part->area : INFINITY;
}

static poly_status measure_parts(poly_shape *shape, poly_error *error)
{
    shape->parts = POLY_NEW(poly_part, shape->part_count);
    if (!shape->parts)
        return poly_no_memory(error);
    for (int32_t r = 0; r < shape->ring_count; r++) {
        poly_part *part = &shape->parts[shape->rings[r].part];
        if (!shape->rings[r].hole)
            *part = (poly_part){.corners = shape->rings[r].corners, .rings.first = r};
        part->corners.end = shape->rings[r].corners.end;
        part->rings.end = r + 1;
    }
    poly_sum area = {0, 0};
    for (int32_t p = 0; p < shape->part_count; p++) {
        measure_part(shape, &shape->parts[p]);
        poly_sum_add(&area, shape->parts[p].area);
    }
    shape->area = poly_sum_value(area);
    double extent = fmax(shape->high.x - shape->low.x, shape->high.y - shape->low.y);
    if (shape->area < LEAST_AREA * extent * extent)
        return poly_fail(
            error, POLY_OVER_LIMIT,
            "the shape at %s is too thin: the limit on its area is %g of its extent squared",
            poly_place(shape->given[0]).text, LEAST_AREA);
    return POLY_OK;
}

/* What shape.h promises of a corner. The edges of a part without holes run in the order of its
 * corners.
 */
static bool corner_is_sound(const poly_shape *shape, int32_t c)
{
    const poly_part *part = poly_part_of(shape, c);
    int32_t next = shape->next[c];
    int32_t in_order = c + 1 < part->corners.end ? c + 1 : part->corners.first;
    if (c < part->corners.first || c >= part->corners.end || poly_part_of(shape, next) != part)
        return false;
    if (!poly_part_has_holes(part) && next != in_order)
        return false;
    return shape->previous[next] == c && !poly_same(shape->at[c], shape->at[next]) &&
           poly_same(shape->at[shape->sweep.order[shape->sweep.rank[c]]], shape->at[c]);
}

static bool is_sound(const poly_shape *shape)
{
    for (int32_t c = 0; c < shape->count; c++)
        if (!corner_is_sound(shape, c))
            return false;
    return shape->area > 0;
}

poly_status poly_shape_new(const poly_ring *rings, size_t count, poly_shape **shape,
                           poly_error *error)
{
    poly_outline outline;
    poly_shape *made = NULL;
    poly_status status = poly_outline_read(&outline, rings, count, error);
    for (bool settled = false; status == POLY_OK && !settled;) {
        poly_shape_free(made);
        made = POLY_ZEROED(poly_shape, 1);
        status = made ? sweep_outline(made, &outline, &settled, error) : poly_no_memory(error);
    }
    poly_outline_free(&outline);
    if (status == POLY_OK)
        status = link_wedges(made, error);
    if (status == POLY_OK)
        status = measure_parts(made, error);
    POLY_ASSERT(status != POLY_OK || is_sound(made));
    if (status != POLY_OK)
        poly_shape_free(made);
    *shape = status == POLY_OK ? made : NULL;
    return status;
}

poly_status poly_shape_of_list(const poly_ring_list *list, poly_shape **shape, poly_error *error)
{
    poly_ring *rings = poly_ring_list_array(list);
    *shape = NULL;
    poly_status status =
        rings ? poly_shape_new(rings, list->rings.count, shape, error) : poly_no_memory(error);
    free(rings);
    return status;
}

poly_status poly_shape_filled(const poly_shape *shape, poly_shape **filled, poly_error *error)
{
    poly_ring *shells = POLY_NEW(poly_ring, shape->part_count);
    if (!shells)
        return poly_no_memory(error);
    size_t count = 0;
    for (int32_t p = 0; p < shape->part_count; p++) {
        int32_t shell = shape->parts[p].rings.first;
        if (!shape->rings[shell].island)
            shells[count++] = poly_shape_ring(shape, (size_t)shell);
    }
    poly_status status = poly_shape_new(shells, count, filled, error);
    free(shells);
    return status;
}
