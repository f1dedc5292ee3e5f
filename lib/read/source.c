/* The bytes of one input, as text with LF line ends. */
#include "read/source.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { FIRST_READ = 1 << 12, LATER_READS = 1 << 18, SIGNATURE = 4 };

static const char utf8_mark[] = "\xef\xbb\xbf";

static ptrdiff_t read_bytes(void *context, char *buffer, size_t size)
{
    poly_source *source = context;
    ptrdiff_t got = source->read(source->context, buffer, size);
    if (got < 0)
        poly_describe(&source->failure, POLY_BAD_INPUT, "cannot read: %s", strerror(errno));
    source->bytes_read += got > 0 ? (uint64_t)got : 0;
    return got;
}

/* Reads once, onto the end of `text`. */
static void read_into(poly_source *source, poly_text *text)
{
    size_t size = source->begun ? LATER_READS : FIRST_READ;
    char *at = poly_text_open(text, size);
    ptrdiff_t got = !at            ? -1
                    : source->gzip ? poly_gzip_read(source->gzip, at, size, &source->failure)
                                   : read_bytes(source, at, size);
    if (at)
        poly_text_close(text, at + (got > 0 ? got : 0));
    else
        poly_no_memory(&source->failure);
    source->ended = got <= 0;
}

/* By the byte-order mark, or else by where the zeros are in text that starts with ASCII. */
static const char *wide_encoding(const unsigned char *b, size_t size)
{
    if (size < SIGNATURE)
        return NULL;
    if (!b[2] && !b[3] && ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1])))
        return "UTF-32LE";
    if (!b[0] && !b[1] && ((b[2] == 0xfe && b[3] == 0xff) || (!b[2] && b[3])))
        return "UTF-32BE";
    if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    return (b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1] && !b[2] && b[3]) ? "UTF-16BE" : NULL;
}

static void convert(poly_source *source)
{
    poly_text *raw = &source->raw;
    size_t unread = raw->count, room = 2 * unread;
    char *from = raw->items, *to = poly_text_open(&source->buffer, room);
    if (!to || !from) {
        poly_no_memory(&source->failure);
        return;
    }
    if (iconv(source->converter, &from, &unread, &to, &room) == (size_t)-1 &&
        (errno != EINVAL || source->ended))
        poly_describe(&source->failure, POLY_BAD_INPUT,
                      "the UTF-16 or UTF-32 text is damaged or cut off");
    poly_text_close(&source->buffer, to);
    memmove(raw->items, from, unread);
    raw->count = unread;
}

/* Reads enough to tell a binary format by, but does not wait for that much of a short text. */
static void read_signature(poly_source *source)
{
    poly_text *buffer = &source->buffer;
    while (!source->ended &&
           (buffer->count < SIGNATURE || poly_may_be_foreign(buffer->items, buffer->count)))
        read_into(source, buffer);
}

static void begin(poly_source *source)
{
    poly_text *buffer = &source->buffer;
    read_signature(source);
    if (buffer->count >= 2 && memcmp(buffer->items, "\x1f\x8b", 2) == 0 &&
        source->failure.status == POLY_OK) {
        source->gzip = poly_gzip_new(buffer->items, buffer->count, read_bytes, source);
        buffer->count = 0;
        if ((source->ended = !source->gzip))
            poly_no_memory(&source->failure);
        read_signature(source);
    }
    source->begun = true;
    source->line = 1;
    if (!buffer->count || (source->binary = poly_binary_format(buffer->items, buffer->count)))
        return;
    const char *encoding = wide_encoding((const unsigned char *)buffer->items, buffer->count);
    if (!encoding)
        return;
    poly_text_add(&source->raw, buffer->items, buffer->count);
    buffer->count = 0;
    source->converter = iconv_open("UTF-8", encoding);
    source->converting = (intptr_t)source->converter != -1;
    if (source->converting)
        convert(source);
    else
        poly_describe(&source->failure, POLY_BAD_INPUT, "this system cannot read %s text",
                      encoding);
}

