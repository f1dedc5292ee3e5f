/* Tables with a row for each corner or point. The rows of a shape are together, and so are those
 * of a ring. */
#include "base/set.h"
#include "read/table/table.h"

#include <math.h>
#include <string.h>

#define SHAPE_NAMES "shape shape_id shapeid polygon polygon_id feature feature_id"
#define RING_NAMES "ring ring_id ringid"
#define PART_NAMES "part part_id partid"
#define LABEL_NAMES "id name label index fid"

typedef struct table {
    poly_reader *reader;
    const poly_layout *layout;
    poly_row row;
    POLY_ARRAY(int) columns;      /* of the coordinates */
    POLY_ARRAY(int) text_columns; /* left out, because the first row has text there */
    POLY_ARRAY(double) values;
    size_t width; /* the most cells that a row may have */
    int shape, ring, part, label;
    bool label_on_trial; /* it is the shape column if the first two rows agree in it */

    poly_draft *draft;
    poly_text shape_key, ring_key, key;
    size_t shell;  /* the last ring that is not a hole */
    poly_set seen; /* the shapes so far */

    bool points_seen, commas_seen; /* as decimal marks, beyond doubt */
    long doubtful_line;            /* of a number such as 1,234 */
} table;

static bool choose_vector_columns(table *t)
{
    const poly_row *header = &t->layout->header;
    for (int i = 0; (size_t)i < t->width; i++) {
        const char *name = poly_row_cell(header, i);
        double value;
        bool label = poly_is_one_of(name, strlen(name), LABEL_NAMES) ||
                     (i == 0 && header->cells.count && !*name);
        bool text = *poly_row_cell(&t->row, i) &&
                    !poly_cell_number(poly_row_cell(&t->row, i), &value, NULL);
        if (i == t->shape || label)
            continue;
        if (text && (header->cells.count || i == 0)) {
            poly_error note;
            poly_describe(&note, POLY_OK, "column %d holds text, and is left out", i + 1);
            poly_reader_note(t->reader, t->row.line, note.message);
            if (!POLY_PUSH(t->text_columns, i))
                return false;
        } else if (!POLY_PUSH(t->columns, i)) {
            return false;
        }
    }
    return true;
}

/* Looks at the header and the first row. */
static void choose_columns(table *t)
{
    poly_reader *reader = t->reader;
    const poly_row *header = &t->layout->header;
    t->width = header->cells.count ? header->cells.count : t->row.cells.count;
    t->shape = reader->id_field ? poly_row_find_id_field(header, reader)
                                : poly_row_find(header, SHAPE_NAMES);
    if (reader->want == POLY_POINTS) /* they are one set */
        t->shape = -1;
    t->ring = poly_row_find(header, RING_NAMES);
    t->part = poly_row_find(header, PART_NAMES);
    t->label = poly_row_find(header, "id") >= 0 ? poly_row_find(header, "id")
                                                : poly_row_find(header, "name");
    t->label_on_trial = reader->want == POLY_SHAPES && t->shape < 0 && t->label >= 0;
    int x = poly_find_axis(header, 0), y = poly_find_axis(header, 1);
    bool ok = true;
    if (reader->want == POLY_VECTORS)
        ok = choose_vector_columns(t);
    else if (x >= 0 && y >= 0 && x != y)
        ok = POLY_PUSH(t->columns, x) && POLY_PUSH(t->columns, y);
    else if (t->width == 2)
        ok = POLY_PUSH(t->columns, 0) && POLY_PUSH(t->columns, 1);
    if (!ok || !POLY_RESERVE(t->values, t->columns.count))
        poly_reader_fail(reader, t->row.line, POLY_NO_MEMORY, "out of memory");
    else if (!t->columns.count && reader->want == POLY_VECTORS)
        poly_reader_fail(reader, t->row.line, POLY_BAD_INPUT, "the first row has no numbers");
    else if (!t->columns.count)
        poly_reader_fail(
            reader, t->row.line, POLY_BAD_INPUT,
            "cannot tell which columns are x and y among %zu: add a header that names each once",
            t->width);
}

