/* A shortest path crosses a chord exactly when the chord separates its ends. So its travel along an
 * axis is a distance in the tree of trapezoids (the paper's section 4.2), where each member stands
 * on its trapezoid's edge of the tree. A sweep finds the trapezoids. One pass towards the root and
 * one away from it then carry the weights past every member. No term is negative, so nothing
 * cancels.
 */
#include "distance/taxicab.h"

#include "base/error.h"
#include "base/sort.h"
#include "base/treap.h"
#include "exact/predicates.h"
#include "mesh/trapezoids.h"

/* Some members, as seen from one chord: their weight, and their weighted distance from it. */
typedef struct mass {
    long double weight, moment;
} mass;

typedef struct edge {
    poly_span members; /* in `listed` */
    int32_t node;      /* in the sweep's status */
    mass far;          /* at its far wall: first what is beyond that, and then what is before it */
    mass own,
        siblings; /* at its near wall: what is in and beyond it, and the same for later siblings */
} edge;

/* The work on one part. Trapezoids and members are numbered from its first. */
typedef struct tree {
    const poly_members *members;
    const poly_shape *shape;
    int axis;
    const poly_trapezoid *trapezoids;
    int32_t count, first_trapezoid, first_member, member_count;
    const double *along; /* by member */
    edge *edges;
    double *walls[2]; /* by trapezoid: where its left and its right wall stand */
    int32_t *by_wall[2], passed[2];
    int32_t *sorted, *home,
        *listed; /* members along the axis; their trapezoids; members by trapezoid */
    poly_treap status;
} tree;

static double along_axis(const tree *t, int32_t corner)
{
    return t->axis ? t->shape->at[corner].y : t->shape->at[corner].x;
}

static int side_of(const tree *t, int32_t shape_edge, poly_point p)
{
    return poly_orient(t->shape->at[shape_edge], t->shape->at[t->shape->next[shape_edge]], p);
}

/* For two edges that run along the axis, and that one chord's line crosses. */
static bool is_above(const tree *t, int32_t e, int32_t f)
{
    bool later = along_axis(t, e) >= along_axis(t, f);
    int32_t line = later ? f : e, other = later ? e : f;
    int side = side_of(t, line, t->shape->at[other]);
    return ((side ? side : side_of(t, line, t->shape->at[t->shape->next[other]])) > 0) == later;
}

/* The highest node whose bottom is below an edge or, if that is -1, not above a point. */
static int32_t find_below(const tree *t, int32_t shape_edge, poly_point p)
{
    const poly_treap_node *nodes = t->status.nodes.items;
    int32_t found = 0;
    for (int32_t node = t->status.root; node;) {
        int32_t bottom = t->trapezoids[nodes[node].item].bottom;
        bool above = shape_edge < 0 ? side_of(t, bottom, p) >= 0 : is_above(t, shape_edge, bottom);
        found = above ? node : found;
        node = nodes[node].child[above];
    }
    return found;
}

/* Passes the walls before a place, and those at it if `inclusive`. At one place, right walls go
 * first. */
static bool advance(tree *t, double place, bool inclusive)
{
    while (t->passed[1] < t->count) {
        int ends = t->passed[0] == t->count || t->walls[1][t->by_wall[1][t->passed[1]]] <=
                                                   t->walls[0][t->by_wall[0][t->passed[0]]];
        int32_t index = t->by_wall[ends][t->passed[ends]];
        if (inclusive ? t->walls[ends][index] > place : t->walls[ends][index] >= place)
            break;
        t->passed[ends]++;
        if (ends)
            poly_treap_remove(&t->status, t->edges[index].node);
        else if (!(t->edges[index].node = poly_treap_insert(
                       &t->status, find_below(t, t->trapezoids[index].bottom, (poly_point){0, 0}),
                       index)))
            return false;
    }
    return true;
}

/* A member on a wall may be only in a trapezoid that ends there, or only in one that starts there.
 */
static bool locate(tree *t)
{
    for (int32_t first = 0, end = 0; first < t->member_count; first = end) {
        double place = t->along[t->sorted[first]];
        for (int pass = 0; pass < 2; pass++) {
            if (!advance(t, place, pass))
                return false;
            for (end = first; end < t->member_count && t->along[t->sorted[end]] == place; end++) {
                if (pass && t->home[end] >= 0)
                    continue;
                poly_point p = poly_member_at(t->members, t->first_member + t->sorted[end]);
                int32_t index = t->status.nodes.items[find_below(t, -1, p)].item;
                t->home[end] =
                    index >= 0 && side_of(t, t->trapezoids[index].top, p) >= 0 ? index : -1;
            }
        }
    }
    return true;
}

