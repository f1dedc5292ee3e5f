/* Open addressing with linear probing. An empty slot is 0, so the hash 0 is stored as 1. */
#include "base/set.h"

#include "base/memory.h"
#include "base/random.h"

static uint64_t *find_slot(const poly_set *set, uint64_t hash)
{
    size_t at = (size_t)hash & (set->capacity - 1);
    while (set->slots[at] && set->slots[at] != hash)
        at = (at + 1) & (set->capacity - 1);
    return &set->slots[at];
}

static bool grow(poly_set *set)
{
    poly_set larger = {NULL, set->count, set->capacity ? 2 * set->capacity : 64};
    if (!(larger.slots = POLY_ZEROED(uint64_t, larger.capacity)))
        return false;
    for (size_t i = 0; i < set->capacity; i++)
        if (set->slots[i])
            *find_slot(&larger, set->slots[i]) = set->slots[i];
    free(set->slots);
    *set = larger;
    return true;
}

bool poly_set_add(poly_set *set, uint64_t hash, bool *known)
{
    if (4 * set->count >= 3 * set->capacity && !grow(set))
        return false;
    hash += hash == 0;
    uint64_t *slot = find_slot(set, hash);
    *known = *slot != 0;
    *slot = hash;
    set->count += !*known;
    return true;
}

bool poly_set_has(const poly_set *set, uint64_t hash)
{
    return set->count && *find_slot(set, hash + (hash == 0));
}

uint64_t poly_hash_text(uint64_t hash, const char *text)
{
    do
        hash = poly_hash(hash, (unsigned char)*text);
    while (*text++);
    return hash;
}
