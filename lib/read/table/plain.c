/* Tables with no geometry: plans, trips, and whatever else a caller reads. */
#include "read/table/plain.h"

#include "format/id.h"
#include "read/table/trip_table.h"

#include <string.h>

enum { LINES = 20, ONE_COLUMN = '\n' };

static const char delimiters[] = "\t;,| ";

typedef struct plain_table {
    poly_table table;
    int ends[2]; /* the columns of trips */
    POLY_ARRAY(const char *) cells;
    poly_text text; /* of those cells */
} plain_table;

/* How many of the first lines a delimiter cuts, and again how many into the same number of cells as
 * the line before. */
static size_t count_cuts(poly_source *source, poly_row *row, char delimiter, size_t *lines)
{
    size_t cuts = 0, width = 0, line = 0, length;
    for (size_t offset = 0; line < *lines && poly_source_peek(source, offset, &length); line++) {
        poly_row_split(row, poly_source_text(source) + offset, length, delimiter);
        cuts += row->width > 1 ? 1U + (row->width == width) : 0;
        width = row->width;
        offset += length + 1;
    }
    *lines = line;
    return cuts;
}

/* A pipe may give a header and one plan, and then wait for the answer. Those two lines are enough
 * if one delimiter cuts them alike, and no other but the blank cuts them at all. */
static char find_plain_delimiter(poly_source *source, poly_row *row)
{
    char found = '\0';
    for (const char *d = delimiters; *d != ' '; d++) {
        size_t cuts = count_cuts(source, row, *d, &(size_t){2});
        if (cuts && (found || cuts < 3 || row->width < 3))
            return '\0';
        if (cuts)
            found = *d;
    }
    return found;
}

static char choose_delimiter(poly_source *source, poly_row *row)
{
    char best = find_plain_delimiter(source, row);
    if (best)
        return best;
    size_t most = 0;
    for (const char *d = delimiters; *d; d++) {
        size_t lines = LINES, cuts = count_cuts(source, row, *d, &lines);
        if (cuts > most && (*d != ' ' || (2 * most < lines && (most || cuts > 1 || lines < 3)))) {
            most = cuts;
            best = *d;
        }
    }
    if (!most)
        best = ONE_COLUMN;
    return best;
}

/* The cells then compare equal to the ids of shapes and the names of points. */
static bool take_cells(plain_table *p, const poly_row *row, const int *columns, size_t count)
{
    p->text.count = p->cells.count = 0;
    for (size_t i = 0; i < count; i++) {
        poly_add_plain(&p->text, poly_row_cell(row, columns ? columns[i] : (int)i));
        poly_text_add(&p->text, "", 1);
    }
    if (p->text.failed || !POLY_RESERVE(p->cells, count))
        return false;
    for (size_t at = 0; at < p->text.count; at += strlen(p->text.items + at) + 1)
        p->cells.items[p->cells.count++] = p->text.items + at;
    return true;
}

static void pass_row(plain_table *p, const poly_row *row)
{
    poly_reader *reader = p->table.reader;
    size_t count = reader->reads_trips ? 2 : reader->take_plan ? row->width : row->cells.count;
    if (reader->stopped)
        return;
    if (!take_cells(p, row, reader->reads_trips ? p->ends : NULL, count)) {
        poly_reader_no_memory(reader);
        return;
    }
    reader->received++;
    if (reader->take_plan)
        reader->stopped |= !reader->take_plan(
            reader->context,
            &(poly_plan_row){.line = row->line, .cells = p->cells.items, .count = count});
    else
        reader->stopped |= !reader->take_row(reader->context, row->line, p->cells.items, count);
}

/* A matrix of plans may have one column, or a name for only its first. */
static bool has_title(poly_table *t)
{
    const poly_row *first = &t->header;
    if (strncmp(first->cells.items[0], "sep=", 4) == 0)
        return true;
    if (first->cells.count > 1 || !t->reader->take_plan)
        return first->cells.count == 1;
    if (t->delimiter == ONE_COLUMN)
        return false;
    const poly_row *next = poly_table_peek(t, 0);
    bool is_over_numbers = next && poly_row_numbers(next, 0, SIZE_MAX) == next->width;
    bool lacks_row_name = next && first->quoted && next->quoted && next->width == 2;
    return !(is_over_numbers && (next->width == first->width || lacks_row_name));
}

/* Makes the first row that is no title the table's `header`, whether or not it is one. */
static bool find_first_row(poly_table *t)
{
    for (poly_row *row; (row = poly_table_next(t));) {
        poly_row_hold(row);
        poly_row_free(&t->header);
        t->header = *row;
        *row = (poly_row){0};
        if (t->header.problem) {
            poly_reader_no_memory(t->reader);
            return false;
        }
        if (t->taken == t->read_ahead)
            t->taken = t->read_ahead = 0;
        if (!has_title(t))
            return true;
        poly_reader_note(t->reader, t->header.line, "skipped this line: it looks like a title");
    }
    return false;
}

void poly_read_plain_table(poly_reader *reader)
{
    plain_table p = {.table = {.reader = reader, .keeps_repeats = true}};
    poly_table *t = &p.table;
    t->delimiter = choose_delimiter(reader->source, &t->row);
    bool is_later = reader->received > 0, is_wanted = !is_later || t->delimiter != ONE_COLUMN;
    if (is_later && is_wanted && reader->take_plan) {
        poly_reader_fail(reader, 0, POLY_BAD_INPUT,
                         "this is a second table of plans; --layer picks one");
    } else if (is_wanted && find_first_row(t)) {
        t->names_with_hash = true;
        t->keeps_empty = reader->take_plan != NULL;
        if ((reader->take_plan || reader->reads_trips) && poly_table_is_wider(t))
            poly_table_add_row_names(t);
        if (reader->reads_trips)
            poly_find_ends(t, p.ends);
        pass_row(&p, &t->header);
        poly_row_free(&t->header);
        t->header = (poly_row){0};
        for (poly_row *row; (row = poly_table_next(t));)
            pass_row(&p, row);
    }
    POLY_FREE((void *)p.cells.items, p.text.items);
    poly_table_free(t);
}
