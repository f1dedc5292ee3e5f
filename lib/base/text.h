/* A string buffer. A failed allocation is remembered, so that a writer checks once at the end. */
#ifndef POLY_BASE_TEXT_H
#define POLY_BASE_TEXT_H

#include "base/error.h"
#include "base/memory.h"

/* Empty when zeroed. Once anything is added, `items` ends in a NUL. */
typedef struct poly_text {
    char *items;
    size_t count, capacity;
    bool failed;
} poly_text;

/* Room for `size` bytes at the end, or null. */
static inline char *poly_text_open(poly_text *text, size_t size)
{
    text->failed |= !POLY_RESERVE(*text, size + 1);
    return text->failed ? NULL : text->items + text->count;
}

/* Ends the text at `end`: after what was written into its room, or earlier, to cut it short. */
static inline void poly_text_close(poly_text *text, char *end)
{
    POLY_ASSERT(end >= text->items && end < text->items + text->capacity);
    *end = '\0';
    text->count = (size_t)(end - text->items);
}

static inline const char *poly_text_string(const poly_text *text)
{
    return text->count ? text->items : "";
}

void poly_text_add(poly_text *text, const char *bytes, size_t count);
void poly_text_put(poly_text *text, const char *string);
void poly_text_line(poly_text *text, const char *bytes, size_t count);
/* Never give it a double: printf would follow the locale. */
void poly_text_format(poly_text *text, const char *format, ...) POLY_PRINTF(2, 3);
/* Adds `before`, and then the number in its shortest form. */
void poly_text_number(poly_text *text, const char *before, double value);
void poly_text_free(poly_text *text);
/* Passes the text to a callback, and empties it. It fails with POLY_NO_MEMORY or POLY_STOPPED. */
poly_status poly_text_send(poly_text *text, poly_write_fn *write, void *context);

static inline bool poly_is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline bool poly_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool poly_is_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/* The value of a hexadecimal digit, or -1. */
static inline int poly_hex_digit(char c)
{
    return poly_is_digit(c)                         ? c - '0'
           : (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10
                                                    : -1;
}

/* Whether the `length` bytes at `text` are one of the space-separated `words`, in any case. */
bool poly_is_one_of(const char *text, size_t length, const char *words);

/* The start of some input, fit to be shown in a message: poly_excerpt(text).text. */
typedef struct poly_excerpt_text {
    char text[40];
} poly_excerpt_text;

poly_excerpt_text poly_excerpt(const char *text);

#endif
