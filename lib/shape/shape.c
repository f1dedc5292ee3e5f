/* Looking at a finished shape. build.c makes them. */
#include "shape/shape.h"

#include "base/error.h"
#include "exact/predicates.h"

void poly_sweep_free(poly_sweep *sweep)
{
    POLY_FREE(sweep->order, sweep->rank, sweep->below);
    *sweep = (poly_sweep){0};
}

void poly_shape_free(poly_shape *shape)
{
    if (!shape)
        return;
    if (shape->at != shape->given)
        free(shape->at);
    POLY_FREE(shape->given, shape->next, shape->previous, shape->ring, shape->added, shape->rings,
              shape->parts);
    poly_sweep_free(&shape->sweep);
    free(shape);
}

const poly_point *poly_shape_corners(const poly_shape *shape, size_t *count)
{
    *count = shape ? (size_t)shape->count : 0;
    return shape ? shape->given : NULL;
}

size_t poly_shape_ring_count(const poly_shape *shape)
{
    return shape ? (size_t)shape->ring_count : 0;
}

poly_ring poly_shape_ring(const poly_shape *shape, size_t index)
{
    if (index >= poly_shape_ring_count(shape))
        return (poly_ring){NULL, 0, false};
    poly_span span = shape->rings[index].corners;
    return (poly_ring){shape->given + span.first, (size_t)(span.end - span.first),
                       shape->rings[index].hole};
}

double poly_shape_area(const poly_shape *shape)
{
    return shape ? ldexp(shape->area, -2 * shape->scale) : 0;
}

bool poly_is_reflex(const poly_shape *shape, int32_t corner)
{
    return poly_orient(shape->at[shape->previous[corner]], shape->at[corner],
                       shape->at[shape->next[corner]]) < 0;
}

bool poly_is_convex(const poly_shape *shape)
{
    bool convex = shape->ring_count == 1;
    for (int32_t c = 0; convex && c < shape->count; c++)
        convex = !poly_is_reflex(shape, c);
    return convex;
}

double poly_shape_cross_bound(const poly_shape *shape)
{
    return poly_cross_bound(shape->high.x - shape->low.x, shape->high.y - shape->low.y);
}

poly_point poly_to_working(const poly_shape *shape, poly_point point)
{
    if (shape->scale == 0)
        return point;
    return (poly_point){ldexp(point.x, shape->scale), ldexp(point.y, shape->scale)};
}

bool poly_scales_exactly(const poly_shape *shape, poly_point point)
{
    poly_point scaled = poly_to_working(shape, point);
    return poly_same((poly_point){ldexp(scaled.x, -shape->scale), ldexp(scaled.y, -shape->scale)},
                     point);
}

poly_status poly_need_area(const poly_shape *shape, poly_error *error)
{
    return shape ? POLY_OK : poly_fail(error, POLY_NO_SHAPE, "the shape has no area");
}

poly_status poly_check_rings(const poly_ring *rings, size_t count, poly_error *error)
{
    for (size_t r = 0, total = 0; r < count; total += rings[r++].count) {
        if (rings[r].count > POLY_MAX_CORNERS - total || r == POLY_MAX_CORNERS)
            return poly_fail(error, POLY_OVER_LIMIT, "more than the limit of %d corners",
                             POLY_MAX_CORNERS);
        for (size_t i = 0; i < rings[r].count; i++)
            if (!isfinite(rings[r].points[i].x) || !isfinite(rings[r].points[i].y))
                return poly_fail(error, POLY_BAD_INPUT, "the corner %s is not finite",
                                 poly_place(rings[r].points[i]).text);
    }
    return POLY_OK;
}

int32_t poly_next_twin(const poly_shape *shape, int32_t corner)
{
    poly_span twins = poly_corners_at(shape, corner);
    int32_t lowest = corner;
    for (int32_t i = twins.first; i < twins.end; i++) {
        int32_t other = shape->sweep.order[i];
        if (poly_part_of(shape, other) != poly_part_of(shape, corner))
            continue;
        if (other > corner)
            return other;
        lowest = other < lowest ? other : lowest;
    }
    return lowest;
}

bool poly_shape_pinch(const poly_shape *shape, poly_point *place)
{
    for (int32_t c = 0; shape && poly_has_holes(shape) && c < shape->count; c++) {
        if (poly_next_twin(shape, c) != c) {
            *place = shape->given[c];
            return true;
        }
    }
    return false;
}

poly_point poly_to_given(const poly_shape *shape, poly_point point)
{
    return (poly_point){ldexp(point.x, -shape->scale) + 0.0, ldexp(point.y, -shape->scale) + 0.0};
}
