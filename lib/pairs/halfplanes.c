/* A segment tree over the lines hands each point to O(log m) nodes whose lines are all in
 * its range.
 * Each node is then a case of Hopcroft's problem, which is solved by a partition tree that cuts in
 * the primal and in the dual at once.
 *
 * About the middle (b0, t0) of a cell, a - b t - s is u - w - (b - b0) (t - t0), where u belongs to
 * the point and w to the line. So once the points are ordered by u, their side of a line is known
 * for all but a band of them, whose width is the product of the cell's two sides. Cutting both
 * sides in k makes k^2 cells, costs k (n + m), and leaves 1 / k^2 of the pairs in bands. The two
 * balance at k = m^(1/3), which gives m^(4/3). A cell whose bands still hold many pairs is cut
 * again. */
#include "pairs/halfplanes.h"

#include "base/memory.h"
#include "base/sort.h"
#include "exact/predicates.h"
#include "pairs/band.h"

#include <string.h>

/* It keeps the spread of some equal keys from being 0. */
#define LEAST_SPREAD 0x1p-500

enum {
    LEAF = 1024,         /* up to so many lines are scanned without a tree */
    PAIRS_PER_ITEM = 64, /* pairs scanned in the time that a cell spends on a point or a line */
    SAMPLE = 15
};

/* What a cell needs of a point, kept close together. */
typedef struct member {
    double a, b, error, weight, gain;
    int32_t point;
} member;

typedef POLY_ARRAY(double) doubles;

typedef struct counter {
    const poly_dual_point *points;
    poly_dual_line *lines;
    double *gains;
    poly_band_scan *scan;

    /* Scratch, for one cell at a time. */
    POLY_ARRAY(member) members;
    doubles columns, keys;
    POLY_ARRAY(int32_t) order, buckets, starts;
    POLY_ARRAY(poly_band_row) rows;
    const member *cell_members;
    const int32_t *leaf_points;
    const poly_dual_line *cell_lines;
} counter;

typedef struct cell {
    member *members;
    poly_dual_line *lines;
    int32_t n, m;
} cell;

static bool is_left(const poly_dual_point *point, const poly_dual_line *line)
{
    return poly_orient(*line->from, *line->to, *point->at) + line->closed > 0;
}

static bool pair_in_cell(void *context, size_t row, int32_t column)
{
    const counter *c = context;
    return is_left(&c->points[c->cell_members[c->order.items[column]].point], &c->cell_lines[row]);
}

static bool pair_in_leaf(void *context, size_t row, int32_t column)
{
    const counter *c = context;
    return is_left(&c->points[c->leaf_points[row]], &c->cell_lines[column]);
}

/* Sets the rows, except for their ranges of columns, and `keys`: each point's u, and then the two
 * ends of each line's band. */
static void centre_cell(counter *c, cell x)
{
    double b_low = INFINITY, b_high = -INFINITY, t_low = INFINITY, t_high = -INFINITY, error = 0;
    for (int32_t j = 0; j < x.m; j++) {
        t_low = poly_lesser(t_low, x.lines[j].t);
        t_high = poly_greater(t_high, x.lines[j].t);
    }
    double t0 = (t_low + t_high) / 2;
    for (int32_t i = 0; i < x.n; i++) {
        b_low = poly_lesser(b_low, x.members[i].b);
        b_high = poly_greater(b_high, x.members[i].b);
        error = poly_greater(error, x.members[i].error);
        c->keys.items[i] = x.members[i].a - x.members[i].b * t0;
    }
    double b0 = (b_low + b_high) / 2, reach = (b_high - b_low) / 2;
    for (int32_t j = 0; j < x.m; j++) {
        const poly_dual_line *line = &x.lines[j];
        double dt = line->t - t0, margin = error + line->error;
        c->rows.items[j] = (poly_band_row){line->s, dt, margin, line->weight, 0, 0, 0};
        c->keys.items[x.n + 2 * j] = line->s + b0 * dt - (reach * fabs(dt) + 2 * margin);
        c->keys.items[x.n + 2 * j + 1] = line->s + b0 * dt + (reach * fabs(dt) + 2 * margin);
    }
}

/* Puts all keys into n buckets, by an increasing map that suits the long tails of slopes. */
static void assign_buckets(counter *c, cell x)
{
    double sample[SAMPLE];
    for (int i = 0; i < SAMPLE; i++) {
        double key = c->keys.items[(int64_t)x.n * i / SAMPLE];
        int at = i;
        for (; at > 0 && sample[at - 1] > key; at--)
            sample[at] = sample[at - 1];
        sample[at] = key;
    }
    double middle = sample[SAMPLE / 2];
    double spread = sample[SAMPLE - 3] - sample[2] + LEAST_SPREAD;
    double half = (x.n - 1) / 2.0;
    const double *keys = c->keys.items;
    int32_t *buckets = c->buckets.items, count = x.n + 2 * x.m;
#ifdef _OPENMP
#pragma omp simd
#endif
    for (int32_t i = 0; i < count; i++) {
        double off = keys[i] - middle;
        buckets[i] = (int32_t)(half + copysign(half - half * (spread / (spread + fabs(off))), off));
    }
}

