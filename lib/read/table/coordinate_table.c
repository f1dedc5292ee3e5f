/* Tables with a row for each corner or point. The rows of a shape are together, and so are those
 * of a ring. This file follows the columns that are named for that; dividers.c weighs the rest. */
#include "read/table/coordinate_table.h"

#include "read/table/attributes.h"
#include "read/table/coordinates.h"
#include "read/table/dividers.h"
#include "read/table/names.h"

#include <string.h>

#define RING_NAMES "ring ring_id ringid vertex_part_ring linestring_id subgroup piece"
#define PART_NAMES "part part_id partid vertex_part"

typedef struct key {
    int column;
    poly_text value;
} key;

typedef struct grouping {
    poly_table *table;
    poly_coordinates coordinates;
    poly_attributes attributes;
    poly_dividers dividers;
    key shape, part, ring, group;
    int numbering; /* a column that numbers the corners of each shape from 0 */
    bool doubtful; /* the shape column has only a vague name, and there has been no note of it */
    bool noted_empty;

    poly_draft *draft;
    size_t parts;
    poly_set seen; /* the shapes so far */

    long count_line; /* of the last line that counts the rows after it */
    size_t promised, rows;
} grouping;

/* Whether a column has the same value in the first rows. Empty cells repeat those above. */
static bool starts_constant(poly_table *t, int column, size_t rows)
{
    const poly_row *first = poly_table_peek(t, 0), *row;
    for (size_t r = 1; column >= 0 && r < rows && (row = poly_table_peek(t, r)); r++)
        if (*poly_row_cell(row, column) &&
            strcmp(poly_row_cell(row, column), poly_row_cell(first, column)) != 0)
            return false;
    return column >= 0 && first && *poly_row_cell(first, column);
}

/* The names that only a value which repeats shows to be a shape's and not a corner's. */
static void guess_shape(grouping *g)
{
    static const char *const names[] = {"id", "name", "orig_fid", "fid", "geom", "region", "group"};
    const poly_row *header = &g->table->header;
    for (size_t i = 0; g->shape.column == POLY_NO_COLUMN && i < sizeof names / sizeof *names; i++) {
        int column = poly_find_name(header, names[i]);
        bool vague = i >= 5 || (i == 1 && poly_find_name(header, "id") >= 0);
        if (column != g->ring.column && column != g->part.column &&
            (i != 5 || poly_find_name(header, "group") >= 0) &&
            starts_constant(g->table, column, i < 2 ? 2 : 3)) {
            g->shape.column = column;
            g->doubtful = vague;
        }
    }
}

static int role_or(grouping *g, poly_role role, int otherwise)
{
    return g->table->reader->roles.names[role] ? poly_find_role(g->table, role)
           : otherwise == g->shape.column      ? POLY_NO_COLUMN
                                               : otherwise;
}

static void choose_keys(grouping *g)
{
    poly_table *t = g->table;
    const poly_row *header = &t->header;
    poly_reader *reader = t->reader;
    bool given = reader->roles.names[POLY_SHAPE_ROLE] || reader->id_field,
         shapes = reader->want == POLY_SHAPES;
    g->shape.column = g->part.column = g->ring.column = g->numbering = POLY_NO_COLUMN;
    if (reader->want == POLY_POINTS) /* they are one set */
        return;
    /* R's st_coordinates numbers rings in L1, and shapes in the last of L2 and L3. */
    int levels[] = {poly_find_name(header, "L1"), poly_find_name(header, "L2"),
                    poly_find_name(header, "L3")};
    bool sf = shapes && levels[0] >= 0 && levels[1] >= 0 && poly_find_name(header, "X") >= 0;
    int named = poly_find_name(header, POLY_SHAPE_NAMES);
    g->shape.column =
        reader->id_field && !reader->roles.names[POLY_SHAPE_ROLE]
            ? poly_find_id_field(t)
            : role_or(g, POLY_SHAPE_ROLE, named < 0 && sf ? levels[1 + (levels[2] >= 0)] : named);
    if (!shapes)
        return;
    g->ring.column =
        role_or(g, POLY_RING_ROLE, sf ? levels[0] : poly_find_name(header, RING_NAMES));
    g->part.column = role_or(g, POLY_PART_ROLE,
                             sf ? levels[1] : poly_find_name(header, PART_NAMES " polygon_id"));
    if (!given) {
        guess_shape(g);
        g->numbering = poly_find_name(header, "vertex_index");
    }
    /* ggplot2 draws each group as a ring, and terra numbers the holes of a part. */
    if (g->ring.column == POLY_NO_COLUMN)
        g->ring.column =
            role_or(g, POLY_RING_ROLE,
                    poly_find_name(header, g->part.column >= 0                   ? "hole"
                                           : g->shape.column >= 0 && g->doubtful ? "group"
                                                                                 : ""));
}

