/* GEOS splits the lines where they meet ("noding"), and traces the faces ("polygonising"). */
#include "overlay/arrangement.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "shape/shape.h"

/* A step of this part of the noise is still many roundings, and what overshoots by it is dropped.
 */
enum { NOISE_PER_STEP = 16 };

void poly_arrangement_free(poly_arrangement *a)
{
    poly_ring_list_free(&a->lines);
    poly_ring_list_free(&a->faces);
    poly_ring_list_free(&a->loose);
    if (a->geos.context)
        poly_geos_close(&a->geos);
}

poly_status poly_arrange(poly_arrangement *a, const poly_ring_list *drawing, poly_error *error)
{
    POLY_TRY(poly_check_rings(&(poly_ring){drawing->corners.items, drawing->corners.count, false},
                              1, error));
    POLY_TRY(poly_geos_open(&a->geos, error));
    const poly_geos *geos = &a->geos;
    enum { GIVEN, NODED, FACES, BRIDGES, DANGLES, GEOMETRIES };
    GEOSGeometry *g[GEOMETRIES] = {poly_geos_lines(geos, drawing)};
    if (g[GIVEN])
        g[NODED] = geos->GEOSUnaryUnion_r(geos->context, g[GIVEN]);
    if (g[NODED])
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

size_t poly_face_end(const poly_ring_list *faces, size_t first)
{
    size_t end = first + 1;
    while (end < faces->rings.count && faces->rings.items[end].hole)
        end++;
    return end;
}

bool poly_copy_face(const poly_ring_list *faces, size_t first, poly_ring_list *to)
{
    POLY_ASSERT(first < faces->rings.count);
    for (size_t r = first, end = poly_face_end(faces, first); r < end; r++) {
        poly_ring ring = poly_ring_list_at(faces, r);
        ring.count--; /* GEOS repeats the first corner */
        if (!poly_ring_list_add(to, ring))
            return false;
    }
    return true;
}

poly_point poly_just_across(poly_point a, poly_point b, poly_point foot, int side, double noise)
{
    double step = side * noise / (NOISE_PER_STEP * poly_hypot(a, b));
    return (poly_point){foot.x + step * (b.y - a.y), foot.y - step * (b.x - a.x)};
}
