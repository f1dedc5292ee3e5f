/* Visible pairs around holes. What a site sees falls into three disjoint sets: the triangles that
 * it lies in, the open beams of its triangular expansion, and the rays that carry on past the
 * corners that it sees. A triangle that a beam covers is weighed whole; others go to their trees.
 */
#include "base/jobs.h"
#include "exact/predicates.h"
#include "measure/pairs.h"
#include "measure/site_trees.h"
#include "sight/view.h"

enum { STRETCH = 128 };

/* A site, with the triangle that it is in, or ~corner. A site has one for each wedge at it. */
typedef struct viewpoint {
    int32_t site, home;
} viewpoint;

typedef struct looking {
    const poly_tally *tally;
    poly_site_trees trees;
    POLY_ARRAY(viewpoint) viewpoints;
} looking;

/* The weight of a triangle's sites that are strictly on one side of the ray to a corner. The beam
 * comes from that side, and mostly the triangle's own corners show that all of them are. */
static double weigh_side(const looking *l, poly_crossed crossed, poly_point from, int32_t corner,
                         int side)
{
    const poly_mesh *mesh = l->tally->sites->mesh;
    const poly_point *at = mesh->shape->at;
    double all = l->trees.nodes.items[crossed.entry / 3].weight;
    int32_t end = mesh->corner[side > 0 ? poly_half_next(crossed.entry) : crossed.entry];
    if (end == corner &&
        poly_orient(from, at[corner], at[mesh->corner[poly_half_previous(crossed.entry)]]) == side)
        return all;
    poly_weighing w = poly_weigh_sites(&l->trees, crossed.entry / 3, from, at[corner]);
    return side > 0 ? w.left : all - w.left - w.on;
}

static double weigh_beams(const looking *l, const poly_view *view, poly_point from)
{
    double weight = 0;
    for (const poly_crossed *c = view->crossed.items; c < view->crossed.items + view->crossed.count;
         c++) {
        double all = l->trees.nodes.items[c->entry / 3].weight;
        if (c->right < 0 || all == 0)
            weight += all;
        else
            weight +=
                weigh_side(l, *c, from, c->right, 1) + weigh_side(l, *c, from, c->left, -1) - all;
    }
    return weight;
}

static bool look(const looking *l, viewpoint v, poly_view *view, poly_trail *trail)
{
    const poly_sites *sites = l->tally->sites;
    poly_point from = sites->at[v.site];
    view->seen.count = view->crossed.count = 0;
    if (!(v.home < 0 ? poly_view_from_corner(view, sites->mesh, ~v.home)
                     : poly_view_from_point(view, sites->mesh, from, v.home)))
        return false;
    double weight = weigh_beams(l, view, from) - (v.home < 0 ? 0 : sites->weight[v.site]);
    size_t rays = view->seen.count -
                  (view->seen.items[0].corner == view->seen.items[view->seen.count - 1].corner);
    for (size_t i = 0; i < rays; i++) {
        int32_t corner = view->seen.items[i].corner;
        if (!poly_follow_ray(sites->mesh, from, corner, trail))
            return false;
        for (size_t k = 0; k < trail->corners.count; k++)
            if (sites->at_corner[trail->corners.items[k]] >= 0)
                weight += sites->weight[sites->at_corner[trail->corners.items[k]]];
        for (size_t k = 0; k < trail->triangles.count; k++)
            if (l->trees.nodes.items[trail->triangles.items[k]].weight > 0)
                weight += poly_weigh_sites(&l->trees, trail->triangles.items[k], from,
                                           sites->mesh->shape->at[corner])
                              .on;
    }
    poly_tally_add(l->tally, v.site, (int64_t)weight);
    return true;
}

static poly_status run_job(void *context, size_t index)
{
    const looking *l = context;
    poly_view view = {.logs = true};
    poly_trail trail = {{0}, {0}};
    bool ok = true;
    for (size_t i = index * STRETCH; ok && i < (index + 1) * STRETCH && i < l->viewpoints.count;
         i++)
        ok = look(l, l->viewpoints.items[i], &view, &trail);
    poly_view_free(&view);
    free(trail.triangles.items);
    free(trail.corners.items);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

bool poly_count_by_looking(const poly_tally *tally)
{
    const poly_sites *sites = tally->sites;
    const poly_mesh *mesh = sites->mesh;
    looking l = {.tally = tally};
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
