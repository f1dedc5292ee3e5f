/* The cells of one row. Strict CSV with quotes goes to libcsv. Other rows are cut at their
 * delimiters in place, which saves copying cells of many megabytes, and lets a quote be text, as in
 * 12" or "Big" Lake. */
#include "read/table/row.h"

#include "read/table/cell.h"
#include "read/wkt.h"

#include <csv.h>
#include <string.h>
#include <strings.h>

static void note_problem(poly_row *row, poly_status status, const char *problem)
{
    if (!row->problem) {
        row->problem = problem;
        row->status = status;
    }
}

/* The length of a space or no-break space, in UTF-8 or Windows-1252, at `text`. */
static inline size_t space_at(const char *text)
{
    if (text[0] == '\xc2' && text[1] == '\xa0')
        return 2;
    return poly_is_blank(*text) || *text == '\n' || *text == '\xa0';
}

static void add_cell(poly_row *row, char *cell, char *end)
{
    *end = '\0';
    while (space_at(cell))
        cell += space_at(cell);
    /* A last byte A0 may instead end a longer UTF-8 character. */
    while (end > cell && space_at(end - 1)) {
        bool after_wide = end[-1] == '\xa0' && end - 1 > cell && (end[-2] & 0x80);
        if (after_wide && end[-2] != '\xc2')
            break;
        end -= 1 + after_wide;
    }
    *end = '\0';
    if (row->cells.count == POLY_MAX_COLUMNS)
        note_problem(row, POLY_OVER_LIMIT, "a row has more than the limit of 1000000 cells");
    else if (!POLY_PUSH(row->cells, cell))
        note_problem(row, POLY_NO_MEMORY, "out of memory");
}

/* Past the delimiters that belong to unquoted WKT. */
static char *skip_wkt(char *cell, char delimiter)
{
    if (!poly_wkt_starts(cell))
        return cell;
    if (delimiter == ' ')
        return cell + strlen(cell);
    char *at = cell + strcspn(cell, "(;,\t|");
    if (*at == ';' && strncasecmp(cell, "srid=", 5) == 0)
        at++;
    if (delimiter != ',' || *at == ',')
        return at;
    for (int depth = 0; *(at += strcspn(at, depth ? "()" : "(,")) && *at != ','; at++)
        depth += *at == '(' ? 1 : -1;
    return at;
}

/* Past the delimiters that belong to unquoted JSON or a list of points. */
static char *skip_brackets(char *cell)
{
    char *at = cell;
    for (int depth = 0; *(at += strcspn(at, "()[]{}")); at++)
        if ((depth += strchr("([{", *at) ? 1 : -1) == 0)
            return at;
    return cell;
}

static bool is_delimiter(char c, char delimiter)
{
    return c == delimiter || (delimiter == ' ' && c == '\t');
}

/* The first delimiter that no quotes enclose, or the end of the line; null if a quote stays open.
 */
static char *skip_quoted(char *at, char delimiter)
{
    bool open = false;
    for (; *at && (open || !is_delimiter(*at, delimiter)); at++) {
        if (at[0] == '\\' && at[1] == '"' && at[2] && !is_delimiter(at[2], delimiter))
            at++; /* as R's write.table has it */
        else
            open ^= *at == '"';
    }
    return open ? NULL : at;
}

/* Removes the quotes if they enclose the whole cell, and returns its new end. */
static char *strip_quotes(char *cell, char *end)
{
    char *last = end - 1, *to = cell;
    while (*last == ' ')
        last--;
    if (*last != '"')
        return end;
    for (const char *at = cell + 1; at < last; at++)
        *to++ = *(at += at + 1 < last && at[1] == '"' && (*at == '"' || *at == '\\'));
    return to;
}

static void begin_row(poly_row *row, const char *line)
{
    row->cells.count = 0;
    row->problem = NULL;
    row->unclosed = false;
    row->quoted = line[strspn(line, " ")] == '"';
}

static void end_row(poly_row *row)
{
    row->width = row->cells.count;
    while (row->cells.count && !*row->cells.items[row->cells.count - 1])
        row->cells.count--;
}

