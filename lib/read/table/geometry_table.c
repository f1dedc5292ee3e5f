/* Tables with a row for each shape. The geometry column is chosen once, from the first rows. */
#include "read/table/geometry_table.h"

#include "read/table/attributes.h"
#include "read/table/cell.h"
#include "read/table/names.h"
#include "read/wkt.h"

#include <string.h>

/* Columns that are worked out from a shape, and are not the shape. */
#define DERIVED_WORDS                                                                              \
    "bbox box bounds bounding envelope extent mbr hull convex centroid center centre buffer "      \
    "simplified simple"

typedef struct columns {
    poly_table *table;
    int geometry, id, name;
    poly_attributes attributes;
    size_t width;
    bool words; /* blanks divide the cells and there is no header, so the geometry is the last */
    bool noted; /* which column is read */
} columns;

static bool is_named(const poly_table *t, int column)
{
    const char *name = poly_row_cell(&t->header, column);
    return poly_is_one_of(name, strlen(name), POLY_GEOMETRY_NAMES);
}

static bool is_derived(const poly_table *t, int column)
{
    return poly_has_word(poly_row_cell(&t->header, column), DERIVED_WORDS);
}

/* What a cell says for its column: first by what it holds, and then by the column's name. An empty
 * or damaged cell under a usual name still beats a bounding box. */
enum { BY_NAME = 4, DERIVED = 3 * BY_NAME, UNDECIDED = 4 * BY_NAME, WANTED = 5 * BY_NAME };

static int score(const poly_table *t, const poly_row *row, int column)
{
    poly_likeness likeness = poly_cell_likeness(poly_row_cell(row, column), t->reader->want);
    bool named = is_named(t, column), derived = is_derived(t, column);
    if (likeness == POLY_WANTED_GEOMETRY)
        return derived ? DERIVED : WANTED + named;
    if (named && likeness != POLY_OTHER_GEOMETRY)
        return UNDECIDED;
    return likeness ? (int)likeness * BY_NAME + !derived + named : 0;
}

/* It looks at no more rows than it must, since a pipe may be slow to give them. */
static int choose_geometry(poly_table *t, int *best)
{
    int chosen = poly_find_name(&t->header, POLY_GEOMETRY_NAMES), named = chosen;
    const poly_row *row;
    *best = 0;
    for (size_t r = 0; (row = poly_table_peek(t, r)); r++) {
        bool ragged = t->header.width && row->cells.count > t->header.width;
        for (int i = 0; !ragged && ((size_t)i < row->cells.count || i <= named); i++) {
            int own = score(t, row, i);
            chosen = own > *best ? i : chosen;
            *best = own > *best ? own : *best;
        }
        if (*best >= WANTED &&
            (chosen == named || named < 0 || !poly_cell_is_null(poly_row_cell(row, named))))
            break;
    }
    /* With nothing else to go by, a second cell is a damaged geometry rather than none. */
    return chosen < 0 ? t->header.width != 1 : chosen;
}

/* Another column in which this row has the geometry that is wanted, or -1. */
static int find_rival(const columns *c, const poly_row *row, int geometry)
{
    for (int i = 0; (size_t)i < row->cells.count; i++)
        if (i != geometry &&
            poly_cell_likeness(row->cells.items[i], c->table->reader->want) == POLY_WANTED_GEOMETRY)
            return i;
    return POLY_NO_COLUMN;
}

static void read_geometry(columns *c, const poly_row *row, int geometry, poly_draft *draft)
{
    poly_table *t = c->table;
    const char *cell = poly_row_cell(row, geometry), *after = poly_row_cell(row, geometry + 1);
    bool ragged = !c->words && (row->cells.count > c->width || row->width < c->width);
    bool found = poly_cell_likeness(cell, draft->want) >= POLY_OTHER_GEOMETRY;
    int rival = c->noted && found ? POLY_NO_COLUMN : find_rival(c, row, geometry);
    bool uses_later_cells = c->id > geometry || (t->reader->columns.fields && *after);
    if (ragged && (found ? rival >= 0 || (uses_later_cells && row->cells.count > c->width)
                         : rival >= 0 || row->unclosed)) {
        if (!found || rival >= 0) {
            poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                              "this row has %zu cells, not %zu: %s", row->width, c->width,
                              row->unclosed ? "a quote never closes"
                              : row->width > c->width
                                  ? "a cell with the separator in it needs quotes"
                                  : "one is missing");
            return;
        }
        poly_reader_note(
            t->reader, row->line,
            "this row has %zu cells, not %zu, so its id or fields may be from other columns",
            row->width, c->width);
    } else if (rival >= 0 && !c->noted) {
        poly_reader_note(t->reader, row->line,
                         "read the geometry from column %s; --columns geometry=%s takes the other",
                         poly_column_name(t, geometry).text, poly_column_name(t, rival).text);
        c->noted = true;
    }
    if (!poly_cell_is_null(cell))
        poly_cell_parse(cell, draft);
    /* A bracket too many in unquoted WKT leaves its other rings in the next cells. */
    if (*after == '(' && !poly_cell_starts_geometry(after) &&
        (after[1] == '(' || (poly_is_digit(after[1 + (after[1] == '-')]) && strchr(after, ' ') &&
                             !strchr(after, ')'))))
        poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                          "there is text after the geometry: \"%s\"", poly_excerpt(after).text);
}

