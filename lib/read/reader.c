/* Passes drafts from the formats to the caller. */
#include "read/reader.h"

#include "format/id.h"
#include "overlay/room.h"
#include "shape/centre.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void poly_reader_fail(poly_reader *reader, long line, poly_status status, const char *format, ...)
{
    if (reader->stopped)
        return;
    va_list arguments;
    va_start(arguments, format);
    poly_describe_list(&reader->failure, status, format, arguments);
    va_end(arguments);
    reader->failure_line = line;
    reader->stopped = true;
}

void poly_reader_no_memory(poly_reader *reader)
{
    poly_reader_fail(reader, 0, POLY_NO_MEMORY, "out of memory");
}

void poly_reader_note(poly_reader *reader, long line, const char *format, ...)
{
    char message[1000];
    va_list arguments;
    int start = reader->member ? snprintf(message, sizeof message, "%.200s: ", reader->member) : 0;
    va_start(arguments, format);
    vsnprintf(message + start, sizeof message - (size_t)start, format, arguments);
    va_end(arguments);
    if (reader->note)
        reader->note(reader->context, line, NULL, message);
}

void poly_reader_ignores(poly_reader *reader, int options, const char *format)
{
    if (options & POLY_NO_IDS && reader->id_field)
        poly_reader_note(reader, 0, "--id \"%s\" has no effect on %s",
                         poly_excerpt(reader->id_field).text, format);
    if (options & POLY_NO_COLUMNS && poly_any_role(&reader->roles) &&
        !reader->roles.geometry_optional)
        poly_reader_note(reader, 0, "--columns has no effect on %s", format);
    if (options & POLY_NO_LAYERS && reader->layers.first)
        poly_reader_note(reader, 0, "--layer \"%s\" has no effect on %s",
                         poly_excerpt(reader->layers.first).text, format);
}

int poly_reader_rank_name(const poly_reader *reader, const char *name, size_t length)
{
    /* The first two name shapes too. */
    static const char *const names[POLY_BEST_NAME] = {"id",      "name",    "label",   "geoid",
                                                      "geoid20", "geoid10", "station", "station_id",
                                                      "site",    "site_id"};
    for (int i = 0; i < (reader->want == POLY_POINTS ? POLY_BEST_NAME : 2); i++)
        if (poly_is_one_of(name, length, names[i]))
            return POLY_BEST_NAME - i;
    return 0;
}

void poly_reader_name(poly_reader *reader, poly_draft *draft, const char *text, size_t length)
{
    if (poly_id_escape(&draft->id, text, length) || reader->noted_encoding)
        return;
    poly_reader_note(reader, draft->line,
                     "ids are not UTF-8, and are read as Windows-1252; for another code page, pipe "
                     "the file through iconv");
    reader->noted_encoding = true;
}

void poly_reader_group(poly_reader *reader, poly_draft *draft, const char *text)
{
    poly_text own = draft->id;
    draft->id = (poly_text){0};
    poly_reader_name(reader, draft, text, strlen(text));
    if (draft->id.count > POLY_MAX_ID)
        poly_draft_reject(draft, draft->line, POLY_OVER_LIMIT,
                          "the value of \"%s\" is longer than the limit of %d bytes for an id",
                          poly_excerpt(reader->group).text, POLY_MAX_ID);
    poly_id_unescape(&draft->group, draft->id.items, draft->id.count);
    if (draft->id.failed || draft->group.failed)
        poly_draft_no_memory(draft);
    poly_text_free(&draft->id);
    draft->id = own;
}

poly_draft *poly_reader_begin(poly_reader *reader, long line)
{
    poly_draft *draft = POLY_ZEROED(poly_draft, 1);
    if (!draft) {
        poly_reader_no_memory(reader);
        return NULL;
    }
    draft->want = reader->want;
    draft->takes_lines = reader->room != NULL;
    draft->arc_step = poly_arc_step(reader);
    draft->line = line;
    return draft;
}

/* A shape with no id is called by its position, which may be another shape's own id. */
static void check_clash(poly_reader *reader, const poly_draft *draft, bool own)
{
    const char *id = poly_text_string(&draft->id);
    bool known;
    if (draft->from_stream)
        return;
    if (!poly_set_add(&reader->ids, poly_hash_text(own, id), &known)) {
        poly_reader_no_memory(reader);
    } else if (known && draft->error.status == POLY_OK && !reader->repeats++) {
        reader->repeated = poly_excerpt(id);
    } else if (!reader->noted_clash && poly_set_has(&reader->ids, poly_hash_text(!own, id))) {
        poly_reader_note(
            reader, draft->line,
            "two shapes are called %s: one has that id, and one has none and is called by "
            "its position; --id chooses another field",
            id);
        reader->noted_clash = true;
    }
}

