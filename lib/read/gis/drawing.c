/* GDAL gives what is on a sheet, what is invisible and the lines of dimensions as if they were
 * drawn in the model, and does not tell which they are. So they are taken out first.
 *
 * A drawing is a list of groups, each a line with a code and a line with a value. Code 0 starts a
 * record and gives its type. The codes are those of Autodesk's DXF Reference. */
#include "read/gis/drawing.h"

#include "base/decimal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define ANNOTATIONS                                                                                \
    "dimension arc_dimension large_radial_dimension leader mleader multileader tolerance "         \
    "viewport wipeout"

enum {
    TYPE = 0,
    TEXT = 1,
    NAME = 2,
    LAYER = 8,
    VARIABLE = 9,
    START_WIDTH = 40,
    END_WIDTH = 41,
    CONSTANT_WIDTH = 43,
    INVISIBLE = 60,
    COLOUR = 62,
    PAPER_SPACE = 67,
    FLAGS = 70
};

typedef struct record {
    char type[32], name[256], layer[256];
    size_t layer_at; /* in the text; 0 if it has no layer */
    double width;    /* the greatest, if it is a polyline or one of its corners */
    bool invisible, on_paper, off, frozen;
} record;

typedef struct filter {
    poly_gis *gis;
    poly_text text; /* of the record, and of the first group of the next */
    size_t sent, end;
    record record;
    char next_type[32];
    bool in_blocks, in_entities, version_follows, unicode;
    bool dropping; /* the corners or attributes of an entity that was left out */
    poly_set hidden, frozen;
    size_t unseen, splines, labels;
    double widest; /* of the polylines that are read */
} filter;

/* Layers are named in any letter case. */
static uint64_t hash_of(const char *layer)
{
    char folded[256];
    size_t i = 0;
    for (; layer[i]; i++)
        folded[i] = (char)(poly_is_letter(layer[i]) ? layer[i] | 0x20 : layer[i]);
    folded[i] = '\0';
    return poly_hash_text(0, folded);
}

static bool is(const char *value, const char *words)
{
    return poly_is_one_of(value, strcspn(value, " "), words);
}

static void take_group(filter *f, long code, const char *value)
{
    record *r = &f->record;
    long number = code >= INVISIBLE && code <= FLAGS ? strtol(value, NULL, 10) : 0;
    if (code == NAME || (code == LAYER && !r->layer_at))
        snprintf(code == NAME ? r->name : r->layer, sizeof r->name, "%s", value);
    if (code == LAYER && !r->layer_at)
        r->layer_at = f->text.count;
    if ((code == START_WIDTH || code == END_WIDTH || code == CONSTANT_WIDTH) &&
        is(r->type, "lwpolyline polyline vertex"))
        r->width = fmax(r->width, poly_number_in(value + strspn(value, " ")));
    r->invisible |= code == INVISIBLE && number == 1;
    r->on_paper |= code == PAPER_SPACE && number == 1;
    r->off |= code == COLOUR && number < 0;
    r->frozen |= code == FLAGS && number & 1;
    f->unicode |= code == TEXT && f->version_follows && strcmp(value, "AC1021") >= 0;
    f->version_follows = code == VARIABLE && is(value, "$ACADVER");
}

/* Sets `end` to that of the record. The header is one long record. */
static void read_record(filter *f)
{
    poly_source *source = f->gis->reader->source;
    f->record = (record){0};
    memcpy(f->record.type, f->next_type, sizeof f->next_type);
    size_t length;
    for (char *line; f->end = f->text.count, (line = poly_source_line(source, &length));) {
        long code = strtol(line, NULL, 10);
        poly_text_line(&f->text, line, length);
        if (!(line = poly_source_line(source, &length)))
            continue;
        while (length && poly_is_blank(line[length - 1])) /* GDAL would not know "SECTION " */
            line[--length] = '\0';
        take_group(f, code, line);
        poly_text_line(&f->text, line, length);
        if (code == TYPE) {
            snprintf(f->next_type, sizeof f->next_type, "%s", line);
            return;
        }
    }
}

static void mark_hidden(filter *f)
{
    size_t at = f->record.layer_at;
    poly_text_put(&f->text, " ");
    if (f->text.failed)
        return;
    memmove(f->text.items + at + 1, f->text.items + at, f->text.count - 1 - at);
    f->text.items[at] = POLY_HIDDEN_MARK;
    f->end++;
}

