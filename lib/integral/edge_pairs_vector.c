/* The Gauss rules of edge_pairs.c, for one edge with a vector of others. All lanes get the highest
 * order that any needs. The orders are found first, and the work is then done order by order, so
 * that the lengths of the loops are predictable. It is compiled once for each vector width. */
#include "base/lanes.h"
#include "integral/edge_pairs.h"
#include "integral/gauss.h"

#include <float.h>
#include <math.h>

enum { VECTORS = POLY_EDGE_LIST / LANES, ORDERS = POLY_MOST_EDGE_NODES + 2 };
_Static_assert(POLY_EDGE_LIST % LANES == 0 && POLY_EDGE_LIST <= 64,
               "a list is whole vectors, and its jobs are numbered in small integers");

typedef struct edges {
    pair from, along;
    lanes length, position;
} edges;

/* An edge of the first list, and a vector of the second. */
typedef struct job {
    unsigned char edge, vector, far; /* the last has a bit for each lane that counts */
    short next;                      /* of the same orders, from 1; or 0 */
} job;

typedef struct lists {
    edges rows[VECTORS], columns[VECTORS];
    job jobs[POLY_EDGE_LIST * VECTORS];
    short count, latest[ORDERS][ORDERS];
} lists;

INLINE int fill(edges *vectors, const poly_segment *list, int count)
{
    int v = 0;
    for (; v * LANES < count; v++) {
        const void *from[LANES], *to[LANES];
        lanes length = {0}, position = {0};
#pragma GCC unroll 8
        for (int k = 0; k < LANES; k++) {
            int i = v * LANES + k;
            const poly_segment *e = &list[i < count ? i : count - 1];
            from[k] = &e->from;
            to[k] = &e->to;
            length[k] = e->length;
            position[k] = i < count ? i : -1;
        }
        pair start = load_pairs_at(from);
        vectors[v] = (edges){start, minus(load_pairs_at(to), start), length, position};
    }
    return v;
}

/* As poly_edge_order, in each lane. */
INLINE mask orders_for(lanes length, lanes room, lanes allowed)
{
    lanes quarter = length / (4 * room), ratio = quarter * quarter, power = ratio * ratio,
          share = larger(allowed / (room * room * room), (lanes){0} + POLY_LEAST_SHARE);
    mask order = (mask){0} + 2;
#pragma GCC unroll 8
    for (int n = 2; n <= POLY_MOST_EDGE_NODES; n++, power *= ratio)
        order -= power * poly_edge_rule_error[n] > share;
    return order;
}

/* Lists the jobs of a vector of rows with a vector of columns, and returns the pairs that are left
 * over: a bit for each lane of columns, in each lane of rows. */
INLINE mask plan(lists *l, int u, int v, bool same, double tolerance)
{
    const edges *e = &l->rows[u], *f = &l->columns[v];
    lanes longest = largest(f->length) - (lanes){0}, nearest = (lanes){0} + INFINITY,
          limit = larger(e->length / POLY_FAR_EDGE + longest / 2,
                         longest / POLY_FAR_EDGE + e->length / 2);
    lanes after = (lanes){0} - 1;
    if (same)
        after = e->position;
    mask far = {0}, wanted = {0};
#pragma GCC unroll 8
    for (int k = 0; k < LANES; k++) {
        pair middles = {(f->from.x[k] - e->from.x) + (f->along.x[k] - e->along.x) / 2,
                        (f->from.y[k] - e->from.y) + (f->along.y[k] - e->along.y) / 2};
        lanes square = dot(middles, middles);
        mask counts = (e->position >= 0) & (f->position[k] > after),
             clear = counts & (square > limit * limit);
        nearest = least(choose(clear, square, nearest), nearest);
        wanted |= counts & (1 << k);
        far |= clear & (1 << k);
    }
    lanes distance = root(nearest), allowed = tolerance / (2 * e->length * longest);
    mask e_order = orders_for(e->length, distance - longest / 2, allowed),
         f_order = orders_for(longest, distance - e->length / 2, allowed);
    far &= (e_order <= POLY_MOST_EDGE_NODES) & (f_order <= POLY_MOST_EDGE_NODES);
    e_order &= far != 0; /* order 0 is never run */
#pragma GCC unroll 8
    for (int k = 0; k < LANES; k++) {
        short *latest = &l->latest[e_order[k]][f_order[k]];
        l->jobs[l->count] =
            (job){(unsigned char)(u * LANES + k), (unsigned char)v, (unsigned char)far[k], *latest};
        *latest = ++l->count;
    }
    return wanted & ~far;
}

