/* Takes one corner at random from each of some equal spans, and looks at the edges that it sees. */
#include "integral/patch_survey.h"

#include "base/random.h"
#include "exact/predicates.h"
#include "sight/visibility.h"

/* With so few probes, the survey takes a few hundredths of the time of the integral. */
enum { CORNERS_PER_PROBE = 48, LEAST_PROBES = 4, MOST_PROBES = 64 };

/* The nearness of two edges is the sum of their lengths over the distance of their middles. One
 * pair whose middles nearly meet must not decide the mean. */
#define MOST_NEARNESS 20

/* With fewer corners, or a greater mean nearness, the trapezoids were as quick in trials on the
 * families of poly-generate. */
enum { LEAST_CORNERS = 80 };
#define MOST_MEAN_NEARNESS 0.5

static double nearness_of(const poly_shape *shape, int32_t e, int32_t f)
{
    poly_point a = shape->at[e], b = shape->at[shape->next[e]];
    poly_point c = shape->at[f], d = shape->at[shape->next[f]];
    double distance = poly_distance(poly_between(a, b, 0.5), poly_between(c, d, 0.5));
    return poly_lesser((poly_distance(a, b) + poly_distance(c, d)) / distance, MOST_NEARNESS);
}

bool poly_survey_patches(const poly_mesh *mesh, const poly_part *part, poly_patch_survey *survey)
{
    int32_t corners = poly_corner_count(part);
    *survey = (poly_patch_survey){false, 0};
    if (corners < LEAST_CORNERS || poly_part_has_holes(part) || poly_part_is_thin(part))
        return true;
    int32_t probes = corners / CORNERS_PER_PROBE;
    probes = probes < LEAST_PROBES ? LEAST_PROBES : probes > MOST_PROBES ? MOST_PROBES : probes;
    poly_visibility visibility = {0};
    uint64_t random = 0;
    double pairs = 0, nearness = 0;
    bool ok = true;
    for (int32_t i = 0; ok && i < probes; i++) {
        double share = (i + poly_uniform(&random)) / probes;
        int32_t corner = part->corners.first + (int32_t)(share * (corners - 1));
        visibility.seen.count = 0;
        ok = poly_visibility_from_corner(&visibility, mesh, corner);
        for (size_t k = 0; ok && k < visibility.seen.count; k++)
            nearness += nearness_of(mesh->shape, corner, visibility.seen.items[k].eta);
        pairs += (double)visibility.seen.count;
    }
    poly_visibility_free(&visibility);
    if (ok)
        *survey = (poly_patch_survey){nearness <= MOST_MEAN_NEARNESS * pairs,
                                      pairs / probes * corners / 2};
    return ok;
}
