/* Along a ray from its apex, a beam owns the piece up to the first place where it is beaten, and
 * never wins again. So its cell lies between the entry and a lower envelope of curves: the exit,
 * the bisectors with its rivals, and the sides of their beams.
 *
 * A ray is named by s, the tangent of half its angle from an axis. On each of those curves,
 * (1 + s^2) / r is then a quadratic in s, which is called its nearness here. So two curves cross at
 * the roots of a quadratic. Between crossings, one ray tells which curve is the bound.
 *
 * Ties need care. Where two ways round a hole are equally long but for rounding, the bisector is a
 * hyperbola some 1e-8 wide, and both beams must find the same one to 1e-16. So its width comes from
 * a sum in doubled precision, and its quadratic is expanded about its own axis. */
#include "map/contest.h"

#define STEEPEST 1e100 /* the nearness of a line through the apex */
#define SAMPLE                                                                                     \
    0.38196601125 /* of a range; its middle could be where two symmetric curves touch              \
                   */

enum { ENTRY, EXIT, MOST_CUTS = 24 };

typedef struct poly_curve {
    double origin, q[3];  /* the nearness is q[0] + q[1] x + q[2] x^2, for x = s - origin */
    poly_hyperbola shape; /* all zero for a line */
} curve;

typedef struct poly_sector {
    double from, to;
    int32_t bound; /* among the curves */
} sector;

typedef struct frame {
    poly_point apex;
    poly_way axis;
    double per_length; /* of the axis */
    double from, to;   /* the sides of the beam */
    double reach;      /* no place in the piece is further from the apex */
} frame;

void poly_contest_free(poly_contest *c)
{
    POLY_FREE(c->curves.items, c->sectors.items, c->spare.items, c->ends.items);
}

/* A vector's components along the axis and to its left. A narrow beam needs all the digits of the
 * second. */
static inline poly_point in_frame(const frame *f, poly_way way)
{
    return (poly_point){((f->axis.to.x - f->axis.from.x) * (way.to.x - way.from.x) +
                         (f->axis.to.y - f->axis.from.y) * (way.to.y - way.from.y)) *
                            f->per_length,
                        poly_cross(f->axis.from, f->axis.to, way.from, way.to) * f->per_length};
}

static double ray_of(const frame *f, poly_way way)
{
    poly_point p = in_frame(f, way);
    return p.y / (sqrt(p.x * p.x + p.y * p.y) + p.x);
}

/* The axis is the right side itself, or the middle of a wide beam. */
static frame frame_of(const poly_piece *piece)
{
    poly_way right = piece->sides[0], left = piece->sides[1];
    poly_point a = {right.to.x - right.from.x, right.to.y - right.from.y},
               b = {left.to.x - left.from.x, left.to.y - left.from.y};
    frame f = {piece->apex->at, right, 1 / poly_distance(right.from, right.to), .from = 0};
    if (a.x * b.x + a.y * b.y < 0) {
        double per_left = 1 / poly_distance(left.from, left.to);
        f.axis = (poly_way){
            {0, 0}, {b.y * per_left - a.y * f.per_length, a.x * f.per_length - b.x * per_left}};
        f.per_length = 1 / poly_distance(f.axis.from, f.axis.to);
        f.from = ray_of(&f, right);
    }
    f.to = ray_of(&f, left);
    f.reach = fmax(poly_distance(f.apex, piece->exit.from), poly_distance(f.apex, piece->exit.to));
    return f;
}

/* Sets `on_left` if the apex is left of the line, so that rays leave that side where they cross it.
 */
static inline curve line_along(const frame *f, poly_point through, poly_way way, bool *on_left)
{
    poly_point d = in_frame(f, way);
    double height = poly_cross(f->apex, through, way.from, way.to),
           least = (fabs(d.x) + fabs(d.y)) / STEEPEST;
    double scale = 1 / ((*on_left = height > 0) ? (height > least ? height : least)
                                                : (height < -least ? height : -least));
    return (curve){0, {d.y * scale, -2 * d.x * scale, -d.y * scale}, {0, 0, 0}};
}

static inline double nearness(const curve *c, double s)
{
    double x = s - c->origin;
    return c->q[0] + x * (c->q[1] + x * c->q[2]);
}

