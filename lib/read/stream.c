/* Reading the poly format; see poly(5). A shape's rings and corners come before its other
 * records. A bad shape is read to its end all the same, so that the next one is found. */
#include "read/stream.h"

#include "format/bulk.h"
#include "format/fields.h"
#include "format/geometry.h"
#include "format/id.h"
#include "format/results.h"
#include "format/shelf.h"
#include "read/columns.h"
#include "read/fields.h"
#include "read/point_records.h"
#include "read/wkt.h"

typedef struct poly_stream {
    poly_reader *reader;
    const char *text; /* the current line, or null */
    size_t length;
    long line;
    bool held;      /* the current line is yet to be processed */
    bool cut_short; /* it has no line end */

    poly_shelf *shelf;  /* that gets the lines of each shape; null if `same` is passed on */
    const char *new_id; /* while an earlier shape is read again: the id that it gets now */
    bool noted_id;

    /* Of the current shape. A count of -1 was not stated. */
    poly_text id; /* that its records have */
    int32_t corners_stated, rings_stated, ring_stated, part;
    bool ring_open, ring_is_hole, geometry_done;
} poly_stream;

static poly_kind kind_of(poly_field word)
{
    return poly_kind_named(word.text, word.length);
}

static bool has_geometry(const char *line)
{
    for (poly_field field; (field = poly_next_field(&line)).length;)
        if (poly_geometry_starts(field.text + (*field.text == '"')))
            return true;
    return false;
}

bool poly_stream_starts(const char *text)
{
    const char *at = text;
    poly_field word = poly_next_field(&at);
    int32_t version;
    if (poly_field_is(word, "poly"))
        return *at != '\t' && (poly_no_more_fields(at) || poly_next_index(&at, &version));
    if (*at != ' ' || word.text[0] < 'a' || !poly_next_field(&at).length)
        return false;
    poly_kind kind = kind_of(word);
    if (kind == POLY_ERROR) /* its cause may quote a geometry, but no command has such a name */
        return strncmp(at, " poly-", 6) == 0 ||
               (poly_next_field(&at).length && !poly_no_more_fields(at) && !has_geometry(text));
    if (kind == POLY_NOPATH)
        return !has_geometry(text);
    if (kind == POLY_PARTIAL)
        kind = kind_of(poly_next_field(&at));
    double number;
    bool known = kind || poly_is_one_of(word.text, word.length,
                                        "shape ring corner triangle diagonal rotating");
    return known && (!*at || poly_next_number(&at, &number)) && !has_geometry(text);
}

static bool next_line(poly_stream *s)
{
    poly_source *source = s->reader->source;
    if (!s->held) {
        s->line = source->line;
        s->text = poly_source_line(source, &s->length);
        s->cut_short = s->text && poly_source_cut_short(source, s->text, s->length);
    }
    s->held = false;
    return s->text != NULL;
}

/* Adds the current line to what is remembered of the shape. Call it once the line is taken. */
static void shelve_line(const poly_stream *s)
{
    if (s->shelf && s->shelf->open) {
        poly_shelf_add(s->shelf, s->text, s->length);
        poly_shelf_add(s->shelf, "\n", 1);
    }
}

static bool malformed(const poly_stream *s, poly_draft *draft, const char *form)
{
    return poly_draft_reject(draft, s->line, POLY_BAD_INPUT, "expected \"%s\", not \"%s\"", form,
                             poly_excerpt(s->text).text);
}

/* Takes a count if the line has one more field. */
static bool stated(const char **at, int32_t *count)
{
    *count = -1;
    return poly_no_more_fields(*at) || poly_next_index(at, count);
}

static void check_count(const poly_stream *s, poly_draft *draft, int32_t expected, size_t found,
                        const char *what)
{
    if (expected >= 0 && (size_t)expected != found)
        poly_draft_reject(draft, s->line, POLY_BAD_INPUT, "%d %s were announced, but %zu came",
                          expected, what, found);
}

