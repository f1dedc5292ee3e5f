/* L2 by patches, in the parts for which that is quicker than the rotating trapezoids. */
#include "base/jobs.h"
#include "integral/patches.h"
#include "measure/methods.h"

/* Settles one part if it suits patches. The tangents are laid out when the first such part comes.
 */
static poly_status try_part(poly_measurement *m, int32_t p, poly_tangents *tangents,
                            const poly_options *options)
{
    const poly_part *part = &m->shape->parts[p];
    if (m->settled && m->settled[p])
        return POLY_OK;
    poly_patch_survey survey;
    if (!poly_survey_patches(m->mesh, part, &survey))
        return POLY_NO_MEMORY;
    if (!survey.is_quicker)
        return POLY_OK;
    if (!tangents->mesh && !poly_tangents_init(tangents, m->mesh, options))
        return POLY_NO_MEMORY;
    tangents->breaks_ties = true;

    poly_phase phase = {options, (double)part->corners.first / m->shape->count,
                        (double)poly_corner_count(part) / m->shape->count};
    poly_options own = poly_phase_options(&phase);
    const poly_patch_kernel *kernel = POLY_FOR_WIDTH(poly_patches, poly_widest());
    double integral;
    poly_status status = poly_patches_integrate(tangents, part, &survey, kernel, &own, &integral);
    if (status != POLY_OK)
        return status == POLY_OVER_LIMIT ? POLY_OK : status;
    poly_name_method(m, "patches");
    return poly_settle_part(m, p, integral);
}

poly_status poly_settle_by_patches(poly_measurement *m, const poly_options *options,
                                   poly_error *error)
{
    poly_tangents tangents = {0};
    poly_status status = POLY_OK;
    for (int32_t p = 0; status == POLY_OK && p < m->shape->part_count; p++)
        status = try_part(m, p, &tangents, options);
    poly_tangents_free(&tangents);
    return poly_explain(status, error);
}