INLINE lanes mean_cubes(pair gap, poly_point along, pair other, int e_order, int f_order)
{
    const poly_gauss_node *s = poly_gauss_rule(e_order), *t = poly_gauss_rule(f_order);
    lanes sum = {0};
    for (int i = 0; i < e_order; i++) {
        lanes x = gap.x - s[i].at * along.x, y = gap.y - s[i].at * along.y, row = {0};
#pragma GCC unroll 4
        for (int k = 0; k < f_order; k++) {
            pair r = {x + t[k].at * other.x, y + t[k].at * other.y};
            lanes square = dot(r, r);
            row += t[k].weight * square * root(square);
        }
        sum += s[i].weight * row;
    }
    return sum;
}

typedef struct totals {
    lanes high, low, error;
} totals;

INLINE void run_jobs(const lists *l, const poly_segment *first, int e_order, int f_order,
                     totals *sum)
{
    static const int64_t bits[] = {1, 2, 4, 8, 16, 32, 64, 128};
    mask bit;
    memcpy(&bit, bits, sizeof bit);
    for (int i = l->latest[e_order][f_order]; i; i = l->jobs[i - 1].next) {
        job own = l->jobs[i - 1];
        const poly_segment *e = &first[own.edge];
        const edges *f = &l->columns[own.vector];
        poly_point along = {e->to.x - e->from.x, e->to.y - e->from.y};
        pair gap = {f->from.x - e->from.x, f->from.y - e->from.y};
        lanes mean = only((bit & own.far) != 0, mean_cubes(gap, along, f->along, e_order, f_order)),
              term = mean * (along.x * f->along.x + along.y * f->along.y), high = sum->high + term,
              from_term = high - sum->high;
        sum->low += (sum->high - (high - from_term)) + (term - from_term);
        sum->high = high;
        sum->error += e->length * f->length * mean;
    }
}

void POLY_WIDE(poly_add_edge_lists)(const poly_segment *first, int first_count,
                                    const poly_segment *second, int second_count, double tolerance,
                                    poly_noisy *sum)
{
    lists l;
    l.count = 0;
    memset(l.latest, 0, sizeof l.latest);
    int rows = fill(l.rows, first, first_count), columns = fill(l.columns, second, second_count);
    for (int u = 0; u < rows; u++) {
        for (int v = first == second ? u : 0; v < columns; v++) {
            mask left = plan(&l, u, v, first == second, tolerance);
            for (uint32_t some = lane_bits((lanes)(left != 0)); some; some &= some - 1)
                for (int i = __builtin_ctz(some), bits = (int)left[i]; bits; bits &= bits - 1)
                    poly_add_edge_pair(&first[u * LANES + i],
                                       &second[v * LANES + __builtin_ctz((unsigned)bits)],
                                       tolerance, sum);
        }
    }
    totals far = {{0}, {0}, {0}};
    for (int e_order = 2; e_order <= POLY_MOST_EDGE_NODES; e_order++) {
        run_jobs(&l, first, e_order, 2, &far);
        run_jobs(&l, first, e_order, 3, &far);
        run_jobs(&l, first, e_order, 4, &far);
        for (int f_order = 5; f_order <= POLY_MOST_EDGE_NODES; f_order++)
            run_jobs(&l, first, e_order, f_order, &far);
    }
    for (int k = 0; k < LANES; k++)
        poly_sum_merge(&sum->value, (poly_sum){2 * far.high[k], 2 * far.low[k]});
    sum->error += 2 * DBL_EPSILON * total_of(far.error);
}
