/* A contest in quadruple precision. It is needed where a ray from the apex grazes a bound of its
 * cell, as from a source on a wall or in a long corridor. It takes some thirty times as long. */
#include "map/contest.h"

#include <float.h>

#if LDBL_MANT_DIG >= 113
typedef long double real;
#else
__extension__ typedef __float128 real;
#endif
#define ENVELOPE poly_close_envelope

/* Two steps of Newton's method give all 113 bits. */
static real root(real x)
{
    real guess = (real)sqrtl((long double)x);
    for (int step = 0; step < 2 && guess > 0; step++)
        guess = (guess + x / guess) / 2;
    return guess;
}

/* Where over 60 bits cancel, the exact value is the better one, although it is rounded to 53. */
#define LEAST_SHARE_LEFT 0x1p-60

static real cross(poly_point a, poly_point b, poly_point c, poly_point d)
{
    real left = ((real)b.x - a.x) * ((real)d.y - c.y);
    real right = ((real)b.y - a.y) * ((real)d.x - c.x);
    if (fabs((double)(left - right)) > LEAST_SHARE_LEFT * fabs((double)left))
        return left - right;
    return poly_cross_exact(a, b, c, d);
}

static real lead_of(const poly_apex *own, const poly_apex *other)
{
    return ((real)own->distance - other->distance) + ((real)own->rest - other->rest);
}

static real squares_apart(const poly_apex *own, const poly_apex *other)
{
    real x = (real)other->at.x - own->at.x, y = (real)other->at.y - own->at.y;
    real lead = lead_of(own, other);
    return x * x + y * y - lead * lead;
}

#include "map/envelope.h"

bool poly_hold_close_contest(poly_contest *contest, const poly_piece *piece, poly_rival *rivals,
                             size_t count)
{
    envelope e = {.has_entry = false};
    bool ok = find_cell(&e, piece, rivals, count) && report(&e, contest);
    envelope_free(&e);
    return ok;
}
