/* Fills the batches of patches, and halves the patches whose edges are too near each other. */
#include "integral/patch_sum.h"

#include "integral/gauss.h"

/* A patch that needs more nodes than this, either way, would slow the others in its vector. */
enum { USUAL_ORDER = 8 };

/* A patch is halved until its edges are at most as long as their distance, and until its heights
 * differ by at most this factor. Then 11 nodes give it all its digits. */
#define MOST_HEIGHT_RATIO 2.5

/* Halvings are charged in lots, so that threads seldom meet at the credit. */
enum { LOT = 256 };

/* Halving stops at the precision of a double, in each of two directions. */
enum { MOST_DEPTH = 128 };

poly_patch_sum *poly_patch_sum_new(const poly_boundary *boundary, const poly_patch_kernel *kernel,
                                   atomic_long *credit)
{
    poly_patch_sum *s = POLY_ZEROED(poly_patch_sum, 1);
    if (!s)
        return NULL;
    s->boundary = boundary;
    s->kernel = kernel;
    s->rectangles.rectangles = true;
    s->credit = credit;
    return s;
}

/* Whether the credit runs out depends only on the total, and so not on the order of the jobs. */
static void charge_halvings(poly_patch_sum *s)
{
    long before = atomic_fetch_sub(s->credit, s->halvings);
    s->over_limit |= before < s->halvings;
    s->halvings = 0;
}

static double cross(poly_point a, poly_point b)
{
    return a.x * b.y - a.y * b.x;
}

static double square(poly_point a)
{
    return a.x * a.x + a.y * a.y;
}

static poly_point along(poly_point from, double share, poly_point edge)
{
    return (poly_point){from.x + share * edge.x, from.y + share * edge.y};
}

static poly_point times(double factor, poly_point v)
{
    return (poly_point){factor * v.x, factor * v.y};
}

static poly_patch rectangle(poly_point gap, poly_point e, poly_point f, double area)
{
    return (poly_patch){gap, e, f, area, {1, 1}, {1, 1}};
}

static poly_patch patch_in(const poly_patch_batch *batch, size_t i)
{
    poly_patch p = rectangle((poly_point){batch->gap_x[i], batch->gap_y[i]},
                             (poly_point){batch->e_x[i], batch->e_y[i]},
                             (poly_point){batch->f_x[i], batch->f_y[i]}, batch->area[i]);
    for (int end = 0; !batch->rectangles && end < 2; end++) {
        p.reach[end] = batch->reach[end][i];
        p.height[end] = batch->height[end][i];
    }
    return p;
}

static void integrate_near(poly_patch_sum *s)
{
    s->kernel->integrate(s->boundary, &s->near, POLY_GAUSS_MOST, &s->sum, NULL);
    s->near.count = 0;
}

static void hold_near(poly_patch_sum *s, const poly_patch *p)
{
    poly_patch_batch *batch = &s->near;
    if (batch->count == POLY_PATCH_BATCH)
        integrate_near(s);
    int32_t i = batch->count++;
    batch->gap_x[i] = p->gap.x;
    batch->gap_y[i] = p->gap.y;
    batch->e_x[i] = p->e.x;
    batch->e_y[i] = p->e.y;
    batch->f_x[i] = p->f.x;
    batch->f_y[i] = p->f.y;
    batch->area[i] = p->area;
    for (int end = 0; end < 2; end++) {
        batch->reach[end][i] = p->reach[end];
        batch->height[end][i] = p->height[end];
    }
}

/* Shortens E so that the greater reach is 1 again. */
static poly_patch fitted(poly_patch p)
{
    double widest = poly_greater(p.reach[0], p.reach[1]);
    p.e = times(widest, p.e);
    for (int end = 0; widest > 0 && end < 2; end++)
        p.reach[end] /= widest;
    return p;
}

static void halve_f(const poly_patch *p, poly_patch halves[2])
{
    double heights = p->height[0] + p->height[1];
    double reach = (p->reach[0] * p->height[0] + p->reach[1] * p->height[1]) / heights;
    poly_patch first = *p;
    first.f = times(0.5, p->f);
    poly_patch second = first;
    first.reach[1] = second.reach[0] = reach;
    first.height[1] = second.height[0] = heights / 2;
    second.gap = along(p->gap, 1, first.f);
    second.area += cross(p->gap, first.f) / 2;
    halves[0] = fitted(first);
    halves[1] = fitted(second);
}

