/* Two walks over a subpolygon: one extends an hourglass from a diagonal, and one extends cones from
 * a corner. Both sets of lines are closed. Where a corner lies exactly on the border of one, a
 * single line passes on the corner's far side, and is followed by itself.
 *
 * A site in a triangle is seen if one of the lines that reach the triangle passes through it. A
 * site at a corner is tested when the walk first meets that corner. */
#include "pairs/windows.h"

#include "sight/hourglass.h"

/* The sites to test in a triangle: its own, and then the one at the corner that is new. */
static int32_t next_site(const poly_subpolygons *subpolygons, int32_t entry, int32_t site)
{
    const int32_t *first = subpolygons->sites->first + entry / 3;
    if (site >= first[1])
        return -1;
    site = site < 0 ? first[0] : site + 1;
    return site < first[1]
               ? site
               : subpolygons->present[subpolygons->sites->mesh->corner[poly_half_previous(entry)]];
}

/* The lines between two, which are given by two corners each and meet before the triangle. */
typedef struct cone {
    int32_t entry, right[2], left[2];
} cone;

typedef POLY_ARRAY(cone) cone_stack;

static bool push_cone(cone_stack *stack, cone c)
{
    return c.entry < 0 || POLY_PUSH(*stack, c);
}

static int side_of(const poly_point *at, const int32_t line[2], poly_point p)
{
    return poly_orient(at[line[0]], at[line[1]], p);
}

/* Empties the stack. Each cone is a single line, or has one corner as its apex. */
static bool follow_cones(const poly_subpolygons *subpolygons, cone_stack *stack,
                         poly_site_list *seen)
{
    const poly_mesh *mesh = subpolygons->sites->mesh;
    const poly_point *at = mesh->shape->at;
    while (stack->count) {
        cone c = stack->items[--stack->count], right = c, left = c;
        for (int32_t site = -1; (site = next_site(subpolygons, c.entry, site)) >= 0;) {
            poly_point p = subpolygons->sites->at[site];
            if (side_of(at, c.right, p) >= 0 && side_of(at, c.left, p) <= 0 &&
                !POLY_PUSH(*seen, site))
                return false;
        }
        int32_t far = mesh->corner[poly_half_previous(c.entry)];
        int from_right = side_of(at, c.right, at[far]), from_left = side_of(at, c.left, at[far]);
        right.entry = from_right >= 0 ? subpolygons->across[poly_half_next(c.entry)] : -1;
        left.entry = from_left <= 0 ? subpolygons->across[poly_half_previous(c.entry)] : -1;
        right.left[1] = from_left < 0 ? far : c.left[1];
        left.right[1] = from_right > 0 ? far : c.right[1];
        if (!push_cone(stack, right) || !push_cone(stack, left))
            return false;
    }
    return true;
}

bool poly_find_visible_sites(const poly_subpolygons *subpolygons, int32_t half,
                             poly_site_list *sites)
{
    const int32_t *corner = subpolygons->sites->mesh->corner;
    while (subpolygons->across[half] >= 0) /* back to the start of the fan */
        half = poly_half_next(subpolygons->across[half]);
    int32_t apex = corner[half], neighbour = subpolygons->present[corner[poly_half_next(half)]];
    cone_stack stack = {0};
    bool ok = neighbour < 0 || POLY_PUSH(*sites, neighbour);
    for (; ok && half >= 0; half = subpolygons->across[poly_half_previous(half)]) {
        for (int32_t site = -1; ok && (site = next_site(subpolygons, half, site)) >= 0;)
            ok = POLY_PUSH(*sites, site);
        int32_t opposite = poly_half_next(half);
        ok = ok && push_cone(&stack, (cone){subpolygons->across[opposite],
                                            {apex, corner[opposite]},
                                            {apex, corner[poly_half_previous(half)]}});
    }
    ok = ok && follow_cones(subpolygons, &stack, sites);
    free(stack.items);
    return ok;
}

/* The left part of a split hourglass, waiting its turn. */
typedef struct waiting {
    poly_hourglass hourglass;
    int32_t entry;
    poly_pivot *overwritten, saved, far;
} waiting;

typedef struct finder {
    const poly_subpolygons *subpolygons;
    poly_point start, end; /* of the half-edge */
    double bound;
    poly_windows *windows;
    POLY_ARRAY(waiting) stack;
    cone_stack lines;
    poly_site_list on_line;
} finder;

