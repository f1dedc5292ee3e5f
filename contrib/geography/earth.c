/* Sums round a ring, by the theorems of Green and Stokes. */
#include "geography/earth.h"

#define LONG_EDGE 5 /* degrees; the chord of a longer edge says little about its course */

/* Degrees. On a map whose centre is off by this, a shape of that size is distorted by 1e-5. */
#define CENTRE_SLACK 0.25
/* Of a shape's width plus its height. The centroid of a strip along a parallel is outside its box
 * by less. */
#define BOX_MARGIN 0.1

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

double true_area(const ground *g, size_t r)
{
    poly_ring ring = g->rings.rings.items[r];
    double area = 0, base = ring.count ? zone(ring.points[0].y) : 0;
    for (size_t i = 0; i < ring.count; i++) {
        double height = mean_zone(ring.points[i], ring.points[(i + 1) % ring.count]) - base;
        area -= eastward(ring, i) * height;
    }
    int pole = g->poles.items[r];
    return pole ? area + turn_of(ring) * (zone(90 * pole) - base) : area;
}

typedef struct vector {
    double x, y, z;
} vector;

typedef struct angle {
    double degrees, sin, cos;
} angle;

static angle angle_of(double degrees)
{
    return (angle){degrees, sin(degrees * DEGREE), cos(degrees * DEGREE)};
}

/* The same, but quicker near a known angle. The terms left out of the series are under 1e-18. */
static inline angle angle_near(angle known, double degrees)
{
    double x = (degrees - known.degrees) * DEGREE, xx = x * x;
    if (fabs(x) > 0.04)
        return angle_of(degrees);
    double s = x * (1 + xx * (-1.0 / 6 + xx * (1.0 / 120 + xx * (-1.0 / 5040))));
    double c = 1 + xx * (-0.5 + xx * (1.0 / 24 + xx * (-1.0 / 720 + xx * (1.0 / 40320))));
    return (angle){degrees, known.sin * c + known.cos * s, known.cos * c - known.sin * s};
}

static vector on_sphere(angle longitude, angle latitude)
{
    return (vector){latitude.cos * longitude.cos, latitude.cos * longitude.sin, latitude.sin};
}

static vector plus(vector a, double times, vector b)
{
    return (vector){a.x + times * b.x, a.y + times * b.y, a.z + times * b.z};
}

static double length_of(vector v)
{
    return hypot(hypot(v.x, v.y), v.z);
}

/* The sum of a x b over a ring points to the centroid of the area on its left. This also sets the
 * mean of the corners, and the part of the sum that chords miss: an arc of length t has t / sin t
 * times the moment of its chord. */
static vector moment_of(poly_ring ring, vector *mean, vector *missed)
{
    angle x = angle_of(ring.points->x), y = angle_of(ring.points->y);
    vector moment = {0, 0, 0}, first = on_sphere(x, y), a = first;
    double share = 1 / (double)ring.count;
    *mean = *missed = moment;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point p = ring.points[i], q = ring.points[i + 1 < ring.count ? i + 1 : 0];
        double east = eastward(ring, i);
        int pieces = fabs(east) > LONG_EDGE && !at_pole(p) && !at_pole(q) ? (int)fabs(east) : 1;
        *mean = plus(*mean, share, a);
        for (int k = 1; k <= pieces; k++) {
            poly_point next = q;
            if (k < pieces)
                next = (poly_point){p.x + east * k / pieces, p.y + (q.y - p.y) * k / pieces};
            vector end = on_sphere(angle_near(x, next.x), angle_near(y, next.y));
            vector b = plus(end, -1, a), from = plus(a, -1, first);
            vector cross = {from.y * b.z - from.z * b.y, from.z * b.x - from.x * b.z,
                            from.x * b.y - from.y * b.x};
            vector whole = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
            moment = plus(moment, 1, cross);
            *missed = plus(*missed, (b.x * b.x + b.y * b.y + b.z * b.z) / 6, whole);
            a = end;
        }
    }
    return moment;
}

static poly_point direction_of(vector v)
{
    return (poly_point){atan2(v.y, v.x) / DEGREE, atan2(v.z, hypot(v.x, v.y)) / DEGREE};
}

/* Sets the centroid as the chords of the edges give it, and returns it as their arcs do. */
static poly_point centroid_of(const ground *g, poly_point *by_chords)
{
    vector total = {0, 0, 0}, all_missed = total;
    for (size_t r = 0; r < g->rings.rings.count; r++) {
        poly_ring ring = g->rings.rings.items[r];
        if (!ring.count || ring.hole)
            continue;
        vector mean, missed, moment = moment_of(ring, &mean, &missed);
        /* The moment of a small ring points through it, or the opposite way. */
        bool small = length_of(mean) > 0.99 && length_of(moment) < 0.1 && !g->poles.items[r];
        bool clockwise = small ? moment.x * mean.x + moment.y * mean.y + moment.z * mean.z < 0
                               : true_area(g, r) < 0;
        total = plus(total, clockwise ? -1 : 1, moment);
        all_missed = plus(all_missed, clockwise ? -1 : 1, missed);
        total = plus(total, 1e-14, mean); /* it stands in for a ring whose areas cancel */
    }
    *by_chords = direction_of(total);
    return direction_of(plus(total, 1, all_missed));
}

/* The centre by chords is kept where it is good enough, so that saved results keep their last
 * digits. In a thin shape even arcs are too far from the edges, and the centroid may be anywhere.
 * So it counts only if it is near the box round the shape. */
poly_point centre_of(const ground *g)
{
    poly_point by_chords, centre = centroid_of(g, &by_chords);
    const poly_point *corners = g->rings.corners.items;
    poly_point low = {0, INFINITY}, high = {0, -INFINITY}; /* east of the first corner */
    for (size_t i = 0; i < g->rings.corners.count; i++) {
        double east = corners[i].x - corners->x;
        if (fabs(east) > 180)
            east = fabs(east) == 360 ? east : remainder(east, 360);
        low =
            (poly_point){east < low.x ? east : low.x, corners[i].y < low.y ? corners[i].y : low.y};
        high = (poly_point){east > high.x ? east : high.x,
                            corners[i].y > high.y ? corners[i].y : high.y};
    }
    double apart = fabs(remainder(centre.x - by_chords.x, 360)) + fabs(centre.y - by_chords.y);
    if (apart < CENTRE_SLACK)
        centre = by_chords;
    if (g->rings.corners.count && high.x - low.x < 180) {
        poly_point middle = {corners->x + (low.x + high.x) / 2, (low.y + high.y) / 2};
        double margin = BOX_MARGIN * (high.x - low.x + high.y - low.y);
        if (fabs(remainder(centre.x - middle.x, 360)) > (high.x - low.x) / 2 + margin ||
            fabs(centre.y - middle.y) > (high.y - low.y) / 2 + margin)
            centre = middle;
    }
    return (poly_point){remainder(centre.x + g->offset, 360), centre.y};
}
