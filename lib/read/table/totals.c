/* A row is suspect if one of its numbers is the sum of those in all the rows before it, or, for the
 * first row, after it. Chance does that too, as with the weights 10, 10 and 20. So a row is refused
 * only if there is a second sign, and otherwise gets a warning. */
#include "read/table/totals.h"

#include "read/table/cell.h"
#include "read/table/names.h"

#include <math.h>
#include <string.h>

/* clang-format off */
#define TOTAL_WORDS \
    "total totals subtotal sum summe gesamt insgesamt gesamtergebnis ergebnis totale totaal totalt " \
    "totaux totales somme suma soma summa ialt razem ogółem celkem összesen yhteensä toplam " \
    "итого Итого всего Всего 合计 总计 合計 総計 합계"
/* clang-format on */

/* A total of decimals may have been rounded after it was summed, and a mean place certainly has. */
#define SUM_TOLERANCE 1e-4
#define PLACE_TOLERANCE 2e-3 /* of the width plus the height of all the points */

enum { MANY_ROWS = 5, LARGE_SUM = 1000 };

typedef enum suspicion { NONE, WEAK, STRONG } suspicion;

void poly_totals_begin(poly_totals *s, poly_table *t, int weight, const int axes[2])
{
    *s = (poly_totals){.columns = {weight},
                       .count = weight >= 0,
                       .box = poly_ring_box((poly_ring){NULL, 0, false})};
    const poly_row *row = poly_table_peek(t, 1);
    for (int i = 0; row && (size_t)i < row->cells.count && s->count < POLY_SUMMED_COLUMNS; i++)
        if (i != weight && i != axes[0] && i != axes[1] &&
            poly_row_numbers(row, (size_t)i, (size_t)i + 1))
            s->columns[s->count++] = i;
}

static bool is_labelled(const poly_row *row)
{
    for (size_t i = 0; i < row->cells.count; i++) {
        const char *cell = row->cells.items[i];
        if (!poly_is_digit(*cell) && cell[strspn(cell, "-.0123456789")] && strnlen(cell, 60) < 60 &&
            poly_has_word(cell, TOTAL_WORDS))
            return true;
    }
    return false;
}

static bool is_sum(double value, double sum)
{
    return value != 0 &&
           fabs(value - sum) <=
               (sum == floor(sum) && value == floor(value) ? 0 : SUM_TOLERANCE * fabs(sum));
}

static bool is_near(const poly_totals *s, poly_point p, poly_point sum, double divisor)
{
    double size = s->box.high.x - s->box.low.x + s->box.high.y - s->box.low.y;
    return size > 0 &&
           fabs(p.x - sum.x / divisor) + fabs(p.y - sum.y / divisor) <= PLACE_TOLERANCE * size;
}

/* With subtotals among the others, a grand total is only half of their sum. */
static suspicion judge(const poly_totals *s, const poly_summed_row *row,
                       const poly_summed_row *others, int *column)
{
    int matches = 0;
    bool unlikely = false, plain = false, halved = false;
    for (int k = s->count - 1; k >= 0; k--) {
        double value = row->numbers[k];
        halved |= others->terms[k] > 2 && is_sum(2 * value, others->numbers[k]);
        if (others->terms[k] < 2 || !is_sum(value, others->numbers[k]))
            continue;
        *column = s->columns[k];
        matches += others->terms[k] > 2;
        unlikely |= others->terms[k] >= MANY_ROWS && fabs(value) >= LARGE_SUM;
        plain |=
            others->terms[k] > 2 || !is_sum(value, 3 * s->first.numbers[k]); /* not just 1, 2, 3 */
    }
    bool summed = *column >= 0;
    if (others->rows < 2 || !(summed || row->labelled))
        return NONE;
    bool central = is_near(s, row->at, others->at, (double)others->rows) ||
                   is_near(s, row->at, others->at, 1) ||
                   is_near(s, row->at, others->weighted, others->numbers[0]);
    if (row->labelled ? summed || halved || central
                      : unlikely || matches > 1 || (central && fabs(row->numbers[0]) >= LARGE_SUM))
        return STRONG;
    return plain ? WEAK : NONE;
}

static void report(const poly_totals *s, const poly_table *t, const poly_summed_row *row,
                   const poly_summed_row *others, bool at_end, poly_draft *draft)
{
    int column = POLY_NO_COLUMN;
    suspicion verdict = judge(s, row, others, &column);
    if (verdict == STRONG)
        poly_draft_reject(
            draft, row->line, POLY_BAD_INPUT,
            "this looks like a row of totals, not a point, since it sums up other rows: remove it");
    else if (verdict == WEAK && at_end && draft->error.status == POLY_OK)
        poly_reader_note(t->reader, row->line,
                         "read this row as a point, though its number in column %s is the sum of "
                         "all the others; if it is a row of totals, remove it",
                         poly_column_name(t, column).text);
}

static void add_up(poly_summed_row *sum, const poly_summed_row *row, int count)
{
    for (int k = 0; k < count; k++) {
        sum->numbers[k] += row->numbers[k];
        sum->terms[k] += row->numbers[k] != 0;
    }
    sum->at = (poly_point){sum->at.x + row->at.x, sum->at.y + row->at.y};
    sum->weighted = (poly_point){sum->weighted.x + row->numbers[0] * row->at.x,
                                 sum->weighted.y + row->numbers[0] * row->at.y};
    sum->rows++;
}

void poly_totals_add(poly_totals *s, const poly_table *t, const poly_row *row, poly_draft *draft)
{
    const char *first = row->cells.items[0];
    if (poly_is_letter(*first) && poly_is_one_of(first, strlen(first), "total totals total: sum"))
        poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                          "\"%s\" looks like a row of totals, not a point: remove or rename it",
                          first);
    if (draft->error.status != POLY_OK || !draft->lines.count || draft->want != POLY_POINTS)
        return;
    if (s->last.line) {
        add_up(&s->before_last, &s->last, s->count);
        s->box = poly_box_with(s->box, s->last.at);
    }
    const double *at = draft->coordinates.items + draft->coordinates.count - 2;
    s->last =
        (poly_summed_row){.at = {at[0], at[1]}, .line = row->line, .labelled = is_labelled(row)};
    for (int k = 0; k < s->count; k++)
        if (k == 0 && draft->weights.count)
            s->last.numbers[k] = draft->weights.items[draft->weights.count - 1];
        else if (!poly_cell_number(poly_row_cell(row, s->columns[k]), &s->last.numbers[k], NULL))
            s->last.numbers[k] = 0;
    if (s->first.line)
        add_up(&s->after_first, &s->last, s->count);
    else
        s->first = s->last;
    report(s, t, &s->last, &s->before_last, false, draft);
}

void poly_totals_end(const poly_totals *s, poly_table *t, poly_draft *draft)
{
    report(s, t, &s->first, &s->after_first, true, draft);
    report(s, t, &s->last, &s->before_last, true, draft);
}
