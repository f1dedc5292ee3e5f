/* The Beer index from shadows. It is a difference, and so loses digits as it nears 0. Each attempt
 * has an error bound, and where that is too large the next is tried: the vector kernel in doubles,
 * the plain kernel in long doubles, and then the rotating trapezoids, whose terms are all positive.
 */
#include "base/jobs.h"
#include "base/random.h"
#include "integral/shadows.h"
#include "measure/methods.h"
#include "mesh/sampler.h"

#include <math.h>

/* Each hole adds about as much to the bound as a whole shape without holes has. With more holes
 * than this, the vector kernel's would nearly always be too large. */
enum { FEW_HOLES = 40, VIEWPOINTS = 32 };

/* A shard is judged by a rough value of the whole, which may be this many times too large. */
#define ROUGHNESS 2

static poly_status integrate(poly_measurement *m, poly_bounded *seen, double *allowed,
                             bool *in_long_doubles)
{
    poly_shadows shadows;
    poly_status status =
        poly_shadows_init(&shadows, m->mesh, &m->options) ? POLY_OK : POLY_NO_MEMORY;
    if (m->shape->ring_count - m->shape->part_count > FEW_HOLES * m->shape->part_count)
        shadows.kernel = NULL;
    while (status == POLY_OK) {
        status = poly_shadows_integrate(&shadows, m->share, &m->options, seen, NULL);
        *allowed = POLY_ACCURACY * (m->share.count > 1 ? m->rough_value / ROUGHNESS / m->share.count
                                                       : poly_sum_value(seen->value));
        if (!shadows.kernel || seen->bound <= *allowed)
            break;
        shadows.kernel = NULL;
    }
    *in_long_doubles = !shadows.kernel;
    poly_shadows_free(&shadows);
    return status;
}

poly_status poly_by_shadows(poly_measurement *m, poly_error *error)
{
    poly_bounded seen;
    double allowed = 0;
    bool in_long_doubles;
    POLY_TRY(poly_need_mesh(m, error));
    POLY_TRY(poly_explain(integrate(m, &seen, &allowed, &in_long_doubles), error));
    if (m->share.count == 1 && !(seen.bound <= allowed))
        return poly_by_chords(m, error);
    poly_name_method(m, in_long_doubles ? "shadows in long doubles" : "shadows");
    /* A shard cannot change its method alone, so it reports what it could not reach. */
    bool exact = seen.bound <= allowed * m->share.count;
    return poly_normalise(m, (poly_estimate){poly_sum_value(seen.value), exact ? 0 : seen.bound},
                          &m->result, error);
}

poly_status poly_find_rough_value(poly_measurement *m, poly_error *error)
{
    POLY_TRY(poly_need_mesh(m, error));
    poly_sampler sampler;
    poly_visibility visibility = {0};
    uint64_t random = 0;
    long double area = 0, unused;
    bool ok = poly_sampler_init(&sampler, m->mesh);
    for (int i = 0; ok && i < VIEWPOINTS; i++) {
        poly_located from = poly_sampler_draw(&sampler, NULL, (i + 0.5) / VIEWPOINTS, &random);
        visibility.seen.count = 0;
        ok = from.corner >= 0 ||
             poly_visibility_from_point(&visibility, m->mesh, from.at, from.triangle);
        const poly_visible_corner *seen = visibility.seen.items;
        for (size_t k = 1; ok && k < visibility.seen.count; k++)
            area += poly_fan_area(m->shape, from.at, seen[k - 1].eta, seen[k - 1].corner,
                                  seen[k].corner, &unused);
    }
    poly_visibility_free(&visibility);
    poly_sampler_free(&sampler);
    m->rough_value = (double)area / VIEWPOINTS * m->shape->area;
    return ok ? POLY_OK : poly_no_memory(error);
}

/* The plain kernel, so that a small corner's term keeps its digits beside the large ones. */
poly_status poly_add_shadow_terms(poly_measurement *m, poly_error *error)
{
    POLY_TRY(poly_need_mesh(m, error));
    poly_shadows shadows;
    poly_bounded seen;
    double *terms = POLY_ZEROED(double, m->shape->count);
    bool ok = poly_shadows_init(&shadows, m->mesh, &m->options) && terms;
    shadows.kernel = NULL;
    poly_status status = poly_explain(
        ok ? poly_shadows_integrate(&shadows, POLY_ALL, &m->options, &seen, terms) : POLY_NO_MEMORY,
        error);
    for (int32_t c = 0; status == POLY_OK && c < m->shape->count; c++) {
        int32_t given = poly_given_corner(m, c);
        double term = fmax(terms[c], 0);
        if (poly_is_reflex(m->shape, c))
            poly_results_add(m->results,
                             &(poly_record){.kind = POLY_BEERCORNER,
                                            .index = given,
                                            .at = m->given->given[given],
                                            .value = term / m->all_pairs,
                                            .integral = ldexpl(term, -4 * m->shape->scale)});
    }
    poly_shadows_free(&shadows);
    free(terms);
    return status;
}
