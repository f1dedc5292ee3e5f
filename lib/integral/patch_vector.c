/* The kernels of patch.h, compiled once for each vector width. One lane takes one patch. Their plain
 * counterpart is kernel_plain.c, which finds the same total from the rotating trapezoids. */
#include "base/lanes.h"
#include "integral/gauss.h"
#include "integral/patch.h"

#include <float.h>
#include <limits.h>

_Static_assert((int)POLY_PATCH_PADDING >= LANES && (int)POLY_PIECE_PADDING > LANES,
               "whole vectors can be read and written");

/* Where a line meets an edge at a smaller sine than this, rounding would move the place far along
 * the edge, and differently for the two corners on the line. So exact cross products find it. */
#define GRAZING 0x1p-12

/* Added to a divisor that may be 0. It is far below any that matters, and its square is normal. */
#define TINY 0x1p-400

static const double lane_numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};

INLINE lanes all(double value)
{
    return value - (lanes){0};
}

INLINE void store(double *to, lanes v)
{
    memcpy(to, &v, sizeof v);
}

INLINE pair along(pair from, lanes share, pair edge)
{
    return (pair){from.x + share * edge.x, from.y + share * edge.y};
}

INLINE pair times(lanes factor, pair v)
{
    return (pair){factor * v.x, factor * v.y};
}

INLINE void store_patches(poly_patch_batch *batch, int32_t i, pair gap, pair e, pair f, lanes area)
{
    store(batch->gap_x + i, gap.x);
    store(batch->gap_y + i, gap.y);
    store(batch->e_x + i, e.x);
    store(batch->e_y + i, e.y);
    store(batch->f_x + i, f.x);
    store(batch->f_y + i, f.y);
    store(batch->area + i, area);
}

/* ---- Cutting patches ---- */

static size_t cut_stretches(const poly_boundary *boundary, poly_stretch *stretches, size_t count,
                            poly_patch_batch *batch)
{
    const double *x = boundary->x, *y = boundary->y, *swept = boundary->swept;
    int32_t filled = batch->count;
    size_t done = 0;
    for (; done < count; done++) {
        poly_stretch *s = &stretches[done];
        int32_t b = s->e + 1;
        pair end = {all(x[b]), all(y[b])};
        pair e = {all(x[b] - x[s->e]), all(y[b] - y[s->e])};
        pair from_origin = {all(x[b] - x[0]), all(y[b] - y[0])};
        lanes swept_to_end = all(swept[b]);
        lanes start = only(load(lane_numbers) == 0, all(s->from.share));
        lanes last_share = all(s->to.share);
        int32_t last = s->to.edge;
        for (int32_t f = s->from.edge; f <= last; f += LANES) {
            if (filled + LANES > POLY_PATCH_BATCH) {
                s->from = (poly_mark){f, start[0]};
                batch->count = filled;
                return done;
            }
            pair corner = {load(x + f), load(y + f)};
            pair edge = minus((pair){load(x + f + 1), load(y + f + 1)}, corner);
            pair to_corner = minus(corner, end);
            lanes stop = choose(load(lane_numbers) == (double)(last - f), last_share, all(1));
            lanes area = load(swept + f) - swept_to_end +
                         0.5 * (start * cross(to_corner, edge) - cross(from_origin, to_corner));
            store_patches(batch, filled, along(to_corner, start, edge), e,
                          times(stop - start, edge), area);
            filled += last - f < LANES ? last - f + 1 : LANES;
            start = all(0);
        }
    }
    batch->count = filled;
    return done;
}

/* The entries of an array at the starts and at the ends of some edges. */
INLINE pair at_both_ends(const double *values, const int32_t *edges, int32_t first)
{
    const void *places[LANES];
#pragma GCC unroll 8
    for (int i = 0; i < LANES; i++)
        places[i] = values + (edges[i] - first);
    return load_pairs_at(places);
}

/* The edges on which some pieces end at one side of their corner u. */
typedef struct side {
    pair start, edge;
    lanes swept[2]; /* at the start and at the end of the edge */
    lanes share[2]; /* at which the piece starts and ends */
} side;

/* The share of the way along an edge at which the line through two corners meets it. Since ties are
 * broken, an edge that lies on that line is met only at one of those corners. */
