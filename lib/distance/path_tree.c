/* The shortest path tree of Guibas, Hershberger, Leven, Sharir and Tarjan. The far corner of each
 * triangle splits the funnel that enters it in two. All funnels share one array: a split overwrites
 * one bend, which is put back before an earlier branch is taken up. Branches that lead to no wanted
 * member are not entered.
 *
 * Once a funnel's apex is a corner, all that lies beyond its diagonal is a pocket of that corner.
 * It adds its weight times the corner's distance, plus its weighted distances from the corner.
 * Those do not depend on the source, and neighbouring sources have mostly the same pockets, so they
 * are remembered. Then a source costs little more than what it sees. */
#include "distance/path_tree.h"

/* A half-edge to cross, its funnel, and the bend to be written at one end of that. */
typedef struct poly_branch {
    poly_bend bend;
    int32_t half, left, apex, right, place;
    int32_t undo; /* how many bends were overwritten when it was put off */
} branch;

typedef struct poly_overwritten {
    poly_bend bend;
    int32_t place;
} overwritten;

/* Each pair of numbers is for the members before the source, and for those after it. The source is
 * outside the pocket, so which are which does not depend on it. */
typedef struct poly_pocket {
    poly_point apex;
    int32_t half; /* from 1; 0 for none */
    double weights[2], sums[2];
} pocket;

/* The pockets are held in a hash table, where a new one replaces any other. */
enum { POCKET_BITS = 12, LEAST_SOURCES = 4 /* that repay the table */ };

typedef struct walk {
    poly_path_tree *tree;
    poly_walk_space *space;
    const poly_members *members;
    int32_t source;
    poly_span wanted; /* it ends with the part */
    bool taxicab;
    double bound;
    double *row;
    poly_funnel_kernel *kernel;   /* if there is no row */
    poly_sum sums[2], weights[2]; /* of the members before the source, and after it */
} walk;

void poly_path_tree_free(poly_path_tree *tree)
{
    for (int k = 0; k < 2; k++) {
        POLY_FREE(tree->spaces[k].bends.items, tree->spaces[k].branches.items,
                  tree->spaces[k].undo.items);
    }
    free(tree->pockets);
}

static inline poly_bend extend(const walk *w, poly_bend from, poly_point to)
{
    return (poly_bend){to,
                       from.distance + (w->taxicab ? fabs(to.x - from.at.x) + fabs(to.y - from.at.y)
                                                   : poly_distance(from.at, to))};
}

static inline bool leads_to_members(const walk *w, int32_t half)
{
    const poly_members *m = w->members;
    int32_t twin = m->sites->mesh->twin[half];
    if (twin < 0)
        return false;
    if (m->entry[half / 3] == half)
        return m->end[half / 3] < w->wanted.end ||
               w->wanted.first < m->cells.items[half / 3].items.first;
    return m->end[twin / 3] > w->wanted.first &&
           m->end[twin / 3] > m->cells.items[twin / 3].items.first;
}

static inline void visit(walk *w, int32_t triangle, const poly_funnel *f)
{
    const poly_kd_node *cell = &w->members->cells.items[triangle];
    if (cell->items.first == cell->items.end || cell->items.end <= w->wanted.first)
        return;
    if (w->space != w->tree->spaces)
        poly_sum_add(&w->weights[cell->items.first > w->source],
                     w->members->triangle_weight[triangle]);
    for (int32_t i = cell->items.first; w->row && i < cell->items.end; i++) {
        poly_point p = poly_member_at(w->members, i);
        w->row[i] = extend(w, f->bends[poly_find_tangent(f, p)], p).distance;
    }
    if (w->kernel && cell->items.first < w->source && w->wanted.first < w->source)
        w->kernel(w->members, cell, (poly_span){0, w->source}, *f, &w->sums[0]);
    if (w->kernel && cell->items.end > w->source + 1)
        w->kernel(w->members, cell, (poly_span){w->source + 1, w->wanted.end}, *f, &w->sums[1]);
}

static void follow(walk *w, branch b);

/* Walks into a pocket with a copy of its funnel, in which distances are from the apex. */
static pocket sum_pocket(const walk *outer, branch b)
{
    walk w = *outer;
    w.space++;
    w.sums[0] = w.sums[1] = w.weights[0] = w.weights[1] = (poly_sum){0, 0};
    const poly_bend *given = outer->space->bends.items;
    poly_bend *bends = w.space->bends.items;
    b.bend = bends[b.place = b.apex] = (poly_bend){given[b.apex].at, 0};
    for (int32_t k = b.apex - 1; k >= b.left; k--)
        bends[k] = extend(&w, bends[k + 1], given[k].at);
    for (int32_t k = b.apex + 1; k <= b.right; k++)
        bends[k] = extend(&w, bends[k - 1], given[k].at);
    follow(&w, b);
    return (pocket){b.bend.at,
                    b.half + 1,
                    {poly_sum_value(w.weights[0]), poly_sum_value(w.weights[1])},
                    {poly_sum_value(w.sums[0]), poly_sum_value(w.sums[1])}};
}

