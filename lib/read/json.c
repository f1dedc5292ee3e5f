/* Streams a source's JSON values through yajl, at most a line at a time. */
#include "read/json.h"

#include "base/decimal.h"

#include <setjmp.h>
#include <string.h>

enum { BLOCKS = 16, LONGEST_WORD = 8 };

/* yajl does not check its allocations. So a failed one jumps out of it, and its blocks are freed
 * from this list. */
typedef struct feeder {
    jmp_buf escape;
    void *blocks[BLOCKS];
    poly_source *source;
    yajl_handle parser;
    bool in_string;
    const int *depth;
} feeder;

static void *reallocate(void *context, void *block, size_t size)
{
    feeder *f = context;
    int slot = 0;
    while (slot < BLOCKS && f->blocks[slot] != block)
        slot++;
    if (size > POLY_MAX_RECORD)
        longjmp(f->escape, POLY_OVER_LIMIT);
    void *moved = slot < BLOCKS ? realloc(block, size ? size : 1) : NULL;
    if (!moved)
        longjmp(f->escape, POLY_NO_MEMORY);
    return f->blocks[slot] = moved;
}

static void *allocate(void *context, size_t size)
{
    return reallocate(context, NULL, size);
}

static void release(void *context, void *block)
{
    feeder *f = context;
    for (int slot = 0; slot < BLOCKS; slot++)
        if (f->blocks[slot] == block)
            f->blocks[slot] = NULL;
    free(block);
}

/* The length of the text that can go to yajl as it is: up to a line end, or a word that JSON lacks.
 */
static size_t plain_length(feeder *f, const char *text)
{
    const char *at = text;
    for (;;) {
        at += strcspn(at, f->in_string ? "\"\\\n" : "\"\nNI\x1e\x1a#\xef");
        if (*at == '"')
            f->in_string = !f->in_string;
        else if (*at == '\\' && at[1] && at[1] != '\n')
            at++;
        else
            return (size_t)(at - text);
        at++;
    }
}

/* What yajl gets in place of the text at which plain_length stopped, and how much that replaces. */
static const char *substitute(const char *text, size_t *length)
{
    static const char *const words[][2] = {{"NaN", POLY_JSON_NAN}, {"Infinity", "1e9999"},
                                           {"\x1e", " "},          {"\x1a", " "},
                                           {"\xef\xbb\xbf", " "},  {"\n", "\n"}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        *length = strlen(words[i][0]);
        if (strncmp(text, words[i][0], *length) == 0)
            return words[i][1];
    }
    *length = *text == '#' ? strcspn(text, "\n") : 1;
    return *text == '#' ? " " : NULL;
}

static poly_status explain(feeder *f, yajl_status status, const char *where, poly_error *error)
{
    if (status != yajl_status_error)
        return status == yajl_status_ok ? POLY_OK : POLY_STOPPED;
    if (!where)
        return poly_fail(error, POLY_BAD_INPUT, "the JSON is cut off");
    char *message = (char *)yajl_get_error(f->parser, 0, NULL, 0);
    size_t length = strcspn(message, "\n");
    length -= length && message[length - 1] == '.';
    poly_describe(error, POLY_BAD_INPUT, "bad JSON near \"%s\": %.*s", poly_excerpt(where).text,
                  (int)length, message);
    yajl_free_error(f->parser, (unsigned char *)message);
    return POLY_BAD_INPUT;
}

/* yajl reads a token from its start again whenever it gets more of it, so a long string is
 * gathered first. */
static void gather_string(poly_source *source)
{
    size_t searched = 0;
    do {
        const char *text = poly_source_text(source);
        for (; text[searched += strcspn(text + searched, "\"\\\n")] == '\\' && text[searched + 1];)
            searched += 2;
        if (text[searched] == '"' || text[searched] == '\n')
            return;
    } while (poly_source_more(source));
}

static poly_status feed(feeder *f, poly_error *error)
{
    poly_source *source = f->source;
    for (;;) {
        if (f->in_string)
            gather_string(source);
        while (poly_source_size(source) < LONGEST_WORD && !strchr(poly_source_text(source), '\n') &&
               poly_source_more(source))
            ;
        const char *text = poly_source_text(source), *other = NULL;
        if (!*text)
            return explain(f, yajl_complete_parse(f->parser), NULL, error);
        if (*text == '\x1e' && *f->depth > 0) /* a record separator: the next value starts here */
            return explain(f, yajl_status_error, NULL, error);
        size_t length = plain_length(f, text);
        if (length == 0)
            other = substitute(text, &length);
        yajl_status status = yajl_parse(f->parser, (const unsigned char *)(other ? other : text),
                                        other ? strlen(other) : length);
        if (status != yajl_status_ok) {
            size_t good = other ? 0 : yajl_get_bytes_consumed(f->parser);
            return explain(f, status, text + (good > 12 && good <= length ? good - 12 : 0), error);
        }
        source->line += *text == '\n';
        source->start += length;
    }
}

static poly_status guarded(feeder *f, const yajl_callbacks *callbacks, void *context,
                           poly_error *error)
{
    switch (setjmp(f->escape)) {
    case POLY_OK:
        break;
    case POLY_OVER_LIMIT:
        return poly_fail(error, POLY_OVER_LIMIT, "a JSON value is longer than the limit of 1 GiB");
    default:
        return poly_no_memory(error);
    }
    f->parser =
        yajl_alloc(callbacks, &(yajl_alloc_funcs){allocate, reallocate, release, f}, context);
    yajl_config(f->parser, yajl_allow_multiple_values, 1);
    yajl_config(f->parser, yajl_allow_comments, 1);
    yajl_config(f->parser, yajl_dont_validate_strings, 1);
    return feed(f, error);
}

poly_status poly_json_parse(poly_source *source, const yajl_callbacks *callbacks, void *context,
                            const int *depth, poly_error *error)
{
    feeder f = {.source = source, .depth = depth};
    poly_status status = guarded(&f, callbacks, context, error);
    for (int slot = 0; slot < BLOCKS; slot++)
        free(f.blocks[slot]);
    return status;
}

bool poly_json_number(const char *text, size_t length, double *value)
{
    char copy[1100]; /* yajl's text has no terminator */
    if (length >= sizeof copy)
        return false;
    memcpy(copy, text, length);
    copy[length] = '\0';
    poly_parse_double(strcmp(copy, POLY_JSON_NAN) == 0 ? "nan" : copy, value);
    return true;
}

bool poly_json_skip_to_object(poly_source *source, long after_line)
{
    size_t length;
    while (poly_source_peek(source, 0, &length)) {
        char first = *poly_source_text(source);
        if ((source->line > after_line && first == '{') || first == '\x1e')
            return true;
        poly_source_line(source, &length);
    }
    return false;
}
