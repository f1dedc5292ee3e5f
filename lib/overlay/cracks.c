/* What a disc cannot reach from outside a shape falls into pockets. Each inner corner of the shape
 * has one, and those are no cracks. So a pocket's mouth is first moved in, as far as that shortens
 * it by more than a quarter of the wall that it lays bare. That empties a corner of 29 degrees or
 * more, and a slot that is under 1.5 times as deep as it is wide. What is left is a crack.
 *
 *     ######|               ######|
 *     ######|\              ######|
 *     ======|_\___    ->    ======|______
 *     ############          #############                                                      */
#include "overlay/cracks.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "overlay/outside.h"

#include <string.h>

/* A disc that is this much wider than the shape acts as a half-plane does. */
#define WIDEST_DISC 1024

typedef struct pocket {
    POLY_ARRAY(int32_t) triangles, mouths; /* a mouth is a half-edge in the pocket */
    double area, wall_length, mouth_length;
} pocket;

/* A triangle that a mouth may be moved past. The price of a mouth is its length, plus a share of
 * the wall that it has laid bare. */
typedef struct step {
    int32_t entry; /* the half-edge that faces the mouth */
    int32_t parent;
    double price; /* the least for its two other sides */
} step;

typedef struct finder {
    poly_outside outside;
    pocket pocket;
    POLY_ARRAY(step) steps;
    bool *listed, *stepped; /* by triangle */
} finder;

static double length_of(const poly_outside *o, int32_t half)
{
    return poly_distance(poly_start_of(o, half), poly_start_of(o, poly_half_next(half)));
}

static double area_of(const poly_outside *o, int32_t triangle)
{
    poly_point a = poly_start_of(o, 3 * triangle);
    poly_point b = poly_start_of(o, 3 * triangle + 1);
    poly_point c = poly_start_of(o, 3 * triangle + 2);
    return poly_cross(a, b, a, c) / 2;
}

/* Lists the pocket that has this triangle. */
static bool list_pocket(finder *f, int32_t start)
{
    const poly_outside *o = &f->outside;
    pocket *p = &f->pocket;
    p->triangles.count = p->mouths.count = 0;
    p->area = p->wall_length = p->mouth_length = 0;
    bool ok = POLY_PUSH(p->triangles, start);
    f->listed[start] = true;
    for (size_t i = 0; ok && i < p->triangles.count; i++) {
        int32_t triangle = p->triangles.items[i];
        p->area += area_of(o, triangle);
        for (int32_t half = 3 * triangle; ok && half < 3 * triangle + 3; half++) {
            int32_t twin = o->mesh->twin[half];
            if (twin < 0) {
                p->wall_length += length_of(o, half);
            } else if (o->open[twin / 3]) {
                p->mouth_length += length_of(o, half);
                ok = POLY_PUSH(p->mouths, half);
            } else if (!f->listed[twin / 3]) {
                f->listed[twin / 3] = true;
                ok = POLY_PUSH(p->triangles, twin / 3);
            }
        }
    }
    return ok;
}

/* Lists the triangles that a mouth could gain by passing, as a tree with each parent first. A side
 * that leads to no later step has its price at once. A mouth never passes out of the pocket. */
static bool list_steps(finder *f, int32_t mouth)
{
    const poly_outside *o = &f->outside;
    poly_point a = poly_start_of(o, mouth), b = poly_start_of(o, poly_half_next(mouth));
    double farthest = poly_distance(a, b) / POLY_WALL_PRICE;
    f->steps.count = 0;
    f->stepped[mouth / 3] = true;
    bool ok = POLY_PUSH(f->steps, (step){mouth, -1, 0});
    for (size_t i = 0; ok && i < f->steps.count; i++) {
        int32_t half = f->steps.items[i].entry;
        poly_point apex = poly_start_of(o, poly_half_previous(half));
        bool too_far = poly_distance(a, apex) + poly_distance(apex, b) > farthest;
        for (int k = 0; ok && k < 2; k++) {
            half = poly_half_next(half);
            int32_t twin = o->mesh->twin[half];
            bool is_barred = twin >= 0 && (o->open[twin / 3] || f->stepped[twin / 3]);
            if (too_far || is_barred) {
                f->steps.items[i].price = INFINITY;
            } else if (twin < 0) {
                f->steps.items[i].price += POLY_WALL_PRICE * length_of(o, half);
            } else {
                f->stepped[twin / 3] = true;
                ok = POLY_PUSH(f->steps, (step){twin, (int32_t)i, 0});
            }
        }
    }
    return ok;
}