static void close_ring(poly_stream *s, poly_draft *draft)
{
    if (s->ring_open && poly_draft_end_ring(draft, s->ring_is_hole))
        check_count(s, draft, s->ring_stated,
                    poly_ring_list_at(&draft->outline, draft->outline.rings.count - 1).count,
                    "corners of a ring");
    s->ring_open = false;
}

static void close_geometry(poly_stream *s, poly_draft *draft)
{
    if (s->geometry_done)
        return;
    s->geometry_done = true;
    close_ring(s, draft);
    check_count(s, draft, s->corners_stated, draft->outline.corners.count, "corners");
    check_count(s, draft, s->rings_stated, draft->outline.rings.count, "rings");
}

static bool read_ring(poly_stream *s, poly_draft *draft, const char *at)
{
    close_ring(s, draft);
    int32_t numbers[2];
    bool numbered = poly_next_indices(&at, numbers, 2);
    poly_field kind = poly_next_field(&at);
    s->ring_is_hole = poly_field_is(kind, "hole");
    if (!numbered || !(s->ring_is_hole || poly_field_is(kind, "shell")) ||
        !stated(&at, &s->ring_stated))
        return malformed(s, draft, "ring INDEX PART shell|hole CORNERS");
    s->part += !s->ring_is_hole;
    s->ring_open = true;
    if ((size_t)numbers[0] != draft->outline.rings.count || numbers[1] != s->part)
        return poly_draft_reject(draft, s->line, POLY_BAD_INPUT, "expected ring %zu, of part %d",
                                 draft->outline.rings.count, s->part);
    return true;
}

static bool read_corner(poly_stream *s, poly_draft *draft, const char *at)
{
    int32_t index, next, added;
    poly_point p;
    if (!poly_next_index(&at, &index) || !poly_next_number(&at, &p.x) ||
        !poly_next_number(&at, &p.y) || !stated(&at, &next) || !stated(&at, &added))
        return malformed(s, draft, "corner I X Y NEXT ADDED");
    if (!s->ring_open)
        return malformed(s, draft, "ring");
    if ((size_t)index != draft->outline.corners.count)
        return poly_draft_reject(draft, s->line, POLY_BAD_INPUT, "expected corner %zu, not %d",
                                 draft->outline.corners.count, index);
    return poly_draft_add_corner(draft, p) &&
           (added != 1 || POLY_PUSH(draft->added, index) || poly_draft_no_memory(draft));
}

static bool read_triangle(const poly_stream *s, poly_draft *draft, const char *at)
{
    poly_triangle t;
    if (!poly_next_indices(&at, t.corner, 3))
        return malformed(s, draft, "triangle I J K");
    if (draft->triangles.count > 3 * draft->outline.corners.count)
        return poly_draft_reject(draft, s->line, POLY_BAD_INPUT,
                                 "there are more triangles than can tile the shape");
    return POLY_PUSH(draft->triangles, t) || poly_draft_no_memory(draft);
}

static bool read_trapezoid(const poly_stream *s, poly_draft *draft, const char *at)
{
    poly_field axis = poly_next_field(&at);
    poly_axis_trapezoid t = {.axis = poly_field_is(axis, "horizontal")};
    double *const numbers[] = {t.wall, t.low, t.high};
    bool ok = (t.axis || poly_field_is(axis, "vertical")) && poly_next_index(&at, &t.index) &&
              poly_next_index(&at, &t.parent) && poly_next_index(&at, &t.parent_wall);
    for (int i = 0; ok && i < 6; i++)
        ok = poly_next_number(&at, &numbers[i / 2][i % 2]);
    if (!ok || !poly_next_index(&at, &t.bottom) || !poly_next_index(&at, &t.top) ||
        !poly_next_index(&at, &t.left) || !poly_next_index(&at, &t.right))
        return malformed(s, draft,
                         "trapezoid vertical|horizontal INDEX PARENT WALL, six numbers, two edges "
                         "and two corners");
    if (draft->trapezoids.count > 4 * draft->outline.corners.count)
        return poly_draft_reject(draft, s->line, POLY_BAD_INPUT,
                                 "there are more trapezoids than can tile the shape");
    return POLY_PUSH(draft->trapezoids, (poly_axis_record){t, s->line}) ||
           poly_draft_no_memory(draft);
}

