/* One beam's cell within a piece, in one precision. contest.c and close_contest.c each include this
 * file after contest.h, and after they have defined:
 *
 *   real            the type of numbers
 *   ENVELOPE        a tag for the structure below
 *   root            the square root
 *   cross           as poly_cross
 *   lead_of         how much further one apex is from its source than another
 *   squares_apart   the squared distance of two apexes less their squared lead, where those cancel
 *
 * Along a ray from its apex, a beam owns the piece up to the first place where it is beaten, and
 * never wins again. So its cell lies between the entry and a lower envelope of curves: the exit,
 * the bisectors with its rivals, and the sides of their beams.
 *
 * A ray is named by s, the tangent of half its angle from an axis. On each of those curves,
 * (1 + s^2) / r is then a quadratic in s, which is called its nearness here. So two curves cross at
 * the roots of a quadratic. Between crossings, one ray tells which curve is the bound.
 *
 * Where two ways round a hole are equally long but for rounding, the bisector is a hyperbola some
 * 1e-8 wide, and both beams must find the same one to 1e-16. So its quadratic is expanded about its
 * own axis. */

#include <string.h>

#define STEEPEST 1e100 /* the nearness of a line through the apex */

/* The ray that is tried, as a share of a range. The middle could be where two symmetric curves
 * touch. */
#define SAMPLE 0.38196601125

/* A hyperbola is taken for a ray if b^2 is under this share of c^2. Its angle is then under 2^-55,
 * and so is that of the last digits of the distances. */
#define THINNEST 0x1p-110

/* A difference of squares is taken again in more precision if it is under this share of them. */
#define MOST_CANCELLING (1.0 / 16)

/* Far more than the rounding of a radius. */
#define RADIUS_MARGIN 0x1p-20

/* A rival's three curves cross each other, the entry and the bound in at most 18 places. */
enum { ENTRY, EXIT, MOST_CUTS = 24 };

/* With so few sectors, it is quicker to try a rival on all of them. */
enum { FEW_SECTORS = 6 };

typedef struct vector {
    real x, y;
} vector;

typedef struct curve {
    real origin, q[3];    /* the nearness is q[0] + q[1] x + q[2] x^2, for x = s - origin */
    double terms;         /* the size of the terms that q[0] is the difference of */
    poly_hyperbola shape; /* all zero for a line */
} curve;

typedef struct sector {
    real from, to;
    int32_t bound; /* among the curves */
} sector;

typedef struct frame {
    poly_point apex;
    poly_way axis;
    real per_length; /* of the axis */
    real from, to;   /* the sides of the beam */
    double reach;    /* no place in the piece is further from the apex */
} frame;

/* It is empty when zeroed, and serves for one cell after another. */
typedef struct ENVELOPE {
    frame frame;
    bool has_entry;
    POLY_ARRAY(curve) curves;
    POLY_ARRAY(sector) sectors, spare;
} envelope;

static void envelope_free(envelope *e)
{
    POLY_FREE(e->curves.items, e->sectors.items, e->spare.items);
}

static inline real absolute(real x)
{
    return x < 0 ? -x : x;
}

static inline vector vector_of(poly_way way)
{
    return (vector){(real)way.to.x - way.from.x, (real)way.to.y - way.from.y};
}

static inline real length_of(vector v)
{
    return root(v.x * v.x + v.y * v.y);
}

/* A vector's components along the axis and to its left. A narrow beam needs all the digits of the
 * second. */
static inline vector in_frame(const frame *f, poly_way way)
{
    vector axis = vector_of(f->axis), v = vector_of(way);
    return (vector){(axis.x * v.x + axis.y * v.y) * f->per_length,
                    cross(f->axis.from, f->axis.to, way.from, way.to) * f->per_length};
}

static real ray_of(const frame *f, poly_way way)
{
    vector v = in_frame(f, way);
    return v.y / (length_of(v) + v.x);
}

static double farther_end(poly_point apex, poly_way edge)
{
    return poly_greater(poly_distance(apex, edge.from), poly_distance(apex, edge.to));
}

