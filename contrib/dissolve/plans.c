/* The table is held as one number for each cell. Whether its first row is a header can be told only
 * once the units have been read. */
#include "dissolve/plans.h"

#include "command.h"

#include <ctype.h>
#include <stdio.h>

typedef struct row {
    int32_t key; /* among `keys` */
    long line;
    int32_t unit_key; /* that it matches, or -1 */
} row;

static struct {
    const char *path;
    words keys;
    ARRAY(row) rows;
    ARRAY(int32_t) labels; /* row after row */
    size_t plans;
} table;

static bool take_row(void *context, long line, const char *const *cells, size_t count)
{
    table.plans = table.rows.count ? table.plans : count - 1;
    if (count > table.plans + 1)
        return fail_row(line, "this row has %zu cells, and the first has %zu", count,
                        table.plans + 1);
    PUSH(table.rows, (row){words_add(&table.keys, cells[0]), line, -1});
    for (size_t k = 1; k <= table.plans; k++)
        PUSH(table.labels, k < count ? label_of(context, cells[k]) : NO_LABEL);
    return true;
}

bool plans_read(const char *path, assignment *a)
{
    table.path = path;
    return read_table(path, take_row, a);
}

const char *plans_first_cell(void)
{
    return table.keys.all.items[0];
}

static const char *key_of(const row *r)
{
    return table.keys.all.items[r->key];
}

static int32_t label_at(const row *r, size_t column)
{
    return table.labels.items[(size_t)(r - table.rows.items) * table.plans + column];
}

/* A whole number without its leading zeros or a last ".0"; empty if the key is no such number. */
typedef struct bare_text {
    char text[48];
} bare_text;

static bare_text bare_number(const char *key)
{
    bare_text bare = {""};
    size_t digits = strspn(key, "0123456789"), zeros = strspn(key, "0");
    zeros -= digits && zeros == digits;
    if (digits && digits < sizeof bare.text && (!key[digits] || strcmp(key + digits, ".0") == 0))
        memcpy(bare.text, key + zeros, digits - zeros);
    return bare;
}

/* Matches the rows that are left over with the keys that are, where one of each has the same
 * number. */
static void match_numbers(const words *unit_keys, row *first, const row *end)
{
    bool *taken = ZEROED(bool, unit_keys->all.count);
    words numbers = {{0}, NULL, 0};
    ARRAY(int32_t) owners = {0}; /* by number: its one key, or -1 */
    examples matched = {0, ""};
    for (const row *r = first; r < end; r++)
        if (r->unit_key >= 0)
            taken[r->unit_key] = true;
    for (int32_t k = 0; (size_t)k < unit_keys->all.count; k++) {
        size_t number = (size_t)words_add(&numbers, bare_number(unit_keys->all.items[k]).text);
        if (number == owners.count)
            PUSH(owners, *numbers.all.items[number] && !taken[k] ? k : -1);
        else
            owners.items[number] = -1;
    }
    for (row *r = first; r < end; r++) {
        int32_t number = r->unit_key < 0 ? words_find(&numbers, bare_number(key_of(r)).text) : -1;
        if (number >= 0 && owners.items && (r->unit_key = owners.items[number]) >= 0)
            add_example(&matched, key_of(r));
    }
    if (matched.count)
        say(table.path, 0, NULL,
            "matched %zu keys as numbers, since one side seems to have lost its leading zeros: %s",
            matched.count, matched.text);
    words_free(&numbers);
    free(owners.items);
    free(taken);
}

/* The first row's key is no unit's. It is a header unless it looks like the rows after it. */
static bool looks_like_header(void)
{
    const row *rows = table.rows.items;
    bool letter = !*key_of(rows), recurs = false;
    for (const char *at = key_of(rows); *at; at++)
        letter |= isalpha((unsigned char)*at) || *at & 0x80;
    for (size_t i = 1; i < table.rows.count; i++)
        recurs |= label_at(&rows[i], 0) == label_at(rows, 0);
    return letter && (!recurs || !strpbrk(key_of(rows), "0123456789") ||
                      (table.rows.count > 1 && *bare_number(key_of(&rows[1])).text));
}

static void name_plans(assignment *a, bool header)
{
    for (size_t k = 0; table.plans > 1 && k < table.plans; k++) {
        char number[24];
        int32_t label = header ? label_at(table.rows.items, k) : NO_LABEL;
        snprintf(number, sizeof number, "%zu", k + 1);
        PUSH(a->plan_names,
             checked(strdup(label == NO_LABEL ? number : a->labels.all.items[label])));
    }
}

typedef struct matching {
    const item_list *units;
    words keys;
    int32_t *key_of_unit;
    const row **row_of_key; /* the first, or null */
    row *first, *end;
} matching;