/* Work on a shape may start at its first diagonal, so the system must be known by then. */
static void read_crs(const poly_stream *s, poly_draft *draft, const char *at)
{
    poly_field name = poly_next_field(&at), unit = poly_next_field(&at);
    if (draft->stream)
        poly_draft_reject(
            draft, s->line, POLY_BAD_INPUT,
            "a crs record must come before a shape's diagonals and rotating trapezoids");
    draft->crs_name.count = draft->crs_unit.count = 0;
    poly_id_unescape(&draft->crs_name, name.text, name.length);
    poly_id_unescape(&draft->crs_unit, unit.text, poly_field_is(unit, "-") ? 0 : unit.length);
    draft->crs_assumed = poly_field_is(poly_next_field(&at), "assumed");
    if (draft->crs_name.failed || draft->crs_unit.failed)
        poly_draft_no_memory(draft);
}

static void read_result(const poly_stream *s, poly_draft *draft, poly_kind kind)
{
    if (poly_parse_record(s->text, poly_text_string(&s->id), &draft->results))
        return;
    poly_text form = {0};
    poly_write_record_form(&form, kind);
    malformed(s, draft, poly_text_string(&form));
    poly_text_free(&form);
}

/* False if it has too few or too many words, and so is a user's own record. */
static bool read_field(poly_draft *draft, const char *at)
{
    poly_field name = poly_next_field(&at), value = poly_next_field(&at);
    if (!name.length || !poly_no_more_fields(at))
        return false;
    poly_id_unescape(&draft->columns, name.text, name.length);
    poly_text_add(&draft->columns, "", 1);
    poly_id_unescape(&draft->columns, value.text, value.length);
    poly_text_add(&draft->columns, "", 1);
    return true;
}

static void keep(const poly_stream *s, poly_text *text)
{
    if (s->reader->keep)
        poly_text_line(text, s->text, s->length);
}

static void read_end(poly_stream *s, poly_draft *draft, const char *at)
{
    poly_field id = poly_next_field(&at);
    draft->abandoned = poly_field_is(poly_next_field(&at), "abandoned");
    if (!id.length)
        malformed(s, draft, "end ID");
    if (draft->geometry.failed || draft->point_records.failed || draft->records.failed ||
        draft->results.bytes.failed)
        poly_draft_no_memory(draft);
}

typedef enum outcome { TAKEN, BULK, ENDED } outcome;