/* Empty cells repeat those above, as where a spreadsheet's cells were merged. */
static bool key_changes(grouping *g, key *k, const poly_row *row)
{
    if (k->column < 0) /* if blank lines divide both, it takes two to divide shapes */
        return k->column == POLY_BLANK_LINES &&
               row->blanks > (k == &g->shape && g->ring.column == POLY_BLANK_LINES);
    const char *cell = poly_row_cell(row, k->column);
    if (!*cell && k == &g->shape && k->value.count && !g->noted_empty) {
        poly_reader_note(g->table->reader, row->line,
                         "read empty cells in column %s as repeating the cell above",
                         poly_column_name(g->table, k->column).text);
        g->noted_empty = true;
    }
    if (!*cell || strcmp(cell, poly_text_string(&k->value)) == 0)
        return false;
    k->value.count = 0;
    poly_text_put(&k->value, cell);
    if (k->value.failed)
        poly_reader_no_memory(g->table->reader);
    return true;
}

static void check_count(grouping *g)
{
    if (g->count_line && g->rows && g->rows != g->promised)
        poly_draft_reject(g->draft, g->count_line, POLY_BAD_INPUT,
                          "this line seems to count the rows after it as %zu, but there are %zu",
                          g->promised, g->rows);
}

static void note_keys(grouping *g, bool last)
{
    poly_table *t = g->table;
    const poly_ring_list *outline = &g->draft->outline;
    bool several = outline->rings.count > 1;
    if (g->doubtful && outline->rings.count &&
        (several || (!last && !poly_is_closed(poly_ring_list_at(outline, 0))))) {
        poly_column_text name = poly_column_name(t, g->shape.column);
        poly_reader_note(
            t->reader, g->draft->line,
            "read column %s as telling shapes apart; --columns shape=%s reads them otherwise",
            name.text,
            several && g->ring.column >= 0 ? poly_column_name(t, g->ring.column).text : "none");
        g->doubtful = false;
    }
}

static void end_shape(grouping *g, bool last)
{
    poly_reader *reader = g->table->reader;
    poly_draft *draft = g->draft;
    check_count(g);
    poly_coordinates_end(&g->coordinates, draft);
    if (reader->source->failure.status != POLY_OK || reader->failure.status != POLY_OK) {
        poly_draft_free(draft); /* there may have been more of it */
    } else if (reader->want == POLY_SHAPES) {
        poly_draft_end_ring(draft, false);
        note_keys(g, last);
        poly_dividers_deliver(&g->dividers, draft,
                              g->part.column >= 0 && g->ring.column >= 0 ? g->parts : 0);
    } else {
        poly_totals_end(&g->attributes.totals, g->table, draft);
        poly_reader_deliver(reader, draft);
    }
    g->draft = NULL;
}

static void begin_shape(grouping *g, const poly_row *row, bool new_name)
{
    poly_reader *reader = g->table->reader;
    if (!(g->draft = poly_reader_begin(reader, row->line)))
        return;
    g->parts = 1;
    g->draft->whole_set = reader->want == POLY_VECTORS;
    poly_draft_set_crs(g->draft, g->coordinates.degrees ? &POLY_ASSUMED_DEGREES : NULL);
    poly_reader_name(reader, g->draft, poly_text_string(&g->shape.value), g->shape.value.count);
    if (reader->group)
        poly_reader_group(reader, g->draft, poly_text_string(&g->group.value));
    /* Most columns here are about corners, so they are no advice for naming shapes. */
    if (reader->columns.fields || reader->columns.show)
        poly_list_columns(g->table, row, g->coordinates.columns.items, g->draft);
    bool known = false;
    if (new_name && g->shape.column >= 0 && g->numbering < 0 && !reader->room &&
        !poly_set_add(&g->seen, poly_hash_text(0, poly_text_string(&g->shape.value)), &known))
        poly_reader_no_memory(reader);
    if (known)
        poly_draft_reject(g->draft, row->line, POLY_BAD_INPUT,
                          "the rows of this shape are not together, so a result for its earlier "
                          "rows is not one for the whole: sort the table by shape, with sort -s");
}

/* Of two such lines together, the first counts dimensions or rings, and so has no rows. */
static bool take_count(grouping *g, const poly_row *row)
{
    const char *cell = row->cells.items[0];
    if (!g->table->counted || row->cells.count != 1 || cell[strspn(cell, "0123456789")])
        return false;
    check_count(g);
    g->count_line = row->line;
    g->promised = strtoul(cell, NULL, 10);
    g->rows = 0;
    return true;
}

/* The draft is the whole set, and so its own id is free to hold the name on the way. */
static void read_point(grouping *g, poly_row *row)
{
    poly_draft *draft = g->draft;
    if (!poly_draft_add_point(draft, g->coordinates.values.items, g->coordinates.columns.count,
                              row->line))
        return;
    poly_read_attributes(g->table, &g->attributes, row, draft);
    if (g->attributes.name < 0)
        return;
    const char *name = poly_row_cell(row, g->attributes.name);
    poly_reader_name(g->table->reader, draft, name, strlen(name));
    poly_draft_name_point(draft, draft->id.items, draft->id.count);
    draft->id.count = 0;
}

