/* Looks ahead at the first lines of a table to find its delimiter, its header and its kind. */
#include "read/table/layout.h"

#include "read/table/cell.h"
#include "read/table/coordinate_table.h"
#include "read/table/geometry_lines.h"
#include "read/table/geometry_table.h"
#include "read/table/names.h"
#include "read/wkt.h"

#include <string.h>

/* A header is looked for in so many lines, and a long line is judged by its start. */
enum { LINES = 100, GLANCE = 1 << 20 };

static const char delimiters[] = "\t;,| ";

typedef struct line {
    size_t offset, length;
    long number, last; /* they differ if a quoted cell holds line breaks */
} line;

typedef struct survey {
    poly_reader *reader;
    line lines[LINES]; /* those that are not blank */
    int count;
    char declared; /* by Excel's "sep=;" */
    poly_row row;
    poly_table table;
} survey;

static const char *text_of(const survey *s, int index)
{
    return poly_source_text(s->reader->source) + s->lines[index].offset;
}

/* Where a geometry starts in a line, or null. */
static const char *find_geometry(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if ((i == 0 || strchr("\t;,| \"", text[i - 1])) && poly_cell_starts_geometry(text + i))
            return text + i;
    return NULL;
}

/* "#1", with a geometry after it, is an id. */
static bool is_comment(const survey *s, int index)
{
    const char *text = text_of(s, index), *first = text + strspn(text, " \t");
    return *first == '#' && (poly_is_blank(first[1]) || poly_geometry_starts(first + 1) ||
                             !find_geometry(text, s->lines[index].length));
}

/* A comment is split without its "#", since that is how some programs write a header. */
static void split(survey *s, poly_row *row, int index, char delimiter)
{
    size_t skip = is_comment(s, index) ? strspn(text_of(s, index), " \t") + 1 : 0,
           length = s->lines[index].length - skip;
    poly_row_split(row, text_of(s, index) + skip, length < GLANCE ? length : GLANCE, delimiter);
    row->line = s->lines[index].number;
    if (row->problem)
        poly_reader_fail(s->reader, row->line, row->status, "%s", row->problem);
}

/* Takes in the next few lines, if that makes a row of strict CSV out of one with an open quote. */
static void join_quoted(survey *s, line *own)
{
    enum { MOST_BREAKS = 20 };
    poly_source *source = s->reader->source;
    bool open = poly_has_odd_quotes(poly_source_text(source) + own->offset, own->length);
    line whole = *own;
    for (size_t more; open && whole.last < own->number + MOST_BREAKS &&
                      poly_source_peek(source, whole.offset + whole.length + 1, &more);
         whole.last++) {
        const char *text = poly_source_text(source) + whole.offset + whole.length + 1;
        if (find_geometry(text, more))
            return;
        open = !poly_has_odd_quotes(text, more);
        whole.length += 1 + more;
    }
    for (const char *d = delimiters; *d && !open && whole.last > own->last; d++)
        if (poly_row_unquote(&s->row, poly_source_text(source) + whole.offset, whole.length, *d) &&
            s->row.width > 1)
            *own = whole;
}

/* Lists lines up to the first with a geometry, and returns whether there is one. */
static bool look_ahead(survey *s)
{
    poly_source *source = s->reader->source;
    long number = source->line;
    for (size_t offset = 0, length, unused;
         s->count < LINES && poly_source_peek(source, offset, &length);
         offset += length + 1, number++) {
        if (length < 40) /* a bracket may follow its keyword on the next line */
            poly_source_peek(source, offset + length + 1, &unused);
        const char *text = poly_source_text(source) + offset, *first = text + strspn(text, " \"");
        if (strspn(text, "\t;,| \"") >= length || poly_is_decoration(text, length))
            continue;
        if (s->count == 0 && strncmp(first, "sep=", 4) == 0 && first[4] &&
            strchr(delimiters, first[4])) {
            s->declared = first[4];
            continue;
        }
        POLY_ASSERT((size_t)s->count < POLY_LENGTH(s->lines));
        s->lines[s->count++] = (line){offset, length, number, number};
        if (!is_comment(s, s->count - 1) && !poly_reader_names_axes(s->reader) &&
            (find_geometry(text, length) || poly_has_coordinates(text, length)))
            return true;
        line *own = &s->lines[s->count - 1];
        if (!is_comment(s, s->count - 1))
            join_quoted(s, own);
        length = own->length;
        number = own->last;
    }
    return false;
}

