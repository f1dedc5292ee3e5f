/* The signs that steer all geometry. Each is exact for any finite doubles: a rounded value is
 * trusted only where it exceeds a bound on its own error. */
#ifndef POLY_EXACT_PREDICATES_H
#define POLY_EXACT_PREDICATES_H

#include "base/sum.h"
#include "poly.h"

#include <math.h>

/* A rounded cross product is off by less than this share of its two products, plus the floor,
 * which covers underflow. The share is four roundings: two differences, a product, and the final
 * subtraction (Shewchuk, Adaptive Precision Floating-Point Arithmetic). */
#define POLY_CROSS_ERROR 0x1p-51
#define POLY_CROSS_FLOOR 0x1p-1000

int poly_cross_sign_exact(poly_point a, poly_point b, poly_point c, poly_point d);
int poly_in_circle_exact(poly_point a, poly_point b, poly_point c, poly_point d);
double poly_cross_exact(poly_point a, poly_point b, poly_point c, poly_point d);

static inline bool poly_same(poly_point a, poly_point b)
{
    return a.x == b.x && a.y == b.y;
}

/* By x, then by y. Along any line, this orders the points. */
static inline int poly_compare_points(poly_point a, poly_point b)
{
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

/* The same for qsort and bsearch. */
static inline int poly_by_place(const void *a, const void *b)
{
    return poly_compare_points(*(const poly_point *)a, *(const poly_point *)b);
}

/* A quarter turn counterclockwise, which is exact. */
static inline poly_point poly_quarter_turn(poly_point a)
{
    return (poly_point){-a.y, a.x};
}

/* The sign of (b - a) x (d - c): positive where c->d is turned left of a->b. */
static inline int poly_cross_sign(poly_point a, poly_point b, poly_point c, poly_point d)
{
    double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
    if (fabs(left - right) > POLY_CROSS_ERROR * (fabs(left) + fabs(right)) + POLY_CROSS_FLOOR)
        return left > right ? 1 : -1;
    return poly_cross_sign_exact(a, b, c, d);
}

/* Positive where c is left of a->b, and zero where it is on that line. */
static inline int poly_orient(poly_point a, poly_point b, poly_point c)
{
    return poly_cross_sign(a, b, a, c);
}

/* The orientation of three points on one line, once every line is bent a little into a parabola.
 * A small change of the points gives all these signs at once, so they are consistent with each
 * other and with poly_orient (Edelsbrunner and Muecke, Simulation of Simplicity). It is zero only
 * if two of the points are the same. */
static inline int poly_break_tie(poly_point a, poly_point b, poly_point c)
{
    return poly_compare_points(a, b) * poly_compare_points(a, c) * poly_compare_points(b, c);
}

/* As poly_orient, as if no three points were on one line. */
static inline int poly_orient_untied(poly_point a, poly_point b, poly_point c)
{
    int sign = poly_orient(a, b, c);
    return sign ? sign : poly_break_tie(a, b, c);
}

/* The bound that lets poly_cross_sign_within serve all points of a box with these sides. */
static inline double poly_cross_bound(double width, double height)
{
    return 2.001 * POLY_CROSS_ERROR * width * height + POLY_CROSS_FLOOR;
}

/* True only if the sign is positive, and nearly always if it is. */
static inline bool poly_cross_exceeds(double bound, poly_point a, poly_point b, poly_point c,
                                      poly_point d)
{
    return (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x) > bound;
}

/* poly_cross_sign for inner loops: the error bound is worked out once. */
static inline int poly_cross_sign_within(double bound, poly_point a, poly_point b, poly_point c,
                                         poly_point d)
{
    double cross = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
    if (cross > bound)
        return 1;
    if (__builtin_expect(cross < -bound, 1))
        return -1;
    return poly_cross_sign_exact(a, b, c, d);
}

/* The value of (b - a) x (d - c), within POLY_CROSS_ACCURACY of itself however much cancels. That
 * is 64 roundings: three of products that are at most 16 times the value, and one of the value. */
#define POLY_CROSS_ACCURACY 0x1p-47
static inline double poly_cross(poly_point a, poly_point b, poly_point c, poly_point d)
{
    double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
    if (16 * fabs(left - right) >= fabs(left) + fabs(right))
        return left - right;
    return poly_cross_exact(a, b, c, d);
}

/* The same to about 30 digits of its two products: for shoelace sums, whose terms cancel. */
poly_sum poly_cross_doubled(poly_point a, poly_point b, poly_point c, poly_point d);

/* The value of (b - a) . (d - c), as accurately. */
static inline double poly_dot(poly_point a, poly_point b, poly_point c, poly_point d)
{
    return poly_cross(a, b, poly_quarter_turn(c), poly_quarter_turn(d));
}

static inline double poly_distance(poly_point a, poly_point b)
{
    return sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

/* The same to about 30 digits. */
poly_sum poly_distance_doubled(poly_point a, poly_point b);

/* As poly_distance, for coordinates whose squares may overflow or underflow. */
static inline double poly_hypot(poly_point a, poly_point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

/* The point at a share of the way from a to b, rounded. */
static inline poly_point poly_between(poly_point a, poly_point b, double share)
{
    return (poly_point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/* Whether a->b and c->d, which are parallel, point the same way. */
static inline bool poly_same_way(poly_point a, poly_point b, poly_point c, poly_point d)
{
    return poly_compare_points(a, b) == poly_compare_points(c, d);
}

/* Whether a->b is turned from `from`->`to` by an angle in [pi, 2 pi). */
static inline bool poly_second_half(poly_point from, poly_point to, poly_point a, poly_point b)
{
    int turn = poly_cross_sign(from, to, a, b);
    return turn ? turn < 0 : !poly_same_way(from, to, a, b);
}

/* Orders a and b by their angle around `centre`, counterclockwise from the ray to `start`. */
static inline int poly_compare_angles(poly_point centre, poly_point start, poly_point a,
                                      poly_point b)
{
    int halves =
        poly_second_half(centre, start, centre, a) - poly_second_half(centre, start, centre, b);
    return halves ? halves : -poly_orient(centre, a, b);
}

/* A plumb line hangs from the point that is a very small step from p towards q, or from p if the
 * two are the same. The sign is -1 if the segment ab crosses it, 0 if that point is on ab, and
 * else 1. */
static inline int poly_plumb_sign(poly_point a, poly_point b, poly_point p, poly_point q)
{
    int from = poly_compare_points(a, poly_same(a, p) ? q : p);
    int to = poly_compare_points(b, poly_same(b, p) ? q : p);
    if (from == to && from != 0)
        return 1;
    int side = poly_orient(a, b, p);
    if (side == 0)
        side = poly_orient(a, b, q);
    return side == 0 ? 0 : side == to ? -1 : 1;
}

/* Orders two lines by where they cross the line u->v. Both cross it from its left to its right. */
int poly_compare_crossings(poly_point u, poly_point v, poly_point a, poly_point b, poly_point c,
                           poly_point d);

/* Positive where d is inside the circle through a, b and c, which run counterclockwise. */
static inline int poly_in_circle(poly_point a, poly_point b, poly_point c, poly_point d)
{
    double ax = a.x - c.x, ay = a.y - c.y, bx = b.x - c.x, by = b.y - c.y;
    double px = a.x - d.x, py = a.y - d.y, qx = b.x - d.x, qy = b.y - d.y;
    /* The sine of how much wider an angle ab subtends at d than at c. */
    double excess =
        (px * qy - py * qx) * (ax * bx + ay * by) - (px * qx + py * qy) * (ax * by - ay * bx);
    double size = (fabs(ax) + fabs(ay)) * (fabs(bx) + fabs(by)) *
                  ((fabs(px) + fabs(py)) * (fabs(qx) + fabs(qy)));
    /* Each of the four factors is off by at most 4 roundings of its share of `size`, so `excess` is
     * off by at most 20 roundings of `size`. The test allows 32, and a floor covers underflow. */
    const double error_share = 0x1p-48, error_floor = 0x1p-900;
    if (fabs(excess) > error_share * size + error_floor)
        return excess > 0 ? 1 : -1;
    return poly_in_circle_exact(a, b, c, d);
}

/* For inner loops: unlike fmin and fmax, each of these is one instruction. */
static inline double poly_lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double poly_greater(double a, double b)
{
    return a > b ? a : b;
}

#endif
