/* Chooses where to cut a subpolygon, whose load is its triangles and its sites. Among the diagonals
 * that leave at least 15% of the load on each side, it prefers balanced and short ones, since few
 * sites see a short one. A triangle with many sites can rule all of those out, and then it takes
 * the most balanced diagonal. */
#include "pairs/subpolygons.h"

#include "exact/predicates.h"

#include <string.h>

/* A cut that leaves a lesser share on one side is taken only for want of another. That keeps the
 * recursion logarithmically deep. */
#define LEAST_SHARE 0.15

bool poly_subpolygons_init(poly_subpolygons *subpolygons, const poly_sites *sites)
{
    size_t halves = 3 * (size_t)sites->mesh->count, corners = (size_t)sites->mesh->shape->count;
    *subpolygons = (poly_subpolygons){sites, POLY_NEW(int32_t, halves), POLY_NEW(int32_t, corners)};
    if (!subpolygons->across || !subpolygons->present)
        return false;
    memcpy(subpolygons->across, sites->mesh->twin, halves * sizeof(int32_t));
    memcpy(subpolygons->present, sites->at_corner, corners * sizeof(int32_t));
    return true;
}

void poly_subpolygons_free(poly_subpolygons *subpolygons)
{
    POLY_FREE(subpolygons->across, subpolygons->present);
}

/* A triangle as entered from the first, and all that lies behind it. */
typedef struct branch {
    int32_t entry, parent, triangles, sites;
} branch;

static int32_t best_split(const poly_mesh *mesh, const branch *tree, int32_t count)
{
    const poly_point *at = mesh->shape->at;
    int32_t best = -1;
    double best_score = 0;
    for (int32_t i = 1; i < count; i++) {
        double share =
            ((double)tree[i].triangles + tree[i].sites) / ((double)tree->triangles + tree->sites);
        share = share < 0.5 ? share : 1 - share;
        double length = poly_distance(at[mesh->corner[tree[i].entry]],
                                      at[mesh->corner[poly_half_next(tree[i].entry)]]);
        double score = share < LEAST_SHARE ? share - 1 : share * share / length;
        if (best < 0 || score > best_score) {
            best = tree[i].entry;
            best_score = score;
        }
    }
    return best;
}

bool poly_choose_cut(const poly_subpolygons *subpolygons, int32_t triangle, poly_cut *choice)
{
    const poly_mesh *mesh = subpolygons->sites->mesh;
    const int32_t *first = subpolygons->sites->first;
    POLY_ARRAY(branch) tree = {0};
    bool ok = POLY_PUSH(tree, (branch){3 * triangle, -1, 1, 0});
    for (int32_t i = 0; ok && (size_t)i < tree.count; i++) {
        int32_t half = tree.items[i].entry;
        tree.items[i].sites = first[half / 3 + 1] - first[half / 3];
        for (int k = 0; ok && k < (i ? 2 : 3); k++) {
            half = poly_half_next(half);
            tree.items[i].sites +=
                (i == 0 || k == 1) && subpolygons->present[mesh->corner[half]] >= 0;
            ok = subpolygons->across[half] < 0 ||
                 POLY_PUSH(tree, (branch){subpolygons->across[half], i, 1, 0});
        }
    }
    for (size_t i = tree.count - 1; ok && i > 0; i--) {
        tree.items[tree.items[i].parent].triangles += tree.items[i].triangles;
        tree.items[tree.items[i].parent].sites += tree.items[i].sites;
    }
    if (ok)
        *choice = (poly_cut){
            tree.items->triangles, tree.items->sites,
            tree.items->sites < 2 ? -1 : best_split(mesh, tree.items, (int32_t)tree.count)};
    free(tree.items);
    return ok;
}