static void read_row(columns *c, poly_row *row)
{
    poly_reader *reader = c->table->reader;
    poly_draft *draft = poly_reader_begin(reader, row->line);
    if (!draft)
        return;
    /* With no header, a geometry may also stand alone. */
    bool alone = !c->table->header.width && row->width == 1 &&
                 poly_cell_starts_geometry(row->cells.items[0]);
    const char *name = alone ? "" : poly_row_cell(row, c->id);
    if (!*name)
        name = poly_row_cell(row, c->name);
    poly_reader_name(reader, draft, name, strlen(name));
    if (c->words && row->cells.count > 2 && !c->noted) {
        poly_reader_note(
            reader, row->line,
            "took the first word of each line as its id; put an id that has blanks in quotes");
        c->noted = true;
    }
    int geometry = alone ? 0 : c->words ? (int)row->cells.count - 1 : c->geometry;
    poly_list_columns(c->table, row, (int[]){geometry, geometry}, draft);
    if (alone)
        poly_cell_parse(row->cells.items[0], draft);
    else
        read_geometry(c, row, geometry, draft);
    poly_read_attributes(c->table, &c->attributes, row, draft);
    poly_reader_deliver(reader, draft);
}

/* The rows have names if the geometry is one column to the right of its name. */
static void check_row_names(poly_table *t)
{
    const poly_row *first = poly_table_peek(t, 0);
    if (!first || first->cells.count != t->header.cells.count + 1 || !poly_table_is_wider(t))
        return;
    int named = poly_find_name(&t->header, POLY_GEOMETRY_NAMES);
    if (named >= 0 && poly_cell_starts_geometry(poly_row_cell(first, named)))
        return;
    if (!first->quoted && strcmp(first->cells.items[0], "1") != 0)
        poly_reader_note(t->reader, first->line,
                         "the rows have one cell more than the header, so the first is read as a "
                         "row name, as R writes it");
    poly_table_add_row_names(t);
}

static void choose_id(columns *c)
{
    poly_table *t = c->table;
    const poly_roles *roles = &t->reader->roles;
    c->name = POLY_NO_COLUMN;
    if (t->reader->id_field || roles->names[POLY_SHAPE_ROLE]) {
        c->id = t->reader->id_field ? poly_find_id_field(t) : poly_find_role(t, POLY_SHAPE_ROLE);
    } else {
        c->id = t->header.width ? poly_find_name(&t->header, "id") : c->geometry == 0;
        c->name = poly_find_name(&t->header, "name");
    }
    c->attributes = poly_find_attributes(t);
    poly_attributes_begin(t, &c->attributes, (int[]){c->geometry, c->geometry});
    if (t->reader->want == POLY_POINTS &&
        (c->attributes.name >= 0 || roles->names[POLY_NAME_ROLE] ||
         c->id == c->attributes.fields[POLY_WEIGHT_FIELD]))
        c->id = c->attributes.name;
    if (roles->names[POLY_PART_ROLE] || roles->names[POLY_RING_ROLE])
        poly_reader_note(
            t->reader, 0,
            "the part and ring of --columns have no effect on a table with a geometry column");
}

/* A table of corners or points may have a geometry column for some other purpose. */
static bool prefers_axes(poly_table *t, int geometry, int best)
{
    const poly_row *first = poly_table_peek(t, 0);
    return poly_find_axis(&t->header, 0) >= 0 && poly_find_axis(&t->header, 1) >= 0 &&
           !t->reader->room &&
           (best < WANTED ||
            !(is_named(t, geometry) || poly_geometry_starts(poly_row_cell(first, geometry)) ||
              !*poly_row_cell(first, geometry)));
}

bool poly_read_geometry_table(poly_table *t)
{
    check_row_names(t);
    int best = WANTED, given = poly_find_role(t, POLY_GEOMETRY_ROLE);
    columns c = {t, given >= 0 ? given : choose_geometry(t, &best), .noted = given >= 0};
    if (given < 0 && prefers_axes(t, c.geometry, best))
        return false;
    const poly_row *first = poly_table_peek(t, 0);
    c.width = t->header.width ? t->header.width : first ? first->width : 0;
    c.words = t->delimiter == ' ' && !t->header.width && given < 0;
    choose_id(&c);
    if (t->guessed_header && !t->reader->stopped && first &&
        poly_row_numbers(&t->header, 0, SIZE_MAX))
        poly_reader_note(t->reader, t->header.line, "read this line as the header");
    else if (t->guessed_header && !c.noted && first && find_rival(&c, first, c.geometry) < 0)
        poly_reader_note(
            t->reader, t->header.line,
            "read this line as the header, and column %s as the geometry; --columns can say so",
            poly_column_name(t, c.geometry).text);
    if (best == DERIVED && !t->guessed_header && first && find_rival(&c, first, c.geometry) < 0)
        poly_reader_note(t->reader, t->header.line,
                         "read the geometry from column %s, whose name suggests that it is not the "
                         "shape itself; --columns chooses another",
                         poly_column_name(t, c.geometry).text);
    for (poly_row *row; (row = poly_table_next(t));)
        read_row(&c, row);
    poly_draft *points = t->reader->mixed ? t->reader->mixed : t->reader->pooled;
    if (points && t->reader->want == POLY_POINTS)
        poly_totals_end(&c.attributes.totals, t, points);
    return true;
}