/* A unit's point has the unit's id as its name. */
static void settle_unit(const poly_reader *reader, poly_draft *draft)
{
    if (!draft->weights.count)
        poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                          "--weight asks for \"%s\", which needs one row or feature for each unit",
                          poly_excerpt(reader->weight).text);
    poly_draft_name_point(draft, draft->id.items, draft->id.count);
    draft->has_points = true;
}

static void settle_id(poly_reader *reader, poly_draft *draft)
{
    draft->position = ++reader->position;
    if (draft->id.count > POLY_MAX_ID) {
        poly_draft_reject(draft, draft->line, POLY_OVER_LIMIT,
                          "the id is longer than the limit of %d bytes", POLY_MAX_ID);
        draft->id.count = 0;
    }
    if (!draft->id.count)
        poly_text_format(&draft->id, "%zu", draft->position);
    if (draft->id.failed)
        poly_reader_no_memory(reader);
}

static void settle_crs(poly_reader *reader, poly_draft *draft)
{
    if (draft->from_stream || !draft->crs_name.count)
        return;
    const char *unit =
        draft->crs_unit.count ? NULL : poly_find_unit(&reader->units, draft->crs_name.items);
    poly_text_put(&draft->crs_unit, unit ? unit : "");
    if (draft->crs_unit.failed)
        poly_draft_no_memory(draft);
}

static void send(poly_reader *reader, poly_draft *draft)
{
    if (draft->crs_assumed && !draft->from_stream)
        poly_doubt_apply(&reader->doubt, draft);
    const char *note = poly_doubt_note(&reader->doubt);
    if (note)
        poly_reader_note(reader, reader->doubt.first_misfit, "%s", note);
    if (reader->is_refused)
        poly_draft_free(draft);
    else if (!reader->receive(reader->context, draft))
        reader->stopped = reader->is_refused = true;
}

static void send_held(poly_reader *reader)
{
    for (size_t i = 0; i < reader->doubt.held.count; i++)
        send(reader, reader->doubt.held.items[i].draft);
    reader->doubt.held.count = 0;
}

static void send_or_hold(poly_reader *reader, poly_draft *draft)
{
    poly_doubt *doubt = &reader->doubt;
    bool is_assumed = draft->crs_assumed && !draft->from_stream;
    bool waits =
        is_assumed && !poly_doubt_count(doubt, draft) && !doubt->is_settled && !reader->is_live;
    if (waits && POLY_PUSH(doubt->held, (poly_held_draft){draft}))
        return;
    send_held(reader);
    send(reader, draft);
    if (waits)
        poly_reader_no_memory(reader);
}

static void hand_over(poly_reader *reader, poly_draft *draft)
{
    bool own_id = draft->id.count > 0, shapes = reader->want == POLY_SHAPES;
    settle_id(reader, draft);
    bool empty = draft->error.status == POLY_OK && !draft->from_stream &&
                 !(shapes ? draft->outline.rings.count : draft->lines.count);
    if (empty && reader->note && !reader->stopped)
        reader->note(reader->context, draft->line, draft->id.items,
                     shapes ? "skipped: it has no polygon" : "skipped: it has no point");
    if (!empty && !reader->stopped)
        check_clash(reader, draft, own_id);
    poly_error cause;
    if (!empty && !reader->stopped && shapes &&
        poly_settle_columns(&reader->columns, reader->context, draft, &cause) != POLY_OK)
        poly_reader_fail(reader, 0, cause.status, "%s", cause.message);
    reader->numbered += !empty && !own_id;
    if (empty || reader->stopped) {
        poly_draft_free(draft);
        return;
    }
    if (reader->reads_units && reader->weight)
        settle_unit(reader, draft);
    settle_crs(reader, draft);
    reader->received++;
    send_or_hold(reader, draft);
}

/* Points that come as separate geometries are one set, and walls are one drawing. */
static void add_to_pool(poly_reader *reader, poly_draft **pool, const poly_draft *draft)
{
    poly_draft *all = *pool ? *pool : (*pool = poly_reader_begin(reader, draft->line));
    if (!all)
        return;
    poly_draft_add_all(all, draft, 0);
    poly_crs own = poly_draft_crs(draft);
    if (own.name && (!all->crs_name.count || all->crs_assumed))
        poly_draft_set_crs(all, &own);
    else if (poly_systems_differ(own, poly_draft_crs(all)))
        poly_draft_reject(all, draft->line, POLY_BAD_INPUT,
                          "this is in %s, and what came before it in %s",
                          poly_excerpt(own.name).text, poly_excerpt(all->crs_name.items).text);
    if (all->error.status == POLY_NO_MEMORY)
        poly_reader_no_memory(reader);
}

