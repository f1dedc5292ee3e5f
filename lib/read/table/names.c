/* What the names in a header mean. */
#include "read/table/names.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

int poly_find_name(const poly_row *header, const char *names)
{
    for (size_t length; (length = strcspn(names, " ")); names += length + (names[length] == ' '))
        for (size_t i = 0; i < header->cells.count; i++)
            if (strncasecmp(header->cells.items[i], names, length) == 0 &&
                !header->cells.items[i][length])
                return (int)i;
    return POLY_NO_COLUMN;
}

/* Letter case plays no part, and a blank stands for any run of blanks and line breaks. */
static bool is_spelt_like(const char *cell, const char *name)
{
    for (;;) {
        size_t word = strcspn(cell, " \n");
        if (strcspn(name, " \n") != word || strncasecmp(cell, name, word) != 0)
            return false;
        if (!word)
            return !*cell && !*name;
        cell += word + strspn(cell + word, " \n");
        name += word + strspn(name + word, " \n");
    }
}

static int find_among(const char *const *names, size_t count, const char *name)
{
    for (int exact = 1; exact >= 0; exact--)
        for (size_t i = 0; i < count; i++)
            if (exact ? strcmp(names[i], name) == 0 : is_spelt_like(names[i], name))
                return (int)i;
    return POLY_NO_COLUMN;
}

int poly_find_column(const poly_row *header, const char *name)
{
    return find_among((const char *const *)header->cells.items, header->cells.count, name);
}

static bool starts_word(const char *at)
{
    return *at >= 'A' && *at <= 'Z' && at[-1] >= 'a' && at[-1] <= 'z';
}

bool poly_has_word(const char *name, const char *words)
{
    while (*name) {
        size_t length = 0;
        while ((poly_is_letter(name[length]) || (name[length] & 0x80)) &&
               !(length && starts_word(name + length)))
            length++;
        if (length && poly_is_one_of(name, length, words))
            return true;
        name += length ? length : 1;
    }
    return false;
}

/* As in the US Census Bureau's INTPTLAT and INTPTLON20, and in LATDD. */
static bool has_affix(const char *name, const char *words)
{
    size_t length = strlen(name);
    while (length && poly_is_digit(name[length - 1]))
        length--;
    for (size_t split = 1; split < length && length < 40; split++)
        if ((split > 2 && poly_is_one_of(name + split, length - split, words)) ||
            (poly_is_one_of(name, split, words) &&
             poly_is_one_of(name + split, length - split, "dd deg dec wgs")))
            return true;
    return false;
}

static const char *const plain_names[] = {"x xcoord coordx", "y ycoord coordy"};
static const char *const degree_names[] = {"lon long lng longitude longitud longitudine",
                                           "lat latitude latitud latitudine"};
static const char *const compass_names[] = {"easting eastings east rechtswert",
                                            "northing northings north hochwert"};

bool poly_names_degrees(const char *name, int axis)
{
    return poly_has_word(name, degree_names[axis]) || has_affix(name, degree_names[axis]);
}

/* Lower is better, and 0 is no match. A whole name beats one word of a name, and x beats longitude.
 */
static int rank(const char *name, int axis)
{
    size_t length = strlen(name);
    if (poly_is_one_of(name, length, plain_names[axis]))
        return 1;
    if (poly_is_one_of(name, length, degree_names[axis]) ||
        poly_is_one_of(name, length, compass_names[axis]))
        return 2;
    if (poly_has_word(name, plain_names[axis]))
        return 3;
    if (poly_has_word(name, degree_names[axis]) || poly_has_word(name, compass_names[axis]))
        return 4;
    return has_affix(name, degree_names[axis])              ? 5
           : poly_is_one_of(name, length, axis ? "n" : "e") ? 6
                                                            : 0;
}

int poly_find_axis(const poly_row *header, int axis)
{
    int found = POLY_NO_COLUMN, best = 0;
    for (int i = 0; (size_t)i < header->cells.count; i++) {
        int own = rank(header->cells.items[i], axis);
        if (own && (!best || own <= best)) {
            found = own == best ? POLY_SEVERAL_COLUMNS : i;
            best = own;
        }
    }
    return found;
}

static int family(const char *name, int axis)
{
    return poly_has_word(name, plain_names[axis]) ? 0 : poly_names_degrees(name, axis) ? 1 : 2;
}

/* Whether two names differ in no more than the words for the axes, as x_utm and y_utm do. */
static bool share_stem(const char *x, const char *y)
{
    while (*x && strncasecmp(x, y, 1) == 0)
        x++, y++;
    size_t rest[2] = {strlen(x), strlen(y)};
    while (rest[0] && rest[1] && strncasecmp(x + rest[0] - 1, y + rest[1] - 1, 1) == 0)
        rest[0]--, rest[1]--;
    return rest[0] <= strlen("rechts") && rest[1] <= strlen("north") &&
           (rest[0] == 1) == (rest[1] == 1);
}

