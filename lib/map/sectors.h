/* The area that a ray from an apex sweeps along a line or a hyperbola, and the integral of r over
 * it. */
#ifndef POLY_MAP_SECTORS_H
#define POLY_MAP_SECTORS_H

#include <math.h>

typedef struct poly_moments {
    double area, radius;
} poly_moments;

/* atanh(z) / z, times 1 - z^2, for z from 0 to 1. */
static inline double poly_damped_atanh(double z)
{
    double q = z * z;
    if (q < 0x1p-8)
        return 1 - q * (2.0 / 3 +
                        q * (2.0 / 15 +
                             q * (2.0 / 35 + q * (2.0 / 63 + q * (2.0 / 99 + q * (2.0 / 143))))));
    return z < 1 ? (1 - q) * log((1 + z) / (1 - z)) / (2 * z) : 0;
}

/* A triangle with this area, whose sides are `near`, `far` and `base`. All terms are positive, so a
 * sliver loses no digits. */
static inline poly_moments poly_triangle_moments(double area, double near, double far, double base)
{
    double sum = near + far, slant = base > 0 ? (far - near) / base : 0,
           square = slant * slant < 1 ? slant * slant : 1;
    return (poly_moments){
        area,
        sum > 0 ? area * sum / 6 * (1 + square + (1 - square) * poly_damped_atanh(base / sum)) : 0};
}

/* The branch r = c cosh t - A, with b^2 = c^2 - A^2, on which r^2 d(angle) = b r dt. */
typedef struct poly_hyperbola {
    double c, a, b;
} poly_hyperbola;

/* Between two radii. `triangle` is the area under their chord, and `half_sine` the sine of half
 * their angle. As for Kepler's orbits, that gives sinh(dt / 2) with no difference of large numbers.
 */
static inline poly_moments poly_hyperbola_moments(poly_hyperbola h, double near, double far,
                                                  double triangle, double half_sine)
{
    double s = sqrt(near * far) * half_sine / h.b, q = s * s, cosh = sqrt(1 + q),
           sinh = 2 * s * cosh,
           over_t = q < 0x1p-10
                        ? s * q *
                              (4.0 / 3 -
                               q * (2.0 / 5 - q * (3.0 / 14 - q * (5.0 / 36 - q * (35.0 / 352)))))
                        : sinh - 2 * log(s + cosh),
           over_chord = 2 * s * q / (1 + cosh),
           middle = ((near + far) / 2 - h.a * q / (1 + cosh)) / cosh;
    return (poly_moments){triangle + h.b * h.a * over_t / 2,
                          h.b / 3 *
                              (middle * middle * sinh + 2 * h.a * middle * over_chord +
                               h.a * h.a * (2 * over_chord - over_t) - h.c * h.c * over_t / 2)};
}

#endif