static bool add_window(finder *f, int32_t site, int32_t start, int32_t end)
{
    bool level = poly_orient(f->start, f->end, f->subpolygons->sites->at[site]) == 0;
    return POLY_PUSH(*f->windows, (poly_window){site, level ? -1 : start, level ? -1 : end});
}

/* The corner that marks the line must not be the site itself. */
static bool follow_line(finder *f, int32_t entry, const poly_pivot *from, const poly_pivot *to)
{
    f->on_line.count = 0;
    bool ok = push_cone(&f->lines,
                        (cone){entry, {from->corner, to->corner}, {from->corner, to->corner}}) &&
              follow_cones(f->subpolygons, &f->lines, &f->on_line);
    for (size_t i = 0; ok && i < f->on_line.count; i++)
        ok = add_window(f, f->on_line.items[i], from->corner, from->corner);
    return ok;
}

static bool test_sites(finder *f, const poly_hourglass *b, int32_t entry)
{
    for (int32_t site = -1; (site = next_site(f->subpolygons, entry, site)) >= 0;) {
        poly_point p = f->subpolygons->sites->at[site];
        if (poly_orient(b->l0->at, b->r0->at, p) >= 0 &&
            poly_orient(b->rq->at, b->lp->at, p) <= 0 &&
            !add_window(f, site, poly_left_tangent(b, p, f->bound).right_part->corner,
                        poly_right_tangent(b, p, f->bound).left_part->corner))
            return false;
    }
    return true;
}

/* Takes the hourglass across one triangle, and sets `entry` to the next. */
static bool cross(finder *f, poly_hourglass *b, int32_t *entry)
{
    const poly_mesh *mesh = f->subpolygons->sites->mesh;
    int32_t corner = mesh->corner[poly_half_previous(*entry)];
    poly_pivot far = {mesh->shape->at[corner], corner};
    int32_t right = f->subpolygons->across[poly_half_next(*entry)],
            left = f->subpolygons->across[poly_half_previous(*entry)];
    int from_last = poly_orient(b->rq->at, b->lp->at, far.at),
        from_first = poly_orient(b->l0->at, b->r0->at, far.at);
    *entry = from_last < 0 && from_first <= 0 ? left : right;
    if (from_last >= 0)
        return from_last > 0 || follow_line(f, left, b->rq, b->lp);
    if (from_first <= 0)
        return from_first < 0 || follow_line(f, right, b->l0, b->r0);
    poly_tangent l = poly_left_tangent(b, far.at, f->bound),
                 r = poly_right_tangent(b, far.at, f->bound);
    poly_pivot *slot = l.right_part + 1;
    if (!POLY_PUSH(f->stack,
                   (waiting){{l.left_part, b->lp, r.left_part - 1, b->rq}, left, slot, *slot, far}))
        return false;
    *slot = far;
    b->lp = slot;
    b->rq = r.right_part;
    return true;
}

bool poly_find_windows(const poly_subpolygons *subpolygons, int32_t half, int32_t triangles,
                       poly_windows *windows)
{
    const poly_mesh *mesh = subpolygons->sites->mesh;
    int32_t start = mesh->corner[half], end = mesh->corner[poly_half_next(half)];
    finder f = {.subpolygons = subpolygons,
                .start = mesh->shape->at[start],
                .end = mesh->shape->at[end],
                .bound = poly_shape_cross_bound(mesh->shape),
                .windows = windows};
    poly_pivot *left = POLY_NEW(poly_pivot, 2 * triangles + 2);
    if (!left)
        return false;
    poly_pivot *right = left + 2 * (ptrdiff_t)triangles + 1;
    *left = (poly_pivot){f.start, start};
    *right = (poly_pivot){f.end, end};
    poly_hourglass b = {left, left, right, right};
    bool ok = true;
    for (int32_t entry = half; ok && (entry >= 0 || f.stack.count);) {
        if (entry >= 0) {
            ok = test_sites(&f, &b, entry) && cross(&f, &b, &entry);
            continue;
        }
        const waiting *w = &f.stack.items[--f.stack.count];
        *w->overwritten = w->saved;
        b = w->hourglass;
        *b.r0 = w->far;
        entry = w->entry;
    }
    POLY_FREE(left, f.stack.items, f.lines.items, f.on_line.items);
    return ok;
}
