/* The layouts, by the year of the challenge:
 *
 *     2020  "points": [{"x": 0, "y": 0}, ...]
 *     2023  "outer_boundary": [{"x": 0, "y": 0}, ...], "holes": [[...], ...]; or "polygons"
 *     2024  "container": {"x": [...], "y": [...]}, "items": [{"x": [...], "y": [...]}, ...]
 *     2025  "points_x": [...], "points_y": [...], "region_boundary": [indices]
 *     2027  "region_to_cover": {"outer_boundary": {"x": ..., "y": ...}, "inner_boundaries": [...]}
 *
 * A list of such points by itself, or an object with just the two arrays, is one ring. So numbers
 * are collected by their keys, and a ring ends with the list or the object that holds them. */
#include "read/cgshop.h"

#include "read/json.h"

#include <math.h>
#include <string.h>

/* What a member of the outermost object is. */
typedef enum section {
    OTHER,
    OUTER,
    HOLES,
    CONTAINER,
    SHAPES,
    POINTS,
    INDICES,
    TITLE,
    REGION
} section;
enum { X, Y, NO_AXIS };

typedef struct frame {
    bool array;
    bool point;  /* it is one point: an object with single numbers for x and y, or a pair */
    int axis;    /* of the numbers that come next in it */
    int numbers; /* in a pair so far */
} frame;

typedef struct span {
    section section;
    size_t first, end;
} span;

typedef struct parser {
    poly_reader *reader;
    frame stack[POLY_MAX_NESTING + 1];
    int depth;
    long line;                /* of the outermost value */
    section section, pending; /* of the current member, and of the numbers since the last ring */
    POLY_ARRAY(double) values[2], indices;
    POLY_ARRAY(span) spans;
    bool in_region; /* whose members count as those of the outermost object */
    poly_text title;
} parser;

static int fail(parser *p, const char *what)
{
    poly_reader_fail(p->reader, p->reader->source->line, POLY_BAD_INPUT,
                     "this JSON cannot be read as a polygon: %s", what);
    return 0;
}

static int pushed(parser *p, bool ok)
{
    if (!ok)
        poly_reader_no_memory(p->reader);
    else if (p->values[X].count > POLY_MAX_POINTS || p->values[Y].count > POLY_MAX_POINTS ||
             p->indices.count > POLY_MAX_CORNERS)
        poly_reader_fail(p->reader, p->line, POLY_OVER_LIMIT, "more than the limit of %d points",
                         POLY_MAX_POINTS);
    return !p->reader->stopped;
}

static bool has_coordinates(const parser *p)
{
    return p->section != OTHER && p->section != TITLE && p->section != INDICES;
}

static int on_other(parser *p)
{
    const frame *f = &p->stack[p->depth];
    bool wanted = p->section == INDICES || (has_coordinates(p) && (f->axis != NO_AXIS || f->array));
    return wanted ? fail(p, "a coordinate is not a plain number") : 1;
}

static int on_text(void *context, const unsigned char *bytes, size_t length)
{
    parser *p = context;
    if (p->section == TITLE && p->depth == 1 && !p->title.count)
        poly_text_add(&p->title, (const char *)bytes, length);
    return on_other(p);
}

static int on_null(void *context)
{
    return ((parser *)context)->section == HOLES && ((parser *)context)->depth == 1
               ? 1
               : on_other(context);
}

static int on_boolean(void *context, int value)
{
    (void)value;
    return on_other(context);
}

static int on_number(void *context, const char *text, size_t length)
{
    parser *p = context;
    frame *f = &p->stack[p->depth];
    double value;
    if (!has_coordinates(p) && p->section != INDICES)
        return on_text(context, (const unsigned char *)text, length);
    if (!poly_json_number(text, length, &value))
        return fail(p, "a number is too long");
    if (p->section == INDICES)
        return pushed(p, POLY_PUSH(p->indices, value));
    bool pair = f->array && f->axis == NO_AXIS;
    int axis = pair ? f->numbers++ : f->axis;
    if (pair && axis > 2)
        return fail(p, "a point has more than three numbers");
    if (axis >= NO_AXIS)
        return 1;
    f->point |= pair || !f->array;
    p->pending = p->section;
    return pushed(p, POLY_PUSH(p->values[axis], value));
}

static int on_key(void *context, const unsigned char *bytes, size_t length)
{
    static const char *const keys[] = {
        [OUTER] = "outer_boundary x y", [HOLES] = "holes inner_boundaries",
        [REGION] = "region_to_cover",   [CONTAINER] = "container",
        [SHAPES] = "items polygons",    [POINTS] = "points points_x points_y",
        [INDICES] = "region_boundary",  [TITLE] = "name instance_name instance_uid id"};
    parser *p = context;
    const char *key = (const char *)bytes;
    p->stack[p->depth].axis = poly_is_one_of(key, length, "x points_x")   ? X
                              : poly_is_one_of(key, length, "y points_y") ? Y
                                                                          : NO_AXIS;
    p->in_region &= p->depth > 1;
    if (p->depth == 1 + p->in_region) {
        p->section = REGION;
        while (p->section > OTHER && !poly_is_one_of(key, length, keys[p->section]))
            p->section--;
        p->in_region |= p->section == REGION;
        p->section = p->section == REGION ? OTHER : p->section;
    }
    return 1;
}

