/* A column holds the keys if its values are those of one of the units' fields. Small whole numbers
 * match by chance, so they must match one for one, unless a name or an option vouches for them. */
#include "dissolve/join.h"

#include "common/compare.h"
#include "dissolve/examples.h"
#include "options.h"

#include <strings.h>

typedef struct key_counts {
    size_t distinct, filled; /* of the keys that are not empty */
    bool are_small, are_positions;
} key_counts;

static bool mostly_differ(const key_counts *c)
{
    return is_most(c->distinct, c->filled);
}

bool has_a_row_for_each(size_t rows)
{
    return rows == unit_columns.units->count || rows == unit_columns.positions;
}

/* The least of the keys, or -1 unless all are small numbers. */
static long least_key(const key_list *list)
{
    long least = -1;
    for (size_t r = 0; r < list->count; r++) {
        long number = small_number(list->keys[r]);
        if (number < 0)
            return -1;
        if (!r || number < least)
            least = number;
    }
    return least;
}

bool are_positions(const key_list *list)
{
    long first = has_a_row_for_each(list->count) ? least_key(list) : -1;
    bool *seen = ZEROED(bool, list->count);
    bool fits = first == 0 || first == 1;
    for (size_t r = 0; fits && r < list->count; r++) {
        size_t index = (size_t)(small_number(list->keys[r]) - first);
        fits = index < list->count && !seen[index];
        if (fits)
            seen[index] = true;
    }
    free(seen);
    return fits;
}

bool names_rows(const char *name)
{
    static const char *const names[] = {"",    "X",       "...1",    "Unnamed: 0", "index",
                                        "row", "rowname", "level_0", "row.names",  "rn"};
    for (size_t i = 0; name && i < sizeof names / sizeof *names; i++)
        if (strcasecmp(name, names[i]) == 0)
            return true;
    return false;
}

const char *field_name(const unit_field *field)
{
    if (field->name)
        return field->name;
    return command_line.id_field ? command_line.id_field : "id";
}

static size_t index_of_unit(size_t unit, size_t rows)
{
    const item_list *units = unit_columns.units;
    return rows == units->count ? unit : units->items[unit]->position - 1;
}

static join new_join(size_t rows, const unit_field *field)
{
    return (join){rows, ZEROED(int32_t, unit_columns.units->count), ZEROED(int32_t, rows), field};
}

void join_free(join *j)
{
    free(j->row_of_unit);
    free(j->first_row);
    *j = (join){.rows = 0};
}

/* With no list, each row has the position at which it stands. */
static join join_by_position(const key_list *list, size_t rows)
{
    join j = new_join(rows, NULL);
    int32_t *row_at = ZEROED(int32_t, rows);
    long first = list ? least_key(list) : 0;
    for (int32_t r = 0; (size_t)r < rows; r++) {
        long position = list ? small_number(list->keys[r]) - first : r;
        row_at[position] = r;
        j.first_row[r] = -1;
    }
    for (size_t i = 0; i < unit_columns.units->count; i++) {
        int32_t row = row_at[index_of_unit(i, rows)];
        j.row_of_unit[i] = row;
        j.first_row[row] = row;
    }
    free(row_at);
    return j;
}

join join_in_order(size_t rows)
{
    return join_by_position(NULL, rows);
}

static void warn_of_rows(const join *j, const key_list *list, const char *path)
{
    examples unknown = {0, ""}, repeated = {0, ""}, numbers = {0, ""};
    for (int32_t r = 0; (size_t)r < list->count; r++) {
        if (j->first_row[r] < 0)
            add_example(&unknown, list->keys[r]);
        else if (j->first_row[r] != r)
            add_example(&repeated, list->keys[r]);
        if (j->first_row[r] >= 0 && words_find(&j->field->values, list->keys[r]) < 0)
            add_example(&numbers, list->keys[r]);
    }
    if (numbers.count)
        say(path, 0, NULL,
            "matched %zu keys as numbers, since one side seems to have lost its leading zeros: %s",
            numbers.count, numbers.text);
    if (unknown.count)
        say(path, 0, NULL,
            "warning: %zu keys have no unit, so their districts may be incomplete: %s",
            unknown.count, unknown.text);
    if (repeated.count)
        say(path, 0, NULL, "warning: %zu rows repeat an earlier row's key: %s", repeated.count,
            repeated.text);
}

