/* With V = V0 + r (V1 - V0) and s = V0 x V1, the ray along V meets an edge at t V, where 1 / t is
 * linear in r. An element of the triangle has the area s t^2 / 2 dr, and adds s t^3 |V| / 3 dr to
 * the integral of the distance. The closed forms cancel badly, so this uses quadrature. */
#include "integral/double_wedge.h"

#include "integral/turn.h"

/* A unit direction, as 1 / t for the two edges. */
typedef struct ray {
    double ahead, behind;
} ray;

static poly_double_wedge joined(poly_double_wedge p, poly_double_wedge q)
{
    return (poly_double_wedge){
        {p.ahead.area + q.ahead.area, p.ahead.distance + q.ahead.distance},
        {p.behind.area + q.behind.area, p.behind.distance + q.behind.distance},
        p.within + q.within + p.ahead.distance * q.behind.area + p.ahead.area * q.behind.distance};
}

static poly_double_wedge integrate(ray p, ray q, double sine, double cosine, int halvings)
{
    double z = fmax(sine / (1 + cosine), fmax(poly_pole_nearness(p.ahead, q.ahead),
                                              poly_pole_nearness(p.behind, q.behind)));
    if (poly_should_halve(z, halvings)) {
        double half_cosine = sqrt((1 + cosine) / 2), scale = 0.5 / half_cosine;
        ray middle = {(p.ahead + q.ahead) * scale, (p.behind + q.behind) * scale};
        return joined(integrate(p, middle, sine * scale, half_cosine, halvings + 1),
                      integrate(middle, q, sine * scale, half_cosine, halvings + 1));
    }
    int order = poly_careful_order(z);
    const poly_gauss_node *rule = poly_gauss_rule(order);
    double ahead = 0, behind = 0, within = 0, first_ahead = 1 / p.ahead, last_behind = 1 / q.behind;
    for (int i = 0; i < order; i++) {
        double r = rule[i].at, rest = rule[order - 1 - i].at;
        double a = 1 / (p.ahead * rest + q.ahead * r), b = 1 / (p.behind * rest + q.behind * r);
        double weight = rule[i].weight * sqrt(1 - 2 * (1 - cosine) * r * rest);
        ahead += weight * a * a * a;
        behind += weight * b * b * b;
        within += weight * a * b * (a * a * last_behind * rest + b * b * first_ahead * r);
    }
    return (poly_double_wedge){{sine * first_ahead / q.ahead / 2, sine * ahead / 3},
                               {sine * last_behind / p.behind / 2, sine * behind / 3},
                               sine * sine * within / 6};
}

/* 1 / t for a unit ray. An edge at the corner itself, or no edge, is infinitely near. */
static double inverse_distance(const poly_shape *shape, int32_t corner, int32_t edge,
                               poly_point from, poly_point to)
{
    const double infinitely = 0x1p300; /* its cube is still finite */
    if (edge < 0)
        return infinitely;
    poly_point a = shape->at[edge], b = shape->at[shape->next[edge]];
    double value = poly_cross(from, to, a, b) /
                   (poly_cross(a, b, a, shape->at[corner]) * poly_distance(from, to));
    return value > 0 && value < infinitely ? value : infinitely;
}

poly_double_wedge poly_integrate_double_wedge(const poly_shape *shape, int32_t corner,
                                              int32_t ahead, int32_t behind, const int32_t first[2],
                                              const int32_t last[2])
{
    poly_turn turn = poly_turn_between(shape->at, first, last);
    ray rays[3];
    for (int i = 0; i <= turn.pieces; i++)
        rays[i] = (ray){inverse_distance(shape, corner, ahead, turn.from[i], turn.to[i]),
                        inverse_distance(shape, corner, behind, turn.to[i], turn.from[i])};
    poly_double_wedge sum = integrate(rays[0], rays[1], turn.sine[0], turn.cosine[0], 0);
    return turn.pieces == 1
               ? sum
               : joined(sum, integrate(rays[1], rays[2], turn.sine[1], turn.cosine[1], 0));
}
