/* A shape is in a border if its own boundary is, and no corner of the border is inside the shape.
 * Each of its edges is tried at its ends, and between the places where it crosses the border.
 *
 * A coast that was drawn twice, with different rounding, puts a shape's corners to either side of
 * the border. Those outside count as on it. One inside counts as on it if the last digits of the
 * coordinates there explain the gap, or if the same stretch of coast sticks out by a like amount.
 */
#include "within/fit.h"

#include "base/error.h"
#include "shape/centre.h"

/* These are shares of the shape's size, which is the square root of its area. They are chosen, and
 * not derived. The first is six decimals of a degree, in a ward that has since been projected. */
#define USUAL_OVERHANG 1e-4
#define MOST_OVERHANG 1e-3 /* where the last digits are as coarse */
/* A coarser last digit says that a number is round, and not rounded; unless it is a decimal that is
 * within the most overhang. */
#define COARSEST_DIGIT 1e-5

/* Sixteen units in the last place of the coordinates, which covers a corner that was computed on an
 * edge. */
#define NOISE 0x1p-48

/* A corner counts as on the border if its gap is at most so many times the overhang of its stretch
 * of coast. This was chosen by trial. */
enum { GAP_PER_OVERHANG = 4 };

/* A sharp cape that is rounded along its own axis moves far more than it sticks out. This allows
 * for capes down to about two degrees. */
enum { MOVE_PER_GAP = 64 };

typedef struct fitting {
    const poly_border *border;
    const poly_shape *shape;
    poly_fit *fit;
    poly_edge_tree tree; /* of the shape */
    poly_box box;
    double size;
    double *overhangs;    /* by edge of the shape */
    bool *hugs;           /* by edge: it stays near the border */
    poly_overhang fault;  /* the greatest overhang that is too great */
    bool fault_is_within; /* it is a corner of the border, inside the shape */
    int32_t edge;         /* in hand */
    bool is_shared;       /* the border has that very edge */
    POLY_ARRAY(double) cuts;
    bool failed;
} fitting;

/* The last digit of some coordinates, unless it is so coarse that they are just round numbers. */
static double capped(const fitting *f, double digit, double coarsest)
{
    bool is_rounded = digit < 1 && digit <= MOST_OVERHANG * f->size;
    return is_rounded ? digit : fmin(digit, coarsest);
}

/* The sum of the greatest errors that rounding may have made in the coordinates of a corner and of
 * an edge of the border. That of a round number counts as `coarsest` at most. */
static double rounding_near(const fitting *f, int32_t corner, int32_t border_edge, double coarsest)
{
    const poly_shape *own = f->shape, *border = f->border->shape;
    poly_point corners[] = {own->given[own->previous[corner]], own->given[corner],
                            own->given[own->next[corner]]};
    poly_point ends[] = {border->given[border_edge], border->given[border->next[border_edge]]};
    double own_digit = capped(f, poly_last_digit(corners, 3), coarsest);
    return (own_digit + capped(f, poly_last_digit(ends, 2), coarsest)) / 2;
}

/* Records a place at which the shape sticks out: as an overhang if rounding explains it, and else
 * as a fault. */
static void add_overhang(fitting *f, poly_nearest out, int32_t edge, int32_t border_edge)
{
    if (out.distance <= f->fit->noise)
        return;
    bool allowed = out.distance <= USUAL_OVERHANG * f->size;
    if (!allowed && out.distance <= MOST_OVERHANG * f->size)
        allowed = out.distance <= M_SQRT2 * rounding_near(f, edge, border_edge, INFINITY);
    poly_overhang *greatest = allowed ? &f->fit->overhang : &f->fault;
    if (out.distance > greatest->distance)
        *greatest = (poly_overhang){out.distance, out.from};
    f->overhangs[edge] = fmax(f->overhangs[edge], out.distance);
}

/* Returns the nearest place on the border, if that is near. */
static poly_nearest probe(fitting *f, poly_point p)
{
    const poly_edge_tree *border = &f->border->tree;
    poly_nearest near = poly_nearest_edge(border, p, MOST_OVERHANG * f->size + f->fit->noise, NULL);
    if (near.edge >= 0 && near.distance <= f->fit->noise)
        return near;
    if (poly_edges_locate(border, p) < 0) {
        poly_nearest out = near.edge < 0 ? poly_nearest_edge(border, p, INFINITY, NULL) : near;
        if (out.edge < 0) /* the distance has overflowed */
            f->fault = (poly_overhang){INFINITY, p};
        else
            add_overhang(f, out, f->edge, out.edge);
    }
    return near;
}

static void probe_border_corner(void *context, int32_t corner)
{
    fitting *f = context;
    poly_point p = f->border->shape->given[corner];
    if (!poly_boxes_meet(f->box, (poly_box){p, p}) || poly_edges_locate(&f->tree, p) <= 0)
        return;
    poly_nearest in = poly_nearest_edge(&f->tree, p, INFINITY, NULL);
    double before = f->fault.distance;
    add_overhang(f, in, in.edge, corner);
    f->fault_is_within |= f->fault.distance > before;
}

