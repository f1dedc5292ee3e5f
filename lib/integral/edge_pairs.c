/* Edges that are far apart for their lengths get a product of Gauss rules. For near ones, the
 * differences p - q fill a parallelogram. Since |r|^3 is homogeneous, its integral there is one
 * round the parallelogram's sides, which has a closed form. That cancels if the edges are nearly
 * parallel, and then only the inner integral is taken in closed form. */
#include "integral/edge_pairs.h"

#include "exact/predicates.h"
#include "integral/gauss.h"

#include <float.h>

enum { PANEL_NODES = 12, DEEPEST = 9 };

/* The closed form is taken if it cancels by under this factor. Long doubles have 2,048 to spare. */
#define WORST_CANCELLATION 256

/* In doubles it is off by about so many roundings of its terms. That is an estimate, and no bound.
 */
#define ROUGH_ROUNDINGS 4

typedef struct wide {
    long double x, y;
} wide;

static wide between(poly_point a, poly_point b)
{
    return (wide){(long double)b.x - a.x, (long double)b.y - a.y};
}

static long double cube_of(wide r)
{
    long double square = r.x * r.x + r.y * r.y;
    return square * sqrtl(square);
}

/* Where h is under this share of the distances, its fourth power is far below a rounding. */
#define FLAT 0x1p-40

/* The integral of (x^2 + h^2)^(3/2) from `low` to `high`. */
static long double cube_integral(long double low, long double high, long double h)
{
    long double near = sqrtl(low * low + h * h), far = sqrtl(high * high + h * h),
                plain = high * far * (far * far / 4 + 3 * h * h / 8) -
                        low * near * (near * near / 4 + 3 * h * h / 8);
    if (!(h > FLAT * (near + far)))
        return plain;
    long double ratio = (high >= 0 ? high + far : h * h / (far - high)) /
                        (low >= 0 ? low + near : h * h / (near - low));
    return plain + 3 * h * h * h * h / 8 * logl(ratio);
}

/* The mean of |r|^3 for r from `start` to `start + step`. It loses at most 10 bits. */
static long double mean_cube(wide start, wide step)
{
    long double length = sqrtl(step.x * step.x + step.y * step.y);
    if (1024 * length > fabsl(start.x) + fabsl(start.y)) {
        long double x = (start.x * step.x + start.y * step.y) / length,
                    h = fabsl(start.x * step.y - start.y * step.x) / length;
        return cube_integral(x, x + length, h) / length;
    }
    long double sum = 0, weights = 0;
    for (const poly_gauss_node *node = poly_gauss_rule(3); node < poly_gauss_rule(3) + 3; node++) {
        sum += node->weight *
               cube_of((wide){start.x + node->at * step.x, start.y + node->at * step.y});
        weights += node->weight;
    }
    return sum / weights;
}

/* The mean of |p - q|^3 for one p, and q on an edge. */
static long double mean_from(poly_point p, const poly_segment *f)
{
    return mean_cube(between(p, f->from), between(f->from, f->to));
}

void poly_add_edge_alone(const poly_segment *e, poly_noisy *sum)
{
    wide along = between(e->from, e->to);
    long double term = (along.x * along.x + along.y * along.y) * cube_of(along) / 10;
    poly_noisy_add(sum, term, (double)(LDBL_EPSILON * term));
}

/* Each of the following gives the mean of |p - q|^3 over both edges. */

static double by_gauss(const poly_segment *e, const poly_segment *f, int e_order, int f_order)
{
    const poly_gauss_node *s = poly_gauss_rule(e_order), *t = poly_gauss_rule(f_order);
    double sum = 0, fx = f->to.x - f->from.x, fy = f->to.y - f->from.y;
    for (int i = 0; i < e_order; i++) {
        double x = (f->from.x - e->from.x) - s[i].at * (e->to.x - e->from.x),
               y = (f->from.y - e->from.y) - s[i].at * (e->to.y - e->from.y), row = 0;
        for (int k = 0; k < f_order; k++) {
            double dx = x + t[k].at * fx, dy = y + t[k].at * fy, square = dx * dx + dy * dy;
            row += t[k].weight * square * sqrt(square);
        }
        sum += s[i].weight * row;
    }
    return sum;
}