/* Takes line `header`, unless that is -1, and consumes all before the first row of data. */
static void settle(survey *s, char delimiter, int header, int data)
{
    poly_source *source = s->reader->source;
    s->table.delimiter = delimiter;
    if (header >= 0)
        split(s, &s->table.header, header, delimiter);
    for (int i = 0; i < (header >= 0 ? header : data); i++)
        if (!is_comment(s, i))
            poly_reader_note(s->reader, s->lines[i].number,
                             "skipped this line: it looks like a title");
    size_t length;
    long first = header >= 0 ? s->lines[header].last + 1 : s->lines[data].number;
    while (source->line < first && poly_source_line(source, &length))
        ;
}

static bool fits_header(survey *s, int index, char delimiter, size_t columns, bool commented)
{
    split(s, &s->row, index, delimiter);
    if (delimiter != ' ' && !commented)
        return s->row.width > 1 || s->row.unclosed;
    bool row_name = !commented && (s->row.quoted || strcmp(poly_row_cell(&s->row, 0), "1") == 0 ||
                                   strcmp(poly_row_cell(&s->row, 0), "0") == 0);
    return s->row.cells.count == columns || (row_name && s->row.cells.count == columns + 1);
}

/* The first of the first `count` lines that has the names, split by some delimiter; or -1. */
static int find_header(survey *s, int count, bool (*has_names)(const survey *), char *delimiter)
{
    for (int i = 0; i < count; i++) {
        for (const char *d = delimiters; *d; d++) {
            if (s->declared && *d != s->declared)
                continue;
            split(s, &s->row, i, *d);
            size_t columns = s->row.cells.count;
            if (!has_names(s) || (columns < 2 && !s->declared))
                continue;
            /* A title or a comment may have the same words in it, but the next line has no such
             * columns. */
            int next = i + 1;
            while (next + 1 < s->count && is_comment(s, next) && !is_comment(s, i))
                next++;
            if (next < s->count && !fits_header(s, next, *d, columns, is_comment(s, i)))
                continue;
            *delimiter = *d;
            return i;
        }
    }
    return -1;
}

static bool names_geometry(const survey *s)
{
    return poly_find_name(&s->row, POLY_GEOMETRY_NAMES) >= 0;
}

static bool names_id(const survey *s)
{
    return poly_find_name(&s->row, "id name") >= 0;
}

static bool names_axes(const survey *s)
{
    int x = poly_find_axis(&s->row, 0), y = poly_find_axis(&s->row, 1);
    return x != POLY_NO_COLUMN && y != POLY_NO_COLUMN && (x != y || x == POLY_SEVERAL_COLUMNS);
}

/* Whether the row has a name that --columns, --id or --weight gives. */
static bool names_given(const survey *s)
{
    bool any = s->reader->id_field && poly_find_column(&s->row, s->reader->id_field) >= 0;
    for (poly_attribute k = POLY_WEIGHT_FIELD; k < POLY_FIELDS; k++) {
        const char *name = poly_field_name(s->reader, k);
        any |= poly_needs_header(name) && !poly_field_is_optional(s->reader, k) &&
               poly_find_column(&s->row, name) >= 0;
    }
    for (int role = 0; role < POLY_ROLES; role++) {
        const char *name = s->reader->roles.names[role];
        any |= poly_needs_header(name) && poly_find_column(&s->row, name) >= 0;
    }
    return any;
}

/* pandas numbers the columns from 0 if they have no names, and leaves its index unnamed. */
static bool names_numbers(const survey *s)
{
    return !*poly_row_cell(&s->row, 0) && strcmp(poly_row_cell(&s->row, 1), "0") == 0 &&
           strcmp(poly_row_cell(&s->row, 2), "1") == 0;
}