/* An entity on layer 0 of a block is on the layer that the block is inserted on. Freezing that
 * layer hides all of the block. */
static bool keeps_entity(filter *f)
{
    const record *r = &f->record;
    if (is(r->type, "vertex attrib seqend") && f->dropping)
        return false;
    f->dropping = false;
    if (is(r->type, "vertex seqend block endblk endsec eof"))
        return true;
    bool unseen = r->invisible ||
                  (is(r->type, "insert") && poly_set_has(&f->frozen, hash_of(r->layer)) &&
                   !poly_gis_picks(f->gis, r->layer, strlen(r->layer))),
         dropped = unseen || r->on_paper || is(r->type, ANNOTATIONS);
    /* GDAL gives a label as a point. */
    bool is_label =
        !dropped && f->gis->reader->want != POLY_SHAPES && is(r->type, "text mtext attrib attdef");
    bool is_read = !f->gis->reader->layers.first
                       ? !poly_set_has(&f->hidden, hash_of(r->layer))
                       : (f->in_blocks && is(r->layer, "0")) ||
                             poly_gis_picks(f->gis, r->layer, strlen(r->layer));
    f->labels += is_label && is_read;
    if (!dropped && is_read)
        f->widest = fmax(f->widest, r->width);
    dropped |= is_label;
    f->dropping = dropped && !is(r->type, "attrib");
    f->unseen += unseen && !r->on_paper;
    f->splines += !dropped && is(r->type, "spline");
    if (!dropped && r->layer_at && poly_set_has(&f->hidden, hash_of(r->layer)) &&
        !(f->in_blocks && is(r->layer, "0")))
        mark_hidden(f);
    return !dropped;
}

static bool keeps(filter *f)
{
    const record *r = &f->record;
    bool known;
    if (is(r->type, "section")) {
        f->in_blocks = is(r->name, "blocks");
        f->in_entities = is(r->name, "entities");
        return true;
    }
    if (is(r->type, "layer") && (r->off || r->frozen))
        f->text.failed |= !poly_set_add(&f->hidden, hash_of(r->name), &known) ||
                          (r->frozen && !poly_set_add(&f->frozen, hash_of(r->name), &known));
    return !(f->in_blocks || f->in_entities) || keeps_entity(f);
}

static ptrdiff_t read_filtered(void *context, char *buffer, size_t size)
{
    filter *f = context;
    size_t given = 0;
    while (given < size && !f->text.failed) {
        if (f->sent == f->end) {
            if (f->end)
                memmove(f->text.items, f->text.items + f->end, f->text.count -= f->end);
            read_record(f);
            f->sent = !f->text.count || keeps(f) ? 0 : f->end;
            if (!f->text.count)
                break;
        }
        size_t more = f->end - f->sent < size - given ? f->end - f->sent : size - given;
        memcpy(buffer + given, f->text.items + f->sent, more);
        f->sent += more;
        given += more;
    }
    return (ptrdiff_t)given;
}

poly_status poly_gis_copy_drawing(poly_gis *gis, poly_folder *folder, poly_error *error)
{
    filter f = {.gis = gis, .unicode = gis->reader->source->converting};
    poly_status status = poly_folder_copy(folder, "dxf", read_filtered, &f, error);
    gis->gdal->CPLSetThreadLocalConfigOption("DXF_ENCODING", f.unicode ? "UTF-8" : NULL);
    if (f.unseen)
        poly_reader_note(gis->reader, 0,
                         "left out %zu entities that are invisible, or are blocks on frozen layers",
                         f.unseen);
    if (f.labels)
        poly_reader_note(gis->reader, 0, "left out %zu labels, which are no points", f.labels);
    if (f.widest > 0 && gis->reader->room)
        poly_reader_note(gis->reader, 0,
                         "warning: some polylines have a width, of up to %s, and are taken as thin "
                         "walls along their middles; draw their outlines to keep that width",
                         poly_number(f.widest).text);
    if (f.splines && gis->reader->want == POLY_SHAPES)
        poly_reader_note(gis->reader, 0,
                         "GDAL replaces each spline by a few chords, so a shape that one bounds "
                         "has only two or three true digits");
    POLY_FREE(f.text.items, f.hidden.slots, f.frozen.slots);
    return f.text.failed ? poly_no_memory(error) : status;
}
