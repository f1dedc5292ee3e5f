/* One item of the input as it was read. */
#include "read/draft.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

void poly_draft_free(poly_draft *draft)
{
    if (!draft)
        return;
    POLY_FREE(draft->id.items, draft->outline.corners.items, draft->outline.rings.items,
              draft->coordinates.items, draft->lines.items, draft->weights.items,
              draft->names.items, draft->indices.items, draft->point_records.items,
              draft->added.items, draft->triangles.items, draft->trapezoids.items,
              draft->geometry.items, draft->records.items, draft->results.bytes.items,
              draft->crs_name.items, draft->crs_unit.items, draft->group.items,
              draft->sources.items, draft->source_names.items, draft->columns.items,
              draft->fields.items, draft->same.items, draft);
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
           (POLY_PUSH(draft->outline.rings,
                      (poly_ring_end){draft->outline.corners.count, hole, false}) ||
            poly_draft_no_memory(draft));
}

bool poly_draft_end_line(poly_draft *draft)
{
    return poly_draft_end_ring(draft, false) &&
           (draft->outline.rings.items[draft->outline.rings.count - 1].open = true);
}

bool poly_draft_add_ring(poly_draft *draft, poly_ring ring)
{
    for (size_t i = 0; i < ring.count; i++)
        if (!poly_draft_add_corner(draft, ring.points[i]))
            return false;
    return poly_draft_end_ring(draft, ring.hole);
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

void poly_draft_name_point(poly_draft *draft, const char *id, size_t length)
{
    if (!length || (length == 1 && *id == '-') || draft->error.status != POLY_OK)
        return;
    for (; draft->named < draft->lines.count; draft->named++) {
        poly_text_add(&draft->names, id, draft->named + 1 == draft->lines.count ? length : 0);
        poly_text_add(&draft->names, "", 1);
    }
    if (draft->names.failed)
        poly_draft_no_memory(draft);
}

bool poly_draft_weigh(poly_draft *draft, double weight, const char *text, long line)
{
    size_t count = draft->lines.count - draft->weights.count;
    if (count && !*text)
        return poly_draft_reject(draft, line, POLY_BAD_INPUT, "the weight is missing");
    if (count && (!isfinite(weight) || weight < 0))
        return poly_draft_reject(draft, line, POLY_BAD_INPUT, "the weight \"%s\" is %s",
                                 poly_excerpt(text).text,
                                 weight < 0      ? "negative"
                                 : isinf(weight) ? "not finite"
                                                 : "no number");
    if (!POLY_RESERVE(draft->weights, count))
        return poly_draft_no_memory(draft);
    while (draft->weights.count < draft->lines.count)
        draft->weights.items[draft->weights.count++] = weight / (double)count + 0.0;
    return draft->error.status == POLY_OK;
}

static void drop_points(poly_draft *draft)
{
    POLY_EMPTY(draft->coordinates);
    POLY_EMPTY(draft->lines);
    POLY_EMPTY(draft->weights);
    POLY_EMPTY(draft->indices);
}

bool poly_draft_add_all(poly_draft *draft, const poly_draft *other, long line)
{
    if (other->error.status != POLY_OK)
        return poly_draft_reject(draft, line ? line : other->error_line, other->error.status, "%s",
                                 other->error.message);
    poly_ring_list *outline = &draft->outline;
    draft->nested |= other->nested;
    for (size_t r = 0; r < other->outline.rings.count &&
                       poly_draft_add_ring(draft, poly_ring_list_at(&other->outline, r));
         r++)
        outline->rings.items[outline->rings.count - 1].open = other->outline.rings.items[r].open;
    const char *name = other->names.items;
    for (size_t i = 0;
         i < other->lines.count && !other->from_stream && draft->error.status == POLY_OK; i++) {
        poly_draft_add_point(draft, other->coordinates.items + i * other->dimension,
                             other->dimension, line ? line : other->lines.items[i]);
        if (i < other->weights.count && !POLY_PUSH(draft->weights, other->weights.items[i]))
            poly_draft_no_memory(draft);
        if (i < other->named) {
            poly_draft_name_point(draft, name, strlen(name));
            name += strlen(name) + 1;
        }
    }
    return draft->error.status == POLY_OK;
}

bool poly_draft_nest(poly_draft *draft, size_t first)
{
    poly_ring_list *outline = &draft->outline, nested = {{0}, {0}};
    size_t count = outline->rings.count - first;
    if (count < 2 || draft->takes_lines || draft->error.status != POLY_OK)
        return draft->error.status == POLY_OK;
    draft->nested = true;
    poly_ring *rings = POLY_NEW(poly_ring, count);
    for (size_t r = 0; rings && r < count; r++)
        rings[r] = poly_ring_list_at(outline, first + r);
    poly_error cause = {POLY_NO_MEMORY, "out of memory"};
    bool ok = rings && poly_rings_nest(rings, count, &cause) == POLY_OK;
    for (size_t r = 0; ok && r < count; r++)
        ok = poly_ring_list_add(&nested, rings[r]);
    outline->rings.count = first;
    outline->corners.count = first ? outline->rings.items[first - 1].end : 0;
    for (size_t r = 0; ok && r < count; r++)
        poly_draft_add_ring(draft, poly_ring_list_at(&nested, r));
    poly_ring_list_free(&nested);
    free(rings);
    return ok || poly_draft_reject(draft, draft->line, cause.status, "%s", cause.message);
}

size_t poly_draft_shells(const poly_draft *draft)
{
    size_t shells = 0;
    for (size_t r = 0; r < draft->outline.rings.count; r++)
        shells += !draft->outline.rings.items[r].hole;
    return shells;
}

static bool fits_globe(double x, double y)
{
    return fabs(x) <= 360.5 && fabs(y) <= 90.5;
}

bool poly_draft_fits_globe(const poly_draft *draft)
{
    bool fits = draft->dimension != 1;
    for (size_t i = 0; fits && i < draft->outline.corners.count; i++)
        fits = fits_globe(draft->outline.corners.items[i].x, draft->outline.corners.items[i].y);
    for (size_t i = 0; fits && i + 1 < draft->coordinates.count; i += draft->dimension)
        fits = fits_globe(draft->coordinates.items[i], draft->coordinates.items[i + 1]);
    return fits;
}

void poly_draft_set_crs(poly_draft *draft, const poly_crs *crs)
{
    draft->crs_name.count = draft->crs_unit.count = 0;
    draft->crs_assumed = crs && crs->name && crs->assumed;
    if (!crs || !crs->name)
        return;
    poly_text_put(&draft->crs_name, crs->name);
    poly_text_put(&draft->crs_unit, crs->unit ? crs->unit : "");
    if (draft->crs_name.failed || draft->crs_unit.failed)
        poly_draft_no_memory(draft);
}

poly_crs poly_draft_crs(const poly_draft *draft)
{
    return (poly_crs){draft->crs_name.count ? draft->crs_name.items : NULL,
                      draft->crs_unit.count ? draft->crs_unit.items : NULL, draft->crs_assumed};
}

poly_status poly_draft_build(const poly_draft *draft, poly_shape **shape, poly_error *error)
{
    poly_status status = poly_shape_of_list(&draft->outline, shape, error);
    for (size_t i = 0; status == POLY_OK && !(*shape)->renumbered && i < draft->added.count; i++)
        (*shape)->added[draft->added.items[i]] = true;
    return status;
}

static int by_index(const void *first, const void *second)
{
    const poly_weighted_point *a = first, *b = second;
    return a->index != b->index ? (a->index > b->index) - (a->index < b->index)
                                : (a->line > b->line) - (a->line < b->line);
}

/* A filter may have shuffled the records. Pairs and tables name a point by its index alone. */
static void sort_by_index(poly_weighted_point *points, size_t count, poly_draft *draft)
{
    qsort(points, count, sizeof *points, by_index);
    for (size_t i = 1; i < count; i++)
        if (points[i].index == points[i - 1].index)
            poly_draft_reject(draft, points[i].line, POLY_BAD_INPUT,
                              "point %lld is on line %ld too: each needs an INDEX of its own",
                              (long long)points[i].index, points[i - 1].line);
}

bool poly_draft_take_points(poly_draft *draft, poly_point_set *set)
{
    if ((draft->want != POLY_POINTS && !draft->has_points) || draft->error.status != POLY_OK)
        return false;
    size_t count = draft->lines.count;
    poly_weighted_point *points = POLY_NEW(poly_weighted_point, count);
    const char *name = draft->names.items;
    bool sorted = true;
    for (size_t i = 0; points && i < count; i++) {
        points[i] = (poly_weighted_point){
            {draft->coordinates.items[2 * i], draft->coordinates.items[2 * i + 1]},
            draft->weights.count ? draft->weights.items[i] : 1,
            draft->indices.count ? draft->indices.items[i] : (int64_t)i,
            i < draft->named && *name && strcmp(name, "-") != 0 ? name : NULL,
            draft->lines.items[i],
            0};
        if (i < draft->named)
            name += strlen(name) + 1;
        sorted &= i == 0 || points[i - 1].index < points[i].index;
    }
    if (!sorted)
        sort_by_index(points, count, draft);
    if (!poly_point_set_adopt(set, points, count))
        poly_draft_no_memory(draft);
    set->weighted = draft->weights.count > 0;
    set->as_read = true;
    drop_points(draft);
    return true;
}