static void pool(poly_reader *reader, poly_draft *draft)
{
    if (draft->error.status == POLY_OK && !reader->room && !draft->lines.count)
        poly_reader_note(reader, draft->line,
                         "skipped: it has no point, and " POLY_LINES_ARE_NO_POINTS);
    if (draft->stands_in && !POLY_PUSH(reader->extents, draft->extent))
        poly_reader_no_memory(reader);
    if (draft->stands_in && !reader->mixed && reader->pooled)
        add_to_pool(reader, &reader->mixed, reader->pooled);
    if (draft->stands_in || reader->mixed)
        add_to_pool(reader, &reader->mixed, draft);
    if (!draft->stands_in)
        add_to_pool(reader, &reader->pooled, draft);
    poly_draft_free(draft);
}

/* Whether the polygons of a file seem to be the shapes that its true points are in. */
static bool polygons_hold_points(const poly_reader *reader)
{
    enum { TRIED = 100 };
    for (size_t i = 0; i < reader->pooled->lines.count && i < TRIED; i++) {
        poly_point p = {reader->pooled->coordinates.items[2 * i],
                        reader->pooled->coordinates.items[2 * i + 1]};
        for (size_t k = 0; k < reader->extents.count; k++)
            if (poly_boxes_meet(reader->extents.items[k], (poly_box){p, p}))
                return true;
    }
    return false;
}

static void choose_pool(poly_reader *reader)
{
    bool both = reader->pooled && reader->pooled->lines.count,
         skipped = both && (reader->mixed->error.status != POLY_OK || polygons_hold_points(reader));
    if (skipped)
        poly_reader_note(reader, 0,
                         "read the points, and skipped the %zu polygons that come with them",
                         reader->extents.count);
    else if (both)
        poly_reader_note(reader, 0,
                         "read the points, and one more point for each of the %zu polygons",
                         reader->extents.count);
    poly_draft_free(skipped ? reader->mixed : reader->pooled);
    reader->pooled = skipped ? reader->pooled : reader->mixed;
    reader->pooled->stand_ins = skipped ? 0 : reader->extents.count;
}

void poly_reader_stand_in(poly_reader *reader, poly_draft *draft, const poly_point *place)
{
    bool points = reader->want == POLY_POINTS;
    if (reader->raw || !draft->outline.corners.count ||
        !(points || (reader->reads_units && reader->weight)))
        return;
    if (!draft->lines.count) {
        poly_point at = place ? *place : draft->outline.corners.items[0];
        poly_status status = place ? POLY_OK : poly_inner_point(&draft->outline, &at);
        draft->stands_in = true;
        draft->extent = poly_ring_list_box(&draft->outline);
        if (status == POLY_NO_MEMORY)
            poly_draft_no_memory(draft);
        else if (place && !(isfinite(at.x) && isfinite(at.y)))
            poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                              "the x and y that --columns names are not both numbers");
        poly_draft_add_point(draft, (double[]){at.x, at.y}, 2, draft->line);
    }
    if (points)
        draft->outline.corners.count = draft->outline.rings.count = 0;
}

/* A feature's id names each of its points. */
static void label_points(const poly_reader *reader, poly_draft *draft)
{
    if (reader->weight && draft->weights.count < draft->lines.count)
        poly_draft_reject(
            draft, draft->line, POLY_BAD_INPUT,
            "--weight asks for \"%s\", but these points come with nothing but coordinates",
            poly_excerpt(reader->weight).text);
    for (; draft->id.count && draft->named < draft->lines.count; draft->named++)
        poly_text_add(&draft->names, draft->id.items, draft->id.count + 1);
    if (draft->names.failed || draft->id.failed)
        poly_draft_no_memory(draft);
    draft->id.count = 0;
}

/* Chords of an angle t take the share t^2 / 6 from a disc. */
static const char *true_digits(double arc_step)
{
    static const char *const words[] = {"no",  "one",   "two",   "three", "four", "five",
                                        "six", "seven", "eight", "nine",  "ten"};
    double angle = arc_step * M_PI / 180;
    return words[(int)fmax(0, fmin(-log10(angle * angle / 6), 10))];
}

