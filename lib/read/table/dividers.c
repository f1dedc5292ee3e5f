/* A divider cuts the rows into runs of three or more, on average. It is weighed the first time that
 * it would cut a ring, and that verdict holds for the rest of the table:
 *
 * 1. Rows that fall into closed loops are those rings, and nothing else cuts them.
 * 2. Otherwise a divider cuts them if they are no valid ring as they are but its runs are, or if
 * its runs make a valid shape with a hole.
 * 3. If no column is named for shapes, the finest divider that cuts only between rings, never has a
 *    value twice, and keeps each hole with its shell tells the shapes apart. */
#include "read/table/dividers.h"

#include "read/table/names.h"
#include "shape/nest.h"

#include <string.h>

enum { MOST_DIVIDERS = 64, TRIAL = 16 }; /* cuts, before short runs rule a divider out */

typedef struct cut {
    size_t corner;
    size_t value; /* an offset in `values` */
    long line;
} cut;

typedef enum verdict { UNDECIDED, USED, IGNORED } verdict;

typedef struct poly_divider {
    int column, blanks; /* the latter is how many blank lines it takes */
    verdict verdict;
    POLY_ARRAY(cut) cuts; /* the first is at corner 0 */
    poly_text values;
} divider;

/* One draft as it is being divided. */
typedef struct division {
    poly_dividers *dividers;
    poly_draft *draft;
    const poly_point *corners;
    size_t count;
    bool *starts; /* for each corner, whether a ring starts there */
    POLY_ARRAY(poly_ring) rings;
    bool failed;
} division;

void poly_dividers_add(poly_dividers *d, int column)
{
    d->has_columns |= column >= 0;
    if ((!d->divides_shapes && !d->divides_rings) || (column >= 0 && d->all.count >= MOST_DIVIDERS))
        return;
    bool certain = column < 0 && (d->table->counted || d->table->reader->room);
    if (!POLY_PUSH(
            d->all,
            (divider){.column = column, .blanks = 1, .verdict = certain ? USED : UNDECIDED}) ||
        (column < 0 && d->divides_shapes &&
         !POLY_PUSH(d->all, (divider){.column = column, .blanks = 2})))
        poly_reader_no_memory(d->table->reader);
}

void poly_dividers_watch(poly_dividers *d, const poly_row *row, size_t corner)
{
    for (size_t i = 0; i < d->all.count; i++) {
        divider *v = &d->all.items[i];
        if (v->verdict == IGNORED)
            continue;
        const char *cell = poly_row_cell(row, v->column);
        if (corner == 0)
            v->cuts.count = v->values.count = 0;
        else if (!v->cuts.count ||
                 (v->column < 0
                      ? row->blanks < v->blanks
                      : !*cell || strcmp(cell, v->values.items +
                                                   v->cuts.items[v->cuts.count - 1].value) == 0))
            continue;
        bool ok = POLY_PUSH(v->cuts, (cut){corner, v->values.count, row->line});
        poly_text_add(&v->values, cell, strlen(cell) + 1);
        if (!ok || v->values.failed)
            poly_reader_no_memory(d->table->reader);
        if (!ok || v->values.failed ||
            (v->verdict == UNDECIDED && v->cuts.count > TRIAL && 3 * (v->cuts.count - 1) > corner))
            v->verdict = IGNORED;
    }
}

static bool same(poly_point a, poly_point b)
{
    return a.x == b.x && a.y == b.y;
}

bool poly_is_closed(poly_ring ring)
{
    return ring.count > 3 && same(ring.points[0], ring.points[ring.count - 1]);
}

/* Sets `rings` to the runs between the starts. */
static void list_rings(division *s, const bool *starts)
{
    s->rings.count = 0;
    for (size_t first = 0, i = 1; i <= s->count; i++) {
        if (i < s->count && !starts[i])
            continue;
        s->failed |= !POLY_PUSH(s->rings, (poly_ring){s->corners + first, i - first, false});
        first = i;
    }
}

