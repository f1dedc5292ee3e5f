/* A writer, as items use it. */
#ifndef POLY_FORMAT_WRITER_H
#define POLY_FORMAT_WRITER_H

#include "format/csv.h"
#include "measure/formula.h"

struct poly_writer {
    poly_format format;
    poly_write_fn *write;
    void *context;
    bool versioned;       /* for POLY_STREAM: the version line is out */
    poly_csv csv;         /* for POLY_CSV */
    poly_program program; /* for POLY_BC */
};

/* Whether geometry records are wanted. `writer` may be null. */
static inline bool poly_writer_keeps(const poly_writer *writer)
{
    return writer && writer->format == POLY_STREAM;
}

/* These fail with POLY_NO_MEMORY or POLY_STOPPED. */

/* Writes geometry records, and empties the text. */
poly_status poly_writer_geometry(poly_writer *writer, poly_text *text);
/* Writes a shape's results in the writer's format. `name` is the id as plain text. */
poly_status poly_writer_results(poly_writer *writer, const char *id, const char *name,
                                const poly_results *results);

#endif
