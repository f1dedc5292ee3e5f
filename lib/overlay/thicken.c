/* Each side of a partition moves to its left, into the face. Solid walls stay where they are, since
 * exits and other points may be on them. Where corners are nearer to each other than a wall is
 * thick, that gives no valid shape, and GEOS takes the walls from the face instead. */
#include "overlay/thicken.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "overlay/place_set.h"
#include "shape/shape.h"

/* A partition gets the greater of these two half-widths. The first changes no distance in
 * its twelfth digit, and the second is dozens of roundings. */
#define WALL_BY_EXTENT 0x1p-44
#define WALL_BY_MAGNITUDE 0x1p-46

/* Where two walls meet at an angle whose sine is under this, their sides would meet far away. */
#define SHARPEST 1e-9

/* GEOS snaps a wall away if it is too thin for it. Each further try is so many times as thick. */
enum { GEOS_TRIES = 7, THICKER = 8 };

typedef struct job {
    const poly_floor *floor;
    const bool *has_post;
    poly_point point;
    poly_ring_list *room;
} job;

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

/* Adds the places that stand for a corner. The corner itself, *, is never one of them, or else the
 * room would touch itself there.
 *
 *     two partitions     a free end       at a solid wall     at a solid corner
 *      ,--------          ,--------         |  ,-------         ------,
 *      |  *-----          |  *-----         |  |                ---*   \
 *      |  |               `--------       --+--*--'---              `---`--                */
static bool add_corner(const job *j, int32_t corner, double width)
{
    const poly_floor *floor = j->floor;
    const poly_point *at = floor->walks.corners.items;
    int32_t before = floor->previous[corner];
    poly_point p = at[corner];
    bool comes_on_one = floor->is_partition[before];
    bool leaves_on_one = floor->is_partition[corner];
    if (!comes_on_one && !leaves_on_one && !j->has_post[corner])
        return POLY_PUSH(j->room->corners, p);
    poly_point in = direction_of(at[before], p);
    poly_point out = direction_of(p, at[floor->next[corner]]);
    double sine = in.x * out.y - in.y * out.x;
    double cosine = in.x * out.x + in.y * out.y;
    bool is_inner_corner = sine > SHARPEST;
    bool is_tight = is_inner_corner && cosine < 0.5;  /* its angle is under 120 degrees */
    bool is_tip = !is_inner_corner && cosine <= -0.5; /* its angle is 300 degrees or more */
    double along_solid = is_tight ? width / sine : 2 * width;

    poly_point places[4];
    int count = 0;
    if (!comes_on_one)
        places[count++] = beside(p, in, -along_solid, 0);
    if (is_tip) {
        places[count++] = beside(p, in, width, width);
        places[count++] = beside(p, out, -width, width);
    } else if (!is_tight || (comes_on_one && leaves_on_one)) {
        double half_tangent = cosine > 0 ? sine / (1 + cosine) : (1 - cosine) / sine;
        places[count++] = beside(p, in, -width * half_tangent, width);
    }
    if (!leaves_on_one)
        places[count++] = beside(p, out, along_solid, 0);
    bool ok = true;
    for (int k = 0; ok && k < count; k++)
        ok = POLY_PUSH(j->room->corners, places[k]);
    return ok;
}