/* The length of the closed loop that starts some corners, or 0. */
static size_t loop_length(const poly_point *corners, size_t count)
{
    for (size_t i = 3; i < count; i++)
        if (same(corners[i], corners[0]) && !same(corners[i - 1], corners[0]))
            return i + 1;
    return 0;
}

/* Cuts each ring that is nothing but closed loops. Returns whether all rings are then closed. */
static bool cut_loops(division *s)
{
    bool closed = true;
    list_rings(s, s->starts);
    for (size_t r = 0; r < s->rings.count; r++) {
        poly_ring ring = s->rings.items[r];
        size_t at = 0;
        for (size_t length; (length = loop_length(ring.points + at, ring.count - at));)
            at += length;
        closed &= at == ring.count || poly_is_closed(ring);
        for (size_t i = 0; at == ring.count && i < at;
             i += loop_length(ring.points + i, ring.count - i))
            s->starts[ring.points + i - s->corners] = true;
    }
    return closed;
}

static bool is_valid(division *s, const poly_ring *rings, size_t count)
{
    poly_shape *shape;
    poly_status status = poly_shape_new(rings, count, &shape, NULL);
    s->failed |= status == POLY_NO_MEMORY;
    if (status == POLY_OK)
        poly_shape_free(shape);
    return status == POLY_OK;
}

static size_t count_invalid(division *s, const bool *starts)
{
    size_t invalid = 0;
    list_rings(s, starts);
    for (size_t r = 0; r < s->rings.count; r++)
        invalid += !is_valid(s, &s->rings.items[r], 1);
    return invalid;
}

/* The holes, if the rings together are a valid shape; else -1. */
static long count_holes(division *s, const bool *starts)
{
    long holes = 0;
    list_rings(s, starts);
    if (poly_rings_nest(s->rings.items, s->rings.count, NULL) != POLY_OK ||
        !is_valid(s, s->rings.items, s->rings.count))
        return -1;
    for (size_t r = 0; r < s->rings.count; r++)
        holes += s->rings.items[r].hole;
    return holes;
}

static bool is_live(const division *s, const divider *v)
{
    return v->verdict != IGNORED && v->cuts.count > 1 &&
           (v->verdict == USED || 3 * v->cuts.count <= s->count);
}

static bool cuts_a_ring(const division *s, const divider *v)
{
    for (size_t i = 0; i < v->cuts.count; i++)
        if (!s->starts[v->cuts.items[i].corner])
            return true;
    return false;
}

static void apply(const divider *v, bool *starts)
{
    for (size_t i = 0; i < v->cuts.count; i++)
        starts[v->cuts.items[i].corner] = true;
}

/* Rule 2. An undecided divider that cuts further may be needed too, as a ring's number needs its
 * shape's. */
static verdict weigh(division *s, const divider *v, bool invalid)
{
    const poly_dividers *d = s->dividers;
    bool *trial = POLY_NEW(bool, s->count), good = false;
    s->failed |= !trial;
    for (int together = 0; trial && !good && together <= invalid; together++) {
        memcpy(trial, s->starts, s->count);
        for (const divider *w = d->all.items; w < d->all.items + d->all.count; w++)
            if (w == v || (together && is_live(s, w)))
                apply(w, trial);
        size_t bad = invalid ? count_invalid(s, trial) : 0;
        good =
            invalid ? 2 * bad <= s->rings.count && (together || !bad) : count_holes(s, trial) > 0;
    }
    free(trial);
    return good ? USED : IGNORED;
}

/* Returns a divider that was weighed and not used, or null. */
static const divider *cut_rings(division *s)
{
    poly_dividers *d = s->dividers;
    const divider *unused = NULL;
    for (divider *v = d->all.items; v < d->all.items + d->all.count; v++)
        if (v->verdict == USED)
            apply(v, s->starts);
    if ((d->divides_rings || d->divides_shapes) && cut_loops(s))
        return NULL;
    for (divider *v = d->all.items; v < d->all.items + d->all.count; v++) {
        if (!is_live(s, v) || !cuts_a_ring(s, v))
            continue;
        bool invalid = count_invalid(s, s->starts) > 0;
        if ((v->verdict = weigh(s, v, invalid)) == USED)
            apply(v, s->starts);
        else if (!unused)
            unused = v;
    }
    return unused;
}

