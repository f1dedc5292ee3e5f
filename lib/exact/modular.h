/* Arithmetic modulo the prime 2^61 - 1. Every double is a residue, since 2 has an inverse, and
 * so identities between rational functions of coordinates can be tested without rounding. */
#ifndef POLY_EXACT_MODULAR_H
#define POLY_EXACT_MODULAR_H

#include "base/decimal.h"
#include "base/random.h"

#define POLY_PRIME ((UINT64_C(1) << 61) - 1)

/* A residue below 2^61 + 8, for any value below 2^125 - 2^122. It need not be the least. */
static inline uint64_t poly_mod_fold(poly_uint128 value)
{
    uint64_t folded = ((uint64_t)value & POLY_PRIME) + (uint64_t)(value >> 61);
    return (folded & POLY_PRIME) + (folded >> 61);
}

/* a - b, for folded residues. The result is below 3 * 2^61 + 8. */
static inline uint64_t poly_mod_minus(uint64_t a, uint64_t b)
{
    return a + 2 * POLY_PRIME - b;
}

static inline uint64_t poly_mod_times(uint64_t a, uint64_t b)
{
    return poly_mod_fold((poly_uint128)a * b);
}

static inline uint64_t poly_mod_of(double value)
{
    uint64_t bits = poly_double_bits(value), digits = bits & ((UINT64_C(1) << 52) - 1);
    unsigned biased = bits >> 52 & 0x7ff;
    digits |= (uint64_t)(biased != 0) << 52;
    /* 2^61 is 1. The bias of the exponent is a factor that all values share. */
    uint64_t size = poly_mod_times(digits, UINT64_C(1) << (biased ? biased : 1) % 61);
    return bits >> 63 ? poly_mod_fold(poly_mod_minus(0, size)) : size;
}

#endif