void poly_row_cut(poly_row *row, char *line, char delimiter)
{
    begin_row(row, line);
    bool balanced = true; /* once brackets fail to close, the rest is not searched again */
    for (char *at = line; !row->problem;) {
        while (*at == ' ' || (delimiter == ' ' && *at == '\t'))
            at++;
        if (delimiter == ' ' && !*at)
            break;
        char *end = *at == '"' && !row->unclosed ? skip_quoted(at, delimiter) : NULL;
        bool enclosed = end != NULL;
        row->unclosed |= *at == '"' && !end;
        if (!end && balanced && (*at == '(' || *at == '[' || *at == '{') &&
            poly_cell_starts_geometry(at))
            balanced = (end = skip_brackets(at)) != at;
        if (!end)
            end = poly_is_letter(*at) ? skip_wkt(at, delimiter) : at;
        end = delimiter == ' ' ? end + strcspn(end, " \t") : strchrnul(end, delimiter);
        bool last = !*end;
        add_cell(row, at, enclosed ? strip_quotes(at, end) : end);
        if (last)
            break;
        at = end + 1;
    }
    end_row(row);
}

typedef struct quoted {
    poly_row *row;
    int rows;
} quoted;

static void take_cell(void *cell, size_t length, void *context)
{
    quoted *q = context;
    poly_text_add(&q->row->held, cell, length);
    poly_text_add(&q->row->held, "", 1);
}

static void take_row(int terminator, void *context)
{
    (void)terminator;
    ((quoted *)context)->rows++;
}

static int is_padding(unsigned char c)
{
    return c == ' ';
}

bool poly_row_unquote(poly_row *row, const char *lines, size_t length, char delimiter)
{
    if (delimiter == ' ')
        return false;
    struct csv_parser parser;
    quoted q = {row, 0};
    begin_row(row, lines);
    row->held.count = 0;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, is_padding);
    csv_set_blk_size(&parser, length + 64); /* it grows by this step, which is slow if small */
    bool strict = csv_parse(&parser, lines, length, take_cell, take_row, &q) == length &&
                  csv_fini(&parser, take_cell, take_row, &q) == 0 && q.rows == 1;
    if (row->held.failed || csv_error(&parser) == CSV_ENOMEM)
        note_problem(row, POLY_NO_MEMORY, "out of memory");
    csv_free(&parser);
    for (size_t at = 0, size; strict && at < row->held.count && !row->problem; at += size + 1) {
        size = strlen(row->held.items + at);
        add_cell(row, row->held.items + at, row->held.items + at + size);
    }
    end_row(row);
    return strict || row->problem;
}

void poly_row_split(poly_row *row, const char *line, size_t length, char delimiter)
{
    if (memchr(line, '"', length) && poly_row_unquote(row, line, length, delimiter))
        return;
    begin_row(row, "");
    row->held.count = row->width = 0;
    poly_text_add(&row->held, line, length);
    if (row->held.failed)
        note_problem(row, POLY_NO_MEMORY, "out of memory");
    else if (length)
        poly_row_cut(row, row->held.items, delimiter);
}

void poly_row_hold(poly_row *row)
{
    poly_text copy = {0};
    for (size_t i = 0; i < row->cells.count; i++)
        poly_text_add(&copy, row->cells.items[i], strlen(row->cells.items[i]) + 1);
    if (copy.failed) {
        note_problem(row, POLY_NO_MEMORY, "out of memory");
        row->cells.count = 0;
    }
    for (size_t i = 0, at = 0; i < row->cells.count; at += strlen(copy.items + at) + 1)
        row->cells.items[i++] = copy.items + at;
    poly_text_free(&row->held);
    row->held = copy;
}

void poly_row_free(poly_row *row)
{
    free(row->cells.items);
    poly_text_free(&row->held);
}

size_t poly_row_numbers(const poly_row *row, size_t first, size_t end)
{
    size_t count = 0;
    double value;
    for (size_t i = first; i < row->cells.count && i < end; i++)
        count += poly_cell_number(row->cells.items[i], &value, NULL);
    return count;
}
