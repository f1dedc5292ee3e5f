/* Brute force. It reads a shape only as rings of corners. */
#include "check.h"

#include <gmp.h>
#include <math.h>

static bool small_integer(double x)
{
    return fabs(x) < 1e6 && x * 64 == (double)(int)(x * 64);
}

int oracle_orient(poly_point a, poly_point b, poly_point c)
{
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    if (fabs(left - right) > 1e-9 * (fabs(left) + fabs(right)) + 1e-280 ||
        (small_integer(a.x) && small_integer(a.y) && small_integer(b.x) && small_integer(b.y) &&
         small_integer(c.x) && small_integer(c.y)))
        return (left > right) - (left < right);
    const double values[6] = {b.x, c.y, b.y, c.x, a.x, a.y};
    mpq_t q[6];
    for (int i = 0; i < 6; i++) {
        mpq_init(q[i]);
        mpq_set_d(q[i], values[i]);
    }
    for (int i = 0; i < 4; i++)
        mpq_sub(q[i], q[i], q[i == 0 || i == 3 ? 4 : 5]);
    mpq_mul(q[0], q[0], q[1]);
    mpq_mul(q[2], q[2], q[3]);
    int order = mpq_cmp(q[0], q[2]);
    for (int i = 0; i < 6; i++)
        mpq_clear(q[i]);
    return (order > 0) - (order < 0);
}

static int order_of(poly_point a, poly_point b)
{
    return a.x < b.x ? -1 : a.x > b.x ? 1 : (a.y > b.y) - (a.y < b.y);
}

static poly_point after(const poly_shape *shape, int32_t corner)
{
    poly_span ring = shape->rings[shape->ring[corner]].corners;
    return shape->given[corner + 1 < ring.end ? corner + 1 : ring.first];
}

/* Whether the point just past `from`, on the way to `to`, is in the closed part. A ray is cast
 * straight down from it, and each comparison falls back on `to` where `from` ties. */
static bool inside_just_past(const poly_shape *shape, poly_span corners, poly_point from,
                             poly_point to)
{
    bool inside = false;
    for (int32_t c = corners.first; c < corners.end; c++) {
        poly_point ends[2] = {shape->given[c], after(shape, c)};
        int x_order[2], order[2];
        for (int i = 0; i < 2; i++) {
            double x = ends[i].x == from.x ? to.x : from.x;
            x_order[i] = ends[i].x > x;
            order[i] = order_of(ends[i], from) ? order_of(ends[i], from) : order_of(from, to);
        }
        if (x_order[0] == x_order[1] && order[0] * order[1] > 0)
            continue;
        int side = oracle_orient(ends[0], ends[1], from);
        if (!side)
            side = oracle_orient(ends[0], ends[1], to);
        if (!side && order[0] * order[1] <= 0)
            return true;
        inside ^= x_order[0] != x_order[1] && side == (x_order[1] ? 1 : -1);
    }
    return inside;
}

/* No edge crosses it, and it is inside just past its start and just past each corner on it. */
static bool sees_in(const poly_shape *shape, poly_span corners, poly_point p, poly_point q)
{
    for (int32_t c = corners.first; c < corners.end && order_of(p, q); c++) {
        poly_point a = shape->given[c], b = after(shape, c);
        int side = oracle_orient(p, q, a);
        if (side == 0 && order_of(p, a) * order_of(a, q) > 0 &&
            !inside_just_past(shape, corners, a, q))
            return false;
        if (side * oracle_orient(p, q, b) < 0 &&
            oracle_orient(a, b, p) * oracle_orient(a, b, q) < 0)
            return false;
    }
    return inside_just_past(shape, corners, p, q);
}

bool oracle_sees(const poly_shape *shape, int32_t part, poly_point p, poly_point q)
{
    for (int32_t i = 0; i < shape->part_count; i++)
        if ((part < 0 || part == i) && sees_in(shape, shape->parts[i].corners, p, q))
            return true;
    return false;
}

poly_point oracle_point(const poly_shape *shape, uint64_t *random)
{
    for (;;) {
        double x = shape->low.x + poly_uniform(random) * (shape->high.x - shape->low.x);
        poly_point p = {x, shape->low.y + poly_uniform(random) * (shape->high.y - shape->low.y)};
        if (oracle_sees(shape, -1, p, p))
            return p;
    }
}

