/* The columns of shapes, in any format. */
#include "read/columns.h"

#include "format/id.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_LIST = 200 }; /* of names in a message */

void poly_add_column(poly_text *list, const char *name, const char *value, size_t length)
{
    poly_text_add(list, name, strlen(name) + 1);
    poly_text_add(list, value, length ? strnlen(value, length) : 0);
    poly_text_add(list, "", 1);
}

bool poly_next_column(const poly_text *list, size_t *cursor, poly_named_value *column)
{
    if (list->failed || *cursor >= list->count)
        return false;
    column->name = list->items + *cursor;
    column->value = column->name + strlen(column->name) + 1;
    *cursor = (size_t)(column->value - list->items) + strlen(column->value) + 1;
    return true;
}

const char *poly_column_value(const poly_text *list, const char *name)
{
    const char *in_other_case = NULL;
    poly_named_value column;
    for (size_t cursor = 0; name && poly_next_column(list, &cursor, &column);) {
        if (strcmp(column.name, name) == 0)
            return column.value;
        if (!in_other_case && strcasecmp(column.name, name) == 0)
            in_other_case = column.value;
    }
    return in_other_case;
}

void poly_add_plain_column(poly_text *list, const char *name, const char *value)
{
    poly_add_plain(list, name);
    poly_text_add(list, "", 1);
    poly_add_plain(list, value);
    poly_text_add(list, "", 1);
}

static void list_names(poly_text *names, const poly_text *list, bool only_filled)
{
    poly_named_value column;
    for (size_t cursor = 0; poly_next_column(list, &cursor, &column);) {
        if (only_filled && !*column.value)
            continue;
        if (names->count > LONGEST_LIST) {
            poly_text_put(names, " ...");
            return;
        }
        poly_text_format(names, "%s%s", names->count ? ", " : "", poly_excerpt(column.name).text);
    }
}

static poly_status fail_for_field(const char *name, const poly_text *names, poly_error *error)
{
    return poly_fail(error, POLY_BAD_INPUT,
                     "no field is called \"%s\", which --fields asks for: %s%s",
                     poly_excerpt(name).text, names->count ? "the fields are " : "there are none",
                     poly_text_string(names));
}

static poly_status choose_fields(poly_column_watch *watch, poly_draft *draft,
                                 const poly_text *columns, poly_error *error)
{
    for (size_t k = 0; watch->fields[k]; k++) {
        const char *name = watch->fields[k], *value = poly_column_value(columns, name);
        bool known;
        if (value && !poly_set_add(&watch->found, k + 1, &known))
            return poly_no_memory(error);
        if (!value && !draft->has_own_columns && draft->error.status == POLY_OK) {
            poly_text names = {0};
            list_names(&names, columns, false);
            fail_for_field(name, &names, error);
            poly_text_free(&names);
            return POLY_BAD_INPUT;
        }
        poly_add_plain_column(&draft->fields, name, value ? value : "");
    }
    return POLY_OK;
}

poly_status poly_settle_columns(poly_column_watch *watch, void *context, poly_draft *draft,
                                poly_error *error)
{
    poly_text columns = {.failed = draft->columns.failed};
    poly_named_value column;
    for (size_t cursor = 0; poly_next_column(&draft->columns, &cursor, &column);)
        poly_add_plain_column(&columns, column.name, column.value);
    poly_text_free(&draft->columns);
    for (size_t cursor = 0; watch->show && poly_next_column(&columns, &cursor, &column);)
        watch->show(context, draft->position, column);
    if (!watch->names.count)
        list_names(&watch->names, &columns, true);
    poly_status status = POLY_OK;
    if (watch->fields && !columns.failed && !draft->same.count)
        status = choose_fields(watch, draft, &columns, error);
    else if (draft->from_stream)
        poly_text_add(&draft->fields, columns.items, columns.count);
    if (columns.failed || draft->fields.failed)
        status = poly_no_memory(error);
    poly_text_free(&columns);
    return status;
}

poly_status poly_check_fields(const poly_column_watch *watch, poly_error *error)
{
    for (size_t k = 0; watch->fields && watch->fields[k]; k++)
        if (!poly_set_has(&watch->found, k + 1))
            return fail_for_field(watch->fields[k], &watch->names, error);
    return POLY_OK;
}
