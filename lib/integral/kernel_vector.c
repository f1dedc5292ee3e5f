/* The vector version of the integrals in kernel.h. It is compiled once for each vector width.
 *
 * One lane takes one item. The lanes of a vector share the highest quadrature order that any of
 * them needs, which costs little, since the walk lists neighbouring trapezoids together. A lane
 * that is ill-conditioned or too near a pole is left over for the plain kernel. */
#include "base/lanes.h"
#include "integral/gauss.h"
#include "integral/kernel.h"

#include <math.h>

/* A direction closer than this to an edge's has a cross product that is mostly rounding. */
#define GRAZING 0x1p-28

/* Loads a pair of doubles from `base` for each of LANES consecutive items of `size` bytes. The
 * pair's number is the corner in `field` of the item or, with `next`, the corner after that. */
INLINE pair gather(const void *base, const int32_t *field, size_t size, const int32_t *next)
{
    int32_t index[LANES];
#pragma GCC unroll 8
    for (size_t i = 0; i < LANES; i++) {
        int32_t corner = *(const int32_t *)((const char *)field + i * size);
        index[i] = next ? next[corner] : corner;
    }
    return load_pairs(base, index);
}

/* What both kinds of item start from: their two edges. */
typedef struct edges {
    pair a, b, c, d, e, f;
    lanes behind; /* for L2, the area inside the boundary from b to c, closed by the segment cb */
} edges;

INLINE edges load_edges(const poly_integrand *in, poly_integral integral, const int32_t *bottom,
                        const int32_t *top, size_t size)
{
    const poly_shape *shape = in->shape;
    edges g = {.a = gather(shape->at, bottom, size, NULL),
               .b = gather(shape->at, bottom, size, shape->next),
               .c = gather(shape->at, top, size, NULL),
               .d = gather(shape->at, top, size, shape->next)};
    g.e = minus(g.b, g.a);
    g.f = minus(g.d, g.c);
    if (integral == POLY_INTEGRAL_L2) {
        poly_point origin = shape->at[poly_part_of(shape, *bottom)->corners.first];
        pair swept =
            minus(gather(in->swept, top, size, NULL), gather(in->swept, bottom, size, shape->next));
        g.behind = swept.x + swept.y +
                   0.5 * cross((pair){g.c.x - origin.x, g.c.y - origin.y}, minus(g.b, g.c));
    }
    return g;
}

/* A linear function of the direction, from the first direction to the last. */
typedef struct ramp {
    lanes start, slope;
} ramp;

INLINE ramp ramp_between(lanes first, lanes last)
{
    return (ramp){first, last - first};
}

INLINE lanes ramp_at(ramp r, double where)
{
    return r.start + r.slope * where;
}

INLINE mask same(pair a, pair b)
{
    return (a.x == b.x) & (a.y == b.y);
}

/* Where the pivots are an edge's own ends, the numerator over that edge's ramp is zero. The ramp is
 * then replaced by a constant, so that its zero does not count as a pole. */
INLINE ramp without_pole(ramp r, mask own_ends, pair edge)
{
    return (ramp){choose(own_ends, magnitude(edge.x) + magnitude(edge.y), r.start),
                  only(~own_ends, r.slope)};
}