static inline void add_pocket(walk *w, branch b)
{
    poly_bend apex = w->space->bends.items[b.apex];
    pocket *p = &w->tree->pockets[(uint32_t)b.half * UINT32_C(2654435761) >> (32 - POCKET_BITS)];
    if (p->half != b.half + 1 || !poly_same(p->apex, apex.at))
        *p = sum_pocket(w, b);
    for (int k = 0; k < 2; k++)
        poly_sum_add(&w->sums[k], p->weights[k] * apex.distance + p->sums[k]);
}

static void follow(walk *w, branch b)
{
    const poly_mesh *mesh = w->members->sites->mesh;
    poly_bend *bends = w->space->bends.items;
    branch *waiting = w->space->branches.items;
    overwritten *undo = w->space->undo.items;
    bool remembers = w->tree->pockets && w->space == w->tree->spaces;
    for (int32_t undone = 0, start = b.apex;;) {
        undo[undone++] = (overwritten){bends[b.place], b.place};
        bends[b.place] = b.bend;
        int32_t entry = mesh->twin[b.half], to_left = poly_half_previous(entry),
                to_right = poly_half_next(entry);
        poly_funnel f = {bends, b.left, b.apex, b.right, w->bound};
        bool in_pocket = remembers && b.apex != start;
        if (in_pocket)
            add_pocket(w, b);
        else
            visit(w, entry / 3, &f);
        bool left = !in_pocket && leads_to_members(w, to_left),
             right = !in_pocket && leads_to_members(w, to_right);
        if (left || right) {
            poly_point far = mesh->shape->at[mesh->corner[to_left]];
            int32_t t = poly_find_tangent(&f, far);
            poly_bend bend = extend(w, bends[t], far);
            branch on_right = {bend,    to_right, t - 1, t > b.apex ? t : b.apex,
                               b.right, t - 1,    undone};
            *waiting = on_right;
            waiting += left && right;
            b = left ? (branch){bend, to_left, b.left, t < b.apex ? t : b.apex, t + 1, t + 1, 0}
                     : on_right;
        } else if (waiting > w->space->branches.items) {
            for (b = *--waiting; undone > b.undo; undone--)
                bends[undo[undone - 1].place] = undo[undone - 1].bend;
        } else {
            return;
        }
    }
}

static bool run(walk *w)
{
    const poly_mesh *mesh = w->members->sites->mesh;
    poly_member source = w->members->all[w->source];
    poly_span corners = mesh->shape->parts[source.part].corners;
    int32_t middle = corners.end - corners.first + 1; /* no funnel has more bends on one side */
    for (poly_walk_space *s = w->space; s <= w->space + (w->tree->pockets != NULL); s++)
        if (!POLY_RESERVE(s->bends, 2 * middle + 1) || !POLY_RESERVE(s->branches, middle) ||
            !POLY_RESERVE(s->undo, middle))
            return false;
    w->bound = poly_shape_cross_bound(mesh->shape);
    poly_bend *bends = w->space->bends.items, start = {poly_member_at(w->members, w->source), 0};
    bends[middle] = start;
    visit(w, source.triangle, &(poly_funnel){bends, middle, middle, middle, w->bound});
    for (int32_t half = 3 * source.triangle; half < 3 * source.triangle + 3; half++) {
        int32_t left = mesh->corner[poly_half_next(half)], right = mesh->corner[half];
        bends[middle - 1] = extend(w, start, mesh->shape->at[left]);
        bends[middle + 1] = extend(w, start, mesh->shape->at[right]);
        bends[middle] = start;
        if (leads_to_members(w, half))
            follow(w, (branch){start, half, middle - (left != source.corner), middle,
                               middle + (right != source.corner), middle, 0});
    }
    return true;
}

bool poly_sum_by_funnels(const poly_members *members, poly_span sources, poly_funnel_kernel *kernel,
                         poly_distance_sums sums)
{
    poly_span part = poly_members_of(members, members->all[sources.first].part);
    poly_path_tree tree = {.pockets = NULL};
    bool ok = sources.end - sources.first < LEAST_SOURCES ||
              (tree.pockets = POLY_ZEROED(pocket, 1 << POCKET_BITS));
    for (int32_t source = sources.first; ok && source < sources.end; source++) {
        walk w = {&tree,
                  tree.spaces,
                  members,
                  source,
                  {sums.each ? part.first : source + 1, part.end},
                  .kernel = kernel};
        ok = run(&w);
        sums.share[source] = 2 * poly_sum_value(w.sums[1]);
        if (sums.each)
            sums.each[source] = poly_sum_value(w.sums[0]) + poly_sum_value(w.sums[1]);
    }
    poly_path_tree_free(&tree);
    return ok;
}

bool poly_row_by_funnels(poly_path_tree *tree, const poly_members *members, int32_t source,
                         bool taxicab, double *row)
{
    return run(&(walk){tree, tree->spaces, members, source,
                       poly_members_of(members, members->all[source].part), taxicab, .row = row});
}
