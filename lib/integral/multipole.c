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

/* The order serves the nearest cluster that the moments may be used with. */
void poly_multipole_add_edge(const poly_multipole *to, const poly_segment *edge)
{
    int order = poly_gauss_order(edge->length / 2 / (to->radius * (1 / POLY_WIDEST_PAIR - 1)));
    number along = {edge->to.x - edge->from.x, edge->to.y - edge->from.y},
           start = {edge->from.x - to->centre.x, edge->from.y - to->centre.y};
    for (const poly_gauss_node *node = poly_gauss_rule(order);
         node < poly_gauss_rule(order) + order; node++) {
        number powers[POLY_DEGREES], real[POLY_DEGREES], imaginary[POLY_DEGREES];
        list_powers((start + node->at * along) / to->radius, POLY_DEGREES, powers);
        for (int k = 0; k < POLY_DEGREES; k++) {
            real[k] = times(conjugate(powers[k]), node->weight * along);
            imaginary[k] = (number){-real[k][1], real[k][0]};
        }
        for (int j = 0; j < POLY_DEGREES; j++) {
            number *row = row_of(to, j), power = powers[j];
            for (int k = 0; j + k < POLY_DEGREES; k++)
                row[k] += real[k] * power[0] + imaginary[k] * power[1];
        }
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
