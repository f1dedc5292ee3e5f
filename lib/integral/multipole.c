/* The moments of clusters of edges, and the series between two of them. */
#include "integral/multipole.h"

#include "integral/gauss.h"

#include <math.h>

typedef double number __attribute__((vector_size(16), aligned(8), may_alias)); /* real, imaginary */

static inline number times(number a, number b)
{
    return a * b[0] + (number){-a[1], a[0]} * b[1];
}

static inline number conjugate(number a)
{
    return (number){a[0], -a[1]};
}

static inline number *row_of(const poly_multipole *m, int j)
{
    return (number *)m->moments + j * (2 * POLY_DEGREES + 1 - j) / 2;
}

static void list_powers(number z, int count, number *powers)
{
    powers[0] = (number){1, 0};
    for (int k = 1; k < count; k++)
        powers[k] = k < 2 ? z : times(powers[k / 2], powers[k - k / 2]);
}

void poly_series_init(poly_series *series)
{
    for (int j = 0; j < POLY_DEGREES; j++) {
        series->terms[j][0] = j ? series->terms[j - 1][0] * (2.5 - j) / j : 1;
        for (int l = 1; l < POLY_DEGREES; l++)
            series->terms[j][l] = series->terms[j][l - 1] * (2.5 - j - l) / l;
    }
}

/* The nearest cluster that the moments may be used with is 2/3 of the radius away. The kernel is
 * far smoother there than at a pole, and needs no more nodes than one at twice the radius would.
 *
 * The mean of z^j conj(z)^k along the edge is the conjugate of that with j and k exchanged. */
void poly_multipole_add_edge(const poly_multipole *to, const poly_segment *edge)
{
    int order = poly_gauss_order(edge->length / 2 / (2 * to->radius));
    const poly_gauss_node *rule = poly_gauss_rule(order);
    number along = {edge->to.x - edge->from.x, edge->to.y - edge->from.y},
           across = {-along[1], along[0]},
           start = {edge->from.x - to->centre.x, edge->from.y - to->centre.y};
    number powers[POLY_GAUSS_MOST][POLY_DEGREES];
    double weights[POLY_GAUSS_MOST], squares[POLY_GAUSS_MOST];
    for (int i = 0; i < order; i++) {
        number z = (start + rule[i].at * along) / to->radius;
        list_powers(z, POLY_DEGREES, powers[i]);
        weights[i] = rule[i].weight;
        squares[i] = z[0] * z[0] + z[1] * z[1];
    }
    for (int k = 0; 2 * k < POLY_DEGREES; k++) { /* z^j conj(z)^k is |z|^(2 k) z^(j - k) */
        number means[POLY_DEGREES] = {{0, 0}}, *row = row_of(to, k);
        for (int i = 0; i < order; i++)
            for (int d = 0; 2 * k + d < POLY_DEGREES; d++)
                means[d] += weights[i] * powers[i][d];
        row[k] += along * means[0][0];
        for (int d = 1; 2 * k + d < POLY_DEGREES; d++) {
            row_of(to, k + d)[k] += along * means[d][0] + across * means[d][1];
            row[k + d] += along * means[d][0] - across * means[d][1];
        }
        for (int i = 0; i < order; i++)
            weights[i] *= squares[i];
    }
}

/* The new z is s + t z, whose powers are expanded for j and then for k. */
void poly_multipole_add_cluster(const poly_multipole *to, const poly_multipole *from)
{
    number s = (number){from->centre.x - to->centre.x, from->centre.y - to->centre.y} / to->radius;
    double t = from->radius / to->radius;
    number binomials[POLY_DEGREES][POLY_DEGREES + 1] = {{{1, 0}}};
    for (int j = 1; j < POLY_DEGREES; j++)
        for (int i = 0; i <= j; i++)
            binomials[j][i] =
                times(binomials[j - 1][i], s) + binomials[j - 1][i ? i - 1 : 0] * (i ? t : 0);
    for (int j = 0; j < POLY_DEGREES; j++) {
        number half[POLY_DEGREES] = {{0, 0}}, *row = row_of(to, j);
        for (int i = 0; i <= j; i++)
            for (int k = 0; j + k < POLY_DEGREES; k++)
                half[k] += times(binomials[j][i], row_of(from, i)[k]);
        for (int k = 0; j + k < POLY_DEGREES; k++)
            for (int i = 0; i <= k; i++)
                row[k] += times(conjugate(binomials[k][i]), half[i]);
    }
}

/* Sets out[l][k] to the sum over j of terms[j][l] ratio^j conj(ratio)^k moment[j][k]. */
static void contract(const poly_series *series, const poly_multipole *m, number ratio, int degree,
                     number out[POLY_DEGREES][POLY_DEGREES])
{
    number powers[POLY_DEGREES], scaled[POLY_DEGREES];
    list_powers(ratio, degree, powers);
    for (int k = 0; k < degree; k++) {
        for (int j = 0; j + k < degree; j++)
            scaled[j] = times(row_of(m, j)[k], powers[j]);
        for (int l = 0; l + k < degree; l++) {
            number sum = {0, 0};
            for (int j = degree - 1 - l - k; j >= 0; j--) /* the small terms first */
                sum += scaled[j] * series->terms[l][j];
            out[l][k] = times(sum, conjugate(powers[k]));
        }
    }
}

double poly_multipole_pair(const poly_series *series, const poly_multipole *a,
                           const poly_multipole *b, int degree)
{
    number gap = {a->centre.x - b->centre.x, a->centre.y - b->centre.y},
           first[POLY_DEGREES][POLY_DEGREES], second[POLY_DEGREES][POLY_DEGREES], sum = {0, 0};
    double square = gap[0] * gap[0] + gap[1] * gap[1];
    contract(series, a, conjugate(gap) * (a->radius / square), degree, first);
    contract(series, b, conjugate(gap) * (-b->radius / square), degree, second);
    for (int l = degree - 1; l >= 0; l--)
        for (int k = degree - 1 - l; k >= 0; k--)
            sum += first[l][k] * second[k][l];
    return (sum[0] + sum[1]) * square * sqrt(square);
}