static bool has_distinct_values(division *s, const divider *v)
{
    poly_set seen = {0};
    bool known = false;
    for (size_t i = 0; v->column >= 0 && i < v->cuts.count && !known && !s->failed; i++)
        s->failed |= !poly_set_add(
            &seen, poly_hash_text(0, v->values.items + v->cuts.items[i].value), &known);
    free(seen.slots);
    return !known;
}

static bool keeps_holes(division *s, const divider *v, const int32_t *parent)
{
    for (size_t r = 0, next = 1; r < s->rings.count; r++) {
        while (next < v->cuts.count &&
               s->corners + v->cuts.items[next].corner <= s->rings.items[r].points)
            next++;
        size_t at = parent[r] < 0 ? v->cuts.items[next - 1].corner
                                  : (size_t)(s->rings.items[parent[r]].points - s->corners);
        if (at < v->cuts.items[next - 1].corner ||
            (next < v->cuts.count && at >= v->cuts.items[next].corner))
            return false;
    }
    return true;
}

/* Rule 3. Failing that, the coarsest is taken if the rings are no valid shape together. Two blank
 * lines always divide shapes, as they divide gnuplot's data sets. */
static const divider *choose_shapes(division *s)
{
    const poly_dividers *d = s->dividers;
    const divider *finest = NULL, *coarsest = NULL;
    list_rings(s, s->starts);
    int32_t *parent = POLY_NEW(int32_t, s->rings.count);
    s->failed |= !parent || !poly_find_parents(s->rings.items, s->rings.count, parent);
    for (const divider *v = d->all.items; !s->failed && v < d->all.items + d->all.count; v++) {
        if (!is_live(s, v) || cuts_a_ring(s, v) || !has_distinct_values(s, v))
            continue;
        if (!coarsest || v->cuts.count < coarsest->cuts.count)
            coarsest = v;
        if (v->blanks == 2 || ((!finest || v->cuts.count > finest->cuts.count) &&
                               (!d->divides_rings || keeps_holes(s, v, parent))))
            finest = v;
    }
    free(parent);
    return finest || !coarsest || count_holes(s, s->starts) >= 0 ? finest : coarsest;
}

static void note_reading(division *s, const divider *shapes, const divider *unused,
                         bool cut_further)
{
    poly_dividers *d = s->dividers;
    const divider *v = shapes ? shapes : cut_further ? NULL : unused;
    for (const divider *w = d->all.items; !v && cut_further && w < d->all.items + d->all.count; w++)
        v = is_live(s, w) && !cuts_a_ring(s, w) ? w : NULL;
    if (d->noted || d->table->reader->room || (!v && !cut_further))
        return;
    d->noted = true;
    poly_reader *reader = d->table->reader;
    if (!v) {
        poly_reader_note(
            reader, s->draft->line,
            "the corners fall into closed loops, which are read as the rings of one shape; for "
            "several, --columns shape=NAME names a column that tells them apart");
        return;
    }
    poly_column_text name = poly_column_name(d->table, v->column);
    const char *what = v->column >= 0      ? "column "
                       : d->table->counted ? "the lines with counts"
                       : v->blanks == 2    ? "pairs of blank lines"
                                           : "blank lines",
               *which = v->column >= 0 ? name.text : "";
    long line = v->cuts.items[1].line;
    if (shapes)
        poly_reader_note(
            reader, line,
            "read %s%s as telling shapes apart; --columns shape=none,ring=%s makes them one shape",
            what, which, name.text);
    else if (cut_further)
        poly_reader_note(reader, line,
                         "read %s%s as telling the rings of one shape apart; --columns shape=%s "
                         "makes a shape of each",
                         what, which, name.text);
    else
        poly_reader_note(reader, line,
                         "%s%s may divide the corners, but they are read as one ring; --columns "
                         "shape=%s or ring=%s divides them",
                         what, which, name.text, name.text);
}