/* |w|^2 - (a - b)^2, to nearly all its digits. */
static double squares_apart(const poly_apex *own, const poly_apex *other)
{
    poly_point a = {own->distance, 0}, b = {other->distance, 0};
    return poly_sum_value(
        poly_sum_minus(poly_cross_doubled(own->at, other->at, poly_quarter_turn(own->at),
                                          poly_quarter_turn(other->at)),
                       poly_cross_doubled(a, b, poly_quarter_turn(a), poly_quarter_turn(b))));
}

/* False if the rival wins nowhere. With the rival at 2 c in the direction n, and A half of the lead
 * that it has, the bisector is 1 / r = ((c + A) (1 + n.e) - (c - A) (1 - n.e)) / (2 b^2). */
static bool find_bisector(const frame *f, const poly_apex *own, const poly_apex *other, double tie,
                          curve *bisector)
{
    poly_point w = in_frame(f, (poly_way){own->at, other->at});
    double square = w.x * w.x + w.y * w.y, length = sqrt(square),
           lead = own->distance - other->distance, apart = square - lead * lead;
    apart = apart < square / 16 && apart > -square / 16 ? squares_apart(own, other) : apart;
    double wide = (length + fabs(lead)) / 2, narrow = apart / (4 * wide);
    if (!(narrow > tie * (own->distance + other->distance))) {
        *bisector = (curve){0, {STEEPEST, 0, STEEPEST}, {0, 0, 0}};
        return lead > 0;
    }
    poly_point half = w.x > 0 ? (poly_point){length + w.x, w.y}
                              : (poly_point){w.y, length - w.x}; /* at half the angle of n */
    double scale = 4 / (apart * (half.x * half.x + half.y * half.y)),
           plus = (lead > 0 ? wide : narrow) * scale, minus = (lead > 0 ? narrow : wide) * scale,
           origin = lead > 0 ? -half.x / half.y : half.y / half.x;
    origin = origin > 2 * f->from - f->to && origin < 2 * f->to - f->from ? origin : 0;
    double along = half.x + half.y * origin, across = half.x * origin - half.y;
    *bisector = (curve){origin,
                        {plus * along * along - minus * across * across,
                         2 * (plus * along * half.y - minus * across * half.x),
                         plus * half.y * half.y - minus * half.x * half.x},
                        {length / 2, lead / 2, sqrt(apart) / 2}};
    return true;
}

typedef struct cuts {
    double at[MOST_CUTS];
    int count;
} cuts;

static inline void add_cut(cuts *list, double s, double from, double to)
{
    if (!(s > from && s < to))
        return;
    int i = list->count++;
    for (; i && list->at[i - 1] > s; i--)
        list->at[i] = list->at[i - 1];
    list->at[i] = s;
}

static inline void add_crossings(cuts *list, const curve *a, const curve *b, double from, double to)
{
    double origin =
        a->origin != 0 && (b->origin == 0 || fabs(a->q[2]) > fabs(b->q[2])) ? a->origin : b->origin;
    double constant = nearness(a, origin) - nearness(b, origin), square = a->q[2] - b->q[2],
           linear = (a->q[1] - b->q[1]) / 2 +
                    (a->q[2] * (origin - a->origin) - b->q[2] * (origin - b->origin)),
           discriminant = linear * linear - square * constant;
    if (!(discriminant > 0))
        return;
    double larger = -linear - copysign(sqrt(discriminant), linear);
    add_cut(list, origin + larger / square, from, to);
    add_cut(list, origin + constant / larger, from, to);
}

/* The curves that bound where one rival wins. A ray is beaten once it is past all that it enters
 * by, unless it has passed one that it leaves by. */
typedef struct threat {
    int32_t first, count; /* among the curves; the bisector is first */
    bool leaves[3];
} threat;

/* The bound on one ray, or ENTRY if the beam has none of it. */
static inline int32_t judge(const curve *curves, bool has_entry, threat t, int32_t bound, double s)
{
    double start = has_entry ? nearness(&curves[ENTRY], s) : STEEPEST / 2,
           end = nearness(&curves[bound], s);
    int32_t first = ENTRY;
    for (int32_t i = 0; i < t.count; i++) {
        double own = nearness(&curves[t.first + i], s);
        end = t.leaves[i] && own > end ? own : end;
        first = !t.leaves[i] && own < start ? t.first + i : first;
        start = !t.leaves[i] && own < start ? own : start;
    }
    return start > end ? first : bound;
}

