/* The moments of clusters of edges, and the series between two of them. It is compiled once for
 * each vector width. A `pair` is a vector of complex numbers, along a row of moments or across the
 * nodes of some edges. */
#include "base/lanes.h"
#include "integral/gauss.h"
#include "integral/multipole.h"

#include <math.h>

enum { ROW = (POLY_DEGREES + LANES - 1) / LANES, NODES = 128, NODE_VECTORS = NODES / LANES };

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

typedef struct nodes {
    double x[NODES], y[NODES], along_x[NODES], along_y[NODES]; /* the last two are weighted */
    int count;
} nodes;

/* z^j conj(z)^k is |z|^(2 k) z^(j - k), and its conjugate serves for j and k exchanged. */
static void add_nodes(const poly_multipole *to, nodes *n)
{
    for (; n->count % LANES; n->count++)
        n->x[n->count] = n->y[n->count] = n->along_x[n->count] = n->along_y[n->count] = 0;
    int vectors = n->count / LANES;
    pair z[NODE_VECTORS], power[NODE_VECTORS], weights[POLY_DEGREES / 2][NODE_VECTORS];
    for (int v = 0; v < vectors; v++) {
        z[v] = (pair){load(n->x + v * LANES), load(n->y + v * LANES)};
        power[v] = (pair){(lanes){0} + 1, (lanes){0}};
        pair weight = {load(n->along_x + v * LANES), load(n->along_y + v * LANES)};
        for (int k = 0; k < POLY_DEGREES / 2; k++) {
            weights[k][v] = weight;
            weight = (pair){weight.x * dot(z[v], z[v]), weight.y * dot(z[v], z[v])};
        }
    }
    for (int d = 0; d < POLY_DEGREES; d++) {
        for (int k = 0; 2 * k + d < POLY_DEGREES; k++) {
            pair real = {{0}, {0}}, imaginary = real;
            for (int v = 0; v < vectors; v++) {
                real = (pair){real.x + weights[k][v].x * power[v].x,
                              real.y + weights[k][v].y * power[v].x};
                imaginary = (pair){imaginary.x + weights[k][v].x * power[v].y,
                                   imaginary.y + weights[k][v].y * power[v].y};
            }
            add_moment(to, k + d, k, total_of(real.x - imaginary.y),
                       total_of(real.y + imaginary.x));
            if (d)
                add_moment(to, k, k + d, total_of(real.x + imaginary.y),
                           total_of(real.y - imaginary.x));
        }
        for (int v = 0; v < vectors; v++)
            power[v] = times(power[v], z[v]);
    }
    n->count = 0;
}

/* The nearest cluster that the moments may be used with is 2/3 of the radius away. The kernel is
 * far smoother there than at a pole, and needs no more nodes than one at twice the radius would. */
static void add_edges(const poly_multipole *to, const poly_segment *edges, int count)
{
    nodes n;
    n.count = 0;
    for (const poly_segment *e = edges; e < edges + count; e++) {
        int order = poly_gauss_order(e->length / 2 / (2 * to->radius));
        if (n.count + order > NODES)
            add_nodes(to, &n);
        poly_point along = {e->to.x - e->from.x, e->to.y - e->from.y};
        for (const poly_gauss_node *node = poly_gauss_rule(order);
             node < poly_gauss_rule(order) + order; node++) {
            n.x[n.count] = (e->from.x - to->centre.x + node->at * along.x) / to->radius;
            n.y[n.count] = (e->from.y - to->centre.y + node->at * along.y) / to->radius;
            n.along_x[n.count] = node->weight * along.x;
            n.along_y[n.count++] = node->weight * along.y;
        }
    }
    add_nodes(to, &n);
}

/* The new z is s + t z, whose powers are expanded for j and then for k. Row i of `terms` has the
 * coefficient of z^i in each power. */
