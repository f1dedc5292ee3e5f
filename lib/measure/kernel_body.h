/* The tuned kernels, written once for any vector width. A file that includes this first defines
 *
 *     LANES, and the type `lanes` of that many doubles
 *     load_pairs(base, index)   the pairs of doubles numbered index[i], as two vectors
 *     largest(v)                the largest lane
 *     total_of(v)               the sum of the lanes
 *     all_above(v, limit)       whether each lane is above the limit
 *     root(v)                   square roots
 *     per_root(v)               1 / sqrt(v), to full precision
 *     per_root_cubed(v)         v^(-3/2), for v near 1
 *
 * One lane takes one item. The lanes of a vector share the highest order that any of them needs,
 * which costs little, since a walk lists neighbours together. A lane that is ill-conditioned or
 * too near a pole is left over for the plain kernel. */
#include "measure/gauss.h"
#include "measure/kernel.h"

#include <math.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

typedef int64_t mask __attribute__((vector_size(sizeof(lanes))));

/* A direction closer than this to an edge's has a cross product that is mostly rounding. */
#define GRAZING 0x1p-28

INLINE lanes only(mask keep, lanes v)
{
    return (lanes)((mask)v & keep);
}

INLINE lanes magnitude(lanes v)
{
    return (lanes)((mask)v & INT64_MAX);
}

INLINE lanes choose(mask first, lanes a, lanes b)
{
    return (lanes)(((mask)a & first) | ((mask)b & ~first));
}

INLINE lanes larger(lanes a, lanes b)
{
    return choose(a > b, a, b);
}

INLINE pair minus(pair a, pair b)
{
    return (pair){a.x - b.x, a.y - b.y};
}

INLINE lanes cross(pair a, pair b)
{
    return a.x * b.y - a.y * b.x;
}

INLINE lanes dot(pair a, pair b)
{
    return a.x * b.x + a.y * b.y;
}

/* Loads from `base` at a field of each item; `stride` is an item's size in fields. */
INLINE pair gather(const void *base, const int32_t *field, size_t stride, const int32_t *through)
{
    int32_t index[LANES];
#pragma GCC unroll 8
    for (size_t i = 0; i < LANES; i++)
        index[i] = through ? through[field[i * stride]] : field[i * stride];
    return load_pairs(base, index);
}

/* What both kinds of item start from: their two edges. */
typedef struct edges {
    pair a, b, c, d, e, f;
    lanes behind; /* for L2, the area inside the boundary from b to c, closed by the segment cb */
} edges;

