/* One item of the input as it was read. */
#include "read/draft.h"

#include <math.h>
#include <stdarg.h>

void poly_draft_free(poly_draft *draft)
{
    if (!draft)
        return;
    void *blocks[] = {
        draft->id.items,          draft->outline.corners.items, draft->outline.rings.items,
        draft->coordinates.items, draft->lines.items,           draft->added.items,
        draft->triangles.items,   draft->trapezoids.items,      draft->geometry.items,
        draft->records.items,     draft->results.bytes.items,   draft};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        free(blocks[i]);
}

bool poly_draft_reject(poly_draft *draft, long line, poly_status status, const char *format, ...)
{
    if (draft->error.status != POLY_OK)
        return false;
    va_list arguments;
    va_start(arguments, format);
    poly_describe_list(&draft->error, status, format, arguments);
    va_end(arguments);
    draft->error_line = line;
    return false;
}

bool poly_draft_no_memory(poly_draft *draft)
{
    return poly_draft_reject(draft, draft->line, POLY_NO_MEMORY, "out of memory");
}

static bool over_limit(poly_draft *draft, int limit, const char *things)
{
    return poly_draft_reject(draft, draft->line, POLY_OVER_LIMIT, "more than the limit of %d %s",
                             limit, things);
}

bool poly_draft_add_corner(poly_draft *draft, poly_point corner)
{
    if (draft->outline.corners.count >= POLY_MAX_CORNERS)
        return over_limit(draft, POLY_MAX_CORNERS, "corners");
    return draft->error.status == POLY_OK &&
           (POLY_PUSH(draft->outline.corners, corner) || poly_draft_no_memory(draft));
}

bool poly_draft_end_ring(poly_draft *draft, bool hole)
{
    if (draft->outline.rings.count >= POLY_MAX_CORNERS)
        return over_limit(draft, POLY_MAX_CORNERS, "rings");
    return draft->error.status == POLY_OK &&
           (POLY_PUSH(draft->outline.rings, (poly_ring_end){draft->outline.corners.count, hole}) ||
            poly_draft_no_memory(draft));
}

bool poly_draft_add_point(poly_draft *draft, const double *coordinates, size_t dimension, long line)
{
    if (draft->error.status != POLY_OK)
        return false;
    if (draft->want == POLY_POINTS)
        dimension = 2;
    if (draft->lines.count && dimension != draft->dimension)
        return poly_draft_reject(draft, line, POLY_BAD_INPUT,
                                 "a point has %zu coordinates, and those before it %zu", dimension,
                                 draft->dimension);
    if (draft->lines.count >= POLY_MAX_POINTS)
        return over_limit(draft, POLY_MAX_POINTS, "points");
    if (!POLY_RESERVE(draft->coordinates, dimension) || !POLY_PUSH(draft->lines, line))
        return poly_draft_no_memory(draft);
    draft->dimension = dimension;
    for (size_t i = 0; i < dimension; i++) {
        if (!isfinite(coordinates[i]))
            return poly_draft_reject(draft, line, POLY_BAD_INPUT,
                                     "coordinate %zu of a point is not finite", i + 1);
        draft->coordinates.items[draft->coordinates.count++] = coordinates[i] + 0.0;
    }
    return true;
}

poly_status poly_draft_build(const poly_draft *draft, poly_shape **shape, poly_error *error)
{
    poly_status status = poly_shape_of_list(&draft->outline, shape, error);
    for (size_t i = 0; status == POLY_OK && !(*shape)->renumbered && i < draft->added.count; i++)
        (*shape)->added[draft->added.items[i]] = true;
    return status;
}
