/* The moments of clusters of edges, and the series between two of them. It is compiled once for
 * each vector width. A `pair` is a vector of complex numbers, along a row of moments or across the
 * nodes of some edges. */
#include "base/lanes.h"
#include "integral/gauss.h"
#include "integral/multipole.h"

#include <math.h>

enum {
    ROW = (POLY_DEGREES + LANES - 1) / LANES,
    NODES = 128,
    NODE_VECTORS = NODES / LANES,
    BLOCK = 4
};

/* A row of complex numbers, to be read whole vectors at a time. */
typedef union row {
    struct {
        lanes x[ROW], y[ROW];
    } wide;
    struct {
        double x[ROW * LANES], y[ROW * LANES];
    } each;
} row;

INLINE pair times(pair a, pair b)
{
    return (pair){a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

INLINE pair vector_of(const row *r, int v)
{
    return (pair){r->wide.x[v], r->wide.y[v]};
}

INLINE pair spread(const row *r, int k)
{
    return (pair){r->each.x[k] - (lanes){0}, r->each.y[k] - (lanes){0}};
}

INLINE void put(row *r, int v, pair value)
{
    r->wide.x[v] = value.x;
    r->wide.y[v] = value.y;
}

INLINE double *start_of(const poly_multipole *m, int j)
{
    return m->moments + j * (2 * POLY_DEGREES + 1 - j) / 2;
}

/* The lanes of vector v whose places in their row are under `count`. */
INLINE mask before(int v, int count)
{
    static const double places[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(places) < (double)(count - v * LANES);
}

INLINE pair moments_at(const poly_multipole *m, int j, int v, int count)
{
    const double *from = start_of(m, j) + v * LANES;
    return (pair){only(before(v, count), load(from)),
                  only(before(v, count), load(from + POLY_MOMENTS))};
}

INLINE void add_moment(const poly_multipole *m, int j, int k, double x, double y)
{
    start_of(m, j)[k] += x;
    start_of(m, j)[k + POLY_MOMENTS] += y;
}

/* A sum of complex products, as the four sums of real ones. */
typedef struct products {
    lanes xx, yy, xy, yx;
} products;

INLINE void add_product(products *sum, pair a, pair b)
{
    *sum = (products){sum->xx + a.x * b.x, sum->yy + a.y * b.y, sum->xy + a.x * b.y,
                      sum->yx + a.y * b.x};
}

INLINE pair plain(products p)
{
    return (pair){p.xx - p.yy, p.xy + p.yx};
}

/* With the conjugate of the second factor. */
INLINE pair conjugated(products p)
{
    return (pair){p.xx + p.yy, p.yx - p.xy};
}

/* Sets z^k for k under the count. */
INLINE void find_powers(poly_point z, int count, double *x, double *y)
{
    x[0] = 1, y[0] = 0;
    x[1] = z.x, y[1] = z.y;
    for (int k = 2; k < count; k++) {
        x[k] = x[k / 2] * x[k - k / 2] - y[k / 2] * y[k - k / 2];
        y[k] = x[k / 2] * y[k - k / 2] + y[k / 2] * x[k - k / 2];
    }
}

typedef struct nodes {
    double x[NODES], y[NODES], along_x[NODES], along_y[NODES]; /* the last two are weighted */
    int count;
} nodes;

/* z^j conj(z)^k is |z|^(2 k) z^(j - k), and its conjugate serves for j and k exchanged. */
INLINE void add_both_moments(const poly_multipole *to, int k, int d, products sum)
{
    add_moment(to, k + d, k, total_of(plain(sum).x), total_of(plain(sum).y));
    if (d)
        add_moment(to, k, k + d, total_of(conjugated(sum).x), total_of(conjugated(sum).y));
}

static void add_nodes(const poly_multipole *to, nodes *n)
{
    for (; n->count % LANES; n->count++)
        n->x[n->count] = n->y[n->count] = n->along_x[n->count] = n->along_y[n->count] = 0;
    int vectors = n->count / LANES;
    pair z[NODE_VECTORS], even[NODE_VECTORS], odd[NODE_VECTORS],
        weights[POLY_DEGREES / 2][NODE_VECTORS + 1];
    for (int v = 0; v < vectors; v++) {
        odd[v] = z[v] = (pair){load(n->x + v * LANES), load(n->y + v * LANES)};
        even[v] = (pair){(lanes){0} + 1, (lanes){0}};
        pair weight = {load(n->along_x + v * LANES), load(n->along_y + v * LANES)};
        for (int k = 0; k < POLY_DEGREES / 2; k++) {
            weights[k][v] = weight;
            weight = (pair){weight.x * dot(z[v], z[v]), weight.y * dot(z[v], z[v])};
        }
    }
    for (int d = 0; d < POLY_DEGREES; d += 2) {
        for (int k = 0; 2 * k + d < POLY_DEGREES; k++) {
            products first = {{0}, {0}, {0}, {0}}, second = first;
            for (int v = 0; v < vectors; v++) {
                add_product(&first, weights[k][v], even[v]);
                add_product(&second, weights[k][v], odd[v]);
            }
            add_both_moments(to, k, d, first);
            add_both_moments(to, k, d + 1, second);
        }
        for (int v = 0; v < vectors; v++) {
            even[v] = times(odd[v], z[v]);
            odd[v] = times(even[v], z[v]);
        }
    }
    n->count = 0;
}

/* The nearest cluster that the moments may be used with is 2/3 of the radius away. The kernel is
 * far smoother there than at a pole, and never needs more nodes than one at twice the radius would.
 */
static void add_edges(const poly_multipole *to, const poly_segment *edges, int count,
                      double tolerance)
{
    nodes n;
    n.count = 0;
    double scale = 1 / to->radius;
    for (const poly_segment *e = edges; e < edges + count; e++) {
        int order = poly_edge_order(e->length, (1 / POLY_WIDEST_PAIR - 1) * to->radius,
                                    tolerance / e->length),
            most = poly_gauss_order(e->length / 4 * scale);
        order = order > most || order > POLY_MOST_EDGE_NODES ? most : order;
        if (n.count + order > NODES)
            add_nodes(to, &n);
        POLY_ASSERT(n.count + order <= NODES);
        poly_point along = {e->to.x - e->from.x, e->to.y - e->from.y};
        for (const poly_gauss_node *node = poly_gauss_rule(order);
             node < poly_gauss_rule(order) + order; node++) {
            n.x[n.count] = (e->from.x - to->centre.x + node->at * along.x) * scale;
            n.y[n.count] = (e->from.y - to->centre.y + node->at * along.y) * scale;
            n.along_x[n.count] = node->weight * along.x;
            n.along_y[n.count++] = node->weight * along.y;
        }
    }
    add_nodes(to, &n);
}

INLINE void add_moments(const poly_multipole *m, int j, int v, pair more)
{
    double *at = start_of(m, j) + v * LANES;
    for (int part = 0; part < 2; part++, at += POLY_MOMENTS) {
        lanes sum = load(at) + only(before(v, POLY_DEGREES - j), part ? more.y : more.x);
        memcpy(at, &sum, sizeof sum);
    }
}

/* The new z is s + t z, whose powers are expanded for j and then for k. Row i of `terms` has the
 * coefficient of z^i in each power. */
static void add_cluster(const poly_series *series, const poly_multipole *to,
                        const poly_multipole *from)
{
    poly_point s = {(from->centre.x - to->centre.x) / to->radius,
                    (from->centre.y - to->centre.y) / to->radius};
    double t = from->radius / to->radius, scale = 1, x[(ROW + 1) * LANES] = {0},
           y[(ROW + 1) * LANES] = {0};
    find_powers(s, POLY_DEGREES, x + LANES, y + LANES);
    row terms[POLY_DEGREES], old[POLY_DEGREES];
    for (int i = 0; i < POLY_DEGREES; i++) {
        for (int v = i / LANES; v < ROW; v++) {
            lanes factor = scale * load(series->binomials[i] + v * LANES);
            put(&terms[i], v,
                (pair){factor * load(x + (v + 1) * LANES - i),
                       factor * load(y + (v + 1) * LANES - i)});
        }
        for (int v = 0; v * LANES < POLY_DEGREES - i / 2 * 2; v++)
            put(&old[i], v, moments_at(from, i, v, POLY_DEGREES - i));
        scale *= t;
    }
    for (int j = 0; j < POLY_DEGREES; j += 2) {
        int count = POLY_DEGREES - j;
        row half[2];
        for (int v = 0; v * LANES < count; v++) {
            products even = {{0}, {0}, {0}, {0}}, odd = even;
            for (int i = 0; i <= j + 1; i++) {
                add_product(&even, vector_of(&old[i], v), spread(&terms[i], j));
                add_product(&odd, vector_of(&old[i], v), spread(&terms[i], j + 1));
            }
            put(&half[0], v, plain(even));
            put(&half[1], v, plain(odd));
        }
        for (int v = 0; v * LANES < count; v++) {
            products even = {{0}, {0}, {0}, {0}}, odd = even;
            for (int i = 0; i < count && i < (v + 1) * LANES; i++) {
                add_product(&even, spread(&half[0], i), vector_of(&terms[i], v));
                add_product(&odd, spread(&half[1], i), vector_of(&terms[i], v));
            }
            add_moments(to, j, v, conjugated(even));
            add_moments(to, j + 1, v, conjugated(odd));
        }
    }
}

/* Sets out[l][k] to the sum over j of terms[j][l] ratio^j conj(ratio)^k moment[j][k], for j + k + l
 * under the degree at least. */
static void contract(const poly_series *series, const poly_multipole *m, poly_point ratio,
                     int degree, row out[POLY_PADDED_DEGREES])
{
    row powers = {.each.x = {0}};
    find_powers(ratio, degree, powers.each.x, powers.each.y);
    for (int v = 0; v * LANES < degree; v++) {
        int rows = degree - v * LANES;
        pair scaled[POLY_DEGREES], turn = {powers.wide.x[v], -powers.wide.y[v]};
        for (int j = 0; j < rows; j++)
            scaled[j] = times(moments_at(m, j, v, degree - j), spread(&powers, j));
        for (int l = 0; l < rows; l += BLOCK) {
            pair sums[BLOCK] = {{{0}, {0}}};
            for (int j = rows - 1 - l; j >= 0; j--) { /* the small terms first */
#pragma GCC unroll 4
                for (int i = 0; i < BLOCK; i++) {
                    double term = series->terms[j][l + i];
                    sums[i] =
                        (pair){sums[i].x + scaled[j].x * term, sums[i].y + scaled[j].y * term};
                }
            }
#pragma GCC unroll 4
            for (int i = 0; i < BLOCK; i++)
                put(&out[l + i], v, times(sums[i], turn));
        }
    }
}

static double sum_pair(const poly_series *series, const poly_multipole *a, const poly_multipole *b,
                       int degree)
{
    poly_point gap = {a->centre.x - b->centre.x, a->centre.y - b->centre.y};
    double square = gap.x * gap.x + gap.y * gap.y, sum = 0;
    row first[POLY_PADDED_DEGREES], second[POLY_PADDED_DEGREES];
    contract(series, a, (poly_point){gap.x * (a->radius / square), -gap.y * (a->radius / square)},
             degree, first);
    contract(series, b, (poly_point){-gap.x * (b->radius / square), gap.y * (b->radius / square)},
             degree, second);
    for (int l = degree - 1; l >= 0; l--) {
        double real = 0, imaginary = 0;
        for (int k = degree - 1 - l; k >= 0; k--) {
            const row *p = &first[l], *q = &second[k];
            /* The analyser does not see that vectors have filled these. */
            real += p->each.x[k] * q->each.x[l]; /* NOLINT(clang-analyzer-core.Undefined*) */
            imaginary += p->each.y[k] * q->each.y[l];
        }
        sum += real + imaginary;
    }
    return sum * square * sqrt(square);
}

const poly_multipole_kernels POLY_WIDE(poly_multipoles) = {add_edges, add_cluster, sum_pair};
