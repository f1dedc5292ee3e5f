/* The vector version of the integrals in kernel.h. It is compiled once for each vector width.
 *
 * One lane takes one item. The lanes of a vector share the highest quadrature order that any of
 * them needs, which costs little, since the walk lists neighbouring trapezoids together. A lane
 * that is ill-conditioned or too near a pole is left over for the plain kernel. */
#include "base/lanes.h"
#include "integral/gauss.h"
#include "integral/kernel.h"

#include <limits.h>
#include <math.h>

/* A direction closer than this to an edge's has a cross product that is mostly rounding. */
#define GRAZING 0x1p-28

/* A lane with a shorter length is left over, since its powers could underflow. */
#define SHORTEST 0x1p-200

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
INLINE ramp without_pole(ramp r, mask own_ends, lanes size)
{
    return (ramp){choose(own_ends, size, r.start), only(~own_ends, r.slope)};
}

/* The lanes of a vector that can be integrated, and the nearness of their poles in one or two
 * variables. */
typedef struct verdict {
    mask done;
    lanes nearness[2];
} verdict;

typedef struct trapezoids {
    ramp bottom, top, width, at_b, at_c; /* at first, their values in the two directions */
    lanes bottom_left, bottom_right, top_left, top_right, behind, sine, cosine;
    lanes squares[2]; /* of the two directions */
    lanes sizes[2];   /* of the two edges */
    mask own_ends[2];
} trapezoids;

INLINE void gather_rotating(const poly_integrand *in, poly_integral integral,
                            const poly_rotating *item, trapezoids *p)
{
    const size_t size = sizeof *item;
    const poly_point *at = in->shape->at;
    edges g = load_edges(in, integral, &item->bottom, &item->top, size);
    pair left = gather(at, &item->left, size, NULL), right = gather(at, &item->right, size, NULL);
    p->bottom_left = cross(g.e, minus(left, g.a));
    p->bottom_right = cross(g.e, minus(right, g.b));
    p->top_left = cross(g.f, minus(left, g.d));
    p->top_right = cross(g.f, minus(right, g.c));
    p->behind = g.behind + 0.5 * cross(minus(g.b, right), minus(g.c, right));
    p->own_ends[0] = same(left, g.a) & same(right, g.b);
    p->own_ends[1] = same(left, g.d) & same(right, g.c);
    p->sizes[0] = magnitude(g.e.x) + magnitude(g.e.y);
    p->sizes[1] = magnitude(g.f.x) + magnitude(g.f.y);
    pair v0 =
        minus(gather(at, &item->first[1], size, NULL), gather(at, &item->first[0], size, NULL));
    pair v1 = minus(gather(at, &item->last[1], size, NULL), gather(at, &item->last[0], size, NULL));
#define ENDS(w) (ramp){cross(w, v0), cross(w, v1)}
    p->bottom = ENDS(g.e);
    p->top = ENDS(minus(g.c, g.d));
    p->width = ENDS(minus(right, left));
    p->at_b = ENDS(minus(g.b, right));
    p->at_c = ENDS(minus(g.c, right));
#undef ENDS
    p->sine = cross(v0, v1);
    p->cosine = dot(v0, v1);
    p->squares[0] = dot(v0, v0);
    p->squares[1] = dot(v1, v1);
}

INLINE void scale_rotating(trapezoids *p, verdict *out)
{
    lanes unit0 = per_root(p->squares[0]), unit1 = per_root(p->squares[1]);
#define RAMP(ends) ramp_between((ends).start *unit0, (ends).slope *unit1)
    p->bottom = without_pole(RAMP(p->bottom), p->own_ends[0], p->sizes[0]);
    p->top = without_pole(RAMP(p->top), p->own_ends[1], p->sizes[1]);
    p->width = RAMP(p->width);
    p->at_b = RAMP(p->at_b);
    p->at_c = RAMP(p->at_c);
#undef RAMP
    p->sine = p->sine * unit0 * unit1;
    p->cosine = p->cosine * unit0 * unit1;
    out->done = unit0 + unit1 < 1 / SHORTEST;
}