/* The delimiter beside the geometry in a line; 0 if the geometry stands alone. */
static char delimiter_beside(const char *text, size_t length)
{
    const char *geometry = find_geometry(text, length), *end = text + length;
    if (!geometry)
        return (char)(memchr(text, '\t', length) ? '\t' : memchr(text, '"', length) ? ',' : '\0');
    const char *before = geometry;
    while (before > text && (before[-1] == ' ' || before[-1] == '"'))
        before--;
    if (before > text + strspn(text, " \t"))
        return (char)(strchr(delimiters, before[-1]) ? before[-1] : ' ');
    bool quoted = geometry > text && geometry[-1] == '"';
    const char *after = geometry + strcspn(geometry, quoted                      ? "\"\n"
                                                     : poly_wkb_starts(geometry) ? "\t;,|\n"
                                                                                 : "(\n");
    for (int depth = 0; after < end && !quoted && (depth || *after == '('); after++)
        depth += (*after == '(') - (*after == ')');
    after += after < end ? strspn(after, "\" ") : 0;
    const char *rest = after + (after < end ? strspn(after, delimiters) : 0);
    if (rest < end && !strchr("#()", *rest) && rest > after && !poly_geometry_starts(rest))
        return *after;
    return quoted ? ',' : '\0';
}

/* A header with none of the usual names: the line before the data, if it has as many cells. */
static int guess_header(survey *s, int data, char delimiter)
{
    if (data == 0 || is_comment(s, data - 1))
        return -1;
    split(s, &s->row, data, delimiter);
    size_t columns = s->row.cells.count;
    split(s, &s->row, data - 1, delimiter);
    return s->row.cells.count >= columns && (delimiter != ' ' || s->row.cells.count == columns)
               ? data - 1
               : -1;
}

/* A cell with the numbers of a triangle is a damaged geometry, not a title or a column's name. */
static bool has_many_numbers(survey *s, int index, char delimiter)
{
    split(s, &s->row, index, (char)(delimiter ? delimiter : '\t'));
    for (size_t i = 0; i < s->row.cells.count && !is_comment(s, index); i++) {
        int pairs = 0;
        for (const char *at = s->row.cells.items[i]; (at = strchr(at, ' ')); at++)
            pairs += poly_is_digit(at[-1]) && (poly_is_digit(at[1]) || at[1] == '-');
        if (pairs >= 3)
            return true;
    }
    return false;
}

static void read_with_geometry(survey *s)
{
    int data = s->count - 1;
    char delimiter = delimiter_beside(text_of(s, data), s->lines[data].length);
    if (s->declared)
        delimiter = s->declared;
    while (data > 0 && has_many_numbers(s, data - 1, delimiter))
        data--;
    bool (*const tests[])(const survey *) = {names_given, names_geometry, names_id, names_axes};
    int header = -1;
    for (size_t i = 0; header < 0 && i < sizeof tests / sizeof *tests; i++)
        header = find_header(s, data, tests[i], &delimiter);
    if (header < 0 && data > 0) { /* one column */
        split(s, &s->row, data - 1, ',');
        header = s->row.cells.count == 1 && (names_geometry(s) || names_given(s)) ? data - 1 : -1;
    }
    if (header < 0 && delimiter)
        s->table.guessed_header = (header = guess_header(s, data, delimiter)) >= 0;
    while (header < 0 && delimiter && data > 0 && is_comment(s, data - 1))
        data--; /* the table says so if it is a row that is commented out */
    settle(s, (char)(delimiter ? delimiter : ','), header, data);
    if (!delimiter)
        poly_read_geometry_lines(s->reader);
    else if (!poly_read_geometry_table(&s->table))
        poly_read_coordinate_table(&s->table);
}

/* The delimiter that finds most numbers in a line, if the line seems to be data; else 0. */
static char delimiter_of_numbers(survey *s, int index)
{
    char best = 0;
    size_t most = 0;
    bool clean = false;
    for (const char *d = delimiters; *d && !is_comment(s, index); d++) {
        split(s, &s->row, index, *d);
        size_t numbers = poly_row_numbers(&s->row, 0, SIZE_MAX);
        bool all = numbers == s->row.cells.count && numbers > 1;
        bool data =
            poly_row_numbers(&s->row, 0, s->reader->want == POLY_VECTORS && *d != ' ' ? 2 : 1) ||
            (numbers > 1 && (*d != ' ' || numbers + 1 == s->row.cells.count));
        if ((!s->declared || *d == s->declared) && data && !clean && (all || numbers > most)) {
            best = *d;
            most = numbers;
            clean = all;
        }
    }
    return best;
}

