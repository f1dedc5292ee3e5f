/* The kernel of block.h, with a lane for each source. It is compiled once for each vector width. */
#include "base/lanes.h"
#include "distance/block.h"

enum { VECTORS = POLY_BLOCK / LANES };

INLINE lanes straight_to(const poly_block *b, ptrdiff_t v, poly_point target)
{
    pair gap = {load(b->x + v * LANES) - target.x, load(b->y + v * LANES) - target.y};
    if (b->paths->rules.taxicab)
        return magnitude(gap.x) + magnitude(gap.y);
    lanes square = dot(gap, gap);
    return only(square > 0.0, root(square));
}

/* The lanes of vector v whose sources have their bits set. */
INLINE mask lanes_in(uint32_t sources, int v)
{
    mask bits;
    for (int i = 0; i < LANES; i++)
        bits[i] = 1 << i;
    return (bits & (int64_t)(sources >> v * LANES)) != 0;
}

/* By way of a last corner. */
INLINE void bent_to(const poly_block *b, int32_t target, lanes best[VECTORS])
{
    poly_fan fan = b->last_steps[target];
    bool wanted = b->seen[target - b->first_member] != UINT32_MAX;
#pragma GCC unroll 16
    for (int v = 0; v < VECTORS; v++)
        best[v] = all(INFINITY);
    for (int32_t k = 0; wanted && k < fan.count; k++) {
        const double *row = b->table[b->paths->node[fan.arcs[k].corner] - b->first_node];
#pragma GCC unroll 16
        for (ptrdiff_t v = 0; v < VECTORS; v++)
            best[v] = least(best[v], load(row + v * LANES) + fan.arcs[k].length);
    }
}

INLINE void distances_to(const poly_block *b, int32_t target, lanes best[VECTORS])
{
    uint32_t seen = b->seen[target - b->first_member];
    bent_to(b, target, best);
#pragma GCC unroll 16
    for (int v = 0; v < VECTORS; v++)
        if (seen)
            best[v] = choose(lanes_in(seen, v),
                             straight_to(b, v, poly_member_at(b->members, target)), best[v]);
}

void POLY_WIDE(poly_sum_block)(const poly_block *b, poly_span targets, double sums[POLY_BLOCK])
{
    lanes total[VECTORS] = {{0}}, best[VECTORS];
    for (int32_t t = targets.first; t < targets.end; t++) {
        distances_to(b, t, best);
#pragma GCC unroll 16
        for (int v = 0; v < VECTORS; v++)
            total[v] += b->members->weight[t] * best[v];
    }
    memcpy(sums, total, sizeof total);
}

uint32_t POLY_WIDE(poly_match_block)(const poly_block *own, int32_t target, const poly_block *other,
                                     int32_t other_target, poly_allowance allowed)
{
    lanes bent[VECTORS], shortest[VECTORS];
    uint32_t matches = 0;
    bent_to(own, target, bent);
    distances_to(other, other_target, shortest);
#pragma GCC unroll 16
    for (int v = 0; v < VECTORS; v++) {
        lanes longest = shortest[v] * allowed.factor + allowed.excess;
        mask match = (bent[v] <= longest) & (bent[v] < INFINITY);
        matches |= lane_bits((lanes)match) << v * LANES;
    }
    return matches;
}
