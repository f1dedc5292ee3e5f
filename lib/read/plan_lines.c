/* A plan is an object with an "assignment", which is a list or an object, or it is a bare list. The
 * plans follow one another, or stand in one array. */
#include "read/plan_lines.h"

#include "format/id.h"
#include "read/json.h"

#include <string.h>

typedef enum member { OTHER, ASSIGNMENT, SAMPLE, NAME, META } member;

typedef struct parser {
    poly_reader *reader;
    int depth;
    bool in_array; /* the outermost array holds plans, and is none itself */
    bool cut;      /* a line ended too soon, and the next has begun */

    /* Of the current plan. */
    long line;
    int plan_depth, cell_depth; /* 0 while the plan, or its assignment, is not open */
    member member, name_source;
    bool has_cells, is_meta;
    poly_text name, keys, cells; /* each key and cell ends in a NUL */
    const char *fault;

    poly_text raw;
    POLY_ARRAY(const char *) strings;
} parser;

static void add_string(parser *p, poly_text *list, const char *text, size_t length)
{
    p->raw.count = 0;
    poly_text_add(&p->raw, text, length);
    poly_add_plain(list, poly_text_string(&p->raw));
    poly_text_add(list, "", 1);
    list->failed |= p->raw.failed;
}

static bool list_strings(parser *p, const poly_text *list)
{
    bool ok = !list->failed;
    for (size_t at = 0; ok && at < list->count; at += strlen(list->items + at) + 1)
        ok = POLY_PUSH(p->strings, list->items + at);
    return ok;
}

static void begin_plan(parser *p)
{
    p->line = p->reader->source->line;
    p->plan_depth = p->depth;
    p->cell_depth = 0;
    p->member = p->name_source = OTHER;
    p->has_cells = p->is_meta = false;
    p->name.count = p->keys.count = p->cells.count = 0;
    p->fault = NULL;
}

static void deliver(parser *p)
{
    poly_reader *reader = p->reader;
    p->plan_depth = p->cell_depth = 0;
    if (p->is_meta && !p->has_cells && !p->fault)
        return;
    if (!p->has_cells && !p->fault)
        p->fault = "it has no \"assignment\" that is a list or an object";
    if (p->name_source == OTHER)
        poly_text_format(&p->name, "%zu", p->in_array ? reader->received + 1 : (size_t)p->line);
    p->strings.count = 0;
    bool ok = list_strings(p, &p->cells) && !p->name.failed;
    size_t count = p->strings.count;
    if (!ok || !list_strings(p, &p->keys)) {
        poly_reader_no_memory(reader);
        return;
    }
    poly_plan_row row = {.line = p->line, .name = p->name.items, .fault = p->fault};
    if (!p->fault) {
        row.cells = p->strings.items;
        row.count = count;
        row.keys = p->keys.count ? p->strings.items + count : NULL;
    }
    reader->received++;
    reader->stopped |= !reader->take_plan(reader->context, &row);
}

static int on_text(void *context, const unsigned char *bytes, size_t length)
{
    parser *p = context;
    const char *text = (const char *)bytes;
    if (p->cell_depth && p->depth == p->cell_depth) {
        add_string(p, &p->cells, text, length);
    } else if (!p->plan_depth) {
        begin_plan(p);
        deliver(p);
    } else if (p->depth == p->plan_depth && (p->member == NAME || p->member == SAMPLE) &&
               p->member > p->name_source && length) {
        p->name.count = 0;
        add_string(p, &p->name, text, length);
        p->name_source = p->member;
    }
    return !p->reader->stopped;
}

static int on_number(void *context, const char *text, size_t length)
{
    bool is_nan = length == strlen(POLY_JSON_NAN) && memcmp(text, POLY_JSON_NAN, length) == 0;
    return on_text(context, (const unsigned char *)text, is_nan ? 0 : length);
}

static int on_null(void *context)
{
    return on_text(context, (const unsigned char *)"", 0);
}

static int on_boolean(void *context, int value)
{
    return on_text(context, (const unsigned char *)(value ? "true" : "false"), value ? 4 : 5);
}

static int on_key(void *context, const unsigned char *bytes, size_t length)
{
    static const char *const names[] = {
        [ASSIGNMENT] = "assignment", [SAMPLE] = "sample", [NAME] = "name", [META] = "meta"};
    parser *p = context;
    const char *key = (const char *)bytes;
    if (p->depth == p->cell_depth)
        add_string(p, &p->keys, key, length);
    if (p->depth != p->plan_depth)
        return 1;
    p->member = META;
    while (p->member != OTHER && !poly_is_one_of(key, length, names[p->member]))
        p->member--;
    p->is_meta |= p->member == META;
    return 1;
}

static int open_value(parser *p, bool is_list)
{
    if (p->depth == POLY_MAX_NESTING) {
        poly_reader_fail(p->reader, p->reader->source->line, POLY_OVER_LIMIT,
                         "JSON nested deeper than the limit of %d", POLY_MAX_NESTING);
        return 0;
    }
    bool is_first_in_bare_list = p->depth == 1 && p->cell_depth == 1 && !p->cells.count;
    if (is_first_in_bare_list || !p->depth) {
        p->in_array = is_first_in_bare_list;
        p->plan_depth = 0;
    }
    p->depth++;
    bool opens_cells;
    if (!p->plan_depth) {
        begin_plan(p);
        opens_cells = is_list;
    } else {
        opens_cells = p->depth == p->plan_depth + 1 && p->member == ASSIGNMENT;
    }
    if (p->cell_depth)
        p->fault = "a district is a list or an object, and not a number or a name";
    if (opens_cells && p->has_cells)
        p->fault = "it has two assignments";
    if (opens_cells) {
        p->cell_depth = p->depth;
        p->has_cells = true;
    }
    return 1;
}

/* An object at the very start of a later line shows that the line before was cut off. */
static int on_object(void *context)
{
    parser *p = context;
    const poly_source *source = p->reader->source;
    p->cut = p->plan_depth == 1 && source->line > p->line && *poly_source_text(source) == '{' &&
             (p->cell_depth != 1 || p->cells.count);
    return !p->cut && open_value(p, false);
}

static int on_array(void *context)
{
    return open_value(context, true);
}

static int on_end(void *context)
{
    parser *p = context;
    if (p->depth == p->cell_depth)
        p->cell_depth = 0;
    if (p->depth == p->plan_depth)
        deliver(p);
    p->depth--;
    return !p->reader->stopped;
}

void poly_read_plan_lines(poly_reader *reader)
{
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,      NULL,
                                             on_number, on_text,    on_object, on_key,
                                             on_end,    on_array,   on_end};
    parser p = {.reader = reader};
    for (bool more = true; more;) {
        poly_error error;
        p.depth = 0;
        p.cut = false;
        poly_status status = poly_json_parse(reader->source, &callbacks, &p, &p.depth, &error);
        if (p.cut)
            status = poly_fail(&error, POLY_BAD_INPUT, "the JSON is cut off");
        if (status == POLY_OK || status == POLY_STOPPED)
            break;
        if (status != POLY_BAD_INPUT || (p.in_array && p.depth)) {
            poly_reader_fail(reader, reader->source->line, status, "%s; nothing after it is read",
                             error.message);
            break;
        }
        if (!p.plan_depth)
            begin_plan(&p);
        p.fault = error.message;
        deliver(&p);
        more = !reader->stopped && poly_json_skip_to_object(reader->source, p.line);
    }
    POLY_FREE(p.name.items, p.keys.items, p.cells.items, p.raw.items, (void *)p.strings.items);
}
