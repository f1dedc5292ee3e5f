/* Each column is held as one number for each unit. */
#include "dissolve/unit_fields.h"

#include <strings.h>

unit_table unit_columns;

static void set_value(unit_field *field, size_t position, const char *value)
{
    while (field->at.count < position)
        PUSH(field->at, -1);
    if (*value && field->at.items[position - 1] < 0)
        field->at.items[position - 1] = words_add(&field->values, value);
}

void unit_columns_take(void *unused, size_t position, poly_named_value column)
{
    (void)unused;
    unit_table *t = &unit_columns;
    size_t index = (size_t)words_add(&t->names, column.name);
    if (index == t->fields.count)
        PUSH(t->fields, (unit_field){.name = t->names.all.items[index]});
    set_value(&t->fields.items[index], position, column.value);
}

void unit_columns_finish(const item_list *units, size_t positions)
{
    unit_columns.units = units;
    unit_columns.positions = positions;
    PUSH(unit_columns.fields, (unit_field){.name = NULL});
    for (size_t i = 0; i < units->count; i++)
        set_value(field_of_ids(), units->items[i]->position, units->items[i]->name);
}

void unit_columns_free(void)
{
    for (size_t f = 0; f < unit_columns.fields.count; f++) {
        unit_field *field = &unit_columns.fields.items[f];
        words_free(&field->values);
        words_free(&field->numbers);
        free(field->at.items);
        free(field->owners.items);
    }
    free(unit_columns.fields.items);
    words_free(&unit_columns.names);
}

unit_field *field_named(const char *name)
{
    const words *names = &unit_columns.names;
    int32_t index = words_find(names, name);
    for (size_t f = 0; index < 0 && f < names->all.count; f++)
        if (strcasecmp(names->all.items[f], name) == 0)
            index = (int32_t)f;
    return index < 0 ? NULL : &unit_columns.fields.items[index];
}

unit_field *field_of_ids(void)
{
    return &unit_columns.fields.items[unit_columns.fields.count - 1];
}

int32_t value_of_unit(const unit_field *field, size_t unit)
{
    size_t position = unit_columns.units->items[unit]->position;
    return position <= field->at.count ? field->at.items[position - 1] : -1;
}

bool tells_units_apart(const unit_field *field)
{
    return is_most(field->values.all.count, unit_columns.units->count);
}

long first_of_counting_ids(void)
{
    const item_list *units = unit_columns.units;
    long first = small_number(units->items[0]->name) - (long)units->items[0]->position + 1;
    for (size_t i = 0; i < units->count; i++)
        if (small_number(units->items[i]->name) != first + (long)units->items[i]->position - 1)
            return -1;
    return first == 0 || first == 1 ? first : -1;
}

/* A whole number without its leading zeros or a last ".0"; empty if the key is no such number. */
typedef struct bare_text {
    char text[48];
} bare_text;

static bare_text bare_number(const char *key)
{
    bare_text bare = {""};
    size_t digits = strspn(key, "0123456789");
    if (!digits || digits >= sizeof bare.text)
        return bare;
    size_t zeros = strspn(key, "0");
    if (zeros == digits)
        zeros--;
    if (!key[digits] || strcmp(key + digits, ".0") == 0)
        memcpy(bare.text, key + zeros, digits - zeros);
    return bare;
}

long small_number(const char *text)
{
    enum { MOST_DIGITS = 6 };
    bare_text bare = bare_number(text);
    return *bare.text && strlen(bare.text) <= MOST_DIGITS ? strtol(bare.text, NULL, 10) : -1;
}

static void list_numbers(unit_field *field)
{
    for (int32_t v = 0; (size_t)v < field->values.all.count; v++) {
        size_t number =
            (size_t)words_add(&field->numbers, bare_number(field->values.all.items[v]).text);
        if (number == field->owners.count)
            PUSH(field->owners, v);
        else
            field->owners.items[number] = -1;
    }
}

int32_t find_key(unit_field *field, const char *key)
{
    int32_t value = words_find(&field->values, key);
    if (value >= 0)
        return value;
    bare_text bare = bare_number(key);
    if (!*bare.text)
        return -1;
    if (!field->owners.count)
        list_numbers(field);
    int32_t number = words_find(&field->numbers, bare.text);
    return number < 0 || !field->owners.items ? -1 : field->owners.items[number];
}
