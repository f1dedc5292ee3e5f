/* A plan that has a line to itself is dissolved as it comes. A table with a row for each unit is
 * held until its end, and so is one whose first row does not show which kind it is. */
#include "dissolve/plans.h"

#include "command.h"
#include "dissolve/examples.h"
#include "dissolve/labels.h"
#include "dissolve/plan_table.h"

#include <strings.h>

static struct {
    const plan_options *options;
    const char *path; /* as messages have it */
    const recipe *recipe;
    assignment waiting;
    bool is_by_line;
    size_t lines; /* that were plans */
    bool *picked; /* by name of --pick */
    char *first_name;
    bool has_repeated_name;

    /* For plans by line. */
    join join;
    unit_field *field;
    bool is_keyed, is_noted;
    const char **header; /* its cells, as R was given them */
    size_t leading;      /* the cells before the districts, of which the first names the plan */
} run;

static void write_waiting(void)
{
    report_left_out(run.path);
    write_districts(run.recipe, &run.waiting);
    assignment_clear(&run.waiting);
}

/* A name that is on every line, or the start of a second chain, would give two shapes one id. Just
 * the first name is kept, so that memory does not grow with the plans. */
static void warn_of_repeated_name(const char *name)
{
    if (!name || run.has_repeated_name)
        return;
    if (!run.first_name) {
        run.first_name = checked(strdup(name));
        return;
    }
    run.has_repeated_name = strcmp(name, run.first_name) == 0;
    if (run.has_repeated_name)
        say(run.path, 0, NULL,
            "warning: a later plan is called \"%.60s\", as the first is, so their shapes share ids",
            name);
}

/* Enough wait to keep the threads busy. */
static void take_plan(const plan_rows *rows)
{
    enum { MOST_DISTRICTS = 1024, MOST_MEMBERS = 1 << 20 };
    warn_of_repeated_name(rows->name);
    add_plan(&run.waiting, rows);
    if (run.waiting.districts.count > MOST_DISTRICTS || run.waiting.members.count > MOST_MEMBERS)
        write_waiting();
}

/* Whether --pick lets a plan through. It marks the names of --pick that are found. */
static bool is_picked(const char *name)
{
    const char **picks = run.options->picks;
    if (!picks)
        return true;
    bool found = false;
    for (size_t k = 0; picks[k]; k++) {
        if (strcmp(picks[k], name) == 0) {
            run.picked[k] = true;
            found = true;
        }
    }
    return found;
}

static void take_cells(const char *name, const char *const *cells)
{
    const char **labels = ZEROED(const char *, run.join.rows);
    for (size_t r = 0; r < run.join.rows; r++)
        labels[r] = is_missing(cells[r]) ? NULL : cells[r];
    take_plan(&(plan_rows){name, labels, NULL, &run.join, .skips_strangers = true});
    free((void *)labels);
}

static bool has_key_option(const char *value)
{
    return run.options->key && strcasecmp(run.options->key, value) == 0;
}

static void note_reading(const char *form, const char *keys)
{
    if (run.is_noted)
        return;
    run.is_noted = true;
    if (run.field)
        say(run.path, 0, NULL, "read %s; the keys of %s are the units' %.60s", form, keys,
            field_name(run.field));
    else
        say(run.path, 0, NULL, "read %s, and matched the units by their position in the input",
            form);
}

/* Sets the join for an object's keys, or returns why it cannot. The first plan chooses the field.
 */
static const char *join_object(const poly_plan_row *row)
{
    key_list list = {row->keys, row->count, "", .is_first = true};
    if (!run.is_keyed && !has_key_option("none")) {
        match m = match_keys(&list);
        if (!m.evidence)
            return "its keys are not those of any field of the units, nor one position for each; "
                   "--id names the field that has them";
        if (m.rival)
            return "its keys fit the units in two ways; --id names the field that has them, and "
                   "--key none takes them as positions";
        run.field = m.field;
    }
    if (!run.field && !are_positions(&list))
        return "its keys are not one position for each unit";
    run.join = join_by_keys(&list, run.field, run.is_keyed ? NULL : run.path);
    run.is_keyed = true;
    size_t matched = 0;
    for (size_t i = 0; i < unit_columns.units->count; i++)
        if (run.join.row_of_unit[i] >= 0)
            matched++;
    note_reading("a plan from each JSON object", "its assignment");
    if (2 * matched < unit_columns.units->count)
        return "it gives most of the units no district";
    return NULL;
}

static void take_json(const poly_plan_row *row)
{
    if (!is_picked(row->name))
        return;
    join_free(&run.join);
    const char *fault = row->fault;
    if (!fault && row->keys)
        fault = join_object(row);
    if (fault) {
        add_bad_plan(&run.waiting, row->name, "line %ld of the plans: %s", row->line, fault);
    } else if (!row->keys && !has_a_row_for_each(row->count)) {
        add_bad_plan(&run.waiting, row->name,
                     "line %ld of the plans lists %zu districts, but there are %zu units",
                     row->line, row->count, unit_columns.units->count);
    } else {
        if (!row->keys) {
            run.join = join_in_order(row->count);
            note_reading("a plan from each JSON list", "");
        }
        take_cells(row->name, row->cells);
    }
}

static void take_line(const poly_plan_row *row)
{
    bool is_empty = true;
    for (size_t c = 0; c < row->count; c++)
        is_empty &= !*row->cells[c];
    if (is_empty)
        return;
    run.lines++;
    poly_number_text number = poly_number((double)run.lines);
    const char *name = run.leading && *row->cells[0] ? row->cells[0] : number.text;
    if (!is_picked(name))
        return;
    size_t width = run.leading + run.join.rows;
    if (row->count == width)
        take_cells(name, row->cells + run.leading);
    else
        add_bad_plan(&run.waiting, name, "line %ld of the plans has %zu cells, and the header %zu",
                     row->line, row->count, width);
}

