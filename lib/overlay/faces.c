/* Rooms and regions, from the faces of an arrangement. */
#include "overlay/faces.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "overlay/arrangement.h"
#include "overlay/gaps.h"
#include "shape/nest.h"
#include "shape/shape.h"

/* A wall that is drawn as one line gets the greater of these two half-widths. The first changes no
 * measure in its twelfth digit, and the second is dozens of roundings. */
#define WALL_BY_EXTENT 0x1p-44
#define WALL_BY_MAGNITUDE 0x1p-46

enum { WALL_TRIES = 5 }; /* each is 16 times as thick */

/* 1 inside the polygon whose shell is ring `first`, -1 outside, and 0 on its boundary. */
static int locate(const poly_ring_list *list, size_t first, poly_point p)
{
    int where = poly_ring_locate(poly_ring_list_at(list, first), p);
    for (size_t r = first + 1; where > 0 && r < list->rings.count && list->rings.items[r].hole; r++)
        where = -poly_ring_locate(poly_ring_list_at(list, r), p);
    return where;
}

static poly_point middle_of(poly_ring line)
{
    return (poly_point){line.points[0].x / 2 + line.points[1].x / 2,
                        line.points[0].y / 2 + line.points[1].y / 2};
}

/* The narrowest gap is the likeliest to be a slip of the draughtsman's. */
static poly_status report_leak(const poly_arrangement *a, poly_point point, poly_error *error)
{
    double narrowest;
    poly_point place = point;
    if (!poly_narrowest_gap(&a->lines, &place, &narrowest))
        return poly_no_memory(error);
    if (isinf(narrowest))
        return poly_fail(error, POLY_BAD_INPUT,
                         "the point %s is in no room: it is outside the walls, or they leak",
                         poly_place(point).text);
    return poly_fail(error, POLY_BAD_INPUT,
                     "the point %s is in no room: it is outside the walls, or they leak; a wall "
                     "ends at %s, %.3g short of the next",
                     poly_place(point).text, poly_place(place).text, narrowest);
}

/* The first ring of the face that holds a point, or SIZE_MAX. `where` is as for `locate`. */
static size_t find_face(const poly_ring_list *faces, poly_point point, int *where)
{
    *where = -1;
    for (size_t r = 0; r < faces->rings.count; r++)
        if (!faces->rings.items[r].hole && (*where = locate(faces, r, point)) >= 0)
            return r;
    return SIZE_MAX;
}

static bool find_partitions(const poly_arrangement *a, size_t face, poly_ring_list *partitions)
{
    bool ok = true;
    poly_box box = poly_ring_box(poly_ring_list_at(&a->faces, face));
    for (size_t r = 0; ok && r < a->loose.rings.count; r++) {
        poly_ring line = poly_ring_list_at(&a->loose, r);
        if (!poly_boxes_meet(box, poly_ring_box(line)) ||
            poly_is_overshoot(line, poly_box_magnitude(box)) ||
            locate(&a->faces, face, middle_of(line)) <= 0)
            continue;
        ok = poly_ring_list_add_line(partitions, line);
    }
    return ok;
}

/* The square caps reach into the walls that the partitions end at. */
static bool subtract(const poly_geos *geos, const poly_ring_list *room,
                     const poly_ring_list *partitions, double width, poly_ring_list *rest)
{
    poly_ring *rings = poly_ring_list_array(room);
    GEOSGeometry *g[4] = {rings ? poly_geos_polygons(geos, rings, room->rings.count) : NULL,
                          poly_geos_lines(geos, partitions)};
    if (g[0] && g[1] &&
        (g[2] = geos->GEOSBufferWithStyle_r(geos->context, g[1], width, 1, GEOSBUF_CAP_SQUARE,
                                            GEOSBUF_JOIN_MITRE, 2)))
        g[3] = geos->GEOSDifference_r(geos->context, g[0], g[2]);
    bool ok = g[3] && poly_geos_add_rings(geos, g[3], rest);
    for (int i = 0; i < 4; i++)
        geos->GEOSGeom_destroy_r(geos->context, g[i]);
    free(rings);
    return ok;
}

/* Where rounding troubles GEOS it snaps corners together, which would make a thin wall vanish. */
static bool has_walls(const poly_ring_list *rest, size_t face, const poly_ring_list *partitions)
{
    for (size_t r = 0; r < partitions->rings.count; r++) {
        poly_ring line = poly_ring_list_at(partitions, r);
        if (locate(rest, face, middle_of(line)) >= 0 || locate(rest, face, line.points[0]) >= 0 ||
            locate(rest, face, line.points[line.count - 1]) >= 0)
            return false;
    }
    return true;
}

static poly_status on_a_wall(poly_point point, poly_error *error)
{
    return poly_fail(error, POLY_BAD_INPUT, "the point %s is on a wall, not in a room",
                     poly_place(point).text);
}

static poly_status cut_partitions(const poly_geos *geos, const poly_ring_list *room,
                                  const poly_ring_list *partitions, poly_point point,
                                  poly_ring_list *result, poly_error *error)
{
    poly_box box = poly_ring_list_box(room);
    double width = fmax(WALL_BY_EXTENT * poly_hypot(box.low, box.high),
                        WALL_BY_MAGNITUDE * poly_box_magnitude(box));
    for (int k = 0; k < WALL_TRIES; k++) {
        poly_ring_list rest = {{0}, {0}};
        int where = -1;
        bool cut = subtract(geos, room, partitions, ldexp(width, 4 * k), &rest);
        size_t face = cut ? find_face(&rest, point, &where) : 0;
        bool done = where > 0 && has_walls(&rest, face, partitions),
             copied = done && poly_copy_face(&rest, face, result);
        poly_ring_list_free(&rest);
        if (done)
            return copied ? POLY_OK : poly_no_memory(error);
        if (cut && where <= 0)
            return on_a_wall(point, error);
    }
    return poly_fail(error, POLY_BAD_INPUT,
                     "GEOS could not make walls of the lines inside the room");
}

