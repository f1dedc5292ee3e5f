/* The table of paths. A path is a line in WKT, which a GIS reads from CSV. */
#include "format/path_table.h"

#include "exact/predicates.h"
#include "format/fields.h"
#include "points/point_set.h"

enum { ID, FIRST, SECOND, FIRST_NAME, SECOND_NAME, LENGTH, LINE, MEASURE, ERROR, REJECTED };

bool poly_path_ends_at(const poly_record *path, const poly_weighted_point *point)
{
    poly_point end = {0, 0};
    for (const char *at = path->corners; point && !poly_no_more_fields(at);)
        if (!poly_next_number(&at, &end.x) || !poly_next_number(&at, &end.y))
            return false;
    return point && poly_same(point->at, end);
}

static void add_ends(poly_held_rows *rows, const poly_item *item, const poly_record *r)
{
    const poly_weighted_point *ends[2] = {poly_point_numbered(item, r->index),
                                          poly_point_numbered(item, r->other)},
                              *source = poly_source_numbered(item, r->other);
    if (poly_path_ends_at(r, source) && (r->index < 0 || !poly_path_ends_at(r, ends[1])))
        ends[1] = source;
    for (int k = 0; k < 2; k++) {
        const poly_weighted_point *end = ends[k];
        poly_hold_number(rows, FIRST + k, (double)(k ? r->other : r->index));
        poly_hold_name(rows, FIRST_NAME + k, end ? end->name : NULL);
    }
}

static void add_path(poly_held_rows *rows, const poly_item *item, const poly_record *r)
{
    if (r->kind == POLY_PATH) {
        add_ends(rows, item, r);
    } else {
        poly_hold_text(rows, MEASURE, poly_kind_name(r->kind));
        poly_hold_number(rows, ERROR, r->error);
    }
    poly_hold_number(rows, LENGTH, r->value);
    poly_text line = {0};
    const char *at = r->corners;
    poly_field field;
    for (size_t i = 0; (field = poly_next_field(&at)).length; i++) {
        poly_text_put(&line, !i ? "LINESTRING (" : i % 2 ? " " : ", ");
        poly_text_add(&line, field.text, field.length);
    }
    poly_text_put(&line, ")");
    poly_hold_text(rows, LINE, poly_text_string(&line));
    rows->cells.failed |= line.failed;
    poly_text_free(&line);
}

void poly_path_table_add(poly_held_rows *rows, const poly_item *item, const poly_results *results)
{
    bool any = poly_results_have(results, POLY_PATH);
    poly_record r;
    for (size_t cursor = 0; poly_results_next(results, &cursor, &r);) {
        if (!r.corners && r.kind != POLY_NOPATH && (r.kind != POLY_ERROR || any))
            continue;
        poly_hold_text(rows, ID, item->name);
        if (r.corners) {
            add_path(rows, item, &r);
        } else {
            poly_hold_name(rows, FIRST_NAME, r.name);
            poly_hold_name(rows, SECOND_NAME, r.other_name);
            poly_hold_text(rows, REJECTED, r.cause);
        }
        poly_end_row(rows, item);
    }
}

void poly_path_table_name(poly_text *out, int column)
{
    static const char *const names[] = {"id",     "i",   "j",       "name_i", "name_j",
                                        "length", "wkt", "measure", "error",  "rejected"};
    poly_text_put(out, names[column]);
}

poly_status poly_path_table_close(poly_held_rows *rows, poly_write_fn *write, void *context)
{
    for (int column = 0; column <= LINE; column++)
        rows->used[column] = true;
    return poly_write_held(rows, poly_path_table_name, write, context);
}