/* R puts a V before the number of a column, and an X before a name that starts with a digit. */
static const char *const *without_r_prefixes(const poly_plan_row *header)
{
    free((void *)run.header);
    run.header = ZEROED(const char *, header->count);
    for (size_t c = 0; c < header->count; c++) {
        const char *cell = header->cells[c];
        bool has_prefix = (*cell == 'V' || *cell == 'X') && cell[1] >= '0' && cell[1] <= '9';
        if (!has_prefix && c)
            return NULL;
        run.header[c] = has_prefix ? cell + 1 : cell;
    }
    return run.header;
}

/* Matches the cells of a header as keys, and sets `list` to those keys. The first cell may instead
 * stand over the plans' names, and is taken so unless the match is better with it. */
static match match_cells(const char *const *cells, size_t count, key_list *list)
{
    match rest = {.evidence = NO_EVIDENCE};
    if (count > 1) {
        *list = (key_list){cells + 1, count - 1, "", .is_first = true};
        rest = match_keys(list);
    }
    key_list all = {cells, count, "", .is_first = true};
    match whole = match_keys(&all);
    bool is_better = whole.evidence > rest.evidence || whole.matched > rest.matched;
    if (!is_better)
        return rest;
    *list = all;
    return whole;
}

static match match_header(const poly_plan_row *header, key_list *list)
{
    const char *const *unprefixed = without_r_prefixes(header);
    match m = match_cells(header->cells, header->count, list);
    if (!m.evidence && unprefixed)
        m = match_cells(unprefixed, header->count, list);
    return m;
}

static bool begin_lines(const poly_plan_row *header, const key_list *list, match m)
{
    if (m.rival)
        return fail_file(run.options->path, header->line,
                         "the keys of the header fit the units in two ways, one of them by %.60s; "
                         "--id names the field that has them",
                         m.rival);
    run.is_by_line = true;
    run.leading = header->count - list->count;
    run.field = m.field;
    note_reading("a plan from each row", "the header");
    run.join = join_by_keys(list, m.field, run.path);
    return true;
}

/* A row of a few numbers might be a key and its districts, so it proves nothing by itself. */
static bool proves_lines(const poly_plan_row *header, const match *m)
{
    size_t least = unit_columns.units->count < 3 ? 2 : 3;
    bool is_few_numbers = m->matched < 3 && small_number(header->cells[header->count - 1]) >= 0;
    return m->evidence == SHARED_VALUES && m->matched >= least && !is_few_numbers &&
           is_most(m->matched, header->count) && !field_named(header->cells[0]);
}

static bool take_row(void *unused, const poly_plan_row *row)
{
    (void)unused;
    if (row->name) {
        run.is_by_line = true;
        take_json(row);
        return true;
    }
    if (run.is_by_line) {
        take_line(row);
        return true;
    }
    bool is_told = has_key_option("header");
    if (table_rows() || (run.options->key && !is_told))
        return table_add_row(row);
    key_list list = {.keys = NULL};
    match m = match_header(row, &list);
    if (is_told && !m.evidence)
        return fail_row(row->line, "the first row has neither the keys of the units, nor one "
                                   "position for each");
    if (is_told || proves_lines(row, &m))
        return begin_lines(row, &list, m);
    return table_add_row(row);
}

/* A table whose header counts the units has a row for each plan, unless its rows are the units'. */
static void take_held_table(void)
{
    key_list list = {.keys = NULL};
    table_drop_empty_rows();
    poly_plan_row header = table_row(0);
    match across =
        run.options->key ? (match){.evidence = NO_EVIDENCE} : match_header(&header, &list);
    bool counts_units = across.evidence == ROW_NUMBERS && list.count > 2 && table_rows() > 1;
    if (!counts_units || table_has_keys(run.options)) {
        table_take_plans(run.options, take_plan);
    } else if (has_a_row_for_each(table_rows() - 1)) {
        fail_file(run.options->path, 0,
                  "this table has as many rows as columns, and either could be the units; --key "
                  "none says that the rows are, and --key header that the columns are");
    } else if (begin_lines(&header, &list, across)) {
        for (size_t r = 1; r < table_rows(); r++) {
            poly_plan_row row = table_row(r);
            take_line(&row);
        }
    }
}

static void check_picks(void)
{
    const char **picks = run.options->picks;
    for (size_t k = 0; run.is_by_line && picks && picks[k]; k++)
        if (!run.picked[k])
            fail_file(run.options->path, 0, "no plan is called \"%.60s\", which --pick asks for",
                      picks[k]);
}

void dissolve_plans(const plan_options *options, const recipe *r)
{
    size_t picks = 0;
    while (options->picks && options->picks[picks])
        picks++;
    run.options = options;
    run.path = poly_input_name(strcmp(options->path, "-") == 0 ? NULL : options->path);
    run.recipe = r;
    run.picked = ZEROED(bool, picks);
    bool is_whole = read_plans(options->path, take_row, write_waiting);
    bool has_header_of_keys = run.is_by_line && run.join.rows && !run.is_keyed && run.field;
    if (is_whole && has_header_of_keys && !run.lines)
        fail_file(options->path, 0, "there is a header of keys, but no plan");
    if (is_whole && table_rows())
        take_held_table();
    write_waiting();
    if (is_whole)
        check_picks();
    table_free();
    join_free(&run.join);
    free(run.picked);
    free(run.first_name);
    free((void *)run.header);
}