static bool is_count(const survey *s, int index)
{
    const char *text = text_of(s, index) + strspn(text_of(s, index), " \t"),
               *end = text + strspn(text, "0123456789");
    return end > text && text_of(s, index) + s->lines[index].length <= end + strspn(end, " \t");
}

/* A list may start with the number of its points. Before that, Qhull has their dimension, and
 * perhaps a remark. Returns the line with the count, or -1. */
static int find_count(survey *s, char *delimiter)
{
    int first = 0;
    while (first < s->count && is_comment(s, first))
        first++;
    int last = first + (first + 1 < s->count && is_count(s, first + 1));
    if (last + 1 >= s->count || !is_count(s, last))
        return -1;
    split(s, &s->row, first, ' ');
    if (last > first && !(poly_row_numbers(&s->row, 0, 1) && !poly_row_numbers(&s->row, 1, 2)))
        return -1;
    char found = delimiter_of_numbers(s, last + 1);
    split(s, &s->row, last + 1, (char)(found ? found : ' '));
    if (poly_row_numbers(&s->row, 0, SIZE_MAX) < 2)
        return -1;
    *delimiter = found;
    return last;
}

static void read_without_geometry(survey *s)
{
    char delimiter = 0;
    int data = 0, header = find_header(s, s->count, names_given, &delimiter), count;
    if (header < 0)
        header = find_header(s, s->count, names_axes, &delimiter);
    if (header < 0)
        header = find_header(s, s->count > 0, names_numbers, &delimiter);
    if (header < 0 && (count = find_count(s, &delimiter)) >= 0) {
        s->table.counted = true;
        s->lines[0] = s->lines[count];
        settle(s, delimiter, -1, 0);
        poly_read_coordinate_table(&s->table);
        return;
    }
    if (header < 0)
        header = find_header(s, s->count, names_geometry, &delimiter);
    if (header >= 0 && !poly_reader_names_axes(s->reader)) {
        split(s, &s->row, header, delimiter);
        if (!names_axes(s) && (names_geometry(s) || (s->reader->roles.names[POLY_GEOMETRY_ROLE] &&
                                                     !s->reader->roles.geometry_optional))) {
            settle(s, delimiter, header, header);
            poly_read_geometry_table(&s->table);
            return;
        }
    }
    while (header < 0 && data < s->count && !(delimiter = delimiter_of_numbers(s, data)))
        data++;
    if (!delimiter) {
        s->reader->unrecognised = true;
        poly_reader_fail(s->reader, s->count ? s->lines[0].number : 0, POLY_BAD_INPUT,
                         "unknown format: \"%s\" does not start the poly format, WKT, GeoJSON, or "
                         "a table with a geometry column or x and y columns",
                         poly_excerpt(s->count ? text_of(s, 0) : "").text);
        return;
    }
    /* A row with some numbers is damaged data, unless it may be a title such as "Table 1". */
    for (; header < 0 && data > 0 && delimiter != ' ' && !is_comment(s, data - 1); data--) {
        split(s, &s->row, data - 1, delimiter);
        if (!poly_row_numbers(&s->row, 0, SIZE_MAX) ||
            (s->row.cells.count && strchr(s->row.cells.items[0], ' ')))
            break;
    }
    if (header < 0)
        s->table.guessed_header = (header = guess_header(s, data, delimiter)) >= 0;
    settle(s, delimiter, header, data);
    poly_read_coordinate_table(&s->table);
}

static bool has_r_lists(const survey *s)
{
    for (int i = 0; i < s->count && i < 2; i++)
        if (!is_comment(s, i) && memmem(text_of(s, i), s->lines[i].length, "list(c(", 7))
            return true;
    return false;
}

void poly_read_rows(poly_reader *reader)
{
    survey s = {.reader = reader, .table = {.reader = reader}};
    poly_reader_ignores(reader, POLY_NO_LAYERS, "a table or WKT");
    bool geometry = look_ahead(&s);
    if (has_r_lists(&s))
        poly_reader_fail(reader, 0, POLY_BAD_INPUT,
                         "R's write.csv has written the geometry as list(c(...)), which breaks the "
                         "rows: use st_write, or make that column hex WKB with "
                         "st_as_binary(geometry, hex = TRUE)");
    else if (geometry)
        read_with_geometry(&s);
    else
        read_without_geometry(&s);
    poly_row_free(&s.row);
    poly_table_free(&s.table);
}
