/* Seeded random numbers and hashing, both by the SplitMix64 mixer (Steele, Lea and Flood). */
#ifndef POLY_BASE_RANDOM_H
#define POLY_BASE_RANDOM_H

#include <stdint.h>
#include <string.h>

static inline uint64_t poly_mix(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

static inline uint64_t poly_random(uint64_t *state)
{
    return poly_mix(*state += UINT64_C(0x9e3779b97f4a7c15));
}

/* Uniform in (0, 1). */
static inline double poly_uniform(uint64_t *state)
{
    return ((double)(poly_random(state) >> 12) + 0.5) * 0x1p-52;
}

static inline uint64_t poly_hash(uint64_t hash, uint64_t more)
{
    return poly_mix(poly_random(&hash) ^ more);
}

static inline uint64_t poly_double_bits(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

#endif
