/* The Gauss rules of edge_pairs.c, for one edge with a vector of others. All lanes get the highest
 * order that any needs. It is compiled once for each vector width. */
#include "base/lanes.h"
#include "integral/edge_pairs.h"
#include "integral/gauss.h"

#include <float.h>

enum { VECTORS = POLY_EDGE_LIST / LANES };
_Static_assert(POLY_EDGE_LIST % LANES == 0, "a list is whole vectors");

typedef struct edges {
    pair from, along;
    lanes length, position;
} edges;

typedef struct totals {
    lanes high, low, error;
} totals;

/* As order_for in edge_pairs.c, in each lane. */
INLINE lanes orders_for(lanes nearness, lanes share)
{
    lanes ratio = nearness * nearness * (1 / 2.25), error = ratio * ratio / 10,
          order = (lanes){0} + 2;
#pragma GCC unroll 8
    for (int n = 2; n <= POLY_MOST_EDGE_NODES; n++, error *= ratio)
        order += only(error > share, (lanes){0} + 1);
    return order;
}

INLINE lanes mean_cubes(pair gap, poly_point along, pair other, int e_order, int f_order)
{
    const poly_gauss_node *s = poly_gauss_rule(e_order), *t = poly_gauss_rule(f_order);
    lanes sum = {0};
    for (int i = 0; i < e_order; i++) {
        lanes x = gap.x - s[i].at * along.x, y = gap.y - s[i].at * along.y, row = {0};
        for (int k = 0; k < f_order; k++) {
            pair r = {x + t[k].at * other.x, y + t[k].at * other.y};
            lanes square = dot(r, r);
            row += t[k].weight * square * root(square);
        }
        sum += s[i].weight * row;
    }
    return sum;
}

/* Adds the wanted lanes that are far from the edge, and returns the others. */
INLINE mask add_far(const poly_segment *e, const edges *f, mask wanted, double tolerance,
                    totals *sum)
{
    poly_point along = {e->to.x - e->from.x, e->to.y - e->from.y};
    pair gap = {f->from.x - e->from.x, f->from.y - e->from.y},
         middles = {gap.x + (f->along.x - along.x) / 2, gap.y + (f->along.y - along.y) / 2};
    lanes distance = root(dot(middles, middles)), reach = distance + (e->length + f->length) / 2;
    lanes share =
        larger(tolerance / (2 * e->length * f->length * reach * reach * reach), (lanes){0} + 1e-17);
    lanes e_room = distance - f->length / 2, f_room = distance - e->length / 2;
    lanes e_order = orders_for(e->length / 2 / e_room, share),
          f_order = orders_for(f->length / 2 / f_room, share);
    mask far = wanted & (e->length < POLY_FAR_EDGE * e_room) &
               (f->length < POLY_FAR_EDGE * f_room) &
               (larger(e_order, f_order) <= (double)POLY_MOST_EDGE_NODES);
    int e_nodes = (int)largest(only(far, e_order)), f_nodes = (int)largest(only(far, f_order));
    if (!e_nodes)
        return wanted;
    lanes mean = only(far, 2 * mean_cubes(gap, along, f->along, e_nodes, f_nodes));
    lanes term = only(far, mean * (along.x * f->along.x + along.y * f->along.y)),
          error = DBL_EPSILON * e->length * f->length * mean;
    lanes high = sum->high + term, from_term = high - sum->high;
    sum->low += (sum->high - (high - from_term)) + (term - from_term);
    sum->high = high;
    sum->error += error;
    return wanted & ~far;
}

void POLY_WIDE(poly_add_edge_lists)(const poly_segment *first, int first_count,
                                    const poly_segment *second, int second_count, double tolerance,
                                    poly_noisy *sum)
{
    edges columns[VECTORS];
    for (int k = 0; k < (second_count + LANES - 1) / LANES * LANES; k++) {
        const poly_segment *f = &second[k < second_count ? k : second_count - 1];
        edges *own = &columns[k / LANES];
        own->from.x[k % LANES] = f->from.x;
        own->from.y[k % LANES] = f->from.y;
        own->along.x[k % LANES] = f->to.x - f->from.x;
        own->along.y[k % LANES] = f->to.y - f->from.y;
        own->length[k % LANES] = f->length;
        own->position[k % LANES] = k < second_count ? k : -1;
    }
    totals far = {{0}, {0}, {0}};
    for (int i = 0; i < first_count; i++) {
        int start = first == second ? i + 1 : 0;
        for (int v = start / LANES; v * LANES < second_count; v++) {
            mask near = add_far(&first[i], &columns[v], columns[v].position >= (double)start,
                                tolerance, &far);
            if (largest(only(near, (lanes){0} + 1)) > 0)
                for (int k = 0; k < LANES; k++)
                    if (near[k])
                        poly_add_edge_pair(&first[i], &second[v * LANES + k], tolerance, sum);
        }
    }
    for (int k = 0; k < LANES; k++)
        poly_sum_merge(&sum->value, (poly_sum){far.high[k], far.low[k]});
    sum->error += total_of(far.error);
}
