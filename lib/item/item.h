/* An item as the library sees it: the public fields, and what stands behind them. */
#ifndef POLY_ITEM_ITEM_H
#define POLY_ITEM_ITEM_H

#include "format/writer.h"
#include "mesh/axis.h"
#include "points/point_set.h"
#include "read/draft.h"

typedef struct poly_entry {
    poly_item item; /* first, so that a pointer to one is a pointer to the other */
    poly_draft *draft;
    poly_writer *writer;
    poly_ring *rings;
    poly_text name, repair, notes;
    POLY_ARRAY(poly_named_value) fields; /* which point into the draft's */
    poly_error failure;
    poly_shape *shape;
    poly_mesh *mesh;
    poly_point_set points, sources;

    /* The geometry records that it has, whether supplied or added. */
    bool has_triangles, has_diagonals, has_rotating, has_axis[2];
    bool records_checked;
    /* What has changed while it was `streaming`, and so for results that were yet to be read. */
    struct poly_change {
        unsigned what;
        poly_kind measure;
        const char *why;
    } late;
    bool records_skipped;        /* the caller left its diagonals and rotating trapezoids unread */
    poly_axis_selection axes[2]; /* the supplied ones */

    poly_text text;              /* geometry records that are yet to be written */
    size_t head;                 /* the bytes of those that its points come after */
    bool begun;                  /* some have been written */
    struct poly_entry **reading; /* the reader's pointer to it, while it is `streaming` */
} poly_entry;

static inline poly_entry *poly_entry_of(poly_item *item)
{
    return (poly_entry *)item;
}

/* Takes over a draft, even if it fails. Null if memory ran out. */
poly_entry *poly_entry_new(poly_draft *draft, const char *path, poly_writer *writer);

/* A new entry with an id as records have it, and nothing else yet. Null if memory ran out. */
poly_entry *poly_entry_named(const char *id, const char *path, long line, poly_writer *writer);

/* Skips the rest of its records in the input, and takes on any fault that reading has found. */
void poly_entry_end_reading(poly_entry *e);

/* Marks its geometry as unfit to work on or to pass on, because of `cause` at a line (0 for its
 * first). A fault that reading finds takes precedence, since it came first or explains the rest.
 * Returns what poly_entry_status then does. */
poly_status poly_entry_fail(poly_entry *e, const poly_error *cause, long line, poly_error *error);

/* Adds a line to its notes. */
void poly_entry_note(poly_entry *e, const char *format, ...) POLY_PRINTF(2, 3);

/* These bring the public members for its fields, rings, points and sources up to date. The first
 * two return false if memory ran out. */
bool poly_entry_show_fields(poly_entry *e);
bool poly_entry_show_rings(poly_entry *e);
void poly_entry_show_points(poly_entry *e);
void poly_entry_show_sources(poly_entry *e);

/* Frees its shape, its mesh and its geometry records. */
void poly_entry_drop_geometry(poly_entry *e);

/* Sets its mesh, by triangulating if it has none. */
poly_status poly_entry_need_mesh(poly_entry *e, const poly_options *options, poly_error *error);

/* Fails if some of its geometry has been written, since nothing in that can change any more. */
poly_status poly_entry_need_unwritten(const poly_entry *e, poly_error *error);

/* Its failure, or POLY_OK. */
poly_status poly_entry_status(const poly_entry *e, poly_error *error);

/* Writes `text` now, if there is at least so much of it. It fails as the writer does. */
poly_status poly_entry_flush(poly_entry *e, size_t least);
enum { POLY_WORTH_WRITING = 1 << 18 };

/* Writes the rest of its geometry, its results and its end. It fails as the writer does. */
poly_status poly_entry_write(poly_entry *e);

#endif