static __attribute__((noinline)) double exact_share(const poly_boundary *boundary, int32_t edge,
                                                    int32_t u, int32_t through)
{
    const poly_point *at = boundary->at;
    int32_t next = edge + 1 < boundary->first + boundary->count ? edge + 1 : boundary->first;
    if (through == edge)
        return 0;
    if (through == next)
        return 1;
    double from_start = fabs(poly_cross(at[edge], at[u], at[u], at[through]));
    double from_end = fabs(poly_cross(at[next], at[u], at[u], at[through]));
    POLY_ASSERT(from_start + from_end > 0 || poly_orient(at[u], at[through], at[edge]) != 0 ||
                poly_orient(at[u], at[through], at[next]) != 0);
    return from_start / (from_start + from_end + DBL_MIN);
}

INLINE side load_side(const poly_boundary *boundary, const poly_pieces *pieces, int32_t i,
                      const int32_t *edges, const pair lines[2], uint32_t wanted)
{
    poly_point u = boundary->at[pieces->corner];
    pair x = at_both_ends(boundary->x, edges + i, boundary->first);
    pair y = at_both_ends(boundary->y, edges + i, boundary->first);
    pair swept = at_both_ends(boundary->swept, edges + i, boundary->first);
    side s = {.start = {x.x, y.x}, .edge = {x.y - x.x, y.y - y.x}, .swept = {swept.x, swept.y}};
    pair to_u = {u.x - s.start.x, u.y - s.start.y};
    lanes least_square = dot(s.edge, s.edge) * (GRAZING * GRAZING);
#pragma GCC unroll 2
    for (int end = 0; end < 2; end++) {
        lanes turn = cross(s.edge, lines[end]);
        lanes share = least(larger(cross(to_u, lines[end]) / turn, all(0)), all(1));
        mask steep = turn * turn > least_square * dot(lines[end], lines[end]);
        for (uint32_t bits = lane_bits((lanes)~steep) & wanted; bits; bits &= bits - 1) {
            int k = __builtin_ctz(bits);
            double exact =
                exact_share(boundary, edges[i + k], pieces->corner, pieces->through[i + k + end]);
            share = choose(load(lane_numbers) == k, all(exact), share);
        }
        s.share[end] = share;
    }
    return s;
}

INLINE pair choose_pair(mask first, pair a, pair b)
{
    return (pair){choose(first, a.x, b.x), choose(first, a.y, b.y)};
}

/* The patch of a piece runs from the piece's lines to the end of the earlier edge, e. It is negative
 * where e is behind u, and so is then described from its last line to its first. */
INLINE void store_pieces(const poly_boundary *boundary, poly_point u, const side *ahead,
                         const side *behind, mask e_is_behind, poly_patch_batch *batch, int32_t i)
{
    pair e_start = choose_pair(e_is_behind, behind->start, ahead->start);
    pair e = choose_pair(e_is_behind, behind->edge, ahead->edge);
    pair f_start = choose_pair(e_is_behind, ahead->start, behind->start);
    pair f = choose_pair(e_is_behind, ahead->edge, behind->edge);
    lanes swept = choose(e_is_behind, ahead->swept[0] - behind->swept[1],
                         behind->swept[0] - ahead->swept[1]);
    pair u_to_f = {f_start.x - u.x, f_start.y - u.y};
    lanes reach[2], t[2];
#pragma GCC unroll 2
    for (int end = 0; end < 2; end++) {
        reach[end] = 1 - choose(e_is_behind, behind->share[1 - end], ahead->share[end]);
        t[end] = choose(e_is_behind, ahead->share[1 - end], behind->share[end]);
        store(batch->height[end] + i, magnitude(cross(e, along(u_to_f, t[end], f))) + TINY);
    }
    lanes widest = larger(reach[0], reach[1]) + TINY;
    lanes per_widest = 1 / widest;
    store(batch->reach[0] + i, reach[0] * per_widest);
    store(batch->reach[1] + i, reach[1] * per_widest);

    pair to_f = minus(minus(f_start, e_start), e);
    pair from_origin = {e_start.x - boundary->x[0] + e.x, e_start.y - boundary->y[0] + e.y};
    lanes area = swept + 0.5 * (t[0] * cross(to_f, f) - cross(from_origin, to_f));
    store_patches(batch, i, along(to_f, t[0], f), times(widest, e), times(t[1] - t[0], f), area);
}