static void warn_of_units(const unit_field *field)
{
    bool *seen = ZEROED(bool, field->values.all.count);
    examples repeated = {0, ""};
    for (size_t i = 0; i < unit_columns.units->count; i++) {
        int32_t value = value_of_unit(field, i);
        if (value < 0)
            continue;
        if (seen[value])
            add_example(&repeated, field->values.all.items[value]);
        seen[value] = true;
    }
    if (repeated.count)
        say(NULL, 0, NULL,
            "%zu units repeat an earlier unit's key, and go to the same district: %s",
            repeated.count, repeated.text);
    free(seen);
}

/* Sets the value of the field that each key stands for, or -1. A key is matched as a number only
 * with a value that no key has as its very text. */
static void find_values(const key_list *list, unit_field *field, int32_t *value_of_row)
{
    bool *has_text = ZEROED(bool, field->values.all.count);
    for (size_t r = 0; r < list->count; r++) {
        value_of_row[r] = words_find(&field->values, list->keys[r]);
        if (value_of_row[r] >= 0)
            has_text[value_of_row[r]] = true;
    }
    for (size_t r = 0; r < list->count; r++) {
        if (value_of_row[r] >= 0)
            continue;
        int32_t value = find_key(field, list->keys[r]);
        if (value >= 0 && !has_text[value])
            value_of_row[r] = value;
    }
    free(has_text);
}

join join_by_keys(const key_list *list, unit_field *field, const char *path)
{
    if (!field)
        return join_by_position(list, list->count);
    join j = new_join(list->count, field);
    size_t values = field->values.all.count;
    int32_t *row_of_value = ZEROED(int32_t, values);
    memset(row_of_value, -1, values * sizeof *row_of_value);
    /* Each row's value stands in `first_row` until the first row with that value replaces it. */
    find_values(list, field, j.first_row);
    for (int32_t r = 0; (size_t)r < list->count; r++) {
        int32_t value = j.first_row[r];
        if (value < 0)
            continue;
        if (row_of_value[value] < 0)
            row_of_value[value] = r;
        j.first_row[r] = row_of_value[value];
    }
    for (size_t i = 0; i < unit_columns.units->count; i++) {
        int32_t value = value_of_unit(field, i);
        j.row_of_unit[i] = value < 0 ? -1 : row_of_value[value];
    }
    if (path) {
        warn_of_units(field);
        warn_of_rows(&j, list, path);
    }
    free(row_of_value);
    return j;
}

static match try_field(const key_list *list, unit_field *field)
{
    join j = join_by_keys(list, field, NULL);
    match m = {.field = field};
    for (int32_t r = 0; (size_t)r < j.rows; r++)
        if (j.first_row[r] == r)
            m.matched++;
    for (size_t i = 0; i < unit_columns.units->count; i++)
        m.outcome = stir(m.outcome, (uint64_t)j.row_of_unit[i]);
    join_free(&j);
    return m;
}

static key_counts count_keys(const key_list *list)
{
    key_counts c = {.are_small = true, .are_positions = are_positions(list)};
    words seen = {{0}, NULL, 0};
    for (size_t r = 0; r < list->count; r++) {
        if (!*list->keys[r])
            continue;
        words_add(&seen, list->keys[r]);
        c.filled++;
        c.are_small &= small_number(list->keys[r]) >= 0;
    }
    c.distinct = seen.all.count;
    words_free(&seen);
    return c;
}

static bool has_its_name(const key_list *list, const unit_field *field)
{
    if (!list->name || !*list->name)
        return false;
    if (!field->name)
        return command_line.id_field && strcasecmp(list->name, command_line.id_field) == 0;
    return field_named(list->name) == field;
}

static bool is_one_for_one(const key_list *list, const match *m)
{
    return m->matched == list->count && m->matched == m->field->values.all.count &&
           has_a_row_for_each(m->matched);
}

/* The values alone show that these are the field's keys. */
static bool is_proved(const key_list *list, const key_counts *c, const match *m)
{
    if (c->are_small)
        return is_one_for_one(list, m);
    size_t values = m->field->values.all.count;
    size_t fewer = values < c->distinct ? values : c->distinct;
    return is_most(m->matched, fewer) && mostly_differ(c);
}

/* Whether some of the numbers that count the units show where they count from: R has no row 0, and
 * pandas no row n. */
static bool shows_first_number(const key_list *list, long first)
{
    long telling = first == 0 ? 0 : (long)unit_columns.positions;
    for (size_t r = 0; r < list->count; r++)
        if (small_number(list->keys[r]) == telling)
            return true;
    return false;
}

