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
static inline __attribute__((always_inline)) bool flip(poly_mesh *mesh, int32_t ab, int32_t ba)
{
    int32_t *corner = mesh->corner;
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

typedef struct flipper {
    poly_mesh *mesh;
    POLY_ARRAY(int32_t) suspects;
    int32_t joined; /* the half-edges before this one */
    int64_t budget;
} flipper;

/* Flips a half-edge if need be, and then those that this puts in doubt. If its triangle is an ear
 * of those that it is connected to, the flips insert the ear's tip, and only the sides opposite
 * that can be in doubt (as in Chew's algorithm for a convex polygon). */
static inline __attribute__((always_inline)) bool settle(flipper *f, int32_t ab, bool ear)
{
    poly_mesh *mesh = f->mesh;
    for (;;) {
        int32_t ba = mesh->twin[ab];
        if ((uint32_t)ba < (uint32_t)f->joined && f->budget > 0 && flip(mesh, ab, ba)) {
            if (!POLY_RESERVE(f->suspects, 3))
                return false;
            f->budget--;
            f->suspects.items[f->suspects.count++] = poly_half_next(ba);
            if (!ear) {
                f->suspects.items[f->suspects.count++] = ba;
                f->suspects.items[f->suspects.count++] = poly_half_next(ab);
            }
        } else if (f->suspects.count) {
            ab = f->suspects.items[--f->suspects.count];
        } else {
            return true;
        }
    }
}

/* Triangles join one by one; the diagonals among those that have joined are kept Delaunay. */
bool poly_flip_to_delaunay(poly_mesh *mesh)
{
    flipper f = {mesh, {0}, 0, FIRST_BUDGET};
    bool ok = true;
    for (int32_t first = 0; ok && first < 3 * mesh->count; first += 3) {
        /* Only the first two sides can have earlier neighbours. Flips at one side may move the
         * other, but not its twin. */
        uint32_t p = (uint32_t)mesh->twin[first], q = (uint32_t)mesh->twin[first + 1],
                 low = p < q ? p : q, high = p < q ? q : p;
        f.joined = first + 3;
        f.budget += FLIPS_PER_TRIANGLE;
        if (low < (uint32_t)first)
            ok = settle(&f, mesh->twin[low], true);
        if (ok && high < (uint32_t)first)
            ok = settle(&f, (int32_t)high, false);
    }
    free(f.suspects.items);
    return ok;
}