/* The axis is the right side itself, or about the middle of a wide beam. */
static frame frame_of(const poly_piece *piece)
{
    poly_way right = piece->sides[0], left = piece->sides[1];
    vector a = vector_of(right), b = vector_of(left);
    frame f = {piece->apex->at, right, 1 / length_of(a), .from = 0};
    if (a.x * b.x + a.y * b.y < 0) {
        real per_left = 1 / length_of(b);
        f.axis.from = (poly_point){0, 0};
        f.axis.to = (poly_point){(double)(b.y * per_left - a.y * f.per_length),
                                 (double)(a.x * f.per_length - b.x * per_left)};
        f.per_length = 1 / length_of(vector_of(f.axis));
        f.from = ray_of(&f, right);
    }
    f.to = ray_of(&f, left);
    f.reach = farther_end(f.apex, piece->exit);
    if (piece->has_entry)
        f.reach = poly_greater(f.reach, farther_end(f.apex, piece->entry));
    return f;
}

/* Sets `on_left` if the apex is left of the line, so that rays leave that side where they cross it.
 */
static inline curve line_along(const frame *f, poly_point through, poly_way way, bool *on_left)
{
    vector d = in_frame(f, way);
    real height = cross(f->apex, through, way.from, way.to);
    real least = (absolute(d.x) + absolute(d.y)) / STEEPEST;
    *on_left = height > 0;
    if (absolute(height) < least)
        height = *on_left ? least : -least;
    real scale = 1 / height;
    return (curve){
        0, {d.y * scale, -2 * d.x * scale, -d.y * scale}, fabs((double)(d.y * scale)), {0, 0, 0}};
}

static inline real nearness(const curve *c, real s)
{
    real x = s - c->origin;
    return c->q[0] + x * (c->q[1] + x * c->q[2]);
}

/* False if the rival wins nowhere. With the rival at 2 c in the direction n, and A half of the lead
 * that it has, the bisector is 1 / r = ((c + A) (1 + n.e) - (c - A) (1 - n.e)) / (2 b^2). */
static bool find_bisector(const frame *f, const poly_apex *own, const poly_apex *other,
                          curve *bisector)
{
    vector w = in_frame(f, (poly_way){own->at, other->at});
    real square = w.x * w.x + w.y * w.y, lead = lead_of(own, other);
    real apart = square - lead * lead; /* 4 b^2 */
    if (absolute(apart) < MOST_CANCELLING * square)
        apart = squares_apart(own, other);
    if (!(apart > THINNEST * square)) {
        *bisector = (curve){0, {STEEPEST, 0, STEEPEST}, STEEPEST, {0, 0, 0}};
        return lead > 0;
    }
    real length = root(square);
    real wide = (length + absolute(lead)) / 2; /* c + |A| */
    real narrow = apart / (4 * wide);          /* c - |A|, with no difference */
    /* This vector is at half the angle of n. */
    vector half = w.x > 0 ? (vector){length + w.x, w.y} : (vector){w.y, length - w.x};
    real scale = 4 / (apart * (half.x * half.x + half.y * half.y));
    real plus = (lead > 0 ? wide : narrow) * scale;
    real minus = (lead > 0 ? narrow : wide) * scale;

    real axis = lead > 0 ? -half.x / half.y : half.y / half.x;
    bool axis_is_near = axis > 2 * f->from - f->to && axis < 2 * f->to - f->from;
    real origin = axis_is_near ? axis : 0;
    real along = half.x + half.y * origin, across = half.x * origin - half.y;
    *bisector = (curve){origin,
                        {plus * along * along - minus * across * across,
                         2 * (plus * along * half.y - minus * across * half.x),
                         plus * half.y * half.y - minus * half.x * half.x},
                        (double)(plus * along * along + minus * across * across),
                        {(double)length / 2, (double)lead / 2, sqrt((double)apart) / 2}};
    return true;
}

typedef struct cuts {
    real at[MOST_CUTS];
    int count;
} cuts;

/* Keeps the cuts in order. */
static inline void add_cut(cuts *list, real s, const sector *range)
{
    if (!(s > range->from && s < range->to))
        return;
    POLY_ASSERT(list->count < MOST_CUTS);
    int i = list->count++;
    for (; i && list->at[i - 1] > s; i--)
        list->at[i] = list->at[i - 1];
    list->at[i] = s;
}

/* Adds the rays of a range on which two curves cross. Their difference is expanded about the origin
 * of the steeper one, and its roots are taken in the form that does not cancel. */
