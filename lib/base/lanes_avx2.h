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

static inline pair load_pairs_at(const void *const *places)
{
    lanes even = _mm256_loadu2_m128d(places[2], places[0]),
          odd = _mm256_loadu2_m128d(places[3], places[1]);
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

static inline lanes larger(lanes a, lanes b)
{
    return _mm256_max_pd(a, b);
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

/* The estimate is good to 11 bits, and the binomial series for the rest to 53. */
static inline lanes per_cubed_root(lanes v)
{
    lanes guess = _mm256_cvtps_pd(_mm_rsqrt_ps(_mm256_cvtpd_ps(v)));
    lanes square = guess * guess;
    lanes miss = 1 - v * square;
    lanes series = 35.0 / 16 + miss * (315.0 / 128);
    series = 15.0 / 8 + miss * series;
    series = 3.0 / 2 + miss * series;
    return square * guess * (1 + miss * series);
}

typedef uint32_t words __attribute__((vector_size(sizeof(lanes))));

static inline words low_words(lanes a, lanes b)
{
    return (words)_mm256_shuffle_ps((__m256)a, (__m256)b, 0x88);
}

static inline words high_words(lanes a, lanes b)
{
    return (words)_mm256_shuffle_ps((__m256)a, (__m256)b, 0xdd);
}

static inline uint32_t word_bits(words v)
{
    return (uint32_t)_mm256_movemask_ps((__m256)v);
}

/* The positions of the bits that are set in a byte, with one in each hexadecimal digit. */
#define POSITION(byte, k)                                                                          \
    (((byte) >> (k)&1u) * (k) << 4 * __builtin_popcount((byte) & ((1u << (k)) - 1)))
#define POSITIONS(n)                                                                               \
    (POSITION(n, 1) | POSITION(n, 2) | POSITION(n, 3) | POSITION(n, 4) | POSITION(n, 5) |          \
     POSITION(n, 6) | POSITION(n, 7))
#define POSITIONS_4(n) POSITIONS(n), POSITIONS((n) + 1), POSITIONS((n) + 2), POSITIONS((n) + 3)
#define POSITIONS_16(n)                                                                            \
    POSITIONS_4(n), POSITIONS_4((n) + 4), POSITIONS_4((n) + 8), POSITIONS_4((n) + 12)
#define POSITIONS_64(n)                                                                            \
    POSITIONS_16(n), POSITIONS_16((n) + 16), POSITIONS_16((n) + 32), POSITIONS_16((n) + 48)

static inline words packed(words v, uint32_t bits)
{
    static const uint32_t positions[256] = {POSITIONS_64(0), POSITIONS_64(64), POSITIONS_64(128),
                                            POSITIONS_64(192)};
    words order = (positions[bits] + (words){0}) >> (words){0, 4, 8, 12, 16, 20, 24, 28};
    return (words)_mm256_permutevar8x32_epi32((__m256i)v, (__m256i)order);
}

#endif
