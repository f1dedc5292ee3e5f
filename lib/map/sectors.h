/* The area that a ray from an apex sweeps along a line or a hyperbola, and the integral of r over
 * it. */
#ifndef POLY_MAP_SECTORS_H
#define POLY_MAP_SECTORS_H

#include <math.h>

typedef struct poly_moments {
    double area, radius;
} poly_moments;

/* Below these squares of their arguments, the series of the two functions here are exact to
 * rounding. Above them, the closed forms lose under three digits of a term that is small anyway. */
#define POLY_ATANH_SERIES 0x1p-8
#define POLY_ASINH_SERIES 0x1p-10

/* atanh(z) / z, times 1 - z^2, for z from 0 to 1. */
static inline double poly_damped_atanh(double z)
{
    double q = z * z;
    if (q >= POLY_ATANH_SERIES)
        return z < 1 ? (1 - q) * log((1 + z) / (1 - z)) / (2 * z) : 0;
    double tail = 2.0 / 63 + q * (2.0 / 99 + q * (2.0 / 143));
    return 1 - q * (2.0 / 3 + q * (2.0 / 15 + q * (2.0 / 35 + q * tail)));
}

/* A triangle with this area, whose sides are `near`, `far` and `base`. All terms are positive, so a
 * sliver loses no digits. */
static inline poly_moments poly_triangle_moments(double area, double near, double far, double base)
{
    double sum = near + far;
    if (!(sum > 0))
        return (poly_moments){area, 0};
    double slant = base > 0 ? (far - near) / base : 0;
    double square = slant * slant < 1 ? slant * slant : 1;
    double factor = 1 + square + (1 - square) * poly_damped_atanh(base / sum);
    return (poly_moments){area, area * sum / 6 * factor};
}

/* The branch r = c cosh t - A, with b^2 = c^2 - A^2, on which r^2 d(angle) = b r dt. */
typedef struct poly_hyperbola {
    double c, a, b;
} poly_hyperbola;

/* sinh t - t, from s = sinh(t / 2) and c = cosh(t / 2). */
static inline double poly_sinh_excess(double s, double c)
{
    double q = s * s;
    if (q >= POLY_ASINH_SERIES)
        return 2 * s * c - 2 * log(s + c);
    double tail = 3.0 / 14 - q * (5.0 / 36 - q * (35.0 / 352));
    return s * q * (4.0 / 3 - q * (2.0 / 5 - q * tail));
}

/* Between two radii. `triangle` is the area under their chord, and `half_sine` the sine of half
 * their angle. As for Kepler's orbits, that gives sinh(dt / 2) with no difference of large numbers.
 */
static inline poly_moments poly_hyperbola_moments(poly_hyperbola h, double near, double far,
                                                  double triangle, double half_sine)
{
    double s = sqrt(near * far) * half_sine / h.b; /* sinh(dt / 2) */
    double q = s * s;
    double c = sqrt(1 + q); /* cosh(dt / 2) */
    double sinh_dt = 2 * s * c;
    double over_t = poly_sinh_excess(s, c);                     /* sinh dt - dt */
    double over_chord = 2 * s * q / (1 + c);                    /* sinh dt - 2 sinh(dt / 2) */
    double middle = ((near + far) / 2 - h.a * q / (1 + c)) / c; /* r at the middle t */
    double cubes = middle * middle * sinh_dt + 2 * h.a * middle * over_chord +
                   h.a * h.a * (2 * over_chord - over_t) - h.c * h.c * over_t / 2;
    return (poly_moments){triangle + h.b * h.a * over_t / 2, h.b / 3 * cubes};
}

#endif