/* Processes a line of a shape, but leaves a diagonal or a rotating trapezoid to the caller. */
static outcome read_record(poly_stream *s, poly_draft *draft)
{
    const char *at = s->text ? s->text : "";
    poly_field kind = poly_next_field(&at);
    s->held = poly_field_is(kind, "shape") || poly_field_is(kind, "poly");
    if (!s->text || s->cut_short || s->held) {
        poly_draft_reject(draft, s->line, POLY_BAD_INPUT,
                          "the stream is cut off: the shape has no complete \"end\" line");
        return ENDED;
    }
    bool is_bulk = poly_field_is(kind, "rotating") || poly_field_is(kind, "diagonal");
    if (!is_bulk)
        shelve_line(s);
    bool corner = poly_field_is(kind, "corner"), geometry = corner || poly_field_is(kind, "ring");
    if (!s->geometry_done && !geometry &&
        poly_is_one_of(kind.text, kind.length, "end triangle trapezoid rotating diagonal"))
        close_geometry(s, draft);
    if (poly_field_is(kind, "end")) {
        read_end(s, draft, at);
        return ENDED;
    }
    if (!geometry && draft->error.status == POLY_OK &&
        poly_read_point_record(draft, kind, at, s->line)) {
        keep(s, &draft->point_records);
        return TAKEN;
    }
    if (!geometry && poly_field_is(kind, "source") && poly_read_source_record(draft, at, s->line))
        return TAKEN;
    if (!geometry && !draft->stream && poly_field_is(kind, "field") && read_field(draft, at))
        return TAKEN;
    poly_kind result = geometry || poly_field_is(kind, "triangle") ? POLY_NONE : kind_of(kind);
    /* Any other record that starts with such a common word is a user's own, and is passed on. */
    bool is_common_word = result == POLY_PATH || result == POLY_ISOVIST;
    if (is_common_word && poly_parse_record(s->text, poly_text_string(&s->id), &draft->results))
        return TAKEN;
    if (result && !is_common_word) {
        read_result(s, draft, result);
        return TAKEN;
    }
    if (draft->error.status != POLY_OK || !s->length)
        return TAKEN;
    if (is_bulk)
        return BULK;
    if (geometry && s->geometry_done)
        poly_draft_reject(draft, s->line, POLY_BAD_INPUT,
                          "rings and corners must come before a shape's other records");
    else if (corner)
        read_corner(s, draft, at);
    else if (geometry)
        read_ring(s, draft, at);
    else if (poly_field_is(kind, "triangle"))
        read_triangle(s, draft, at);
    else if (poly_field_is(kind, "trapezoid"))
        read_trapezoid(s, draft, at);
    else if (poly_field_is(kind, "crs"))
        read_crs(s, draft, at);
    keep(s, s->geometry_done ? &draft->records : &draft->geometry);
    return TAKEN;
}

/* Adds the current line to the batch. False if it belongs in the next one, or is bad. */
static bool read_bulk(poly_stream *s, poly_draft *draft, poly_bulk *bulk, poly_text *echo)
{
    const char *at = s->text;
    bool rotating = *poly_next_field(&at).text == 'r';
    size_t count = rotating ? bulk->rotating_count : bulk->diagonal_count;
    s->held = count != bulk->rotating_count + bulk->diagonal_count;
    bulk->lines[count] = s->line;
    if (s->held)
        return false;
    shelve_line(s);
    int32_t n[8];
    if (!poly_next_indices(&at, n, rotating ? 8 : 4))
        return malformed(s, draft,
                         rotating ? "rotating BOTTOM TOP LEFT RIGHT and four corners"
                                  : "diagonal I J SUCCESSOR ETA");
    POLY_ASSERT(bulk->rotating_count + bulk->diagonal_count < POLY_LENGTH(bulk->lines));
    if (rotating)
        bulk->rotating[bulk->rotating_count++] =
            (poly_rotating){n[0], n[1], n[2], n[3], {n[4], n[5]}, {n[6], n[7]}};
    else
        bulk->diagonals[bulk->diagonal_count++] = (poly_diagonal){n[0], n[1], n[2], n[3]};
    if (echo)
        poly_text_line(echo, s->text, s->length);
    return true;
}

/* Adds as many lines as the fast path takes to a batch that has just had one. */
static void read_more_bulk(const poly_stream *s, poly_bulk *bulk, poly_text *echo)
{
    poly_source *source = s->reader->source;
    const char *first = poly_source_text(source), *at = first,
               *end = first + poly_source_size(source);
    bool rotating = bulk->rotating_count > 0;
    size_t *count = rotating ? &bulk->rotating_count : &bulk->diagonal_count;
    void *numbers =
        rotating ? (void *)(bulk->rotating + *count) : (void *)(bulk->diagonals + *count);
    size_t lines = poly_scan_bulk(&at, end, rotating ? "rotating" : "diagonal", rotating ? 8 : 4,
                                  numbers, POLY_BULK - *count);
    for (size_t i = 0; i < lines; i++)
        bulk->lines[*count + i] = source->line + (long)i;
    *count += lines;
    source->line += (long)lines;
    source->start += (size_t)(at - first);
    if (echo)
        poly_text_add(echo, first, (size_t)(at - first));
    if (s->shelf)
        poly_shelf_add(s->shelf, first, (size_t)(at - first));
}