/* Orders the points by bucket, and finds each row's columns. False if too many share one. */
static bool order_by_buckets(counter *c, cell x)
{
    int32_t *starts = c->starts.items;
    const int32_t *buckets = c->buckets.items;
    assign_buckets(c, x);
    memset(starts, 0, ((size_t)x.n + 1) * sizeof *starts);
    int64_t bunching = 0;
    for (int32_t i = 0; i < x.n; i++)
        bunching += starts[buckets[i]]++;
    if (bunching > (int64_t)PAIRS_PER_ITEM * x.n)
        return false;
    for (int32_t b = 0; b < x.n; b++)
        starts[b + 1] += starts[b];
    for (int32_t i = 0; i < x.n; i++)
        c->order.items[--starts[buckets[i]]] = i;
    for (int32_t j = 0; j < x.m; j++) {
        c->rows.items[j].first = starts[buckets[x.n + 2 * j]];
        c->rows.items[j].end = starts[buckets[x.n + 2 * j + 1] + 1];
    }
    return true;
}

static bool order_by_sorting(counter *c, cell x)
{
    const double *keys = c->keys.items;
    if (!poly_sort_keyed(c->order.items, (size_t)x.n, keys, 0, NULL, NULL))
        return false;
    for (int32_t k = 0; k < 2 * x.m; k++) {
        int32_t low = 0;
        for (int32_t high = x.n; low < high;) {
            int32_t middle = (low + high) / 2;
            double key = keys[c->order.items[middle]];
            if (k % 2 ? key <= keys[x.n + k] : key < keys[x.n + k])
                low = middle + 1;
            else
                high = middle;
        }
        if (k % 2)
            c->rows.items[k / 2].end = low;
        else
            c->rows.items[k / 2].first = low;
    }
    return true;
}

/* Makes five aligned arrays in the scratch space: the four of `band`, and a spare. The last two,
 * and all the padding, are zeroed. */
static double *allocate_columns(counter *c, int32_t count, poly_band *band, size_t *stride)
{
    *stride = ((size_t)count / POLY_BAND_PADDING + 2) * POLY_BAND_PADDING;
    if (!POLY_RESERVE(c->columns, 5 * *stride + POLY_BAND_PADDING))
        return NULL;
    double *all =
        c->columns.items + (-(uintptr_t)c->columns.items / sizeof(double)) % POLY_BAND_PADDING;
    for (size_t k = 0; k < 3; k++)
        memset(all + k * *stride + count, 0, (*stride - (size_t)count) * sizeof *all);
    memset(all + 3 * *stride, 0, 2 * *stride * sizeof *all);
    *band = (poly_band){all, all + *stride, all + 2 * *stride, all + 3 * *stride, NULL, c};
    return all;
}

/* Scans the bands. The points after a line's band are all on its left. */
static bool scan_cell(counter *c, cell x)
{
    poly_band band;
    size_t stride;
    double *all = allocate_columns(c, x.n, &band, &stride);
    if (!all)
        return false;
    double *after =
        all + 4 * stride; /* the weight of points from here on; then of lines that end here */
    const int32_t *order = c->order.items;
    for (size_t k = (size_t)x.n; k-- > 0;) {
        const member *p = &x.members[order[k]];
        all[k] = c->keys.items[order[k]];
        all[stride + k] = p->b;
        all[2 * stride + k] = p->weight;
        after[k] = after[k + 1] + p->weight;
    }
    c->cell_members = x.members;
    c->cell_lines = x.lines;
    band.pair_up = pair_in_cell;
    c->scan(&band, c->rows.items, (size_t)x.m);
    for (int32_t j = 0; j < x.m; j++)
        x.lines[j].gain += c->rows.items[j].gain + after[c->rows.items[j].end];
    memset(after, 0, stride * sizeof *after);
    for (int32_t j = 0; j < x.m; j++)
        after[c->rows.items[j].end] += c->rows.items[j].weight;
    double passed = 0;
    for (int32_t k = 0; k < x.n; k++) {
        passed += after[k];
        x.members[order[k]].gain += passed + band.gain[k];
    }
    return true;
}

static int32_t share(int32_t count, int32_t index, int32_t shares)
{
    return (int32_t)((int64_t)count * index / shares);
}