/* The price of a mouth from q to the best place on a wall that starts at p. That mouth leans from
 * the perpendicular by the angle whose sine is the price of a wall. */
static double price_on_wall(poly_point p, poly_point end, poly_point q)
{
    double length = poly_distance(p, end);
    double along = poly_dot(p, end, p, q) / length;
    double height = fabs(poly_cross(p, end, p, q)) / length;
    double best = along - height * POLY_WALL_PRICE / sqrt(1 - POLY_WALL_PRICE * POLY_WALL_PRICE);
    bool is_inside = best > 0 && best < length; /* the wall's ends are tried as corners */
    return is_inside ? POLY_WALL_PRICE * best + hypot(along - best, height) : INFINITY;
}

/* The least price of a mouth that stops at a half-edge. One end may still slide on along its wall,
 * but the triangles that it passes are kept whole. */
static double price_to_stop(const poly_outside *o, int32_t entry)
{
    const int32_t *twin = o->mesh->twin;
    int32_t from_b = poly_half_next(entry), to_a = poly_half_previous(entry);
    poly_point a = poly_start_of(o, entry), b = poly_start_of(o, from_b);
    while (twin[from_b] >= 0)
        from_b = poly_half_next(twin[from_b]);
    while (twin[to_a] >= 0)
        to_a = poly_half_previous(twin[to_a]);
    double sliding_b = price_on_wall(b, poly_start_of(o, poly_half_next(from_b)), a);
    double sliding_a = price_on_wall(a, poly_start_of(o, to_a), b);
    return fmin(poly_distance(a, b), fmin(sliding_a, sliding_b));
}

/* Opens the triangles up to the cheapest place for the mouth. Prices are added up from the leaves
 * of the tree, and then each step is taken from the root on while it is cheaper than stopping. */
static bool move_mouth_in(finder *f, int32_t mouth)
{
    poly_outside *o = &f->outside;
    if (!list_steps(f, mouth))
        return false;
    step *steps = f->steps.items, *end = steps + f->steps.count;
    for (const step *s = end - 1; s > steps; s--)
        steps[s->parent].price += fmin(s->price, price_to_stop(o, s->entry));
    for (const step *s = steps; s < end; s++) {
        bool reached = s->parent < 0 || o->open[steps[s->parent].entry / 3];
        o->open[s->entry / 3] = reached && s->price < price_to_stop(o, s->entry);
        f->stepped[s->entry / 3] = false;
    }
    return true;
}

/* A short neck between two mouths is kept whole, so that its two sides are joined. */
static bool trim_pocket(finder *f)
{
    const pocket *p = &f->pocket;
    bool is_neck = p->mouths.count > 1 && POLY_WALL_PRICE * p->wall_length < p->mouth_length;
    for (size_t i = 0; !is_neck && i < p->mouths.count; i++)
        if (!move_mouth_in(f, p->mouths.items[i]))
            return false;
    return true;
}

/* A crack's width at a triangle is the triangle's least height, or a disc that fits there. */
static void note_width(const poly_outside *o, int32_t triangle, poly_cracks *cracks)
{
    int32_t base = 3 * triangle;
    for (int32_t half = base + 1; half < 3 * triangle + 3; half++)
        if (length_of(o, half) > length_of(o, base))
            base = half;
    double height = 2 * area_of(o, triangle) / length_of(o, base);
    double width = fmin(fmax(height, poly_room_in(o, triangle)), o->facing.width);
    if (width > cracks->width) {
        cracks->width = width;
        cracks->place = poly_start_of(o, poly_half_previous(base));
    }
}

