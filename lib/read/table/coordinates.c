/* Which columns are coordinates, and how their numbers are spelt. */
#include "read/table/coordinates.h"

#include "read/table/cell.h"
#include "read/table/names.h"

#include <math.h>
#include <string.h>

static bool is_label(const poly_table *t, int column)
{
    const char *name = poly_row_cell(&t->header, column);
    return poly_is_one_of(name, strlen(name),
                          "id name label index fid objectid ogc_fid system:index") ||
           (column == 0 && t->header.cells.count && (!*name || strcmp(name, "Unnamed: 0") == 0));
}

static bool is_text(const char *cell)
{
    double value;
    return *cell && !poly_cell_number(cell, &value, NULL);
}

/* A set of vectors has a coordinate for each column of numbers. */
static bool choose_all(poly_coordinates *c, const poly_row *first, int shape)
{
    poly_table *t = c->table;
    int x = poly_find_axis(&t->header, 0), y = poly_find_axis(&t->header, 1);
    poly_text names = {0};
    bool ok = true, attributes = false;
    for (int i = 0; ok && (size_t)i < c->width; i++) {
        if (i == shape || is_label(t, i))
            continue;
        if (is_text(poly_row_cell(first, i)) && (t->header.cells.count || i == 0)) {
            poly_reader_note(t->reader, first->line, "column %d holds text, and is left out",
                             i + 1);
            ok = POLY_PUSH(c->text_columns, i);
            continue;
        }
        ok = POLY_PUSH(c->columns, i);
        attributes |= i != x && i != y && !poly_has_word(poly_row_cell(&t->header, i), "z w");
        if (c->columns.count <= 20)
            poly_text_format(&names, "%s%s", names.count ? ", " : "", poly_column_name(t, i).text);
    }
    if (attributes && x >= 0 && y >= 0)
        poly_reader_note(
            t->reader, t->header.line,
            "read all of the columns %s as coordinates; --columns x=%s,y=%s takes just those two",
            poly_text_string(&names), poly_column_name(t, x).text, poly_column_name(t, y).text);
    poly_text_free(&names);
    if (ok && !c->columns.count)
        poly_reader_fail(t->reader, first->line, POLY_BAD_INPUT, "the first row has no numbers");
    return ok;
}

/* Axes with no known names are the only two columns, or the only two with numbers but no label. */
static void guess_axes(poly_coordinates *c, const poly_row *first, int shape, int axes[2])
{
    poly_table *t = c->table;
    int found = 0, named[2] = {axes[0], axes[1]};
    for (int i = 0; (size_t)i < c->width; i++)
        if (((c->width == 2 && !t->reader->weight) ||
             (i != shape && !is_label(t, i) &&
              poly_row_numbers(first, (size_t)i, (size_t)i + 1))) &&
            found++ < 2)
            axes[found - 1] = i;
    if (found != 2) {
        poly_reader_fail(
            t->reader, first->line, POLY_BAD_INPUT,
            "cannot tell which columns are x and y among %zu: say so with --columns x=%s", c->width,
            t->header.cells.count ? "NAME,y=NAME" : "NUMBER,y=NUMBER, counting from 1");
        return;
    }
    if (named[0] == axes[1] || named[1] == axes[0]) {
        int swapped = axes[0];
        axes[0] = axes[1];
        axes[1] = swapped;
    }
    if (t->header.cells.count || c->width > 2) {
        poly_column_text x = poly_column_name(t, axes[0]), y = poly_column_name(t, axes[1]);
        poly_reader_note(t->reader, t->header.cells.count ? t->header.line : first->line,
                         "read %scolumn %s as x and column %s as y; --columns x=%s,y=%s swaps them",
                         t->guessed_header ? "this line as the header, " : "", x.text, y.text,
                         y.text, x.text);
    }
}

static void choose_axes(poly_coordinates *c, const poly_row *first, int shape, int axes[2])
{
    poly_table *t = c->table;
    int others[2];
    if (poly_find_axes(&t->header, (int[]){POLY_NO_COLUMN, POLY_NO_COLUMN}, axes) != 1) {
        for (int k = 0; k < 2; k++)
            axes[k] = poly_find_axis(&t->header, k);
        guess_axes(c, first, shape, axes);
    } else if (poly_find_axes(&t->header, axes, others) == 1 && others[0] != axes[1] &&
               others[1] != axes[0])
        poly_reader_note(
            t->reader, t->header.line,
            "read column %s as x and column %s as y; --columns x=%s,y=%s takes the others",
            poly_column_name(t, axes[0]).text, poly_column_name(t, axes[1]).text,
            poly_column_name(t, others[0]).text, poly_column_name(t, others[1]).text);
}

