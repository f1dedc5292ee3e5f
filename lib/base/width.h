/* The choice of vector width. lanes.h is for the code that is compiled in each. */
#ifndef POLY_BASE_WIDTH_H
#define POLY_BASE_WIDTH_H

/* A processor that can run one width can run the narrower ones too. */
typedef enum poly_width { POLY_WIDTH_PORTABLE, POLY_WIDTH_AVX2, POLY_WIDTH_AVX512 } poly_width;

#ifdef HAVE_X86_KERNELS
/* The address of the version of `name` that POLY_WIDE made for a width. */
#define POLY_FOR_WIDTH(name, width)                                                                \
    ((width) == POLY_WIDTH_AVX512 ? &name##_avx512                                                 \
     : (width) == POLY_WIDTH_AVX2 ? &name##_avx2                                                   \
                                  : &name##_portable)
#else
#define POLY_FOR_WIDTH(name, width) ((void)(width), &name##_portable)
#endif

/* The widest that the processor has, or a narrower one that LIBPOLY_VECTORS names. */
poly_width poly_widest(void);

#endif