static inline void keep(poly_contest *c, double from, double to, int32_t bound)
{
    sector *last = c->spare.count ? &c->spare.items[c->spare.count - 1] : NULL;
    if (last && last->bound == bound && last->to == from)
        last->to = to;
    else if (bound != ENTRY && to > from)
        c->spare.items[c->spare.count++] = (sector){from, to, bound};
}

static void add_sides(poly_contest *c, const frame *f, const poly_rival *rival, threat *t)
{
    for (int k = 0; k < 2; k++) {
        poly_way side = rival->piece->sides[k];
        if (rival->cuts[k])
            c->curves.items[t->first + t->count] =
                line_along(f, rival->piece->apex->at, k ? (poly_way){side.to, side.from} : side,
                           &t->leaves[t->count]);
        t->count += rival->cuts[k];
    }
}

static bool give_way(poly_contest *c, const frame *f, const poly_piece *piece,
                     const poly_rival *rival)
{
    threat t = {(int32_t)c->curves.count, 1, {false, false, false}};
    if (!POLY_RESERVE(c->curves, 3))
        return false;
    curve *curves = c->curves.items, *bisector = &curves[t.first];
    if (!find_bisector(f, piece->apex, rival->piece->apex, c->tie, bisector))
        return true;
    bool has_sides = false;
    c->spare.count = 0;
    for (const sector *own = c->sectors.items; own < c->sectors.items + c->sectors.count; own++) {
        cuts list;
        list.count = 0;
        if (!POLY_RESERVE(c->spare, MOST_CUTS))
            return false;
        add_crossings(&list, bisector, &curves[own->bound], own->from, own->to);
        double sample = own->from + SAMPLE * (own->to - own->from);
        if (!list.count && !(nearness(bisector, sample) > nearness(&curves[own->bound], sample))) {
            keep(c, own->from, own->to, own->bound);
            continue;
        }
        if (!has_sides)
            add_sides(c, f, rival, &t);
        has_sides = true;
        for (int32_t i = 0; i < t.count; i++) {
            if (i)
                add_crossings(&list, bisector + i, &curves[own->bound], own->from, own->to);
            if (piece->has_entry)
                add_crossings(&list, bisector + i, &curves[ENTRY], own->from, own->to);
            for (int32_t k = 0; k < i; k++)
                add_crossings(&list, bisector + i, bisector + k, own->from, own->to);
        }
        for (int i = 0; i <= list.count; i++) {
            double from = i ? list.at[i - 1] : own->from,
                   to = i < list.count ? list.at[i] : own->to;
            keep(c, from, to,
                 judge(curves, piece->has_entry, t, own->bound, from + SAMPLE * (to - from)));
        }
    }
    c->curves.count += has_sides ? (size_t)t.count : 0;
    __typeof__(c->sectors) old = c->sectors;
    c->sectors = c->spare;
    c->spare = old;
    return true;
}

/* On a curve that is nearly a ray, rounding can give any radius, but then the sector has no area.
 */
static inline double radius_at(const frame *f, const curve *c, double s)
{
    double near = nearness(c, s), square = 1 + s * s;
    return near * f->reach > square ? square / near : f->reach;
}

static poly_moments sweep(const frame *f, const curve *c, double from, double to)
{
    double near = radius_at(f, c, from), far = radius_at(f, c, to),
           per_square = 1 / ((1 + from * from) * (1 + to * to)),
           half_sine_squared = (to - from) * (to - from) * per_square,
           triangle = near * far * (to - from) * (1 + from * to) * per_square;
    return c->shape.b > 0
               ? poly_hyperbola_moments(c->shape, near, far, triangle, sqrt(half_sine_squared))
               : poly_triangle_moments(
                     triangle, near, far,
                     sqrt((far - near) * (far - near) + 4 * near * far * half_sine_squared));
}

