/* Estimates with an error bar. An estimator is a randomised rule of some size whose mean is the
 * true value. It is run twelve times, and Student's t gives the interval. */
#ifndef POLY_ESTIMATE_ESTIMATE_H
#define POLY_ESTIMATE_ESTIMATE_H

#include "integral/kernel.h"

/* An integral over pairs of points, in the shape's working units, and its 95% half-width. */
typedef struct poly_estimate {
    double value, error;
} poly_estimate;

enum { POLY_REPLICATES = 12 };

/* The half-width of an interval, in standard errors. Student's t for 11 degrees of freedom is 2.20.
 * The rest allows for the habit of stopping at a spread that is low by luck, and for errors that
 * are skewed. */
#define POLY_HALF_WIDTH 2.75

/* The share of a value that each half-width allows for rounding. */
#define POLY_ESTIMATE_ROUNDING 1e-14

/* The mean of at least POLY_REPLICATES values, and the half-width of its 95% interval. */
poly_estimate poly_mean_of_replicates(const double *values, size_t count);

/* The size to try next, for a rule whose error falls as size^-rate. */
double poly_next_size(double size, double error, double wanted, double rate);

/* The integral of the distance over the parts with holes, by sampling shortest paths. Its error is
 * under the tolerance's share of its value plus `exact`, unless that is out of reach. It sets
 * `by_maps` if cubature.h has taken over. */
poly_status poly_estimate_around_holes(const poly_mesh *mesh, bool taxicab, double exact,
                                       const poly_options *options, poly_estimate *estimate,
                                       bool *by_maps, poly_error *error);

/* The integral that poly_chords_integrate gives, from equally spaced directions. If the exact
 * integral would be cheaper, this stops and sets the estimate's error to 0. False if memory ran
 * out. */
bool poly_estimate_by_directions(const poly_mesh *mesh, poly_integral integral,
                                 const poly_options *options, poly_estimate *estimate);

/* The same, stopping if a round would take more than so many sweeps. */
bool poly_estimate_within(const poly_mesh *mesh, poly_integral integral,
                          const poly_options *options, double sweeps, poly_estimate *estimate);

#endif
