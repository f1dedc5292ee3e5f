/* Lee's rotational sweep around one point, in O(n log n) whatever the triangles are like.
 *
 * Only edges that face the point can be the first thing that a ray meets. A heap holds those that
 * the ray crosses, nearest on top. */
#include "base/sort.h"
#include "exact/predicates.h"
#include "sight/visibility.h"

/* Smaller products may have underflowed. */
#define LEAST_PRODUCTS 0x1p-500

typedef struct rotation {
    const poly_shape *shape;
    poly_point centre, start;
    int32_t last;     /* the corner that ends the wedge; -1 for a whole turn */
    int32_t first;    /* of the part's corners */
    int32_t *corners; /* those in the wedge */
    double *keys;     /* roughly, their angles */
    int32_t *heap, count;
    int32_t *place; /* by edge less `first`: its position in the heap, from 1, or 0 */
} rotation;

static int by_angle(const void *context, int32_t a, int32_t b)
{
    const rotation *r = context;
    poly_point p = r->shape->at[r->corners[a]], q = r->shape->at[r->corners[b]];
    int order = poly_compare_angles(r->centre, r->start, p, q);
    return order ? order : poly_compare_points(p, q) * poly_compare_points(p, r->centre);
}

static inline __attribute__((always_inline)) int side_of(const rotation *r, int32_t edge,
                                                         poly_point p)
{
    return poly_orient(r->shape->at[edge], r->shape->at[r->shape->next[edge]], p);
}

/* Of two edges that do not cross, one lies wholly on one side of the other's line. */
static bool nearer(const rotation *r, int32_t e, int32_t f)
{
    const poly_point *at = r->shape->at;
    const int32_t *next = r->shape->next;
    int sides = side_of(r, e, at[f]) + side_of(r, e, at[next[f]]);
    return sides ? sides < 0 : side_of(r, f, at[e]) + side_of(r, f, at[next[e]]) > 0;
}

static void put(rotation *r, int32_t position, int32_t edge)
{
    r->heap[position] = edge;
    r->place[edge - r->first] = position;
}

/* Sifts `edge` up or down from a gap in the heap. */
static void sift(rotation *r, int32_t gap, int32_t edge)
{
    for (; gap > 1 && nearer(r, edge, r->heap[gap / 2]); gap /= 2)
        put(r, gap, r->heap[gap / 2]);
    for (int32_t child; (child = 2 * gap) <= r->count; gap = child) {
        child += child < r->count && nearer(r, r->heap[child + 1], r->heap[child]);
        if (!nearer(r, r->heap[child], edge))
            break;
        put(r, gap, r->heap[child]);
    }
    put(r, gap, edge);
}

static void remove_from_heap(rotation *r, int32_t edge)
{
    int32_t gap = r->place[edge - r->first];
    r->place[edge - r->first] = 0;
    if (gap && gap <= --r->count)
        sift(r, gap, r->heap[r->count + 1]);
}

static bool wedge_contains(const poly_shape *shape, int32_t corner, poly_point p)
{
    const poly_point *at = shape->at;
    return poly_compare_angles(at[corner], at[shape->next[corner]], p,
                               at[shape->previous[corner]]) <= 0;
}

/* A ray goes on past a place if one of the wedges there holds its direction, sides included. */
static bool lets_pass(const rotation *r, int32_t corner)
{
    const poly_shape *shape = r->shape;
    poly_point at = shape->at[corner];
    bool leaving = poly_orient(r->centre, at, shape->at[shape->next[corner]]) <= 0,
         arriving = poly_orient(r->centre, at, shape->at[shape->previous[corner]]) >= 0;
    return poly_is_reflex(shape, corner) ? leaving || arriving : leaving && arriving;
}

/* The heap holds just the edges that cross the ray. */
static bool follow_ray(const rotation *r, const int32_t *corners, int32_t count,
                       poly_visibility *visibility)
{
    const poly_point *at = r->shape->at;
    for (int32_t i = 0, end; i < count && (!r->count || side_of(r, r->heap[1], at[corners[i]]) > 0);
         i = end) {
        bool passes = false;
        for (end = i; end < count && poly_same(at[corners[end]], at[corners[i]]); end++)
            passes |= lets_pass(r, corners[end]);
        if (!POLY_PUSH(visibility->reached, corners[i]))
            return false;
        if (!passes)
            return POLY_PUSH(visibility->stops, corners[i]);
    }
    return POLY_PUSH(visibility->stops, ~r->heap[1]);
}

/* Processes the corners on one ray, which are sorted by distance. */
static bool pass_ray(rotation *r, const int32_t *corners, int32_t count,
                     poly_visibility *visibility)
{
    const poly_point *at = r->shape->at, nearest = at[corners[0]];
    for (int32_t i = 0; i < count; i++)
        remove_from_heap(r, r->shape->previous[corners[i]]);
    bool seen = r->count == 0 || side_of(r, r->heap[1], nearest) > 0;
    if (seen && visibility->follows_rays && !follow_ray(r, corners, count, visibility))
        return false;
    int32_t owner = 0;
    for (int32_t i = 0; i < count; i++) {
        if (i > 0 && poly_same(at[corners[i]], nearest) &&
            wedge_contains(r->shape, corners[i], r->centre))
            owner = i;
        if (side_of(r, corners[i], r->centre) > 0)
            sift(r, ++r->count, corners[i]);
    }
    return !seen || POLY_PUSH(visibility->seen,
                              (poly_visible_corner){corners[owner], r->count ? r->heap[1] : -1});
}

