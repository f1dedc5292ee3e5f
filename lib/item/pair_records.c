/* Pairs as records, or as rows of a table. A row also takes the other metric's distance, if the
 * item came with that. */
#include "item/pair_records.h"

#include "base/decimal.h"
#include "distance/table.h"
#include "item/ordered.h"

enum { PAIRS_IN_A_JOB = 20000, MOST_ROWS = 16 };

typedef struct stored_pair {
    int64_t first, second;
    double value;
} stored_pair;

typedef struct pair_writer {
    const poly_entry *e;
    poly_kind kind;
    poly_distance_table table;
    poly_text start; /* of each line */

    /* For a table. */
    poly_text names;
    size_t *name_at; /* by point, and then the end */
    POLY_ARRAY(stored_pair) others;
    _Atomic uint64_t *written; /* how many pairs */
} pair_writer;

typedef struct job {
    const pair_writer *w;
    poly_job_output *out;
    bool overflowed;
} job;

static int by_indices(const void *first, const void *second)
{
    const stored_pair *a = first, *b = second;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return (a->second > b->second) - (a->second < b->second);
}

/* A point's name as a cell, with the comma before it, has so many bytes. */
static size_t name_size(const pair_writer *w, size_t point)
{
    return w->name_at[point + 1] - w->name_at[point];
}

static const stored_pair *find_other(const pair_writer *w, poly_pair_distance pair)
{
    const poly_weighted_point *points = w->e->item.points;
    stored_pair key = {points[pair.first].index, points[pair.second].index, 0};
    if (!w->others.count)
        return NULL;
    return bsearch(&key, w->others.items, w->others.count, sizeof key, by_indices);
}

/* The cells of a row after the indices: two names, and the distances in L1 and in L2. */
static char *put_cells(char *at, const pair_writer *w, poly_pair_distance pair)
{
    static const poly_kind columns[] = {POLY_L1PAIR, POLY_L2PAIR};
    at = mempcpy(at, w->names.items + w->name_at[pair.first], name_size(w, pair.first));
    at = mempcpy(at, w->names.items + w->name_at[pair.second], name_size(w, pair.second));
    const stored_pair *other = find_other(w, pair);
    for (int k = 0; k < 2; k++) {
        if (!w->e->writer->pair_columns[k])
            continue;
        *at++ = ',';
        if (columns[k] == w->kind)
            at = poly_format_double(at, pair.value);
        else if (other)
            at = poly_format_double(at, other->value);
    }
    return at;
}

static void write_pair(const pair_writer *w, poly_pair_distance pair, poly_text *text)
{
    const poly_weighted_point *points = w->e->item.points;
    bool is_row = w->name_at != NULL;
    size_t room = w->start.count + 4 * (size_t)POLY_NUMBER_ROOM;
    if (is_row)
        room += name_size(w, pair.first) + name_size(w, pair.second);
    char *start = poly_text_open(text, room);
    if (!start)
        return;
    char *at = mempcpy(start, w->start.items, w->start.count);
    at = poly_format_count(at, (uint64_t)points[pair.first].index);
    *at++ = is_row ? ',' : ' ';
    at = poly_format_count(at, (uint64_t)points[pair.second].index);
    if (is_row) {
        at = put_cells(at, w, pair);
    } else {
        *at++ = ' ';
        at = poly_format_double(at, pair.value);
    }
    *at++ = '\n';
    POLY_ASSERT(at <= start + room);
    poly_text_close(text, at);
}

static bool write_batch(void *context, const poly_pair_distance *batch, size_t count)
{
    job *j = context;
    poly_text *text = poly_job_text(j->out);
    for (size_t i = 0; i < count && !j->overflowed; i++) {
        j->overflowed = isinf(batch[i].value);
        if (!j->overflowed)
            write_pair(j->w, batch[i], text);
    }
    *j->w->written += count;
    return poly_job_wrote(j->out) && !j->overflowed;
}

static poly_status write_rows(const void *context, poly_span points, poly_job_output *out)
{
    job j = {context, out, false};
    poly_status status = poly_distance_table_rows(&j.w->table, points, write_batch, &j);
    return j.overflowed ? POLY_OVER_LIMIT : status;
}

static poly_status begin_table(pair_writer *w)
{
    const poly_item *item = &w->e->item;
    poly_kind other = w->kind == POLY_L1PAIR ? POLY_L2PAIR : POLY_L1PAIR;
    poly_add_cell(&w->start, item->name);
    poly_text_put(&w->start, ",");
    w->name_at = POLY_ZEROED(size_t, item->point_count + 1);
    bool ok = w->name_at != NULL;
    for (size_t i = 0; ok && i < item->point_count; i++) {
        poly_text_put(&w->names, ",");
        poly_add_name_cell(&w->names, item->points[i].name);
        w->name_at[i + 1] = w->names.count;
    }
    poly_record r;
    for (size_t cursor = 0; ok && poly_results_next(&w->e->draft->results, &cursor, &r);)
        if (r.kind == other)
            ok = POLY_PUSH(w->others, (stored_pair){r.index, r.other, r.value});
    if (!ok || w->names.failed)
        return POLY_NO_MEMORY;
    if (w->others.count)
        qsort(w->others.items, w->others.count, sizeof *w->others.items, by_indices);
    return poly_writer_begin_pairs(w->e->writer, w->kind == POLY_L1PAIR || w->others.count,
                                   w->kind == POLY_L2PAIR || w->others.count);
}

static poly_status write_all(poly_entry *e, pair_writer *w, const poly_options *options)
{
    if (e->writer->format == POLY_CSV_PAIRS)
        POLY_TRY(begin_table(w));
    else
        poly_text_format(&w->start, "%s %s ", poly_kind_name(w->kind), e->item.id);
    if (w->start.failed)
        return POLY_NO_MEMORY;
    int32_t count = (int32_t)e->item.point_count;
    int32_t rows = PAIRS_IN_A_JOB / count + 1;
    return poly_write_stretches(e, options, count, rows < MOST_ROWS ? rows : MOST_ROWS, write_rows,
                                w);
}

poly_status poly_write_pairs(poly_entry *e, const poly_measurement *m, poly_error *error)
{
    _Atomic uint64_t written = 0;
    pair_writer w = {
        .e = e, .written = &written, .kind = poly_kind_about(m->request.measure, POLY_OF_PAIR)};
    poly_status status = POLY_NO_MEMORY;
    if (poly_distance_table_init(&w.table, &m->setting, &m->weighed.distances))
        status = write_all(e, &w, &m->options);
    if (poly_explain(status, error) == POLY_OVER_LIMIT)
        poly_describe(error, status, "a distance is past the limit of a double");
    unsigned long long all = e->item.point_count * (e->item.point_count - 1) / 2;
    if (status == POLY_OK && written < all)
        poly_entry_note(e,
                        "left out %llu of %llu pairs, which have no path since their points are in "
                        "different parts",
                        all - written, all);
    poly_distance_table_free(&w.table);
    POLY_FREE(w.start.items, w.names.items, w.name_at, w.others.items);
    return status;
}
