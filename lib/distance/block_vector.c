/* The kernel of block.h, with a lane for each source. It is compiled once for each vector width. */
#include "base/lanes.h"
#include "distance/block.h"

enum { VECTORS = POLY_BLOCK / LANES };

INLINE lanes straight_to(const poly_block *b, ptrdiff_t v, poly_point target)
{
    pair gap = {load(b->x + v * LANES) - target.x, load(b->y + v * LANES) - target.y};
    if (b->paths->taxicab)
        return magnitude(gap.x) + magnitude(gap.y);
    lanes square = dot(gap, gap);
    return only(square > 0.0, root(square));
}

void POLY_WIDE(poly_sum_block)(const poly_block *b, poly_span targets, double sums[POLY_BLOCK])
{
    lanes total[VECTORS] = {{0}};
    mask bits;
    for (int i = 0; i < LANES; i++)
        bits[i] = 1 << i;
    for (int32_t t = targets.first; t < targets.end; t++) {
        uint32_t seen = b->seen[t - b->first_member];
        poly_fan fan = b->last_steps[t];
        lanes best[VECTORS];
#pragma GCC unroll 16
        for (int v = 0; v < VECTORS; v++)
            best[v] = (lanes){0} + INFINITY;
        for (int32_t k = 0; seen != UINT32_MAX && k < fan.count; k++) {
            const double *row = b->table[b->paths->node[fan.arcs[k].corner] - b->first_node];
#pragma GCC unroll 16
            for (ptrdiff_t v = 0; v < VECTORS; v++)
                best[v] = least(best[v], load(row + v * LANES) + fan.arcs[k].length);
        }
#pragma GCC unroll 16
        for (int v = 0; v < VECTORS; v++) {
            if (seen)
                best[v] = choose((bits & (int64_t)(seen >> v * LANES)) != 0,
                                 straight_to(b, v, poly_member_at(b->members, t)), best[v]);
            total[v] += b->members->weight[t] * best[v];
        }
    }
    memcpy(sums, total, sizeof total);
}