INLINE lanes rotating_lanes(const poly_integrand *in, poly_integral integral,
                            const poly_rotating *item, mask *done)
{
    const size_t size = sizeof *item;
    const poly_point *at = in->shape->at;
    edges g = load_edges(in, integral, &item->bottom, &item->top, size);
    pair left = gather(at, &item->left, size, NULL), right = gather(at, &item->right, size, NULL);
    pair v0 =
        minus(gather(at, &item->first[1], size, NULL), gather(at, &item->first[0], size, NULL));
    pair v1 = minus(gather(at, &item->last[1], size, NULL), gather(at, &item->last[0], size, NULL));
    lanes unit0 = per_root(dot(v0, v0)), unit1 = per_root(dot(v1, v1));
#define RAMP(w) ramp_between(cross(w, v0) * unit0, cross(w, v1) * unit1)
    ramp bottom = RAMP(g.e), top = RAMP(minus(g.c, g.d)), width = RAMP(minus(right, left));
    ramp at_b = RAMP(minus(g.b, right)), at_c = RAMP(minus(g.c, right));
#undef RAMP
    bottom = without_pole(bottom, same(left, g.a) & same(right, g.b), g.e);
    top = without_pole(top, same(left, g.d) & same(right, g.c), g.f);
    lanes sine = cross(v0, v1) * unit0 * unit1, cosine = dot(v0, v1) * unit0 * unit1;

    lanes bottom_mean = ramp_at(bottom, 0.5), top_mean = ramp_at(top, 0.5);
    lanes z = larger(magnitude(bottom.slope) * top_mean, magnitude(top.slope) * bottom_mean) /
              (2 * bottom_mean * top_mean);
    if (integral != POLY_INTEGRAL_BEER)
        z = larger(sine / (1 + cosine), z);
    *done = (z <= poly_gauss_limit[POLY_GAUSS_MOST]) & (cosine > 0) &
            (bottom_mean > GRAZING * (magnitude(g.e.x) + magnitude(g.e.y)) + 0x1p-200) &
            (top_mean > GRAZING * (magnitude(g.f.x) + magnitude(g.f.y)) + 0x1p-200) &
            (unit0 + unit1 < 0x1p200);

    lanes bottom_left = cross(g.e, minus(left, g.a)), bottom_right = cross(g.e, minus(right, g.b));
    lanes top_left = cross(g.f, minus(left, g.d)), top_right = cross(g.f, minus(right, g.c));
    lanes behind = g.behind + 0.5 * cross(minus(g.b, right), minus(g.c, right)),
          sag = 2 - 2 * cosine;
    double area = poly_part_of(in->shape, item->bottom)->area;

    int order = poly_gauss_order(largest(only(*done, z)));
    const poly_gauss_node *rule = poly_gauss_rule(order);
    lanes sum = {0};
    for (int i = 0; i < order; i++) {
        double where = rule[i].at;
        lanes e = ramp_at(bottom, where), f = ramp_at(top, where), h = ramp_at(width, where);
        lanes per_both = 1 / (e * f), per_bottom = f * per_both, per_top = e * per_both;
        lanes below = bottom_right * per_bottom, above = top_right * per_top;
        lanes l = bottom_left * per_bottom + top_left * per_top, r = below + above;
        lanes squared = 1 - sag * (where * (1 - where)), weight = h * rule[i].weight;
        if (integral == POLY_INTEGRAL_BEER) {
            sum += weight * (l + r) * (l * l + r * r);
        } else if (integral == POLY_INTEGRAL_VISIBLE) {
            sum += weight * root(squared) * (l * (l + r) * (l * l + r * r) + r * r * r * r);
        } else {
            /* The mean of p (A - p) is m (A - m) less the variance of p, for the mean m of p. */
            lanes own = h * (l + r), taper = h * (l - r);
            lanes mean = behind +
                         0.5 * (below * ramp_at(at_b, where) + above * ramp_at(at_c, where)) +
                         0.25 * own - taper * (1.0 / 12);
            lanes variance = own * own * (1.0 / 48) + taper * taper * (1.0 / 720);
            sum += weight * per_root_cubed(squared) * (mean * (area - mean) - variance);
        }
    }
    return sine * sum *
           (integral == POLY_INTEGRAL_BEER      ? 1.0 / 12
            : integral == POLY_INTEGRAL_VISIBLE ? 1.0 / 30
                                                : 1);
}