INLINE void judge_rotating(const trapezoids *p, poly_integral integral, verdict *out)
{
    lanes bottom = ramp_at(p->bottom, 0.5), top = ramp_at(p->top, 0.5);
    lanes z = larger(magnitude(p->bottom.slope) * top, magnitude(p->top.slope) * bottom) /
              (2 * bottom * top);
    if (integral != POLY_INTEGRAL_BEER)
        z = larger(p->sine / (1 + p->cosine), z);
    out->nearness[0] = z;
    out->done &= (z <= poly_gauss_limit[POLY_GAUSS_MOST]) & (p->cosine > 0) &
                 (bottom > GRAZING * p->sizes[0] + SHORTEST) &
                 (top > GRAZING * p->sizes[1] + SHORTEST);
}

INLINE lanes rotating_lanes(const trapezoids *p, poly_integral integral, double area, int order)
{
    const poly_gauss_node *rule = poly_gauss_rule(order);
    lanes sum = {0}, sag = 2 - 2 * p->cosine, power[POLY_GAUSS_MOST]; /* of |V| */
#pragma GCC unroll 4
    for (int i = 0; i < (order + 1) / 2; i++) { /* the nodes are symmetric */
        lanes squared = 1 - sag * (rule[i].at * (1 - rule[i].at));
        power[i] = root(squared);
        if (integral == POLY_INTEGRAL_L2)
            power[i] = 1 / (squared * power[i]);
        power[order - 1 - i] = power[i];
    }
#pragma GCC unroll 4
    for (int i = 0; i < order; i++) {
        double where = rule[i].at;
        lanes e = ramp_at(p->bottom, where), f = ramp_at(p->top, where),
              h = ramp_at(p->width, where);
        lanes per_both = 1 / (e * f), per_bottom = f * per_both, per_top = e * per_both;
        lanes below = p->bottom_right * per_bottom, above = p->top_right * per_top;
        lanes l = p->bottom_left * per_bottom + p->top_left * per_top, r = below + above;
        lanes weight = h * rule[i].weight;
        if (integral == POLY_INTEGRAL_BEER) {
            sum += weight * (l + r) * (l * l + r * r);
        } else if (integral == POLY_INTEGRAL_VISIBLE) {
            sum += weight * power[i] * (l * (l + r) * (l * l + r * r) + r * r * r * r);
        } else {
            /* The mean of p (A - p) is m (A - m) less the variance of p, for the mean m of p. */
            lanes own = h * (l + r), taper = h * (l - r);
            lanes mean = p->behind +
                         0.5 * (below * ramp_at(p->at_b, where) + above * ramp_at(p->at_c, where)) +
                         0.25 * own - taper * (1.0 / 12);
            lanes variance = own * own * (1.0 / 48) + taper * taper * (1.0 / 720);
            sum += weight * power[i] * (mean * (area - mean) - variance);
        }
    }
    return p->sine * sum *
           (integral == POLY_INTEGRAL_BEER      ? 1.0 / 12
            : integral == POLY_INTEGRAL_VISIBLE ? 1.0 / 30
                                                : 1);
}

/* Between facing edges a chord is D = G + s E + t F, with G = c - b and s and t in [0, 1]. The
 * measure of lines is (E x D) (D x F) / |D|^3 ds dt, whose two factors are linear in t and in s.
 * So the Beer integrand is a polynomial, and the others have no pole but the zeros of |D|^2.
 */
typedef struct facing_edges {
    ramp bottom, top;
    lanes behind, scale;      /* at first, |D|^2 at the middle */
    lanes ee, ff, ef, me, mf; /* |D|^2 about the middle, as a share of its value there */
} facing_edges;