/* The sides are weighted by where the edges' lines meet: at s along e, and t along f. */
static long double by_parallelogram(const poly_segment *e, const poly_segment *f, long double s,
                                    long double t)
{
    return ((s != 0 ? s * mean_from(e->from, f) : 0) +
            (s != 1 ? (1 - s) * mean_from(e->to, f) : 0) +
            (t != 0 ? t * mean_from(f->from, e) : 0) +
            (t != 1 ? (1 - t) * mean_from(f->to, e) : 0)) /
           5;
}

/* A second difference of the second primitive. */
static long double by_parallel_lines(const poly_segment *e, const poly_segment *f)
{
    wide along = between(e->from, e->to), gap = between(e->from, f->from),
         other = between(f->from, f->to);
    long double length = sqrtl(along.x * along.x + along.y * along.y),
                h = fabsl(gap.x * along.y - gap.y * along.x) / length;
    long double start = (gap.x * along.x + gap.y * along.y) / length,
                step = (other.x * along.x + other.y * along.y) / length, sum = 0;
    for (int k = 0; k < 4; k++) {
        long double x = start + (k & 1 ? step : 0) - (k & 2 ? length : 0);
        sum += (k == 1 || k == 2 ? 1 : -1) *
               (x * cube_integral(0, x, h) - (x * x + h * h) * cube_of((wide){x, h}) / 5);
    }
    return sum / (length * step);
}

/* The inner integral is analytic but for f's ends, and the place where e's line meets f, which is
 * `crossing` along e. Panels are halved towards those. At the last depth the singular part, which
 * is of the order of a panel's length to the fifth power, is below rounding. */
static long double by_panels(const poly_segment *e, const poly_segment *f, double crossing,
                             double low, double width, int depth)
{
    wide along = between(e->from, e->to), gap = between(e->from, f->from),
         other = between(f->from, f->to);
    double middle = low + width / 2, x = (double)(gap.x - middle * along.x),
           y = (double)(gap.y - middle * along.y);
    double distance =
        fmin(fmin(hypot(x, y), hypot(x + (double)other.x, y + (double)other.y)) / e->length,
             fabs(crossing - middle));
    if (width / 2 > poly_gauss_limit[PANEL_NODES] * distance && depth < DEEPEST)
        return by_panels(e, f, crossing, low, width / 2, depth + 1) +
               by_panels(e, f, crossing, middle, width / 2, depth + 1);
    int order = poly_gauss_order(fmin(width / 2 / distance, poly_gauss_limit[PANEL_NODES]));
    long double sum = 0;
    for (const poly_gauss_node *node = poly_gauss_rule(order);
         node < poly_gauss_rule(order) + order; node++) {
        long double at = low + (long double)width * node->at;
        sum += node->weight * mean_cube((wide){gap.x - at * along.x, gap.y - at * along.y}, other);
    }
    return width * sum;
}

/* It sets the relative error. */
static long double near_mean(const poly_segment *e, const poly_segment *f, double reach,
                             double *error)
{
    double shorter = fmin(e->length, f->length), cancellation = fmin(reach / shorter, 1024);
    *error = 2 * (double)LDBL_EPSILON * cancellation;
    for (int k = 0; k < 4; k++)
        if (poly_same(k & 1 ? e->to : e->from, k & 2 ? f->to : f->from))
            return by_parallelogram(e, f, k & 1, k >> 1);
    wide along = between(e->from, e->to), gap = between(e->from, f->from),
         other = between(f->from, f->to);
    long double turn = along.x * other.y - along.y * other.x;
    if (turn == 0 && reach * reach < WORST_CANCELLATION * e->length * f->length) {
        *error = 2 * (double)LDBL_EPSILON * reach * reach / (e->length * f->length);
        return by_parallel_lines(e, f);
    }
    long double s = turn != 0 ? (gap.x * other.y - gap.y * other.x) / turn : INFINITY,
                t = turn != 0 ? (gap.x * along.y - gap.y * along.x) / turn : INFINITY;
    double spread = (double)(1 + fabsl(s) + fabsl(t));
    if (spread < WORST_CANCELLATION && WORST_CANCELLATION * fabsl(turn) > e->length * f->length) {
        *error *= spread;
        return by_parallelogram(e, f, s, t);
    }
    *error = DBL_EPSILON;
    return by_panels(e, f, t >= 0 && t <= 1 ? (double)s : INFINITY, 0, 1, 0);
}

/* As mean_from, in doubles. It is off by a few roundings of the farther end's distance to the
 * fourth power, over the edge's length. */
