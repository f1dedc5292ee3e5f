/* A turn from one direction to another, made ready for quadrature. */
#ifndef POLY_INTEGRAL_TURN_H
#define POLY_INTEGRAL_TURN_H

#include "exact/predicates.h"
#include "integral/gauss.h"

/* One or two pieces of at most a right angle. Direction i goes from from[i] to to[i], exactly. */
typedef struct poly_turn {
    int pieces;
    poly_point from[3], to[3];
    double sine[2], cosine[2];
} poly_turn;

/* Scales a very short direction up, so that products with it do not underflow. */
static inline void poly_set_direction(poly_turn *turn, int index, poly_point a, poly_point b)
{
    const double short_size = 0x1p-200, factor = 0x1p400; /* a fifth power of the first is normal */
    double size = fabs(b.x - a.x) + fabs(b.y - a.y);
    double up = size < short_size ? factor : 1;
    if (size * up < short_size)
        up *= factor;
    turn->from[index] = (poly_point){a.x * up, a.y * up};
    turn->to[index] = (poly_point){b.x * up, b.y * up};
}

static inline poly_turn poly_turn_between(const poly_point *at, const int32_t first[2],
                                          const int32_t last[2])
{
    poly_turn t = {.pieces = 1};
    poly_set_direction(&t, 0, at[first[0]], at[first[1]]);
    poly_set_direction(&t, 1, at[last[0]], at[last[1]]);
    double lengths = poly_distance(t.from[0], t.to[0]) * poly_distance(t.from[1], t.to[1]);
    t.sine[0] = poly_cross(t.from[0], t.to[0], t.from[1], t.to[1]) / lengths;
    t.cosine[0] = poly_dot(t.from[0], t.to[0], t.from[1], t.to[1]) / lengths;
    if (t.cosine[0] >= 0)
        return t;
    return (poly_turn){2,
                       {t.from[0], poly_quarter_turn(t.from[0]), t.from[1]},
                       {t.to[0], poly_quarter_turn(t.to[0]), t.to[1]},
                       {1, -t.cosine[0]},
                       {0, t.sine[0]}};
}

/* The nearness (see gauss.h) of the zero of a linear factor that goes from `first` to `last`. */
static inline double poly_pole_nearness(double first, double last)
{
    return first + last > 0 ? fabs(last - first) / (last + first) : 0;
}

/* Halving leaves one order spare, for poly_careful_order. A turn of 2^-500 counts for nothing, even
 * in the thinnest shape. */
static inline bool poly_should_halve(double nearness, int halvings)
{
    return nearness > poly_gauss_limit[POLY_GAUSS_MOST - 1] && halvings < 500;
}

/* One node more than the poles ask for, since the rest of the integrand has a degree too. */
static inline int poly_careful_order(double nearness)
{
    int order = poly_gauss_order(nearness);
    return order + (order < POLY_GAUSS_MOST);
}

#endif