static void cut_pieces(const poly_boundary *boundary, const poly_pieces *pieces, poly_span span,
                       poly_patch_batch *batch, poly_piece_ends *ends)
{
    POLY_ASSERT(batch->count + span.end - span.first <= POLY_PATCH_BATCH);
    poly_point u = boundary->at[pieces->corner];
    for (int32_t i = span.first; i < span.end; i += LANES) {
        int32_t place = i - span.first;
        uint32_t wanted = lane_bits(load(lane_numbers) + 0.5 - (span.end - i));
        pair lines[2];
#pragma GCC unroll 2
        for (int end = 0; end < 2; end++) {
            pair corner = load_pairs(&boundary->at->x, pieces->through + i + end);
            lines[end] = (pair){corner.x - u.x, corner.y - u.y};
        }
        side ahead = load_side(boundary, pieces, i, pieces->ahead, lines, wanted);
        side behind = load_side(boundary, pieces, i, pieces->behind, lines, wanted);
        mask e_is_behind;
#pragma GCC unroll 8
        for (int k = 0; k < LANES; k++)
            e_is_behind[k] = -(int64_t)(pieces->behind[i + k] < pieces->ahead[i + k]);
#pragma GCC unroll 2
        for (int end = 0; end < 2; end++) {
            store(ends->ahead[end] + place, ahead.share[end]);
            store(ends->behind[end] + place, behind.share[end]);
        }
        store_pieces(boundary, u, &ahead, &behind, e_is_behind, batch, batch->count + place);
    }
    batch->count += span.end - span.first;
}

/* ---- Choosing the orders ---- */

/* Patches about their middle chord M, with s and t counted from there. */
typedef struct centred {
    lanes mm, me, mf, ee, ef, ff; /* |D|^2 = mm + s me + t mf + s^2 ee + s t ef + t^2 ff */
    lanes bottom, top, turn;      /* E x M, M x F and E x F */
    lanes area;
    lanes scale; /* of the integral, once |D|^2 has been scaled */
} centred;

INLINE void centre(const poly_patch_batch *batch, int32_t i, centred *p)
{
    pair gap = {load(batch->gap_x + i), load(batch->gap_y + i)};
    pair e = {load(batch->e_x + i), load(batch->e_y + i)};
    pair f = {load(batch->f_x + i), load(batch->f_y + i)};
    pair middle = {gap.x + 0.5 * (e.x + f.x), gap.y + 0.5 * (e.y + f.y)};
    lanes area = load(batch->area + i);
    p->mm = dot(middle, middle);
    p->me = dot(middle, e);
    p->mf = dot(middle, f);
    p->ee = dot(e, e);
    p->ef = dot(e, f);
    p->ff = dot(f, f);
    p->bottom = cross(e, middle);
    p->top = cross(middle, f);
    p->turn = cross(e, f);
    p->area = area - 0.125 * p->turn + 0.25 * (p->bottom + p->top);
}

/* A word for s and a word for t of each patch, in the order of high_words. */
typedef int32_t counts __attribute__((vector_size(sizeof(words))));
typedef float ratios __attribute__((vector_size(sizeof(words))));

INLINE int word_of(int lane, int direction)
{
    return lane / 2 * 4 + 2 * direction + lane % 2;
}

/* The high half of a positive double is a constant plus 2^20 log2 of it, to a tenth of a bit. */
INLINE counts rough_logs(lanes for_s, lanes for_t)
{
    return (counts)high_words(for_s, for_t);
}

/* The logarithm of each patch's size over the budget, and that of the factor by which each node
 * divides its error.
 *
 * A patch is at most about a (A - a) |E| |F| / |M|. A node in s gains (4 |M| / |E|)^2, and likewise
 * in t. The reach has a pole where the height is 0, which counts as a further length of F. */
typedef struct demand {
    counts excess, gain;
} demand;