/* Along a line or a bisector, r is convex. */
static double farthest_radius(const poly_contest *c, const frame *f)
{
    double most = 0;
    for (const sector *s = c->sectors.items; s < c->sectors.items + c->sectors.count; s++)
        most = fmax(most, fmax(radius_at(f, &c->curves.items[s->bound], s->from),
                               radius_at(f, &c->curves.items[s->bound], s->to)));
    return most;
}

/* Each end is kept within the piece, whatever rounding has made of its radius. */
static bool list_ends(poly_contest *c, const frame *f, bool has_entry)
{
    poly_point axis = {(f->axis.to.x - f->axis.from.x) * f->per_length,
                       (f->axis.to.y - f->axis.from.y) * f->per_length};
    bool ok = true;
    c->ends.count = 0;
    for (size_t i = 0; ok && i < 2 * c->sectors.count; i++) {
        sector own = c->sectors.items[i / 2];
        double s = i % 2 ? own.to : own.from,
               radius = fmax(radius_at(f, &c->curves.items[own.bound], s),
                             has_entry ? radius_at(f, &c->curves.items[ENTRY], s) : 0),
               scale = fmin(radius, radius_at(f, &c->curves.items[EXIT], s)) / (1 + s * s),
               x = (1 - s * s) * scale, y = 2 * s * scale;
        ok = POLY_PUSH(c->ends, (poly_point){x * axis.x - y * axis.y, x * axis.y + y * axis.x});
    }
    return ok;
}

/* Among many sources, the nearest few settle a cell. A bisector comes no nearer than c - A. */
static bool meet_rivals(poly_contest *c, const frame *f, const poly_piece *piece,
                        poly_rival *rivals, size_t count)
{
    enum { MANY = 24 };
    bool many = count > MANY, ok = true;
    for (poly_rival *r = rivals; many && r < rivals + count; r++)
        r->nearest = (poly_distance(f->apex, r->piece->apex->at) + r->piece->apex->distance -
                      piece->apex->distance) /
                     2;
    for (size_t turn = 0; ok && count && c->sectors.count; turn++) {
        if (many && turn < MANY) {
            double reach = farthest_radius(c, f) * (1 + 0x1p-20);
            size_t kept = 0, best = 0;
            for (size_t i = 0; i < count; i++) {
                best = rivals[i].nearest <= reach &&
                               (!kept || rivals[i].nearest < rivals[best].nearest)
                           ? kept
                           : best;
                rivals[kept] = rivals[i];
                kept += rivals[i].nearest <= reach;
            }
            if (!(count = kept))
                break;
            poly_rival nearest = rivals[best];
            rivals[best] = rivals[count - 1];
            rivals[count - 1] = nearest;
        }
        ok = give_way(c, f, piece, &rivals[--count]);
    }
    return ok;
}

bool poly_hold_contest(poly_contest *c, const poly_piece *piece, poly_rival *rivals, size_t count,
                       poly_moments *owned)
{
    frame f = frame_of(piece);
    bool on_left;
    c->curves.count = c->sectors.count = 0;
    *owned = (poly_moments){0, 0};
    if (!POLY_RESERVE(c->curves, 2) || !POLY_PUSH(c->sectors, (sector){f.from, f.to, EXIT}))
        return false;
    if (piece->has_entry) {
        c->curves.items[ENTRY] = line_along(&f, piece->entry.from, piece->entry, &on_left);
        f.reach = fmax(f.reach, fmax(poly_distance(f.apex, piece->entry.from),
                                     poly_distance(f.apex, piece->entry.to)));
    }
    c->curves.items[EXIT] = line_along(&f, piece->exit.from, piece->exit, &on_left);
    c->curves.count = 2;
    if (!meet_rivals(c, &f, piece, rivals, count))
        return false;
    for (const sector *s = c->sectors.items, *start = s, *end = s + c->sectors.count; s < end;
         s++) {
        poly_moments own = sweep(&f, &c->curves.items[s->bound], s->from, s->to), before = {0, 0};
        if (s + 1 == end || s[1].from != s->to) {
            before =
                piece->has_entry ? sweep(&f, &c->curves.items[ENTRY], start->from, s->to) : before;
            start = s + 1;
        }
        *owned = (poly_moments){owned->area + (own.area - before.area),
                                owned->radius + (own.radius - before.radius)};
    }
    return !c->lists_ends || list_ends(c, &f, piece->has_entry);
}