static poly_status move_sides(const job *j, double width, poly_error *error)
{
    const poly_ring_list *walks = &j->floor->walks;
    poly_ring_list *room = j->room;
    bool ok = true;
    int32_t corner = 0;
    for (size_t r = 0; ok && r < walks->rings.count; r++) {
        for (; ok && (size_t)corner < walks->rings.items[r].end; corner++)
            ok = add_corner(j, corner, width);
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

/* Lists each partition once, and each post as a line as long as it is wide. */
static bool list_walls(const job *j, double width, poly_ring_list *walls)
{
    const poly_floor *floor = j->floor;
    const poly_point *at = floor->walks.corners.items;
    bool ok = true;
    for (size_t c = 0; ok && c < floor->walks.corners.count; c++) {
        poly_point wall[2] = {at[c], at[floor->next[c]]};
        poly_point post[2] = {at[c], {at[c].x + width, at[c].y}};
        if (floor->is_partition[c] && poly_compare_points(wall[0], wall[1]) < 0)
            ok = poly_ring_list_add_line(walls, (poly_ring){wall, 2, false});
        if (ok && j->has_post[c])
            ok = poly_ring_list_add_line(walls, (poly_ring){post, 2, false});
    }
    return ok;
}

/* False if GEOS failed, or memory ran out. */
static bool subtract_walls(const job *j, const poly_ring_list *walls, double width,
                           poly_ring_list *rest)
{
    const poly_geos *geos = j->floor->geos;
    const poly_ring_list *face = &j->floor->face;
    enum { FACE, LINES, SOLID, REST, GEOMETRIES };
    poly_ring *rings = poly_ring_list_array(face);
    GEOSGeometry *g[GEOMETRIES] = {rings ? poly_geos_polygons(geos, rings, face->rings.count)
                                         : NULL,
                                   poly_geos_lines(geos, walls)};
    if (g[FACE] && g[LINES])
        g[SOLID] = geos->GEOSBufferWithStyle_r(geos->context, g[LINES], width, 1,
                                               GEOSBUF_CAP_SQUARE, GEOSBUF_JOIN_MITRE, 2);
    if (g[SOLID])
        g[REST] = geos->GEOSDifference_r(geos->context, g[FACE], g[SOLID]);
    bool ok = g[REST] && poly_geos_add_rings(geos, g[REST], rest);
    for (int i = 0; i < GEOMETRIES; i++)
        geos->GEOSGeom_destroy_r(geos->context, g[i]);
    free(rings);
    return ok;
}

static bool keeps_walls_out(const poly_ring_list *room, const poly_ring_list *walls)
{
    int where = -1;
    for (size_t r = 0; where < 0 && r < walls->rings.count; r++) {
        const poly_point *ends = poly_ring_list_at(walls, r).points;
        for (int k = 0; where < 0 && k <= 2; k++)
            poly_find_face(room, poly_between(ends[0], ends[1], k / 2.0), &where);
    }
    return where < 0;
}

/* Sets whether the room touches itself anywhere that the face did not. False if memory ran out. */
static bool find_new_pinch(const job *j, bool *found)
{
    poly_place_set before = {NULL, 0}, after = {NULL, 0};
    bool ok = poly_place_set_of(&j->floor->face, &before) && poly_place_set_of(j->room, &after);
    for (size_t i = 0; ok && i < after.count; i++)
        *found |= poly_place_occurs(&after, after.sorted[i], 2) &&
                  !poly_place_occurs(&before, after.sorted[i], 1);
    POLY_FREE(before.sorted, after.sorted);
    return ok;
}

/* Leaves the room empty if the walls did not hold. False if memory ran out. */
static bool cut_by_geos(const job *j, double width)
{
    poly_ring_list walls = {{0}, {0}}, rest = {{0}, {0}};
    bool ok = list_walls(j, width, &walls);
    int where = -1;
    size_t face = 0;
    if (ok && subtract_walls(j, &walls, width, &rest))
        face = poly_find_face(&rest, j->point, &where);
    bool has_new_pinch = false;
    if (where > 0)
        ok = poly_copy_face(&rest, face, j->room) && find_new_pinch(j, &has_new_pinch);
    if (has_new_pinch || !keeps_walls_out(j->room, &walls))
        j->room->corners.count = j->room->rings.count = 0;
    poly_ring_list_free(&walls);
    poly_ring_list_free(&rest);
    return ok;
}

poly_status poly_thicken(const poly_floor *floor, const bool *has_post, poly_point point,
                         poly_ring_list *room, poly_error *error)
{
    job j = {floor, has_post, point, room};
    poly_box box = poly_ring_list_box(&floor->walks);
    double width = fmax(WALL_BY_EXTENT * poly_hypot(box.low, box.high),
                        WALL_BY_MAGNITUDE * poly_box_magnitude(box));
    poly_error cause;
    poly_status status = move_sides(&j, width, &cause);
    if (status == POLY_OK)
        return POLY_OK;
    if (status != POLY_INVALID)
        return poly_fail(error, status, "%s", cause.message);
    room->corners.count = room->rings.count = 0;
    for (int k = 0; k < GEOS_TRIES && !room->rings.count; k++) {
        if (!cut_by_geos(&j, width))
            return poly_no_memory(error);
        width *= THICKER;
    }
    if (!room->rings.count)
        return poly_fail(error, POLY_BAD_INPUT,
                         "the lines inside the room are too close together to be made walls: %s",
                         cause.message);
    return POLY_OK;
}
