/* What a reader or a writer remembers of each shape, so that it can resolve a `same` record. The
 * first few megabytes are in memory, and the rest in a temporary file. */
#ifndef POLY_FORMAT_SHELF_H
#define POLY_FORMAT_SHELF_H

#include "base/text.h"

/* The bytes of one shape, as a stretch of all that are on the shelf. */
typedef struct poly_shelved {
    uint64_t hash; /* of its id; 0 in an empty slot */
    uint64_t start, end;
    long line; /* of its input */
} poly_shelved;

/* Empty when zeroed. */
typedef struct poly_shelf {
    /* The stream has announced `same` records. Without that, shapes are remembered only while they
     * fit in memory. */
    bool is_needed;

    poly_shelved *slots, *open; /* a hash table, and the entry that bytes are added to, or null */
    size_t count, capacity;
    uint64_t filed; /* the bytes in the file, which come before those in `recent` */
    poly_text recent;
    bool has_file;
    int descriptor;
    poly_error failure; /* why it no longer takes anything */
} poly_shelf;

/* Starts the entry for an id, in place of any earlier one with that id. */
void poly_shelf_begin(poly_shelf *shelf, const char *id, long line);
/* Adds to the entry that was begun last, until it is ended. */
void poly_shelf_add(poly_shelf *shelf, const char *bytes, size_t count);
static inline void poly_shelf_end(poly_shelf *shelf)
{
    shelf->open = NULL;
}

/* Reads one entry. */
typedef struct poly_shelf_cursor {
    const poly_shelf *shelf;
    poly_shelved rest;
} poly_shelf_cursor;

poly_status poly_shelf_find(const poly_shelf *shelf, const char *id, poly_shelf_cursor *cursor,
                            poly_error *error);
/* A poly_read_fn whose context is a cursor. */
ptrdiff_t poly_shelf_read(void *context, char *buffer, size_t size);
/* Adds the whole entry for an id to a text. */
poly_status poly_shelf_copy(const poly_shelf *shelf, const char *id, poly_text *to,
                            poly_error *error);

void poly_shelf_free(poly_shelf *shelf);

#endif