static poly_status take_room(const poly_arrangement *a, poly_point point, poly_ring_list *result,
                             poly_error *note, poly_error *error)
{
    int where;
    size_t face = find_face(&a->faces, point, &where);
    if (where <= 0)
        return where ? report_leak(a, point, error) : on_a_wall(point, error);
    poly_ring_list room = {{0}, {0}}, partitions = {{0}, {0}};
    bool ok = find_partitions(a, face, &partitions) &&
              poly_copy_face(&a->faces, face, partitions.rings.count ? &room : result);
    poly_status status = ok ? POLY_OK : poly_no_memory(error);
    if (ok && partitions.rings.count) {
        status = cut_partitions(&a->geos, &room, &partitions, point, result, error);
        poly_describe(
            note, POLY_OK,
            "the room is on both sides of %zu of the lines, the first through %s; they are "
            "taken as thin walls, but if they should bound the room, the walls leak",
            partitions.rings.count, poly_place(middle_of(poly_ring_list_at(&partitions, 0))).text);
    }
    poly_ring_list_free(&room);
    poly_ring_list_free(&partitions);
    return status;
}

static poly_status close_gaps(poly_arrangement *a, poly_error *error)
{
    poly_ring_list all = {{0}, {0}};
    bool ok = poly_bridge_gaps(&a->lines, &all), any = all.rings.count > 0;
    for (size_t r = 0; ok && any && r < a->lines.rings.count; r++)
        ok = poly_ring_list_add_line(&all, poly_ring_list_at(&a->lines, r));
    poly_status status = ok ? POLY_OK : poly_no_memory(error);
    if (ok && any) {
        poly_arrangement_free(a);
        *a = (poly_arrangement){0};
        status = poly_arrange(a, &all, error);
    }
    poly_ring_list_free(&all);
    return status;
}

poly_status poly_room_at(const poly_ring_list *walls, poly_point point, poly_ring_list *result,
                         poly_error *note, poly_error *error)
{
    poly_arrangement a = {0};
    poly_status status = poly_arrange(&a, walls, error);
    if (status == POLY_OK)
        status = close_gaps(&a, error);
    if (status == POLY_OK)
        status = take_room(&a, point, result, note, error);
    poly_arrangement_free(&a);
    return status;
}

/* A point's face is the one with the smallest shell around it. So the points are nested among the
 * shells, as rings of one corner. */
static bool copy_unmarked_faces(const poly_ring_list *faces, const poly_point *holes, size_t count,
                                poly_ring_list *kept)
{
    size_t total = faces->rings.count;
    poly_ring *rings = POLY_ZEROED(poly_ring, total + count);
    int32_t *parent = POLY_NEW(int32_t, total + count);
    bool ok = rings && parent;
    for (size_t r = 0; ok && r < total + count; r++)
        if (r >= total || !faces->rings.items[r].hole)
            rings[r] =
                r < total ? poly_ring_list_at(faces, r) : (poly_ring){&holes[r - total], 1, false};
    ok = ok && poly_find_parents(rings, total + count, parent);
    for (size_t r = total; ok && r < total + count; r++)
        if (parent[r] >= 0)
            rings[parent[r]].count = 0;
    for (size_t r = 0; ok && r < total; r++)
        ok = !rings[r].count || poly_copy_face(faces, r, kept);
    POLY_FREE(rings, parent);
    return ok;
}

static poly_status unite(const poly_geos *geos, const poly_ring_list *faces, poly_ring_list *result,
                         poly_error *error)
{
    poly_ring *rings = poly_ring_list_array(faces);
    GEOSGeometry *apart = rings ? poly_geos_polygons(geos, rings, faces->rings.count) : NULL;
    GEOSGeometry *united = apart ? geos->GEOSUnaryUnion_r(geos->context, apart) : NULL;
    bool ok = united && poly_geos_add_rings(geos, united, result);
    geos->GEOSGeom_destroy_r(geos->context, united);
    geos->GEOSGeom_destroy_r(geos->context, apart);
    free(rings);
    return ok                 ? POLY_OK
           : apart && !united ? poly_fail(error, POLY_BAD_INPUT, "GEOS could not unite the faces")
                              : poly_no_memory(error);
}

poly_status poly_enclosed_region(const poly_ring_list *lines, const poly_point *holes, size_t count,
                                 poly_ring_list *result, poly_error *note, poly_error *error)
{
    poly_arrangement a = {0};
    poly_ring_list kept = {{0}, {0}};
    poly_status status = poly_arrange(&a, lines, error);
    if (status == POLY_OK && !copy_unmarked_faces(&a.faces, holes, count, &kept))
        status = poly_no_memory(error);
    if (status == POLY_OK && !kept.rings.count)
        status = poly_fail(error, POLY_BAD_INPUT, "the segments enclose no area");
    if (status == POLY_OK)
        status = unite(&a.geos, &kept, result, error);
    if (status == POLY_OK && (a.loose.rings.count || result->rings.count != kept.rings.count))
        poly_describe(note, POLY_OK,
                      "some segments bound neither the outside nor a marked hole; they are no "
                      "obstacle, and are left out");
    poly_ring_list_free(&kept);
    poly_arrangement_free(&a);
    return status;
}
