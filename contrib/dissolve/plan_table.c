/* Which column of a table holds the keys, and which hold plans. */
#include "dissolve/plan_table.h"

#include "command.h"
#include "dissolve/census.h"
#include "dissolve/examples.h"
#include "dissolve/labels.h"
#include "dissolve/table_header.h"

#include <strings.h>

enum { NO_COLUMN = -1 };
/* With no more units than this, a plan may well give each its own district. */
enum { FEW_ROWS = 5 };
/* With no more than this, such a plan is likelier than a later column of positions. */
enum { VERY_FEW_ROWS = 3 };

typedef struct reading {
    const plan_options *options;
    const char *path; /* as messages have it */
    size_t first_row, rows;
    int key; /* its column */
    match match;
    key_list keys;
    ARRAY(size_t) plans; /* their columns */
    examples others;     /* the names of the columns that are neither */
} reading;

static reading begin(const plan_options *options)
{
    size_t first_row = table_has_header(options) ? 1 : 0;
    return (reading){options,
                     poly_input_name(strcmp(options->path, "-") == 0 ? NULL : options->path),
                     first_row, table_rows() - first_row, .key = NO_COLUMN};
}

static void finish(reading *t)
{
    free((void *)t->keys.keys);
    free(t->plans.items);
}

static const char *title_of(const reading *t, size_t column)
{
    return t->first_row ? table_cell(0, column) : NULL;
}

/* A column as --key and --pick take it. */
static poly_number_text name_of(const reading *t, size_t column)
{
    poly_number_text name = poly_number((double)column + 1);
    if (t->first_row && *title_of(t, column))
        snprintf(name.text, sizeof name.text, "%.40s", title_of(t, column));
    return name;
}

static bool all_differ(const reading *t, size_t column)
{
    return table_count_distinct(column, t->first_row) == t->rows;
}

static bool has_row_names(const reading *t, size_t column)
{
    return names_rows(title_of(t, column)) && all_differ(t, column);
}

static bool has_row_numbers(const reading *t, size_t column)
{
    long first = small_number(table_cell(t->first_row, column));
    if (first != 0 && first != 1)
        return false;
    for (size_t r = 0; r < t->rows; r++)
        if (small_number(table_cell(t->first_row + r, column)) != first + (long)r)
            return false;
    return true;
}

static key_list keys_in(const reading *t, size_t column, bool is_chosen)
{
    bool is_first = !column || (column == 1 && has_row_names(t, 0) && table_columns() > 2);
    return (key_list){table_column(column, t->first_row), t->rows, title_of(t, column), is_first,
                      is_chosen};
}

static bool may_hold_keys(const reading *t, size_t column)
{
    return !column || is_most(table_count_distinct(column, t->first_row), t->rows);
}

/* Whether a later column that counts the units may be a plan that gives each its own district. */
static bool may_be_plan(const reading *t, size_t column, const match *m)
{
    if (m->evidence != ROW_NUMBERS || m->rank >= SAME_NAME || column == 0)
        return false;
    if (t->rows <= VERY_FEW_ROWS)
        return true;
    return t->key == 0 && (!has_row_names(t, 0) || table_columns() == 2);
}

/* Makes a column the key if it matches better than the key so far. Of two columns that count the
 * units, the later one is the key if the first is just row names. */
static void try_column(reading *t, size_t column, bool is_chosen)
{
    key_list keys = keys_in(t, column, is_chosen);
    match m = match_keys(&keys);
    bool is_candidate = is_chosen || !may_be_plan(t, column, &m);
    bool replaces_row_names = m.evidence == ROW_NUMBERS && t->match.evidence == ROW_NUMBERS &&
                              t->key == 0 && has_row_names(t, 0) && t->match.rank < SAME_NAME;
    if (is_candidate && replaces_row_names)
        t->match.evidence = NO_EVIDENCE;
    if (is_candidate && take_better(&t->match, m)) {
        free((void *)t->keys.keys);
        t->keys = keys;
        t->key = (int)column;
    } else {
        free((void *)keys.keys);
    }
}

static void search_for_keys(reading *t)
{
    for (size_t c = 0; t->rows && table_columns() > 1 && c < table_columns(); c++)
        if (may_hold_keys(t, c))
            try_column(t, c, false);
}

bool table_has_keys(const plan_options *options)
{
    reading t = begin(options);
    search_for_keys(&t);
    finish(&t);
    return t.match.evidence == SHARED_VALUES || t.match.rank >= SAME_NAME;
}

/* Returns the column that an option names: by its title, or by its number if there is no header.
 * If there is none, the result is negative, and a failure is published. */