void poly_reader_deliver(poly_reader *reader, poly_draft *draft)
{
    if (poly_reader_is_plain(reader))
        poly_reader_fail(reader, 0, POLY_BAD_INPUT, "expected a plain table, but this is a map");
    if (draft->has_arcs && reader->want == POLY_SHAPES && !reader->noted_arcs) {
        poly_reader_note(reader, 0,
                         "arcs are replaced by chords of %s degrees, so their shapes have about %s "
                         "true digits",
                         poly_number(draft->arc_step).text, true_digits(draft->arc_step));
        reader->noted_arcs = true;
    }
    if (reader->want == POLY_POINTS && !draft->from_stream)
        poly_reader_stand_in(reader, draft, NULL);
    if (reader->want == POLY_POINTS && !reader->raw)
        label_points(reader, draft);
    if (reader->raw)
        reader->stopped |= !reader->receive(reader->context, draft);
    else if (!reader->room && (reader->want == POLY_SHAPES || draft->whole_set))
        hand_over(reader, draft);
    else if (reader->want == POLY_POINTS && !reader->pooled && !reader->mixed &&
             !draft->stands_in && draft->lines.count)
        reader->pooled = draft;
    else
        pool(reader, draft);
}

/* A line becomes a ring that goes there and back, so that the walls can be drawn. */
static void show_walls(poly_draft *draft, const poly_ring_list *walls)
{
    draft->outline.corners.count = draft->outline.rings.count = 0;
    for (size_t r = 0; r < walls->rings.count; r++) {
        poly_ring wall = poly_ring_list_at(walls, r);
        size_t way_back = walls->rings.items[r].open && wall.count > 2 ? wall.count - 2 : 0;
        for (size_t i = 0; i < wall.count + way_back; i++)
            poly_draft_add_corner(draft, wall.points[i < wall.count ? i : 2 * wall.count - 2 - i]);
        poly_draft_end_ring(draft, false);
    }
    draft->shows_walls = true;
}

/* Replaces the pooled walls with the room that they enclose. */
static void make_room(poly_reader *reader, poly_draft *draft)
{
    poly_ring_list walls = draft->outline;
    poly_error notes[POLY_ROOM_NOTES] = {{POLY_OK, ""}}, cause;
    poly_room_request request = {*reader->room, reader->gaps, poly_arc_step(reader)};
    draft->outline = (poly_ring_list){{0}, {0}};
    draft->line = 0;
    if (!walls.rings.count) {
        poly_draft_reject(draft, 0, POLY_BAD_INPUT, "the drawing has no lines");
    } else if (poly_room_at(&walls, request, &draft->outline, notes, &cause) != POLY_OK) {
        show_walls(draft, &walls);
        poly_draft_reject(draft, 0, cause.status, "%s", cause.message);
    }
    for (int k = 0; k < POLY_ROOM_NOTES; k++)
        if (*notes[k].message)
            poly_reader_note(reader, 0, "%s", notes[k].message);
    poly_ring_list_free(&walls);
}

static void finish_columns(poly_reader *reader)
{
    poly_column_watch *watch = &reader->columns;
    poly_error cause;
    if (reader->received && poly_check_fields(watch, &cause) != POLY_OK)
        poly_reader_fail(reader, 0, cause.status, "%s", cause.message);
    bool are_unnamed = reader->numbered > 1 && !watch->fields && !reader->reads_units;
    if (are_unnamed && watch->names.count && !reader->stopped)
        poly_reader_note(reader, 0,
                         "the shapes have no id, and are numbered by their position in the file; "
                         "--id names them by one of their fields: %s",
                         watch->names.items);
    POLY_FREE(watch->names.items, watch->found.slots);
}

poly_status poly_reader_finish(poly_reader *reader)
{
    const poly_source *source = reader->source;
    if (source->failure.status != POLY_OK) {
        reader->failure = source->failure;
        reader->failure_line = source->line > 1 ? source->line : 0;
    }
    if (reader->mixed)
        choose_pool(reader);
    if (reader->repeats && !reader->reads_units && !reader->stopped)
        poly_reader_note(reader, 0,
                         "%zu shapes repeat an earlier one's id, such as %s, and each is taken by "
                         "itself; poly-dissolve --by unites them",
                         reader->repeats, reader->repeated.text);
    if (reader->pooled && reader->failure.status == POLY_OK) {
        if (reader->room && reader->pooled->error.status == POLY_OK)
            make_room(reader, reader->pooled);
        hand_over(reader, reader->pooled);
    } else {
        poly_draft_free(reader->pooled);
    }
    send_held(reader);
    finish_columns(reader);
    if (!reader->received && reader->failure.status == POLY_OK)
        poly_reader_fail(reader, 0, POLY_BAD_INPUT, "the input holds no %s",
                         reader->take_plan             ? "plans"
                         : reader->take_row            ? "rows of two or more cells"
                         : reader->want == POLY_SHAPES ? "shape"
                                                       : "points");
    POLY_FREE(reader->ids.slots, reader->extents.items, reader->doubt.held.items);
    return reader->failure.status;
}