static inline void add_crossings(cuts *list, const curve *a, const curve *b, const sector *range)
{
    bool about_a = a->origin != 0 && (b->origin == 0 || absolute(a->q[2]) > absolute(b->q[2]));
    real origin = about_a ? a->origin : b->origin;
    real constant = nearness(a, origin) - nearness(b, origin), square = a->q[2] - b->q[2];
    real linear =
        (a->q[1] - b->q[1]) / 2 + (a->q[2] * (origin - a->origin) - b->q[2] * (origin - b->origin));
    real discriminant = linear * linear - square * constant;
    if (!(discriminant > 0))
        return;
    real larger = linear < 0 ? root(discriminant) - linear : -linear - root(discriminant);
    add_cut(list, origin + larger / square, range);
    add_cut(list, origin + constant / larger, range);
}

/* The curves that bound the region where one rival wins. A ray is beaten once it is past all that
 * it enters by, unless it has passed one that it leaves by. */
typedef struct region {
    int32_t first, count; /* among the curves; the bisector is first */
    bool leaves[3];
} region;

/* The bound on one ray, or ENTRY if the beam has none of it. */
static inline int32_t bound_on_ray(const envelope *e, region lost, int32_t bound, real s)
{
    const curve *curves = e->curves.items;
    real start = e->has_entry ? nearness(&curves[ENTRY], s) : STEEPEST / 2;
    real end = nearness(&curves[bound], s);
    int32_t first = ENTRY;
    for (int32_t i = 0; i < lost.count; i++) {
        real own = nearness(&curves[lost.first + i], s);
        if (lost.leaves[i] && own > end)
            end = own;
        if (!lost.leaves[i] && own < start) {
            first = lost.first + i;
            start = own;
        }
    }
    return start > end ? first : bound;
}

/* Appends a sector to the spare ones, or lengthens the last. One that ends at the entry is empty.
 */
static inline void keep(envelope *e, real from, real to, int32_t bound)
{
    sector *last = e->spare.count ? &e->spare.items[e->spare.count - 1] : NULL;
    if (last && last->bound == bound && last->to == from) {
        last->to = to;
    } else if (bound != ENTRY && to > from) {
        POLY_ASSERT(e->spare.count < e->spare.capacity);
        e->spare.items[e->spare.count++] = (sector){from, to, bound};
    }
}

static void add_sides(envelope *e, const poly_rival *rival, region *lost)
{
    for (int k = 0; k < 2; k++) {
        if (!rival->sides[k])
            continue;
        poly_way side = *rival->sides[k];
        poly_way inside_on_left = k ? (poly_way){side.to, side.from} : side;
        e->curves.items[lost->first + lost->count] =
            line_along(&e->frame, rival->apex->at, inside_on_left, &lost->leaves[lost->count]);
        lost->count++;
    }
}

/* Keeps what is left of a sector. `list` has the places where the bisector crosses its bound. */
static void divide_sector(envelope *e, const sector *own, region lost, cuts *list)
{
    const curve *curves = e->curves.items, *bisector = &curves[lost.first];
    for (int32_t i = 0; i < lost.count; i++) {
        if (i)
            add_crossings(list, bisector + i, &curves[own->bound], own);
        if (e->has_entry)
            add_crossings(list, bisector + i, &curves[ENTRY], own);
        for (int32_t k = 0; k < i; k++)
            add_crossings(list, bisector + i, bisector + k, own);
    }
    for (int i = 0; i <= list->count; i++) {
        real from = i > 0 ? list->at[i - 1] : own->from;
        real to = i < list->count ? list->at[i] : own->to;
        keep(e, from, to, bound_on_ray(e, lost, own->bound, from + SAMPLE * (to - from)));
    }
}

/* Widens a range of rays to those that may meet a piece of the same triangle. */
static void add_rays_to(const frame *f, const poly_piece *piece, double *from, double *to)
{
    poly_point axis = {f->axis.to.x - f->axis.from.x, f->axis.to.y - f->axis.from.y};
    double blur = POLY_SURE_MARGIN * (f->reach + fabs(f->apex.x) + fabs(f->apex.y));
    for (int k = 0; k < 4; k++) {
        poly_point v = {piece->corners[k].x - f->apex.x, piece->corners[k].y - f->apex.y};
        double along = (axis.x * v.x + axis.y * v.y) * (double)f->per_length;
        double across = (axis.x * v.y - axis.y * v.x) * (double)f->per_length;
        double divisor = sqrt(v.x * v.x + v.y * v.y) + along;
        double s = across / divisor, doubt = blur * (1 + 2 * fabs(s)) / (divisor - 2 * blur);
        bool is_known = divisor > 2 * blur;
        *from = is_known ? poly_lesser(*from, s - doubt) : -INFINITY;
        *to = is_known ? poly_greater(*to, s + doubt) : INFINITY;
    }
}