void poly_stream_read(poly_draft *draft, poly_bulk *bulk, poly_text *echo)
{
    poly_stream *s = draft->stream;
    bulk->rotating_count = bulk->diagonal_count = 0;
    for (;;) {
        next_line(s);
        outcome result = read_record(s, draft);
        if (result == ENDED)
            draft->stream = NULL;
        if (result == ENDED || (result == BULK && !read_bulk(s, draft, bulk, echo)))
            return;
        if (result == BULK)
            read_more_bulk(s, bulk, echo);
        if (bulk->rotating_count + bulk->diagonal_count == POLY_BULK)
            return;
    }
}

void poly_stream_skip(poly_draft *draft)
{
    poly_bulk ignored;
    while (draft->stream)
        poly_stream_read(draft, &ignored, NULL);
}

static poly_draft *begin(poly_stream *s, poly_field id)
{
    poly_draft *draft = poly_reader_begin(s->reader, s->line);
    if (!draft)
        return NULL;
    draft->from_stream = draft->has_own_columns = true;
    poly_text_add(&draft->id, id.text, id.length);
    s->id.count = 0;
    poly_text_add(&s->id, id.text, id.length);
    if (s->id.failed)
        poly_draft_no_memory(draft);
    return draft;
}

static void begin_shelving(const poly_stream *s)
{
    if (s->shelf)
        poly_shelf_begin(s->shelf, poly_text_string(&s->id), s->line);
}

/* Puts the draft's id in the "shape" line that is kept for passing on. */
static void rename_kept_lines(poly_draft *draft)
{
    if (!draft->geometry.count)
        return;
    const char *rest = draft->geometry.items;
    poly_next_field(&rest);
    poly_next_field(&rest);
    poly_text lines = {.failed = draft->geometry.failed};
    poly_text_format(&lines, "shape %s", poly_text_string(&draft->id));
    poly_text_put(&lines, rest);
    poly_text_free(&draft->geometry);
    draft->geometry = lines;
}

/* The id is from the field that --id names, or else from the `same` record that is resolved. */
static void choose_id(poly_stream *s, poly_draft *draft)
{
    poly_reader *reader = s->reader;
    const char *field = poly_column_value(&draft->columns, reader->id_field);
    if (reader->id_field && !field && draft->outline.rings.count && !s->noted_id) {
        poly_reader_note(reader, draft->line,
                         "--id \"%s\" has no effect on the poly format, unless a shape has such a "
                         "field; --fields takes one along",
                         poly_excerpt(reader->id_field).text);
        s->noted_id = true;
    }
    if (field && *field)
        poly_reader_name(reader, draft, field, strlen(field));
    else if (s->new_id) {
        draft->id.count = 0;
        poly_text_put(&draft->id, s->new_id);
    } else {
        return;
    }
    rename_kept_lines(draft);
}

/* A weight in a field takes the place of any points that the shape came with. */
static void take_fields(poly_reader *reader, poly_draft *draft)
{
    bool has_weight = poly_column_value(&draft->columns, reader->weight) != NULL;
    if (has_weight) {
        draft->coordinates.count = draft->lines.count = draft->weights.count = 0;
        draft->indices.count = draft->names.count = draft->named = 0;
    }
    const char *group = poly_column_value(&draft->columns, reader->group);
    if (group)
        poly_reader_group(reader, draft, group);
    if (!reader->weight || !draft->outline.rings.count)
        return;
    if (has_weight)
        poly_take_listed_fields(reader, draft, draft->line);
    else if (!draft->lines.count || reader->want == POLY_POINTS)
        poly_draft_reject(
            draft, draft->line, POLY_BAD_INPUT,
            "it has no field \"%s\", which --weight asks for; --fields takes one along",
            poly_excerpt(reader->weight).text);
}

