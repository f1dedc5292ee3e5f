/* A district is known by a 128-bit hash, so that it takes a few words however many units it has. */
#include "dissolve/repeats.h"

#include "common/words.h"

#include <inttypes.h>
#include <stdio.h>

static words hashes, names;
static ARRAY(int32_t) name_of_hash, hash_of_name;

/* Two plans may have one name. An id then stands for the latest shape that had it. */
const char *find_earlier(const char *name, const int32_t *members, size_t count)
{
    uint64_t first = 0, second = count;
    for (size_t i = 0; i < count; i++) {
        first = stir(first, (uint64_t)members[i]);
        second = stir(second, first);
    }
    char text[40];
    snprintf(text, sizeof text, "%" PRIx64 " %" PRIx64, first, second);
    int32_t hash = words_add(&hashes, text);
    if ((size_t)hash == name_of_hash.count)
        PUSH(name_of_hash, -1);
    int32_t earlier = name_of_hash.items[hash];
    if (count && earlier >= 0 && hash_of_name.items[earlier] == hash)
        return names.all.items[earlier];
    int32_t own = words_add(&names, name);
    if ((size_t)own == hash_of_name.count)
        PUSH(hash_of_name, -1);
    name_of_hash.items[hash] = own;
    hash_of_name.items[own] = hash;
    return NULL;
}

void repeats_free(void)
{
    words_free(&hashes);
    words_free(&names);
    free(name_of_hash.items);
    free(hash_of_name.items);
}
