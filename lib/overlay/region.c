/* The faces that are kept are united by GEOS. */
#include "overlay/region.h"

#include "base/error.h"
#include "overlay/arrangement.h"
#include "shape/nest.h"

/* A point's face is the one with the smallest shell around it. So the points are nested among the
 * shells, as rings of one corner. */
static bool copy_unmarked_faces(const poly_ring_list *faces, const poly_point *holes, size_t count,
                                poly_ring_list *kept)
{
    size_t total = faces->rings.count;
    poly_ring *rings = POLY_ZEROED(poly_ring, total + count);
    int32_t *parent = POLY_NEW(int32_t, total + count);
    bool ok = rings && parent;
    for (size_t r = 0; ok && r < total; r++)
        if (!faces->rings.items[r].hole)
            rings[r] = poly_ring_list_at(faces, r);
    for (size_t i = 0; ok && i < count; i++)
        rings[total + i] = (poly_ring){&holes[i], 1, false};
    ok = ok && poly_find_parents(rings, total + count, parent);
    for (size_t i = 0; ok && i < count; i++)
        if (parent[total + i] >= 0)
            rings[parent[total + i]].count = 0;
    for (size_t r = 0; ok && r < total; r++)
        if (rings[r].count)
            ok = poly_copy_face(faces, r, kept);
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
    if (apart && !united)
        return poly_fail(error, POLY_BAD_INPUT, "GEOS could not unite the faces");
    return ok ? POLY_OK : poly_no_memory(error);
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
