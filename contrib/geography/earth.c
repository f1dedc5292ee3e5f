/* Sums round a ring, by the theorems of Green and Stokes. */
#include "geography/earth.h"

#define LONG_EDGE 5   /* degrees; the chord of a longer edge says little about its course */
#define ROUGH_EDGE 90 /* the same, for the rough centre that saved results were mapped from */

/* Degrees. On a map whose centre is off by this, a shape of that size is distorted by 1e-5. */
#define CENTRE_SLACK 0.25

/* Of a large shape's radius. Distortion grows as the square of the distance from the centre, and
 * the mean of that square is about a third of the radius squared, or more. So a centre that is off
 * by this adds about 6% to the mean distortion that the shape has in any case. */
#define RELATIVE_SLACK (1.0 / 7)
/* Of a shape's width plus its height. The centroid of a strip along a parallel is outside its box
 * by less. */
#define BOX_MARGIN 0.1

#define STEPS_PER_DEGREE 10 /* of latitude, in the integral along an edge */
#define SERIES_REACH 0.04   /* radians, for angle_near */

/* A ring is small if the mean of its corners is this near to the unit sphere, and its moment is
 * this short. Both are rules of thumb. */
#define SMALL_RING_MEAN 0.99
#define SMALL_RING_MOMENT 0.1
/* So much of the mean of a ring's corners stands in for its moment, should its areas cancel. */
#define MEAN_WEIGHT 1e-14

/* The area between the equator and a latitude, for each degree of longitude (Snyder, Map
 * Projections: A Working Manual, equation 3-12). */
static double zone(double latitude)
{
    double e = sqrt(ECCENTRICITY_SQUARED);
    double s = sin(latitude * DEGREE);
    return DEGREE * EQUATORIAL_RADIUS * EQUATORIAL_RADIUS * (1 - e * e) / 2 *
           (s / (1 - e * e * s * s) + atanh(e * s) / e);
}

/* The mean of `zone` along an edge, by the midpoint rule. */
static double mean_zone(poly_point a, poly_point b)
{
    if (at_pole(a) || at_pole(b)) /* it runs along a meridian, and turns at the pole */
        return zone(at_pole(a) ? a.y : b.y);
    int steps = 1 + (int)(STEPS_PER_DEGREE * fabs(b.y - a.y));
    double sum = 0;
    for (int i = 0; i < steps; i++)
        sum += zone(a.y + (b.y - a.y) * (i + 0.5) / steps);
    return sum / steps;
}