INLINE demand demand_of(const poly_boundary *boundary, const poly_patch_batch *batch, int32_t i,
                        bool rectangles, const centred *p)
{
    lanes product = (magnitude(p->area) + p->mm) * (magnitude(boundary->area - p->area) + p->mm);
    lanes size = (product * product) * (p->ee * p->ff);
    lanes allowed = p->mm * (boundary->budget * boundary->budget);
    lanes clearance = larger(16 * p->mm - 16 * POLY_PATCH_SPREAD * (p->ee + p->ff), all(0));
    lanes t_extent = p->ff;
    if (!rectangles) {
        lanes slant = load(batch->reach[1] + i) - load(batch->reach[0] + i);
        lanes low = load(batch->height[0] + i), high = load(batch->height[1] + i);
        lanes bend = (high - low) * (high - low), sum = (high + low) * (high + low);
        t_extent = larger(p->ff, p->ff + slant * (2 * p->ef + slant * p->ee));
        t_extent += clearance * (bend / (4 * sum - 3 * bend));
    }
    return (demand){(rough_logs(size, size) - rough_logs(allowed, allowed)) >> 1,
                    rough_logs(clearance, clearance) - rough_logs(p->ee, t_extent)};
}

/* The nodes that meet a demand, from 2 to one more than the most that any rule has. */
INLINE counts orders_for(demand d)
{
    counts converges = d.gain > 0;
    ratios excess = __builtin_convertvector(d.excess, ratios);
    ratios gain = __builtin_convertvector((d.gain & converges) + 1, ratios);
    counts nodes = __builtin_convertvector(excess / gain, counts);
    counts few = (nodes < 1) & converges, many = (nodes > POLY_GAUSS_MOST) | ~converges;
    return ((nodes & ~few & ~many) | (1 & few) | (POLY_GAUSS_MOST & many)) + 1;
}

/* Scales |D|^2 by a power of four, so that it is near 1. */
INLINE void scale(centred *p)
{
    typedef uint64_t bits __attribute__((vector_size(sizeof(lanes))));
    enum { BIAS = DBL_MAX_EXP - 1, FRACTION = DBL_MANT_DIG - 1 };
    lanes unit = (lanes)((3 * BIAS - ((bits)p->mm >> FRACTION)) >> 1 << FRACTION);
    lanes square = unit * unit, twice = square + square;
    p->mm *= square;
    p->me *= twice;
    p->mf *= twice;
    p->ee *= square;
    p->ef *= twice;
    p->ff *= square;
    p->scale = square * unit;
}

/* ---- Integrating ---- */

/* A sum of fractions that has not been divided out, since divisions and roots share one slow unit.
 * The divisors are near 1, so their product stays in range. */
typedef struct fraction {
    lanes above, below;
} fraction;

INLINE fraction plus_node(fraction row, bool first, lanes value, lanes squared)
{
    lanes cube = squared * root(squared);
    if (first)
        return (fraction){value, cube};
    return (fraction){row.above * cube + value * row.below, row.below * cube};
}

/* With so few nodes, a whole patch can be one fraction. */
INLINE bool is_small(int s_order, int t_order)
{
    return __builtin_constant_p(t_order) && s_order * t_order <= 16;
}

INLINE fraction plus_row(fraction sum, bool first, bool small, fraction row, lanes weight)
{
    if (!small)
        return (fraction){sum.above + row.above / row.below * weight, all(1)};
    if (first)
        return (fraction){row.above * weight, row.below};
    return (fraction){sum.above * row.below + row.above * (weight * sum.below),
                      sum.below * row.below};
}

INLINE fraction over_rectangles(const centred *p, double whole, int s_order, int t_order)
{
    const poly_gauss_node *s_rule = poly_gauss_rule(s_order), *t_rule = poly_gauss_rule(t_order);
    lanes weight[POLY_GAUSS_MOST], s_part[POLY_GAUSS_MOST];
    fraction sum = {0};
#pragma GCC unroll 6
    for (int i = 0; i < s_order; i++) {
        double s = s_rule[i].at - 0.5;
        weight[i] = (p->top + s * p->turn) * s_rule[i].weight;
        s_part[i] = p->mm + s * (p->me + s * p->ee);
    }
#pragma GCC unroll 3
    for (int j = 0; j < t_order; j++) {
        double t = t_rule[j].at - 0.5;
        lanes across = p->bottom + t * p->turn;
        lanes t_part = t * (p->mf + t * p->ff), mixed = t * p->ef;
        lanes area = p->area + 0.5 * t * p->top;
        fraction row = {0};
#pragma GCC unroll 6
        for (int i = 0; i < s_order; i++) {
            double s = s_rule[i].at - 0.5;
            lanes a = area + 0.5 * s * across;
            row = plus_node(row, i == 0, (weight[i] * a) * (whole - a),
                            s_part[i] + (t_part + s * mixed));
        }
        sum = plus_row(sum, j == 0, is_small(s_order, t_order), row, across * t_rule[j].weight);
    }
    return sum;
}

