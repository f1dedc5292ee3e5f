/* Ids as they stand in records. */
#include "format/id.h"

#include <iconv.h>
#include <string.h>

/* Reads one character and returns its length, or 0 if it is not UTF-8. */
static size_t decode(const char *text, size_t length, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t lead = (unsigned char)text[0];
    size_t size = lead < 0x80   ? 1
                  : lead < 0xc0 ? 0
                  : lead < 0xe0 ? 2
                  : lead < 0xf0 ? 3
                  : lead < 0xf8 ? 4
                                : 0;
    *code = size == 1 ? lead : lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if (i == length || (text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3f);
    }
    return *code >= least[size] && *code <= 0x10ffff && (*code & ~0x7ffU) != 0xd800 ? size : 0;
}

static void add_legacy_byte(poly_text *out, char byte)
{
    char converted[4], *from = &byte, *to = converted;
    size_t unread = 1, room = sizeof converted;
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    bool opened = (intptr_t)converter != -1;
    if (opened && iconv(converter, &from, &unread, &to, &room) != (size_t)-1)
        poly_text_add(out, converted, (size_t)(to - converted));
    else
        poly_text_put(out, "?");
    if (opened)
        iconv_close(converter);
}

/* Returns whether it was UTF-8 already. */
static bool add_as_utf8(poly_text *out, const char *text, size_t length)
{
    bool valid = true;
    for (size_t at = 0, size; at < length; at += size ? size : 1) {
        uint32_t code;
        size = decode(text + at, length - at, &code);
        poly_text_add(out, text + at, size);
        if (!size)
            add_legacy_byte(out, text[at]);
        valid &= size > 0;
    }
    return valid;
}

void poly_add_message(poly_text *out, const char *text)
{
    size_t length = strlen(text);
    for (size_t at = 0, size; at < length; at += size) {
        uint32_t code;
        size = decode(text + at, length - at, &code);
        if (size) {
            poly_text_add(out, text + at, size);
            continue;
        }
        for (size = 1; (text[at + size] & 0xc0) == 0x80;)
            size++;
        bool is_cut = (unsigned char)text[at] >= 0xc2 && !poly_is_letter(text[at + size]);
        if (!is_cut)
            add_as_utf8(out, text + at, size);
    }
}

/* Anything that some tool would split fields or lines at. */
static bool is_space(uint32_t code)
{
    return code <= ' ' || (code >= 0x7f && code <= 0xa0) || (code >= 0x2000 && code <= 0x200a) ||
           code == 0x1680 || code == 0x2028 || code == 0x2029 || code == 0x202f || code == 0x205f ||
           code == 0x3000;
}

bool poly_add_escaped(poly_text *id, const char *text, size_t length)
{
    poly_text utf8 = {0};
    bool valid = add_as_utf8(&utf8, text, length);
    id->failed |= utf8.failed;
    size_t start = id->count, kept = start;
    for (size_t at = 0, size; at < utf8.count && !utf8.failed; at += size) {
        uint32_t code;
        size = decode(utf8.items + at, utf8.count - at, &code);
        if (is_space(code) && kept == start)
            continue;
        for (size_t i = at; i < at + size; i++)
            poly_text_format(id, is_space(code) || code == '%' || code == '#' ? "%%%02X" : "%c",
                             (unsigned char)utf8.items[i]);
        kept = is_space(code) ? kept : id->count;
    }
    if (id->items)
        poly_text_close(id, id->items + kept);
    poly_text_free(&utf8);
    return valid;
}

bool poly_id_escape(poly_text *id, const char *text, size_t length)
{
    id->count = 0;
    return poly_add_escaped(id, text, length <= POLY_MAX_ID ? length : POLY_MAX_ID + 1);
}

void poly_id_unescape(poly_text *out, const char *id, size_t length)
{
    poly_text bytes = {0};
    for (size_t i = 0; i < length; i++) {
        int high = id[i] == '%' && i + 2 < length ? poly_hex_digit(id[i + 1]) : -1;
        int low = high >= 0 ? poly_hex_digit(id[i + 2]) : -1;
        char byte = id[i];
        if (low >= 0 && high + low > 0) {
            byte = (char)(high * 16 + low);
            i += 2;
        }
        poly_text_add(&bytes, &byte, 1);
    }
    out->failed |= bytes.failed;
    add_as_utf8(out, bytes.items, bytes.count);
    poly_text_free(&bytes);
}

static bool is_plain_ascii(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)text[i] >= 0x7f)
            return false;
    return !length || (text[0] > ' ' && text[length - 1] > ' ');
}

void poly_add_plain(poly_text *out, const char *text)
{
    size_t length = strlen(text);
    if (is_plain_ascii(text, length)) {
        poly_text_add(out, text, length);
        return;
    }
    poly_text escaped = {0};
    poly_add_escaped(&escaped, text, length);
    poly_id_unescape(out, escaped.items, escaped.count);
    out->failed |= escaped.failed;
    poly_text_free(&escaped);
}