INLINE void gather_facing(const poly_integrand *in, poly_integral integral, const poly_facing *item,
                          facing_edges *p)
{
    edges g = load_edges(in, integral, &item->bottom, &item->top, sizeof *item);
    pair gap = minus(g.c, g.b),
         middle = {gap.x + 0.5 * (g.e.x + g.f.x), gap.y + 0.5 * (g.e.y + g.f.y)};
    lanes turn = cross(g.e, g.f);
    *p = (facing_edges){{cross(g.e, gap), turn}, {cross(gap, g.f), turn}, g.behind,
                        dot(middle, middle),     dot(g.e, g.e),           dot(g.f, g.f),
                        2 * dot(g.e, g.f),       2 * dot(middle, g.e),    2 * dot(middle, g.f)};
}

INLINE void scale_facing(facing_edges *p, poly_integral integral, verdict *out)
{
    lanes unit = per_root(p->scale), per_square = unit * unit;
    p->scale = integral == POLY_INTEGRAL_L2 ? unit * per_square : 1 / (6 * unit);
    p->ee *= per_square;
    p->ff *= per_square;
    p->ef *= per_square;
    p->me *= per_square;
    p->mf *= per_square;
    out->done = unit < 1 / SHORTEST;
}

INLINE void judge_facing(const facing_edges *p, verdict *out)
{
    /* With e and f for the edges' shares of |D|, the nearness in s is at most e / (2 - f). */
    lanes e = root(p->ee), f = root(p->ff);
    out->nearness[0] = e * (0.5 + 0.5 * f);
    out->nearness[1] = f * (0.5 + 0.5 * e);
    out->done &= (larger(out->nearness[0], out->nearness[1]) <= poly_gauss_limit[POLY_GAUSS_MOST]) &
                 (larger(e, f) <= 1);
}

INLINE lanes facing_rows(const facing_edges *p, poly_integral integral, double area, int s_order,
                         int t_order)
{
    const poly_gauss_node *s_rule = poly_gauss_rule(s_order), *t_rule = poly_gauss_rule(t_order);
    lanes weight[POLY_GAUSS_MOST], s_part[POLY_GAUSS_MOST], sum = {0};
#pragma GCC unroll 6
    for (int i = 0; i < s_order; i++) {
        double s = s_rule[i].at;
        weight[i] = ramp_at(p->top, s) * s_rule[i].weight;
        s_part[i] = (s - 0.5) * (p->me + (s - 0.5) * p->ee) + 1;
    }
    for (int j = 0; j < t_order; j++) {
        double t = t_rule[j].at, dt = t - 0.5;
        lanes across = ramp_at(p->bottom, t), row = {0}, divisor = row + 1;
        ramp t_part = {dt * (p->mf + dt * p->ff - 0.5 * p->ef), dt * p->ef},
             behind = {p->behind + 0.5 * t * p->top.start, 0.5 * across};
#pragma GCC unroll 6
        for (int i = 0; i < s_order; i++) {
            lanes squared = s_part[i] + ramp_at(t_part, s_rule[i].at),
                  part = ramp_at(behind, s_rule[i].at);
            if (integral == POLY_INTEGRAL_L2) { /* as one fraction, to save divisions */
                lanes cube = squared * root(squared), own = weight[i] * (part * (area - part));
                if (i > 0) {
                    own = row * cube + own * divisor;
                    cube *= divisor;
                }
                row = own;
                divisor = cube;
            } else {
                row += weight[i] * root(squared);
            }
        }
        sum += row / divisor * (across * t_rule[j].weight);
    }
    return sum * p->scale;
}

typedef union prepared {
    trapezoids rotating;
    facing_edges facing;
} prepared;

INLINE lanes integrate_with(const prepared *p, bool facing, poly_integral integral, double area,
                            int order, int second_order)
{
    if (!facing)
        return rotating_lanes(&p->rotating, integral, area, order);
    if (integral == POLY_INTEGRAL_BEER)
        return ramp_at(p->facing.bottom, 0.5) * ramp_at(p->facing.top, 0.5) * (1.0 / 3);
    return facing_rows(&p->facing, integral, area, order, second_order);
}

