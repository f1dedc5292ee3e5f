/* The random numbers of the families, by SplitMix64 (Steele, Lea and Flood). A seed must give the
 * same shape in every release, so these do not follow whatever the library's estimators use. */
#ifndef GENERATE_DICE_H
#define GENERATE_DICE_H

#include <stdint.h>

#define DICE_STEP UINT64_C(0x9e3779b97f4a7c15)

static inline uint64_t dice_mix(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

static inline uint64_t dice_roll(uint64_t *state)
{
    *state += DICE_STEP;
    return dice_mix(*state);
}

/* Uniform in (0, 1). */
static inline double dice_uniform(uint64_t *state)
{
    return ((double)(dice_roll(state) >> 12) + 0.5) * 0x1p-52;
}

#endif
