/* Moving points that are just outside a shape into it. */
#include "points/snap.h"

#include "exact/predicates.h"
#include "points/edge_tree.h"

/* The first push is one rounding of the coordinates, and at least an eighth of one of the edge. */
#define ROUNDING 0x1p-53
#define LEAST_PUSH 0x1p-56

/* A point may be further than the given distance by so many roundings of that and of the
 * coordinates.
 */
enum { OF_DISTANCE = 8, OF_COORDINATES = 16 };

/* The foot is rounded, and so may be just outside its edge. It is pushed in by growing steps. */
static poly_point on_inner_side(const poly_shape *shape, poly_nearest n)
{
    poly_point a = shape->at[n.edge], b = shape->at[shape->next[n.edge]], p = n.foot;
    double step = fmax(ROUNDING * (fabs(p.x) + fabs(p.y)) / poly_hypot(a, b), LEAST_PUSH);
    for (int k = 0; poly_orient(a, b, p) < 0; k++)
        p = (poly_point){n.foot.x - ldexp(step, k) * (b.y - a.y),
                         n.foot.y + ldexp(step, k) * (b.x - a.x)};
    return poly_to_given(shape, p);
}

double poly_snap_reach(const poly_shape *shape, double distance)
{
    double size = poly_box_magnitude((poly_box){shape->low, shape->high});
    double blur = ldexp(OF_COORDINATES * ROUNDING * size, -shape->scale);
    return distance > 0 ? distance * (1 + OF_DISTANCE * ROUNDING) + blur : 0;
}

/* Where the shape is narrower than the spacing of doubles, the nearer end of the edge has to do. */
static void use_corner(const poly_shape *shape, poly_nearest n, double reach, poly_point *point)
{
    int32_t end = shape->next[n.edge];
    int32_t corner =
        poly_hypot(n.from, shape->at[end]) < poly_hypot(n.from, shape->at[n.edge]) ? end : n.edge;
    if (poly_hypot(n.from, shape->at[corner]) < reach)
        *point = shape->given[corner];
}

bool poly_snap_points(const poly_sites *sites, poly_point *points, int32_t count, double distance)
{
    const poly_shape *shape = sites->mesh->shape;
    double reach = ldexp(poly_snap_reach(shape, distance), shape->scale);
    poly_edge_tree tree;
    POLY_ARRAY(poly_nearest) found = {0};
    POLY_ARRAY(int32_t) which = {0};
    POLY_ARRAY(poly_point) places = {0};
    bool ok = poly_edge_tree_init(&tree, shape->at, shape->next, shape->count);
    for (int32_t i = 0; ok && i < count; i++) {
        if (sites->of_point[i] >= 0)
            continue;
        poly_nearest n = poly_nearest_edge(&tree, poly_to_working(shape, points[i]), reach, NULL);
        ok = n.edge < 0 || (POLY_PUSH(found, n) && POLY_PUSH(which, i) &&
                            POLY_PUSH(places, on_inner_side(shape, n)));
    }
    poly_sites checked = {0};
    ok = ok && poly_sites_init(&checked, sites->mesh, places.items, (int32_t)places.count);
    for (size_t k = 0; ok && k < places.count; k++)
        if (checked.of_point[k] >= 0)
            points[which.items[k]] = places.items[k];
        else
            use_corner(shape, found.items[k], reach, &points[which.items[k]]);
    poly_sites_free(&checked);
    poly_edge_tree_free(&tree);
    POLY_FREE(found.items, which.items, places.items);
    return ok;
}
