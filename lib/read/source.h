/* The bytes of one input, as text with LF line ends. This is the one place that knows about gzip,
 * byte-order marks, UTF-16, UTF-32 and carriage returns. */
#ifndef POLY_READ_SOURCE_H
#define POLY_READ_SOURCE_H

#include "read/foreign.h"
#include "read/gzip.h"

#include <iconv.h>

/* The most that is held at once: a line, a row of a table, a WKT geometry or a JSON string. */
#define POLY_MAX_RECORD ((size_t)1 << 30)

typedef struct poly_source {
    poly_read_fn *read;
    void *context;
    const char *name; /* its path; null for standard input */

    poly_text buffer;
    size_t start; /* of what is not yet consumed */
    long line;    /* at `start` */
    uint64_t bytes_read;
    bool ended;
    poly_error failure; /* why it ended early, if it did */

    /* Set if it starts as a binary format does. Its bytes are then left as they are. */
    const poly_foreign *binary;
    poly_gzip *gzip; /* set if it is compressed */

    bool begun, after_return, converting;
    iconv_t converter;
    poly_text raw; /* read, but not yet converted */
} poly_source;

/* What is read and not consumed. It ends in a NUL, contains no other, and moves when more is read.
 */
static inline char *poly_source_text(const poly_source *source)
{
    return source->buffer.items + source->start;
}

static inline size_t poly_source_size(const poly_source *source)
{
    return source->buffer.count - source->start;
}

/* Reads more. False at the end of the input. Call it once before looking at the text. */
bool poly_source_more(poly_source *source);

/* Reads all the rest. False if that fails. */
bool poly_source_all(poly_source *source);

/* Finds the length of the line that starts `offset` bytes ahead. False if there is none. */
bool poly_source_peek(poly_source *source, size_t offset, size_t *length);

/* Consumes a line, and returns it with a NUL in place of its end; null at the end of the input.
 * It lasts until more is read. */
char *poly_source_line(poly_source *source, size_t *length);

/* Whether the line last returned was cut short by the end of the input. */
static inline bool poly_source_cut_short(const poly_source *source, const char *line, size_t length)
{
    return line + length == poly_source_text(source);
}

void poly_source_free(poly_source *source);

/* A poly_read_fn whose context is a source. It gives the text that is not yet consumed. */
ptrdiff_t poly_read_rest(void *context, char *buffer, size_t size);

/* A poly_read_fn whose context points to a file descriptor. */
ptrdiff_t poly_read_descriptor(void *descriptor, char *buffer, size_t size);

/* A poly_read_fn over memory, whose context is a poly_memory. */
typedef struct poly_memory {
    const char *bytes;
    size_t size;
} poly_memory;

ptrdiff_t poly_read_memory(void *context, char *buffer, size_t size);

#endif
