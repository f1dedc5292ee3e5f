/* An entry starts with its id and a NUL, so that two ids with one hash are not confused. */
#include "format/shelf.h"

#include "base/set.h"
#include "base/temporary.h"
#include "format/id.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { MOST_IN_MEMORY = 1 << 22 };

static uint64_t hash_of(const char *id)
{
    return poly_hash_text(0, id) | 1;
}

static poly_shelved *find_slot(const poly_shelf *shelf, uint64_t hash)
{
    size_t at = (size_t)(hash >> 1) & (shelf->capacity - 1);
    while (shelf->slots[at].hash && shelf->slots[at].hash != hash)
        at = (at + 1) & (shelf->capacity - 1);
    return &shelf->slots[at];
}

static bool grow(poly_shelf *shelf)
{
    size_t old_capacity = shelf->capacity, capacity = old_capacity ? 2 * old_capacity : 16;
    poly_shelved *old = shelf->slots, *slots = POLY_ZEROED(poly_shelved, capacity);
    if (!slots)
        return false;
    shelf->slots = slots;
    shelf->capacity = capacity;
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i].hash)
            *find_slot(shelf, old[i].hash) = old[i];
    free(old);
    return true;
}

static bool is_full(const poly_shelf *shelf)
{
    return shelf->failure.status != POLY_OK ||
           (!shelf->is_needed && shelf->recent.count > MOST_IN_MEMORY);
}

void poly_shelf_begin(poly_shelf *shelf, const char *id, long line)
{
    shelf->open = NULL;
    if (!is_full(shelf) && 2 * shelf->count >= shelf->capacity && !grow(shelf))
        poly_no_memory(&shelf->failure);
    if (!shelf->capacity)
        return;
    poly_shelved *slot = find_slot(shelf, hash_of(id));
    slot->end = slot->start;
    if (is_full(shelf))
        return;
    uint64_t end = shelf->filed + shelf->recent.count;
    shelf->count += !slot->hash;
    *slot = (poly_shelved){hash_of(id), end, end, line};
    shelf->open = slot;
    poly_shelf_add(shelf, id, strlen(id) + 1);
}

static void file_recent(poly_shelf *shelf)
{
    if (!shelf->has_file) {
        shelf->descriptor = poly_open_temporary();
        shelf->has_file = shelf->descriptor >= 0;
    }
    if (!shelf->has_file ||
        !poly_write_all(shelf->descriptor, shelf->recent.items, shelf->recent.count)) {
        poly_describe(
            &shelf->failure, POLY_BAD_INPUT,
            "cannot keep the earlier shapes in a temporary file: %s; TMPDIR chooses where",
            strerror(errno));
        return;
    }
    shelf->filed += shelf->recent.count;
    shelf->recent.count = 0;
}

void poly_shelf_add(poly_shelf *shelf, const char *bytes, size_t count)
{
    poly_shelved *entry = shelf->open;
    if (!entry)
        return;
    if (shelf->is_needed && shelf->recent.count > MOST_IN_MEMORY)
        file_recent(shelf);
    bool has_room = !is_full(shelf);
    if (has_room)
        poly_text_add(&shelf->recent, bytes, count);
    if (shelf->recent.failed)
        poly_no_memory(&shelf->failure);
    if (has_room && !shelf->recent.failed) {
        entry->end += count;
    } else {
        entry->end = entry->start;
        shelf->open = NULL;
    }
}

ptrdiff_t poly_shelf_read(void *context, char *buffer, size_t size)
{
    poly_shelf_cursor *cursor = context;
    const poly_shelf *shelf = cursor->shelf;
    poly_shelved *rest = &cursor->rest;
    if (size > rest->end - rest->start)
        size = (size_t)(rest->end - rest->start);
    ptrdiff_t got = (ptrdiff_t)size;
    if (rest->start < shelf->filed) {
        size = size < shelf->filed - rest->start ? size : (size_t)(shelf->filed - rest->start);
        got = pread(shelf->descriptor, buffer, size, (off_t)rest->start);
    } else if (size) {
        memcpy(buffer, shelf->recent.items + (rest->start - shelf->filed), size);
    }
    rest->start += got > 0 ? (uint64_t)got : 0;
    return got;
}

static bool read_fully(poly_shelf_cursor *cursor, char *buffer, size_t size)
{
    for (size_t done = 0; done < size;) {
        ptrdiff_t got = poly_shelf_read(cursor, buffer + done, size - done);
        if (got <= 0)
            return false;
        done += (size_t)got;
    }
    return true;
}

poly_status poly_shelf_find(const poly_shelf *shelf, const char *id, poly_shelf_cursor *cursor,
                            poly_error *error)
{
    char own[POLY_MAX_ID + 1];
    size_t size = strlen(id) + 1;
    *cursor = (poly_shelf_cursor){.shelf = shelf};
    if (shelf->capacity)
        cursor->rest = *find_slot(shelf, hash_of(id));
    if (size <= sizeof own && read_fully(cursor, own, size) && memcmp(own, id, size) == 0)
        return POLY_OK;
    if (shelf->failure.status != POLY_OK)
        return poly_fail(error, shelf->failure.status, "%s", shelf->failure.message);
    return poly_fail(error, POLY_BAD_INPUT, "it is the same as the shape %.100s, %s", id,
                     is_full(shelf) ? "but the stream lacks its \"distinct\" line, and so that "
                                      "shape was not remembered"
                                    : "which did not come before it");
}

poly_status poly_shelf_copy(const poly_shelf *shelf, const char *id, poly_text *to,
                            poly_error *error)
{
    poly_shelf_cursor cursor;
    POLY_TRY(poly_shelf_find(shelf, id, &cursor, error));
    size_t size = (size_t)(cursor.rest.end - cursor.rest.start);
    char *at = poly_text_open(to, size);
    if (!at)
        return poly_no_memory(error);
    if (!read_fully(&cursor, at, size))
        return poly_fail(error, POLY_BAD_INPUT, "cannot read a temporary file: %s",
                         strerror(errno));
    poly_text_close(to, at + size);
    return POLY_OK;
}

void poly_shelf_free(poly_shelf *shelf)
{
    if (shelf->has_file)
        close(shelf->descriptor);
    POLY_FREE(shelf->slots, shelf->recent.items);
}