/* The number of sectors that end before a ray. */
static size_t sectors_before(const envelope *e, double s)
{
    size_t low = 0, high = e->sectors.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (e->sectors.items[middle].to < s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Sets the span of the sectors that a rival may cover. A wide beam may have thousands of thin
 * rivals, each of which covers only a few. */
static void find_covered(const envelope *e, const poly_rival *rival, size_t *first, size_t *end)
{
    *first = 0;
    *end = e->sectors.count;
    if (e->sectors.count <= FEW_SECTORS || !rival->parts[0])
        return;
    double from = INFINITY, to = -INFINITY;
    add_rays_to(&e->frame, rival->parts[0], &from, &to);
    if (rival->parts[1] != rival->parts[0])
        add_rays_to(&e->frame, rival->parts[1], &from, &to);
    *first = sectors_before(e, from);
    size_t last = sectors_before(e, to);
    if (last < *end)
        *end = last + 1;
}

/* Puts the spare sectors in the place of a span of the sectors. */
static bool replace_sectors(envelope *e, size_t first, size_t end)
{
    if (!POLY_RESERVE(e->sectors, e->spare.count))
        return false;
    sector *all = e->sectors.items;
    size_t later = e->sectors.count - end;
    if (later && first + e->spare.count != end)
        memmove(all + first + e->spare.count, all + end, later * sizeof *all);
    for (size_t i = 0; i < e->spare.count; i++)
        all[first + i] = e->spare.items[i];
    e->sectors.count = first + e->spare.count + later;
    return true;
}

/* Takes from the cell what one rival wins. */
static bool give_way(envelope *e, const poly_apex *apex, const poly_rival *rival)
{
    region lost = {(int32_t)e->curves.count, 1, {false, false, false}};
    if (!POLY_RESERVE(e->curves, 3))
        return false;
    curve *bisector = &e->curves.items[lost.first];
    if (!find_bisector(&e->frame, apex, rival->apex, bisector))
        return true;
    bool wins_somewhere = false;
    size_t first, end;
    find_covered(e, rival, &first, &end);
    e->spare.count = 0;
    for (const sector *own = e->sectors.items + first; own < e->sectors.items + end; own++) {
        const curve *bound = &e->curves.items[own->bound];
        cuts list;
        list.count = 0;
        if (!POLY_RESERVE(e->spare, MOST_CUTS))
            return false;
        add_crossings(&list, bisector, bound, own);
        real sample = own->from + SAMPLE * (own->to - own->from);
        if (!list.count && !(nearness(bisector, sample) > nearness(bound, sample))) {
            keep(e, own->from, own->to, own->bound);
            continue;
        }
        if (!wins_somewhere)
            add_sides(e, rival, &lost);
        wins_somewhere = true;
        divide_sector(e, own, lost, &list);
    }
    if (!wins_somewhere)
        return true;
    e->curves.count += (size_t)lost.count;
    return replace_sectors(e, first, end);
}

/* On a curve that is nearly a ray, rounding can give any radius, but then the sector has no area.
 */
static inline double radius_at(const envelope *e, int32_t bound, real s)
{
    real near = nearness(&e->curves.items[bound], s), square = 1 + s * s;
    return near * e->frame.reach > square ? (double)(square / near) : e->frame.reach;
}

/* Along a line or a bisector, r is convex. */
static double farthest_radius(const envelope *e)
{
    double most = 0;
    for (const sector *s = e->sectors.items; s < e->sectors.items + e->sectors.count; s++)
        most = fmax(most, fmax(radius_at(e, s->bound, s->from), radius_at(e, s->bound, s->to)));
    return most * (1 + RADIUS_MARGIN);
}

/* Drops the rivals that cannot come within `reach` of the apex, and puts the nearest one last.
 * Returns how many are left. */
static size_t sift_rivals(poly_rival *rivals, size_t count, double reach)
{
    size_t kept = 0, best = 0;
    for (size_t i = 0; i < count; i++) {
        if (rivals[i].nearest > reach)
            continue;
        poly_rival own = rivals[i];
        rivals[i] = rivals[kept];
        rivals[kept] = own;
        best = own.nearest < rivals[best].nearest ? kept : best;
        kept++;
    }
    if (kept) {
        poly_rival nearest = rivals[best];
        rivals[best] = rivals[kept - 1];
        rivals[kept - 1] = nearest;
    }
    return kept;
}

/* Among many sources, the nearest few settle a cell. A bisector comes no nearer than c - A. */
static bool meet_rivals(envelope *e, const poly_apex *apex, poly_rival *rivals, size_t count)
{
    enum { MANY = 24 }; /* chosen by trial */
    bool many = count > MANY;
    for (size_t i = 0; many && i < count; i++) {
        const poly_apex *other = rivals[i].apex;
        rivals[i].nearest =
            (poly_distance(apex->at, other->at) + other->distance - apex->distance) / 2;
    }
    for (size_t turn = 0; count && e->sectors.count; turn++) {
        if (many && turn < MANY)
            count = sift_rivals(rivals, count, farthest_radius(e));
        if (!count)
            break;
        count--;
        if (!give_way(e, apex, &rivals[count]))
            return false;
    }
    return true;
}

/* It reorders the rivals. False if memory ran out. */
static bool find_cell(envelope *e, const poly_piece *piece, poly_rival *rivals, size_t count)
{
    bool on_left;
    e->frame = frame_of(piece);
    e->has_entry = piece->has_entry;
    e->curves.count = e->sectors.count = 0;
    if (!POLY_RESERVE(e->curves, 2) ||
        !POLY_PUSH(e->sectors, (sector){e->frame.from, e->frame.to, EXIT}))
        return false;
    if (piece->has_entry)
        e->curves.items[ENTRY] = line_along(&e->frame, piece->entry.from, piece->entry, &on_left);
    e->curves.items[EXIT] = line_along(&e->frame, piece->exit.from, piece->exit, &on_left);
    e->curves.count = 2;
    return meet_rivals(e, piece->apex, rivals, count);
}

/* The moments between the apex and a curve. */
static poly_moments sweep(const envelope *e, int32_t bound, real from, real to)
{
    double near = radius_at(e, bound, from), far = radius_at(e, bound, to);
    real per_square = 1 / ((1 + from * from) * (1 + to * to));
    double half_sine_squared = (double)((to - from) * (to - from) * per_square);
    double triangle = near * far * (double)((to - from) * (1 + from * to) * per_square);
    poly_hyperbola shape = e->curves.items[bound].shape;
    if (shape.b > 0)
        return poly_hyperbola_moments(shape, near, far, triangle, sqrt(half_sine_squared));
    double chord = sqrt((far - near) * (far - near) + 4 * near * far * half_sine_squared);
    return poly_triangle_moments(triangle, near, far, chord);
}

/* What lies before the entry is taken away once for each run of adjacent sectors. */
static poly_moments moments_of(const envelope *e)
{
    poly_moments sum = {0, 0};
    const sector *start = e->sectors.items, *end = start + e->sectors.count;
    for (const sector *s = start; s < end; s++) {
        poly_moments own = sweep(e, s->bound, s->from, s->to), before = {0, 0};
        if (s + 1 == end || s[1].from != s->to) {
            if (e->has_entry)
                before = sweep(e, ENTRY, start->from, s->to);
            start = s + 1;
        }
        sum.area += own.area - before.area;
        sum.radius += own.radius - before.radius;
    }
    return sum;
}

/* The vector from the apex to where a ray meets a curve. */
static poly_point end_on_ray(const envelope *e, int32_t bound, real s)
{
    vector axis = vector_of(e->frame.axis);
    real scale = radius_at(e, bound, s) * e->frame.per_length / (1 + s * s);
    real along = (1 - s * s) * scale, across = 2 * s * scale;
    return (poly_point){(double)(along * axis.x - across * axis.y),
                        (double)(along * axis.y + across * axis.x)};
}

/* Gives the contest the cell's moments, and the ends of its arcs if it wants those. */
static bool report(const envelope *e, poly_contest *contest)
{
    contest->owned = moments_of(e);
    contest->radius = e->sectors.count ? farthest_radius(e) : -INFINITY;
    contest->reaches_exit = false;
    contest->ends.count = 0;
    contest->ends_are_hull = contest->wants_hull;
    bool wants_ends = contest->wants_hull || contest->known_radius <= e->frame.reach;
    for (const sector *s = e->sectors.items; s < e->sectors.items + e->sectors.count; s++) {
        contest->reaches_exit |= s->bound == EXIT;
        contest->ends_are_hull &= e->curves.items[s->bound].shape.a <= 0;
        if (wants_ends && (!POLY_PUSH(contest->ends, end_on_ray(e, s->bound, s->from)) ||
                           !POLY_PUSH(contest->ends, end_on_ray(e, s->bound, s->to))))
            return false;
    }
    return true;
}
