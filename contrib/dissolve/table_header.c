/* The first row is a header if it has names that are known, or if it is unlike the rows after it.
 */
#include "dissolve/table_header.h"

#include "dissolve/held_table.h"
#include "dissolve/join.h"
#include "dissolve/labels.h"
#include "options.h"

#include <ctype.h>
#include <strings.h>

static bool is_number(const char *cell)
{
    char *end;
    strtod(cell, &end);
    return end > cell && !*end && !isalpha((unsigned char)*cell);
}

static bool has_letter(const char *cell)
{
    for (; *cell; cell++)
        if (isalpha((unsigned char)*cell) || *cell & 0x80)
            return true;
    return false;
}

/* Whether a column's first cell is empty, or comes again further down. */
static bool recurs(size_t column)
{
    return table_count_distinct(column, 0) == table_count_distinct(column, 1);
}

static bool is_key_of_a_unit(const char *cell)
{
    for (size_t f = 0; f < unit_columns.fields.count; f++) {
        unit_field *field = &unit_columns.fields.items[f];
        if (tells_units_apart(field) && find_key(field, cell) >= 0)
            return true;
    }
    return find_key(field_of_ids(), cell) >= 0;
}

static bool is_known_name(const plan_options *options, const char *cell)
{
    bool known = field_named(cell) || (options->key && strcasecmp(options->key, cell) == 0) ||
                 (command_line.id_field && strcasecmp(command_line.id_field, cell) == 0);
    for (size_t k = 0; options->picks && options->picks[k]; k++)
        known |= strcasecmp(options->picks[k], cell) == 0;
    return known && has_letter(cell);
}

/* pandas numbers the columns from 0, and R may number them from 1. */
static bool numbers_the_columns(void)
{
    long first = small_number(table_cell(0, 0));
    if (first != 0 && first != 1)
        return false;
    for (size_t c = 0; c < table_columns(); c++)
        if (small_number(table_cell(0, c)) != first + (long)c)
            return false;
    bool has_repeats = table_count_distinct(0, 1) < table_rows() - 1;
    bool has_one_row_more =
        has_a_row_for_each(table_rows() - 1) && !has_a_row_for_each(table_rows());
    if (first == 1)
        return has_one_row_more && has_repeats && table_columns() > 1;
    return has_one_row_more || small_number(table_cell(1, 0)) < 0 ||
           (has_repeats && table_columns() > 2);
}

bool table_has_header(const plan_options *options)
{
    const char *corner = table_cell(0, 0);
    if (!*corner)
        return true;
    if (has_letter(corner) && is_key_of_a_unit(corner) && !is_known_name(options, corner))
        return false;
    if (table_rows() == 1)
        return has_letter(corner);
    bool stands_over_numbers = false, has_key = false;
    for (size_t c = 0; c < table_columns(); c++) {
        const char *cell = table_cell(0, c);
        if (is_known_name(options, cell) && !recurs(c))
            return true;
        bool may_be_key = c == 0 || small_number(cell) < 0;
        if (may_be_key && is_key_of_a_unit(cell) && !recurs(c))
            has_key = true;
        bool is_word = has_letter(cell) && !is_missing(cell) && !is_water(cell);
        if (is_word && is_number(table_cell(1, c)) && !recurs(c))
            stands_over_numbers = true;
    }
    if (numbers_the_columns())
        return true;
    if (has_key)
        return false;
    bool is_like_a_key = strpbrk(corner, "0123456789") && table_columns() > 1 && recurs(1);
    bool is_like_a_title = has_letter(corner) && !is_missing(corner) && !recurs(0);
    return stands_over_numbers || (is_like_a_title && !is_like_a_key);
}