INLINE fraction under_curves(const centred *p, const poly_patch_batch *batch, int32_t place,
                          double whole, int s_order, int t_order)
{
    const poly_gauss_node *s_rule = poly_gauss_rule(s_order), *t_rule = poly_gauss_rule(t_order);
    lanes first_reach = load(batch->reach[0] + place);
    lanes slant = load(batch->reach[1] + place) - first_reach;
    lanes low = load(batch->height[0] + place), high = load(batch->height[1] + place);
    lanes reaches[POLY_GAUSS_MOST];
    fraction sum = {0};
#pragma GCC unroll 3
    for (int j = 0; j < t_order; j++) {
        lanes later = t_rule[j].at * high;
        reaches[j] = first_reach + slant * (later / (later + (1 - t_rule[j].at) * low));
    }
#pragma GCC unroll 3
    for (int j = 0; j < t_order; j++) {
        double t = t_rule[j].at - 0.5;
        lanes across = p->bottom + t * p->turn;
        lanes constant = p->mm + t * (p->mf + t * p->ff), linear = p->me + t * p->ef;
        lanes area = p->area + 0.5 * t * p->top, slope = 0.5 * across;
        fraction row = {0};
#pragma GCC unroll 6
        for (int i = 0; i < s_order; i++) {
            lanes s = reaches[j] * s_rule[i].at - 0.5;
            lanes a = area + s * slope;
            lanes weight = (p->top + s * p->turn) * s_rule[i].weight;
            row = plus_node(row, i == 0, weight * (a * (whole - a)),
                            constant + s * (linear + s * p->ee));
        }
        sum = plus_row(sum, j == 0, is_small(s_order, t_order), row,
                       across * reaches[j] * t_rule[j].weight);
    }
    return sum;
}

enum { VECTORS = POLY_PATCH_BATCH / LANES };

/* A batch that is ready to be integrated. The lanes of a vector share the highest orders that any of
 * them needs. Vectors with the same orders are linked, and are taken together so that the lengths of
 * their loops are predictable. */
enum { ORDERS = POLY_GAUSS_MOST + 1, NONE = UCHAR_MAX };
typedef struct prepared {
    centred patches[VECTORS];
    fraction integrals[VECTORS];
    mask done[VECTORS];
    unsigned char latest[ORDERS][ORDERS], earlier[VECTORS];
    unsigned char classes[VECTORS + 1][2]; /* the pairs of orders that occur */
    int class_count;
} prepared;

INLINE void integrate_class(prepared *ready, const poly_patch_batch *batch, bool rectangles,
                            double whole, int s_order, int t_order)
{
    for (int v = ready->latest[s_order][t_order]; v != NONE; v = ready->earlier[v]) {
        const centred *p = &ready->patches[v];
        ready->integrals[v] = rectangles
                                  ? over_rectangles(p, whole, s_order, t_order)
                                  : under_curves(p, batch, v * LANES, whole, s_order, t_order);
    }
}

/* The usual orders are compiled one by one, so that their loops are unrolled. */
INLINE void integrate_orders(prepared *ready, const poly_patch_batch *batch, bool rectangles,
                             double whole, int s_order, int t_order)
{
    if (s_order == 2 && t_order == 2)
        integrate_class(ready, batch, rectangles, whole, 2, 2);
    else if (s_order == 2 && t_order == 3)
        integrate_class(ready, batch, rectangles, whole, 2, 3);
    else if (s_order == 3 && t_order == 2)
        integrate_class(ready, batch, rectangles, whole, 3, 2);
    else if (s_order == 3 && t_order == 3)
        integrate_class(ready, batch, rectangles, whole, 3, 3);
    else if (s_order == 3)
        integrate_class(ready, batch, rectangles, whole, 3, t_order);
    else if (s_order == 4)
        integrate_class(ready, batch, rectangles, whole, 4, t_order);
    else
        integrate_class(ready, batch, rectangles, whole, s_order, t_order);
}

