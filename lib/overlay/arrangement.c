/* GEOS splits the lines where they meet ("noding"), and traces the faces ("polygonising"). */
#include "overlay/arrangement.h"

#include "base/error.h"
#include "shape/shape.h"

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

bool poly_copy_face(const poly_ring_list *faces, size_t first, poly_ring_list *to)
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
