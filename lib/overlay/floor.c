/* A walk takes the sharpest turn to the left at each corner. A partition gets its thickness by
 * moving each of its two sides to the left, into the face. */
#include "overlay/floor.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "overlay/gaps.h"
#include "shape/shape.h"

/* A partition gets the greater of these two half-widths. The first changes no measure in its
 * twelfth digit, and the second is dozens of roundings. */
#define WALL_BY_EXTENT 0x1p-44
#define WALL_BY_MAGNITUDE 0x1p-46

/* Where two walls meet at an angle whose sine is under this, their sides would meet far away. */
#define SHARPEST 1e-9

typedef struct side {
    poly_point from, to;
    bool is_partition, is_outer, is_walked;
} side;

typedef POLY_ARRAY(side) side_list;

/* As poly_ring_locate, for the polygon whose shell is ring `first`. */
static int locate(const poly_ring_list *list, size_t first, poly_point p)
{
    int where = poly_ring_locate(poly_ring_list_at(list, first), p);
    for (size_t r = first + 1; where > 0 && r < list->rings.count && list->rings.items[r].hole; r++)
        where = -poly_ring_locate(poly_ring_list_at(list, r), p);
    return where;
}

size_t poly_find_face(const poly_ring_list *faces, poly_point point, int *where)
{
    *where = -1;
    for (size_t r = 0; r < faces->rings.count; r++) {
        *where = faces->rings.items[r].hole ? -1 : locate(faces, r, point);
        if (*where >= 0)
            return r;
    }
    return SIZE_MAX;
}

void poly_floor_free(poly_floor *floor)
{
    poly_ring_list_free(&floor->walks);
    POLY_FREE(floor->next, floor->previous, floor->is_partition);
    *floor = (poly_floor){.partitions = 0};
}

static bool add_boundary(const poly_ring_list *faces, size_t face, side_list *sides)
{
    bool ok = true;
    for (size_t r = face; r < faces->rings.count && (r == face || faces->rings.items[r].hole);
         r++) {
        poly_ring ring = poly_ring_list_at(faces, r);
        bool is_reversed = (poly_ring_area(ring) < 0) != ring.hole;
        for (size_t i = 1; ok && i < ring.count; i++) {
            poly_point a = ring.points[is_reversed ? i : i - 1],
                       b = ring.points[is_reversed ? i - 1 : i];
            ok = poly_same(a, b) || POLY_PUSH(*sides, (side){a, b, false, r == face, false});
        }
    }
    return ok;
}

static bool add_partitions(const poly_arrangement *a, size_t face, poly_floor *floor,
                           side_list *sides)
{
    bool ok = true;
    poly_box box = poly_ring_box(poly_ring_list_at(&a->faces, face));
    for (size_t r = 0; r < a->loose.rings.count; r++) {
        poly_ring line = poly_ring_list_at(&a->loose, r);
        const poly_point *p = line.points;
        poly_point middle = {p[0].x / 2 + p[1].x / 2, p[0].y / 2 + p[1].y / 2};
        if (!poly_boxes_meet(box, poly_ring_box(line)) ||
            poly_is_overshoot(line, poly_box_magnitude(box)) ||
            locate(&a->faces, face, middle) <= 0)
            continue;
        if (!floor->partitions++)
            floor->first_partition = middle;
        for (size_t i = 1; ok && i < line.count; i++)
            ok = poly_same(p[i - 1], p[i]) ||
                 (POLY_PUSH(*sides, (side){p[i - 1], p[i], true, false, false}) &&
                  POLY_PUSH(*sides, (side){p[i], p[i - 1], true, false, false}));
    }
    return ok;
}

static int by_start(const void *first, const void *second)
{
    const side *a = first, *b = second;
    int order = poly_compare_points(a->from, b->from);
    return order ? order : poly_compare_points(a->to, b->to);
}

/* Of the sides that leave the end of one, the last that is met going counterclockwise from the way
 * back. The way back itself is taken only at a free end. */
