/* A string buffer, and words in text. */
#include "base/text.h"

#include "base/decimal.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void poly_text_add(poly_text *text, const char *bytes, size_t count)
{
    char *at = count ? poly_text_open(text, count) : NULL;
    if (at)
        poly_text_close(text, (char *)memcpy(at, bytes, count) + count);
}

void poly_text_put(poly_text *text, const char *string)
{
    poly_text_add(text, string, strlen(string));
}

void poly_text_line(poly_text *text, const char *bytes, size_t count)
{
    char *at = poly_text_open(text, count + 1);
    if (!at)
        return;
    memcpy(at, bytes, count);
    at[count] = '\n';
    poly_text_close(text, at + count + 1);
}

void poly_text_format(poly_text *text, const char *format, ...)
{
    for (size_t room = 128;;) {
        char *at = poly_text_open(text, room);
        if (!at)
            return;
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(at, room + 1, format, arguments);
        va_end(arguments);
        text->failed |= length < 0;
        if (length < 0 || (size_t)length <= room) {
            poly_text_close(text, length < 0 ? at : at + length);
            return;
        }
        room = (size_t)length;
    }
}

void poly_text_number(poly_text *text, const char *before, double value)
{
    char *at = poly_text_open(text, strlen(before) + POLY_NUMBER_ROOM);
    if (at)
        poly_text_close(text, poly_format_double(stpcpy(at, before), value));
}

void poly_text_free(poly_text *text)
{
    free(text->items);
    *text = (poly_text){0};
}

poly_status poly_text_send(poly_text *text, poly_write_fn *write, void *context)
{
    if (text->failed)
        return POLY_NO_MEMORY;
    if (!text->count)
        return POLY_OK;
    bool written = write(context, text->items, text->count);
    poly_text_close(text, text->items);
    return written ? POLY_OK : POLY_STOPPED;
}

static inline int folded(char c)
{
    return poly_is_letter(c) ? c | 0x20 : c;
}

bool poly_is_one_of(const char *text, size_t length, const char *words)
{
    for (size_t same = 0; *words; words += *words == ' ') {
        for (same = 0; same < length && words[same] && words[same] != ' ' &&
                       folded(text[same]) == folded(words[same]);)
            same++;
        words += same;
        if (same == length && (!*words || *words == ' '))
            return length > 0;
        while (*words && *words != ' ')
            words++;
    }
    return false;
}

poly_excerpt_text poly_excerpt(const char *text)
{
    poly_excerpt_text excerpt = {""};
    size_t i = 0;
    for (; text[i] && text[i] != '\n' && i < sizeof excerpt.text - 4; i++)
        excerpt.text[i] = (char)(text[i] == '\t'                    ? ' '
                                 : text[i] >= ' ' && text[i] <= '~' ? text[i]
                                                                    : '?');
    if (text[i] && text[i] != '\n')
        memcpy(excerpt.text + i, "...", 4);
    return excerpt;
}
