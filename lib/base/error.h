/* Filling in a poly_error. */
#ifndef POLY_BASE_ERROR_H
#define POLY_BASE_ERROR_H

#include "poly.h"

#include <stdarg.h>

#define POLY_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* Returns from the calling function where `call` fails. */
#define POLY_TRY(call)                                                                             \
    do {                                                                                           \
        poly_status tried = (call);                                                                \
        if (tried != POLY_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

/* `error` may be null. */
void poly_describe(poly_error *error, poly_status status, const char *format, ...)
    POLY_PRINTF(3, 4);

void poly_describe_list(poly_error *error, poly_status status, const char *format,
                        va_list arguments) POLY_PRINTF(3, 0);

/* Describes a failure and yields its status. A macro, so that an analyser sees the status. */
#define poly_fail(error, status, ...)                                                              \
    (poly_describe(error, status, __VA_ARGS__), (poly_status)(status))

static inline poly_status poly_no_memory(poly_error *error)
{
    return poly_fail(error, POLY_NO_MEMORY, "out of memory");
}

/* Describes POLY_NO_MEMORY or POLY_STOPPED, which need no detail, and returns the status. */
static inline poly_status poly_explain(poly_status status, poly_error *error)
{
    if (status == POLY_NO_MEMORY)
        return poly_no_memory(error);
    return status == POLY_STOPPED ? poly_fail(error, POLY_STOPPED, "stopped") : status;
}

/* A point as "(x y)", for a message: poly_place(p).text. */
typedef struct poly_place_text {
    char text[96];
} poly_place_text;

poly_place_text poly_place(poly_point point);

#endif
