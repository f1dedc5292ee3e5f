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

static inline poly_width poly_widest(void)
{
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return POLY_WIDTH_PORTABLE;
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
               ? POLY_WIDTH_AVX512
               : POLY_WIDTH_AVX2;
}
#else
#define POLY_FOR_WIDTH(name, width) ((void)(width), &name##_portable)

static inline poly_width poly_widest(void)
{
    return POLY_WIDTH_PORTABLE;
}
#endif

#endif
