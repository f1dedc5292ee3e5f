/* What a table's cells mean: which names stand for x and y, and how numbers may be spelt. */
#include "base/decimal.h"
#include "read/table/table.h"

#include <string.h>

static bool has_word(const char *cell, const char *words)
{
    while (*cell) {
        size_t length = 0;
        while (poly_is_letter(cell[length]) || (cell[length] & 0x80))
            length++;
        if (length && poly_is_one_of(cell, length, words))
            return true;
        cell += length ? length : 1;
    }
    return false;
}

/* A whole name beats one word of a name, as in "x (m)" or "POINT_X", and x beats longitude. */
int poly_find_axis(const poly_row *header, int axis)
{
    static const char *const names[2][2] = {
        {"x xcoord coordx", "lon long lng longitude easting east"},
        {"y ycoord coordy", "lat latitude northing north"}};
    for (int pass = 0; pass < 4; pass++) {
        int found = -1;
        for (size_t i = 0; i < header->cells.count; i++) {
            const char *cell = header->cells.items[i], *words = names[axis][pass % 2];
            if (pass < 2 ? poly_is_one_of(cell, strlen(cell), words) : has_word(cell, words))
                found = found == -1 ? (int)i : -2;
        }
        if (found != -1)
            return found;
    }
    return -1;
}

bool poly_cell_number(const char *cell, double *value, const char **mark)
{
    static const char typeset_minus[] = "\xe2\x88\x92";
    if (mark)
        *mark = strpbrk(cell, ".,");
    const char *end = poly_parse_double(cell, value);
    if (end && !*end)
        return true;
    char copy[128];
    bool negative = strncmp(cell, typeset_minus, 3) == 0;
    if (strlen(cell) >= sizeof copy)
        return false;
    stpcpy(stpcpy(copy, negative ? "-" : ""), cell + (negative ? 3 : 0));
    char *comma = strchr(copy, ',');
    if (comma && comma > copy && poly_is_digit(comma[-1]) && poly_is_digit(comma[1]))
        *comma = '.';
    end = poly_parse_double(copy, value);
    return end && !*end;
}
