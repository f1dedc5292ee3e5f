/* A single source has no l2source record, since the shape's l2from says what it serves. */
#include "format/source_table.h"

#include "points/point_set.h"

#include <math.h>

enum { ID, INDEX, NAME, X, Y, SHARE, MEAN, FARTHEST, REJECTED };

static void add_source(poly_held_rows *rows, const poly_item *item, const poly_record *r)
{
    bool is_alone = r->kind == POLY_L2FROM;
    const poly_weighted_point *source =
        is_alone ? item->sources : poly_source_numbered(item, r->index);
    source = item->source_count ? source : NULL;
    poly_hold_text(rows, ID, item->name);
    poly_hold_number(rows, INDEX,
                     source     ? (double)source->index
                     : is_alone ? NAN
                                : (double)r->index);
    poly_hold_name(rows, NAME, source ? source->name : r->name);
    poly_hold_number(rows, X, source ? source->at.x : NAN);
    poly_hold_number(rows, Y, source ? source->at.y : NAN);
    poly_hold_number(rows, SHARE, r->share);
    poly_hold_number(rows, MEAN, r->value);
    poly_hold_number(rows, FARTHEST, r->farthest);
    poly_end_row(rows, item);
}

void poly_source_table_add(poly_held_rows *rows, const poly_item *item, const poly_results *results)
{
    poly_kind wanted = poly_results_have(results, POLY_L2SOURCE) ? POLY_L2SOURCE : POLY_L2FROM;
    poly_record r;
    for (size_t cursor = 0; poly_results_next(results, &cursor, &r);)
        if (r.kind == wanted)
            add_source(rows, item, &r);
    const char *cause = poly_results_have(results, wanted) ? NULL : poly_results_rejection(results);
    if (cause) {
        poly_hold_text(rows, ID, item->name);
        poly_hold_text(rows, REJECTED, cause);
        poly_end_row(rows, item);
    }
}

void poly_source_table_name(poly_text *out, int column)
{
    static const char *const names[] = {"id",    "index", "name",     "x",       "y",
                                        "share", "mean",  "farthest", "rejected"};
    poly_text_put(out, names[column]);
}

poly_status poly_source_table_close(poly_held_rows *rows, poly_write_fn *write, void *context)
{
    for (int column = 0; column < REJECTED; column++)
        rows->used[column] = true;
    return poly_write_held(rows, poly_source_table_name, write, context);
}
