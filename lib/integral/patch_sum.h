/* One job's sum over patches. It holds them back until a batch is full. */
#ifndef POLY_INTEGRAL_PATCH_SUM_H
#define POLY_INTEGRAL_PATCH_SUM_H

#include "integral/patch.h"

#include <stdatomic.h>

enum { POLY_HELD_STRETCHES = 128 };

typedef struct poly_patch_sum {
    const poly_boundary *boundary;
    const poly_patch_kernel *kernel;
    poly_seen_stretch stretches[POLY_HELD_STRETCHES];
    size_t stretch_count;
    poly_patch_batch rectangles, pieces;
    poly_patch_batch near; /* patches that need many nodes, and their halves */
    poly_sum sum;
    long halvings;       /* that have not yet been taken from the credit */
    atomic_long *credit; /* the halvings that all jobs may still make */
    bool over_limit;     /* the credit ran out, so the sum is of no use */
} poly_patch_sum;

/* Null if memory ran out. Free it with free. */
poly_patch_sum *poly_patch_sum_new(const poly_boundary *boundary, const poly_patch_kernel *kernel,
                                   atomic_long *credit);

/* Adds the patches of all the stretches that are held. */
void poly_cut_stretches(poly_patch_sum *sum);

/* Adds the patches between edge e and a stretch after it, which may be empty. */
static inline void poly_add_stretch(poly_patch_sum *sum, int32_t e, poly_mark from, poly_mark to)
{
    if (sum->stretch_count == POLY_HELD_STRETCHES)
        poly_cut_stretches(sum);
    poly_seen_stretch *stretch = &sum->stretches[sum->stretch_count++];
    stretch->e = e;
    stretch->from = from;
    stretch->to = to;
}

/* Adds the patches of the pieces from `first` on, as many as a batch has room for. It returns the
 * first piece that it has not taken, and sets `ends` for those that it has. */
int32_t poly_add_pieces(poly_patch_sum *sum, const poly_pieces *pieces, int32_t first,
                        poly_piece_ends *ends);

/* Adds or subtracts the rectangle from a mark to the end of its edge, with all of a later edge. */
void poly_add_rectangle(poly_patch_sum *sum, poly_mark from, int32_t edge, bool subtract);

/* Integrates all that is held back. False if the patches needed too many halvings, or were too
 * small for the kernel. */
bool poly_finish_patches(poly_patch_sum *sum);

#endif