INLINE void highest_orders(const counts *needed, int orders[2])
{
#pragma GCC unroll 2
    for (int direction = 0; direction < 2; direction++) {
        orders[direction] = 2;
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++) {
            int own = (*needed)[word_of(lane, direction)];
            orders[direction] = own > orders[direction] ? own : orders[direction];
        }
    }
}

/* Takes out of a vector the lanes that are past the batch's end, or need too many nodes. */
static size_t leave_over(const poly_patch_batch *batch, int v, int most_order, counts *needed,
                         mask *done, uint16_t *left_over)
{
    size_t left = 0;
    for (int lane = 0; lane < LANES; lane++) {
        int s = word_of(lane, 0), t = word_of(lane, 1), place = v * LANES + lane;
        bool wanted = place < batch->count;
        if (wanted && (*needed)[s] <= most_order && (*needed)[t] <= most_order)
            continue;
        if (wanted && !left_over) {
            (*needed)[s] = (*needed)[s] < most_order ? (*needed)[s] : most_order;
            (*needed)[t] = (*needed)[t] < most_order ? (*needed)[t] : most_order;
            continue;
        }
        if (wanted)
            left_over[left++] = (uint16_t)place;
        (*done)[lane] = 0;
        (*needed)[s] = (*needed)[t] = 2;
    }
    return left;
}

/* Each step is a pass of its own over the batch: the processor overlaps the vectors of a short
 * loop, but waits for the results of a long one. */
INLINE size_t run(const poly_boundary *boundary, const poly_patch_batch *batch, bool rectangles,
                  int most_order, poly_sum *sum, uint16_t *left_over)
{
    prepared ready;
    demand demands[VECTORS];
    counts needed[VECTORS];
    int used = (batch->count + LANES - 1) / LANES;
    for (int v = 0; v < used; v++)
        centre(batch, v * LANES, &ready.patches[v]);
    for (int v = 0; v < used; v++)
        demands[v] = demand_of(boundary, batch, v * LANES, rectangles, &ready.patches[v]);
    for (int v = 0; v < used; v++) {
        needed[v] = orders_for(demands[v]);
        scale(&ready.patches[v]);
    }

    size_t left = 0;
    memset(ready.latest, NONE, sizeof ready.latest);
    ready.class_count = 0;
    for (int v = 0; v < used; v++) {
        int orders[2];
        highest_orders(&needed[v], orders);
        ready.done[v] = ~(mask){0};
        if (orders[0] > most_order || orders[1] > most_order || v == used - 1) {
            left += leave_over(batch, v, most_order, &needed[v], &ready.done[v],
                               left_over ? left_over + left : NULL);
            highest_orders(&needed[v], orders);
        }
        unsigned char *latest = &ready.latest[orders[0]][orders[1]];
        ready.classes[ready.class_count][0] = (unsigned char)orders[0];
        ready.classes[ready.class_count][1] = (unsigned char)orders[1];
        ready.class_count += *latest == NONE;
        ready.earlier[v] = *latest;
        *latest = (unsigned char)v;
    }

    for (int k = 0; k < ready.class_count; k++)
        integrate_orders(&ready, batch, rectangles, boundary->area, ready.classes[k][0],
                         ready.classes[k][1]);
    lanes total = {0};
    for (int v = 0; v < used; v++) {
        fraction integral = ready.integrals[v];
        total += only(ready.done[v], integral.above / integral.below * ready.patches[v].scale);
    }
    poly_sum_add(sum, total_of(total));
    return left;
}

static size_t integrate(const poly_boundary *boundary, const poly_patch_batch *batch,
                        int most_order, poly_sum *sum, uint16_t *left_over)
{
    POLY_ASSERT(batch->count <= POLY_PATCH_BATCH && most_order <= POLY_GAUSS_MOST);
    if (batch->rectangles)
        return run(boundary, batch, true, most_order, sum, left_over);
    return run(boundary, batch, false, most_order, sum, left_over);
}

const poly_patch_kernel POLY_WIDE(poly_patches) = {cut_stretches, cut_pieces, integrate};