/* A ring is a hole if it lies in the last shell; otherwise it starts a part. */
static void end_ring(table *t)
{
    poly_draft *draft = t->draft;
    if (!poly_draft_end_ring(draft, false))
        return;
    size_t last = draft->outline.rings.count - 1;
    draft->outline.rings.items[last].hole =
        last > 0 && poly_ring_contains(poly_ring_list_at(&draft->outline, t->shell),
                                       poly_ring_list_at(&draft->outline, last));
    if (!draft->outline.rings.items[last].hole)
        t->shell = last;
}

static void end_shape(table *t)
{
    if (t->reader->want == POLY_SHAPES)
        end_ring(t);
    if (t->doubtful_line && !t->commas_seen)
        poly_draft_reject(t->draft, t->doubtful_line, POLY_BAD_INPUT,
                          "a comma before three digits may mark decimals or thousands: write "
                          "decimal points, or separate the columns with semicolons");
    if (t->reader->source->failure.status != POLY_OK || t->reader->failure.status != POLY_OK)
        poly_draft_free(t->draft); /* there may have been more of it */
    else
        poly_reader_deliver(t->reader, t->draft);
    t->draft = NULL;
    t->doubtful_line = 0;
}

/* Rejects the draft if its shape has had rows before. */
static void check_unseen(table *t)
{
    bool known;
    if (!poly_set_add(&t->seen, poly_hash_text(0, poly_text_string(&t->shape_key)), &known))
        poly_reader_fail(t->reader, t->row.line, POLY_NO_MEMORY, "out of memory");
    else if (known)
        poly_draft_reject(t->draft, t->row.line, POLY_BAD_INPUT,
                          "the rows of this shape are not together, so a result for its earlier "
                          "rows is not one for the whole: sort the table by shape, with sort -s");
}

/* Stores this row's cells in two columns as `kept`, and returns whether they have changed. Empty
 * cells repeat those above, as where a spreadsheet's cells were merged. */
static bool key_changes(table *t, poly_text *kept, int first, int second)
{
    if (!*poly_row_cell(&t->row, first) && !*poly_row_cell(&t->row, second))
        return false;
    t->key.count = 0;
    poly_text_put(&t->key, poly_row_cell(&t->row, first));
    poly_text_format(&t->key, "\n%s", poly_row_cell(&t->row, second));
    if (t->key.failed)
        poly_reader_fail(t->reader, t->row.line, POLY_NO_MEMORY, "out of memory");
    bool changed = strcmp(poly_text_string(&t->key), poly_text_string(kept)) != 0;
    poly_text swapped = *kept;
    *kept = t->key;
    t->key = swapped;
    return changed;
}

static void place_row(table *t)
{
    bool new_shape = key_changes(t, &t->shape_key, t->label_on_trial ? t->label : t->shape, -1);
    bool new_ring = key_changes(t, &t->ring_key, t->ring, t->part);
    if (t->label_on_trial && t->draft) {
        t->label_on_trial = false;
        t->shape = new_shape ? -1 : t->label;
        t->draft->id.count = new_shape ? 0 : t->draft->id.count;
        new_shape = false;
    }
    if (t->draft && new_shape)
        end_shape(t);
    else if (t->draft && new_ring && t->reader->want == POLY_SHAPES)
        end_ring(t);
    if (t->draft || !(t->draft = poly_reader_begin(t->reader, t->row.line)))
        return;
    t->draft->whole_set = true;
    poly_reader_name(t->reader, t->draft, poly_text_string(&t->shape_key), t->shape_key.count);
    check_unseen(t);
}

