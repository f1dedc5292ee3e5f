/* The measures, and what may be asked of each. */
#include "measure/measures.h"

#include "base/error.h"
#include "measure/closed_forms.h"

#include <math.h>

enum { MOST_DIGITS = 10000 };

static const poly_measure_info measures[] = {
    {.kind = POLY_BEER,
     .domain = POLY_OVER_CHORDS,
     .integral = POLY_INTEGRAL_BEER,
     .over_points = POLY_BEERPOINTS,
     .closed_form = poly_bc_beer,
     .has_corner_terms = true},
    {.kind = POLY_L1,
     .domain = POLY_OVER_AXES,
     .metric = POLY_TAXICAB,
     .over_points = POLY_L1POINTS},
    {.kind = POLY_L2,
     .domain = POLY_OVER_CHORDS,
     .metric = POLY_EUCLIDEAN,
     .integral = POLY_INTEGRAL_L2,
     .over_points = POLY_L2POINTS,
     .closed_form = poly_bc_l2,
     .has_corner_terms = true},
    {.kind = POLY_L2STRAIGHT, .domain = POLY_OVER_BOUNDARY},
    {.kind = POLY_BEERPOINTS, .domain = POLY_OVER_WEIGHTS, .each = POLY_BEEREACH},
    {.kind = POLY_L1POINTS,
     .domain = POLY_OVER_WEIGHTS,
     .metric = POLY_TAXICAB,
     .each = POLY_L1EACH,
     .pair = POLY_L1PAIR},
    {.kind = POLY_L2POINTS,
     .domain = POLY_OVER_WEIGHTS,
     .metric = POLY_EUCLIDEAN,
     .each = POLY_L2EACH,
     .pair = POLY_L2PAIR},
    {.kind = POLY_VISPAIRS, .domain = POLY_OVER_SITES, .each = POLY_SEES},
    {.kind = POLY_L1SUM, .domain = POLY_OVER_POINT_SET},
};

const poly_measure_info *poly_measure_of(poly_kind kind)
{
    for (size_t i = 0; i < sizeof measures / sizeof *measures; i++)
        if (measures[i].kind == kind)
            return &measures[i];
    return NULL;
}

bool poly_is_length(poly_kind kind)
{
    const poly_measure_info *measure = poly_measure_of(kind);
    return measure && (poly_is_distance(measure) || measure->domain == POLY_OVER_BOUNDARY ||
                       measure->domain == POLY_OVER_POINT_SET);
}

poly_kind poly_over_points(poly_kind kind)
{
    const poly_measure_info *measure = poly_measure_of(kind);
    return measure && measure->over_points ? measure->over_points : kind;
}

/* The first thing that is asked for and that the measure lacks, or null. */
static const char *lacking(const poly_measure_info *measure, const poly_request *r)
{
    bool chords = measure->domain == POLY_OVER_CHORDS;
    if (r->partial && !chords && measure->domain != POLY_OVER_AXES)
        return "partial sums";
    if (r->corners && !measure->has_corner_terms)
        return "corner terms";
    if (r->digits && !measure->closed_form)
        return "formula";
    if (r->shards && !chords)
        return "shards";
    const poly_measure_info *over_points = poly_measure_of(poly_over_points(measure->kind));
    if (r->pairs && !over_points->pair)
        return "pairs";
    bool points = r->points || r->grid != 0 || r->each || r->clip || r->snap != 0;
    return points && !over_points->each ? "version for given points" : NULL;
}

poly_status poly_check_request(const poly_request *r, poly_error *error)
{
    const poly_measure_info *measure = poly_measure_of(r->measure);
    if (!measure)
        return poly_fail(error, POLY_BAD_INPUT, "there is no measure %d", (int)r->measure);
    if (lacking(measure, r))
        return poly_fail(error, POLY_BAD_INPUT, "%s has no %s", poly_kind_name(r->measure),
                         lacking(measure, r));
    if (r->corners + (r->shards != 0) + (r->digits || r->partial) + (r->points != NULL) +
            (r->grid != 0) >
        1)
        return poly_fail(error, POLY_BAD_INPUT, "the request has fields that exclude each other");
    if (r->digits < 0 || r->digits > MOST_DIGITS || r->shard > r->shards ||
        r->shard < (r->shards != 0))
        return poly_fail(error, POLY_BAD_INPUT, "the digits or the shard is out of range");
    return poly_check_placing(r, error);
}

poly_status poly_check_placing(const poly_request *r, poly_error *error)
{
    if (!isfinite(r->grid) || r->grid < 0 || !isfinite(r->snap) || r->snap < 0 ||
        (r->points && r->grid != 0))
        return poly_fail(error, POLY_BAD_INPUT, "the grid or the distance to snap is out of range");
    if (r->points && (r->points->failure || !r->points->points))
        return poly_fail(error, POLY_BAD_INPUT, "the points must be read as POLY_POINTS");
    return POLY_OK;
}
