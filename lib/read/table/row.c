/* The cells of one row. A row with quotes goes to libcsv. Others are cut at their delimiters in
 * place, which saves copying cells of many megabytes. */
#include "read/table/row.h"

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

static void cut(poly_row *row, char *line, char delimiter)
{
    for (char *at = line; !row->problem;) {
        while (*at == ' ' || (delimiter == ' ' && *at == '\t'))
            at++;
        char *end = poly_is_letter(*at) ? skip_wkt(at, delimiter) : at;
        end = delimiter == ' ' ? end + strcspn(end, " \t") : strchrnul(end, delimiter);
        bool last = !*end;
        add_cell(row, at, end);
        if (last)
            return;
        at = end + 1;
    }
}

typedef struct quoted {
    struct csv_parser parser;
    poly_row *row;
    bool complete;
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
    ((quoted *)context)->complete = true;
}

static int is_padding(unsigned char c)
{
    return c == ' ';
}

static void feed(quoted *q, const char *line, size_t length)
{
    /* libcsv grows its buffer by a fixed step, which would be slow on a long cell. */
    csv_set_blk_size(&q->parser, csv_get_buffer_size(&q->parser) + length + 64);
    if (csv_parse(&q->parser, line, length, take_cell, take_row, q) != length ||
        csv_parse(&q->parser, "\n", 1, take_cell, take_row, q) != 1)
        note_problem(q->row, POLY_NO_MEMORY, "out of memory");
}

/* Takes further lines from `source`, unless that is null, while a quote is open. */
static void unquote(poly_row *row, const char *line, size_t length, char delimiter,
                    poly_source *source)
{
    quoted q = {.row = row};
    csv_init(&q.parser, 0);
    csv_set_delim(&q.parser, (unsigned char)delimiter);
    csv_set_space_func(&q.parser, is_padding);
    row->held.count = 0;
    for (size_t total = 0; line && !row->problem;
         line = source ? poly_source_line(source, &length) : NULL) {
        total += length + 1;
        if (total > POLY_MAX_RECORD)
            note_problem(row, POLY_OVER_LIMIT, "a row is longer than the limit of 1 GiB");
        else
            feed(&q, line, length);
        if (q.complete)
            break;
    }
    if (!q.complete && source)
        note_problem(row, POLY_BAD_INPUT, "a quote opens in this row and never closes");
    csv_fini(&q.parser, take_cell, take_row, &q);
    csv_free(&q.parser);
    if (row->held.failed)
        note_problem(row, POLY_NO_MEMORY, "out of memory");
    for (size_t at = 0, size; at < row->held.count && !row->problem; at += size + 1) {
        size = strlen(row->held.items + at);
        if (size || delimiter != ' ')
            add_cell(row, row->held.items + at, row->held.items + at + size);
    }
}

static void drop_empty_cells(poly_row *row)
{
    while (row->cells.count && !*row->cells.items[row->cells.count - 1])
        row->cells.count--;
}

void poly_row_split(poly_row *row, const char *line, size_t length, char delimiter)
{
    row->cells.count = row->held.count = 0;
    row->problem = NULL;
    if (memchr(line, '"', length)) {
        unquote(row, line, length, delimiter, NULL);
    } else {
        poly_text_add(&row->held, line, length);
        if (row->held.failed)
            note_problem(row, POLY_NO_MEMORY, "out of memory");
        else if (length)
            cut(row, row->held.items, delimiter);
    }
    drop_empty_cells(row);
}

bool poly_row_read(poly_row *row, poly_reader *reader, char delimiter)
{
    row->cells.count = 0;
    row->problem = NULL;
    while (!row->cells.count && !reader->stopped) {
        size_t length;
        row->line = reader->source->line;
        char *line = poly_source_line(reader->source, &length);
        if (!line)
            return false;
        if (memchr(line, '"', length) && line[strspn(line, " ")] != '#')
            unquote(row, line, length, delimiter, reader->source);
        else
            cut(row, line, delimiter);
        if (row->problem)
            poly_reader_fail(reader, row->line, row->status, "%s", row->problem);
        drop_empty_cells(row);
    }
    return !reader->stopped;
}

void poly_row_free(poly_row *row)
{
    free(row->cells.items);
    poly_text_free(&row->held);
}

int poly_row_find(const poly_row *header, const char *names)
{
    for (size_t i = 0; i < header->cells.count; i++)
        if (poly_is_one_of(header->cells.items[i], strlen(header->cells.items[i]), names))
            return (int)i;
    return -1;
}

int poly_row_find_id_field(const poly_row *header, poly_reader *reader)
{
    if (!reader->id_field)
        return -1;
    for (size_t i = 0; i < header->cells.count; i++)
        if (strcasecmp(header->cells.items[i], reader->id_field) == 0)
            return (int)i;
    poly_text names = {0};
    for (size_t i = 0; i < header->cells.count && i < 20; i++)
        poly_text_format(&names, "%s%s", i ? ", " : "the columns are ",
                         poly_excerpt(header->cells.items[i]).text);
    poly_reader_fail(
        reader, header->line, POLY_BAD_INPUT, "no column is called \"%s\", which --id asks for: %s",
        poly_excerpt(reader->id_field).text, names.count ? names.items : "there is no header");
    poly_text_free(&names);
    return -1;
}
