/* Sorting units into districts. */
#include "dissolve/assignment.h"

#include "dissolve/examples.h"
#include "dissolve/labels.h"
#include "dissolve/survey.h"

#include <stdarg.h>

static struct {
    bool *units;
    examples names;
    size_t reported, reports;
    bool has_named_plans;
} left_out;

void assignment_clear(assignment *a)
{
    for (size_t d = 0; d < a->districts.count; d++) {
        free(a->districts.items[d].name);
        free(a->districts.items[d].fault);
    }
    free(a->districts.items);
    free(a->members.items);
    *a = (assignment){{0}, {0}};
}

void assignment_finish(void)
{
    free(left_out.units);
}

void add_bad_plan(assignment *a, const char *name, const char *format, ...)
{
    district d = {.name = checked(strdup(name))};
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&d.fault, format, arguments) < 0)
        die_of_memory();
    va_end(arguments);
    PUSH(a->districts, d);
}

/* The districts of one plan, numbered in the order in which its rows first have them. */
typedef struct sorting {
    const plan_rows *rows;
    words labels;
    int32_t *of_row, *of_unit; /* or -1 */
    int32_t water;             /* the label that is no district, or -1 */
} sorting;

static void number_districts(sorting *s)
{
    const join *j = s->rows->join;
    for (size_t r = 0; r < j->rows; r++) {
        const char *label = s->rows->labels[r];
        bool is_skipped = s->rows->skips_strangers && j->first_row[r] < 0;
        s->of_row[r] = label && !is_skipped ? words_add(&s->labels, label) : -1;
    }
    s->water = find_water((const char *const *)s->labels.all.items, s->labels.all.count);
    for (size_t i = 0; i < unit_columns.units->count; i++)
        s->of_unit[i] = j->row_of_unit[i] < 0 ? -1 : s->of_row[j->row_of_unit[i]];
}

static void note_water(const sorting *s, const char *label)
{
    static bool noted;
    size_t count = 0;
    for (size_t i = 0; i < unit_columns.units->count; i++)
        if (s->of_unit[i] == s->water)
            count++;
    if (count && !noted)
        say(NULL, 0, NULL,
            "left out %zu units of \"%s\", which is the Census Bureau's code for water that is in "
            "no district",
            count, label);
    noted |= count > 0;
}

/* A district keeps its first fault. */
static void mark_doubt(district *d, const char *place)
{
    if (d->fault)
        return;
    if (asprintf(&d->fault, "%s repeats a key of this district, with another district", place) < 0)
        die_of_memory();
}

/* If the rows of one key give different districts, none of those can be trusted. */
static void mark_doubts(const sorting *s, district *districts)
{
    const join *j = s->rows->join;
    for (size_t r = 0; r < j->rows; r++) {
        if (j->first_row[r] < 0 || s->of_row[r] == s->of_row[j->first_row[r]])
            continue;
        char place[40] = "the plan";
        if (s->rows->lines)
            snprintf(place, sizeof place, "line %ld of the plans", s->rows->lines[r]);
        const int32_t both[] = {s->of_row[r], s->of_row[j->first_row[r]]};
        for (int k = 0; k < 2; k++)
            if (both[k] >= 0)
                mark_doubt(&districts[both[k]], place);
    }
}

/* A counting sort of the units by their districts. */
static void list_members(assignment *a, const sorting *s, district *districts)
{
    size_t units = unit_columns.units->count;
    for (size_t i = 0; i < units; i++)
        if (s->of_unit[i] >= 0)
            districts[s->of_unit[i]].count++;
    for (size_t d = 0; d < s->labels.all.count; d++) {
        districts[d].first = a->members.count;
        for (size_t k = 0; k < districts[d].count; k++)
            PUSH(a->members, -1);
        districts[d].count = 0;
    }
    for (size_t i = 0; i < units; i++) {
        district *own = s->of_unit[i] >= 0 ? &districts[s->of_unit[i]] : NULL;
        if (own && a->members.items)
            a->members.items[own->first + own->count++] = (int32_t)i;
    }
}

static void count_left_out(const sorting *s)
{
    const item_list *units = unit_columns.units;
    const unit_field *field = s->rows->join->field;
    if (!left_out.units)
        left_out.units = ZEROED(bool, units->count);
    left_out.has_named_plans |= s->rows->name != NULL;
    for (size_t i = 0; i < units->count; i++) {
        if (s->of_unit[i] >= 0 || left_out.units[i])
            continue;
        int32_t key = field ? value_of_unit(field, i) : -1;
        left_out.units[i] = true;
        add_example(&left_out.names,
                    key >= 0 ? field->values.all.items[key] : units->items[i]->name);
    }
}

void report_left_out(const char *path)
{
    enum { MOST_REPORTS = 5 };
    if (left_out.names.count == left_out.reported || left_out.reports == MOST_REPORTS)
        return;
    left_out.reported = left_out.names.count;
    left_out.reports++;
    say(path, 0, NULL, "warning: %zu of %zu units have no district%s, and are left out: %s",
        left_out.names.count, unit_columns.units->count,
        left_out.has_named_plans ? " in some plan" : "", left_out.names.text);
}

void add_plan(assignment *a, const plan_rows *rows)
{
    size_t units = unit_columns.units->count;
    sorting s = {rows, .of_row = ZEROED(int32_t, rows->join->rows),
                 .of_unit = ZEROED(int32_t, units)};
    number_districts(&s);
    const char *const *labels = (const char *const *)s.labels.all.items;
    size_t count = s.labels.all.count;
    district *districts = ZEROED(district, count);
    note_spellings(rows->name, labels, count);
    count_left_out(&s);
    mark_doubts(&s, districts);
    list_members(a, &s, districts);
    if (count > 0 && s.water >= 0)
        note_water(&s, labels[s.water]);
    if (count > 1)
        note_overlaps(rows->name, labels, s.of_unit);
    for (size_t d = 0; d < count; d++) {
        if ((int32_t)d == s.water) {
            free(districts[d].fault);
            continue;
        }
        if (asprintf(&districts[d].name, "%s%s%s", rows->name ? rows->name : "",
                     rows->name ? "/" : "", labels[d]) < 0)
            die_of_memory();
        PUSH(a->districts, districts[d]);
    }
    if (!count && rows->name)
        say(NULL, 0, NULL, "warning: the plan %.60s has no district", rows->name);
    free(districts);
    free(s.of_row);
    free(s.of_unit);
    words_free(&s.labels);
}

/* A column of the units has its own way to say that there is no value, and "NA" is Namibia. */
void assign_by_groups(assignment *a, const char *column)
{
    const item_list *units = unit_columns.units;
    const char **labels = ZEROED(const char *, units->count);
    for (size_t i = 0; i < units->count; i++)
        labels[i] = column ? units->items[i]->group : "all";
    join j = join_in_order(units->count);
    add_plan(a, &(plan_rows){.labels = labels, .join = &j});
    if (left_out.names.count)
        say(NULL, 0, NULL, "warning: left out %zu of %zu units, which have no value for \"%s\": %s",
            left_out.names.count, units->count, column, left_out.names.text);
    join_free(&j);
    free((void *)labels);
}
