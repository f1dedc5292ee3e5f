/* The operations of lanes.h for AVX-512. Roots come from a 14-bit guess r, corrected by a binomial
 * series in e = 1 - v r^2. */
#ifndef POLY_BASE_LANES_AVX512_H
#define POLY_BASE_LANES_AVX512_H

#include <immintrin.h>
#include <stddef.h>
#include <stdint.h>

#define POLY_WIDE(name) name##_avx512

enum { LANES = 8 };
typedef __m512d lanes;
typedef struct pair {
    lanes x, y;
} pair;

static inline lanes load_every_other(const void *const *places)
{
    __m256d low = _mm256_loadu2_m128d(places[2], places[0]),
            high = _mm256_loadu2_m128d(places[6], places[4]);
    return _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
}

static inline pair load_pairs_at(const void *const *places)
{
    lanes even = load_every_other(places), odd = load_every_other(places + 1);
    return (pair){_mm512_unpacklo_pd(even, odd), _mm512_unpackhi_pd(even, odd)};
}

/* By Kahan's method. */
static inline lanes sharp_cross(pair a, pair b)
{
    lanes right = a.y * b.x;
    return _mm512_fmsub_pd(a.x, b.y, right) + _mm512_fnmadd_pd(a.y, b.x, right);
}

static inline double total_of(lanes v)
{
    return _mm512_reduce_add_pd(v);
}

static inline int all_above(lanes v, double limit)
{
    return _mm512_cmp_pd_mask(v, _mm512_set1_pd(limit), _CMP_GT_OQ) == 0xff;
}

static inline uint32_t lane_bits(lanes v)
{
    return _mm512_movepi64_mask(_mm512_castpd_si512(v));
}

static inline lanes least(lanes a, lanes b)
{
    return _mm512_min_pd(a, b);
}

static inline lanes larger(lanes a, lanes b)
{
    return _mm512_max_pd(a, b);
}

static inline double largest(lanes v)
{
    return _mm512_reduce_max_pd(v);
}

static inline lanes per_root(lanes v)
{
    lanes r = _mm512_rsqrt14_pd(v), e = 1 - v * r * r;
    return r + r * e * (0.5 + e * (0.375 + e * 0.3125));
}

static inline lanes root(lanes v)
{
    return v * per_root(v);
}

/* The estimate is good to 14 bits, and the binomial series for the rest to 51. */
static inline lanes per_cubed_root(lanes v)
{
    lanes guess = _mm512_rsqrt14_pd(v);
    lanes square = guess * guess;
    lanes miss = 1 - v * square;
    lanes series = 15.0 / 8 + miss * (35.0 / 16);
    series = 3.0 / 2 + miss * series;
    return square * guess * (1 + miss * series);
}

typedef uint32_t words __attribute__((vector_size(sizeof(lanes))));

static inline words low_words(lanes a, lanes b)
{
    return (words)_mm512_shuffle_ps((__m512)a, (__m512)b, 0x88);
}

static inline words high_words(lanes a, lanes b)
{
    return (words)_mm512_shuffle_ps((__m512)a, (__m512)b, 0xdd);
}

static inline uint32_t word_bits(words v)
{
    return _mm512_movepi32_mask((__m512i)v);
}

static inline words packed(words v, uint32_t bits)
{
    return (words)_mm512_mask_compress_epi32((__m512i)v, (__mmask16)bits, (__m512i)v);
}

#endif
