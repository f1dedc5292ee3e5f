/* A contest in double precision, which settles nearly all. */
#include "map/contest.h"

/* The end of an arc is in doubt if rounding is magnified so many times in its radius. That keeps
 * the error of a farthest distance near 1e-13. */
#define MOST_CONDITION 256

typedef double real;
#define ENVELOPE poly_envelope

static inline real root(real x)
{
    return sqrt(x);
}

static inline real cross(poly_point a, poly_point b, poly_point c, poly_point d)
{
    return poly_cross(a, b, c, d);
}

static inline real lead_of(const poly_apex *own, const poly_apex *other)
{
    return (own->distance - other->distance) + (own->rest - other->rest);
}

/* In doubled precision, and the same to the last digit for either order of the two. */
static real squares_apart(const poly_apex *own, const poly_apex *other)
{
    poly_sum distances = poly_two_sum(own->distance, -other->distance);
    poly_sum rests = poly_two_sum(own->rest, -other->rest);
    poly_sum lead = poly_two_sum(distances.high, rests.high);
    lead.low += distances.low + rests.low;
    poly_point from = {-lead.low, 0}, to = {lead.high, 0};
    poly_sum squared_lead =
        poly_cross_doubled(from, to, poly_quarter_turn(from), poly_quarter_turn(to));
    poly_sum square = poly_cross_doubled(own->at, other->at, poly_quarter_turn(own->at),
                                         poly_quarter_turn(other->at));
    return poly_sum_value(poly_sum_minus(square, squared_lead));
}

#include "map/envelope.h"

/* Whether an end of an arc may lie beyond a radius, and is not known well. The nearness is off by a
 * few roundings of its terms, and by its slope times the rounding of s. */
static bool is_in_doubt(const curve *c, double s, double radius)
{
    double x = s - c->origin, slope = c->q[1] + 2 * c->q[2] * x;
    double terms = c->terms + fabs(c->q[1] * x) + fabs(c->q[2] * x * x) + fabs(slope * s);
    double least = nearness(c, s) - POLY_SURE_MARGIN * terms;
    bool falls_short = least > 0 && least * radius > 1 + s * s;
    return !falls_short && !(terms < MOST_CONDITION * nearness(c, s));
}

static bool has_end_in_doubt(const envelope *e, double radius)
{
    if (radius > e->frame.reach)
        return false;
    for (const sector *s = e->sectors.items; s < e->sectors.items + e->sectors.count; s++) {
        const curve *bound = &e->curves.items[s->bound];
        if (is_in_doubt(bound, s->from, radius) || is_in_doubt(bound, s->to, radius))
            return true;
    }
    return false;
}

void poly_contest_free(poly_contest *contest)
{
    if (contest->envelope)
        envelope_free(contest->envelope);
    POLY_FREE(contest->envelope, contest->ends.items);
}

bool poly_hold_contest(poly_contest *contest, const poly_piece *piece, poly_rival *rivals,
                       size_t count)
{
    if (!contest->envelope)
        contest->envelope = POLY_ZEROED(envelope, 1);
    if (!contest->envelope || !find_cell(contest->envelope, piece, rivals, count))
        return false;
    if (has_end_in_doubt(contest->envelope, contest->known_radius))
        return poly_hold_close_contest(contest, piece, rivals, count);
    return report(contest->envelope, contest);
}
