/* The state of reading one input, and what each format does with it. See detect.h for the way in.
 */
#ifndef POLY_READ_READER_H
#define POLY_READ_READER_H

#include "read/columns.h"
#include "read/crs.h"
#include "read/degrees.h"
#include "read/roles.h"
#include "read/source.h"

#define POLY_LINES_ARE_NO_POINTS "a line is not taken for one; put a point at its middle"

/* The layers that are asked for. With no `first`, that is all of them. */
typedef struct poly_layers {
    const char *first, *const *more;
} poly_layers;

/* Null after the last. */
static inline const char *poly_layer_at(poly_layers layers, size_t index)
{
    return !index || !layers.first ? layers.first : layers.more ? layers.more[index - 1] : NULL;
}

typedef struct poly_reader {
    poly_contents want; /* never POLY_UNITS */
    bool reads_units;   /* the shapes are those */
    bool group_optional;
    const char *group;    /* the field with their groups, or null */
    const char *id_field; /* null for the default */
    const char *weight;   /* the field with the weights of points, or null */
    poly_column_watch columns;
    poly_layers layers;
    poly_roles roles;
    const poly_point *room;
    double gaps, arcs; /* as in poly_input */
    bool keep;         /* hold the lines of the poly format, so that they can be passed on */
    bool raw; /* it reads one cell of a table, so drafts go to `receive` just as they are */

    /* Takes over a draft, and returns false to stop. If the draft has a `stream`, it must read
     * that to its end with poly_stream_read before it returns. */
    bool (*receive)(void *context, poly_draft *draft);
    /* If one of these is not null, the input is a plain table, or plans. */
    poly_row_fn *take_row;
    poly_plan_row_fn *take_plan;
    bool reads_trips;
    bool passes_same;                   /* as in poly_input */
    void (*expect_same)(void *context); /* may be null; is told of a `distinct` record */
    poly_note_fn *note;                 /* may be null */
    void *context;
    size_t position; /* items so far; it carries over from one input to the next */
    poly_source *source;

    /* These start at zero. */
    size_t received;
    struct poly_gis *gis; /* while a GIS file is open */
    const char *member;   /* the file in a zip file, or the sheet, that is being read */
    poly_draft *pooled;   /* all the points, or all the walls */
    poly_draft *mixed;    /* the same with the points that stand for polygons, if there are any */
    POLY_ARRAY(poly_box) extents; /* of those polygons */
    poly_set ids;
    size_t repeats;             /* of ids */
    poly_excerpt_text repeated; /* the first of those */
    size_t numbered;            /* the shapes that have no id */
    poly_unit_cache units;
    poly_doubt doubt;
    bool is_live;       /* the shape in hand is one of a sequence, and must not wait for the next */
    bool is_refused;    /* `receive` has asked to stop */
    poly_error failure; /* of the whole input */
    long failure_line;  /* 0 for none */
    bool unrecognised;  /* the failure is that the input is in no known format */
    bool found_layer;   /* as in poly_input */
    bool stopped, noted_encoding, noted_clash, noted_sharing, noted_arcs;
} poly_reader;

static inline bool poly_reader_is_plain(const poly_reader *reader)
{
    return reader->take_row || reader->take_plan;
}

/* Whether a format should list all the columns of the next shape in its draft's `columns`. Those
 * of the first are always wanted, for the note on shapes that have no id. */
static inline bool poly_wants_columns(const poly_reader *reader)
{
    bool is_asked = reader->columns.fields || reader->columns.show || !reader->received;
    return is_asked && reader->want == POLY_SHAPES && !reader->room && !reader->raw;
}

static inline double poly_arc_step(const poly_reader *reader)
{
    return reader->arcs > 0 ? reader->arcs : POLY_USUAL_ARC_STEP;
}

/* Null, with the reader stopped, if memory ran out. */
poly_draft *poly_reader_begin(poly_reader *reader, long line);
/* If a point is wanted and the draft has only a polygon, gives it one: at `place`, unless that is
 * null, and otherwise inside the polygon. Delivery does this too. */
void poly_reader_stand_in(poly_reader *reader, poly_draft *draft, const poly_point *place);
/* Hands a draft over. One with no geometry of the wanted kind is dropped, with a note. */
void poly_reader_deliver(poly_reader *reader, poly_draft *draft);
/* Gives a draft its id, or its group, from text as the input has it. */
void poly_reader_group(poly_reader *reader, poly_draft *draft, const char *text);
void poly_reader_name(poly_reader *reader, poly_draft *draft, const char *text, size_t length);
/* How well a column, a field or a property with this name serves to name what is read. The highest
 * rank wins, and 0 is none. */
int poly_reader_rank_name(const poly_reader *reader, const char *name, size_t length);
enum { POLY_BEST_NAME = 10 };
/* Whether --columns names the columns of corners or points, so that no geometry is looked for. */
static inline bool poly_reader_names_axes(const poly_reader *reader)
{
    return reader->roles.names[POLY_X_ROLE] && !(reader->reads_units && reader->weight);
}
void poly_reader_note(poly_reader *reader, long line, const char *format, ...) POLY_PRINTF(3, 4);
/* Gives up on the rest of the input. */
void poly_reader_fail(poly_reader *reader, long line, poly_status status, const char *format, ...)
    POLY_PRINTF(4, 5);
void poly_reader_no_memory(poly_reader *reader);

/* Notes each of these options that was given, since a format has no use for it. */
enum { POLY_NO_IDS = 1, POLY_NO_COLUMNS = 2, POLY_NO_LAYERS = 4 };
void poly_reader_ignores(poly_reader *reader, int options, const char *format);

/* Hands over what is pooled, frees the reader's memory, and returns the status of the whole input.
 */
poly_status poly_reader_finish(poly_reader *reader);

#endif