/* Turns each line end from `first` on into LF, and stops at a NUL. */
static void tidy(poly_source *source, size_t first)
{
    char *from = source->buffer.items + first, *end = source->buffer.items + source->buffer.count;
    char *zero = memchr(from, '\0', (size_t)(end - from)), *to = from;
    if (zero) {
        end = zero;
        poly_describe(&source->failure, POLY_BAD_INPUT,
                      "this is not a text file: it holds a zero byte");
    }
    if (!source->after_return && !memchr(from, '\r', (size_t)(end - from)))
        from = to = end;
    for (; from < end; from++) {
        bool second_half = *from == '\n' && source->after_return;
        source->after_return = *from == '\r';
        if (!second_half)
            *to++ = (char)(*from == '\r' ? '\n' : *from);
    }
    poly_text_close(&source->buffer, to);
}

bool poly_source_more(poly_source *source)
{
    poly_text *buffer = &source->buffer;
    size_t held = poly_source_size(source);
    if (source->ended)
        return false;
    if (source->start) {
        memmove(buffer->items, poly_source_text(source), held + 1);
        buffer->count = held;
        source->start = 0;
    }
    while (buffer->count == held && !source->ended) {
        if (held > POLY_MAX_RECORD)
            poly_describe(&source->failure, POLY_OVER_LIMIT,
                          "a line or a list is longer than the limit of 1 GiB");
        else if (!source->begun)
            begin(source);
        else
            read_into(source, source->converting ? &source->raw : buffer);
        if (source->converting && source->raw.count && source->failure.status == POLY_OK)
            convert(source);
        if (buffer->items && !source->binary)
            tidy(source, held);
        source->ended |= source->failure.status != POLY_OK;
    }
    return buffer->count > held;
}

bool poly_source_all(poly_source *source)
{
    while (poly_source_more(source))
        ;
    return source->failure.status == POLY_OK;
}

/* Blanks out a byte-order mark, which cat can leave at the start of any line, and the Ctrl-Z
 * that ends old DOS files. */
static void blank_marks(char *line)
{
    for (; line[0] == utf8_mark[0] && line[1] == utf8_mark[1] && line[2] == utf8_mark[2]; line += 3)
        memset(line, ' ', 3);
    if (line[0] == '\x1a')
        line[0] = ' ';
}

bool poly_source_peek(poly_source *source, size_t offset, size_t *length)
{
    for (size_t searched = offset; searched <= poly_source_size(source);) {
        char *text = poly_source_text(source);
        const char *end = memchr(text + searched, '\n', poly_source_size(source) - searched);
        searched = poly_source_size(source);
        if (!end && poly_source_more(source))
            continue;
        *length = (end ? (size_t)(end - text) : searched) - offset;
        blank_marks(poly_source_text(source) + offset);
        /* If reading failed, the last line may be incomplete, and is dropped. */
        return end || (*length && source->failure.status == POLY_OK);
    }
    return false;
}

char *poly_source_line(poly_source *source, size_t *length)
{
    if (!poly_source_peek(source, 0, length))
        return NULL;
    char *line = poly_source_text(source);
    source->start += *length + (line[*length] == '\n');
    source->line++;
    line[*length] = '\0';
    return line;
}

void poly_source_free(poly_source *source)
{
    if (source->converting)
        iconv_close(source->converter);
    poly_gzip_free(source->gzip);
    poly_text_free(&source->buffer);
    poly_text_free(&source->raw);
}

ptrdiff_t poly_read_rest(void *context, char *buffer, size_t size)
{
    poly_source *source = context;
    if (!poly_source_size(source) && !poly_source_more(source))
        return source->failure.status == POLY_OK ? 0 : -1;
    size = size < poly_source_size(source) ? size : poly_source_size(source);
    memcpy(buffer, poly_source_text(source), size);
    source->start += size;
    return (ptrdiff_t)size;
}

ptrdiff_t poly_read_descriptor(void *descriptor, char *buffer, size_t size)
{
    ssize_t got;
    do
        got = read(*(const int *)descriptor, buffer, size);
    while (got < 0 && errno == EINTR);
    return got;
}

ptrdiff_t poly_read_memory(void *context, char *buffer, size_t size)
{
    poly_memory *memory = context;
    size = size < memory->size ? size : memory->size;
    if (size) {
        memcpy(buffer, memory->bytes, size);
        memory->bytes += size;
        memory->size -= size;
    }
    return (ptrdiff_t)size;
}
