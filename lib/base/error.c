/* Filling in a poly_error. */
#include "base/error.h"

#include "base/decimal.h"

#include <stdarg.h>
#include <stdio.h>

void poly_describe(poly_error *error, poly_status status, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}

poly_place_text poly_place(poly_point point)
{
    poly_place_text place = {"("};
    char *at = poly_format_double(place.text + 1, point.x);
    *at++ = ' ';
    at = poly_format_double(at, point.y);
    at[0] = ')';
    at[1] = '\0';
    return place;
}
