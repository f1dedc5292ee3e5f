/* By Cauchy's formula, a length is half the integral of its projections over a half turn. So the
 * integral is half that of g, the integral of the distance along one direction.
 *
 * g is the support function of a convex body. So it has no narrow bump that could hide between two
 * nodes: any sharp feature is a kink, which shows in the highest coefficients of the polynomial
 * through them. Those give the error of a panel. The nodes are Chebyshev's, since the ripple of a
 * regular star could keep step with equally spaced ones. */
#include "integral/projections.h"

#include "base/error.h"
#include "base/jobs.h"
#include "exact/predicates.h"
#include "integral/marginals.h"

#include <float.h>

/* If rounding would take more than this share, and more than half the tolerance, it is not tried.
 */
#define WORST_NOISE 1e-6

enum { STEPS = 16, TESTED = 6 /* coefficients */ };

typedef struct panel {
    double from, width; /* angles */
    double value, error;
    bool known;
} panel;

typedef struct projecting {
    const poly_shape *shape;
    poly_span corners;
    double area;
    poly_point centre;
    POLY_ARRAY(panel) panels;
} projecting;

/* The rule is that of Clenshaw and Curtis. */
static poly_status fill_panel(void *context, size_t index)
{
    const projecting *p = context;
    panel *own = &p->panels.items[index];
    if (own->known)
        return POLY_OK;
    double g[STEPS + 1], cosines[2 * STEPS], mean = 0, tail = 0;
    for (int k = 0; k < 2 * STEPS; k++)
        cosines[k] = cos(M_PI * k / STEPS);
    for (int k = 0; k <= STEPS; k++) {
        double angle = own->from + own->width * (1 - cosines[k]) / 2;
        if (!poly_marginal_integral(p->shape, p->corners, p->area, p->centre,
                                    (poly_point){cos(angle), sin(angle)}, &g[k]))
            return POLY_NO_MEMORY;
    }
    for (int degree = 0; degree <= STEPS; degree++) {
        double coefficient = 0;
        for (int k = 1; k <= STEPS; k++)
            coefficient +=
                (g[k] - g[0]) * cosines[degree * k % (2 * STEPS)] * (k < STEPS ? 2 : 1) / STEPS;
        mean += degree % 2 ? 0 : coefficient / (degree % STEPS ? 1 : 2) / (1 - degree * degree);
        tail += degree > STEPS - TESTED ? fabs(coefficient) : 0;
    }
    *own = (panel){own->from, own->width, own->width * (g[0] + mean) / 2, 3 * own->width * tail / 2,
                   true};
    return POLY_OK;
}

static bool halve(projecting *p, size_t index)
{
    panel whole = p->panels.items[index];
    p->panels.items[index] = (panel){whole.from, whole.width / 2, .known = false};
    return POLY_PUSH(p->panels,
                     (panel){whole.from + whole.width / 2, whole.width / 2, .known = false});
}

/* Sets the centre, and returns the share of the integral that turning the corners may change. Each
 * moves by a rounding of its distance from there, and the integral by four times the share of the
 * area that this moves. */
static double find_noise(projecting *p)
{
    const poly_point *at = p->shape->at;
    poly_point low = at[p->corners.first], high = low;
    double perimeter = 0;
    for (int32_t c = p->corners.first; c < p->corners.end; c++) {
        low = (poly_point){fmin(low.x, at[c].x), fmin(low.y, at[c].y)};
        high = (poly_point){fmax(high.x, at[c].x), fmax(high.y, at[c].y)};
        perimeter += poly_distance(at[c], at[p->shape->next[c]]);
    }
    p->centre = (poly_point){(low.x + high.x) / 2, (low.y + high.y) / 2};
    return 2 * DBL_EPSILON * perimeter * poly_distance(low, high) / p->area;
}

static poly_status refine(projecting *p, double tolerance, double directions,
                          const poly_options *options, double *value, double *error)
{
    poly_options quiet = poly_without_progress(options);
    for (size_t count = 0;
         count < p->panels.count && STEPS * (2 * (double)p->panels.count - 1) <= directions;) {
        POLY_TRY(poly_run_jobs(&quiet, count = p->panels.count, fill_panel, p));
        poly_sum sum = {0, 0};
        double all = 0;
        for (const panel *own = p->panels.items; own < p->panels.items + count; own++) {
            poly_sum_add(&sum, own->value);
            all += own->error;
        }
        *value = poly_sum_value(sum);
        *error = all <= tolerance * *value ? all : INFINITY;
        for (size_t i = 0; isinf(*error) && i < count; i++)
            if (p->panels.items[i].error * (double)count > fmax(tolerance * *value, all / 4) &&
                !halve(p, i))
                return POLY_NO_MEMORY;
    }
    return POLY_OK;
}

poly_status poly_integrate_projections(const poly_shape *shape, poly_span corners, double area,
                                       double tolerance, double directions,
                                       const poly_options *options, double *value, double *error)
{
    projecting p = {shape, corners, area, .panels = {0}};
    double noise = find_noise(&p);
    *value = 0;
    *error = INFINITY;
    if (noise > WORST_NOISE && noise > tolerance / 2)
        return POLY_OK;
    /* It starts at one radian, which is no axis of symmetry. */
    if (!POLY_PUSH(p.panels, (panel){1, M_PI, .known = false}))
        return POLY_NO_MEMORY;
    poly_status status =
        refine(&p, fmax(tolerance - noise, noise / 4), directions, options, value, error);
    *error += noise * *value;
    free(p.panels.items);
    return status;
}