/* Between facing edges a chord is D = G + s E + t F, with G = c - b and s and t in [0, 1]. The
 * measure of lines is (E x D) (D x F) / |D|^3 ds dt, whose two factors are linear in t and in s.
 * So the Beer integrand is a polynomial, and the others have no pole but the zeros of |D|^2.
 *
 * A whole batch is prepared before any of it is integrated. The orders of the quadrature come at
 * the end of a long chain of roots and quotients, and the loops would otherwise wait for that. */
typedef struct facing_edges {
    ramp bottom, top;
    lanes behind, scale;
    lanes ee, ff, ef, me, mf; /* |D|^2 about the middle, as a share of its value there */
    mask done;
    int s_order, t_order;
} facing_edges;

INLINE void prepare_facing(const poly_integrand *in, poly_integral integral,
                           const poly_facing *item, facing_edges *p)
{
    edges g = load_edges(in, integral, &item->bottom, &item->top, sizeof *item);
    pair gap = minus(g.c, g.b);
    lanes turn = cross(g.e, g.f);
    p->bottom = (ramp){cross(g.e, gap), turn};
    p->top = (ramp){cross(gap, g.f), turn};
    p->done = ~(mask){0};
    if (integral == POLY_INTEGRAL_BEER)
        return;

    pair middle = {gap.x + 0.5 * (g.e.x + g.f.x), gap.y + 0.5 * (g.e.y + g.f.y)};
    lanes unit = per_root(dot(middle, middle)), per_square = unit * unit;
    p->behind = g.behind;
    p->scale = integral == POLY_INTEGRAL_L2 ? unit * per_square : 1 / (6 * unit);
    p->ee = dot(g.e, g.e) * per_square;
    p->ff = dot(g.f, g.f) * per_square;
    p->ef = 2 * dot(g.e, g.f) * per_square;
    p->me = 2 * dot(middle, g.e) * per_square;
    p->mf = 2 * dot(middle, g.f) * per_square;
    lanes e_length = root(dot(g.e, g.e)) * unit, f_length = root(dot(g.f, g.f)) * unit;
    /* The nearness in s is at most e / (2 - f), which is at most z_s. */
    lanes z_s = e_length * (0.5 + 0.5 * f_length), z_t = f_length * (0.5 + 0.5 * e_length);
    p->done = (larger(z_s, z_t) <= poly_gauss_limit[POLY_GAUSS_MOST]) &
              (larger(e_length, f_length) <= 1) & (unit < 0x1p200);
    p->s_order = poly_gauss_order(largest(only(p->done, z_s)));
    p->t_order = poly_gauss_order(largest(only(p->done, z_t)));
}

INLINE lanes facing_rows(const facing_edges *p, poly_integral integral, double area, int s_order)
{
    const poly_gauss_node *s_rule = poly_gauss_rule(s_order), *t_rule = poly_gauss_rule(p->t_order);
    lanes weight[POLY_GAUSS_MOST], s_part[POLY_GAUSS_MOST], sum = {0};
#pragma GCC unroll 6
    for (int i = 0; i < s_order; i++) {
        double s = s_rule[i].at;
        weight[i] = ramp_at(p->top, s) * s_rule[i].weight;
        s_part[i] = (s - 0.5) * (p->me + (s - 0.5) * p->ee) + 1;
    }
    for (int j = 0; j < p->t_order; j++) {
        double t = t_rule[j].at, dt = t - 0.5;
        lanes across = ramp_at(p->bottom, t), row = {0};
        ramp t_part = {dt * (p->mf + dt * p->ff - 0.5 * p->ef), dt * p->ef},
             behind = {p->behind + 0.5 * t * p->top.start, 0.5 * across};
#pragma GCC unroll 6
        for (int i = 0; i < s_order; i++) {
            lanes squared = s_part[i] + ramp_at(t_part, s_rule[i].at),
                  part = ramp_at(behind, s_rule[i].at);
            row += integral == POLY_INTEGRAL_L2
                       ? weight[i] * (part * (area - part)) * per_root_cubed(squared)
                       : weight[i] * root(squared);
        }
        sum += row * (across * t_rule[j].weight);
    }
    return sum * p->scale;
}

