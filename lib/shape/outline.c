/* Bringing rings into normal form: no repeated corner, the interior on the left, rings that touch
 * only each other and only corner to corner, and each hole after its shell. */
#include "shape/outline.h"

#include "base/error.h"
#include "base/sort.h"
#include "exact/predicates.h"

void poly_outline_free(poly_outline *outline)
{
    POLY_FREE(outline->corners.items, outline->rings.items);
    *outline = (poly_outline){0};
}

/* Positive for counterclockwise. The turn at the first corner in sweep order tells. A ring may
 * pass that place more than once; then the lowest edge there is on the outside. */
static int orientation(const poly_outline_corner *corners, int32_t count)
{
    poly_point first = corners[0].at;
    for (int32_t i = 1; i < count; i++)
        if (poly_compare_points(corners[i].at, first) < 0)
            first = corners[i].at;
    const poly_point *lowest = NULL;
    int sense = 1;
    for (int32_t i = 0; i < count; i++) {
        if (!poly_same(corners[i].at, first))
            continue;
        for (int way = -1; way <= 1; way += 2) {
            const poly_point *neighbour = &corners[(i + count + way) % count].at;
            if (!lowest || poly_orient(first, *lowest, *neighbour) < 0) {
                lowest = neighbour;
                sense = way;
            }
        }
    }
    return sense;
}

static bool on_one_line(const poly_outline_corner *corners, int32_t count)
{
    for (int32_t i = 2; i < count; i++)
        if (poly_orient(corners[0].at, corners[1].at, corners[i].at))
            return false;
    return true;
}

/* Keeps the first corner first. */
static void reverse(poly_outline_corner *corners, int32_t count)
{
    for (int32_t i = 1, j = count - 1; i < j; i++, j--) {
        poly_outline_corner swapped = corners[i];
        corners[i] = corners[j];
        corners[j] = swapped;
    }
}

static poly_status read_ring(poly_outline *outline, poly_ring ring, int32_t polygon,
                             poly_error *error)
{
    if (ring.count == 0)
        return poly_fail(error, POLY_INVALID, "a ring has no corners, and so no area");
    POLY_ASSERT(POLY_HAS_ROOM(outline->corners, ring.count) && POLY_HAS_ROOM(outline->rings, 1));
    poly_outline_corner *corners = outline->corners.items + outline->corners.count;
    int32_t count = 0;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point p = {ring.points[i].x + 0.0, ring.points[i].y + 0.0}; /* one zero, not two */
        if (count == 0 || !poly_same(p, corners[count - 1].at))
            corners[count++] = (poly_outline_corner){p, false};
    }
    if (count > 1 && poly_same(corners[0].at, corners[count - 1].at))
        count--;
    if (on_one_line(corners, count))
        return poly_fail(
            error, POLY_INVALID, "the ring at %s has no area: %s", poly_place(corners[0].at).text,
            count < 3 ? "it has fewer than three corners" : "its corners are on one line");
    bool backwards = (orientation(corners, count) < 0) != ring.hole;
    if (backwards)
        reverse(corners, count);
    outline->renumbered |= backwards || (size_t)count != ring.count;
    int32_t first = (int32_t)outline->corners.count;
    outline->corners.count += (size_t)count;
    outline->rings.items[outline->rings.count++] =
        (poly_outline_ring){{first, first + count}, polygon, ring.hole, false};
    return POLY_OK;
}

poly_status poly_outline_read(poly_outline *outline, const poly_ring *rings, size_t count,
                              poly_error *error)
{
    *outline = (poly_outline){0};
    if (count == 0)
        return poly_fail(error, POLY_BAD_INPUT, "the shape has no rings, and so no area");
    if (rings[0].hole)
        return poly_fail(error, POLY_BAD_INPUT, "a hole comes before any shell");
    POLY_TRY(poly_check_rings(rings, count, error));
    size_t total = 0;
    for (size_t r = 0; r < count; r++)
        total += rings[r].count;
    if (!POLY_RESERVE(outline->corners, total) || !POLY_RESERVE(outline->rings, count))
        return poly_no_memory(error);
    int32_t polygon = -1;
    for (size_t r = 0; r < count; r++) {
        polygon += !rings[r].hole;
        POLY_TRY(read_ring(outline, rings[r], polygon, error));
    }
    return POLY_OK;
}

/* Closes a ring like `model` over the corners that have been pushed since the last ring. */
static bool close_ring(poly_outline *outline, poly_outline_ring model)
{
    model.corners.first =
        outline->rings.count ? outline->rings.items[outline->rings.count - 1].corners.end : 0;
    model.corners.end = (int32_t)outline->corners.count;
    return POLY_PUSH(outline->rings, model);
}

/* Replaces the outline by `rewritten` if that is complete, and otherwise frees `rewritten`. */
static bool commit(poly_outline *outline, poly_outline *rewritten, bool complete)
{
    poly_outline_free(complete ? outline : rewritten);
    if (complete) {
        *outline = *rewritten;
        outline->renumbered = true;
    }
    return complete;
}