static void list_unit_keys(matching *m, bool by_column)
{
    examples repeated = {0, ""};
    for (size_t i = 0; i < m->units->count; i++) {
        const poly_item *unit = m->units->items[i];
        const char *key = !by_column ? unit->name : unit->group ? unit->group : "";
        size_t before = m->keys.all.count;
        m->key_of_unit[i] = words_add(&m->keys, key);
        if (m->keys.all.count == before && *key)
            add_example(&repeated, key);
    }
    if (repeated.count)
        say(NULL, 0, NULL,
            "%zu units repeat an earlier unit's key, and go to the same district: %s",
            repeated.count, repeated.text);
}

/* Returns whether any row has a unit. */
static bool report_rows(matching *m)
{
    examples unknown = {0, ""}, repeated = {0, ""};
    for (const row *r = m->first; r < m->end; r++) {
        if (r->unit_key < 0)
            add_example(&unknown, key_of(r));
        else if (m->row_of_key[r->unit_key])
            add_example(&repeated, key_of(r));
        else
            m->row_of_key[r->unit_key] = r;
    }
    if (unknown.count == (size_t)(m->end - m->first))
        return fail_file(table.path, 0,
                         "no key here is that of a unit: the keys are like %.90s, and the units' "
                         "like %.60s; --id names the units' column that has the keys",
                         unknown.text, m->keys.all.items ? m->keys.all.items[0] : "");
    if (unknown.count)
        say(table.path, 0, NULL,
            "warning: %zu keys have no unit, so their districts may be incomplete: %s",
            unknown.count, unknown.text);
    if (repeated.count)
        say(table.path, 0, NULL, "warning: %zu rows repeat an earlier row's key: %s",
            repeated.count, repeated.text);
    return true;
}

static void add_plan(const matching *m, assignment *a, int32_t column, int32_t *districts,
                     bool *left_out)
{
    for (const row *r = m->first; r < m->end; r++) {
        int32_t own = district_of(a, column, label_at(r, (size_t)column)),
                earlier = r->unit_key < 0 || m->row_of_key[r->unit_key] == r
                              ? own
                              : district_of(a, column,
                                            label_at(m->row_of_key[r->unit_key], (size_t)column));
        for (int k = 0; own != earlier && k < 2; k++)
            if ((k ? own : earlier) >= 0)
                a->districts.items[k ? own : earlier].doubtful_line = r->line;
    }
    for (size_t i = 0; i < m->units->count; i++) {
        const row *r = m->row_of_key[m->key_of_unit[i]];
        districts[i] = r ? district_of(a, column, label_at(r, (size_t)column)) : -1;
        left_out[i] |= districts[i] < 0;
    }
    assign_units(a, districts, m->units->count);
}

static void add_plans(const matching *m, assignment *a)
{
    int32_t *districts = ZEROED(int32_t, m->units->count);
    bool *left_out = ZEROED(bool, m->units->count);
    examples left = {0, ""};
    for (int32_t column = 0; (size_t)column < table.plans; column++)
        add_plan(m, a, column, districts, left_out);
    for (size_t i = 0; i < m->units->count; i++)
        if (left_out[i])
            add_example(&left, *m->keys.all.items[m->key_of_unit[i]]
                                   ? m->keys.all.items[m->key_of_unit[i]]
                                   : m->units->items[i]->name);
    if (left.count)
        say(table.path, 0, NULL,
            "warning: %zu of %zu units have no district%s, and are left out: %s", left.count,
            m->units->count, table.plans > 1 ? " in some plan" : "", left.text);
    free(districts);
    free(left_out);
}

bool plans_assign(assignment *a, const item_list *units)
{
    bool by_column = false;
    for (size_t i = 0; i < units->count; i++)
        by_column |= units->items[i]->group != NULL;
    matching m = {units, .key_of_unit = ZEROED(int32_t, units->count),
                  .row_of_key = ZEROED(const row *, units->count), .first = table.rows.items,
                  .end = table.rows.items + table.rows.count};
    list_unit_keys(&m, by_column);
    for (row *r = m.first; r < m.end; r++)
        r->unit_key = *key_of(r) ? words_find(&m.keys, key_of(r)) : -1;
    bool header = by_column || (m.first->unit_key < 0 && looks_like_header());
    if (header && !by_column && !command_line.id_field)
        say(table.path, m.first->line, NULL,
            "the units have no column \"%.40s\", so the keys are matched with their ids; --id "
            "names another column",
            key_of(m.first));
    name_plans(a, header);
    m.first += header;
    match_numbers(&m.keys, m.first, m.end);
    bool ok = report_rows(&m);
    if (ok)
        add_plans(&m, a);
    words_free(&m.keys);
    words_free(&table.keys);
    free(m.key_of_unit);
    free((void *)m.row_of_key);
    free(table.rows.items);
    free(table.labels.items);
    return ok;
}