static void list_by_trapezoid(tree *t)
{
    for (int32_t i = 0; i < t->member_count; i++)
        t->edges[t->home[i]].members.end++;
    for (int32_t index = 0, first = 0; index < t->count; index++) {
        int32_t count = t->edges[index].members.end;
        t->edges[index].members = (poly_span){first, first};
        first += count;
    }
    for (int32_t i = 0; i < t->member_count; i++)
        t->listed[t->edges[t->home[i]].members.end++] = t->sorted[i];
}

static mass joined(mass a, mass b)
{
    return (mass){a.weight + b.weight, a.moment + b.moment};
}

/* Carries a mass across a trapezoid. Each member on the way gains its moment, and then joins it. */
static mass carry(const tree *t, int32_t index, bool rightward, mass carried, double *sums)
{
    poly_span span = t->edges[index].members;
    double place = t->walls[!rightward][index];
    for (int32_t k = 0; k < span.end - span.first; k++) {
        int32_t member = t->listed[rightward ? span.first + k : span.end - 1 - k];
        carried.moment += carried.weight * fabs(t->along[member] - place);
        place = t->along[member];
        sums[member] += (double)carried.moment;
        carried.weight += t->members->weight[t->first_member + member];
    }
    carried.moment += carried.weight * fabs(t->walls[rightward][index] - place);
    return carried;
}

static void carry_all(tree *t, double *sums)
{
    mass root = {0, 0};
    for (int32_t i = t->count - 1; i >= 0; i--) {
        const poly_trapezoid *own = &t->trapezoids[i];
        mass *near = own->parent < 0 ? &root : &t->edges[own->parent - t->first_trapezoid].far;
        t->edges[i].own = carry(t, i, own->parent_right, t->edges[i].far, sums);
        t->edges[i].siblings = *near;
        *near = joined(*near, t->edges[i].own);
    }
    root = (mass){0, 0};
    for (int32_t i = 0; i < t->count; i++) {
        const poly_trapezoid *own = &t->trapezoids[i];
        mass *near = own->parent < 0 ? &root : &t->edges[own->parent - t->first_trapezoid].far;
        t->edges[i].far =
            carry(t, i, !own->parent_right, joined(*near, t->edges[i].siblings), sums);
        *near = joined(*near, t->edges[i].own);
    }
}

static bool sum_part(tree *t, double *sums)
{
    size_t n = (size_t)t->count, m = (size_t)t->member_count;
    t->edges = POLY_ZEROED(edge, n);
    t->sorted = POLY_ZEROED(int32_t, m);
    t->home = POLY_ZEROED(int32_t, m);
    t->listed = POLY_ZEROED(int32_t, m);
    bool ok = t->edges && t->sorted && t->home && t->listed && poly_treap_init(&t->status) &&
              poly_sort_keyed(t->sorted, m, t->along, 0, NULL, NULL);
    for (int side = 0; ok && side < 2; side++) {
        t->walls[side] = POLY_ZEROED(double, n);
        t->by_wall[side] = POLY_ZEROED(int32_t, n);
        for (size_t i = 0; t->walls[side] && i < n; i++)
            t->walls[side][i] =
                along_axis(t, side ? t->trapezoids[i].right : t->trapezoids[i].left);
        ok = t->walls[side] && t->by_wall[side] &&
             poly_sort_keyed(t->by_wall[side], n, t->walls[side], 0, NULL, NULL);
    }
    if ((ok = ok && locate(t))) {
        list_by_trapezoid(t);
        carry_all(t, sums);
    }
    poly_treap_free(&t->status);
    POLY_FREE(t->edges, t->sorted, t->home, t->listed, t->walls[0], t->walls[1], t->by_wall[0],
              t->by_wall[1]);
    return ok;
}

/* The trapezoids of a part without holes are one tree, and so are listed together. */
poly_status poly_sum_along_axis(const poly_members *members, int axis, double *sums)
{
    const poly_shape *shape = members->sites->mesh->shape;
    poly_trapezoids all;
    poly_status status = poly_trapezoidate(shape, poly_axis(axis), &all, NULL);
    for (int32_t first = 0, end; status == POLY_OK && (size_t)first < all.count; first = end) {
        const poly_part *part = poly_part_of(shape, all.items[first].bottom);
        for (end = first + 1;
             (size_t)end < all.count && poly_part_of(shape, all.items[end].bottom) == part;)
            end++;
        poly_span own = poly_members_of(members, (int32_t)(part - shape->parts));
        tree t = {members,
                  shape,
                  axis,
                  all.items + first,
                  end - first,
                  first,
                  own.first,
                  own.end - own.first,
                  .along = (axis ? members->y : members->x) + own.first};
        if (!poly_part_has_holes(part) && t.member_count > 1 && !sum_part(&t, sums + own.first))
            status = POLY_NO_MEMORY;
    }
    free(all.items);
    return status;
}