/* Both reaches are at least a half, so the first half is a rectangle. */
static void halve_e(const poly_patch *p, poly_patch halves[2])
{
    poly_point e = times(0.5, p->e);
    halves[0] = rectangle(p->gap, e, p->f, p->area);
    halves[1] = *p;
    halves[1].gap = along(p->gap, 1, e);
    halves[1].e = e;
    halves[1].area += cross(e, p->gap) / 2;
    for (int end = 0; end < 2; end++)
        halves[1].reach[end] = 2 * p->reach[end] - 1;
}

/* Whether a patch is below the budget. The lines that meet two segments measure at most twice the
 * shorter one. Edges that are apart have a second bound, which is small if they are nearly on one
 * line. */
static bool is_negligible(const poly_boundary *boundary, const poly_patch *p, double ee, double ff,
                          double clearance)
{
    double turn = fabs(cross(p->e, p->f));
    double bottom = fabs(cross(p->e, p->gap)) + turn;
    double top = fabs(cross(p->gap, p->f)) + turn;
    double change = (bottom + top) / 2;
    double product = (fabs(p->area) + change) * (fabs(boundary->area - p->area) + change);
    double lines_squared = 4 * poly_lesser(ee, ff);
    double allowed = boundary->budget * boundary->budget;
    if (product * product * lines_squared <= allowed)
        return true;
    double most = product * bottom * top;
    return most * most < allowed * clearance * clearance * clearance;
}

static void add_near(poly_patch_sum *s, poly_patch *p, int depth)
{
    double ee = square(p->e), ff = square(p->f);
    double mm = square(along(along(p->gap, 0.5, p->e), 0.5, p->f));
    double clearance = mm - POLY_PATCH_SPREAD * (ee + ff);
    if (is_negligible(s->boundary, p, ee, ff, clearance))
        return;
    if (p->reach[0] == p->reach[1])
        p->height[0] = p->height[1] = 1;
    bool apart = poly_greater(ee, ff) <= clearance;
    bool bent = poly_greater(p->height[0], p->height[1]) >
                MOST_HEIGHT_RATIO * poly_lesser(p->height[0], p->height[1]);
    if (apart && !bent) {
        hold_near(s, p);
        return;
    }
    s->halvings++;
    if (s->halvings == LOT)
        charge_halvings(s);
    s->over_limit |= depth == MOST_DEPTH;
    if (s->over_limit)
        return;
    poly_patch halves[2];
    if (!apart && ee > ff && poly_lesser(p->reach[0], p->reach[1]) >= 0.5)
        halve_e(p, halves);
    else
        halve_f(p, halves);
    add_near(s, &halves[0], depth + 1);
    add_near(s, &halves[1], depth + 1);
}

static void integrate(poly_patch_sum *s, poly_patch_batch *batch)
{
    uint16_t left_over[POLY_PATCH_BATCH];
    size_t left = s->kernel->integrate(s->boundary, batch, USUAL_ORDER, &s->sum, left_over);
    for (size_t i = 0; i < left; i++) {
        poly_patch p = patch_in(batch, left_over[i]);
        add_near(s, &p, 0);
    }
    batch->count = 0;
}

static poly_point corner_to_corner(const poly_boundary *b, int32_t from, int32_t to)
{
    return (poly_point){b->x[to] - b->x[from], b->y[to] - b->y[from]};
}

/* Where two edges meet, G is 0 and the integrand is homogeneous in s and t. So its integral over
 * the triangle t < s leaves one over the ratio w = t / s, from `low` to `high` here. */
static double over_ratios(poly_point e, poly_point f, double whole, double budget, double low,
                          double high)
{
    double turn = cross(e, f), width = high - low;
    double extent = width * sqrt(square(f));
    double size = whole * fabs(turn) * high * extent / 3;
    if (size <= budget)
        return 0;
    double nearness = extent / (2 * sqrt(square(along(e, low + width / 2, f))));
    if (nearness > poly_gauss_limit[POLY_GAUSS_MOST])
        return over_ratios(e, f, whole, budget, low, low + width / 2) +
               over_ratios(e, f, whole, budget, low + width / 2, high);
    /* The numerator is a cubic, so three nodes are the fewest. Each further one gains a factor. */
    int order = 3;
    double factor = nearness * nearness / 3;
    for (double error = size * factor; error > budget && order < POLY_GAUSS_MOST; order++)
        error *= factor;
    const poly_gauss_node *rule = poly_gauss_rule(order);
    double sum = 0;
    for (int i = 0; i < order; i++) {
        double w = low + width * rule[i].at;
        double a = turn * w / 2;
        double squared = square(along(e, w, f));
        sum += rule[i].weight * w * a * (whole / 3 - a / 5) / (squared * sqrt(squared));
    }
    return sum * width * turn * turn;
}

