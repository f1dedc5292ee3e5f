/* Labels are compared as text. These are the cases in which that may not be what was meant. */
#include "dissolve/labels.h"

#include "common/words.h"

#include <ctype.h>
#include <iconv.h>
#include <locale.h>
#include <stdio.h>
#include <wchar.h>
#include <wctype.h>

enum { LONGEST = 200 }; /* characters are compared, of a label that is not ASCII */

bool is_missing(const char *cell)
{
    static const char *const missing[] = {"",    "NA",  "<NA>", "N/A",  "#N/A",
                                          "NaN", "nan", "NULL", "null", "None"};
    if (isdigit((unsigned char)*cell))
        return false;
    for (size_t i = 0; i < sizeof missing / sizeof *missing; i++)
        if (strcmp(cell, missing[i]) == 0)
            return true;
    return false;
}

bool is_water(const char *label)
{
    size_t length = strspn(label, "Z");
    return length > 1 && !label[length];
}

/* Among other codes of as many letters, such as AA to ZZ, it is a district like them. */
int find_water(const char *const *labels, size_t count)
{
    int water = -1;
    for (size_t i = 0; i < count; i++)
        if (is_water(labels[i]))
            water = (int)i;
    if (water < 0 || count == 1)
        return water;
    for (size_t i = 0; i < count; i++) {
        size_t letters = strspn(labels[i], "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
        bool is_like_water = !labels[i][letters] && letters == strlen(labels[water]);
        if (!is_like_water)
            return water;
    }
    return -1;
}

typedef struct spelling {
    char text[8 * LONGEST];
} spelling;

/* Adds a letter in lower case, without its accent if the C library knows how. */
static char *add_bare_letter(char *to, wchar_t letter, iconv_t to_ascii)
{
    char bytes[8], ascii[8];
    size_t length = wcrtomb(bytes, (wchar_t)towlower((wint_t)letter), &(mbstate_t){0});
    char *in = bytes;
    char *out = ascii;
    size_t unread = length;
    size_t room = sizeof ascii - 1;
    if (length == (size_t)-1)
        return to;
    bool is_known = (intptr_t)to_ascii != -1 &&
                    iconv(to_ascii, &in, &unread, &out, &room) != (size_t)-1 &&
                    !memchr(ascii, '?', (size_t)(out - ascii));
    return is_known ? mempcpy(to, ascii, (size_t)(out - ascii)) : mempcpy(to, bytes, length);
}

static void strip_accents(spelling *s, const char *label)
{
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!utf8)
        return;
    locale_t before = uselocale(utf8);
    iconv_t to_ascii = iconv_open("ASCII//TRANSLIT", "UTF-8");
    wchar_t letters[LONGEST];
    size_t count = mbsrtowcs(letters, &label, LONGEST, &(mbstate_t){0});
    if (count != (size_t)-1) {
        char *to = s->text;
        for (size_t i = 0; i < count; i++) {
            bool is_combining = letters[i] >= 0x300 && letters[i] < 0x370;
            if (!is_combining)
                to = add_bare_letter(to, letters[i], to_ascii);
        }
        *to = '\0';
    }
    if ((intptr_t)to_ascii != -1)
        iconv_close(to_ascii);
    uselocale(before);
    freelocale(utf8);
}

/* The same for all the ways to write one number, or one name. */
static spelling plain_spelling(const char *label)
{
    spelling s;
    size_t digits = strspn(label, "0123456789");
    const char *rest = label + digits;
    if (*rest == '.')
        rest++;
    bool is_whole_number = digits && !rest[strspn(rest, "0")];
    if (is_whole_number) {
        size_t zeros = strspn(label, "0");
        snprintf(s.text, sizeof s.text, "0%.*s", (int)(digits - zeros), label + zeros);
        return s;
    }
    bool is_ascii = true;
    snprintf(s.text, sizeof s.text, "%s", label);
    for (char *at = s.text; *at; at++) {
        is_ascii &= !(*at & 0x80);
        *at = (char)tolower((unsigned char)*at);
    }
    if (!is_ascii)
        strip_accents(&s, label);
    return s;
}

void note_spellings(const char *plan, const char *const *labels, size_t count)
{
    static bool noted;
    words seen = {{0}, NULL, 0};
    for (size_t i = 0; i < count && !noted; i++) {
        size_t first = (size_t)words_add(&seen, plain_spelling(labels[i]).text);
        noted = first < i;
        if (noted)
            say(NULL, 0, NULL,
                "warning: %s%.60s%sthe districts \"%.60s\" and \"%.60s\" differ only in spelling, "
                "and are kept apart; so are any others like them",
                plan ? "in plan " : "", plan ? plan : "", plan ? ", " : "", labels[first],
                labels[i]);
    }
    words_free(&seen);
}
