/* Reading the points and the sources that travel with a shape. */
#include "read/point_records.h"

#include <math.h>

/* The fields with which a point and a source both start. */
static bool read_index_and_place(const char **at, double *index, double *x, double *y)
{
    return poly_next_number(at, index) && *index >= 0 && *index < POLY_WHOLE_LIMIT &&
           *index == floor(*index) && poly_next_number(at, x) && poly_next_number(at, y);
}

static void read_point(poly_draft *draft, const char *record, const char *at, long line)
{
    double index, place[2], weight;
    if (!read_index_and_place(&at, &index, &place[0], &place[1])) {
        poly_draft_reject(draft, line, POLY_BAD_INPUT,
                          "expected \"point INDEX X Y WEIGHT NAME\", not \"%s\"",
                          poly_excerpt(record).text);
        return;
    }
    poly_field field = poly_next_field(&at), name = poly_next_field(&at);
    char text[40] = "";
    memcpy(text, field.text, field.length < sizeof text ? field.length : sizeof text - 1);
    if (poly_parse_double(field.text, &weight) != field.text + field.length)
        weight = NAN;
    if (poly_draft_add_point(draft, place, 2, line) &&
        poly_draft_weigh(draft, weight, text, line) &&
        (POLY_PUSH(draft->indices, (int64_t)index) || poly_draft_no_memory(draft)))
        poly_draft_name_point(draft, name.text, name.length);
}

/* Any other record that starts with "domain" is not ours, and is passed on. */
static bool read_domain(poly_draft *draft, const char *at)
{
    poly_field what = poly_next_field(&at);
    double step = 0;
    if (!poly_field_is(what, "points") &&
        !(poly_field_is(what, "grid") && poly_next_number(&at, &step) && step > 0 &&
          isfinite(step)))
        return false;
    draft->grid = step;
    return true;
}

bool poly_read_point_record(poly_draft *draft, poly_field kind, const char *at, long line)
{
    bool point = poly_field_is(kind, "point");
    if (!point && !(poly_field_is(kind, "domain") && read_domain(draft, at)))
        return false;
    /* Work on a shape may start at its first diagonal. */
    if (draft->stream)
        poly_draft_reject(draft, line, POLY_BAD_INPUT,
                          "points must come before a shape's diagonals and rotating trapezoids");
    else if (point)
        read_point(draft, kind.text, at, line);
    return draft->has_points = true;
}

bool poly_read_source_record(poly_draft *draft, const char *at, long line)
{
    double index;
    poly_point place;
    if (!read_index_and_place(&at, &index, &place.x, &place.y))
        return false;
    poly_field name = poly_next_field(&at);
    size_t count = draft->sources.count;
    if (draft->stream)
        poly_draft_reject(draft, line, POLY_BAD_INPUT,
                          "sources must come before a shape's diagonals and rotating trapezoids");
    if (!isfinite(place.x) || !isfinite(place.y))
        poly_draft_reject(draft, line, POLY_BAD_INPUT, "the source's place is not finite");
    if (count && draft->sources.items[count - 1].index >= (int64_t)index)
        poly_draft_reject(draft, line, POLY_BAD_INPUT, "sources must come by increasing index");
    poly_text_add(&draft->source_names, name.text, poly_field_is(name, "-") ? 0 : name.length);
    poly_text_add(&draft->source_names, "", 1);
    if (draft->source_names.failed ||
        !POLY_PUSH(draft->sources, (poly_weighted_point){place, 1, (int64_t)index, .line = line}))
        poly_draft_no_memory(draft);
    return true;
}

void poly_draft_take_sources(poly_draft *draft, poly_point_set *set)
{
    if (!draft->sources.count || draft->error.status != POLY_OK)
        return;
    const char *name = draft->source_names.items;
    for (size_t i = 0; i < draft->sources.count; i++, name += strlen(name) + 1)
        draft->sources.items[i].name = *name ? name : NULL;
    if (!poly_point_set_adopt(set, draft->sources.items, draft->sources.count))
        poly_draft_no_memory(draft);
    draft->sources.items = NULL;
    draft->sources.count = 0;
}