static inline double rough_mean_from(poly_point p, const poly_segment *f)
{
    poly_point a = {f->from.x - p.x, f->from.y - p.y}, b = {f->to.x - p.x, f->to.y - p.y},
               along = {f->to.x - f->from.x, f->to.y - f->from.y};
    double per_length = 1 / f->length, low = (a.x * along.x + a.y * along.y) * per_length,
           high = (b.x * along.x + b.y * along.y) * per_length,
           h = (a.x * along.y - a.y * along.x) * per_length, near = sqrt(a.x * a.x + a.y * a.y),
           far = sqrt(b.x * b.x + b.y * b.y), excess = near + far - f->length;
    /* Where the excess cancels, h^4 is smaller in proportion to its square. */
    double logarithm = excess > 0 ? log(1 + 2 * f->length / excess) : 0;
    return ((high * far * far * far - low * near * near * near) / 4 +
            3 * h * h / 8 * (high * far - low * near + h * h * logarithm)) *
           per_length;
}

/* Most near edges are so short that the parallelogram's digits in doubles are enough. */
static bool add_roughly(const poly_segment *e, const poly_segment *f, double reach, double allowed,
                        poly_noisy *sum)
{
    poly_point along = {e->to.x - e->from.x, e->to.y - e->from.y},
               other = {f->to.x - f->from.x, f->to.y - f->from.y},
               gap = {f->from.x - e->from.x, f->from.y - e->from.y};
    bool before = poly_same(e->to, f->from), joined = before || poly_same(e->from, f->to);
    double turn = along.x * other.y - along.y * other.x,
           s = joined ? before : (gap.x * other.y - gap.y * other.x) / turn,
           t = joined ? !before : (gap.x * along.y - gap.y * along.x) / turn;
    /* The crossing is off by roundings of its distance, over the sine of the angle. */
    double shorter = e->length < f->length ? e->length : f->length,
           spread = (1 + fabs(s) + fabs(t)) * reach / shorter +
                    (joined ? 0 : (reach + fabs(s) * e->length) * reach / fabs(turn)),
           error = ROUGH_ROUNDINGS * DBL_EPSILON * spread * reach * reach * reach;
    if (!(error < allowed))
        return false;
    double mean = joined
                      ? rough_mean_from(before ? e->from : e->to, f) +
                            rough_mean_from(before ? f->to : f->from, e)
                      : s * rough_mean_from(e->from, f) + (1 - s) * rough_mean_from(e->to, f) +
                            t * rough_mean_from(f->from, e) + (1 - t) * rough_mean_from(f->to, e);
    poly_sum_add(&sum->value, 0.4 * mean * (along.x * other.x + along.y * other.y));
    return true;
}

void poly_add_edge_pair(const poly_segment *e, const poly_segment *f, double tolerance,
                        poly_noisy *sum)
{
    double x = ((f->from.x - e->from.x) + (f->to.x - e->to.x)) / 2,
           y = ((f->from.y - e->from.y) + (f->to.y - e->to.y)) / 2;
    double distance = sqrt(x * x + y * y), reach = distance + (e->length + f->length) / 2;
    double allowed = tolerance / (2 * e->length * f->length);
    if (add_roughly(e, f, reach, allowed, sum))
        return;
    double e_room = distance - f->length / 2, f_room = distance - e->length / 2;
    if (e->length < POLY_FAR_EDGE * e_room && f->length < POLY_FAR_EDGE * f_room) {
        int e_order = poly_edge_order(e->length, e_room, allowed),
            f_order = poly_edge_order(f->length, f_room, allowed);
        if (e_order <= POLY_MOST_EDGE_NODES && f_order <= POLY_MOST_EDGE_NODES) {
            double dot = (e->to.x - e->from.x) * (f->to.x - f->from.x) +
                         (e->to.y - e->from.y) * (f->to.y - f->from.y),
                   mean = 2 * by_gauss(e, f, e_order, f_order);
            poly_sum_add(&sum->value, dot * mean);
            sum->error += DBL_EPSILON * mean * e->length * f->length;
            return;
        }
    }
    wide along = between(e->from, e->to), other = between(f->from, f->to);
    long double dot = along.x * other.x + along.y * other.y;
    if (dot == 0)
        return;
    double error;
    long double mean = 2 * (e->length < f->length ? near_mean(e, f, reach, &error)
                                                  : near_mean(f, e, reach, &error));
    poly_noisy_add(sum, dot * mean, error * (double)mean * e->length * f->length);
}