INLINE lanes integrate(const prepared *p, bool facing, poly_integral integral, double area,
                       const int orders[2])
{
    switch (integral == POLY_INTEGRAL_L2 ? orders[0] : 0) { /* the usual orders, unrolled */
    case 3:
        return integrate_with(p, facing, integral, area, 3, orders[1]);
    case 4:
        return integrate_with(p, facing, integral, area, 4, orders[1]);
    case 5:
        return integrate_with(p, facing, integral, area, 5, orders[1]);
    default:
        return integrate_with(p, facing, integral, area, orders[0], orders[1]);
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

/* As poly_gauss_order, for the largest lane, and without a branch. */
INLINE int order_for(lanes nearness)
{
    uint32_t passed = 0;
    double most = largest(nearness);
#pragma GCC unroll 8
    for (int i = 0; i < POLY_GAUSS_MOST; i += LANES)
        passed |= lane_bits(load(poly_gauss_limit + i) - most) << i;
    return __builtin_ctz(~(passed | 3));
}

/* Each step is a pass of its own over the batch: the processor overlaps the vectors of a short
 * loop, but waits for the roots and quotients of a long one. Vectors with the same orders are then
 * taken together, so that the lengths of their loops are predictable. */
INLINE size_t run(const poly_integrand *in, poly_integral integral, bool facing, const void *batch,
                  size_t count, poly_sum *sum, uint16_t *left_over)
{
    enum { VECTORS = POLY_KERNEL_BATCH / LANES };
    POLY_ASSERT(count <= POLY_KERNEL_BATCH);
    padding padded;
    prepared items[VECTORS];
    verdict verdicts[VECTORS];
    size_t used = (count + LANES - 1) / LANES, left = 0;
    for (size_t v = 0; v < used; v++) {
        if (facing)
            gather_facing(in, integral,
                          vector_at(batch, sizeof(poly_facing), v * LANES, count, &padded),
                          &items[v].facing);
        else
            gather_rotating(in, integral,
                            vector_at(batch, sizeof(poly_rotating), v * LANES, count, &padded),
                            &items[v].rotating);
    }
    bool polynomial = facing && integral == POLY_INTEGRAL_BEER;
    for (size_t v = 0; v < used; v++) {
        if (polynomial)
            verdicts[v] = (verdict){.done = ~(mask){0}};
        else if (facing)
            scale_facing(&items[v].facing, integral, &verdicts[v]);
        else
            scale_rotating(&items[v].rotating, &verdicts[v]);
    }
    for (size_t v = 0; v < used && !polynomial; v++) {
        if (facing)
            judge_facing(&items[v].facing, &verdicts[v]);
        else
            judge_rotating(&items[v].rotating, integral, &verdicts[v]);
    }
    int orders[VECTORS][2];
    unsigned char latest[64], earlier[VECTORS];
    uint64_t classes = 0;
    memset(latest, UCHAR_MAX, sizeof latest);
    for (size_t v = 0; v < used; v++) {
        const verdict *own = &verdicts[v];
        orders[v][0] = order_for(only(own->done, own->nearness[0]));
        orders[v][1] = facing ? order_for(only(own->done, own->nearness[1])) : 0;
        int class = (orders[v][0] & 7) * 8 + (orders[v][1] & 7);
        classes |= UINT64_C(1) << class;
        earlier[v] = latest[class];
        latest[class] = (unsigned char)v;
        for (uint32_t undone = lane_bits((lanes)~own->done); undone; undone &= undone - 1)
            if (v * LANES + (size_t)__builtin_ctz(undone) < count)
                left_over[left++] = (uint16_t)(v * LANES + (size_t)__builtin_ctz(undone));
    }
    for (size_t i = count; i % LANES; i++)
        verdicts[i / LANES].done[i % LANES] = 0;
    double area = count ? poly_part_of(in->shape, facing ? ((const poly_facing *)batch)->bottom
                                                         : ((const poly_rotating *)batch)->bottom)
                              ->area
                        : 0;
    lanes total = {0};
    for (; classes; classes &= classes - 1)
        for (int v = latest[__builtin_ctzll(classes)]; v != UCHAR_MAX; v = earlier[v])
            total +=
                only(verdicts[v].done, integrate(&items[v], facing, integral, area, orders[v]));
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
