/* A set of 64-bit hashes. */
#ifndef POLY_BASE_SET_H
#define POLY_BASE_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Empty when zeroed. Free its `slots`. */
typedef struct poly_set {
    uint64_t *slots;
    size_t count, capacity;
} poly_set;

/* Adds a hash, and sets `known` to whether it was there already. False if memory ran out. */
bool poly_set_add(poly_set *set, uint64_t hash, bool *known);

bool poly_set_has(const poly_set *set, uint64_t hash);

uint64_t poly_hash_text(uint64_t hash, const char *text);

#endif
