/* A stored record is a byte for its kind, its id, its fields, and its later fields. Strings are
 * stored whole, with their terminators. */
#include "result/list.h"

#include <string.h>

_Static_assert(POLY_MOST_KINDS <= 127, "a kind fits a byte");

/* 0 for a string. */
static size_t size_of(poly_field_type type)
{
    static const size_t sizes[POLY_TEXT_FIELD + 1] = {
        [POLY_NUMBER_FIELD] = sizeof(double), [POLY_WIDE_FIELD] = sizeof(long double),
        [POLY_INDEX_FIELD] = sizeof(int64_t), [POLY_START_FIELD] = sizeof(int64_t),
        [POLY_HASH_FIELD] = sizeof(uint64_t), [POLY_MEASURE_FIELD] = sizeof(poly_kind)};
    return sizes[type];
}

static void add_string(poly_text *bytes, const char *string)
{
    poly_text_add(bytes, string ? string : "", string ? strlen(string) + 1 : 1);
}

void poly_results_add(poly_results *results, const poly_record *record)
{
    poly_text *bytes = &results->bytes;
    size_t before = bytes->count;
    poly_text_add(bytes, &(char){(char)record->kind}, 1);
    add_string(bytes, record->id);
    for (const poly_field_info *const *f = poly_kinds[record->kind].fields; *f; f++) {
        const void *member = (const char *)record + (*f)->offset;
        if (size_of((*f)->type))
            poly_text_add(bytes, member, size_of((*f)->type));
        else
            add_string(bytes, *(const char *const *)member);
    }
    add_string(bytes, record->later);
    if (bytes->failed)
        bytes->count = before;
}

static const char *take_string(const char **at)
{
    const char *string = *at;
    *at += strlen(string) + 1;
    return string;
}

bool poly_results_next(const poly_results *results, size_t *cursor, poly_record *record)
{
    if (*cursor >= results->bytes.count)
        return false;
    const char *at = results->bytes.items + *cursor;
    *record = (poly_record){.kind = (poly_kind)*at++};
    POLY_ASSERT((int)record->kind < POLY_MOST_KINDS);
    record->id = take_string(&at);
    for (const poly_field_info *const *f = poly_kinds[record->kind].fields; *f; f++) {
        void *member = (char *)record + (*f)->offset;
        size_t size = size_of((*f)->type);
        if (size)
            memcpy(member, at, size);
        else
            *(const char **)member = take_string(&at);
        at += size;
    }
    record->later = take_string(&at);
    *cursor = (size_t)(at - results->bytes.items);
    return true;
}

void poly_results_filter(poly_results *results, poly_record_fn *keep, void *context)
{
    size_t kept = 0;
    poly_record record;
    for (size_t start = 0, end = 0; poly_results_next(results, &end, &record); start = end) {
        if (keep(context, &record)) {
            memmove(results->bytes.items + kept, results->bytes.items + start, end - start);
            kept += end - start;
        }
    }
    results->bytes.count = kept;
}

static bool is_of_another_measure(void *measure, const poly_record *record)
{
    return poly_kinds[record->kind].measure != *(poly_kind *)measure;
}

void poly_results_drop(poly_results *results, poly_kind measure)
{
    if (measure != POLY_NONE)
        poly_results_filter(results, is_of_another_measure, &measure);
}

bool poly_results_have(const poly_results *results, poly_kind kind)
{
    poly_record record;
    for (size_t cursor = 0; poly_results_next(results, &cursor, &record);)
        if (record.kind == kind)
            return true;
    return false;
}

const char *poly_results_rejection(const poly_results *results)
{
    poly_record record;
    for (size_t cursor = 0; poly_results_next(results, &cursor, &record);)
        if (record.kind == POLY_ERROR)
            return record.cause;
    return NULL;
}

void poly_results_add_path(poly_results *results, poly_record record, const poly_point *corners,
                           size_t count)
{
    poly_text text = {0};
    for (size_t i = 0; i < count; i++) {
        poly_text_number(&text, i ? " " : "", corners[i].x);
        poly_text_number(&text, " ", corners[i].y);
    }
    record.corners = poly_text_string(&text);
    results->bytes.failed |= text.failed;
    poly_results_add(results, &record);
    poly_text_free(&text);
}
