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
enum { POCKET_BITS = 12 };
enum { LEAST_SOURCES = 4 }; /* that repay the table */

enum { BEFORE, AFTER }; /* the source */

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
    double step =
        w->taxicab ? fabs(to.x - from.at.x) + fabs(to.y - from.at.y) : poly_distance(from.at, to);
    return (poly_bend){to, from.distance + step};
}

/* The members beyond a half-edge are those of a subtree or, towards the root, all but those. */
static inline bool leads_to_members(const walk *w, int32_t half)
{
    const poly_members *m = w->members;
    int32_t twin = m->sites->mesh->twin[half];
    if (twin < 0)
        return false;
    bool towards_root = m->entry[half / 3] == half;
    int32_t top = towards_root ? half / 3 : twin / 3;
    poly_span subtree = {m->cells.items[top].items.first, m->end[top]};
    if (towards_root)
        return subtree.end < w->wanted.end || w->wanted.first < subtree.first;
    return subtree.end > w->wanted.first && subtree.end > subtree.first;
}

static inline bool is_in_pocket(const walk *w)
{
    return w->space != w->tree->spaces;
}

/* Takes the members of the triangle that a funnel leads into. */
static inline void visit(walk *w, int32_t triangle, const poly_funnel *f)
{
    const poly_members *m = w->members;
    const poly_kd_node *cell = &m->cells.items[triangle];
    poly_span own = cell->items;
    if (own.first == own.end || own.end <= w->wanted.first)
        return;
    if (w->row) {
        for (int32_t i = own.first; i < own.end; i++) {
            poly_point p = poly_member_at(m, i);
            w->row[i] = extend(w, f->bends[poly_find_tangent(f, p)], p).distance;
        }
        return;
    }
    POLY_ASSERT(w->kernel); /* a walk either fills a row or adds up */
    if (is_in_pocket(w))
        poly_sum_add(&w->weights[own.first > w->source ? AFTER : BEFORE],
                     m->triangle_weight[triangle]);
    if (own.first < w->source && w->wanted.first < w->source)
        w->kernel(m, cell, (poly_span){0, w->source}, *f, &w->sums[BEFORE]);
    if (own.end > w->source + 1)
        w->kernel(m, cell, (poly_span){w->source + 1, w->wanted.end}, *f, &w->sums[AFTER]);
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
    b.place = b.apex;
    b.bend = (poly_bend){given[b.apex].at, 0};
    bends[b.apex] = b.bend;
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
    uint32_t hash = (uint32_t)b.half * UINT32_C(2654435761); /* 2^32 over the golden ratio */
    pocket *p = &w->tree->pockets[hash >> (32 - POCKET_BITS)];
    if (p->half != b.half + 1 || !poly_same(p->apex, apex.at))
        *p = sum_pocket(w, b);
    for (int k = 0; k < 2; k++)
        poly_sum_add(&w->sums[k], p->weights[k] * apex.distance + p->sums[k]);
}

/* Walks through all the triangles beyond a branch that hold wanted members, the left side first.
 * The path to a triangle's far corner leaves the funnel at bend t. The left funnel then has the
 * bends up to t, and the far corner at t + 1. The right one has the far corner at t - 1, and the
 * rest. */
