/* The plain kernel, for one rotating trapezoid: every cross product is accurate to its last digits,
 * and the turn is halved until the poles are far. Only positive numbers are added on the way. */
#include "integral/kernel.h"
#include "integral/turn.h"

/* A direction V, as the linear functions of it that the integrands use. */
enum { X, Y, BOTTOM, TOP, WIDTH, AT_B, AT_C, AT_A, AT_D, FUNCTIONS };
typedef struct direction {
    double of[FUNCTIONS];
} direction;

typedef struct trapezoid {
    poly_integral integral;
    poly_point a, b, c, d, left, right;
    double bottom_left, bottom_right, top_left, top_right; /* E x (L - a) and so on */
    double area_left, area_right; /* cut off by the paths d-L-a and b-R-c */
} trapezoid;

static direction combine(const direction *p, double p_weight, const direction *q, double q_weight)
{
    direction v;
    for (int i = 0; i < FUNCTIONS; i++)
        v.of[i] = p->of[i] * p_weight + q->of[i] * q_weight;
    return v;
}

static direction unit_direction(const trapezoid *t, poly_point from, poly_point to)
{
    direction v = {{to.x - from.x, to.y - from.y, poly_cross(t->a, t->b, from, to),
                    poly_cross(from, to, t->c, t->d), poly_cross(from, to, t->right, t->left)}};
    if (t->integral == POLY_INTEGRAL_L2) {
        v.of[AT_B] = poly_cross(t->right, t->b, from, to);
        v.of[AT_C] = poly_cross(t->right, t->c, from, to);
        v.of[AT_A] = poly_cross(from, to, t->left, t->a);
        v.of[AT_D] = poly_cross(from, to, t->left, t->d);
    }
    double length = poly_distance(from, to);
    for (int i = 0; i < FUNCTIONS; i++)
        v.of[i] /= length;
    return v;
}

static double integrand_at(const trapezoid *t, const direction *v)
{
    double per_bottom = isnormal(v->of[BOTTOM]) ? 1 / v->of[BOTTOM] : 0;
    double per_top = isnormal(v->of[TOP]) ? 1 / v->of[TOP] : 0;
    double below_left = t->bottom_left * per_bottom, above_left = t->top_left * per_top;
    double below_right = t->bottom_right * per_bottom, above_right = t->top_right * per_top;
    double l = below_left + above_left, r = below_right + above_right, h = v->of[WIDTH];
    if (t->integral == POLY_INTEGRAL_BEER)
        return h * (l + r) * (l * l + r * r) / 12;
    double length = sqrt(v->of[X] * v->of[X] + v->of[Y] * v->of[Y]);
    if (t->integral == POLY_INTEGRAL_VISIBLE)
        return h * length * (l * (l + r) * (l * l + r * r) + r * r * r * r) / 30;
    double right = t->area_right + (below_right * v->of[AT_B] + above_right * v->of[AT_C]) / 2;
    double left = t->area_left + (below_left * v->of[AT_A] + above_left * v->of[AT_D]) / 2;
    return h / (length * length * length) * POLY_MEAN_AREA_PRODUCT(left, right, h * l, h * r);
}

/* Over the turn from p to q: unit vectors, at most a right angle apart, with the given sine. */
static double integrate(const trapezoid *t, const direction *p, const direction *q, double sine,
                        int halvings)
{
    double cosine = p->of[X] * q->of[X] + p->of[Y] * q->of[Y];
    double z = t->integral == POLY_INTEGRAL_BEER ? 0 : sine / (1 + cosine);
    if (t->bottom_left != 0 || t->bottom_right != 0)
        z = fmax(z, poly_pole_nearness(p->of[BOTTOM], q->of[BOTTOM]));
    if (t->top_left != 0 || t->top_right != 0)
        z = fmax(z, poly_pole_nearness(p->of[TOP], q->of[TOP]));
    if (poly_should_halve(z, halvings)) {
        double scale = 1 / sqrt(2 + 2 * cosine);
        direction middle = combine(p, scale, q, scale);
        return integrate(t, p, &middle, sine * scale, halvings + 1) +
               integrate(t, &middle, q, sine * scale, halvings + 1);
    }
    int order = poly_careful_order(z);
    const poly_gauss_node *rule = poly_gauss_rule(order);
    double sum = 0;
    for (int i = 0; i < order; i++) {
        direction v = combine(p, rule[order - 1 - i].at, q, rule[i].at);
        sum += rule[i].weight * integrand_at(t, &v);
    }
    return sine * sum;
}

/* The area inside the boundary from corner `from` round to corner `to`, closed through a pivot. */
static double area_cut_off(const poly_integrand *integrand, int32_t from, int32_t to,
                           poly_point pivot)
{
    const poly_shape *shape = integrand->shape;
    const poly_part *part = poly_part_of(shape, from);
    if (from == to)
        return 0;
    poly_sum area = poly_sum_minus(integrand->swept[to], integrand->swept[from]);
    if (to < from) /* the last edge ends at the first corner, so it sweeps nothing */
        poly_sum_merge(&area, integrand->swept[part->corners.end - 1]);
    poly_sum twice =
        poly_cross_doubled(shape->at[part->corners.first], pivot, shape->at[to], shape->at[from]);
    poly_sum_merge(&area, (poly_sum){twice.high / 2, twice.low / 2});
    return poly_sum_value(area);
}

double poly_kernel_plain(const poly_integrand *integrand, const poly_rotating *r)
{
    const poly_point *at = integrand->shape->at;
    int32_t b = integrand->shape->next[r->bottom], d = integrand->shape->next[r->top];
    trapezoid t = {.integral = integrand->integral,
                   .a = at[r->bottom],
                   .b = at[b],
                   .c = at[r->top],
                   .d = at[d],
                   .left = at[r->left],
                   .right = at[r->right]};
    t.bottom_left = poly_cross(t.a, t.b, t.a, t.left);
    t.bottom_right = poly_cross(t.a, t.b, t.b, t.right);
    t.top_left = poly_cross(t.c, t.d, t.d, t.left);
    t.top_right = poly_cross(t.c, t.d, t.c, t.right);
    if (t.integral == POLY_INTEGRAL_L2) {
        t.area_right = area_cut_off(integrand, b, r->top, t.right);
        t.area_left = area_cut_off(integrand, d, r->bottom, t.left);
    }

    poly_turn turn = poly_turn_between(at, r->first, r->last);
    direction ends[3];
    double sum = 0;
    for (int i = 0; i <= turn.pieces; i++) {
        ends[i] = unit_direction(&t, turn.from[i], turn.to[i]);
        if (i > 0)
            sum += integrate(&t, &ends[i - 1], &ends[i], turn.sine[i - 1], 0);
    }
    return sum;
}