/* Adds the rectangle of two segments that meet at a convex corner. */
static void add_corner(poly_patch_sum *s, poly_point e, poly_point f)
{
    const poly_boundary *b = s->boundary;
    poly_point mirrored_e = {e.y, e.x}, mirrored_f = {f.y, f.x};
    poly_sum_add(&s->sum, over_ratios(e, f, b->area, b->budget, 0, 1));
    poly_sum_add(&s->sum, over_ratios(mirrored_f, mirrored_e, b->area, b->budget, 0, 1));
}

/* Takes off a stretch the edges that meet its edge e, and adds their rectangles. */
static void take_corners(poly_patch_sum *s, poly_seen_stretch *stretch)
{
    const poly_boundary *b = s->boundary;
    poly_mark *from = &stretch->from, *to = &stretch->to;
    int32_t e = stretch->e, last = b->count - 1;
    if (from->edge == e + 1 && from->share == 0 && from->edge <= to->edge) {
        double seen = to->edge == e + 1 ? to->share : 1;
        add_corner(s, corner_to_corner(b, e, e + 1),
                   times(seen, corner_to_corner(b, e + 1, e + 2)));
        from->edge++;
    }
    if (e == 0 && to->edge == last && to->share == 1 && from->edge <= last) {
        double seen = from->edge == last ? 1 - from->share : 1;
        add_corner(s, times(seen, corner_to_corner(b, last, 0)), corner_to_corner(b, 0, 1));
        to->edge--;
    }
}

void poly_cut_stretches(poly_patch_sum *s)
{
    for (poly_seen_stretch *each = s->stretches; each < s->stretches + s->stretch_count; each++) {
        POLY_ASSERT(each->e < each->from.edge);
        if (each->from.edge == each->e + 1 || each->e == 0)
            take_corners(s, each);
    }
    for (size_t done = 0;;) {
        done += s->kernel->cut_stretches(s->boundary, s->stretches + done, s->stretch_count - done,
                                         &s->rectangles);
        if (done == s->stretch_count)
            break;
        integrate(s, &s->rectangles);
    }
    s->stretch_count = 0;
}

int32_t poly_add_pieces(poly_patch_sum *s, const poly_pieces *pieces, int32_t first,
                        poly_piece_ends *ends)
{
    if (s->pieces.count + POLY_PATCH_PADDING > POLY_PATCH_BATCH)
        integrate(s, &s->pieces);
    int32_t room = POLY_PATCH_BATCH - s->pieces.count;
    int32_t end = pieces->count - first < room ? pieces->count : first + room;
    s->kernel->cut_pieces(s->boundary, pieces, (poly_span){first, end}, &s->pieces, ends);
    return end;
}

void poly_add_rectangle(poly_patch_sum *s, poly_mark from, int32_t edge, bool subtract)
{
    const poly_boundary *b = s->boundary;
    int32_t end = from.edge + 1;
    int32_t f_start = subtract ? edge + 1 : edge;
    int32_t f_end = subtract ? edge : edge + 1;
    poly_point gap = corner_to_corner(b, end, f_start);
    double area = b->swept[f_start] - b->swept[end] - cross(corner_to_corner(b, 0, end), gap) / 2;
    poly_patch p = rectangle(gap, times(1 - from.share, corner_to_corner(b, from.edge, end)),
                             corner_to_corner(b, f_start, f_end), area);
    add_near(s, &p, 0);
}

bool poly_finish_patches(poly_patch_sum *s)
{
    poly_cut_stretches(s);
    integrate(s, &s->rectangles);
    integrate(s, &s->pieces);
    integrate_near(s);
    charge_halvings(s);
    return !s->over_limit && isfinite(s->sum.high);
}