static void deliver(poly_stream *s, poly_draft *draft)
{
    if (s->reader->room || s->reader->want == POLY_POINTS)
        poly_stream_skip(draft);
    choose_id(s, draft);
    take_fields(s->reader, draft);
    /* A shape that only stands for a point is pooled as any feature is. */
    draft->from_stream = s->reader->want != POLY_POINTS;
    if (s->reader->want == POLY_POINTS && draft->results_only)
        poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                          "the shape %.100s is missing, and so is its weight",
                          poly_text_string(&draft->id));
    poly_reader_deliver(s->reader, draft);
    if (s->shelf)
        poly_shelf_end(s->shelf);
}

static void read_shape(poly_stream *s, const char *at, bool versioned)
{
    poly_field id = poly_next_field(&at);
    poly_draft *draft = begin(s, id);
    if (!draft)
        return;
    draft->ends_in_blank = true;
    s->part = -1;
    s->ring_open = s->geometry_done = false;
    if (!versioned)
        poly_draft_reject(draft, s->line, POLY_BAD_INPUT,
                          "the stream does not open with \"poly %d\"", POLY_FORMAT_VERSION);
    if (!id.length || !stated(&at, &s->corners_stated) || !stated(&at, &s->rings_stated))
        malformed(s, draft, "shape ID CORNERS RINGS");
    keep(s, &draft->geometry);
    begin_shelving(s);
    shelve_line(s);
    outcome result = TAKEN;
    while (result == TAKEN) {
        next_line(s);
        result = read_record(s, draft);
    }
    if (result == BULK) {
        s->held = true;
        draft->stream = s;
    }
    deliver(s, draft);
}

/* The results of one shape stand together: the same id, and no measure twice. Its fields follow. */
static void read_results(poly_stream *s, poly_field id)
{
    poly_draft *draft = begin(s, id);
    if (!draft)
        return;
    draft->results_only = true;
    bool given[POLY_MOST_KINDS] = {false};
    begin_shelving(s);
    do {
        const char *at = s->text;
        poly_field word = poly_next_field(&at);
        if (poly_field_is(word, "field") && !s->cut_short && read_field(draft, at)) {
            shelve_line(s);
            continue;
        }
        poly_kind kind = kind_of(word);
        s->held = draft->results.bytes.count &&
                  (s->cut_short || !kind || given[kind] ||
                   !poly_field_is(poly_next_field(&at), poly_text_string(&draft->id)));
        draft->ends_in_blank = !s->length;
        if (s->held)
            break;
        given[kind] = poly_is_measure(kind) || kind == POLY_PARTIAL;
        shelve_line(s);
        read_result(s, draft, kind);
    } while (draft->error.status == POLY_OK && !draft->results.bytes.failed && next_line(s));
    if (draft->results.bytes.failed)
        poly_draft_no_memory(draft);
    deliver(s, draft);
}

/* Reads what the shelf has of an earlier shape, as if it stood here under another id. */
static void read_again(const poly_stream *s, poly_shelf_cursor cursor, const char *id)
{
    poly_reader *reader = s->reader;
    poly_source *outer = reader->source, source = {.read = poly_shelf_read, .context = &cursor};
    poly_stream again = {.reader = reader, .new_id = id, .noted_id = true};
    reader->source = &source;
    bool has_text = poly_source_more(&source);
    source.line = cursor.rest.line;
    if (has_text && next_line(&again)) {
        const char *at = again.text;
        if (poly_field_is(poly_next_field(&at), "shape"))
            read_shape(&again, at, true);
        else
            read_results(&again, poly_next_field(&at));
    }
    if (source.failure.status != POLY_OK)
        poly_reader_fail(reader, s->line, source.failure.status, "%s", source.failure.message);
    reader->source = outer;
    poly_source_free(&source);
    poly_text_free(&again.id);
}