double true_area(const ground *g, size_t r)
{
    poly_ring ring = g->rings.rings.items[r];
    double area = 0;
    double base = ring.count ? zone(ring.points[0].y) : 0;
    for (size_t i = 0; i < ring.count; i++) {
        double height = mean_zone(ring.points[i], edge_end(ring, i)) - base;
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
    double x = (degrees - known.degrees) * DEGREE;
    double xx = x * x;
    if (fabs(x) > SERIES_REACH)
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

static double dot(vector a, vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static vector cross(vector a, vector b)
{
    return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static double length_of(vector v)
{
    return hypot(hypot(v.x, v.y), v.z);
}

/* The sum of a x b over a ring points to the centroid of the area on its left. This also sets the
 * mean of the corners, and the part of the sum that chords miss: an arc of length t has t / sin t
 * times the moment of its chord. */
static vector moment_of(poly_ring ring, double long_edge, vector *mean, vector *missed)
{
    angle longitude = angle_of(ring.points->x);
    angle latitude = angle_of(ring.points->y);
    vector first = on_sphere(longitude, latitude);
    vector start = first;
    vector moment = {0, 0, 0};
    double share = 1 / (double)ring.count;
    *mean = (vector){0, 0, 0};
    *missed = (vector){0, 0, 0};
    for (size_t i = 0; i < ring.count; i++) {
        poly_point p = ring.points[i];
        poly_point q = edge_end(ring, i);
        double east = eastward(ring, i);
        bool is_long = fabs(east) > long_edge && !at_pole(p) && !at_pole(q);
        int pieces = is_long ? (int)fabs(east) : 1;
        *mean = plus(*mean, share, start);
        for (int k = 1; k <= pieces; k++) {
            poly_point next = q;
            if (k < pieces)
                next = (poly_point){p.x + east * k / pieces, p.y + (q.y - p.y) * k / pieces};
            vector end = on_sphere(angle_near(longitude, next.x), angle_near(latitude, next.y));
            vector chord = plus(end, -1, start);
            vector from_first = plus(start, -1, first);
            moment = plus(moment, 1, cross(from_first, chord));
            *missed = plus(*missed, dot(chord, chord) / 6, cross(start, chord));
            start = end;
        }
    }
    return moment;
}

static poly_point direction_of(vector v)
{
    return (poly_point){atan2(v.y, v.x) / DEGREE, atan2(v.z, hypot(v.x, v.y)) / DEGREE};
}

/* Sets the centroid as the chords of the edges give it, and returns it as their arcs do. An edge
 * that spans more than `long_edge` degrees of longitude is first cut into pieces of about one. */
static poly_point centroid_of(const ground *g, double long_edge, poly_point *by_chords)
{
    vector total = {0, 0, 0}, all_missed = {0, 0, 0};
    for (size_t r = 0; r < g->rings.rings.count; r++) {
        poly_ring ring = g->rings.rings.items[r];
        if (!ring.count || ring.hole)
            continue;
        vector mean, missed;
        vector moment = moment_of(ring, long_edge, &mean, &missed);
        /* The moment of a small ring points through it, or the opposite way. */
        bool small = length_of(mean) > SMALL_RING_MEAN && length_of(moment) < SMALL_RING_MOMENT &&
                     !g->poles.items[r];
        bool clockwise = small ? dot(moment, mean) < 0 : true_area(g, r) < 0;
        double sign = clockwise ? -1 : 1;
        total = plus(total, sign, moment);
        all_missed = plus(all_missed, sign, missed);
        total = plus(total, MEAN_WEIGHT, mean);
    }
    *by_chords = direction_of(total);
    return direction_of(plus(total, 1, all_missed));
}

/* Sets the box round the corners, with longitudes counted east of the first corner. */
static void find_box(const ground *g, poly_point *low, poly_point *high)
{
    const poly_point *corners = g->rings.corners.items;
    double west = 0, east = 0, south = INFINITY, north = -INFINITY;
    for (size_t i = 0; i < g->rings.corners.count; i++) {
        double x = corners[i].x - corners->x;
        double y = corners[i].y;
        if (fabs(x) > 180 && fabs(x) != 360)
            x = remainder(x, 360);
        west = x < west ? x : west;
        east = x > east ? x : east;
        south = y < south ? y : south;
        north = y > north ? y : north;
    }
    *low = (poly_point){west, south};
    *high = (poly_point){east, north};
}

static double chord_between(poly_point a, poly_point b)
{
    vector from = on_sphere(angle_of(a.x), angle_of(a.y));
    vector to = on_sphere(angle_of(b.x), angle_of(b.y));
    return length_of(plus(to, -1, from));
}

/* Whether a map that is centred on `other` is about as good as one on the centroid. */
static bool is_good_centre(const ground *g, poly_point other, poly_point centroid)
{
    double apart = fabs(remainder(centroid.x - other.x, 360)) + fabs(centroid.y - other.y);
    if (apart < CENTRE_SLACK)
        return true;
    double radius = 0;
    for (size_t i = 0; i < g->rings.corners.count; i++)
        radius = fmax(radius, chord_between(centroid, g->rings.corners.items[i]));
    return chord_between(centroid, other) < RELATIVE_SLACK * radius;
}

/* The rough centre, by chords, is kept where it is good enough, so that saved results keep their
 * digits. In a thin shape even arcs are too far from the edges, and the centroid may be anywhere.
 * So it counts only if it is near the box round the shape. */
poly_point centre_of(const ground *g)
{
    poly_point low, high;
    find_box(g, &low, &high);
    double width = high.x - low.x;

    poly_point rough;
    poly_point centre = centroid_of(g, LONG_EDGE, &rough);
    if (width > LONG_EDGE)
        centroid_of(g, ROUGH_EDGE, &rough);
    if (is_good_centre(g, rough, centre))
        centre = rough;

    if (g->rings.corners.count && width < 180) {
        poly_point middle = {g->rings.corners.items->x + (low.x + high.x) / 2,
                             (low.y + high.y) / 2};
        double margin = BOX_MARGIN * (width + high.y - low.y);
        bool is_beside = fabs(remainder(centre.x - middle.x, 360)) > width / 2 + margin;
        bool is_above_or_below = fabs(centre.y - middle.y) > (high.y - low.y) / 2 + margin;
        if (is_beside || is_above_or_below)
            centre = middle;
    }
    return (poly_point){remainder(centre.x + g->offset, 360), centre.y};
}
