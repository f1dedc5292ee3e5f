/* The scan of band.h. It is compiled once for each vector width. */
#include "base/lanes.h"
#include "pairs/band.h"

#include <math.h>

_Static_assert((int)LANES <= (int)POLY_BAND_PADDING, "a vector may reach past the last column");

INLINE void scan_row(const poly_band *band, poly_band_row *row, size_t index, bool both_gain)
{
    const double value = row->value, slope = row->slope, margin = row->margin, first = row->first,
                 end = row->end;
    const int32_t start = row->first - row->first % LANES, stop = row->end;
    lanes position, gain = {0}, weight = (lanes){0} + row->weight;
    for (int i = 0; i < LANES; i++)
        position[i] = i;
    position += (double)start;
    for (int32_t c = start; c < stop; c += LANES, position += (double)LANES) {
        lanes excess = load(band->value + c) - value - load(band->slope + c) * slope;
        excess = choose((position >= first) & (position < end), excess, (lanes){0} - INFINITY);
        mask paired = excess > margin;
        if (__builtin_expect(!all_above(magnitude(excess), margin), 0))
            for (int i = 0; i < LANES; i++)
                if (!(fabs(excess[i]) > margin) && c + i >= first && c + i < end)
                    paired[i] = -(int64_t)band->pair_up(band->context, index, c + i);
        gain += only(paired, load(band->weight + c));
        if (both_gain) {
            lanes gained = load(band->gain + c) + only(paired, weight);
            memcpy(band->gain + c, &gained, sizeof gained);
        }
    }
    row->gain += total_of(gain);
}

void POLY_WIDE(poly_scan_band)(const poly_band *band, poly_band_row *rows, size_t count)
{
    const poly_band own = *band; /* a copy, which the stores cannot be thought to change */
    for (size_t i = 0; i < count; i++) {
        if (rows[i].first >= rows[i].end)
            continue;
        if (own.gain)
            scan_row(&own, &rows[i], i, true);
        else
            scan_row(&own, &rows[i], i, false);
    }
}
