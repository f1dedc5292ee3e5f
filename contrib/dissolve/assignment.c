/* Sorting units into districts. */
#include "dissolve/assignment.h"

#include <stdio.h>
#include <strings.h>

enum { MOST_EXAMPLES = 5 };

void assignment_free(assignment *a)
{
    words_free(&a->labels);
    for (size_t i = 0; i < a->plan_names.count; i++)
        free(a->plan_names.items[i]);
    free((void *)a->plan_names.items);
    free(a->districts.items);
    free(a->members.items);
    free(a->latest.items);
}

void add_example(examples *e, const char *name)
{
    size_t length = strlen(e->text);
    if (e->count <= MOST_EXAMPLES)
        snprintf(e->text + length, sizeof e->text - length, "%s%.40s", e->count ? ", " : "",
                 e->count < MOST_EXAMPLES ? name : "...");
    e->count++;
}

int32_t label_of(assignment *a, const char *cell)
{
    static const char *const missing[] = {"NA",  "<NA>", "N/A",  "#N/A", "NaN",
                                          "nan", "NULL", "null", "None"};
    for (size_t i = 0;
         *cell && !(*cell >= '0' && *cell <= '9') && i < sizeof missing / sizeof *missing; i++)
        if (strcmp(cell, missing[i]) == 0)
            return NO_LABEL;
    return *cell ? words_add(&a->labels, cell) : NO_LABEL;
}

int32_t district_of(assignment *a, int32_t plan, int32_t label)
{
    if (label == NO_LABEL)
        return -1;
    while (a->latest.count <= (size_t)label)
        PUSH(a->latest, -1);
    int32_t *latest = &a->latest.items[label];
    if (*latest < 0 || a->districts.items[*latest].plan != plan) {
        *latest = (int32_t)a->districts.count;
        PUSH(a->districts, (district){plan, label, SIZE_MAX, 0, 0});
    }
    return *latest;
}

void assign_units(assignment *a, const int32_t *districts, size_t units)
{
    district *all = a->districts.items;
    for (size_t i = 0; i < units; i++)
        if (districts[i] >= 0)
            all[districts[i]].count++;
    for (size_t d = a->districts.count; d-- > 0 && all[d].first == SIZE_MAX;) {
        for (all[d].first = a->members.count; all[d].count; all[d].count--)
            PUSH(a->members, -1);
    }
    for (size_t i = 0; i < units; i++)
        if (districts[i] >= 0)
            a->members.items[all[districts[i]].first + all[districts[i]].count++] = (int32_t)i;
}

void assign_by_groups(assignment *a, const item_list *units, const char *column)
{
    int32_t *districts = ZEROED(int32_t, units->count);
    examples left = {0, ""};
    for (size_t i = 0; i < units->count; i++) {
        const char *group = column ? units->items[i]->group : "all";
        /* A column of the units has its own way to say that there is no value, and "NA" is Namibia.
         */
        districts[i] = district_of(a, 0, group ? words_add(&a->labels, group) : NO_LABEL);
        if (!group)
            add_example(&left, units->items[i]->name);
    }
    if (left.count)
        say(NULL, 0, NULL, "warning: left out %zu of %zu units, which have no value for \"%s\": %s",
            left.count, units->count, column, left.text);
    assign_units(a, districts, units->count);
    free(districts);
}
