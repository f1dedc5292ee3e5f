/* GEOS splits the lines where they meet ("noding"), and traces the faces ("polygonising"). */
#include "shape/faces.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "shape/geos.h"
#include "shape/nest.h"
#include "shape/shape.h"

enum { MOST_LOOSE_ENDS = 400 };

typedef struct arrangement {
    poly_geos geos;
    poly_ring_list lines; /* noded */
    poly_ring_list faces; /* each a shell and its holes */
    poly_ring_list loose; /* the lines that have the same face on both sides */
} arrangement;

static void arrangement_free(arrangement *a)
{
    poly_ring_list_free(&a->lines);
    poly_ring_list_free(&a->faces);
    poly_ring_list_free(&a->loose);
    if (a->geos.context)
        poly_geos_close(&a->geos);
}

static poly_status arrange(arrangement *a, const poly_ring_list *drawing, poly_error *error)
{
    POLY_TRY(poly_check_rings(&(poly_ring){drawing->corners.items, drawing->corners.count, false},
                              1, error));
    POLY_TRY(poly_geos_open(&a->geos, error));
    const poly_geos *geos = &a->geos;
    enum { GIVEN, NODED, FACES, BRIDGES, DANGLES, GEOMETRIES };
    GEOSGeometry *g[GEOMETRIES] = {poly_geos_lines(geos, drawing)};
    if (g[GIVEN] && (g[NODED] = geos->GEOSUnaryUnion_r(geos->context, g[GIVEN])))
        g[FACES] =
            geos->GEOSPolygonize_full_r(geos->context, g[NODED], &g[BRIDGES], &g[DANGLES], NULL);
    poly_status status =
        g[FACES] ? POLY_OK
                 : poly_fail(error, POLY_BAD_INPUT, "GEOS could not find the faces of the drawing");
    poly_ring_list *const lists[GEOMETRIES] = {NULL, &a->lines, &a->faces, &a->loose, &a->loose};
    for (int i = 0; i < GEOMETRIES; i++) {
        if (status == POLY_OK && lists[i] && !poly_geos_add_rings(geos, g[i], lists[i]))
            status = poly_no_memory(error);
        geos->GEOSGeom_destroy_r(geos->context, g[i]);
    }
    return status;
}

/* 1 inside the polygon whose shell is ring `first`, -1 outside, and 0 on its boundary. */
static int locate(const poly_ring_list *list, size_t first, poly_point p)
{
    int where = poly_ring_locate(poly_ring_list_at(list, first), p);
    for (size_t r = first + 1; where > 0 && r < list->rings.count && list->rings.items[r].hole; r++)
        where = -poly_ring_locate(poly_ring_list_at(list, r), p);
    return where;
}

static bool copy_face(const poly_ring_list *faces, size_t first, poly_ring_list *to)
{
    bool ok = true;
    for (size_t r = first;
         ok && r < faces->rings.count && (r == first || faces->rings.items[r].hole); r++) {
        poly_ring ring = poly_ring_list_at(faces, r);
        ring.count--; /* GEOS repeats the first corner */
        ok = poly_ring_list_add(to, ring);
    }
    return ok;
}

static poly_point middle_of(poly_ring line)
{
    return (poly_point){line.points[0].x / 2 + line.points[1].x / 2,
                        line.points[0].y / 2 + line.points[1].y / 2};
}

static double distance_to_segment(poly_point p, poly_point a, poly_point b)
{
    if (poly_dot(a, b, a, p) <= 0 || poly_dot(b, a, b, p) <= 0)
        return fmin(poly_distance(p, a), poly_distance(p, b));
    return fabs(poly_cross(a, b, a, p)) / poly_distance(a, b);
}

/* The distance from an end of a line to the nearest segment that is not joined to that end's own
 * segment. It is infinite if another line starts at that end. */
static double gap_at(const poly_ring_list *lines, poly_point end, poly_point inner)
{
    double gap = INFINITY;
    int meeting = 0;
    for (size_t r = 0; r < lines->rings.count; r++) {
        poly_ring line = poly_ring_list_at(lines, r);
        for (const poly_point *p = line.points; p + 1 < line.points + line.count; p++) {
            meeting += poly_same(p[0], end) || poly_same(p[1], end);
            if (!poly_same(p[0], inner) && !poly_same(p[1], inner))
                gap = fmin(gap, distance_to_segment(end, p[0], p[1]));
        }
    }
    return meeting == 1 ? gap : INFINITY;
}

/* The narrowest gap is the likeliest to be a slip of the draughtsman's. */
static poly_status report_leak(const arrangement *a, poly_point point, poly_error *error)
{
    double narrowest = INFINITY;
    poly_point place = point;
    for (size_t i = 0; i < 2 * a->loose.rings.count && i < MOST_LOOSE_ENDS; i++) {
        poly_ring line = poly_ring_list_at(&a->loose, i / 2);
        const poly_point *end = i % 2 ? &line.points[line.count - 1] : line.points;
        double gap = gap_at(&a->lines, *end, i % 2 ? end[-1] : end[1]);
        place = gap < narrowest ? *end : place;
        narrowest = fmin(narrowest, gap);
    }
    if (isinf(narrowest))
        return poly_fail(error, POLY_BAD_INPUT,
                         "the point %s is in no room: it is outside the walls, or they leak",
                         poly_place(point).text);
    return poly_fail(error, POLY_BAD_INPUT,
                     "the point %s is in no room: it is outside the walls, or they leak; a wall "
                     "ends at %s, %.3g short of the next",
                     poly_place(point).text, poly_place(place).text, narrowest);
}

static void note_loose_walls(const arrangement *a, size_t face, poly_error *note)
{
    size_t count = 0;
    poly_point first = {0, 0};
    for (size_t r = 0; r < a->loose.rings.count; r++) {
        poly_point middle = middle_of(poly_ring_list_at(&a->loose, r));
        if (locate(&a->faces, face, middle) > 0 && !count++)
            first = middle;
    }
    if (count)
        poly_describe(
            note, POLY_OK,
            "left out %zu of the lines, the first through %s: the room is on both sides of them, "
            "so they are no obstacle; if they should bound it, the walls leak",
            count, poly_place(first).text);
}

static poly_status take_room(const arrangement *a, poly_point point, poly_ring_list *result,
                             poly_error *note, poly_error *error)
{
    for (size_t r = 0; r < a->faces.rings.count; r++) {
        int where = a->faces.rings.items[r].hole ? -1 : locate(&a->faces, r, point);
        if (where == 0)
            return poly_fail(error, POLY_BAD_INPUT, "the point %s is on a wall, not in a room",
                             poly_place(point).text);
        if (where > 0) {
            note_loose_walls(a, r, note);
            return copy_face(&a->faces, r, result) ? POLY_OK : poly_no_memory(error);
        }
    }
    return report_leak(a, point, error);
}

poly_status poly_room_at(const poly_ring_list *walls, poly_point point, poly_ring_list *result,
                         poly_error *note, poly_error *error)
{
    arrangement a = {0};
    poly_status status = arrange(&a, walls, error);
    if (status == POLY_OK)
        status = take_room(&a, point, result, note, error);
    arrangement_free(&a);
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
        ok = !rings[r].count || copy_face(faces, r, kept);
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
    arrangement a = {0};
    poly_ring_list kept = {{0}, {0}};
    poly_status status = arrange(&a, lines, error);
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
    arrangement_free(&a);
    return status;
}