static int open_value(parser *p, bool array)
{
    int axis = p->depth ? p->stack[p->depth].axis : NO_AXIS;
    if (p->depth == POLY_MAX_NESTING) {
        poly_reader_fail(p->reader, p->reader->source->line, POLY_OVER_LIMIT,
                         "JSON nested deeper than the limit of %d", POLY_MAX_NESTING);
        return 0;
    }
    if (axis != NO_AXIS && has_coordinates(p) && (!array || p->stack[p->depth].array))
        return fail(p, "a coordinate is not a plain number");
    if (p->depth == 0) {
        p->line = p->reader->source->line;
        p->section = array ? SHAPES : OTHER;
    }
    p->stack[++p->depth] = (frame){array, false, axis, 0};
    return 1;
}

static poly_point point_at(const parser *p, size_t index)
{
    return (poly_point){p->values[X].items[index], p->values[Y].items[index]};
}

static void add_ring(const parser *p, poly_draft *draft, span s)
{
    for (size_t i = s.first; i < s.end; i++)
        poly_draft_add_corner(draft, point_at(p, i));
    poly_draft_end_ring(draft, s.section == HOLES);
}

static void add_indexed_ring(const parser *p, poly_draft *draft, span points)
{
    for (size_t i = 0; i < p->indices.count; i++) {
        double index = p->indices.items[i];
        if (index >= 0 && index < (double)(points.end - points.first) && index == floor(index))
            poly_draft_add_corner(draft, point_at(p, points.first + (size_t)index));
        else
            poly_draft_reject(draft, p->line, POLY_BAD_INPUT,
                              "the boundary names the point %s, which does not exist",
                              poly_number(index).text);
    }
    poly_draft_end_ring(draft, false);
}

/* The shape that starts with span `s`. Several in one instance are told apart by a suffix. */
static void deliver_shape(parser *p, span s, size_t number)
{
    poly_draft *draft = poly_reader_begin(p->reader, p->line);
    if (!draft)
        return;
    poly_text name = {0};
    poly_text_put(&name, poly_text_string(&p->title));
    if (name.count && s.section != OUTER && s.section != POINTS)
        s.section == CONTAINER ? poly_text_put(&name, "/container")
                               : poly_text_format(&name, "/%zu", number);
    poly_reader_name(p->reader, draft, poly_text_string(&name), name.count);
    draft->id.failed |= name.failed || p->title.failed;
    poly_text_free(&name);
    if (s.section != POINTS)
        add_ring(p, draft, s);
    else if (p->indices.count)
        add_indexed_ring(p, draft, s);
    for (size_t i = 0; s.section == OUTER && i < p->spans.count; i++)
        if (p->spans.items[i].section == HOLES)
            add_ring(p, draft, p->spans.items[i]);
    poly_reader_deliver(p->reader, draft);
}

/* Where an instance has points beside its polygon, those are its points. */
static void deliver_points(parser *p)
{
    poly_draft *draft = poly_reader_begin(p->reader, p->line);
    bool listed = false;
    for (size_t i = 0; i < p->spans.count; i++)
        listed |= p->spans.items[i].section == POINTS;
    for (const span *s = p->spans.items; draft && s && s < p->spans.items + p->spans.count; s++)
        for (size_t i = s->first; i < s->end && (!listed || s->section == POINTS); i++)
            poly_draft_add_point(draft, (double[]){point_at(p, i).x, point_at(p, i).y}, 2, p->line);
    if (draft)
        poly_reader_deliver(p->reader, draft);
}

static void deliver(parser *p)
{
    if (p->reader->want != POLY_SHAPES)
        deliver_points(p);
    for (size_t i = 0, number = 0; p->reader->want == POLY_SHAPES && i < p->spans.count; i++) {
        span s = p->spans.items[i];
        if (s.section != HOLES)
            deliver_shape(p, s, s.section == SHAPES ? number++ : 0);
    }
    p->spans.count = p->values[X].count = p->values[Y].count = p->indices.count = p->title.count =
        0;
}

static int close_value(void *context)
{
    parser *p = context;
    const frame *f = &p->stack[p->depth--];
    size_t first = p->spans.count ? p->spans.items[p->spans.count - 1].end : 0,
           end = p->values[X].count;
    bool one_axis = f->array && f->axis != NO_AXIS;
    if (!one_axis && (has_coordinates(p) || p->depth == 0) && end != p->values[Y].count)
        return fail(p, "it has more of x than of y, or the reverse");
    bool ends_ring = !one_axis && !f->point && end > first && end == p->values[Y].count;
    if (ends_ring && !pushed(p, POLY_PUSH(p->spans, (span){p->pending, first, end})))
        return 0;
    if (p->depth == 0 && f->point)
        return fail(p, "single points must be in a list");
    if (p->depth == 0)
        deliver(p);
    return !p->reader->stopped;
}

static int on_object(void *context)
{
    return open_value(context, false);
}

static int on_array(void *context)
{
    return open_value(context, true);
}

void poly_read_cgshop(poly_reader *reader)
{
    static const yajl_callbacks callbacks = {on_null,     on_boolean, NULL,       NULL,
                                             on_number,   on_text,    on_object,  on_key,
                                             close_value, on_array,   close_value};
    poly_reader_ignores(reader, POLY_NO_IDS | POLY_NO_COLUMNS | POLY_NO_LAYERS,
                        "this kind of JSON");
    parser p = {.reader = reader, .stack[0].axis = NO_AXIS};
    poly_error error;
    poly_status status = poly_json_parse(reader->source, &callbacks, &p, &p.depth, &error);
    if (status != POLY_OK && status != POLY_STOPPED)
        poly_reader_fail(reader, reader->source->line, status, "%s", error.message);
    POLY_FREE(p.values[X].items, p.values[Y].items, p.indices.items, p.spans.items, p.title.items);
}
