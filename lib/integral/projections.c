/* By Cauchy's formula, a length is half the integral of its projections over a half turn. So the
 * integral is half that of g, the integral of the distance along one direction.
 *
 * g is the support function of a convex body. So it has no narrow bump that could hide between two
 * nodes: any sharp feature is a kink, which shows in the differences. A panel has Boole's rule on
 * each half. Its error is taken from its sixth differences, with the factor that a kink needs,
 * which is some sixty times too large where g is smooth. */
#include "integral/projections.h"

#include "base/error.h"
#include "base/jobs.h"
#include "exact/predicates.h"
#include "integral/marginals.h"

#include <float.h>

enum { STEPS = 8, FIRST_PANELS = 2 };

typedef struct panel {
    double from, step;   /* angles */
    double g[STEPS + 1]; /* NaN until it is known */
    double error;
} panel;

typedef struct projecting {
    const poly_shape *shape;
    poly_span corners;
    double area;
    poly_point centre;
    POLY_ARRAY(panel) panels;
} projecting;

static poly_status fill_panel(void *context, size_t index)
{
    const projecting *p = context;
    panel *own = &p->panels.items[index];
    for (int k = 0; k <= STEPS; k++) {
        double angle = own->from + k * own->step;
        if (isnan(own->g[k]) &&
            !poly_marginal_integral(p->shape, p->corners, p->area, p->centre,
                                    (poly_point){cos(angle), sin(angle)}, &own->g[k]))
            return POLY_NO_MEMORY;
    }
    own->error = 0;
    for (const double *g = own->g; g + 6 <= own->g + STEPS; g++)
        own->error += 0.35 / 2 * own->step *
                      fabs((g[0] - g[3]) + (g[6] - g[3]) - 6 * ((g[1] - g[3]) + (g[5] - g[3])) +
                           15 * ((g[2] - g[3]) + (g[4] - g[3])));
    return POLY_OK;
}

static bool halve(projecting *p, size_t index)
{
    panel whole = p->panels.items[index],
          halves[2] = {{whole.from, whole.step / 2, .error = 0},
                       {whole.from + STEPS * whole.step / 2, whole.step / 2, .error = 0}};
    for (int k = 0; k <= STEPS; k++) {
        halves[0].g[k] = k % 2 ? NAN : whole.g[k / 2];
        halves[1].g[k] = k % 2 ? NAN : whole.g[(STEPS + k) / 2];
    }
    p->panels.items[index] = halves[0];
    return POLY_PUSH(p->panels, halves[1]);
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
         count < p->panels.count && STEPS * (double)p->panels.count <= directions;) {
        POLY_TRY(poly_run_jobs(&quiet, count = p->panels.count, fill_panel, p));
        poly_sum sum = {0, 0};
        double all = 0;
        for (const panel *own = p->panels.items; own < p->panels.items + count; own++) {
            const double *g = own->g;
            poly_sum_add(&sum, own->step / 45 *
                                   (7 * (g[0] + g[8]) + 32 * (g[1] + g[3] + g[5] + g[7]) +
                                    12 * (g[2] + g[6]) + 14 * g[4]));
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
    if (noise > 1e-6 && noise > tolerance / 2)
        return POLY_OK;
    for (int i = 0; i < FIRST_PANELS; i++) {
        panel own = {M_PI * i / FIRST_PANELS, M_PI / FIRST_PANELS / STEPS, .error = 0};
        for (int k = 0; k <= STEPS; k++)
            own.g[k] = NAN;
        if (!POLY_PUSH(p.panels, own))
            return POLY_NO_MEMORY;
    }
    poly_status status =
        refine(&p, fmax(tolerance - noise, noise / 4), directions, options, value, error);
    *error += noise * *value;
    free(p.panels.items);
    return status;
}