typedef struct touch_list {
    const poly_shape *shape;
    const poly_touch *touches;
} touch_list;

static int along_edges(const void *context, int32_t a, int32_t b)
{
    const touch_list *list = context;
    const int32_t *rank = list->shape->sweep.rank;
    poly_touch p = list->touches[a], q = list->touches[b];
    if (p.edge != q.edge)
        return p.edge - q.edge;
    int32_t ahead = rank[p.corner] - rank[q.corner];
    return rank[p.edge] < rank[list->shape->next[p.edge]] ? ahead : -ahead;
}

bool poly_outline_split_edges(poly_outline *outline, const poly_shape *shape,
                              const poly_validity *validity)
{
    size_t count = validity->touches.count, used = 0;
    touch_list list = {shape, validity->touches.items};
    poly_outline new = {0};
    int32_t *order = POLY_NEW(int32_t, count);
    for (size_t i = 0; order && i < count; i++)
        order[i] = (int32_t)i;
    bool ok = order && poly_sort(order, count, along_edges, &list) &&
              POLY_RESERVE(new.corners, outline->corners.count + count);
    for (size_t r = 0; ok && r < outline->rings.count; r++) {
        poly_outline_ring ring = outline->rings.items[r];
        for (int32_t c = ring.corners.first; c < ring.corners.end; c++) {
            new.corners.items[new.corners.count++] = outline->corners.items[c];
            for (; used < count && list.touches[order[used]].edge == c; used++) {
                poly_point p = shape->given[list.touches[order[used]].corner];
                if (!poly_same(p, new.corners.items[new.corners.count - 1].at))
                    new.corners.items[new.corners.count++] = (poly_outline_corner){p, true};
            }
        }
        ok = close_ring(&new, ring);
    }
    free(order);
    return commit(outline, &new, ok);
}

/* Moves the corners path[first .. end) into a ring of their own. */
static bool cut_loop(poly_outline *new, const poly_outline *old, poly_outline_ring ring,
                     const int32_t *path, poly_span loop)
{
    POLY_ASSERT(POLY_HAS_ROOM(new->corners, loop.end - loop.first));
    poly_outline_corner *corners = new->corners.items + new->corners.count;
    for (int32_t i = loop.first; i < loop.end; i++)
        new->corners.items[new->corners.count++] = old->corners.items[path[i]];
    bool hole = orientation(corners, loop.end - loop.first) < 0;
    ring.flipped = hole != ring.hole;
    ring.hole = hole;
    return close_ring(new, ring);
}

/* Walks each ring, and cuts off a loop whenever it comes back to a place on the path so far. */
bool poly_outline_split_rings(poly_outline *outline, const poly_shape *shape)
{
    const int32_t *rank = shape->sweep.rank;
    poly_outline new = {0};
    int32_t *path = POLY_NEW(int32_t, shape->count), *depth_of = POLY_ZEROED(int32_t, shape->count);
    bool ok = path && depth_of && POLY_RESERVE(new.corners, outline->corners.count);
    for (size_t r = 0; ok && r < outline->rings.count; r++) {
        poly_outline_ring ring = outline->rings.items[r];
        int32_t depth = 0;
        for (int32_t c = ring.corners.first; ok && c < ring.corners.end; c++) {
            int32_t earlier = depth_of[rank[c]];
            if (earlier < depth && rank[path[earlier]] == rank[c]) {
                ok = cut_loop(&new, outline, ring, path, (poly_span){earlier, depth});
                depth = earlier;
            }
            depth_of[rank[c]] = depth;
            path[depth++] = c;
        }
        ok = ok && cut_loop(&new, outline, ring, path, (poly_span){0, depth});
    }
    POLY_FREE(path, depth_of);
    return commit(outline, &new, ok);
}

static int by_shell(const void *context, int32_t a, int32_t b)
{
    const int32_t *shell = context;
    return shell[a] != shell[b] ? shell[a] - shell[b] : (shell[a] != a) - (shell[b] != b);
}

bool poly_outline_group(poly_outline *outline, const int32_t *shell)
{
    size_t count = outline->rings.count;
    poly_outline new = {0};
    int32_t *order = POLY_NEW(int32_t, count);
    for (size_t r = 0; order && r < count; r++)
        order[r] = (int32_t)r;
    bool ok = order && poly_sort(order, count, by_shell, shell) &&
              POLY_RESERVE(new.corners, outline->corners.count);
    for (size_t r = 0; ok && r < count; r++) {
        poly_outline_ring ring = outline->rings.items[order[r]];
        for (int32_t c = ring.corners.first; c < ring.corners.end; c++)
            new.corners.items[new.corners.count++] = outline->corners.items[c];
        ok = close_ring(&new, ring);
    }
    free(order);
    return commit(outline, &new, ok);
}
