/* The rows of a table. */
#include "read/table/table.h"

#include "read/table/cell.h"

#include <string.h>

bool poly_is_decoration(const char *line, size_t length)
{
    if (*line == '(') {
        const char *word = line + 1 + strspn(line + 1, "0123456789");
        return word > line + 1 &&
               (strncmp(word, " rows)", 6) == 0 || strncmp(word, " row)", 5) == 0);
    }
    return !poly_is_digit(*line) && strspn(line, "-=+|: ") >= length &&
           (memmem(line, length, "---", 3) || memmem(line, length, "===", 3));
}

/* Whether two rows have their numbers and geometries, and at least one, in the same columns. */
static bool are_alike(const poly_row *a, const poly_row *b)
{
    bool any = false;
    for (int i = 0; a->width == b->width && (size_t)i < a->width; i++) {
        bool geometry = poly_cell_starts_geometry(poly_row_cell(a, i));
        if (geometry != poly_cell_starts_geometry(poly_row_cell(b, i)))
            return false;
        any |= geometry;
    }
    return a->width == b->width &&
           (any || (poly_row_numbers(a, 1, SIZE_MAX) > 1 && poly_row_numbers(b, 1, SIZE_MAX) > 1));
}

bool poly_has_odd_quotes(const char *text, size_t length)
{
    bool odd = false;
    for (const char *at = text; (at = memchr(at, '"', length - (size_t)(at - text))); at++)
        odd = !odd;
    return odd;
}

/* `row` is a line by itself, with a quote that stays open. Returns the length of the lines up to
 * where it closes, or `length` if it is a stray one, which would swallow rows that are whole. */
static size_t find_closing(poly_table *t, const poly_row *row, size_t length)
{
    poly_source *source = t->reader->source;
    poly_row other = {0};
    size_t end = length, more;
    bool open = true, stray = false;
    while (open && !stray && end < POLY_MAX_RECORD && poly_source_peek(source, end + 1, &more)) {
        const char *line = poly_source_text(source) + end + 1;
        poly_row_split(&other, line, more, t->delimiter);
        stray = are_alike(row, &other);
        open = !poly_has_odd_quotes(line, more);
        end += 1 + more;
    }
    poly_row_free(&other);
    return open || stray ? length : end;
}

/* Splits the row that starts the source's text, and consumes it. */
static void split_quoted(poly_table *t, poly_row *row, size_t length)
{
    poly_source *source = t->reader->source;
    poly_row_split(row, poly_source_text(source), length, t->delimiter);
    bool comment = !row->quoted && *poly_row_cell(row, 0) == '#' && row->cells.count == 1;
    size_t whole = row->unclosed && !comment ? find_closing(t, row, length) : length;
    if (whole > length && !poly_row_unquote(row, poly_source_text(source), whole, t->delimiter)) {
        poly_row_split(row, poly_source_text(source), whole, t->delimiter);
        if (row->unclosed || t->delimiter != ' ')
            poly_row_split(row, poly_source_text(source), whole = length, t->delimiter);
    }
    for (size_t done = 0; done <= whole && poly_source_line(source, &length);)
        done += length + 1;
}

static bool repeats(const poly_row *row, const poly_row *header)
{
    size_t skipped = header->cells.count == row->cells.count + 1 && !*header->cells.items[0];
    if (row->cells.count + skipped != header->cells.count)
        return false;
    for (size_t i = 0; i < row->cells.count; i++)
        if (strcmp(row->cells.items[i], header->cells.items[i + skipped]) != 0)
            return false;
    return true;
}

/* "#" starts a comment, but also names such as "#1" and "# 2 School". */
static bool is_comment(poly_table *t, const poly_row *row)
{
    const char *first = row->cells.items[0];
    if (*first != '#' || row->quoted)
        return false;
    bool geometry = false, header = t->header.cells.count > 0,
         spaced = !first[1] || poly_is_blank(first[1]);
    for (size_t i = 1; i < row->cells.count; i++)
        geometry |= poly_cell_starts_geometry(row->cells.items[i]);
    double value;
    bool number = poly_cell_number(first + 1 + strspn(first + 1, " "), &value, NULL);
    bool whole = header && row->width == t->header.width &&
                 (geometry || poly_row_numbers(row, 1, SIZE_MAX) > 1);
    if (!spaced && (geometry || ((header || t->names_with_hash) && row->width > 1)))
        return false;
    if (!whole && !geometry)
        return true;
    bool kept = whole && (geometry || (t->reader->want != POLY_SHAPES && !number));
    if (!t->noted_hash)
        poly_reader_note(
            t->reader, row->line,
            kept ? "read rows that start with \"#\" as data, since they have all their cells"
                 : "skipped rows that start with \"#\" as comments; put the first cell in quotes "
                   "to keep one");
    t->noted_hash = true;
    return !kept;
}