static int find_column(const reading *t, const char *name, const char *flag)
{
    poly_plan_row first = table_row(0);
    int column = NO_COLUMN;
    if (t->first_row)
        column = poly_column_named(first.cells, first.count, name);
    else if (small_number(name) <= (long)first.count)
        column = (int)small_number(name) - 1;
    if (column >= 0)
        return column;
    examples names = {0, ""};
    for (size_t c = 0; c < first.count; c++)
        add_example(&names, name_of(t, c).text);
    fail_file(t->options->path, first.line,
              "no column is called \"%.60s\", which %s asks for: the columns are %s", name, flag,
              names.text);
    return column;
}

static bool fail_for_keys(const reading *t, size_t column)
{
    examples keys = {0, ""};
    for (size_t r = 0; r < t->rows && r < 3; r++)
        add_example(&keys, table_cell(t->first_row + r, column));
    const char *path = t->options->path;
    const char *id = unit_columns.units->items[0]->name;
    if (small_number(table_cell(t->first_row, column)) >= 0 && !t->options->key)
        return fail_file(
            path, 0,
            "no key here is proved to be that of a unit: column %s has %zu rows like "
            "%.50s, which are neither all the values of a field nor one position for each "
            "of the %zu units; --key COLUMN with --id FIELD says what to match",
            name_of(t, column).text, t->rows, keys.text, unit_columns.units->count);
    return fail_file(path, 0,
                     "no key here is that of a unit: the keys of column %s are like %.70s, and the "
                     "units' ids like %.40s; --id names the units' field that has the keys, and "
                     "--fields takes it along in a stream",
                     name_of(t, column).text, keys.text, id);
}

/* A column whose cells nearly all differ is no plan. It has keys that have failed to match. */
static bool check_matrix(const reading *t)
{
    bool is_told = t->options->key != NULL;
    for (size_t c = 0; !is_told && c < table_columns(); c++) {
        size_t distinct = table_count_distinct(c, t->first_row);
        bool is_like_keys =
            t->rows > FEW_ROWS ? is_nearly_all(distinct, t->rows) : c == 0 && distinct == t->rows;
        bool counts_rows = (int)c == t->key || (t->key != NO_COLUMN && has_row_numbers(t, c));
        if (is_like_keys && table_columns() > 1 && !counts_rows)
            return fail_for_keys(t, c);
    }
    if (has_a_row_for_each(t->rows))
        return true;
    return fail_file(t->options->path, 0,
                     "the rows cannot be matched by position, since there are %zu%s for %zu units; "
                     "%s--key names a column of keys",
                     t->rows, t->first_row ? " under the header" : "", unit_columns.units->count,
                     is_told ? "" : "no column has the values of a field of the units, and ");
}

static bool has_shuffled_row_names(const reading *t, size_t column)
{
    bool is_unnamed = !t->first_row || names_rows(title_of(t, column));
    return is_unnamed && !has_row_numbers(t, column);
}

/* Sets the column of keys, if there is one. False, after a failure is published, if the rows cannot
 * be matched with the units in just one way. */
static bool choose_key(reading *t)
{
    const char *chosen = t->options->key;
    if (!t->rows)
        return fail_file(t->options->path, 0, "the table has a header, but no rows");
    if (chosen && strcasecmp(chosen, "none") == 0)
        return check_matrix(t);
    if (chosen) {
        int column = find_column(t, chosen, "--key");
        if (column < 0)
            return false;
        try_column(t, (size_t)column, true);
        if (!t->match.evidence)
            return fail_for_keys(t, (size_t)column);
    } else {
        search_for_keys(t);
    }
    if (t->match.rival && t->match.field)
        return fail_file(t->options->path, 0,
                         "the table fits the units in two ways, by their %.60s and by their %.60s; "
                         "--key COLUMN with --id FIELD says which",
                         field_name(t->match.field), t->match.rival);
    if (t->match.rival)
        return fail_file(t->options->path, 0,
                         "column %s may number the rows, or hold the units' %.60s, which are in "
                         "another order; --key none says the first, and --key %s the second",
                         name_of(t, (size_t)t->key).text, t->match.rival,
                         name_of(t, (size_t)t->key).text);
    if (t->match.field || chosen)
        return true;
    if (t->match.evidence && has_shuffled_row_names(t, (size_t)t->key))
        say(t->path, 0, NULL,
            "warning: the row names are out of order, and are taken as positions among the units; "
            "if the units were sorted along with the rows, --key none is right instead");
    return check_matrix(t);
}

