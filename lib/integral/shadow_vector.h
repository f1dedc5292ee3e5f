/* The vector version of the closed form in shadow_plain.h. */
#ifndef POLY_INTEGRAL_SHADOW_VECTOR_H
#define POLY_INTEGRAL_SHADOW_VECTOR_H

#include "base/width.h"
#include "integral/shadow_plain.h"

/* It takes all the pieces of a corner, and passes the ill-conditioned ones to the plain version. */
typedef struct poly_shadow_kernel {
    void (*add)(const poly_pockets *pockets, const poly_pieces *pieces, poly_bounded *hidden);
} poly_shadow_kernel;

extern const poly_shadow_kernel poly_shadows_portable, poly_shadows_avx2, poly_shadows_avx512;

static inline const poly_shadow_kernel *poly_shadow_kernel_for(poly_width width)
{
    return POLY_FOR_WIDTH(poly_shadows, width);
}

#endif
