/* Distinct pieces of text, numbered in the order in which they first come. */
#ifndef COMMON_WORDS_H
#define COMMON_WORDS_H

#include "common/arrays.h"

#include <string.h>

/* Empty when zeroed. */
typedef struct words {
    ARRAY(char *) all;
    int32_t *slots; /* a hash table of their numbers, from 1 */
    size_t slot_count;
} words;

/* Mixes a number into a hash, as SplitMix64 does. */
static inline uint64_t stir(uint64_t hash, uint64_t number)
{
    hash += number + UINT64_C(0x9e3779b97f4a7c15);
    hash = (hash ^ hash >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    hash = (hash ^ hash >> 27) * UINT64_C(0x94d049bb133111eb);
    return hash ^ hash >> 31;
}

/* The slot that has the text's number, or the empty one where that belongs, by linear probing. */
static inline int32_t *words_slot(const words *w, const char *text)
{
    uint64_t hash = 0;
    for (const char *at = text; *at; at++)
        hash = (hash + (unsigned char)*at) * UINT64_C(0x9e3779b97f4a7c15);
    size_t slot = (hash >> 32) & (w->slot_count - 1);
    while (w->slots[slot] && strcmp(w->all.items[w->slots[slot] - 1], text) != 0)
        slot = (slot + 1) & (w->slot_count - 1);
    return &w->slots[slot];
}

/* -1 if it is not there. */
static inline int32_t words_find(const words *w, const char *text)
{
    return w->slot_count ? *words_slot(w, text) - 1 : -1;
}

/* Returns the text's number, from 0. A new text is copied, and gets the next number. */
static inline int32_t words_add(words *w, const char *text)
{
    if (2 * w->all.count >= w->slot_count) {
        free(w->slots);
        w->slot_count = w->slot_count ? 2 * w->slot_count : 64;
        w->slots = ZEROED(int32_t, w->slot_count);
        for (size_t i = 0; i < w->all.count; i++)
            *words_slot(w, w->all.items[i]) = (int32_t)i + 1;
    }
    int32_t *slot = words_slot(w, text);
    if (!*slot) {
        PUSH(w->all, checked(strdup(text)));
        *slot = (int32_t)w->all.count;
    }
    return *slot - 1;
}

static inline void words_free(words *w)
{
    for (size_t i = 0; i < w->all.count; i++)
        free(w->all.items[i]);
    free((void *)w->all.items);
    free(w->slots);
    *w = (words){{0}, NULL, 0};
}

#endif
