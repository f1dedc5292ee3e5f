/* The operations of lanes.h for AVX2 with FMA. */
#ifndef POLY_BASE_LANES_AVX2_H
#define POLY_BASE_LANES_AVX2_H

#include <immintrin.h>
#include <stddef.h>
#include <stdint.h>

#define POLY_WIDE(name) name##_avx2

enum { LANES = 4 };
typedef __m256d lanes;
typedef struct pair {
    lanes x, y;
} pair;

static inline pair load_pairs(const double *base, const int32_t *index)
{
    lanes even =
        _mm256_loadu2_m128d(base + 2 * (ptrdiff_t)index[2], base + 2 * (ptrdiff_t)index[0]);
    lanes odd = _mm256_loadu2_m128d(base + 2 * (ptrdiff_t)index[3], base + 2 * (ptrdiff_t)index[1]);
    return (pair){_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
}

/* By Kahan's method. */
static inline lanes sharp_cross(pair a, pair b)
{
    lanes right = a.y * b.x;
    return _mm256_fmsub_pd(a.x, b.y, right) + _mm256_fnmadd_pd(a.y, b.x, right);
}

static inline double total_of(lanes v)
{
    return (v[0] + v[2]) + (v[1] + v[3]);
}

static inline int all_above(lanes v, double limit)
{
    return _mm256_movemask_pd(_mm256_cmp_pd(v, _mm256_set1_pd(limit), _CMP_GT_OQ)) == 0xf;
}

static inline uint32_t lane_bits(lanes v)
{
    return (uint32_t)_mm256_movemask_pd(v);
}

static inline lanes least(lanes a, lanes b)
{
    return _mm256_min_pd(a, b);
}

static inline double largest(lanes v)
{
    __m128d half = _mm_max_pd(_mm256_castpd256_pd128(v), _mm256_extractf128_pd(v, 1));
    return half[0] > half[1] ? half[0] : half[1];
}

static inline lanes root(lanes v)
{
    return _mm256_sqrt_pd(v);
}

static inline lanes per_root(lanes v)
{
    return 1 / root(v);
}

/* An 11-bit guess r, corrected by the series of (1 - e)^(-3/2) in e = 1 - v r^2. */
static inline lanes per_root_cubed(lanes v)
{
    lanes r = _mm256_cvtps_pd(_mm_rsqrt_ps(_mm256_cvtpd_ps(v))), square = r * r, e = 1 - v * square;
    return r * square * (1 + e * (1.5 + e * (1.875 + e * (2.1875 + e * 2.4609375))));
}

#endif