/* Notes the share of the way along the edge in hand at which an edge of the border crosses it. */
static void add_cut(void *context, int32_t edge)
{
    fitting *f = context;
    const poly_shape *border = f->border->shape;
    poly_point a = border->given[edge], b = border->given[border->next[edge]];
    poly_point from = f->shape->given[f->edge], to = f->shape->given[f->shape->next[f->edge]];
    f->is_shared |= poly_same(a, from) && poly_same(b, to);
    bool ends_are_apart = poly_orient(a, b, from) * poly_orient(a, b, to) < 0;
    if (!ends_are_apart || poly_orient(from, to, a) * poly_orient(from, to, b) > 0)
        return;
    double near = fabs(poly_cross(a, b, a, from));
    double far = fabs(poly_cross(a, b, a, to));
    f->failed |= !POLY_PUSH(f->cuts, near / (near + far));
}

static int by_value(const void *first, const void *second)
{
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* An edge that crosses nothing can leave the border only if an end of it is near the border. Each
 * piece is tried off its middle too, where a cape of a symmetric bay could touch it. */
static void probe_edge(fitting *f)
{
    static const double shares[] = {0.5, 0.382}; /* the second is the golden section */
    int32_t end = f->shape->next[f->edge];
    poly_point from = f->shape->given[f->edge], to = f->shape->given[end];
    bool start_is_near = f->fit->nearest[f->edge].edge >= 0;
    bool end_is_near = f->fit->nearest[end].edge >= 0;
    f->cuts.count = 0;
    f->is_shared = false;
    f->hugs[f->edge] = start_is_near && end_is_near;
    poly_edges_near(&f->border->tree, poly_box_with((poly_box){from, from}, to), add_cut, f);
    if (f->is_shared || (!f->cuts.count && !start_is_near && !end_is_near))
        return;
    f->failed |= !POLY_PUSH(f->cuts, 1);
    if (f->cuts.count > 1)
        qsort(f->cuts.items, f->cuts.count, sizeof(double), by_value);
    for (size_t i = 0; i < f->cuts.count; i++) {
        double start = i > 0 ? f->cuts.items[i - 1] : 0;
        for (int k = 0; k < 2; k++) {
            double share = start + shares[k] * (f->cuts.items[i] - start);
            if (probe(f, poly_between(from, to, share)).edge < 0)
                f->hugs[f->edge] = false;
        }
    }
}

/* A shape may be a hole of the border, with all its boundary on that. So each part's inside is
 * tried. */
static void probe_parts(fitting *f)
{
    const poly_shape *shape = f->shape;
    for (const poly_part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        poly_ring_list rings = {{0}, {0}};
        poly_point inner;
        for (int32_t r = part->rings.first; r < part->rings.end; r++)
            f->failed |= !poly_ring_list_add(&rings, poly_shape_ring(shape, (size_t)r));
        poly_status status = f->failed ? POLY_NO_MEMORY : poly_inner_point(&rings, &inner);
        f->failed |= status == POLY_NO_MEMORY;
        f->edge = part->corners.first;
        if (status == POLY_OK)
            probe(f, inner);
        poly_ring_list_free(&rings);
    }
}

static void share_overhang(fitting *f, int32_t edge)
{
    double *start = &f->overhangs[edge], *end = &f->overhangs[f->shape->next[edge]];
    if (f->hugs[edge])
        *start = *end = fmax(*start, *end);
}

/* Gives each corner the greatest overhang of its stretch of coast, which is a run of edges that hug
 * the border. Going twice round each way carries that past the start of a ring. */
static void spread_overhangs(fitting *f)
{
    for (int turn = 0; turn < 2; turn++)
        for (int32_t edge = 0; edge < f->shape->count; edge++)
            share_overhang(f, edge);
    for (int turn = 0; turn < 2; turn++)
        for (int32_t edge = f->shape->count - 1; edge >= 0; edge--)
            share_overhang(f, edge);
}

static bool is_on_border(const fitting *f, int32_t corner)
{
    poly_nearest near = f->fit->nearest[corner];
    if (near.edge < 0)
        return false;
    if (near.distance <= fmax(f->fit->noise, GAP_PER_OVERHANG * f->overhangs[corner]))
        return true;
    /* Each coordinate is rounded apart, so this is the gap in the maximum norm. A gap of one whole
     * digit is not from rounding. */
    double slant = fabs(near.foot.x - near.from.x) + fabs(near.foot.y - near.from.y);
    double gap = near.distance * (near.distance / slant);
    return gap + f->fit->noise < rounding_near(f, corner, near.edge, COARSEST_DIGIT * f->size);
}

static bool rings_touch_at(const poly_shape *shape, int32_t corner)
{
    poly_span twins = poly_corners_at(shape, corner);
    return twins.end > twins.first + 1;
}

/* Finds the corner of the border that a forced corner is a rounded copy of. Returns how far the
 * forced corner is from that, or else from the border. */
static double match_corner(const fitting *f, int32_t corner)
{
    const poly_shape *border = f->border->shape;
    poly_nearest near = f->fit->nearest[corner];
    int32_t end = border->next[near.edge];
    double to_start = poly_hypot(near.from, border->given[near.edge]);
    double to_end = poly_hypot(near.from, border->given[end]);
    double moved = fmin(to_start, to_end);
    double gap = fmax(near.distance, f->overhangs[corner]);
    double reach = fmax(fmin(MOVE_PER_GAP * gap, MOST_OVERHANG * f->size), f->fit->noise);
    double rounding = M_SQRT2 * rounding_near(f, corner, near.edge, COARSEST_DIGIT * f->size);
    if (!(moved <= fmax(reach, rounding))) {
        f->fit->stands_for[corner] = -1;
        return near.distance;
    }
    f->fit->stands_for[corner] = to_start < to_end ? near.edge : end;
    return moved;
}

/* Moving a corner lengthens a path that bends there by the move, times the angle of the bend at
 * most. The border's own corner may be a little sharper, which the factor 2 allows for. */
static double greatest_turn(const poly_shape *shape, int32_t corner)
{
    poly_point before = shape->at[shape->previous[corner]], at = shape->at[corner];
    poly_point after = shape->at[shape->next[corner]];
    return 2 * fabs(atan2(poly_cross(before, at, at, after), poly_dot(before, at, at, after)));
}

static void find_forced(const fitting *f)
{
    const poly_shape *shape = f->shape, *border = f->border->shape;
    poly_fit *fit = f->fit;
    for (int32_t c = 0; c < shape->count; c++) {
        bool pinch = poly_next_twin(shape, c) != c;
        fit->forced[c] = (pinch || poly_is_reflex(shape, c)) && is_on_border(f, c);
        if (!fit->forced[c])
            continue;
        int32_t edge = fit->nearest[c].edge;
        fit->forced_count++;
        double moved = match_corner(f, c);
        fit->is_loose |= moved > fit->noise;
        fit->slack += fmin(moved, fit->noise) * (pinch ? 2 : greatest_turn(shape, c));
        bool on_hole = shape->rings[shape->ring[c]].hole || border->rings[border->ring[edge]].hole;
        bool at_touch = rings_touch_at(border, edge) || rings_touch_at(border, border->next[edge]);
        fit->round_holes |= pinch || on_hole || at_touch;
    }
    fit->is_loose |= fit->overhang.distance > 0;
}

static void probe_all(fitting *f)
{
    for (f->edge = 0; f->edge < f->shape->count; f->edge++)
        f->fit->nearest[f->edge] = probe(f, f->shape->given[f->edge]);
    for (f->edge = 0; f->edge < f->shape->count; f->edge++)
        probe_edge(f);
    probe_parts(f);
    poly_edges_near(&f->border->tree, f->box, probe_border_corner, f);
}

poly_status poly_fit_in(const poly_border *border, const poly_shape *shape, poly_fit *fit,
                        poly_error *error)
{
    *fit = (poly_fit){.noise = NOISE * poly_box_magnitude(border->tree.nodes.items[0].box),
                      .nearest = POLY_NEW(poly_nearest, shape->count),
                      .forced = POLY_NEW(bool, shape->count),
                      .stands_for = POLY_NEW(int32_t, shape->count)};
    fitting f = {border,
                 shape,
                 fit,
                 .box = poly_ring_box((poly_ring){shape->given, (size_t)shape->count, false}),
                 .size = ldexp(sqrt(shape->area), -shape->scale),
                 .overhangs = POLY_ZEROED(double, shape->count),
                 .hugs = POLY_NEW(bool, shape->count)};
    f.failed = !poly_edge_tree_init(&f.tree, shape->given, shape->next, shape->count) ||
               !fit->nearest || !fit->forced || !fit->stands_for || !f.overhangs || !f.hugs;
    if (!f.failed) {
        probe_all(&f);
        spread_overhangs(&f);
        find_forced(&f);
    }
    poly_edge_tree_free(&f.tree);
    POLY_FREE(f.overhangs, f.hugs, f.cuts.items);
    if (f.failed)
        return poly_no_memory(error);
    if (f.fault.distance == 0)
        return POLY_OK;
    fit->overhang = f.fault;
    return poly_fail(
        error, POLY_BAD_INPUT, "the shape leaves the border at %s, %s %.3g",
        poly_place(f.fault.place).text,
        f.fault_is_within ? "which is a corner of the border, and is inside the shape by" : "by",
        f.fault.distance);
}

void poly_fit_free(poly_fit *fit)
{
    POLY_FREE(fit->nearest, fit->forced, fit->stands_for);
}

poly_status poly_border_overhang(const poly_border *border, const poly_shape *shape,
                                 poly_overhang *overhang, poly_error *error)
{
    poly_fit fit = {.forced = NULL};
    poly_status status = shape ? poly_fit_in(border, shape, &fit, error) : POLY_OK;
    *overhang = fit.overhang;
    poly_fit_free(&fit);
    return status;
}
