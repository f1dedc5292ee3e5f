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

/* A trapezoid, as an edge of the tree. Its near wall is that towards the root. */
typedef struct edge {
    poly_span members; /* in `listed` */
    int32_t node;      /* in the sweep's status */
    mass far;          /* at its far wall: first what is beyond that, and then what is before it */
    mass own;          /* at its near wall: what is in it and beyond it */
    mass siblings;     /* the same, for its later siblings */
} edge;

enum { LEFT, RIGHT };

/* The work on one part. Trapezoids and members are numbered from its first. */
typedef struct tree {
    const poly_members *members;
    const poly_shape *shape;
    int axis;
    const poly_trapezoid *trapezoids;
    int32_t count, first_trapezoid, first_member, member_count;
    const double *along; /* by member */
    edge *edges;
    /* Each of these is for the left walls and for the right ones. */
    double *walls[2];    /* by trapezoid: where the wall stands */
    int32_t *by_wall[2]; /* the trapezoids in that order */
    int32_t passed[2];   /* how many of those the sweep has passed */

    int32_t *sorted; /* the members along the axis */
    int32_t *home;   /* the trapezoid of each of those */
    int32_t *listed; /* the members by trapezoid */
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

/* For two edges that run along the axis, and that one chord's line crosses. The edge that starts
 * later is tried against the line of the other. */
static bool is_above(const tree *t, int32_t e, int32_t f)
{
    bool later = along_axis(t, e) >= along_axis(t, f);
    int32_t line = later ? f : e, other = later ? e : f;
    int side = side_of(t, line, t->shape->at[other]);
    if (side == 0)
        side = side_of(t, line, t->shape->at[t->shape->next[other]]);
    return (side > 0) == later;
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

/* Where the next wall of one kind stands; infinitely far if all have been passed. */
static double next_wall(const tree *t, int side)
{
    return t->passed[side] < t->count ? t->walls[side][t->by_wall[side][t->passed[side]]]
                                      : INFINITY;
}

/* Passes the walls before a place, and those at it if `inclusive`. At one place, right walls go
 * first. */
static bool advance(tree *t, double place, bool inclusive)
{
    for (;;) {
        int side = next_wall(t, RIGHT) <= next_wall(t, LEFT) ? RIGHT : LEFT;
        double wall = next_wall(t, side);
        if (wall > place || (wall == place && !inclusive))
            return true;
        int32_t index = t->by_wall[side][t->passed[side]++];
        edge *own = &t->edges[index];
        if (side == RIGHT) {
            poly_treap_remove(&t->status, own->node);
            continue;
        }
        int32_t below = find_below(t, t->trapezoids[index].bottom, (poly_point){0, 0});
        own->node = poly_treap_insert(&t->status, below, index);
        if (!own->node)
            return false;
    }
}

/* The trapezoid of the sweep's status that holds a member, or -1. */
static int32_t find_home(const tree *t, int32_t member)
{
    poly_point p = poly_member_at(t->members, t->first_member + member);
    int32_t index = t->status.nodes.items[find_below(t, -1, p)].item;
    return index >= 0 && side_of(t, t->trapezoids[index].top, p) >= 0 ? index : -1;
}

/* A member on a wall may be only in a trapezoid that ends there, or only in one that starts there.
 * So it is looked for before the walls at its place are passed, and again after. */
static bool locate(tree *t)
{
    for (int32_t first = 0, end = 0; first < t->member_count; first = end) {
        double place = t->along[t->sorted[first]];
        if (!advance(t, place, false))
            return false;
        for (; end < t->member_count && t->along[t->sorted[end]] == place; end++)
            t->home[end] = find_home(t, t->sorted[end]);
        if (!advance(t, place, true))
            return false;
        for (int32_t i = first; i < end; i++) {
            if (t->home[i] < 0)
                t->home[i] = find_home(t, t->sorted[i]);
            POLY_ASSERT(t->home[i] >= 0);
        }
    }
    return true;
}

/* A counting sort, which keeps the order along the axis. */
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

/* The mass at a trapezoid's near wall, which it shares with its siblings. */
static mass *near_mass(tree *t, int32_t index, mass *root)
{
    int32_t parent = t->trapezoids[index].parent;
    return parent < 0 ? root : &t->edges[parent - t->first_trapezoid].far;
}

/* Each trapezoid comes after its parent. So the first pass goes towards the root. */
static void carry_all(tree *t, double *sums)
{
    mass root = {0, 0};
    for (int32_t i = t->count - 1; i >= 0; i--) {
        edge *e = &t->edges[i];
        mass *near = near_mass(t, i, &root);
        e->own = carry(t, i, t->trapezoids[i].parent_right, e->far, sums);
        e->siblings = *near;
        *near = joined(*near, e->own);
    }
    root = (mass){0, 0};
    for (int32_t i = 0; i < t->count; i++) {
        edge *e = &t->edges[i];
        mass *near = near_mass(t, i, &root);
        e->far = carry(t, i, !t->trapezoids[i].parent_right, joined(*near, e->siblings), sums);
        *near = joined(*near, e->own);
    }
}

static bool sort_walls(tree *t, int side)
{
    t->walls[side] = POLY_ZEROED(double, t->count);
    t->by_wall[side] = POLY_ZEROED(int32_t, t->count);
    if (!t->walls[side] || !t->by_wall[side])
        return false;
    for (int32_t i = 0; i < t->count; i++) {
        const poly_trapezoid *own = &t->trapezoids[i];
        t->walls[side][i] = along_axis(t, side == RIGHT ? own->right : own->left);
    }
    return poly_sort_keyed(t->by_wall[side], (size_t)t->count, t->walls[side], 0, NULL, NULL);
}

static bool sum_part(tree *t, double *sums)
{
    size_t members = (size_t)t->member_count;
    t->edges = POLY_ZEROED(edge, t->count);
    t->sorted = POLY_ZEROED(int32_t, members);
    t->home = POLY_ZEROED(int32_t, members);
    t->listed = POLY_ZEROED(int32_t, members);
    bool ok = t->edges && t->sorted && t->home && t->listed && poly_treap_init(&t->status) &&
              poly_sort_keyed(t->sorted, members, t->along, 0, NULL, NULL) && sort_walls(t, LEFT) &&
              sort_walls(t, RIGHT) && locate(t);
    if (ok) {
        list_by_trapezoid(t);
        carry_all(t, sums);
    }
    poly_treap_free(&t->status);
    POLY_FREE(t->edges, t->sorted, t->home, t->listed, t->walls[LEFT], t->walls[RIGHT],
              t->by_wall[LEFT], t->by_wall[RIGHT]);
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
        end = first + 1;
        while ((size_t)end < all.count && poly_part_of(shape, all.items[end].bottom) == part)
            end++;
        poly_span own = poly_members_of(members, (int32_t)(part - shape->parts));
        tree t = {.members = members,
                  .shape = shape,
                  .axis = axis,
                  .trapezoids = all.items + first,
                  .count = end - first,
                  .first_trapezoid = first,
                  .first_member = own.first,
                  .member_count = own.end - own.first,
                  .along = (axis ? members->y : members->x) + own.first};
        if (!poly_part_has_holes(part) && t.member_count > 1 && !sum_part(&t, sums + own.first))
            status = POLY_NO_MEMORY;
    }
    free(all.items);
    return status;
}
