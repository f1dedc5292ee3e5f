/* Asking the processor and the environment for the vector width. */
#include "base/width.h"

#include <stdlib.h>
#include <string.h>

static poly_width width_of_processor(void)
{
#ifdef HAVE_X86_KERNELS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
                   ? POLY_WIDTH_AVX512
                   : POLY_WIDTH_AVX2;
#endif
    return POLY_WIDTH_PORTABLE;
}

poly_width poly_widest(void)
{
    static const char *const names[] = {"portable", "avx2", "avx512"};
    const char *wanted = getenv("LIBPOLY_VECTORS");
    poly_width widest = width_of_processor();
    for (poly_width width = POLY_WIDTH_PORTABLE; wanted && width < widest; width++)
        if (strcmp(wanted, names[width]) == 0)
            return width;
    return widest;
}
