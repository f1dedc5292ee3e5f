/* A patch is a set of chords from one edge to another, over which L2 is a smooth integral. poly(7)
 * derives it.
 *
 *           y(1) <------F------ y(0)
 *                              /
 *                             / G
 *                            /
 *           x(1) ------E-> x(0)
 *
 * The chord from x(s) to y(t) is D = G + s E + t F. It cuts off the area a on its right, of the
 * part's area A. The patch has the chords with 0 < t < 1 and 0 < s < reach(t), and adds
 *
 *     the integral of  a (A - a) (E x D) (D x F) / |D|^3  ds dt
 *
 * whether or not they lie in the shape. So it changes its sign if it is described with F reversed.
 */
#ifndef POLY_INTEGRAL_PATCH_H
#define POLY_INTEGRAL_PATCH_H

#include "base/sum.h"
#include "base/width.h"
#include "sight/tangents.h"

/* A rectangle has the reach 1. Otherwise the chords at the reach pass through one corner. Then the
 * reach is the mean of its two end values, weighted by (1 - t) height[0] and t height[1]. */
typedef struct poly_patch {
    poly_point gap, e, f; /* G, E and F */
    double area;          /* a, for the chord G */
    double reach[2];      /* at t = 0 and t = 1; the greater is 1 */
    double height[2];     /* of y(0) and y(1) above that corner, across E, in any unit */
} poly_patch;

/* The arrays go on for POLY_PATCH_PADDING more, so that whole vectors can be written. */
enum { POLY_PATCH_BATCH = 256, POLY_PATCH_PADDING = 8 };
typedef double poly_patch_column[POLY_PATCH_BATCH + POLY_PATCH_PADDING];

/* Patches, with an array for each field. */
typedef struct poly_patch_batch {
    poly_patch_column gap_x, gap_y, e_x, e_y, f_x, f_y, area;
    poly_patch_column reach[2], height[2]; /* not used in a batch of rectangles */
    int32_t count;
    bool rectangles;
} poly_patch_batch;

/* The boundary of a part without holes. Its corners are numbered from 0, and the arrays repeat
 * corner 0 after the last, and then for POLY_PATCH_PADDING more. It is scaled by a power of two to
 * about the size 1, so that its squared distances are in the range of a float. */
typedef struct poly_boundary {
    const poly_point *at; /* all the shape's corners, unscaled */
    int32_t first, count; /* the part's among those */
    double *x, *y;
    double *swept; /* the area that a ray from corner 0 sweeps, up to each corner */
    double area;
    double budget; /* the error that one patch may have */
} poly_boundary;

static inline poly_point poly_boundary_corner(const poly_boundary *boundary, int32_t corner)
{
    return (poly_point){boundary->x[corner], boundary->y[corner]};
}

/* A place on the boundary: a share of the way along an edge. */
typedef struct poly_mark {
    int32_t edge;
    double share;
} poly_mark;

/* It stands for the rectangles between all of edge e and each edge from one mark to a later one. */
typedef struct poly_seen_stretch {
    int32_t e;
    poly_mark from, to;
} poly_seen_stretch;

/* The shares of the way along their edges at which some pieces start and end. */
typedef struct poly_piece_ends {
    poly_patch_column ahead[2], behind[2];
} poly_piece_ends;

typedef struct poly_patch_kernel {
    /* Moves patches from the stretches into a batch of rectangles, until that is full. It returns
     * how many stretches are finished, and shortens the next. */
    size_t (*cut_stretches)(const poly_boundary *boundary, poly_seen_stretch *stretches,
                            size_t count, poly_patch_batch *batch);

    /* Adds a patch for each of a span of pieces, for which the batch has room. It sets `ends`,
     * counting from the first of the span. */
    void (*cut_pieces)(const poly_boundary *boundary, const poly_pieces *pieces, poly_span span,
                       poly_patch_batch *batch, poly_piece_ends *ends);

    /* Adds to `sum` the patches that need at most `most_order` nodes each way. It returns how many
     * it has left over, with their positions in `left_over`. If that is null, it leaves none. */
    size_t (*integrate)(const poly_boundary *boundary, const poly_patch_batch *batch,
                        int most_order, poly_sum *sum, uint16_t *left_over);
} poly_patch_kernel;

extern const poly_patch_kernel poly_patches_portable, poly_patches_avx2, poly_patches_avx512;

/* The squared distance between a patch's edges is taken as |M|^2, for its middle chord M, less this
 * share of |E|^2 + |F|^2. That is no bound: it was chosen by trial, with the budget. */
#define POLY_PATCH_SPREAD 0.6

#endif