static void follow(walk *w, branch b)
{
    const poly_mesh *mesh = w->members->sites->mesh;
    poly_bend *bends = w->space->bends.items;
    branch *waiting = w->space->branches.items;
    overwritten *undo = w->space->undo.items;
    bool remembers = w->tree->pockets && !is_in_pocket(w);
    int32_t undone = 0, first_apex = b.apex;
    for (;;) {
        /* Each triangle on the way from the source adds at most one to each stack. */
        POLY_ASSERT((size_t)undone < w->space->undo.capacity);
        POLY_ASSERT(b.place >= 0 && (size_t)b.place < w->space->bends.capacity);
        undo[undone++] = (overwritten){bends[b.place], b.place};
        bends[b.place] = b.bend;
        int32_t entry = mesh->twin[b.half];
        int32_t to_left = poly_half_previous(entry), to_right = poly_half_next(entry);
        poly_funnel f = {bends, b.left, b.apex, b.right, w->bound};
        bool goes_left = false, goes_right = false;
        if (remembers && b.apex != first_apex) {
            add_pocket(w, b);
        } else {
            visit(w, entry / 3, &f);
            goes_left = leads_to_members(w, to_left);
            goes_right = leads_to_members(w, to_right);
        }

        if (goes_left || goes_right) {
            poly_point far = mesh->shape->at[mesh->corner[to_left]];
            int32_t t = poly_find_tangent(&f, far);
            poly_bend bend = extend(w, bends[t], far);
            int32_t left_apex = t < b.apex ? t : b.apex, right_apex = t > b.apex ? t : b.apex;
            branch on_left = {bend, to_left, b.left, left_apex, t + 1, t + 1, 0};
            branch on_right = {bend, to_right, t - 1, right_apex, b.right, t - 1, undone};
            *waiting = on_right;
            waiting += goes_left && goes_right; /* with no branch */
            b = goes_left ? on_left : on_right;
            continue;
        }
        if (waiting == w->space->branches.items)
            return;
        b = *--waiting;
        for (; undone > b.undo; undone--)
            bends[undo[undone - 1].place] = undo[undone - 1].bend;
    }
}

/* No funnel has more bends on one side than the part has corners. */
static bool make_room(poly_walk_space *space, int32_t corners)
{
    return POLY_RESERVE(space->bends, 2 * corners + 3) &&
           POLY_RESERVE(space->branches, corners + 1) && POLY_RESERVE(space->undo, corners + 1);
}

/* The source's own triangle is seen whole. Each of its sides then starts a funnel of three bends,
 * or two if the source is at an end of that side. */
static bool run(walk *w)
{
    const poly_mesh *mesh = w->members->sites->mesh;
    poly_member source = w->members->all[w->source];
    int32_t corners = poly_corner_count(&mesh->shape->parts[source.part]);
    if (!make_room(w->space, corners) || (w->tree->pockets && !make_room(w->space + 1, corners)))
        return false;
    w->bound = poly_shape_cross_bound(mesh->shape);
    int32_t middle = corners + 1;
    poly_bend *bends = w->space->bends.items;
    poly_bend start = {poly_member_at(w->members, w->source), 0};
    bends[middle] = start;
    visit(w, source.triangle, &(poly_funnel){bends, middle, middle, middle, w->bound});
    for (int32_t half = 3 * source.triangle; half < 3 * source.triangle + 3; half++) {
        if (!leads_to_members(w, half))
            continue;
        int32_t left = mesh->corner[poly_half_next(half)], right = mesh->corner[half];
        bends[middle - 1] = extend(w, start, mesh->shape->at[left]);
        bends[middle + 1] = extend(w, start, mesh->shape->at[right]);
        int32_t left_end = left == source.corner ? middle : middle - 1;
        int32_t right_end = right == source.corner ? middle : middle + 1;
        follow(w, (branch){start, half, left_end, middle, right_end, middle, 0});
    }
    return true;
}

bool poly_sum_by_funnels(const poly_members *members, poly_span sources, poly_funnel_kernel *kernel,
                         poly_distance_sums sums)
{
    poly_span part = poly_members_of(members, members->all[sources.first].part);
    poly_path_tree tree = {.pockets = NULL};
    if (sources.end - sources.first >= LEAST_SOURCES) {
        tree.pockets = POLY_ZEROED(pocket, 1 << POCKET_BITS);
        if (!tree.pockets)
            return false;
    }
    bool ok = true;
    for (int32_t source = sources.first; ok && source < sources.end; source++) {
        poly_span wanted = {sums.each ? part.first : source + 1, part.end};
        walk w = {&tree, tree.spaces, members, source, wanted, .kernel = kernel};
        ok = run(&w);
        sums.share[source] = 2 * poly_sum_value(w.sums[AFTER]);
        if (sums.each)
            sums.each[source] = poly_sum_value(w.sums[BEFORE]) + poly_sum_value(w.sums[AFTER]);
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
