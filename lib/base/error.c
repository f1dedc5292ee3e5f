/* Filling in a poly_error. */
#include "base/error.h"

#include "base/decimal.h"

#include <stdarg.h>
#include <stdio.h>

void poly_describe_list(poly_error *error, poly_status status, const char *format,
                        va_list arguments)
{
    if (!error)
        return;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    error->status = status;
}

void poly_describe(poly_error *error, poly_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    poly_describe_list(error, status, format, arguments);
    va_end(arguments);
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

const char *poly_input_name(const char *path)
{
    return path ? path : "(standard input)";
}
