/* The ends of trips are found by --columns, or else by the header, or else by their place. */
#include "read/table/trip_table.h"

#include "base/decimal.h"
#include "read/table/names.h"

#include <string.h>

enum { PAIRS = 4 };

static const char *const end_names[PAIRS][2] = {
    {"from", "to"}, {"origin orig", "destination dest"}, {"source", "target"}, {"start", "end"}};

/* A whole name beats one word of a name, as in from_id. */
static int find_end(const poly_row *header, const char *words)
{
    int found = poly_find_name(header, words);
    if (found >= 0)
        return found;
    for (int i = 0; (size_t)i < header->cells.count; i++)
        if (poly_has_word(header->cells.items[i], words))
            found = found == POLY_NO_COLUMN ? i : POLY_SEVERAL_COLUMNS;
    return found;
}

/* Points may be called "start" and "end", and then those words come again in the rows. */
static bool names_recur(poly_table *t, const int ends[2])
{
    const poly_row *row;
    for (size_t r = 0; (row = poly_table_peek(t, r)); r++)
        for (int k = 0; k < 4; k++)
            if (strcmp(poly_row_cell(row, ends[k / 2]), poly_row_cell(&t->header, ends[k % 2])) ==
                0)
                return true;
    return !poly_table_peek(t, 0);
}

static bool find_by_header(poly_table *t, int ends[2], bool *is_doubtful)
{
    for (int pair = 0; pair < PAIRS; pair++) {
        for (int k = 0; k < 2; k++)
            ends[k] = find_end(&t->header, end_names[pair][k]);
        if (ends[0] >= 0 && ends[1] >= 0 && ends[0] != ends[1])
            return t->header.width > 2 || !names_recur(t, ends);
        *is_doubtful |= ends[0] != POLY_NO_COLUMN && ends[1] != POLY_NO_COLUMN;
    }
    return false;
}

static bool has_end_word(const poly_table *t, int column, int end)
{
    for (int pair = 0; pair < PAIRS; pair++)
        if (poly_has_word(poly_row_cell(&t->header, column), end_names[pair][end]))
            return true;
    return false;
}

/* With no header, row names are known by counting the rows, beside two columns of names. */
static bool counts_rows(poly_table *t)
{
    const char *first = poly_row_cell(&t->header, 0);
    bool counts = (strcmp(first, "0") == 0 || strcmp(first, "1") == 0) &&
                  t->header.cells.count > 2 && !poly_row_numbers(&t->header, 1, 3);
    const poly_row *row;
    for (size_t r = 0; counts && (row = poly_table_peek(t, r)); r++)
        counts = poly_number_in(poly_row_cell(row, 0)) == poly_number_in(first) + 1 + (double)r;
    return counts;
}

/* pandas numbers the columns. Such a header would pass for a trip between two indices. */
static void name_numbered_columns(poly_table *t, const int ends[2])
{
    static char from[] = "from", to[] = "to";
    const poly_row *next = poly_table_peek(t, 0);
    bool is_numbered = strcmp(poly_row_cell(&t->header, ends[0]), "0") == 0 &&
                       strcmp(poly_row_cell(&t->header, ends[1]), "1") == 0;
    bool has_corner = ends[0] == 1 && !*poly_row_cell(&t->header, 0);
    if (!is_numbered || !next ||
        (!has_corner && poly_row_numbers(next, (size_t)ends[0], (size_t)ends[1] + 1)))
        return;
    poly_reader_note(t->reader, t->header.line, "read this line as the header");
    t->header.cells.items[ends[0]] = from;
    t->header.cells.items[ends[1]] = to;
}

void poly_find_ends(poly_table *t, int ends[2])
{
    if (t->reader->roles.names[POLY_FROM_ROLE]) {
        ends[0] = poly_find_role(t, POLY_FROM_ROLE);
        ends[1] = poly_find_role(t, POLY_TO_ROLE);
        return;
    }
    bool is_doubtful = false;
    if (find_by_header(t, ends, &is_doubtful))
        return;
    bool has_row_names = t->header.width > 2 && (!*poly_row_cell(&t->header, 0) || counts_rows(t));
    ends[0] = has_row_names;
    ends[1] = ends[0] + 1;
    name_numbered_columns(t, ends);
    if (is_doubtful && !(has_end_word(t, ends[0], 0) && has_end_word(t, ends[1], 1)))
        poly_reader_fail(t->reader, t->header.line, POLY_BAD_INPUT,
                         "several columns could hold the ends of the trips; --columns "
                         "from=NAME,to=NAME says which");
    else if (t->header.cells.count > 2)
        poly_reader_note(t->reader, t->header.line,
                         "read the trips from columns %d and %d, and no other column; --columns "
                         "from=NAME,to=NAME chooses others",
                         ends[0] + 1, ends[1] + 1);
}