static bool read_number(table *t, int column, double *value)
{
    const char *cell = poly_row_cell(&t->row, column), *mark;
    if (!poly_cell_number(cell, value, &mark))
        return poly_draft_reject(t->draft, t->row.line, POLY_BAD_INPUT,
                                 "column %d should hold a number, not \"%s\"", column + 1,
                                 poly_excerpt(cell).text);
    if (!isfinite(*value))
        return poly_draft_reject(t->draft, t->row.line, POLY_BAD_INPUT,
                                 "the coordinate \"%s\" is not finite", poly_excerpt(cell).text);
    if (!mark)
        return true;
    const char *digits = cell + strspn(cell, "+-");
    if (*mark == '.')
        t->points_seen = true;
    else if (t->layout->delimiter != ';' && strlen(mark) == 4 && mark - digits <= 3 &&
             *digits != '0')
        t->doubtful_line = t->doubtful_line ? t->doubtful_line : t->row.line;
    else
        t->commas_seen = true;
    if (t->points_seen && t->commas_seen)
        return poly_draft_reject(
            t->draft, t->row.line, POLY_BAD_INPUT,
            "the table has both decimal points and decimal commas, so \"%s\" is ambiguous",
            poly_excerpt(cell).text);
    return true;
}

static void read_row(table *t)
{
    size_t cells = t->row.cells.count;
    if (cells > t->width && *t->row.cells.items[t->width] != '#') {
        poly_draft_reject(t->draft, t->row.line, POLY_BAD_INPUT, "this row has %zu cells, not %zu",
                          cells, t->width);
        return;
    }
    double *values = t->values.items;
    const char *first = t->row.cells.items[0];
    if (t->reader->want != POLY_SHAPES &&
        poly_is_one_of(first, strlen(first), "total totals total: sum"))
        poly_draft_reject(t->draft, t->row.line, POLY_BAD_INPUT,
                          "\"%s\" looks like a row of totals, not a point: remove or rename it",
                          first);
    for (size_t i = 0; i < t->text_columns.count; i++)
        if (poly_cell_number(poly_row_cell(&t->row, t->text_columns.items[i]), values, NULL))
            poly_draft_reject(t->draft, t->row.line, POLY_BAD_INPUT,
                              "column %d has a number here but text on line %ld: correct that, or "
                              "call the column \"name\"",
                              t->text_columns.items[i] + 1, t->draft->line);
    for (size_t i = 0; i < t->columns.count; i++)
        if (!read_number(t, t->columns.items[i], &values[i]))
            return;
    if (t->reader->want == POLY_SHAPES)
        poly_draft_add_corner(t->draft, (poly_point){values[0], values[1]});
    else
        poly_draft_add_point(t->draft, values, t->columns.count, t->row.line);
}

static bool is_data(table *t)
{
    poly_row *row = &t->row;
    const poly_row *header = &t->layout->header;
    for (size_t i = 1; !header->cells.count && i < row->cells.count; i++)
        if (*row->cells.items[i] == '#')
            row->cells.count = i;
    const char *first = row->cells.items[0];
    if (*first == '#' &&
        (!header->cells.count || !first[1] || poly_is_blank(first[1]) || row->cells.count == 1))
        return false;
    int column = t->columns.count ? t->columns.items[0] : -1;
    return !*poly_row_cell(header, column) ||
           strcmp(poly_row_cell(row, column), poly_row_cell(header, column)) != 0;
}

void poly_read_coordinate_table(poly_reader *reader, const poly_layout *layout)
{
    table t = {.reader = reader, .layout = layout};
    while (poly_row_read(&t.row, reader, layout->delimiter)) {
        if (!is_data(&t))
            continue;
        if (!t.columns.count)
            choose_columns(&t);
        if (!reader->stopped)
            place_row(&t);
        if (reader->stopped || !t.draft)
            break;
        read_row(&t);
        /* With no shape column, nothing after an error can be of use. */
        if (t.draft->error.status != POLY_OK && t.shape < 0 && !t.label_on_trial)
            break;
    }
    if (t.draft)
        end_shape(&t);
    poly_row_free(&t.row);
    void *blocks[] = {t.columns.items,  t.text_columns.items, t.values.items, t.shape_key.items,
                      t.ring_key.items, t.key.items,          t.seen.slots};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        free(blocks[i]);
}
