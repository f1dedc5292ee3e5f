/* The way from one system to another, for single places. */
#include "geography/passage.h"

#define DECIMALS 1e11 /* this takes away the noise of going there and back */

passage passage_between(const crs *from, const crs *to, poly_point near)
{
    return (passage){from, to, shift_between(from->datum, to->datum, near), 0, false};
}

bool computes_degrees(const passage *p)
{
    return !is_in_degrees(p->from) || p->shift.direction != PJ_IDENT;
}

/* In longitude and latitude a pole stays a pole, and a longitude stays on its own turn. */
poly_point place_of(const passage *p, poly_point degrees)
{
    degrees.x += p->offset;
    if (p->to->projection)
        return from_degrees(p->to, shifted(&p->shift, degrees));
    if (p->shift.direction == PJ_IDENT)
        return degrees;
    bool is_pole = at_pole(degrees);
    poly_point off_pole = {degrees.x, copysign(89, degrees.y)};
    poly_point image = shifted(&p->shift, is_pole ? off_pole : degrees);
    image.x += 360 * round((degrees.x - image.x) / 360);
    return (poly_point){image.x, is_pole ? degrees.y : image.y};
}

poly_point along_edge(const passage *p, poly_point a, poly_point b, double share)
{
    if (!p->from->projection) {
        if (at_pole(a))
            a.x = b.x;
        double east = at_pole(b) ? 0 : remainder(b.x - a.x, 360);
        return (poly_point){a.x + share * east, a.y + share * (b.y - a.y)};
    }
    poly_point start = from_degrees(p->from, (poly_point){a.x + p->offset, a.y});
    poly_point end = from_degrees(p->from, (poly_point){b.x + p->offset, b.y});
    poly_point at = {start.x + share * (end.x - start.x), start.y + share * (end.y - start.y)};
    poly_point degrees = to_degrees(p->from, at);
    return (poly_point){a.x + remainder(degrees.x - p->offset - a.x, 360), degrees.y};
}

static double rounded(double degrees)
{
    return round(degrees * DECIMALS) / DECIMALS + 0.0;
}

poly_point tidy_degrees(const passage *p, poly_point degrees)
{
    if (!computes_degrees(p))
        return degrees;
    if (fabs(degrees.x) > 180 + 1 / DECIMALS && !at_pole(degrees))
        degrees.x = remainder(degrees.x, 360);
    return p->rounds ? (poly_point){rounded(degrees.x), rounded(degrees.y)} : degrees;
}

poly_point convert_point(const passage *p, poly_point at)
{
    poly_point degrees = to_degrees(p->from, at);
    if (!(fabs(degrees.y) <= 90))
        return (poly_point){NAN, NAN};
    passage plain = *p;
    plain.offset = 0;
    at = place_of(&plain, degrees);
    if (p->to->projection)
        return at;
    at = tidy_degrees(p, at);
    if (fabs(at.x) > 180)
        at.x = remainder(at.x, 360);
    return from_degrees(p->to, at);
}
