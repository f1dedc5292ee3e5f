/* A writer, as items use it. */
#ifndef POLY_FORMAT_WRITER_H
#define POLY_FORMAT_WRITER_H

#include "format/formula.h"
#include "format/shape_table.h"
#include "format/shelf.h"

struct poly_writer {
    poly_format format;
    poly_write_fn *write;
    void *context;
    bool versioned; /* for POLY_STREAM: the version line is out */
    bool announced; /* and so is the `distinct` record */
    poly_kind measure;
    poly_shelf shelf;     /* the results or the rows of each item, for those that repeat it */
    poly_held_rows rows;  /* for the tables but that of pairs */
    bool pair_columns[2]; /* for POLY_CSV_PAIRS: l1pair and l2pair; neither until the header is out
                           */
    poly_text rejected;   /* its rows for rejected shapes, until the header is out */
    poly_program program; /* for POLY_BC */
};

/* Whether geometry records are wanted. `writer` may be null. */
static inline bool poly_writer_keeps(const poly_writer *writer)
{
    return writer && writer->format == POLY_STREAM;
}

/* These fail with POLY_NO_MEMORY or POLY_STOPPED. */

/* Writes geometry records or pairs, and empties the text. */
poly_status poly_writer_geometry(poly_writer *writer, poly_text *text);
/* Writes the header of POLY_CSV_PAIRS, with these columns, unless that is out already. */
poly_status poly_writer_begin_pairs(poly_writer *writer, bool l1, bool l2);
/* Writes an item's results in the writer's format. */
poly_status poly_writer_results(poly_writer *writer, const poly_item *item,
                                const poly_results *results);
/* Passes on an item that repeats an earlier one, or writes that one's results under the new id. It
 * also fails with POLY_BAD_INPUT, if it does not know the earlier one. */
poly_status poly_writer_repeat(poly_writer *writer, const poly_item *item, poly_error *error);
/* As poly_rows_each. */
poly_status poly_list_rows(poly_format table, const poly_item *item, const poly_results *results,
                           poly_cells_fn *receive, void *context);

#endif