/* A pseudo-angle, which rises with the angle from the start, from 0 to 4. NaN where it cannot be
 * trusted. Its error is under 2.2 POLY_CROSS_ACCURACY, from the two products in `share`, so two
 * that differ by 16 times that accuracy are in their true order. */
static double rough_angle(const rotation *r, poly_point p)
{
    double across = poly_cross(r->centre, r->start, r->centre, p);
    double along = poly_dot(r->centre, r->start, r->centre, p);
    double size = fabs(across) + fabs(along);
    double share = size > LEAST_PRODUCTS ? along / size : NAN;
    bool in_second_half =
        across != 0 ? across < 0 : poly_second_half(r->centre, r->start, r->centre, p);
    return in_second_half ? 3 + share : 1 - share;
}

/* Lists the corners in the wedge by angle, and puts the edges on the first ray into the heap. */
static bool prepare(rotation *r, poly_span part, int32_t *order, int32_t *count)
{
    const poly_shape *shape = r->shape;
    const poly_point *at = shape->at;
    double slack = 16 * POLY_CROSS_ACCURACY,
           last = r->last < 0 ? INFINITY : rough_angle(r, at[r->last]);
    for (int32_t c = part.first; c < part.end; c++) {
        double key = rough_angle(r, at[c]);
        if (fabs(key - last) > slack
                ? key < last
                : !poly_same(at[c], r->centre) &&
                      (r->last < 0 ||
                       poly_compare_angles(r->centre, r->start, at[c], at[r->last]) <= 0)) {
            slack = isnan(key) ? INFINITY : slack;
            r->keys[*count] = key;
            r->corners[(*count)++] = c;
        }
        if (!(key < 2) && poly_orient(r->centre, r->start, at[c]) < 0 &&
            poly_orient(r->centre, r->start, at[shape->next[c]]) > 0 &&
            side_of(r, c, r->centre) > 0)
            sift(r, ++r->count, c);
    }
    if (!poly_sort_keyed(order, (size_t)*count, r->keys, slack, by_angle, r))
        return false;
    for (int32_t i = 0; i < *count; i++)
        order[i] = r->corners[order[i]];
    return true;
}

static bool sweep_rays(rotation *r, const int32_t *order, int32_t count,
                       poly_visibility *visibility)
{
    const poly_shape *shape = r->shape;
    const poly_point *at = shape->at;
    for (int32_t i = 0, end; i < count; i = end) {
        for (end = i + 1; end < count && !poly_orient(r->centre, at[order[i]], at[order[end]]) &&
                          poly_same_way(r->centre, at[order[i]], r->centre, at[order[end]]);)
            end++;
        if (!pass_ray(r, order + i, end - i, visibility))
            return false;
    }
    if (r->last >= 0)
        visibility->seen.items[visibility->seen.count - 1].eta = r->last;
    return true;
}

/* From the line through a corner that is seen. */
static bool sweep(poly_visibility *visibility, const poly_shape *shape, poly_point centre,
                  int32_t start, int32_t last)
{
    poly_span part = poly_part_of(shape, start)->corners;
    int32_t size = part.end - part.first, *order = POLY_NEW(int32_t, size);
    rotation r = {shape,
                  centre,
                  shape->at[start],
                  last,
                  part.first,
                  POLY_ZEROED(int32_t, size),
                  POLY_NEW(double, size),
                  POLY_ZEROED(int32_t, size + 1),
                  0,
                  POLY_ZEROED(int32_t, size)};
    int32_t count = 0;
    visibility->reached.count = visibility->stops.count = 0;
    visibility->whole_turn = last < 0;
    bool ok = order && r.corners && r.keys && r.heap && r.place &&
              prepare(&r, part, order, &count) && sweep_rays(&r, order, count, visibility);
    POLY_FREE(r.corners, r.keys, order, r.heap, r.place);
    return ok;
}

bool poly_visibility_by_sweep(poly_visibility *visibility, const poly_shape *shape, int32_t corner)
{
    return sweep(visibility, shape, shape->at[corner], shape->next[corner],
                 shape->previous[corner]);
}

bool poly_sweep_from(poly_visibility *visibility, const poly_mesh *mesh, poly_located place)
{
    visibility->seen.count = 0;
    if (place.corner >= 0)
        return poly_visibility_by_sweep(visibility, mesh->shape, place.corner);
    int32_t under = poly_side_under(mesh, place.at, place.triangle),
            edge = under < 0 ? -1 : ~mesh->twin[under];
    return sweep(visibility, mesh->shape, place.at,
                 edge >= 0 ? mesh->shape->next[edge] : mesh->corner[3 * (size_t)place.triangle],
                 edge >= 0 ? edge : -1);
}

bool poly_sweep_sees(const poly_visibility *visibility, const poly_shape *shape, poly_point from,
                     poly_point p)
{
    const poly_visible_corner *seen = visibility->seen.items;
    const poly_point *at = shape->at;
    size_t low = 0; /* the last ray that is not after the point */
    for (size_t high = visibility->seen.count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(poly_compare_angles(from, at[seen->corner], at[seen[middle].corner], p) <= 0 ? &low
                                                                                       : &high) =
            middle;
    }
    bool on_ray = poly_compare_angles(from, at[seen->corner], at[seen[low].corner], p) == 0;
    int32_t stop = on_ray ? visibility->stops.items[low] : ~seen[low].eta;
    if (stop >= 0)
        return poly_same_way(from, p, p, at[stop]);
    return (on_ray || visibility->whole_turn || low + 1 < visibility->seen.count) &&
           poly_orient(at[~stop], at[shape->next[~stop]], p) >= 0;
}