static bool count_cell(counter *c, cell x)
{
    if (x.n == 0 || x.m == 0)
        return true;
    size_t keys = (size_t)x.n + 2 * (size_t)x.m;
    if (!POLY_RESERVE(c->keys, keys) || !POLY_RESERVE(c->buckets, keys) ||
        !POLY_RESERVE(c->order, x.n) || !POLY_RESERVE(c->starts, x.n + 1) ||
        !POLY_RESERVE(c->rows, x.m))
        return false;
    centre_cell(c, x);
    if (!order_by_buckets(c, x) && !order_by_sorting(c, x))
        return false;
    double pairs = 0;
    for (int32_t j = 0; j < x.m; j++)
        pairs += c->rows.items[j].end - c->rows.items[j].first;
    /* With p groups of points and q of lines, the cost is q n + p m + pairs / (p q). */
    double cost = cbrt(pairs / PAIRS_PER_ITEM * x.n * x.m);
    int32_t p = (int32_t)(cost / x.m + 0.5), q = (int32_t)(cost / x.n + 0.5);
    p = p < 1 ? 1 : p;
    q = q < 1 ? 1 : q;
    if (pairs / PAIRS_PER_ITEM * (1 - 1.0 / p / q) <= (double)q * x.n + (double)p * x.m)
        return scan_cell(c, x);
    for (int32_t i = 0; i < p; i++) {
        for (int32_t j = 0; j < q; j++) {
            int32_t point = share(x.n, i, p), line = share(x.m, j, q);
            if (!count_cell(c, (cell){x.members + point, x.lines + line,
                                      share(x.n, i + 1, p) - point, share(x.m, j + 1, q) - line}))
                return false;
        }
    }
    return true;
}

/* Here the lines are the columns, and each point scans just those in its range. */
static bool count_leaf(counter *c, const int32_t *points, int32_t count, int32_t first, int32_t end)
{
    poly_band band;
    size_t stride;
    double *all = allocate_columns(c, end - first, &band, &stride), error = 0;
    if (!all || !POLY_RESERVE(c->rows, count))
        return false;
    poly_dual_line *lines = c->lines + first;
    for (size_t j = 0; j < (size_t)(end - first); j++) {
        all[j] = -lines[j].s;
        all[stride + j] = lines[j].t;
        all[2 * stride + j] = lines[j].weight;
        error = poly_greater(error, lines[j].error);
    }
    for (int32_t i = 0; i < count; i++) {
        const poly_dual_point *p = &c->points[points[i]];
        c->rows.items[i] = (poly_band_row){-p->a,
                                           p->b,
                                           error + p->error,
                                           p->weight,
                                           0,
                                           p->first > first ? p->first - first : 0,
                                           (p->end < end ? p->end : end) - first};
    }
    c->leaf_points = points;
    c->cell_lines = lines;
    band.pair_up = pair_in_leaf;
    c->scan(&band, c->rows.items, (size_t)count);
    for (int32_t i = 0; i < count; i++)
        c->gains[points[i]] += c->rows.items[i].gain;
    for (int32_t j = 0; j < end - first; j++)
        lines[j].gain += band.gain[j];
    return true;
}

/* A node of the segment tree. `candidates` may be null, for all the points. */
static bool count_node(counter *c, const int32_t *candidates, int32_t count, int32_t first,
                       int32_t end)
{
    int32_t *partial = POLY_NEW(int32_t, count), partials = 0, spanning = 0;
    bool ok = partial && POLY_RESERVE(c->members, count), tiny = end - first <= LEAF / 8;
    for (int32_t i = 0; ok && i < count; i++) {
        int32_t index = candidates ? candidates[i] : i;
        const poly_dual_point *p = &c->points[index];
        if (p->first <= first && p->end >= end && !tiny)
            c->members.items[spanning++] = (member){p->a, p->b, p->error, p->weight, 0, index};
        else if (p->first < end && p->end > first && p->first < p->end)
            partial[partials++] = index;
    }
    ok = ok && count_cell(c, (cell){c->members.items, c->lines + first, spanning, end - first});
    for (int32_t i = 0; ok && i < spanning; i++)
        c->gains[c->members.items[i].point] += c->members.items[i].gain;
    int32_t middle = first + (end - first) / 2;
    if (ok && partials && (end - first <= LEAF || partials <= PAIRS_PER_ITEM))
        ok = count_leaf(c, partial, partials, first, end);
    else if (ok && partials)
        ok = count_node(c, partial, partials, first, middle) &&
             count_node(c, partial, partials, middle, end);
    free(partial);
    return ok;
}

bool poly_count_halfplanes(poly_dual_point *points, int32_t count, poly_dual_line *lines,
                           int32_t first, int32_t end)
{
    if (first == end)
        return true;
    counter c = {.points = points,
                 .lines = lines,
                 .gains = POLY_ZEROED(double, count),
                 .scan = poly_band_scan_for(poly_widest())};
    bool ok = c.gains && count_node(&c, NULL, count, first, end);
    for (int32_t i = 0; ok && i < count; i++)
        if (c.gains[i] != 0)
            atomic_fetch_add_explicit(&points[i].gain, (int64_t)c.gains[i], memory_order_relaxed);
    POLY_FREE(c.gains, c.members.items, c.columns.items, c.keys.items, c.order.items,
              c.buckets.items, c.starts.items, c.rows.items);
    return ok;
}
