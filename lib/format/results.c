/* Result records to and from the poly format, by the table of their kinds. */
#include "format/results.h"

#include "format/fields.h"

#include <inttypes.h>
#include <math.h>

static void write_string(poly_text *out, const char *string)
{
    if (string && *string) {
        poly_text_put(out, " ");
        poly_text_put(out, string);
    }
}

static void write_field(poly_text *out, poly_field_type type, const void *member)
{
    char text[POLY_NUMBER_ROOM];
    switch (type) {
    case POLY_NUMBER_FIELD:
        if (!isnan(*(const double *)member))
            poly_text_number(out, " ", *(const double *)member);
        break;
    case POLY_WIDE_FIELD:
        *poly_format_long_double(text, *(const long double *)member) = '\0';
        write_string(out, text);
        break;
    case POLY_INDEX_FIELD:
        *poly_format_count(text, (uint64_t)(*(const int64_t *)member)) = '\0';
        write_string(out, text);
        break;
    case POLY_START_FIELD:
        poly_text_format(out, " %" PRId64, *(const int64_t *)member);
        break;
    case POLY_HASH_FIELD:
        poly_text_format(out, " %016" PRIx64, *(const uint64_t *)member);
        break;
    case POLY_MEASURE_FIELD:
        write_string(out, poly_kind_name(*(const poly_kind *)member));
        break;
    case POLY_WORD_FIELD:
    case POLY_TEXT_FIELD:
        write_string(out, *(const char *const *)member);
        break;
    }
}

void poly_write_record(poly_text *out, const char *id, const poly_record *record)
{
    poly_text_put(out, poly_kinds[record->kind].name);
    write_string(out, record->id && *record->id ? record->id : id);
    for (const poly_field_info *const *f = poly_kinds[record->kind].fields; *f; f++)
        write_field(out, (*f)->type, (const char *)record + (*f)->offset);
    write_string(out, record->later);
    poly_text_put(out, "\n");
}

void poly_write_record_form(poly_text *out, poly_kind kind)
{
    poly_text_format(out, "%s ID", poly_kinds[kind].name);
    for (const poly_field_info *const *f = poly_kinds[kind].fields; *f; f++)
        write_string(out, (*f)->name);
}

/* These parse a copy of the line, and end each field in place. */

static char *take_word(char **at)
{
    const char *end = *at;
    size_t length = poly_next_field(&end).length;
    *at += end - *at;
    char *word = *at - length;
    if (length && **at)
        *(*at)++ = '\0';
    else
        **at = '\0'; /* it may be a comment that starts here */
    return word;
}

static char *take_rest(char **at)
{
    char *rest = *at + strspn(*at, " \t");
    *at = rest + strlen(rest);
    return rest;
}

static bool parse_hash(const char *word, uint64_t *hash)
{
    int length = 0;
    for (; poly_hex_digit(word[length]) >= 0; length++)
        *hash = *hash << 4 | (uint64_t)poly_hex_digit(word[length]);
    return length == 16 && !word[length];
}

static bool parse_field(char **at, poly_field_type type, void *member, bool optional)
{
    const char *word = type == POLY_TEXT_FIELD ? take_rest(at) : take_word(at), *end;
    double number = NAN;
    bool finite = (end = poly_parse_double(word, &number)) && !*end && isfinite(number);
    switch (type) {
    case POLY_NUMBER_FIELD:
        *(double *)member = finite ? number : NAN;
        return finite || (optional && !*word);
    case POLY_WIDE_FIELD:
        return (end = poly_parse_long_double(word, member)) && !*end;
    case POLY_INDEX_FIELD:
    case POLY_START_FIELD:
        finite &= number >= (type == POLY_START_FIELD ? -1 : 0) && number < POLY_WHOLE_LIMIT;
        *(int64_t *)member = finite ? (int64_t)number : 0;
        return finite && (double)*(int64_t *)member == number;
    case POLY_HASH_FIELD:
        return parse_hash(word, member);
    case POLY_MEASURE_FIELD:
        return poly_is_measure(*(poly_kind *)member = poly_kind_named(word, strlen(word)));
    default:
        *(const char **)member = word;
        return *word || optional;
    }
}

/* Joins the remaining fields with single spaces. */
static char *take_later_fields(char *at)
{
    char *later = at, *to = at;
    for (const char *word; *(word = take_word(&at));) {
        if (to > later)
            *to++ = ' ';
        size_t length = strlen(word);
        to = (char *)memmove(to, word, length) + length;
    }
    *to = '\0';
    return later;
}

/* At least two places, and nothing else. */
static bool are_corners(const char *at)
{
    size_t count = 0;
    for (double number; !poly_no_more_fields(at); count++)
        if (!poly_next_number(&at, &number) || !isfinite(number))
            return false;
    return count >= 4 && count % 2 == 0;
}

static bool parse_fields(char *at, const char *id, poly_record *record)
{
    const char *name = take_word(&at), *own_id = take_word(&at);
    record->kind = poly_kind_named(name, strlen(name));
    record->id = strcmp(own_id, id) == 0 ? NULL : own_id;
    const poly_kind_info *kind = &poly_kinds[record->kind];
    int count = 0;
    while (kind->fields[count])
        count++;
    for (int i = 0; i < count; i++)
        if (!parse_field(&at, kind->fields[i]->type, (char *)record + kind->fields[i]->offset,
                         i >= count - kind->optional))
            return false;
    record->later = take_later_fields(at);
    return record->kind != POLY_NONE && *own_id &&
           (!record->corners || are_corners(record->corners));
}

bool poly_parse_record(const char *line, const char *id, poly_results *results)
{
    poly_text copy = {0};
    poly_text_add(&copy, line, strcspn(line, "\n"));
    poly_record record = {0};
    bool parsed = copy.count && parse_fields(copy.items, id, &record);
    if (parsed)
        poly_results_add(results, &record);
    results->bytes.failed |= copy.failed;
    poly_text_free(&copy);
    return parsed || results->bytes.failed;
}
