/* The kernels of patch.h, compiled once for each vector width. One lane takes one patch. Their
 * plain counterpart is kernel_plain.c, which finds the same total from the rotating trapezoids. */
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

static size_t cut_stretches(const poly_boundary *boundary, poly_seen_stretch *stretches,
                            size_t count, poly_patch_batch *batch)
{
    const double *x = boundary->x, *y = boundary->y, *swept = boundary->swept;
    int32_t filled = batch->count;
    size_t done = 0;
    for (; done < count; done++) {
        poly_seen_stretch *s = &stretches[done];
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
    POLY_ASSERT(poly_orient(at[u], at[through], at[edge]) != 0 ||
                poly_orient(at[u], at[through], at[next]) != 0);
    return from_start / (from_start + from_end + DBL_MIN);
}

INLINE side load_side(const poly_boundary *boundary, const poly_pieces *pieces, int32_t i,
                      const int32_t *edges, poly_point u, const pair lines[2], uint32_t wanted)
{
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

/* The patch of a piece runs from the piece's lines to the end of the earlier edge, e. It is
 * negative where e is behind u, and so is then described from its last line to its first. */
INLINE void store_pieces(const poly_boundary *boundary, poly_point u, const side *ahead,
                         const side *behind, mask e_is_behind, poly_patch_batch *batch, int32_t i)
{
    pair e_start = choose_pair(e_is_behind, behind->start, ahead->start);
    pair e = choose_pair(e_is_behind, behind->edge, ahead->edge);
    pair f_start = choose_pair(e_is_behind, ahead->start, behind->start);
    pair f = choose_pair(e_is_behind, ahead->edge, behind->edge);
    lanes swept =
        choose(e_is_behind, ahead->swept[0] - behind->swept[1], behind->swept[0] - ahead->swept[1]);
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
    poly_point u = poly_boundary_corner(boundary, pieces->corner - boundary->first);
    poly_point unscaled = boundary->at[pieces->corner];
    for (int32_t i = span.first; i < span.end; i += LANES) {
        int32_t place = i - span.first;
        uint32_t wanted = lane_bits(load(lane_numbers) + 0.5 - (span.end - i));
        pair lines[2];
#pragma GCC unroll 2
        for (int end = 0; end < 2; end++) {
            pair corner = load_pairs(&boundary->at->x, pieces->through + i + end);
            lines[end] = (pair){corner.x - unscaled.x, corner.y - unscaled.y};
        }
        side ahead = load_side(boundary, pieces, i, pieces->ahead, u, lines, wanted);
        side behind = load_side(boundary, pieces, i, pieces->behind, u, lines, wanted);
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
} centred;

INLINE void centre(const poly_patch_batch *batch, int32_t i, centred *p)
{
    pair gap = {load(batch->gap_x + i), load(batch->gap_y + i)};
    pair e = {load(batch->e_x + i), load(batch->e_y + i)};
    pair f = {load(batch->f_x + i), load(batch->f_y + i)};
    pair middle = {gap.x + 0.5 * (e.x + f.x), gap.y + 0.5 * (e.y + f.y)};
    lanes area = load(batch->area + i);
    p->mm = dot(middle, middle);
    p->me = 2 * dot(middle, e);
    p->mf = 2 * dot(middle, f);
    p->ee = dot(e, e);
    p->ef = 2 * dot(e, f);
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
        t_extent = larger(p->ff, p->ff + slant * (p->ef + slant * p->ee));
        t_extent += clearance * (bend / (4 * sum - 3 * bend));
    }
    return (demand){(rough_logs(size, size) - rough_logs(allowed, allowed)) >> 1,
                    rough_logs(clearance, clearance) - rough_logs(p->ee, t_extent)};
}

/* The nodes that meet a demand. Where the nodes gain nothing, that is more than any rule has. */
INLINE counts orders_for(demand d)
{
    counts converges = d.gain > 0;
    ratios excess = __builtin_convertvector(d.excess, ratios);
    ratios gain = __builtin_convertvector(d.gain | 1, ratios);
    counts orders = __builtin_convertvector(excess / gain, counts) + 1;
    return (orders & converges) | (INT_MAX & ~converges);
}

/* ---- Integrating ---- */

/* The nodes of some vectors of patches. Their sum is that of weight / squared^(3/2). */
enum { MOST_NODES = POLY_GAUSS_MOST * POLY_GAUSS_MOST, FEW_NODES = 96 };
typedef struct nodes {
    lanes weight[FEW_NODES + MOST_NODES], squared[FEW_NODES + MOST_NODES];
} nodes;

/* A Gauss node on [-1/2, 1/2]. The compiler is shown the two commonest rules, so as to fold them.
 */
INLINE poly_gauss_node node_of(int order, int i)
{
    static const poly_gauss_node two[] = {{-0.28867513459481287, 0.5}, {0.28867513459481287, 0.5}};
    static const poly_gauss_node three[] = {
        {-0.3872983346207417, 5.0 / 18}, {0, 8.0 / 18}, {0.3872983346207417, 5.0 / 18}};
    if (__builtin_constant_p(order) && order <= 3)
        return order == 2 ? two[i] : three[i];
    poly_gauss_node node = poly_gauss_rule(order)[i];
    return (poly_gauss_node){node.at - 0.5, node.weight};
}

/* The value of a linear function. The middle node of an odd rule costs nothing. */
INLINE lanes linear(lanes middle, double at, lanes slope)
{
    if (__builtin_constant_p(at) && at == 0)
        return middle;
    return middle + at * slope;
}

/* The chords to one place t, at the middle s and as s changes. */
typedef struct row {
    lanes across;          /* E x D */
    lanes area;            /* it grows by half of `across` */
    lanes squared, growth; /* |D|^2 = squared + s growth + s^2 ee */
} row;

INLINE row row_at(const centred *p, double t)
{
    return (row){linear(p->bottom, t, p->turn), linear(p->area, 0.5 * t, p->top),
                 linear(linear(p->mm, t * t, p->ff), t, p->mf), linear(p->me, t, p->ef)};
}

INLINE void list_rectangles(const centred *p, double whole, int s_order, int t_order,
                            lanes *restrict weight, lanes *restrict squared)
{
    lanes s_weight[POLY_GAUSS_MOST];
#pragma GCC unroll 4
    for (int i = 0; i < s_order; i++) {
        poly_gauss_node s = node_of(s_order, i);
        s_weight[i] = linear(p->top, s.at, p->turn) * s.weight;
    }
#pragma GCC unroll 3
    for (int j = 0; j < t_order; j++) {
        poly_gauss_node t = node_of(t_order, j);
        row r = row_at(p, t.at);
        lanes t_weight = r.across * t.weight;
#pragma GCC unroll 4
        for (int i = 0; i < s_order; i++) {
            double s = node_of(s_order, i).at;
            lanes a = linear(r.area, 0.5 * s, r.across);
            *weight++ = (s_weight[i] * t_weight) * (a * (whole - a));
            *squared++ = linear(linear(r.squared, s * s, p->ee), s, r.growth);
        }
    }
}

INLINE void list_curves(const centred *p, const poly_patch_batch *batch, int32_t place,
                        double whole, int s_order, int t_order, lanes *restrict weight,
                        lanes *restrict squared)
{
    lanes first_reach = load(batch->reach[0] + place);
    lanes slant = load(batch->reach[1] + place) - first_reach;
    lanes low = load(batch->height[0] + place) + TINY, high = load(batch->height[1] + place);
    lanes reaches[POLY_GAUSS_MOST];
#pragma GCC unroll 3
    for (int j = 0; j < t_order; j++) {
        double t = node_of(t_order, j).at;
        lanes later = (0.5 + t) * high;
        reaches[j] = first_reach + slant * (later / (later + (0.5 - t) * low));
    }
#pragma GCC unroll 3
    for (int j = 0; j < t_order; j++) {
        poly_gauss_node t = node_of(t_order, j);
        row r = row_at(p, t.at);
        lanes t_weight = r.across * reaches[j] * t.weight, slope = 0.5 * r.across;
#pragma GCC unroll 4
        for (int i = 0; i < s_order; i++) {
            poly_gauss_node node = node_of(s_order, i);
            lanes s = reaches[j] * (0.5 + node.at) - 0.5;
            lanes a = r.area + s * slope;
            *weight++ = ((p->top + s * p->turn) * (t_weight * node.weight)) * (a * (whole - a));
            *squared++ = r.squared + s * (r.growth + s * p->ee);
        }
    }
}

/* Roots and divisions have a unit of their own in the processor. So two nodes in five take that
 * way, as one fraction, while the multipliers do the others. */
static lanes sum_of(const nodes *n, int count)
{
    const lanes *weight = n->weight, *squared = n->squared;
    lanes sums[2] = {0};
    int i = 0;
    for (; i + 5 <= count; i += 5) {
        lanes first = squared[i] * root(squared[i]), second = squared[i + 1] * root(squared[i + 1]);
        sums[0] += (weight[i] * second + weight[i + 1] * first) / (first * second);
        sums[1] += weight[i + 2] * per_cubed_root(squared[i + 2]) +
                   weight[i + 3] * per_cubed_root(squared[i + 3]) +
                   weight[i + 4] * per_cubed_root(squared[i + 4]);
    }
    for (; i < count; i++)
        sums[0] += weight[i] * per_cubed_root(squared[i]);
    return sums[0] + sums[1];
}

enum { VECTORS = POLY_PATCH_BATCH / LANES };

/* A batch that is ready to be integrated. The lanes of a vector share the highest orders that any
 * of them needs. Vectors with the same orders are linked, and are taken together so that the
 * lengths of their loops are predictable. */
enum { ORDERS = POLY_GAUSS_MOST + 1, NONE = UCHAR_MAX };
typedef struct prepared {
    centred patches[VECTORS];
    unsigned char latest[ORDERS][ORDERS], earlier[VECTORS];
} prepared;

INLINE lanes integrate_class(const prepared *ready, const poly_patch_batch *batch, bool rectangles,
                             double whole, int s_order, int t_order)
{
    lanes total = {0};
    nodes n;
    int count = 0;
    for (int v = ready->latest[s_order][t_order]; v != NONE; v = ready->earlier[v]) {
        const centred *p = &ready->patches[v];
        if (rectangles)
            list_rectangles(p, whole, s_order, t_order, n.weight + count, n.squared + count);
        else
            list_curves(p, batch, v * LANES, whole, s_order, t_order, n.weight + count,
                        n.squared + count);
        count += s_order * t_order;
        if (count > FEW_NODES || ready->earlier[v] == NONE) {
            total += sum_of(&n, count);
            count = 0;
        }
    }
    return total;
}

/* The usual orders are compiled one by one, so that their loops are unrolled. */
INLINE lanes integrate_orders(const prepared *ready, const poly_patch_batch *batch, bool rectangles,
                              double whole, int s_order, int t_order)
{
    if (s_order == 2 && t_order == 2)
        return integrate_class(ready, batch, rectangles, whole, 2, 2);
    if (s_order == 2 && t_order == 3)
        return integrate_class(ready, batch, rectangles, whole, 2, 3);
    if (s_order == 3 && t_order == 2)
        return integrate_class(ready, batch, rectangles, whole, 3, 2);
    if (s_order == 3 && t_order == 3)
        return integrate_class(ready, batch, rectangles, whole, 3, 3);
    if (s_order == 2)
        return integrate_class(ready, batch, rectangles, whole, 2, t_order);
    if (s_order == 3)
        return integrate_class(ready, batch, rectangles, whole, 3, t_order);
    if (s_order == 4)
        return integrate_class(ready, batch, rectangles, whole, 4, t_order);
    return integrate_class(ready, batch, rectangles, whole, s_order, t_order);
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
                         centred *p, uint16_t *left_over)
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
        p->me[lane] = p->mf[lane] = p->ee[lane] = p->ef[lane] = p->ff[lane] = 0;
        p->bottom[lane] = p->top[lane] = p->turn[lane] = p->area[lane] = 0;
        p->mm[lane] = 1;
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
    for (int v = 0; v < used; v++)
        needed[v] = orders_for(demands[v]);

    size_t left = 0;
    int orders[VECTORS][2];
    for (int v = 0; v < used; v++) {
        highest_orders(&needed[v], orders[v]);
        if (orders[v][0] > most_order || orders[v][1] > most_order || v == used - 1) {
            left += leave_over(batch, v, most_order, &needed[v], &ready.patches[v],
                               left_over ? left_over + left : NULL);
            highest_orders(&needed[v], orders[v]);
        }
    }

    int heads[VECTORS + 1], classes = 0; /* a vector of each class */
    memset(ready.latest, NONE, sizeof ready.latest);
    for (int v = 0; v < used; v++) {
        unsigned char *latest = &ready.latest[orders[v][0]][orders[v][1]];
        ready.earlier[v] = *latest;
        *latest = (unsigned char)v;
    }
    for (int v = 0; v < used; v++) {
        heads[classes] = v;
        classes += ready.earlier[v] == NONE;
    }
    lanes total = {0};
    for (int k = 0; k < classes; k++)
        total += integrate_orders(&ready, batch, rectangles, boundary->area, orders[heads[k]][0],
                                  orders[heads[k]][1]);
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