static double length(int metric, poly_point a, poly_point b)
{
    return metric ? hypot(a.x - b.x, a.y - b.y) : fabs(a.x - b.x) + fabs(a.y - b.y);
}

/* Between all corners, by Floyd and Warshall. */
static double *corner_distances(const poly_shape *shape, int metric)
{
    int32_t n = shape->count;
    double *table = POLY_ZEROED(double, n *n);
    for (int32_t i = 0; i < n; i++) {
        for (int32_t j = 0; j < n; j++) {
            int32_t part = shape->rings[shape->ring[i]].part;
            bool joined = part == shape->rings[shape->ring[j]].part &&
                          oracle_sees(shape, part, shape->given[i], shape->given[j]);
            table[i * n + j] = joined ? length(metric, shape->given[i], shape->given[j]) : INFINITY;
        }
    }
    for (int32_t k = 0; k < n; k++)
        for (int32_t i = 0; i < n; i++)
            for (int32_t j = 0; j < n; j++)
                table[i * n + j] = fmin(table[i * n + j], table[i * n + k] + table[k * n + j]);
    return table;
}

static double path_length(const poly_shape *shape, const double *table, int metric,
                          const poly_point ends[2], const bool *sees)
{
    int32_t n = shape->count;
    double best = INFINITY;
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = 0; sees[i] && j < n; j++)
            if (sees[n + j])
                best = fmin(best, length(metric, ends[0], shape->given[i]) + table[i * n + j] +
                                      length(metric, shape->given[j], ends[1]));
    return best;
}

double *oracle_table(const poly_shape *shape, int metric, const poly_point *points, size_t count)
{
    size_t n = (size_t)shape->count;
    double *corners = corner_distances(shape, metric), *table = POLY_ZEROED(double, count *count),
           *steps = POLY_ZEROED(double, count *n), *reach = POLY_ZEROED(double, n);
    for (size_t k = 0; k < count * n; k++)
        steps[k] = oracle_sees(shape, shape->rings[shape->ring[k % n]].part, points[k / n],
                               shape->given[k % n])
                       ? length(metric, points[k / n], shape->given[k % n])
                       : INFINITY;
    for (size_t i = 0; i < count; i++) {
        for (size_t c = 0; c < n; c++) {
            reach[c] = INFINITY;
            for (size_t b = 0; b < n; b++)
                reach[c] = fmin(reach[c], steps[i * n + b] + corners[b * n + c]);
        }
        for (size_t j = i; j < count; j++) {
            double best = oracle_sees(shape, -1, points[i], points[j])
                              ? length(metric, points[i], points[j])
                              : INFINITY;
            for (size_t c = 0; c < n; c++)
                best = fmin(best, reach[c] + steps[j * n + c]);
            table[i * count + j] = table[j * count + i] = best;
        }
    }
    free(corners);
    free(steps);
    free(reach);
    return table;
}

void oracle_distances(const poly_shape *shape, int pairs, uint64_t *random, double mean[2],
                      double error[2])
{
    int32_t n = shape->count;
    double *tables[2] = {corner_distances(shape, 0), corner_distances(shape, 1)}, sum[2] = {0, 0},
           squares[2] = {0, 0};
    bool *sees = POLY_ZEROED(bool, 2 * n);
    for (int done = 0; done < pairs;) {
        poly_point ends[2];
        ends[0] = oracle_point(shape, random);
        ends[1] = oracle_point(shape, random);
        bool direct = oracle_sees(shape, -1, ends[0], ends[1]);
        for (int32_t i = 0; !direct && i < 2 * n; i++)
            sees[i] = oracle_sees(shape, shape->rings[shape->ring[i % n]].part, ends[i / n],
                                  shape->given[i % n]);
        for (int metric = 0; metric < 2; metric++) {
            double d = direct ? length(metric, ends[0], ends[1])
                              : path_length(shape, tables[metric], metric, ends, sees);
            if (isinf(d))
                break;
            sum[metric] += d;
            squares[metric] += d * d;
            done += metric;
        }
    }
    for (int metric = 0; metric < 2; metric++) {
        mean[metric] = sum[metric] / pairs;
        error[metric] = sqrt((squares[metric] / pairs - mean[metric] * mean[metric]) / pairs);
        free(tables[metric]);
    }
    free(sees);
}