/* Whether a column is empty, or else names or numbers the rows. */
static bool is_no_plan(const reading *t, size_t column)
{
    if (!table_count_distinct(column, 0))
        return true;
    if (!all_differ(t, column))
        return false;
    bool is_leading = (int)column < t->key || (!column && table_columns() > 1);
    if (is_leading && (has_row_names(t, column) || has_row_numbers(t, column)))
        return true;
    if (t->rows <= FEW_ROWS)
        return false;
    if (t->key == NO_COLUMN || has_row_numbers(t, column))
        return true;
    const char *title = title_of(t, column);
    return title ? field_named(title) != NULL : is_leading;
}

static bool repeats_the_key(const reading *t, size_t column)
{
    if (t->key == NO_COLUMN || !t->first_row)
        return false;
    const char **cells = table_column(column, t->first_row);
    bool is_part = is_part_of_key(title_of(t, column), cells, &t->keys);
    free((void *)cells);
    return is_part;
}

static bool choose_plans(reading *t)
{
    const char **picks = t->options->picks;
    for (size_t k = 0; picks && picks[k]; k++) {
        int column = find_column(t, picks[k], "--pick");
        if (column < 0)
            return false;
        PUSH(t->plans, (size_t)column);
    }
    for (size_t c = 0; !picks && c < table_columns(); c++) {
        bool is_only_one_left = !t->plans.count && c + 1 == table_columns();
        if ((int)c == t->key)
            continue;
        if (is_only_one_left || !(is_no_plan(t, c) || repeats_the_key(t, c)))
            PUSH(t->plans, c);
        else if (table_count_distinct(c, 0))
            add_example(&t->others, name_of(t, c).text);
    }
    if (t->plans.count)
        return true;
    return fail_file(t->options->path, 0,
                     "the table has keys, but no plan; --pick names its columns");
}

/* A plan with no title is called by its number among the plans. */
static poly_number_text number_of(size_t index)
{
    return poly_number((double)index + 1);
}

static void note_reading(const reading *t)
{
    bool is_key_and_plan = t->match.field && t->plans.count == 1 && !t->others.count;
    if (is_key_and_plan)
        return;
    char keys[200] = "matched the rows with the units in their order";
    if (t->match.field)
        snprintf(keys, sizeof keys, "matched column %s with the units' %.60s",
                 name_of(t, (size_t)t->key).text, field_name(t->match.field));
    else if (t->key >= 0)
        snprintf(keys, sizeof keys, "matched column %s with the units' positions in the input",
                 name_of(t, (size_t)t->key).text);
    examples plans = {0, ""};
    for (size_t k = 0; k < t->plans.count; k++) {
        const char *title = title_of(t, t->plans.items[k]);
        add_example(&plans, title && *title ? title : number_of(k).text);
    }
    say(t->path, 0, NULL, "%s, and read %zu plan%s%s: %s%s%s", keys, plans.count,
        plans.count > 1 ? "s" : "", t->first_row ? "" : " with no header", plans.text,
        t->others.count ? "; these columns are no plans: " : "", t->others.text);
}

static void take_plans(const reading *t, void (*take)(const plan_rows *rows))
{
    join j = t->key == NO_COLUMN ? join_in_order(t->rows)
                                 : join_by_keys(&t->keys, t->match.field, t->path);
    /* The ids under a first column of keys do not depend on which other columns are plans. */
    bool has_several = t->plans.count > 1 || (t->key == 0 && t->match.field && t->others.count);
    poly_plan_row header = table_row(0);
    for (size_t k = 0; k < t->plans.count; k++) {
        const char *title = title_of(t, t->plans.items[k]);
        poly_number_text number = number_of(k);
        const char *name = title && *title ? title : number.text;
        const char **labels = table_column(t->plans.items[k], t->first_row);
        for (size_t r = 0; r < t->rows; r++)
            if (is_missing(labels[r]))
                labels[r] = NULL;
        words texts = {{0}, NULL, 0};
        bool is_qualified = t->match.field && qualify_labels(t->path, t->first_row ? &header : NULL,
                                                             name, &t->keys, &j, labels, &texts);
        take(&(plan_rows){has_several ? name : NULL, labels, table_lines() + t->first_row, &j,
                          .skips_strangers = is_qualified || !t->match.field});
        words_free(&texts);
        free((void *)labels);
    }
    join_free(&j);
}

void table_take_plans(const plan_options *options, void (*take)(const plan_rows *rows))
{
    reading t = begin(options);
    if (choose_key(&t) && choose_plans(&t)) {
        note_reading(&t);
        take_plans(&t, take);
    }
    finish(&t);
}