static void read_same(poly_stream *s, const char *at)
{
    poly_field id = poly_next_field(&at), earlier = poly_next_field(&at);
    poly_draft *draft = begin(s, id);
    if (!draft)
        return;
    draft->results_only = true;
    poly_text_add(&draft->same, earlier.text, earlier.length);
    poly_shelf_cursor cursor;
    poly_error cause;
    if (draft->same.failed || draft->id.failed) {
        poly_draft_no_memory(draft);
    } else if (!earlier.length) {
        malformed(s, draft, "same ID EARLIER");
    } else if (s->shelf &&
               poly_shelf_find(s->shelf, draft->same.items, &cursor, &cause) == POLY_OK) {
        read_again(s, cursor, poly_text_string(&draft->id));
        poly_draft_free(draft);
        return;
    } else if (s->shelf) {
        poly_draft_reject(draft, s->line, cause.status, "%s", cause.message);
    }
    if (draft->error.status != POLY_OK)
        draft->same.count = 0;
    poly_reader_deliver(s->reader, draft);
}

/* Records of a shape that has lost its "shape" line: one error for them all. */
static void read_strays(poly_stream *s)
{
    poly_draft *draft = begin(s, (poly_field){"", 0});
    if (!draft)
        return;
    poly_draft_reject(draft, s->line, POLY_BAD_INPUT, "\"%s\" stands outside any shape",
                      poly_excerpt(s->text).text);
    s->geometry_done = true;
    while (read_record(s, draft) != ENDED)
        next_line(s);
    poly_reader_deliver(s->reader, draft);
}

void poly_read_stream(poly_reader *reader)
{
    poly_shelf shelf = {.is_needed = false};
    poly_stream s = {.reader = reader, .shelf = reader->passes_same ? NULL : &shelf};
    long opened = 0; /* the line of a version record that nothing has followed yet */
    bool versioned = false;
    if (reader->want != POLY_SHAPES && !reader->weight)
        poly_reader_fail(reader, 0, POLY_BAD_INPUT, "expected points, but this is the poly format");
    poly_reader_ignores(reader, POLY_NO_COLUMNS | POLY_NO_LAYERS, "the poly format");
    while (!reader->stopped && next_line(&s)) {
        const char *at = s.text;
        poly_field kind = poly_next_field(&at);
        int32_t version;
        if (kind.length && !poly_field_is(kind, "distinct"))
            opened = 0;
        if (poly_field_is(kind, "shape")) {
            read_shape(&s, at, versioned);
        } else if (kind.length && s.cut_short) {
            poly_reader_fail(reader, s.line, POLY_BAD_INPUT,
                             "the stream is cut off in the line \"%s\"", poly_excerpt(s.text).text);
        } else if (poly_field_is(kind, "poly")) {
            opened = s.line;
            versioned = true;
            if (!poly_next_index(&at, &version) || version != POLY_FORMAT_VERSION)
                poly_reader_fail(reader, s.line, POLY_BAD_INPUT,
                                 "this release reads format version %d, not \"%s\"",
                                 POLY_FORMAT_VERSION, poly_excerpt(s.text).text);
        } else if (poly_field_is(kind, "distinct")) {
            shelf.is_needed = true;
            if (reader->expect_same)
                reader->expect_same(reader->context);
        } else if (poly_field_is(kind, "same")) {
            read_same(&s, at);
        } else if (kind_of(kind)) {
            read_results(&s, poly_next_field(&at));
        } else if (poly_is_one_of(kind.text, kind.length,
                                  "ring corner triangle diagonal rotating trapezoid point end")) {
            read_strays(&s);
        } else if (kind.length) {
            poly_reader_note(
                reader, s.line,
                "skipped this line: it is no known record, and stands outside any shape");
        }
    }
    if (opened)
        poly_reader_fail(reader, opened, POLY_BAD_INPUT,
                         "the stream is cut off after its version line");
    poly_shelf_free(&shelf);
    poly_text_free(&s.id);
}