static void finish(poly_dividers *d, poly_draft *draft, size_t parts)
{
    poly_reader *reader = d->table->reader;
    if (poly_draft_nest(draft, 0) && parts && poly_draft_shells(draft) < parts && !d->noted_parts &&
        !reader->room) {
        poly_reader_note(
            reader, draft->line,
            "read a ring that lies inside another as a hole, although its part is not the same");
        d->noted_parts = true;
    }
    if (draft->outline.rings.count > 1 || d->has_columns)
        draft->advice = "if these rows are several shapes, --columns shape=NAME tells them apart; "
                        "if they are one, --repair can make it valid";
    poly_reader_deliver(reader, draft);
}

/* Delivers a new draft for each run of `shapes`, or one for all if that is null. */
static void deliver_runs(division *s, const divider *shapes, bool lines)
{
    poly_reader *reader = s->dividers->table->reader;
    poly_crs crs = poly_draft_crs(s->draft);
    list_rings(s, s->starts);
    for (size_t run = 0, r = 0; r < s->rings.count && !reader->stopped; run++) {
        poly_draft *draft =
            poly_reader_begin(reader, shapes ? shapes->cuts.items[run].line : s->draft->line);
        if (!draft)
            return;
        if (shapes)
            poly_reader_name(reader, draft, shapes->values.items + shapes->cuts.items[run].value,
                             strlen(shapes->values.items + shapes->cuts.items[run].value));
        else
            poly_text_put(&draft->id, poly_text_string(&s->draft->id));
        poly_draft_set_crs(draft, &crs);
        if (!shapes)
            poly_text_add(&draft->columns, s->draft->columns.items, s->draft->columns.count);
        else if (reader->columns.fields)
            poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                              "--fields needs to know which rows are one shape; --columns "
                              "shape=NAME names the column that tells");
        if (s->draft->group.count)
            poly_reader_group(reader, draft, s->draft->group.items);
        size_t end =
            shapes && run + 1 < shapes->cuts.count ? shapes->cuts.items[run + 1].corner : s->count;
        for (; r < s->rings.count && s->rings.items[r].points < s->corners + end; r++)
            if (poly_draft_add_ring(draft, s->rings.items[r]))
                draft->outline.rings.items[draft->outline.rings.count - 1].open = lines;
        if (s->failed)
            poly_draft_no_memory(draft);
        finish(s->dividers, draft, 0);
    }
}

void poly_dividers_deliver(poly_dividers *d, poly_draft *draft, size_t parts)
{
    poly_ring_list *outline = &draft->outline;
    division s = {d, draft, outline->corners.items, outline->corners.count, NULL, {0}, false};
    const divider *shapes = NULL;
    bool cut_further = false;
    if (draft->error.status == POLY_OK &&
        !(s.failed = !POLY_RESERVE(d->all, 1) || !(s.starts = POLY_ZEROED(bool, s.count)))) {
        for (size_t r = 0; r < outline->rings.count; r++)
            s.starts[r ? outline->rings.items[r - 1].end : 0] = true;
        const divider *unused = cut_rings(&s);
        shapes = d->divides_shapes ? choose_shapes(&s) : NULL;
        list_rings(&s, s.starts);
        cut_further = s.rings.count > outline->rings.count && (d->divides_rings || shapes);
        note_reading(&s, shapes, unused, cut_further);
    }
    if (s.failed)
        poly_draft_no_memory(draft);
    if (!s.failed && (shapes || cut_further)) {
        deliver_runs(&s, shapes, draft->takes_lines);
        poly_draft_free(draft);
    } else {
        finish(d, draft, parts);
    }
    if (s.failed)
        poly_reader_no_memory(d->table->reader);
    POLY_FREE(s.starts, s.rings.items);
}

void poly_dividers_free(poly_dividers *d)
{
    for (size_t i = 0; i < d->all.count; i++) {
        free(d->all.items[i].cuts.items);
        poly_text_free(&d->all.items[i].values);
    }
    free(d->all.items);
}
