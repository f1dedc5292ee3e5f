/* Shards: making partial records, and adding them up. */
#include "measure/shards.h"

#include "base/random.h"

#include <inttypes.h>
#include <math.h>

poly_share poly_share_of(const poly_request *request, size_t position)
{
    size_t index = ((size_t)request->shard - 1 + position) % (size_t)request->shards;
    return (poly_share){(int32_t)index, request->shards};
}

static uint64_t fingerprint(const poly_measurement *m, poly_sharing sharing)
{
    uint64_t hash =
        poly_hash(poly_hash(sharing, m->options.seed), poly_double_bits(m->options.tolerance));
    hash = m->options.pinches ? poly_hash(hash, m->options.pinches) : hash;
    for (int32_t c = 0; c < m->shape->count; c++) {
        poly_point p = m->shape->given[c];
        hash = poly_hash(poly_hash(poly_hash(hash, poly_double_bits(p.x)), poly_double_bits(p.y)),
                         (uint64_t)m->shape->next[c]);
    }
    return hash;
}

void poly_make_partial(poly_measurement *m, poly_sharing sharing)
{
    poly_record *record = &m->result;
    record->kind = POLY_PARTIAL;
    record->measure = m->request.measure;
    record->shard = m->request.shard;
    record->shards = m->request.shards;
    record->position = (int64_t)m->item->position;
    record->fingerprint = fingerprint(m, sharing);
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_runs(const poly_partial *a, const poly_partial *b)
{
    const int orders[] = {ORDER(a->position, b->position), ORDER(a->shards, b->shards),
                          strcmp(a->id, b->id), ORDER(a->measure, b->measure),
                          ORDER(a->fingerprint, b->fingerprint)};
    for (size_t i = 0; i < sizeof orders / sizeof *orders; i++)
        if (orders[i])
            return orders[i];
    return 0;
}

static int by_run_and_shard(const void *first, const void *second)
{
    const poly_partial *a = first, *b = second;
    int order = compare_runs(a, b);
    return order ? order : ORDER(a->shard, b->shard);
}

void poly_sort_partials(poly_partial *partials, size_t count)
{
    if (count)
        qsort(partials, count, sizeof *partials, by_run_and_shard);
}

size_t poly_run_length(const poly_partial *partials, size_t count)
{
    size_t length = 1;
    while (length < count && compare_runs(partials, &partials[length]) == 0)
        length++;
    return length;
}

static poly_status bad_shard(int64_t shard, int64_t shards, const char *fault, poly_error *error)
{
    return poly_fail(error, POLY_BAD_INPUT, "shard %" PRId64 " of %" PRId64 " is %s", shard, shards,
                     fault);
}

poly_status poly_add_partials(poly_kind measure, const poly_partial *run, size_t count,
                              poly_record *result, poly_error *error)
{
    if (run->measure != measure)
        return bad_shard(run->shard, run->shards, "foreign: another command wrote it", error);
    bool distance = poly_is_distance(&poly_kinds[measure]); /* a share of shadows may be negative */
    poly_sum sum = {0, 0};
    *result = (poly_record){.kind = measure, .connected = run->share.connected};
    for (int64_t i = 0; (size_t)i < count || i < run->shards; i++) {
        const poly_partial *p = (size_t)i < count ? &run[i] : NULL;
        if (p && (p->shard < 1 || p->shard > p->shards || (distance && p->share.value < 0) ||
                  p->share.error < 0))
            return bad_shard(p->shard, p->shards, "damaged", error);
        if (p && p->shard <= i)
            return bad_shard(p->shard, p->shards, "repeated", error);
        if (!p || p->shard > i + 1)
            return bad_shard(i + 1, run->shards,
                             "missing, or foreign: from other input or other options", error);
        poly_sum_add(&sum, p->share.value);
        result->error += p->share.error;
    }
    result->value = poly_sum_value(sum);
    if (!isfinite(result->value + result->error))
        return poly_fail(error, POLY_BAD_INPUT,
                         "the sum of the shards is past the limit of a double");
    if (result->value < 0)
        return poly_fail(error, POLY_BAD_INPUT, "the shards are damaged: their sum is negative");
    return distance ? POLY_OK : poly_limit_probability(result, error);
}
