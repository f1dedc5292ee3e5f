/* Lawson's flips. Fat triangles shorten every walk over the mesh, but nothing depends on them, so
 * the flips stop at a budget that is linear in n, although some shapes would need n^2 of them.
 *
 *        c                c
 *       / \              /|\
 *      a---b     ->     a | b
 *       \ /              \|/
 *        d                d                                                                   */
#include "exact/predicates.h"
#include "mesh/mesh.h"

/* Real outlines need two to four flips a triangle. */
enum { FIRST_BUDGET = 1 << 18, FLIPS_PER_TRIANGLE = 10 };

/* Flips the half-edge a->b if d is inside the circle through a, b and c. */
static bool flip(poly_mesh *mesh, int32_t ab)
{
    int32_t *corner = mesh->corner, ba = mesh->twin[ab];
    if (ba < 0)
        return false;
    int32_t ca = poly_half_previous(ab), db = poly_half_previous(ba);
    const poly_point *at = mesh->shape->at;
    if (poly_in_circle(at[corner[ab]], at[corner[ba]], at[corner[ca]], at[corner[db]]) <= 0)
        return false;
    corner[ab] = corner[db];
    corner[ba] = corner[ca];
    poly_mesh_join(mesh, ab, mesh->twin[db]);
    poly_mesh_join(mesh, ba, mesh->twin[ca]);
    poly_mesh_join(mesh, ca, db);
    return true;
}

bool poly_flip_to_delaunay(poly_mesh *mesh)
{
    int32_t halves = 3 * mesh->count;
    int64_t budget = FIRST_BUDGET;
    POLY_ARRAY(int32_t) suspects = {0};
    bool ok = true;
    /* Triangles join one by one; the diagonals among those that have joined are kept Delaunay. */
    for (int32_t joined = 3; ok && joined <= halves; joined += 3) {
        budget += FLIPS_PER_TRIANGLE;
        suspects.count = 0;
        ok = POLY_RESERVE(suspects, 3);
        for (int32_t half = joined - 3; ok && half < joined; half++)
            suspects.items[suspects.count++] = half;
        while (ok && suspects.count && budget > 0) {
            int32_t ab = suspects.items[--suspects.count], ba = mesh->twin[ab];
            if (ba >= joined || !flip(mesh, ab))
                continue;
            budget--;
            ok = POLY_PUSH(suspects, ab) && POLY_PUSH(suspects, poly_half_next(ab)) &&
                 POLY_PUSH(suspects, ba) && POLY_PUSH(suspects, poly_half_next(ba));
        }
    }
    free(suspects.items);
    return ok;
}