static void add_cluster(const poly_multipole *to, const poly_multipole *from)
{
    poly_point s = {(from->centre.x - to->centre.x) / to->radius,
                    (from->centre.y - to->centre.y) / to->radius};
    double t = from->radius / to->radius;
    row terms[POLY_DEGREES] = {{.each.x = {1}}}, old[POLY_DEGREES];
    for (int j = 1; j < POLY_DEGREES; j++) {
        for (int i = 0; i <= j; i++) {
            double x = terms[i].each.x[j - 1], y = terms[i].each.y[j - 1];
            terms[i].each.x[j] = x * s.x - y * s.y + (i ? t * terms[i - 1].each.x[j - 1] : 0);
            terms[i].each.y[j] = x * s.y + y * s.x + (i ? t * terms[i - 1].each.y[j - 1] : 0);
        }
    }
    for (int j = 0; j < POLY_DEGREES; j++) {
        int count = POLY_DEGREES - j;
        row half, whole;
        for (int v = 0; v * LANES < count; v++) {
            put(&old[j], v, moments_at(from, j, v, count));
            pair sum = {{0}, {0}};
            for (int i = 0; i <= j; i++) {
                pair term = times(spread(&terms[i], j), vector_of(&old[i], v));
                sum = (pair){sum.x + term.x, sum.y + term.y};
            }
            put(&half, v, sum);
            sum = (pair){{0}, {0}};
            for (int i = 0; i < count && i < (v + 1) * LANES; i++) {
                pair term =
                    times(spread(&half, i), (pair){terms[i].wide.x[v], -terms[i].wide.y[v]});
                sum = (pair){sum.x + term.x, sum.y + term.y};
            }
            put(&whole, v, sum);
        }
        for (int k = 0; k < count; k++)
            add_moment(to, j, k, whole.each.x[k], whole.each.y[k]);
    }
}

/* Sets out[l][k] to the sum over j of terms[j][l] ratio^j conj(ratio)^k moment[j][k], for j + k + l
 * under the degree at least. */
static void contract(const poly_series *series, const poly_multipole *m, poly_point ratio,
                     int degree, row out[POLY_DEGREES])
{
    row powers = {.each.x = {1, ratio.x}, .each.y = {0, ratio.y}};
    double *x = powers.each.x, *y = powers.each.y;
    for (int k = 2; k < degree; k++) {
        x[k] = x[k / 2] * x[k - k / 2] - y[k / 2] * y[k - k / 2];
        y[k] = x[k / 2] * y[k - k / 2] + y[k / 2] * x[k - k / 2];
    }
    for (int v = 0; v * LANES < degree; v++) {
        int rows = degree - v * LANES;
        pair scaled[POLY_DEGREES], turn = {powers.wide.x[v], -powers.wide.y[v]};
        for (int j = 0; j < rows; j++)
            scaled[j] = times(moments_at(m, j, v, degree - j), spread(&powers, j));
        for (int l = 0; l < rows; l += 2) {
            pair even = {{0}, {0}}, odd = even;
            for (int j = rows - 1 - l; j >= 0; j--) { /* the small terms first */
                double a = series->terms[l][j], b = series->terms[l + 1][j];
                even = (pair){even.x + scaled[j].x * a, even.y + scaled[j].y * a};
                odd = (pair){odd.x + scaled[j].x * b, odd.y + scaled[j].y * b};
            }
            put(&out[l], v, times(even, turn));
            put(&out[l + 1], v, times(odd, turn));
        }
    }
}

static double sum_pair(const poly_series *series, const poly_multipole *a, const poly_multipole *b,
                       int degree)
{
    poly_point gap = {a->centre.x - b->centre.x, a->centre.y - b->centre.y};
    double square = gap.x * gap.x + gap.y * gap.y, real = 0, imaginary = 0;
    row first[POLY_DEGREES], second[POLY_DEGREES];
    contract(series, a, (poly_point){gap.x * (a->radius / square), -gap.y * (a->radius / square)},
             degree, first);
    contract(series, b, (poly_point){-gap.x * (b->radius / square), gap.y * (b->radius / square)},
             degree, second);
    for (int l = degree - 1; l >= 0; l--) {
        for (int k = degree - 1 - l; k >= 0; k--) {
            const row *p = &first[l], *q = &second[k];
            /* The analyser does not see that vectors have filled these. */
            real += p->each.x[k] * q->each.x[l]; /* NOLINT(clang-analyzer-core.Undefined*) */
            imaginary += p->each.y[k] * q->each.y[l];
        }
    }
    return (real + imaginary) * square * sqrt(square);
}

const poly_multipole_kernels POLY_WIDE(poly_multipoles) = {add_edges, add_cluster, sum_pair};
