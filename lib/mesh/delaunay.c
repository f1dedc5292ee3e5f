/* Lawson's flips. Fat triangles shorten every walk over the mesh, but no measure depends on them,
 * so the flips stop at a budget that is linear in n, although some shapes would need n^2 of them.
 *
 *        c                c
 *       / \              /|\
 *      a---b     ->     a | b
 *       \ /              \|/
 *        d                d                                                                   */
#include "base/jobs.h"
#include "exact/predicates.h"
#include "mesh/mesh.h"

#include <string.h>

/* Real outlines need two to four flips a triangle. */
enum { FIRST_BUDGET = 1 << 18, FLIPS_PER_TRIANGLE = 10 };

/* A large mesh is cut into so many strips, whatever the number of threads. */
enum { STRIPS = 4, MANY_TRIANGLES = 20000 };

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

typedef struct strips {
    poly_mesh mesh; /* with an edge of its own for each side of a seam */
    int32_t length; /* in half-edges */
} strips;

/* Triangles join one by one; the diagonals among those that have joined are kept Delaunay. */
static poly_status flip_strip(void *context, size_t index)
{
    strips *s = context;
    poly_mesh *mesh = &s->mesh;
    flipper f = {mesh, {0}, 0, FIRST_BUDGET};
    int32_t start = (int32_t)index * s->length;
    bool ok = true;
    for (int32_t first = start; ok && first - start < s->length && first < 3 * mesh->count;
         first += 3) {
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
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

/* The diagonals between strips become walls, so that the strips can be flipped side by side. They
 * are then opened one by one. */
static bool flip_in_strips(poly_mesh *mesh, const poly_options *options)
{
    strips s = {*mesh, 3 * (mesh->count / STRIPS + 1)};
    int32_t edges = mesh->shape->count, walls = edges;
    if (!(s.mesh.half = POLY_NEW(int32_t, (size_t)edges + 3 * (size_t)mesh->count)))
        return false;
    memcpy(s.mesh.half, mesh->half, (size_t)edges * sizeof *mesh->half);
    for (int32_t half = 0, end = s.length; half < 3 * mesh->count; half++) {
        int32_t twin = mesh->twin[half];
        end += half == end ? s.length : 0;
        if (twin >= end) {
            poly_mesh_join(&s.mesh, half, ~walls++);
            poly_mesh_join(&s.mesh, twin, ~walls++);
        }
    }
    poly_options quiet = poly_without_progress(options);
    flipper f = {&s.mesh, {0}, 3 * mesh->count, FIRST_BUDGET + (int64_t)mesh->count};
    bool ok = poly_run_jobs(&quiet, STRIPS, flip_strip, &s) == POLY_OK;
    for (int32_t wall = edges; ok && wall < walls; wall += 2) {
        poly_mesh_join(&s.mesh, s.mesh.half[wall], s.mesh.half[wall + 1]);
        ok = settle(&f, s.mesh.half[wall], false);
    }
    memcpy(mesh->half, s.mesh.half, (size_t)edges * sizeof *mesh->half);
    POLY_FREE(s.mesh.half, f.suspects.items);
    return ok;
}

bool poly_flip_to_delaunay(poly_mesh *mesh, const poly_options *options)
{
    return mesh->count < MANY_TRIANGLES
               ? flip_strip(&(strips){*mesh, 3 * mesh->count}, 0) == POLY_OK
               : flip_in_strips(mesh, options);
}

bool poly_finish_delaunay(poly_mesh *mesh)
{
    flipper f = {mesh, {0}, 3 * mesh->count, INT64_MAX};
    bool ok = true;
    for (int32_t half = 0; ok && half < 3 * mesh->count; half++)
        ok = settle(&f, half, false);
    free(f.suspects.items);
    return ok;
}
