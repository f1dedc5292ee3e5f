/* The table of points. The values of several measures share a row if they are for the same index
 * and the same place. */
#include "format/point_table.h"

#include "base/sort.h"
#include "exact/predicates.h"

/* The value of each kind of record is in column VALUES + kind. */
enum { ID, INDEX, NAME, X, Y, WEIGHT, VALUES, SOURCE = VALUES + POLY_MOST_KINDS, REJECTED };

typedef struct entry {
    int64_t index;
    poly_point at;
    const char *name;
    double value;
    poly_kind kind;
    int64_t source;
} entry;

static int by_point(const void *context, int32_t first, int32_t second)
{
    const entry *a = (const entry *)context + first, *b = (const entry *)context + second;
    return a->index != b->index ? (a->index > b->index) - (a->index < b->index)
                                : poly_compare_points(a->at, b->at);
}

static void add_rows(poly_held_rows *rows, const poly_item *item, const entry *entries,
                     const int32_t *order, size_t count)
{
    for (size_t i = 0, next = 0; i < count;) {
        int32_t first = order[i];
        const entry *e = &entries[first];
        while (next < item->point_count && item->points[next].index < e->index)
            next++;
        bool known = next < item->point_count && item->points[next].index == e->index &&
                     poly_same(item->points[next].at, e->at);
        poly_hold_text(rows, ID, item->name);
        poly_hold_number(rows, INDEX, (double)e->index);
        poly_hold_name(rows, NAME, known ? item->points[next].name : e->name);
        poly_hold_number(rows, X, e->at.x);
        poly_hold_number(rows, Y, e->at.y);
        poly_hold_number(rows, WEIGHT, known ? item->points[next].weight : NAN);
        for (; i < count && by_point(entries, first, order[i]) == 0; i++) {
            e = &entries[order[i]];
            poly_hold_number(rows, VALUES + (int)e->kind, e->value);
            poly_hold_number(rows, SOURCE, e->kind == POLY_L2NEAR ? (double)e->source : NAN);
        }
        poly_end_row(rows, item);
    }
}

void poly_point_table_add(poly_held_rows *rows, const poly_item *item, const poly_results *results,
                          bool all)
{
    POLY_ARRAY(entry) entries = {0};
    bool ok = true;
    poly_record r;
    for (size_t cursor = 0; ok && poly_results_next(results, &cursor, &r);)
        if (poly_kind_subject(r.kind) == POLY_OF_POINT)
            ok = entries.count < INT32_MAX &&
                 POLY_PUSH(entries, (entry){r.index, r.at, r.name, r.value, r.kind, r.source});
    for (const poly_weighted_point *p = item->points;
         ok && all && p && p < item->points + item->point_count; p++)
        ok = POLY_PUSH(entries, (entry){p->index, p->at, p->name, NAN, POLY_NONE, 0});
    int32_t *order = ok ? POLY_NEW(int32_t, entries.count) : NULL;
    for (size_t i = 0; order && i < entries.count; i++)
        order[i] = (int32_t)i;
    if (order && poly_sort(order, entries.count, by_point, entries.items))
        add_rows(rows, item, entries.items, order, entries.count);
    else
        rows->cells.failed = true;
    const char *cause = entries.count ? NULL : poly_results_rejection(results);
    if (cause) {
        poly_hold_text(rows, ID, item->name);
        poly_hold_text(rows, REJECTED, cause);
        poly_end_row(rows, item);
    }
    POLY_FREE(entries.items, order);
}

void poly_point_table_name(poly_text *out, int column)
{
    static const char *const names[VALUES] = {"id", "index", "name", "x", "y", "weight"};
    poly_text_put(out, column < VALUES      ? names[column]
                       : column == SOURCE   ? "source"
                       : column == REJECTED ? "rejected"
                                            : poly_kind_name((poly_kind)(column - VALUES)));
}

poly_status poly_point_table_close(poly_held_rows *rows, poly_kind measure, poly_write_fn *write,
                                   void *context)
{
    poly_kind own = poly_kind_about(poly_over_points(measure), POLY_OF_POINT);
    for (int column = 0; column < VALUES; column++)
        rows->used[column] = true;
    /* Shapes that came with sources have other results than the measure's own. */
    rows->used[VALUES + own] =
        own != POLY_NONE && (rows->used[VALUES + own] || !rows->used[SOURCE]);
    rows->used[SOURCE] |= own == POLY_L2NEAR;
    return poly_write_held(rows, poly_point_table_name, write, context);
}