/* Counts the pocket if it is slender enough, and otherwise opens it. */
static void judge_pocket(finder *f, double slenderness, poly_cracks *cracks)
{
    poly_outside *o = &f->outside;
    const pocket *p = &f->pocket;
    double length = fmax(p->wall_length - p->mouth_length, 0) / 2;
    bool is_crack = length * length >= slenderness * p->area;
    if (is_crack)
        cracks->count++;
    for (size_t i = 0; i < p->triangles.count; i++) {
        o->open[p->triangles.items[i]] = !is_crack;
        if (is_crack)
            note_width(o, p->triangles.items[i], cracks);
    }
}

/* The pockets are listed twice, since trimming one may leave several. */
static bool find_cracks(finder *f, double slenderness, poly_cracks *cracks)
{
    const poly_outside *o = &f->outside;
    f->listed = POLY_ZEROED(bool, o->mesh->count);
    f->stepped = POLY_ZEROED(bool, o->mesh->count);
    bool ok = f->listed && f->stepped;
    for (int32_t t = 0; ok && t < o->mesh->count; t++)
        if (!o->open[t] && !f->listed[t])
            ok = list_pocket(f, t) && trim_pocket(f);
    if (ok)
        memset(f->listed, 0, (size_t)o->mesh->count * sizeof *f->listed);
    for (int32_t t = 0; ok && t < o->mesh->count; t++) {
        if (o->open[t] || f->listed[t])
            continue;
        ok = list_pocket(f, t);
        judge_pocket(f, slenderness, cracks);
    }
    int scale = o->inside->scale;
    cracks->width = ldexp(cracks->width, -scale);
    cracks->place = (poly_point){ldexp(cracks->place.x, -scale), ldexp(cracks->place.y, -scale)};
    return ok;
}

/* A quick test, which most shapes fail. By the Cauchy-Schwarz inequality, the walls of a crack add
 * up to twice its slenderness or more; half of that is asked for. Each sharp corner adds a little
 * too, so a run of walls counts only if it adds as much as a corner of 27 degrees does. */
static bool may_be_slender(poly_facing *facing, const poly_shape *shape, double slenderness)
{
    const double least_run = 8;
    if (slenderness < 4 * least_run)
        return true;
    double *own = POLY_ZEROED(double, shape->count);
    double total = 0, run = 0;
    bool is_known = own && poly_facing_slenderness(facing, own);
    for (int32_t c = 0; is_known && c < shape->count && total < slenderness; c++) {
        double counted = run >= least_run ? run : 0;
        run = own[c] > 0 ? run + own[c] : 0;
        if (run >= least_run)
            total += run - counted;
    }
    free(own);
    return !is_known || total >= slenderness;
}

poly_status poly_shape_cracks(const poly_shape *shape, double width, double slenderness,
                              poly_cracks *cracks, poly_shape **closed, poly_error *error)
{
    *cracks = (poly_cracks){0, 0, {0, 0}};
    if (closed)
        *closed = NULL;
    if (!(width >= 0) || isinf(width))
        return poly_fail(error, POLY_BAD_INPUT, "the width of cracks is out of range");
    if (!shape || width == 0)
        return POLY_OK;
    width = fmin(ldexp(width, shape->scale), WIDEST_DISC * poly_distance(shape->low, shape->high));
    finder f = {.outside.inside = shape};
    poly_status status =
        poly_facing_init(&f.outside.facing, shape, width) ? POLY_OK : poly_no_memory(error);
    if (status == POLY_OK && may_be_slender(&f.outside.facing, shape, slenderness)) {
        status = poly_outside_init(&f.outside, error);
        if (status == POLY_OK && !find_cracks(&f, slenderness, cracks))
            status = poly_no_memory(error);
    }
    if (status == POLY_OK && closed && cracks->count)
        status = poly_outside_close(&f.outside, closed, error);
    poly_outside_free(&f.outside);
    POLY_FREE(f.pocket.triangles.items, f.pocket.mouths.items, f.steps.items, f.listed, f.stepped);
    return status;
}
