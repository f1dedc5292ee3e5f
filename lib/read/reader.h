/* Reading an input in whatever format it has, one draft after another. */
#ifndef POLY_READ_READER_H
#define POLY_READ_READER_H

#include "read/draft.h"
#include "read/source.h"

typedef struct poly_reader {
    poly_want want;
    const char *id_field; /* null for the default */
    bool keep;            /* hold the lines of the poly format, so that they can be passed on */

    /* Takes over a draft, and returns false to stop. If the draft has a `stream`, it must read
     * that to its end with poly_stream_read before it returns. */
    bool (*receive)(void *context, poly_draft *draft);
    /* Told of anything that is passed over. It may be null. */
    void (*note)(void *context, long line, const char *id, const char *message);
    void *context;

    size_t position; /* items so far; it carries over from one input to the next */
    size_t received;

    /* For the formats' own use. */
    poly_source *source;
    poly_draft *pooled;
    poly_error failure;
    long failure_line;
    bool stopped, noted_encoding;
} poly_reader;

/* An error here is one of the whole input, at `line` (0 for none). Others go with their drafts. */
poly_status poly_read(poly_reader *reader, poly_source *source, long *line, poly_error *error);

/* ---- For the formats ---- */

/* Null, with the reader stopped, if memory ran out. */
poly_draft *poly_reader_begin(poly_reader *reader, long line);
/* Hands a draft over. One with no geometry of the wanted kind is dropped, with a note. */
void poly_reader_deliver(poly_reader *reader, poly_draft *draft);
/* Gives a draft its id, from text as the input has it. */
void poly_reader_name(poly_reader *reader, poly_draft *draft, const char *text, size_t length);
void poly_reader_note(poly_reader *reader, long line, const char *message);
/* Gives up on the rest of the input. */
void poly_reader_fail(poly_reader *reader, long line, poly_status status, const char *format, ...)
    POLY_PRINTF(4, 5);

void poly_read_geojson(poly_reader *reader);
/* WKT by itself, tables with a geometry column, and tables of coordinates. */
void poly_read_rows(poly_reader *reader);

#endif
