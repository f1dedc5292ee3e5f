/* Checking a request against the table of kinds. */
#include "measure/request.h"

#include "base/error.h"
#include "format/closed_forms.h"

#include <math.h>

enum { MOST_DIGITS = 10000 };

/* The first thing that is asked for and that the measure lacks, or null. */
static const char *lacking(const poly_request *r)
{
    poly_domain domain = poly_kinds[r->measure].domain;
    poly_kind over_points = poly_over_points(r->measure);
    if (r->partial && domain != POLY_OVER_CHORDS && domain != POLY_OVER_AXES)
        return "partial sums";
    if (r->corners && !poly_kind_about(r->measure, POLY_OF_CORNER))
        return "corner terms";
    if (r->digits && !poly_closed_form(r->measure))
        return "formula";
    if (r->shards && domain != POLY_OVER_CHORDS)
        return "shards";
    if (r->pairs && !poly_kind_about(over_points, POLY_OF_PAIR))
        return "pairs";
    if (r->each && !poly_kind_about(over_points, POLY_OF_POINT))
        return "value for each point";
    bool points = r->points || r->grid != 0 || r->clip || r->snap != 0;
    return points && !poly_takes_points(r->measure) ? "version for given points" : NULL;
}

poly_status poly_check_request(const poly_request *r, poly_error *error)
{
    if (!poly_is_measure(r->measure))
        return poly_fail(error, POLY_BAD_INPUT, "there is no measure %d", (int)r->measure);
    if (r->measure == POLY_ISOVIST)
        return poly_fail(error, POLY_BAD_INPUT, "isovists are made by poly_item_isovists");
    if (lacking(r))
        return poly_fail(error, POLY_BAD_INPUT, "%s has no %s", poly_kind_name(r->measure),
                         lacking(r));
    if ((r->measure == POLY_BEERWITHIN) != (r->within != NULL))
        return poly_fail(error, POLY_BAD_INPUT, "beerwithin and a border need each other");
    if (r->sources && r->measure != POLY_L2FROM)
        return poly_fail(error, POLY_BAD_INPUT, "only l2from takes sources");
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
    for (const poly_item *const *file = r->sources; file && *file; file++)
        if ((*file)->failure || !(*file)->points)
            return poly_fail(error, POLY_BAD_INPUT, "the sources must be read as POLY_POINTS");
    return POLY_OK;
}