static size_t following(const side_list *sides, const side *own)
{
    size_t low = 0, high = sides->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (poly_compare_points(sides->items[middle].from, own->to) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    size_t best = low;
    for (size_t k = low + 1; k < sides->count && poly_same(sides->items[k].from, own->to); k++)
        if (poly_compare_angles(own->to, own->from, sides->items[k].to, sides->items[best].to) > 0)
            best = k;
    return best;
}

static bool add_walk(poly_floor *floor, const side_list *sides, size_t start)
{
    poly_ring_list *walks = &floor->walks;
    int32_t first = (int32_t)walks->corners.count, last = first;
    for (size_t k = start; k < sides->count && !sides->items[k].is_walked;
         k = following(sides, &sides->items[k])) {
        last = (int32_t)walks->corners.count++;
        sides->items[k].is_walked = true;
        walks->corners.items[last] = sides->items[k].from;
        floor->is_partition[last] = sides->items[k].is_partition;
        floor->next[last] = last + 1;
        floor->previous[last] = last - 1;
    }
    floor->next[last] = first;
    floor->previous[first] = last;
    return POLY_PUSH(walks->rings, (poly_ring_end){walks->corners.count, first > 0, false});
}

bool poly_floor_of(const poly_arrangement *a, size_t face, poly_floor *floor)
{
    side_list sides = {0};
    bool ok = add_boundary(&a->faces, face, &sides) && add_partitions(a, face, floor, &sides);
    floor->next = POLY_NEW(int32_t, sides.count);
    floor->previous = POLY_NEW(int32_t, sides.count);
    floor->is_partition = POLY_NEW(bool, sides.count);
    ok = ok && sides.items && floor->next && floor->previous && floor->is_partition &&
         POLY_RESERVE(floor->walks.corners, sides.count);
    if (ok)
        qsort(sides.items, sides.count, sizeof *sides.items, by_start);
    for (int outer = 1; outer >= 0; outer--)
        for (size_t k = 0; ok && k < sides.count; k++)
            if (!sides.items[k].is_walked && sides.items[k].is_outer == outer)
                ok = add_walk(floor, &sides, k);
    free(sides.items);
    return ok;
}

static poly_point direction_of(poly_point from, poly_point to)
{
    double length = poly_hypot(from, to);
    return (poly_point){(to.x - from.x) / length, (to.y - from.y) / length};
}

/* The point that is so far ahead of p along a direction, and so far to its left. */
static poly_point beside(poly_point p, poly_point way, double ahead, double left)
{
    return (poly_point){p.x + (ahead * way.x - left * way.y), p.y + (ahead * way.y + left * way.x)};
}

/* Adds the places that stand for a corner, once each partition's side has moved by the half-width.
 *
 *     two partitions     a free end       at a solid wall
 *      ,--------          ,--------         |  ,-------
 *      |  *-----          |  *-----         |  |  *
 *      |  |               `--------       --+--+--|---                                      */
static bool add_corner(const poly_floor *floor, int32_t corner, double width, poly_ring_list *room)
{
    const poly_point *at = floor->walks.corners.items;
    int32_t before = floor->previous[corner];
    poly_point p = at[corner], places[2] = {p, p};
    poly_point in = direction_of(at[before], p), out = direction_of(p, at[floor->next[corner]]);
    double sine = in.x * out.y - in.y * out.x, cosine = in.x * out.x + in.y * out.y;
    bool comes_on_one = floor->is_partition[before], leaves_on_one = floor->is_partition[corner];
    bool is_inner_corner = sine > SHARPEST;
    if (comes_on_one && leaves_on_one && (cosine > -0.5 || is_inner_corner)) {
        double half_tangent = cosine > 0 ? sine / (1 + cosine) : (1 - cosine) / sine;
        places[0] = places[1] = beside(p, in, -width * half_tangent, width);
    } else if (comes_on_one && leaves_on_one) {
        places[0] = beside(p, in, width, width);
        places[1] = beside(p, out, -width, width);
    } else if (is_inner_corner && cosine < 0.5 && (comes_on_one || leaves_on_one)) {
        places[0] = places[1] =
            comes_on_one ? beside(p, out, width / sine, 0) : beside(p, in, -width / sine, 0);
    } else if (comes_on_one) {
        places[0] = beside(p, in, -width, width);
    } else if (leaves_on_one) {
        places[1] = beside(p, out, width, width);
    }
    return POLY_PUSH(room->corners, places[0]) &&
           (poly_same(places[0], places[1]) || POLY_PUSH(room->corners, places[1]));
}

static poly_status try_width(const poly_floor *floor, double width, poly_ring_list *room,
                             poly_error *error)
{
    room->corners.count = room->rings.count = 0;
    bool ok = true;
    int32_t corner = 0;
    for (size_t r = 0; ok && r < floor->walks.rings.count; r++) {
        for (; ok && (size_t)corner < floor->walks.rings.items[r].end; corner++)
            ok = add_corner(floor, corner, width, room);
        ok = ok && POLY_PUSH(room->rings, (poly_ring_end){room->corners.count, r > 0, false});
    }
    poly_ring *rings = ok ? poly_ring_list_array(room) : NULL;
    poly_shape *shape = NULL;
    poly_status status =
        rings ? poly_shape_new(rings, room->rings.count, &shape, error) : poly_no_memory(error);
    poly_shape_free(shape);
    free(rings);
    return status;
}

/* Thinner walls are tried where two corners are nearer to each other than a wall is thick. */
poly_status poly_floor_rings(const poly_floor *floor, poly_ring_list *room, poly_error *error)
{
    poly_box box = poly_ring_list_box(&floor->walks);
    double width = fmax(WALL_BY_EXTENT * poly_hypot(box.low, box.high),
                        WALL_BY_MAGNITUDE * poly_box_magnitude(box));
    poly_error cause;
    poly_status status = try_width(floor, width, room, &cause);
    if (status == POLY_INVALID)
        status = try_width(floor, WALL_BY_MAGNITUDE * poly_box_magnitude(box) / 8, room, &cause);
    if (status == POLY_INVALID)
        return poly_fail(
            error, POLY_BAD_INPUT,
            "the lines inside the room are too close together to be made walls: %.200s; "
            "--gaps joins them",
            cause.message);
    return status == POLY_OK ? POLY_OK : poly_fail(error, status, "%s", cause.message);
}
