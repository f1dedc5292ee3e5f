/* Parsing the values of options and operands. */
#include "values.h"

#include "output.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

long parse_count(const char *name, const char *value, long least, long most)
{
    char *end;
    errno = 0;
    long count = strtol(value, &end, 10);
    if (errno || end == value || *end || count < least || count > most)
        usage_error("%s takes a whole number from %ld to %ld, not \"%s\"", name, least, most,
                    value);
    return count;
}

double parse_number(const char *name, const char *value)
{
    char *end;
    double number = strtod(value, &end);
    if (end == value || *end || !isfinite(number))
        usage_error("%s takes a number, not \"%s\"", name, value);
    return number;
}

poly_point parse_point(const char *name, const char *value)
{
    char *comma, *end = NULL;
    poly_point p = {strtod(value, &comma), 0};
    if (comma > value && *comma == ',')
        p.y = strtod(comma + 1, &end);
    if (!end || end == comma + 1 || *end || !isfinite(p.x) || !isfinite(p.y))
        usage_error("%s takes a point as X,Y, such as 3,5, not \"%s\"", name, value);
    return p;
}

int parse_choice(const char *name, const char *value, const char *choices)
{
    const char *at = choices;
    for (int position = 0; *at; position++) {
        size_t length = strcspn(at, "|");
        if (length == strlen(value) && strncmp(at, value, length) == 0)
            return position;
        at += length + (at[length] != '\0');
    }
    usage_error("%s takes one of %s, not \"%s\"", name, choices, value);
}
