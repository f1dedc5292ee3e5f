/* The values of several measures share a row if they are for the same index and the same place. */
#include "format/point_table.h"

#include "base/sort.h"
#include "exact/predicates.h"
#include "measure/measures.h"

enum {
    ID,
    INDEX,
    NAME,
    X,
    Y,
    WEIGHT,
    VALUES,
    KINDS = POLY_L2EACH - POLY_SEES + 1,
    COLUMNS = VALUES + KINDS
};

typedef struct entry {
    int64_t index;
    poly_point at;
    const char *name;
    double value;
    int kind; /* from POLY_SEES */
} entry;

static int by_point(const void *context, int32_t first, int32_t second)
{
    const entry *a = (const entry *)context + first, *b = (const entry *)context + second;
    return a->index != b->index ? (a->index > b->index) - (a->index < b->index)
                                : poly_compare_points(a->at, b->at);
}

/* `point` is null if the item does not have it. */
static void add_row(poly_held_rows *rows, const poly_item *item, const poly_weighted_point *point,
                    const entry *e, const double *values)
{
    poly_add_cell(&rows->cells, item->name);
    poly_end_cell(rows);
    poly_hold_number(rows, INDEX, (double)e->index);
    poly_add_name_cell(&rows->cells, point ? point->name : e->name);
    poly_end_cell(rows);
    poly_hold_number(rows, X, e->at.x);
    poly_hold_number(rows, Y, e->at.y);
    poly_hold_number(rows, WEIGHT, point ? point->weight : NAN);
    for (int k = 0; k < KINDS; k++)
        poly_hold_number(rows, VALUES + k, values[k]);
}

static void add_rows(poly_held_rows *rows, const poly_item *item, const entry *entries,
                     const int32_t *order, size_t count)
{
    for (size_t first = 0, end, next = 0; first < count; first = end) {
        const entry *e = &entries[order[first]];
        double values[KINDS];
        for (int k = 0; k < KINDS; k++)
            values[k] = NAN;
        for (end = first; end < count && by_point(entries, order[first], order[end]) == 0; end++)
            values[entries[order[end]].kind] = entries[order[end]].value;
        while (next < item->point_count && item->points[next].index < e->index)
            next++;
        bool known = next < item->point_count && item->points[next].index == e->index &&
                     poly_same(item->points[next].at, e->at);
        add_row(rows, item, known ? &item->points[next] : NULL, e, values);
    }
}

void poly_point_table_add(poly_held_rows *rows, const poly_item *item, const poly_results *results)
{
    POLY_ARRAY(entry) entries = {0};
    bool ok = true;
    poly_record r;
    for (size_t cursor = 0; ok && poly_results_next(results, &cursor, &r);)
        if (r.kind >= POLY_SEES && r.kind <= POLY_L2EACH)
            ok = entries.count < INT32_MAX &&
                 POLY_PUSH(entries,
                           (entry){r.index, r.at, r.name, r.value, (int)r.kind - POLY_SEES});
    int32_t *order = ok ? POLY_NEW(int32_t, entries.count) : NULL;
    for (size_t i = 0; order && i < entries.count; i++)
        order[i] = (int32_t)i;
    if (order && poly_sort(order, entries.count, by_point, entries.items))
        add_rows(rows, item, entries.items, order, entries.count);
    else
        rows->cells.failed = true;
    free(entries.items);
    free(order);
}

poly_status poly_point_table_close(poly_held_rows *rows, poly_kind measure, poly_write_fn *write,
                                   void *context)
{
    static const char *const names[VALUES] = {"id", "index", "name", "x", "y", "weight"};
    const poly_measure_info *own = poly_measure_of(poly_over_points(measure));
    poly_held_rows header = {.cells = {0}};
    for (int c = 0; c < COLUMNS; c++) {
        poly_kind kind = c < VALUES ? POLY_NONE : (poly_kind)(POLY_SEES + c - VALUES);
        rows->used[c] |= c < VALUES || (own && own->each == kind);
        poly_text_put(&header.cells, c < VALUES ? names[c] : poly_kind_name(kind));
        poly_end_cell(&header);
    }
    return poly_write_held(rows, &header, COLUMNS, write, context);
}