INLINE edges load_edges(const poly_integrand *in, poly_integral integral, const int32_t *item,
                        size_t stride)
{
    const poly_shape *shape = in->shape;
    edges g = {.a = gather(shape->at, item, stride, NULL),
               .b = gather(shape->at, item, stride, shape->next),
               .c = gather(shape->at, item + 1, stride, NULL),
               .d = gather(shape->at, item + 1, stride, shape->next)};
    g.e = minus(g.b, g.a);
    g.f = minus(g.d, g.c);
    if (integral == POLY_INTEGRAL_L2) {
        poly_point origin = shape->at[poly_part_of(shape, *item)->corners.first];
        pair swept = minus(gather(in->swept, item + 1, stride, NULL),
                           gather(in->swept, item, stride, shape->next));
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

/* Where the pivots are an edge's own ends, only zero is divided by that edge's ramp. */
INLINE ramp without_pole(ramp r, mask own_ends, pair edge)
{
    return (ramp){choose(own_ends, magnitude(edge.x) + magnitude(edge.y), r.start),
                  only(~own_ends, r.slope)};
}

INLINE lanes rotating_lanes(const poly_integrand *in, poly_integral integral, const int32_t *item,
                            mask *done)
{
    const size_t stride = sizeof(poly_rotating) / sizeof *item;
    const poly_point *at = in->shape->at;
    edges g = load_edges(in, integral, item, stride);
    pair left = gather(at, item + 2, stride, NULL), right = gather(at, item + 3, stride, NULL);
    pair v0 = minus(gather(at, item + 5, stride, NULL), gather(at, item + 4, stride, NULL));
    pair v1 = minus(gather(at, item + 7, stride, NULL), gather(at, item + 6, stride, NULL));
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
    double area = poly_part_of(in->shape, *item)->area;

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
            /* The mean of p (A - p) is that of p, put into it, less the variance of p. */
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
 * So the Beer integrand is a polynomial, and the others have no pole but the zeros of |D|^2. */
INLINE lanes facing_lanes(const poly_integrand *in, poly_integral integral, const int32_t *item,
                          mask *done)
{
    edges g = load_edges(in, integral, item, sizeof(poly_facing) / sizeof *item);
    pair gap = minus(g.c, g.b);
    lanes turn = cross(g.e, g.f);
    ramp bottom = {cross(g.e, gap), turn}, top = {cross(gap, g.f), turn};
    if (integral == POLY_INTEGRAL_BEER) {
        *done = ~(mask){0};
        return ramp_at(bottom, 0.5) * ramp_at(top, 0.5) * (1.0 / 3);
    }

    pair middle = {gap.x + 0.5 * (g.e.x + g.f.x), gap.y + 0.5 * (g.e.y + g.f.y)};
    lanes unit = per_root(dot(middle, middle)), per_square = unit * unit;
    lanes ee = dot(g.e, g.e) * per_square, ff = dot(g.f, g.f) * per_square,
          ef = 2 * dot(g.e, g.f) * per_square;
    lanes me = 2 * dot(middle, g.e) * per_square, mf = 2 * dot(middle, g.f) * per_square;
    lanes e_length = ee * per_root(ee), f_length = ff * per_root(ff);
    /* The nearness in s is at most e / (2 - f), and that at most this. */
    lanes z_s = e_length * (0.5 + 0.5 * f_length), z_t = f_length * (0.5 + 0.5 * e_length);
    *done = (larger(z_s, z_t) <= poly_gauss_limit[POLY_GAUSS_MOST]) &
            (larger(e_length, f_length) <= 1) & (unit < 0x1p200);

    int s_order = poly_gauss_order(largest(only(*done, z_s))),
        t_order = poly_gauss_order(largest(only(*done, z_t)));
    const poly_gauss_node *s_rule = poly_gauss_rule(s_order), *t_rule = poly_gauss_rule(t_order);
    double area = poly_part_of(in->shape, *item)->area;
    lanes sum = {0};
    for (int j = 0; j < t_order; j++) {
        double t = t_rule[j].at, dt = t - 0.5;
        lanes constant = 1 + dt * (mf + dt * ff), linear = me + dt * ef,
              across = ramp_at(bottom, t);
        ramp behind = {g.behind + 0.5 * t * top.start, 0.5 * across};
        lanes row = {0};
        for (int i = 0; i < s_order; i++) {
            double s = s_rule[i].at, ds = s - 0.5;
            lanes squared = constant + ds * (linear + ds * ee),
                  weight = ramp_at(top, s) * s_rule[i].weight;
            lanes p = ramp_at(behind, s);
            row += integral == POLY_INTEGRAL_L2
                       ? weight * (p * (area - p)) * per_root_cubed(squared)
                       : weight * root(squared);
        }
        sum += row * across * t_rule[j].weight;
    }
    return integral == POLY_INTEGRAL_L2 ? sum * unit * per_square : sum / (6 * unit);
}

/* Runs one of the two over a batch. A short last vector is padded with copies of its first item. */
INLINE size_t run(const poly_integrand *in, poly_integral integral, bool facing, const void *batch,
                  size_t count, poly_sum *sum, uint16_t *left_over)
{
    const size_t stride = (facing ? sizeof(poly_facing) : sizeof(poly_rotating)) / sizeof(int32_t);
    int32_t padded[LANES * sizeof(poly_rotating) / sizeof(int32_t)];
    size_t left = 0;
    lanes total = {0};
    for (size_t first = 0; first < count; first += LANES) {
        const int32_t *item = (const int32_t *)batch + first * stride;
        size_t used = count - first;
        mask wanted = ~(mask){0}, done;
        if (used < LANES) {
            for (size_t i = 0; i < LANES; i++) {
                memcpy(padded + i * stride, item + (i < used ? i : 0) * stride,
                       stride * sizeof *item);
                wanted[i] = i < used ? -1 : 0;
            }
            item = padded;
        }
        lanes terms = facing ? facing_lanes(in, integral, item, &done)
                             : rotating_lanes(in, integral, item, &done);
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
