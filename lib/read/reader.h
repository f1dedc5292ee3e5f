/* The state of reading one input, and what each format does with it. See detect.h for the way in.
 */
#ifndef POLY_READ_READER_H
#define POLY_READ_READER_H

#include "read/draft.h"
#include "read/source.h"

typedef struct poly_reader {
    poly_contents want;
    const char *id_field; /* null for the default */
    bool keep;            /* hold the lines of the poly format, so that they can be passed on */

    /* Takes over a draft, and returns false to stop. If the draft has a `stream`, it must read
     * that to its end with poly_stream_read before it returns. */
    bool (*receive)(void *context, poly_draft *draft);
    /* Told of anything that is skipped or guessed. It may be null. */
    poly_note_fn *note;
    void *context;

    size_t position; /* items so far; it carries over from one input to the next */
    size_t received;

    /* These start at zero. */
    poly_source *source;
    poly_draft *pooled;
    poly_error failure; /* of the whole input */
    long failure_line;  /* 0 for none */
    bool stopped, noted_encoding;
} poly_reader;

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

/* Says that a format has no use for --id, if that was given. */
void poly_reader_ignore_id_field(poly_reader *reader, const char *format);

/* Hands over the pooled points, and returns the status of the input as a whole. */
poly_status poly_reader_finish(poly_reader *reader);

#endif