INLINE lanes facing_lanes(const facing_edges *p, poly_integral integral, double area)
{
    if (integral == POLY_INTEGRAL_BEER)
        return ramp_at(p->bottom, 0.5) * ramp_at(p->top, 0.5) * (1.0 / 3);
    switch (integral == POLY_INTEGRAL_L2 ? p->s_order : 0) { /* the usual orders, unrolled */
    case 3:
        return facing_rows(p, integral, area, 3);
    case 4:
        return facing_rows(p, integral, area, 4);
    case 5:
        return facing_rows(p, integral, area, 5);
    default:
        return facing_rows(p, integral, area, p->s_order);
    }
}

typedef union padding {
    poly_rotating rotating[LANES];
    poly_facing facing[LANES];
} padding;

/* The items from `first` on. A short last vector is padded with copies of its first item. */
INLINE const void *vector_at(const void *batch, size_t size, size_t first, size_t count,
                             padding *padded)
{
    const char *item = (const char *)batch + first * size;
    if (count - first >= LANES)
        return item;
    for (size_t i = 0; i < LANES; i++)
        memcpy((char *)padded + i * size, item + (first + i < count ? i : 0) * size, size);
    return padded;
}

/* Runs facing_lanes or rotating_lanes over a batch. */
INLINE size_t run(const poly_integrand *in, poly_integral integral, bool facing, const void *batch,
                  size_t count, poly_sum *sum, uint16_t *left_over)
{
    padding padded;
    facing_edges prepared[POLY_KERNEL_BATCH / LANES];
    for (size_t first = 0; facing && first < count; first += LANES)
        prepare_facing(in, integral, vector_at(batch, sizeof(poly_facing), first, count, &padded),
                       &prepared[first / LANES]);
    double area =
        facing && count ? poly_part_of(in->shape, ((const poly_facing *)batch)->bottom)->area : 0;
    size_t left = 0;
    lanes total = {0};
    for (size_t first = 0; first < count; first += LANES) {
        mask wanted = ~(mask){0}, done = facing ? prepared[first / LANES].done : wanted;
        for (size_t i = count - first; i < LANES; i++)
            wanted[i] = 0;
        lanes terms =
            facing ? facing_lanes(&prepared[first / LANES], integral, area)
                   : rotating_lanes(in, integral,
                                    vector_at(batch, sizeof(poly_rotating), first, count, &padded),
                                    &done);
        total += only(done & wanted, terms);
        mask undone = wanted & ~done;
        if (!all_above(only(~undone, (lanes){0} + 1), 0))
            for (size_t i = 0; i < LANES; i++)
                if (undone[i])
                    left_over[left++] = (uint16_t)(first + i);
    }
    for (size_t i = 0; i < LANES; i++)
        poly_sum_add(sum, total[i]);
    return left;
}

INLINE size_t run_any(const poly_integrand *in, bool facing, const void *batch, size_t count,
                      poly_sum *sum, uint16_t *left_over)
{
    if (in->integral == POLY_INTEGRAL_BEER)
        return run(in, POLY_INTEGRAL_BEER, facing, batch, count, sum, left_over);
    if (in->integral == POLY_INTEGRAL_L2)
        return run(in, POLY_INTEGRAL_L2, facing, batch, count, sum, left_over);
    return run(in, POLY_INTEGRAL_VISIBLE, facing, batch, count, sum, left_over);
}

static size_t run_rotating(const poly_integrand *in, const poly_rotating *batch, size_t count,
                           poly_sum *sum, uint16_t *left_over)
{
    return run_any(in, false, batch, count, sum, left_over);
}

static size_t run_facing(const poly_integrand *in, const poly_facing *batch, size_t count,
                         poly_sum *sum, uint16_t *left_over)
{
    return run_any(in, true, batch, count, sum, left_over);
}

const poly_kernel POLY_WIDE(poly_kernel) = {run_rotating, run_facing};
