/* The names of columns are those of the Bureau's files for 2010 and 2020. */
#include "dissolve/census.h"

#include "dissolve/labels.h"

#include <stdio.h>
#include <strings.h>

enum { STATE_DIGITS = 2, COUNTY_DIGITS = 5, BLOCK_DIGITS = 15 };

typedef struct block_code {
    char text[BLOCK_DIGITS + 1];
} block_code;

/* With any leading zero put back. It is empty if the key is no block's. */
static block_code code_of(const char *key)
{
    block_code code = {""};
    size_t digits = strspn(key, "0123456789");
    if (!key[digits] && (digits == BLOCK_DIGITS || digits == BLOCK_DIGITS - 1))
        snprintf(code.text, sizeof code.text, "%s%s", digits < BLOCK_DIGITS ? "0" : "", key);
    return code;
}

/* A name may end in a year, as STATEFP20 does. */
static bool has_stem(const char *name, const char *stem)
{
    size_t length = strlen(stem);
    return strncasecmp(name, stem, length) == 0 &&
           !name[length + strspn(name + length, "0123456789")];
}

bool is_part_of_key(const char *name, const char *const *cells, const key_list *keys)
{
    bool names_part = has_stem(name, "STATEFP") || has_stem(name, "COUNTYFP") ||
                      has_stem(name, "TRACTCE") || has_stem(name, "BLOCKCE");
    if (!names_part)
        return false;
    for (size_t r = 0; r < keys->count; r++) {
        const char *after_zeros = cells[r] + strspn(cells[r], "0");
        if (!strstr(keys->keys[r], after_zeros))
            return false;
    }
    return true;
}

static bool lists_voting_districts(const poly_plan_row *header)
{
    return header && header->count == 3 && has_stem(header->cells[0], "BLOCKID") &&
           has_stem(header->cells[1], "COUNTYFP") && has_stem(header->cells[2], "DISTRICT");
}

static bool is_numbered_by_state(const char *name)
{
    return has_stem(name, "CDFP") || has_stem(name, "CD") || has_stem(name, "SLDUST") ||
           has_stem(name, "SLDLST") || has_stem(name, "DISTRICT") ||
           (strncasecmp(name, "CD", 2) == 0 && strcasestr(name, "FP"));
}

/* Whether one label is given to blocks that differ in their first digits. */
static bool spans_areas(const key_list *keys, const join *j, const char **labels, size_t digits)
{
    words seen = {{0}, NULL, 0};
    ARRAY(block_code) first = {0};
    bool spans = false;
    for (size_t r = 0; r < keys->count && !spans; r++) {
        block_code code = code_of(keys->keys[r]);
        if (!*code.text)
            break;
        if (j->first_row[r] < 0 || !labels[r] || is_water(labels[r]))
            continue;
        size_t label = (size_t)words_add(&seen, labels[r]);
        if (label == first.count)
            PUSH(first, code);
        spans = first.items && strncmp(first.items[label].text, code.text, digits) != 0;
    }
    words_free(&seen);
    free(first.items);
    return spans;
}

bool qualify_labels(const char *path, const poly_plan_row *header, const char *name,
                    const key_list *keys, const join *j, const char **labels, words *texts)
{
    static bool noted;
    bool by_county = lists_voting_districts(header);
    int digits = by_county ? COUNTY_DIGITS : STATE_DIGITS;
    if (!spans_areas(keys, j, labels, (size_t)digits))
        return false;
    if (!by_county && !is_numbered_by_state(name)) {
        if (!noted)
            say(path, 0, NULL,
                "warning: some districts of %.60s have blocks in several states; if each state "
                "numbers its own, call that column DISTRICT",
                name);
        noted = true;
        return false;
    }
    say(path, 0, NULL,
        "the Census Bureau numbers %.60s within each %s, so each id starts with the code of that",
        name, by_county ? "county (COUNTYFP)" : "state");
    for (size_t r = 0; r < keys->count; r++) {
        char *label;
        if (!labels[r] || is_water(labels[r]))
            continue;
        if (asprintf(&label, "%.*s-%s", digits, code_of(keys->keys[r]).text, labels[r]) < 0)
            die_of_memory();
        int32_t index = words_add(texts, label);
        labels[r] = texts->all.items[index];
        free(label);
    }
    return true;
}
