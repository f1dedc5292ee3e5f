/* Visible pairs around holes, from the visibility polygon of each site in turn.
 *
 * What a site sees falls into three disjoint sets: the triangles that it lies in, the open beams of
 * its triangular expansion, and the rays that continue past the corners that it sees. A triangle
 * that a beam covers counts with its total weight. Any other is queried in its k-d tree.
 *
 * Among many holes the beams can enter n^2 triangles. Well before that, a rotational sweep takes
 * over, and each site is looked up in its result: O((n + m) log n) for a viewpoint. */
#include "base/jobs.h"
#include "exact/predicates.h"
#include "pairs/site_trees.h"
#include "pairs/tally.h"
#include "sight/visibility.h"

enum { STRETCH = 128 };

/* A site, with the triangle that it is in, or ~corner. A site has one for each wedge at it. */
typedef struct viewpoint {
    int32_t site, home;
} viewpoint;

typedef struct per_point {
    const poly_tally *tally;
    poly_site_trees trees;
    POLY_ARRAY(viewpoint) viewpoints; /* those in triangles come first */
    size_t most_crossed;
} per_point;

/* The weight of a triangle's sites that are strictly on one side of the ray to a corner. The beam
 * lies on that side, and usually the triangle's own corners show that all its sites do too. */
static double weigh_side(const per_point *l, poly_crossed crossed, poly_point from, int32_t corner,
                         int side)
{
    const poly_mesh *mesh = l->tally->sites->mesh;
    const poly_point *at = mesh->shape->at;
    double all = l->trees.summaries[crossed.entry / 3].weight;
    int32_t end = mesh->corner[side > 0 ? poly_half_next(crossed.entry) : crossed.entry];
    if (end == corner &&
        poly_orient(from, at[corner], at[mesh->corner[poly_half_previous(crossed.entry)]]) == side)
        return all;
    poly_halfplane_weight w = poly_weigh_halfplane(&l->trees, crossed.entry / 3, from, at[corner]);
    return side > 0 ? w.left : all - w.left - w.on;
}

static double weigh_beams(const per_point *l, const poly_visibility *visibility, poly_point from)
{
    double weight = 0;
    for (const poly_crossed *c = visibility->crossed.items;
         c < visibility->crossed.items + visibility->crossed.count; c++) {
        double all = l->trees.summaries[c->entry / 3].weight;
        if (c->right < 0 || all == 0)
            weight += all;
        else
            weight +=
                weigh_side(l, *c, from, c->right, 1) + weigh_side(l, *c, from, c->left, -1) - all;
    }
    return weight;
}

static poly_located place_of(const poly_sites *sites, viewpoint v)
{
    return (poly_located){sites->at[v.site], v.home < 0 ? sites->mesh->half[~v.home] / 3 : v.home,
                          v.home < 0 ? ~v.home : -1};
}

static bool count_by_sweep(const per_point *l, viewpoint v, poly_visibility *visibility)
{
    const poly_sites *sites = l->tally->sites;
    const poly_mesh *mesh = sites->mesh;
    poly_point from = sites->at[v.site];
    if (!poly_sweep_from(visibility, mesh, place_of(sites, v)))
        return false;
    int64_t weight = 0;
    for (size_t i = 0; i < visibility->reached.count; i++)
        if (sites->at_corner[visibility->reached.items[i]] >= 0)
            weight += sites->weight[sites->at_corner[visibility->reached.items[i]]];
    /* A site in another part is not in the visibility polygon. */
    for (const viewpoint *w = l->viewpoints.items;
         w < l->viewpoints.items + l->viewpoints.count && w->home >= 0; w++)
        if (w->site != v.site && poly_sweep_sees(visibility, mesh->shape, from, sites->at[w->site]))
            weight += sites->weight[w->site];
    poly_tally_add(l->tally, v.site, weight);
    return true;
}

static bool count_from(const per_point *l, viewpoint v, poly_visibility *visibility,
                       poly_ray_path *path)
{
    const poly_sites *sites = l->tally->sites;
    poly_point from = sites->at[v.site];
    if (!poly_visibility_from(visibility, sites->mesh, place_of(sites, v)))
        return false;
    size_t steps = visibility->crossed.count;
    if (steps > visibility->most_crossed)
        return count_by_sweep(l, v, visibility);
    double weight =
        weigh_beams(l, visibility, from) - (v.home < 0 ? 0 : (double)sites->weight[v.site]);
    size_t rays =
        visibility->seen.count - (visibility->seen.items[0].corner ==
                                  visibility->seen.items[visibility->seen.count - 1].corner);
    for (size_t i = 0; i < rays; i++) {
        int32_t corner = visibility->seen.items[i].corner;
        if (!poly_follow_ray(sites->mesh, from, corner, path))
            return false;
        if ((steps += path->triangles.count) > 2 * visibility->most_crossed)
            return count_by_sweep(l, v, visibility);
        for (size_t k = 0; k < path->corners.count; k++)
            if (sites->at_corner[path->corners.items[k]] >= 0)
                weight += (double)sites->weight[sites->at_corner[path->corners.items[k]]];
        for (size_t k = 0; k < path->triangles.count; k++)
            if (l->trees.summaries[path->triangles.items[k]].weight > 0)
                weight += poly_weigh_halfplane(&l->trees, path->triangles.items[k], from,
                                               sites->mesh->shape->at[corner])
                              .on;
    }
    poly_tally_add(l->tally, v.site, (int64_t)weight);
    return true;
}

static poly_status run_job(void *context, size_t index)
{
    const per_point *l = context;
    poly_visibility visibility = {.most_crossed = l->most_crossed, .follows_rays = true};
    poly_ray_path path = {.edge = -1};
    bool ok = true;
    for (size_t i = index * STRETCH; ok && i < (index + 1) * STRETCH && i < l->viewpoints.count;
         i++)
        ok = count_from(l, l->viewpoints.items[i], &visibility, &path);
    poly_visibility_free(&visibility);
    POLY_FREE(path.triangles.items, path.corners.items);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

bool poly_count_by_per_point_visibility(const poly_tally *tally, size_t most_crossed)
{
    const poly_sites *sites = tally->sites;
    const poly_mesh *mesh = sites->mesh;
    per_point l = {.tally = tally, .most_crossed = most_crossed};
    bool ok = poly_site_trees_init(&l.trees, sites);
    for (int32_t t = 0; ok && t < mesh->count; t++)
        for (int32_t site = sites->first[t]; ok && site < sites->first[t + 1]; site++)
            ok = !poly_part_has_holes(poly_part_of(mesh->shape, mesh->corner[3 * (size_t)t])) ||
                 POLY_PUSH(l.viewpoints, (viewpoint){site, t});
    for (int32_t c = 0; ok && c < mesh->shape->count; c++)
        if (sites->at_corner[c] >= 0 && poly_part_has_holes(poly_part_of(mesh->shape, c)))
            ok = POLY_PUSH(l.viewpoints, (viewpoint){sites->at_corner[c], ~c});
    ok = ok && poly_run_jobs(tally->options, (l.viewpoints.count + STRETCH - 1) / STRETCH, run_job,
                             &l) == POLY_OK;
    poly_site_trees_free(&l.trees);
    free(l.viewpoints.items);
    return ok;
}