static bool read_row(poly_table *t, poly_row *row)
{
    poly_reader *reader = t->reader;
    poly_source *source = reader->source;
    size_t length;
    for (int blanks = 0; !reader->stopped && poly_source_peek(source, 0, &length);) {
        row->line = source->line;
        bool decoration = poly_is_decoration(poly_source_text(source), length);
        if (memchr(poly_source_text(source), '"', length))
            split_quoted(t, row, length);
        else
            poly_row_cut(row, poly_source_line(source, &length), t->delimiter);
        if (row->problem)
            poly_reader_fail(reader, row->line, row->status, "%s", row->problem);
        else if (!row->cells.count && t->keeps_empty && (row->quoted || row->width > 1))
            return true;
        else if (!row->cells.count)
            blanks += blanks < 2;
        else if (!decoration && (t->keeps_repeats || !repeats(row, &t->header)) &&
                 !is_comment(t, row)) {
            if (row->unclosed && !t->noted_quote)
                poly_reader_note(
                    reader, row->line,
                    "a quote opens in this row and never closes there, so it is read as text");
            t->noted_quote |= row->unclosed;
            row->blanks = blanks;
            return true;
        }
    }
    return false;
}

const poly_row *poly_table_peek(poly_table *t, size_t index)
{
    if (!t->ahead && !(t->ahead = POLY_ZEROED(poly_row, POLY_LOOK_AHEAD))) {
        poly_reader_no_memory(t->reader);
        return NULL;
    }
    while (t->read_ahead <= index && t->read_ahead < POLY_LOOK_AHEAD &&
           read_row(t, &t->ahead[t->read_ahead])) {
        poly_row_hold(&t->ahead[t->read_ahead]);
        if (t->ahead[t->read_ahead].problem)
            poly_reader_no_memory(t->reader);
        else
            t->read_ahead++;
    }
    return index < t->read_ahead ? &t->ahead[index] : NULL;
}

poly_row *poly_table_next(poly_table *t)
{
    if (t->taken == t->read_ahead || t->reader->stopped)
        return read_row(t, &t->row) ? &t->row : NULL;
    poly_row_free(&t->row);
    t->row = t->ahead[t->taken];
    t->ahead[t->taken++] = (poly_row){0};
    return &t->row;
}

void poly_table_scan(poly_table *t, bool (*visit)(void *context, const poly_row *row),
                     void *context)
{
    bool more = true;
    for (size_t i = t->taken; more && i < t->read_ahead; i++)
        more = visit(context, &t->ahead[i]);
    poly_source *source = t->reader->source;
    poly_row row = {0};
    for (size_t offset = 0, length; more && poly_source_peek(source, offset, &length);
         offset += length + 1) {
        poly_row_split(&row, poly_source_text(source) + offset, length, t->delimiter);
        more = row.problem || visit(context, &row);
    }
    poly_row_free(&row);
}

void poly_table_free(poly_table *t)
{
    for (size_t i = 0; t->ahead && i <= t->read_ahead && i < POLY_LOOK_AHEAD; i++)
        poly_row_free(&t->ahead[i]);
    free(t->ahead);
    poly_row_free(&t->row);
    poly_row_free(&t->header);
}

bool poly_table_is_wider(poly_table *t)
{
    const poly_row *row = NULL;
    size_t rows = 0, named = t->header.cells.count;
    for (; named && rows < 3 && (row = poly_table_peek(t, rows)); rows++)
        if (row->cells.count != named + 1 || row->width <= t->header.width ||
            *row->cells.items[named] == '#')
            return false;
    return rows > 0;
}

void poly_table_add_row_names(poly_table *t)
{
    static char unnamed[] = "";
    poly_row *header = &t->header;
    if (!POLY_RESERVE(header->cells, 1)) {
        poly_reader_no_memory(t->reader);
        return;
    }
    memmove(header->cells.items + 1, header->cells.items,
            header->cells.count++ * sizeof *header->cells.items);
    header->cells.items[0] = unnamed;
    header->width++;
}
