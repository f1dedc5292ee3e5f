/* Most numbers speak for themselves: 2.5, 0,432, 1,215,300 or 1.234,5. Only one like 2.432 needs
 * the rest of its column, and only then is the table read ahead. */
#include "read/table/separators.h"

#include "read/table/cell.h"

#include <math.h>
#include <string.h>

static const char marks[] = ".,";

/* The length of the separator of thousands at `text`, or 0. */
static size_t separator_at(const char *text)
{
    static const char *const all[] = {
        ".", ",", "'", " ", "\xc2\xa0", "\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99"};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        if (strncmp(text, all[i], strlen(all[i])) == 0)
            return strlen(all[i]);
    return 0;
}

/* Reads a cell as digits in groups, with perhaps decimals after another mark. Groups of two may
 * come before the last, as in India. Returns the first byte of the separator, or 0. */
static char read_grouped(const char *cell, double *value, char *decimal)
{
    char digits[64];
    size_t count = strspn(cell, "0123456789"), last = 0;
    const char *at = cell + count, *separator = at;
    size_t length = separator_at(separator);
    if (!count || count > 3 || *cell == '0' || !length || strlen(cell) >= sizeof digits)
        return 0;
    memcpy(digits, cell, count);
    while (strncmp(at, separator, length) == 0 &&
           ((last = strspn(at + length, "0123456789")) == 3 || last == 2)) {
        memcpy(digits + count, at + length, last);
        count += last;
        at += length + last;
    }
    *decimal = *at;
    stpcpy(digits + count, at);
    bool good = last == 3 && (!*at || (*at != *separator && strchr(marks, *at)));
    return (char)(good && poly_cell_number(digits, value, NULL) ? *separator : 0);
}

/* False if the column has shown the opposite before. */
static bool learn(poly_separators *s, char mark, poly_meaning meaning)
{
    poly_meaning *known = &s->meaning[mark == ','];
    if (mark != '.' && mark != ',')
        return true;
    *known = *known ? *known : meaning;
    return *known == meaning;
}

typedef struct reading {
    double value, as_thousands;
    char doubt; /* the mark that may have either meaning, or 0 */
    bool consistent;
} reading;

static reading study(poly_separators *s, const char *cell)
{
    reading r = {NAN, NAN, 0, true};
    const char *mark;
    char decimal = 0;
    if (!poly_cell_number(cell, &r.value, &mark)) {
        char separator = read_grouped(cell, &r.value, &decimal);
        r.value = separator ? r.value : NAN;
        r.consistent =
            !separator || (learn(s, separator, POLY_THOUSANDS) && learn(s, decimal, POLY_DECIMALS));
    } else if (!mark) {
        s->whole = true;
        s->long_run |= r.value >= 1000;
    } else if (read_grouped(cell, &r.as_thousands, &decimal)) {
        r.doubt = *mark;
        s->padded[*mark == ','] |= mark[3] == '0';
    } else {
        r.consistent = learn(s, *mark, POLY_DECIMALS);
    }
    return r;
}

static bool study_row(void *context, const poly_row *row)
{
    poly_separators *s = context;
    if (row->width >= s->width && row->width <= s->width + 1)
        study(s, poly_row_cell(row, s->column));
    return !s->meaning[0] && !s->meaning[1];
}

poly_separators poly_separators_begin(poly_table *t, int column)
{
    poly_separators s = {.column = column, .width = t->header.width};
    const poly_row *row;
    const char *mark;
    for (size_t r = 0; (row = poly_table_peek(t, r)); r++) {
        s.width = t->header.width ? s.width : row->width;
        for (size_t i = 0; i < row->cells.count; i++)
            if (poly_cell_number(row->cells.items[i], &(double){0}, &mark) && mark &&
                !poly_may_mark_thousands(row->cells.items[i], mark))
                s.elsewhere[*mark == ','] = true;
    }
    return s;
}

/* No program writes both 892 and 15.300 for decimals: it pads all numbers, or none. `sure` is
 * cleared where the answer rests on such habits. */
static poly_meaning decide(const poly_table *t, const poly_separators *s, int k, bool *sure)
{
    if (s->meaning[k])
        return s->meaning[k];
    if (s->meaning[!k])
        return s->meaning[!k] == POLY_DECIMALS ? POLY_THOUSANDS : POLY_DECIMALS;
    bool grouped = s->whole && s->padded[k] && !s->long_run;
    *sure = !grouped && s->elsewhere[k] && (s->long_run || !s->whole || !k);
    if (grouped)
        return POLY_THOUSANDS;
    return s->elsewhere[k] || (!k && !s->elsewhere[1] && t->delimiter != ';') ? POLY_DECIMALS
                                                                              : POLY_UNDECIDED;
}

double poly_read_count(poly_table *t, poly_separators *s, poly_row *row, poly_draft *draft)
{
    reading r = study(s, poly_row_cell(row, s->column));
    if (r.doubt && !s->meaning[0] && !s->meaning[1] && !s->scanned) {
        poly_row_hold(row);
        if (row->problem)
            poly_draft_no_memory(draft);
        poly_table_scan(t, study_row, s);
        s->scanned = true;
    }
    const char *cell = poly_row_cell(row, s->column), *name = r.doubt == ',' ? "comma" : "point";
    if (!r.consistent)
        poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                          "the weight \"%s\" has its decimal mark or its separator of thousands "
                          "unlike the other weights",
                          poly_excerpt(cell).text);
    if (!r.doubt)
        return r.value;
    bool sure = true;
    poly_meaning meaning = decide(t, s, r.doubt == ',', &sure);
    if (!meaning)
        poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                          "the %s in the weight \"%s\" may mark decimals or thousands: write "
                          "weights with no separators of thousands, and their decimal marks like "
                          "those of the coordinates",
                          name, poly_excerpt(cell).text);
    else if (!sure && !s->noted)
        poly_reader_note(t->reader, row->line, "read the %s in weights such as \"%s\" as %s", name,
                         poly_excerpt(cell).text,
                         meaning == POLY_THOUSANDS
                             ? "a separator of thousands, not a decimal mark"
                             : "a decimal mark, not a separator of thousands");
    s->noted |= !sure;
    return meaning == POLY_THOUSANDS ? r.as_thousands : r.value;
}