static void read_row(grouping *g, poly_row *row)
{
    if (g->table->counted)
        row->blanks = !g->rows;
    bool new_name = key_changes(g, &g->shape, row), new_part = key_changes(g, &g->part, row),
         new_ring = key_changes(g, &g->ring, row), new_group = key_changes(g, &g->group, row);
    if (g->draft && (new_name || new_group || strcmp(poly_row_cell(row, g->numbering), "0") == 0))
        end_shape(g, false);
    if (!g->draft) {
        begin_shape(g, row, new_name);
    } else if (new_part || new_ring) {
        poly_draft_end_ring(g->draft, false);
        g->parts += new_part;
    }
    g->rows++;
    if (!g->draft || !poly_coordinates_read(&g->coordinates, row, g->draft))
        return;
    const double *values = g->coordinates.values.items;
    if (g->draft->want != POLY_SHAPES)
        read_point(g, row);
    else if (poly_draft_add_corner(g->draft, (poly_point){values[0], values[1]}))
        poly_dividers_watch(&g->dividers, row, g->draft->outline.corners.count - 1);
}

static void check_row_names(poly_table *t)
{
    if (!poly_table_is_wider(t))
        return;
    const poly_row *first = poly_table_peek(t, 0), *second = poly_table_peek(t, 1);
    bool numbered = strcmp(first->cells.items[0], "1") == 0 && second &&
                    strcmp(second->cells.items[0], "2") == 0;
    if (!first->quoted && !numbered && poly_row_numbers(first, 0, 1))
        return;
    if (!first->quoted)
        poly_reader_note(t->reader, first->line,
                         "the rows have one cell more than the header, so the first is read as a "
                         "row name, as R writes it");
    poly_table_add_row_names(t);
}

static void start_dividers(grouping *g)
{
    const poly_reader *reader = g->table->reader;
    const int *axes = g->coordinates.columns.items;
    bool shapes = g->shape.column == POLY_NO_COLUMN && g->numbering < 0 &&
                  !reader->roles.names[POLY_SHAPE_ROLE];
    g->dividers = (poly_dividers){.table = g->table,
                                  .divides_shapes = shapes && !reader->room,
                                  .divides_rings = !reader->roles.names[POLY_RING_ROLE]};
    for (int i = 0; (size_t)i < g->coordinates.width; i++)
        if (i != axes[0] && i != axes[1] && i != g->shape.column && i != g->part.column &&
            i != g->ring.column)
            poly_dividers_add(&g->dividers, i);
    if (g->shape.column != POLY_BLANK_LINES && g->part.column != POLY_BLANK_LINES &&
        g->ring.column != POLY_BLANK_LINES)
        poly_dividers_add(&g->dividers, POLY_BLANK_LINES);
}

/* Qhull also takes the dimension and the number of points on one line. */
static void check_qhull_line(grouping *g, const double *first, long line)
{
    double others = (double)g->rows - 1;
    if (!g->table->header.cells.count && !g->table->counted && g->coordinates.width == 2 &&
        others > 2 && first[0] == 2 && first[1] == others)
        poly_reader_note(g->table->reader, line,
                         "read this line as a point; if it is Qhull's dimension and count, put "
                         "those on two lines");
}

void poly_read_coordinate_table(poly_table *t)
{
    grouping g = {.table = t, .coordinates = {.table = t}};
    check_row_names(t);
    choose_keys(&g);
    g.attributes = poly_find_attributes(t);
    g.group.column = g.attributes.fields[POLY_GROUP_FIELD];
    bool ready = !t->reader->stopped &&
                 poly_coordinates_choose(&g.coordinates,
                                         t->reader->weight ? g.attributes.fields[POLY_WEIGHT_FIELD]
                                                           : g.shape.column);
    if (ready && t->reader->want == POLY_SHAPES)
        start_dividers(&g);
    else if (ready && g.coordinates.columns.count == 2)
        poly_attributes_begin(t, &g.attributes, g.coordinates.columns.items);
    double first[2] = {0, 0};
    long first_line = 0;
    for (poly_row *row; ready && (row = poly_table_next(t));) {
        if (take_count(&g, row))
            continue;
        read_row(&g, row);
        /* With no shape column, nothing after an error can be of use. */
        if (!g.draft || (g.draft->error.status != POLY_OK && g.shape.column == POLY_NO_COLUMN &&
                         g.numbering < 0)) {
            g.count_line = 0;
            break;
        }
        if (!first_line && g.draft->error.status == POLY_OK && g.coordinates.columns.count == 2) {
            memcpy(first, g.coordinates.values.items, sizeof first);
            first_line = row->line;
        }
    }
    if (g.draft && g.count_line && !g.rows && g.promised)
        poly_draft_reject(g.draft, g.count_line, POLY_BAD_INPUT,
                          "this line seems to count the rows after it, but there are none");
    if (g.draft) {
        check_qhull_line(&g, first, first_line);
        end_shape(&g, true);
    }
    poly_coordinates_free(&g.coordinates);
    poly_dividers_free(&g.dividers);
    POLY_FREE(g.shape.value.items, g.part.value.items, g.ring.value.items, g.group.value.items,
              g.seen.slots);
}
