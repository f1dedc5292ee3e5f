/* Rings in longitude and latitude. */
#include "project/course.h"

/* In degrees: the first is what arithmetic in doubles leaves, and the second, about 2 m, is the
 * spacing of single precision at 180. That one is used only if a shape comes so near from both
 * sides. */
#define ROUNDING 1e-9
#define COARSE_ROUNDING 2e-5

#define LONG_EDGE 90 /* degrees; the chord of a longer edge says little about its course */

static bool reaches(const poly_point *corners, size_t count, double longitude)
{
    for (size_t i = 0; i < count; i++)
        if (fabs(corners[i].x - longitude) <= COARSE_ROUNDING)
            return true;
    return false;
}

double mend_seam(poly_point *corners, size_t count)
{
    double shift = reaches(corners, count, 360) && reaches(corners, count, 0) ? 180 : 0;
    double slack = shift > 0 || (reaches(corners, count, 180) && reaches(corners, count, -180))
                       ? COARSE_ROUNDING
                       : ROUNDING;
    for (poly_point *p = corners; p < corners + count; p++) {
        p->x -= shift;
        p->x = fabs(fabs(p->x) - 180) <= slack ? copysign(180, p->x) : p->x;
        p->y = fabs(fabs(p->y) - 90) <= slack ? copysign(90, p->y) : p->y;
    }
    return shift;
}

/* The nearest corner before (step -1) or after a corner that is at another place. */
static poly_point neighbour(poly_ring ring, size_t corner, int step)
{
    poly_point own = ring.points[corner], other = own;
    for (size_t k = 1; k < ring.count && other.x == own.x && other.y == own.y; k++)
        other = ring.points[(step > 0 ? corner + k : corner + ring.count - k) % ring.count];
    return other;
}

bool goes_round_the_world(poly_ring ring, size_t edge)
{
    size_t next = (edge + 1) % ring.count;
    poly_point a = ring.points[edge], b = ring.points[next];
    if (fabs(b.x - a.x) != 360)
        return false;
    poly_point before = neighbour(ring, edge, -1), after = neighbour(ring, next, 1);
    return before.x == a.x && after.x == b.x && (a.y - before.y) * (after.y - b.y) < 0;
}

double eastward(poly_ring ring, size_t edge)
{
    poly_point a = ring.points[edge], b = ring.points[(edge + 1) % ring.count];
    return at_pole(a) || at_pole(b) || fabs(b.x - a.x) <= 180 || goes_round_the_world(ring, edge)
               ? b.x - a.x
               : remainder(b.x - a.x, 360);
}

bool circles_a_pole(poly_ring ring)
{
    double east = 0;
    for (size_t i = 0; i < ring.count; i++)
        east += eastward(ring, i);
    return fabs(east) > 180;
}

/* The area between the equator and a latitude, for each degree of longitude (Snyder, Map
 * Projections: A Working Manual, equation 3-12). */
static double zone(double latitude)
{
    double e = sqrt(ECCENTRICITY_SQUARED), s = sin(latitude * DEGREE);
    return DEGREE * EQUATORIAL_RADIUS * EQUATORIAL_RADIUS * (1 - e * e) / 2 *
           (s / (1 - e * e * s * s) + atanh(e * s) / e);
}

/* By the midpoint rule, in steps of at most a tenth of a degree. */
static double mean_zone(poly_point a, poly_point b)
{
    if (at_pole(a) || at_pole(b)) /* it runs along a meridian, and turns at the pole */
        return zone(at_pole(a) ? a.y : b.y);
    int steps = 1 + (int)(10 * fabs(b.y - a.y));
    double sum = 0;
    for (int i = 0; i < steps; i++)
        sum += zone(a.y + (b.y - a.y) * (i + 0.5) / steps);
    return sum / steps;
}

double true_area(poly_ring ring)
{
    double area = 0, east = 0, base = ring.count ? zone(ring.points[0].y) : 0;
    for (size_t i = 0; i < ring.count; i++) {
        double step = eastward(ring, i);
        area -= step * (mean_zone(ring.points[i], ring.points[(i + 1) % ring.count]) - base);
        east += step;
    }
    if (fabs(east) < 180)
        return area;
    double north = area + east * (zone(90) - base), south = area - east * (zone(90) + base);
    return fabs(north) < fabs(south) ? north : south;
}

typedef struct vector {
    double x, y, z;
} vector;

static vector on_sphere(poly_point p)
{
    return (vector){cos(p.y * DEGREE) * cos(p.x * DEGREE), cos(p.y * DEGREE) * sin(p.x * DEGREE),
                    sin(p.y * DEGREE)};
}

static vector plus(vector a, double times, vector b)
{
    return (vector){a.x + times * b.x, a.y + times * b.y, a.z + times * b.z};
}

/* By Stokes, the sum of a x b over a ring points to the centroid of the area on its left. */
static vector moment_of(poly_ring ring)
{
    vector moment = {0, 0, 0}, first = on_sphere(ring.points[0]), a = first;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point p = ring.points[i], q = ring.points[(i + 1) % ring.count];
        double east = eastward(ring, i);
        int pieces = fabs(east) > LONG_EDGE && !at_pole(p) && !at_pole(q) ? (int)fabs(east) : 1;
        for (int k = 1; k <= pieces; k++) {
            vector end = on_sphere(k == pieces ? q
                                               : (poly_point){p.x + east * k / pieces,
                                                              p.y + (q.y - p.y) * k / pieces});
            vector b = plus(end, -1, a), from = plus(a, -1, first);
            moment = plus(moment, 1,
                          (vector){from.y * b.z - from.z * b.y, from.z * b.x - from.x * b.z,
                                   from.x * b.y - from.y * b.x});
            a = end;
        }
    }
    return moment;
}

poly_point centre_of(const poly_ring *rings, size_t count)
{
    vector total = {0, 0, 0};
    for (const poly_ring *ring = rings; ring < rings + count; ring++) {
        vector mean = {0, 0, 0};
        for (size_t i = 0; i < ring->count; i++)
            mean = plus(mean, 1 / (double)ring->count, on_sphere(ring->points[i]));
        vector moment = ring->count && !ring->hole ? moment_of(*ring) : (vector){0, 0, 0};
        /* The moment of a small ring points through it, or the opposite way. */
        bool small = hypot(hypot(mean.x, mean.y), mean.z) > 0.99 &&
                     hypot(hypot(moment.x, moment.y), moment.z) < 0.1;
        bool clockwise = small ? moment.x * mean.x + moment.y * mean.y + moment.z * mean.z < 0
                               : true_area(*ring) < 0;
        total = plus(total, clockwise ? -1 : 1, moment);
        total = plus(total, 1e-14, mean); /* it stands in for a ring whose areas cancel */
    }
    return (poly_point){atan2(total.y, total.x) / DEGREE,
                        atan2(total.z, hypot(total.x, total.y)) / DEGREE};
}
