/* Edges that are far apart for their lengths get a product of Gauss rules. For near ones, the
 * differences p - q fill a parallelogram. Since |r|^3 is homogeneous, its integral there is one
 * round the parallelogram's sides, which has a closed form. That cancels if the edges are nearly
 * parallel, and then only the inner integral is taken in closed form. */
#include "integral/edge_pairs.h"

#include "exact/predicates.h"
#include "integral/gauss.h"

#include <float.h>

enum { PANEL_NODES = 12, DEEPEST = 9 };

#define WORST_CANCELLATION 256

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

/* The integral of (x^2 + h^2)^(3/2) from `low` to `high`. If it is `rough`, its logarithm has only
 * the digits of a double. */
static long double cube_integral(long double low, long double high, long double h, bool rough)
{
    long double near = sqrtl(low * low + h * h), far = sqrtl(high * high + h * h),
                plain = high * far * (far * far / 4 + 3 * h * h / 8) -
                        low * near * (near * near / 4 + 3 * h * h / 8);
    if (!(h > 0x1p-40 * (near + far)))
        return plain;
    long double ratio = (high >= 0 ? high + far : h * h / (far - high)) /
                        (low >= 0 ? low + near : h * h / (near - low));
    return plain + 3 * h * h * h * h / 8 * (rough ? log((double)ratio) : logl(ratio));
}

/* The mean of |r|^3 for r from `start` to `start + step`. It loses at most 10 bits. */
static long double mean_cube(wide start, wide step, bool rough)
{
    long double length = sqrtl(step.x * step.x + step.y * step.y);
    if (1024 * length > fabsl(start.x) + fabsl(start.y)) {
        long double x = (start.x * step.x + start.y * step.y) / length,
                    h = fabsl(start.x * step.y - start.y * step.x) / length;
        return cube_integral(x, x + length, h, rough) / length;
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
static long double mean_from(poly_point p, const poly_segment *f, bool rough)
{
    return mean_cube(between(p, f->from), between(f->from, f->to), rough);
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
                                    long double t, bool rough)
{
    return ((s != 0 ? s * mean_from(e->from, f, rough) : 0) +
            (s != 1 ? (1 - s) * mean_from(e->to, f, rough) : 0) +
            (t != 0 ? t * mean_from(f->from, e, rough) : 0) +
            (t != 1 ? (1 - t) * mean_from(f->to, e, rough) : 0)) /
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
               (x * cube_integral(0, x, h, false) - (x * x + h * h) * cube_of((wide){x, h}) / 5);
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
        sum += node->weight *
               mean_cube((wide){gap.x - at * along.x, gap.y - at * along.y}, other, false);
    }
    return width * sum;
}

/* It sets the relative error. `share` is an error that would do no harm. */
static long double near_mean(const poly_segment *e, const poly_segment *f, double reach,
                             double share, double *error)
{
    double shorter = fmin(e->length, f->length), cancellation = fmin(reach / shorter, 1024);
    bool rough = share > 4 * WORST_CANCELLATION * DBL_EPSILON * cancellation;
    *error = 2 * (rough ? DBL_EPSILON : (double)LDBL_EPSILON) * cancellation;
    for (int k = 0; k < 4; k++)
        if (poly_same(k & 1 ? e->to : e->from, k & 2 ? f->to : f->from))
            return by_parallelogram(e, f, k & 1, k >> 1, rough);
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
        return by_parallelogram(e, f, s, t, rough);
    }
    *error = DBL_EPSILON;
    return by_panels(e, f, t >= 0 && t <= 1 ? (double)s : INFINITY, 0, 1, 0);
}

/* With the branch points of |r|^3 at a nearness z under 0.6, a rule of n nodes is off by less than
 * (z / 1.5)^(2 n) / 10 of the integrand. */
static int order_for(double nearness, double share)
{
    double ratio = nearness * nearness * (1 / 2.25), error = ratio * ratio / 10;
    int order = 2;
    for (; error > share && order <= POLY_MOST_EDGE_NODES; order++)
        error *= ratio;
    return order;
}

void poly_add_edge_pair(const poly_segment *e, const poly_segment *f, double tolerance,
                        poly_noisy *sum)
{
    double x = ((f->from.x - e->from.x) + (f->to.x - e->to.x)) / 2,
           y = ((f->from.y - e->from.y) + (f->to.y - e->to.y)) / 2;
    double distance = sqrt(x * x + y * y), reach = distance + (e->length + f->length) / 2;
    double size = 2 * e->length * f->length * reach * reach * reach,
           share = tolerance > 1e-17 * size ? tolerance / size : 1e-17;
    double e_room = distance - f->length / 2, f_room = distance - e->length / 2;
    if (e->length < POLY_FAR_EDGE * e_room && f->length < POLY_FAR_EDGE * f_room) {
        int e_order = order_for(e->length / 2 / e_room, share),
            f_order = order_for(f->length / 2 / f_room, share);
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
    long double mean = 2 * (e->length < f->length ? near_mean(e, f, reach, share, &error)
                                                  : near_mean(f, e, reach, share, &error));
    poly_noisy_add(sum, dot * mean, error * (double)mean * e->length * f->length);
}