/* Lower is better, and 0 is no match. Above all, the two names are of one kind. */
static int rank_pair(const char *x, const char *y)
{
    int ranks[2] = {rank(x, 0), rank(y, 1)};
    if (!ranks[0] || !ranks[1])
        return 0;
    bool alike = ranks[0] == ranks[1] && (ranks[0] <= 2 || share_stem(x, y));
    return 200 * (family(x, 0) != family(y, 1)) + 100 * !alike + 2 * (ranks[0] + ranks[1]) +
           ((*x ^ *y) >> 5 & 1);
}

int poly_find_axes(const poly_row *header, const int except[2], int axes[2])
{
    int best = 0, found = 0;
    for (int x = 0; (size_t)x < header->cells.count; x++) {
        if (x == except[0] || !rank(header->cells.items[x], 0))
            continue;
        for (int y = 0; (size_t)y < header->cells.count && found < 100; y++) {
            int own = y == x || y == except[1]
                          ? 0
                          : rank_pair(header->cells.items[x], header->cells.items[y]);
            if (!own || (best && own > best))
                continue;
            found = own == best ? found + 1 : 1;
            best = own;
            axes[0] = x, axes[1] = y;
        }
    }
    return found;
}

/* Counted from 1; 0 if the name is no such number. */
static long number_of(const char *name)
{
    return name[strspn(name, "0123456789")] || strlen(name) > 7 ? 0 : strtol(name, NULL, 10);
}

int poly_column_named(const char *const *header, size_t count, const char *name)
{
    int column = find_among(header, count, name);
    return column < 0 && (size_t)number_of(name) <= count ? (int)number_of(name) - 1 : column;
}

bool poly_needs_header(const char *name)
{
    return name && !number_of(name) && !poly_is_one_of(name, strlen(name), "none blank");
}

static int fail_to_find(poly_table *t, const char *name, const char *option)
{
    const poly_row *header = &t->header;
    poly_text names = {0};
    for (size_t i = 0; i < header->cells.count && i < 20; i++)
        poly_text_format(&names, "%s%s", i ? ", " : "the columns are ",
                         poly_excerpt(header->cells.items[i]).text);
    poly_reader_fail(t->reader, header->line, POLY_BAD_INPUT,
                     "no column is called \"%s\", which %s asks for: %s", poly_excerpt(name).text,
                     option, names.count ? names.items : "there is no header");
    poly_text_free(&names);
    return POLY_NO_COLUMN;
}

int poly_find_id_field(poly_table *t)
{
    const char *name = t->reader->id_field;
    int column = name ? poly_find_column(&t->header, name) : POLY_NO_COLUMN;
    return name && column < 0 ? fail_to_find(t, name, "--id") : column;
}

static bool has_column(poly_table *t, long number)
{
    const poly_row *first = poly_table_peek(t, t->counted);
    return number &&
           (!first || (size_t)number <= (t->header.width ? t->header.width : first->width));
}

int poly_find_field(poly_table *t, poly_attribute field)
{
    const char *name = poly_field_name(t->reader, field);
    int column = name ? poly_find_column(&t->header, name) : POLY_NO_COLUMN;
    if (!name || column >= 0 || poly_field_is_optional(t->reader, field))
        return column;
    return has_column(t, number_of(name)) ? (int)number_of(name) - 1
                                          : fail_to_find(t, name, poly_field_option(field));
}

int poly_find_role(poly_table *t, poly_role role)
{
    const char *name = t->reader->roles.names[role];
    int column = name ? poly_find_column(&t->header, name) : POLY_NO_COLUMN;
    if (!name || column >= 0)
        return column;
    if (role >= POLY_SHAPE_ROLE && poly_is_one_of(name, strlen(name), "none blank"))
        return strcasecmp(name, "none") == 0 ? POLY_NO_COLUMN : POLY_BLANK_LINES;
    if (has_column(t, number_of(name)))
        return (int)number_of(name) - 1;
    return role == POLY_GEOMETRY_ROLE && t->reader->roles.geometry_optional
               ? POLY_NO_COLUMN
               : fail_to_find(t, name, "--columns");
}

poly_column_text poly_column_name(const poly_table *t, int column)
{
    poly_column_text name = {"blank"};
    const char *own = poly_row_cell(&t->header, column);
    bool plain = true, usable = *own && strcmp(poly_excerpt(own).text, own) == 0 &&
                                !strpbrk(own, "'=") && poly_find_column(&t->header, own) == column;
    for (const char *at = own; *at; at++)
        plain &= poly_is_letter(*at) || poly_is_digit(*at) || strchr("_.:-", *at);
    if (usable)
        snprintf(name.text, sizeof name.text, plain ? "%.40s" : "'%.40s'", own);
    else if (column >= 0)
        snprintf(name.text, sizeof name.text, "%d", column + 1);
    return name;
}