/* A first row that some program writes where others write the first point. */
static void check_first_row(poly_table *t, const poly_row *first)
{
    bool numbering = t->delimiter == ',' && !t->header.cells.count && !t->counted &&
                     first->cells.count > 1 && first->cells.count <= 10;
    for (size_t i = 0; numbering && i < first->cells.count; i++)
        numbering = first->cells.items[i][0] == '0' + (int)i && !first->cells.items[i][1];
    if (numbering)
        poly_reader_note(t->reader, first->line,
                         "read this line as a point; if it is the header that pandas writes, %s",
                         first->cells.count == 2 ? "use --columns x=0,y=1" : "remove it");
}

bool poly_coordinates_choose(poly_coordinates *c, int shape)
{
    poly_table *t = c->table;
    const poly_row *first = poly_table_peek(t, t->counted);
    if (!first)
        return false;
    c->width = t->header.cells.count ? t->header.width : first->cells.count;
    for (size_t i = 1; !t->header.cells.count && i < c->width; i++)
        c->width = *first->cells.items[i] == '#' ? i : c->width;
    while (c->width > t->header.cells.count && c->width > first->cells.count)
        c->width--; /* a separator at the end of each line */
    int axes[2] = {poly_find_role(t, POLY_X_ROLE), poly_find_role(t, POLY_Y_ROLE)};
    bool given = t->reader->roles.names[POLY_X_ROLE],
         all = !given && t->reader->want == POLY_VECTORS;
    if (!given && !all)
        choose_axes(c, first, shape, axes);
    if (!given)
        check_first_row(t, first);
    else if (axes[0] == axes[1])
        poly_reader_fail(t->reader, 0, POLY_BAD_INPUT,
                         "--columns gives the same column for x and y");
    bool ok = all ? choose_all(c, first, shape)
                  : POLY_PUSH(c->columns, axes[0]) && POLY_PUSH(c->columns, axes[1]);
    if (!ok || !POLY_RESERVE(c->values, c->columns.count))
        poly_reader_no_memory(t->reader);
    /* If a cell before the coordinates is missing, a number after them moves into their place. */
    size_t after = (size_t)(axes[0] > axes[1] ? axes[0] : axes[1]) + 1;
    c->least_width =
        !all && after > 2 && poly_row_numbers(first, after, after + 1) ? first->cells.count : 0;
    c->degrees = c->columns.count == 2 &&
                 poly_names_degrees(poly_row_cell(&t->header, c->columns.items[0]), 0) &&
                 poly_names_degrees(poly_row_cell(&t->header, c->columns.items[1]), 1);
    return !t->reader->stopped;
}

static bool read_number(poly_coordinates *c, const poly_row *row, int column, poly_draft *draft,
                        double *value)
{
    const char *cell = poly_row_cell(row, column), *mark;
    if (!poly_cell_number(cell, value, &mark))
        return poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                                 "column %d should hold a number, not \"%s\"", column + 1,
                                 poly_excerpt(cell).text);
    if (!isfinite(*value))
        return poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                                 "the coordinate \"%s\" is not finite", poly_excerpt(cell).text);
    if (!mark)
        return true;
    if (*mark == '.')
        c->points_seen = true;
    else if (c->table->delimiter != ';' && poly_may_mark_thousands(cell, mark))
        c->doubtful_line = c->doubtful_line ? c->doubtful_line : row->line;
    else
        c->commas_seen = true;
    if (c->points_seen && c->commas_seen)
        return poly_draft_reject(
            draft, row->line, POLY_BAD_INPUT,
            "the table has both decimal points and decimal commas, so \"%s\" is ambiguous",
            poly_excerpt(cell).text);
    return true;
}

bool poly_coordinates_read(poly_coordinates *c, const poly_row *row, poly_draft *draft)
{
    size_t cells = row->cells.count;
    if (cells > c->width && *row->cells.items[c->width] != '#')
        return poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                                 "this row has %zu cells, not %zu", cells, c->width);
    for (size_t i = 0; i < c->text_columns.count; i++)
        if (poly_cell_number(poly_row_cell(row, c->text_columns.items[i]), c->values.items, NULL))
            return poly_draft_reject(
                draft, row->line, POLY_BAD_INPUT,
                "column %d has a number here but text on line %ld: correct that, or "
                "call the column \"name\"",
                c->text_columns.items[i] + 1, draft->line);
    for (size_t i = 0; i < c->columns.count; i++)
        if (!read_number(c, row, c->columns.items[i], draft, &c->values.items[i]))
            return false;
    return row->width >= c->least_width ||
           poly_draft_reject(draft, row->line, POLY_BAD_INPUT, "this row has %zu cells, not %zu",
                             row->width, c->width);
}

void poly_coordinates_end(poly_coordinates *c, poly_draft *draft)
{
    if (c->doubtful_line && !c->commas_seen)
        poly_draft_reject(draft, c->doubtful_line, POLY_BAD_INPUT,
                          "a comma before three digits may mark decimals or thousands: write "
                          "decimal points, or separate the columns with semicolons");
    c->doubtful_line = 0;
}

void poly_coordinates_free(poly_coordinates *c)
{
    POLY_FREE(c->columns.items, c->text_columns.items, c->values.items);
}
