/* Collects partial records from items, and makes an item of each shape's sum. */
#include "base/set.h"
#include "item/item.h"
#include "measure/shards.h"

#include <string.h>

struct poly_merger {
    poly_kind measure;
    POLY_ARRAY(poly_partial) partials;
    poly_set errors;       /* the error records so far */
    const poly_item *item; /* that is being taken from */
    bool failed;
};

poly_status poly_merger_new(poly_kind measure, poly_merger **merger, poly_error *error)
{
    *merger = NULL;
    POLY_TRY(
        poly_check_request(&(poly_request){.measure = measure, .shard = 1, .shards = 1}, error));
    *merger = POLY_ZEROED(poly_merger, 1);
    if (!*merger)
        return poly_no_memory(error);
    (*merger)->measure = measure;
    return POLY_OK;
}

/* Every shard rejects a bad shape in the same words, and once is enough. */
static bool repeats_error(poly_merger *m, const char *id, const poly_record *record)
{
    uint64_t hash = poly_hash_text(0, id);
    hash = poly_hash_text(hash, record->command);
    hash = poly_hash_text(hash, record->cause);
    bool known = false;
    m->failed |= !poly_set_add(&m->errors, hash, &known);
    return known && m->partials.count;
}

/* Takes a partial record out of its item, and drops a repeated error. */
static bool stays_in_item(void *context, const poly_record *r)
{
    poly_merger *m = context;
    const char *id = *r->id ? r->id : m->item->id;
    if (r->kind != POLY_PARTIAL)
        return r->kind != POLY_ERROR || !repeats_error(m, id, r);
    poly_partial partial = {POLY_NEW(char, strlen(id) + 1),
                            m->item->path,
                            m->item->line,
                            r->measure,
                            r->shard,
                            r->shards,
                            r->position,
                            r->fingerprint,
                            {r->value, r->error, r->connected}};
    if (partial.id && POLY_PUSH(m->partials, partial)) {
        stpcpy(partial.id, id);
    } else {
        free(partial.id);
        m->failed = true;
    }
    return false;
}

poly_status poly_merger_take(poly_merger *merger, poly_item *item, poly_error *error)
{
    merger->item = item;
    poly_results_filter(&poly_entry_of(item)->draft->results, stays_in_item, merger);
    return merger->failed ? poly_no_memory(error) : POLY_OK;
}

static poly_status hand_over(poly_kind measure, const poly_partial *run, size_t count,
                             poly_writer *writer, poly_item_fn *receive, void *context)
{
    poly_entry *e = poly_entry_named(run->id, run->path, run->line, writer);
    if (!e)
        return POLY_NO_MEMORY;
    poly_record sum;
    e->item.position = (size_t)run->position;
    e->draft->results_only = true;
    if (poly_add_partials(measure, run, count, &sum, &e->draft->error) == POLY_OK)
        poly_results_add(&e->draft->results, &sum);
    if (e->draft->results.bytes.failed)
        poly_draft_no_memory(e->draft);
    poly_entry_end_reading(e);
    return receive(context, &e->item) ? POLY_OK : POLY_STOPPED;
}

poly_status poly_merger_close(poly_merger *merger, poly_writer *writer, poly_item_fn *receive,
                              void *context, poly_error *error)
{
    poly_partial *partials = merger->partials.items;
    size_t count = merger->partials.count;
    poly_status status = merger->failed ? POLY_NO_MEMORY : POLY_OK;
    poly_sort_partials(partials, count);
    for (size_t first = 0, length; status == POLY_OK && first < count; first += length) {
        length = poly_run_length(partials + first, count - first);
        status = hand_over(merger->measure, partials + first, length, writer, receive, context);
    }
    for (size_t i = 0; i < count; i++)
        free(partials[i].id);
    POLY_FREE(partials, merger->errors.slots);
    free(merger);
    return poly_explain(status, error);
}
