/* Passes drafts from the formats to the caller. */
#include "read/reader.h"

#include "format/id.h"
#include "shape/faces.h"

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
    if (options & POLY_NO_LAYERS && reader->layer)
        poly_reader_note(reader, 0, "--layer \"%s\" has no effect on %s",
                         poly_excerpt(reader->layer).text, format);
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

void poly_reader_weigh(poly_reader *reader, poly_draft *draft, double weight, const char *text,
                       long line)
{
    bool several = draft->lines.count > draft->weights.count + 1;
    if (!poly_draft_weigh(draft, weight, text, line) || !several || reader->noted_sharing)
        return;
    poly_reader_note(reader, line,
                     "shared the weight of a feature that has several points equally among them");
    reader->noted_sharing = true;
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
    draft->line = line;
    return draft;
}

/* A shape with no id is called by its position, which may be another shape's own id. */
static void check_clash(poly_reader *reader, const poly_draft *draft, bool own)
{
    const char *id = poly_text_string(&draft->id);
    if (reader->noted_clash || draft->from_stream || id[strspn(id, "0123456789")])
        return;
    bool known;
    if (!poly_set_add(&reader->numbers, poly_hash_text(own, id), &known))
        poly_reader_no_memory(reader);
    else if ((reader->noted_clash = poly_set_has(&reader->numbers, poly_hash_text(!own, id))))
        poly_reader_note(
            reader, draft->line,
            "two shapes are called %s: one has that id, and one has none and is called by "
            "its position; --id chooses another field",
            id);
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

/* An assumed system holds only while the coordinates fit it. */
static void settle_crs(poly_reader *reader, poly_draft *draft)
{
    if (draft->from_stream || !draft->crs_name.count)
        return;
    const char *unit =
        draft->crs_unit.count ? NULL : poly_find_unit(&reader->units, draft->crs_name.items);
    poly_text_put(&draft->crs_unit, unit ? unit : "");
    if (draft->crs_unit.failed)
        poly_draft_no_memory(draft);
    if (draft->crs_assumed && !poly_draft_fits_globe(draft))
        poly_draft_set_crs(draft, NULL);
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
    if (empty || reader->stopped) {
        poly_draft_free(draft);
        return;
    }
    settle_crs(reader, draft);
    reader->received++;
    if (!reader->receive(reader->context, draft))
        reader->stopped = true;
}

/* Points that come as separate geometries are one set, and walls are one drawing. */
static void pool(poly_reader *reader, poly_draft *draft)
{
    poly_draft *all =
        reader->pooled ? reader->pooled : (reader->pooled = poly_reader_begin(reader, draft->line));
    if (all && poly_draft_add_all(all, draft, 0) && !reader->room && !draft->lines.count)
        poly_reader_note(reader, draft->line, "skipped: it has no point");
    poly_crs own = poly_draft_crs(draft);
    if (all && own.name && (!all->crs_name.count || all->crs_assumed))
        poly_draft_set_crs(all, &own);
    else if (all && poly_systems_differ(own, poly_draft_crs(all)))
        poly_draft_reject(all, draft->line, POLY_BAD_INPUT,
                          "this is in %s, and what came before it in %s",
                          poly_excerpt(own.name).text, poly_excerpt(all->crs_name.items).text);
    if (all && all->error.status == POLY_NO_MEMORY)
        poly_reader_no_memory(reader);
    poly_draft_free(draft);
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

void poly_reader_deliver(poly_reader *reader, poly_draft *draft)
{
    if (reader->want == POLY_POINTS && !reader->raw)
        label_points(reader, draft);
    if (reader->raw)
        reader->stopped |= !reader->receive(reader->context, draft);
    else if (!reader->room && (reader->want == POLY_SHAPES || draft->whole_set))
        hand_over(reader, draft);
    else if (reader->want == POLY_POINTS && !reader->pooled && draft->lines.count)
        reader->pooled = draft;
    else
        pool(reader, draft);
}

/* Replaces the pooled walls with the room that they enclose. */
static void make_room(poly_reader *reader, poly_draft *draft)
{
    poly_ring_list walls = draft->outline;
    poly_error note = {POLY_OK, ""}, cause;
    draft->outline = (poly_ring_list){{0}, {0}};
    draft->line = 0;
    if (!walls.rings.count)
        poly_draft_reject(draft, 0, POLY_BAD_INPUT, "the drawing has no lines");
    else if (poly_room_at(&walls, *reader->room, &draft->outline, &note, &cause) != POLY_OK)
        poly_draft_reject(draft, 0, cause.status, "%s", cause.message);
    else if (*note.message)
        poly_reader_note(reader, 0, "%s", note.message);
    poly_ring_list_free(&walls);
}

poly_status poly_reader_finish(poly_reader *reader)
{
    const poly_source *source = reader->source;
    if (source->failure.status != POLY_OK) {
        reader->failure = source->failure;
        reader->failure_line = source->line > 1 ? source->line : 0;
    }
    if (reader->pooled && reader->failure.status == POLY_OK) {
        if (reader->room && reader->pooled->error.status == POLY_OK)
            make_room(reader, reader->pooled);
        hand_over(reader, reader->pooled);
    } else {
        poly_draft_free(reader->pooled);
    }
    if (!reader->received && reader->failure.status == POLY_OK)
        poly_reader_fail(reader, 0, POLY_BAD_INPUT, "the input holds no %s",
                         reader->want == POLY_SHAPES ? "shape" : "points");
    free(reader->numbers.slots);
    return reader->failure.status;
}