/* Whether the keys, which are small numbers, go up by one from 0 or 1. */
static bool counts_in_order(const key_list *list)
{
    for (size_t r = 1; r < list->count; r++)
        if (small_number(list->keys[r]) != small_number(list->keys[0]) + (long)r)
            return false;
    return least_key(list) <= 1;
}

/* The first column goes with the units' ids, unless it may as well be row names or a plan. */
static bool goes_with_ids(const key_list *list, const key_counts *c, const match *m)
{
    if (list->is_chosen)
        return true;
    if (!c->are_small)
        return mostly_differ(c);
    bool has_repeats = c->distinct < c->filled;
    bool may_be_plan = has_repeats && (!mostly_differ(c) || has_a_row_for_each(list->count));
    if (c->are_positions || may_be_plan)
        return false;
    if (list->name && small_number(list->name) >= 0)
        return false; /* pandas numbers its columns of plans */
    bool only_counts = counts_in_order(list);
    long first = first_of_counting_ids();
    if (first < 0)
        return !(only_counts && names_rows(list->name));

    /* The ids count the units, so any small numbers may match them by chance. */
    bool has_own_ids = command_line.id_field || field_named("id") || field_named("name");
    if (!has_own_ids || m->matched < c->distinct)
        return false;
    if (list->name && !names_rows(list->name))
        return true;
    if (!is_most(m->matched, unit_columns.units->count))
        return false;
    return !list->name || (!only_counts && shows_first_number(list, first));
}

/* A name or an option says that these are the field's keys, even if only some of them match. */
static bool is_vouched_for(const key_list *list, const key_counts *c, const match *m)
{
    if (has_its_name(list, m->field))
        return list->is_chosen || mostly_differ(c) ||
               (list->is_first && !has_a_row_for_each(list->count));
    bool is_other_column = !list->is_first && !list->is_chosen;
    bool counts_from_0 = c->are_positions && !is_one_for_one(list, m);
    return m->field == field_of_ids() && !is_other_column && !counts_from_0 &&
           goes_with_ids(list, c, m);
}

/* Positive if `a` is the better match, and 0 for a tie. */
static int compare_matches(const match *a, const match *b)
{
    if (a->evidence != b->evidence)
        return compare_integers(a->evidence, b->evidence);
    if (a->matched != b->matched)
        return compare_integers((int64_t)a->matched, (int64_t)b->matched);
    return compare_integers(a->rank, b->rank);
}

bool take_better(match *best, match other)
{
    int comparison = compare_matches(&other, best);
    if (comparison > 0)
        *best = other;
    else if (comparison == 0 && other.field && other.outcome != best->outcome)
        best->rival = field_name(other.field);
    return comparison > 0;
}

static match match_field(const key_list *list, const key_counts *c, unit_field *field)
{
    bool is_ids = field == field_of_ids();
    bool is_named = has_its_name(list, field);
    if (!is_ids && !is_named && !tells_units_apart(field))
        return (match){.evidence = NO_EVIDENCE};
    match m = try_field(list, field);
    if (!m.matched || !(is_vouched_for(list, c, &m) || is_proved(list, c, &m)))
        return (match){.evidence = NO_EVIDENCE};
    m.evidence = c->are_positions ? ROW_NUMBERS : SHARED_VALUES;
    if (is_ids && command_line.id_field)
        m.rank = ID_OPTION;
    else if (is_named)
        m.rank = SAME_NAME;
    else if (is_ids && first_of_counting_ids() < 0)
        m.rank = IDS;
    return m;
}

match match_keys(const key_list *list)
{
    key_counts c = count_keys(list);
    match best = {.evidence = NO_EVIDENCE};
    bool ids_only_count = !command_line.id_field && first_of_counting_ids() >= 0;
    for (size_t f = 0; f < unit_columns.fields.count; f++) {
        unit_field *field = &unit_columns.fields.items[f];
        bool repeats_positions = field == field_of_ids() && ids_only_count && c.are_positions;
        if (!repeats_positions)
            take_better(&best, match_field(list, &c, field));
    }
    if (!c.are_positions)
        return best;
    match by_position = try_field(list, NULL);
    by_position.evidence = ROW_NUMBERS;
    bool agree = !best.evidence || (best.outcome == by_position.outcome && !best.rival);
    if (agree)
        return best.rank >= SAME_NAME ? best : by_position;
    if (names_rows(list->name) && !list->is_chosen && best.rank < SAME_NAME) {
        by_position.rival = field_name(best.field);
        return by_position;
    }
    return best;
}
