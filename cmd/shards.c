/* A partial record is
 *
 *     partial ID MEASURE SHARD SHARDS VALUE ERROR CONNECTED POSITION FINGERPRINT
 *
 * The fingerprint covers the shape and whatever else decides the shares. So the shards of one run
 * are those that agree in all but SHARD, VALUE and ERROR, and a foreign one is left incomplete. */
#include "shards.h"

#include "measuring.h"
#include "output.h"

#include "base/random.h"
#include "format/fields.h"
#include "format/geometry.h"

#include <math.h>

enum {
    MOST_SHARDS = 1000000,
    SHARING_SCHEME = 1 /* changes with the way that edges are dealt out */
};

static poly_share share;

static void parse_shard(const char *value)
{
    char *slash;
    long index = strtol(value, &slash, 10);
    if (slash == value || *slash != '/')
        usage_error("--shard takes I/N, such as 3/8, not \"%s\"", value);
    share.count = (int32_t)parse_count("the N of --shard I/N", slash + 1, 1, MOST_SHARDS);
    if (index < 1 || index > share.count)
        usage_error("the I of --shard I/N goes from 1 to N, not \"%s\"", value);
    share.index = (int32_t)index - 1;
}

const option option_shard = {"shard", "I/N", "do one share of N, and print partial records", NULL,
                             parse_shard};

bool is_shard(void)
{
    return share.count > 0;
}

static uint64_t fingerprint(const task *t)
{
    uint64_t hash = poly_hash(poly_hash(SHARING_SCHEME, t->options.seed),
                              poly_double_bits(t->options.tolerance));
    for (int32_t c = 0; c < t->shape->count; c++) {
        poly_point p = t->shape->given[c];
        hash = poly_hash(poly_hash(poly_hash(hash, poly_double_bits(p.x)), poly_double_bits(p.y)),
                         (uint64_t)t->shape->next[c]);
    }
    return hash;
}

/* The shares move round from shape to shape, so that small shapes spread out too. An estimate
 * around holes decides for itself when to stop, and so goes whole to one shard. */
static poly_status find_share(task *t, poly_result *result)
{
    poly_measure measure = measuring.measure;
    poly_share own = {(int32_t)(((size_t)share.index + t->draft->position) % (size_t)share.count),
                      share.count};
    poly_sum sum = {0, 0};
    POLY_TRY(task_mesh(t));
    bool estimated = measure == POLY_L2 && poly_has_holes(t->shape);
    if (estimated && own.index == 0)
        return poly_l2(t->mesh, &t->options, result, &t->error);
    if (!estimated && !poly_chords_init(&t->chords, t->shape, poly_integral_of(measure)))
        return poly_no_memory(&t->error);
    if (!estimated)
        POLY_TRY(poly_explain(poly_chords_integrate(&t->chords, t->mesh, own, &t->options, &sum),
                              &t->error));
    return poly_normalise(t->shape, measure, (poly_estimate){poly_sum_value(sum), 0}, result,
                          &t->error);
}

poly_status shard_run(task *t)
{
    poly_result result;
    POLY_TRY(find_share(t, &result));
    poly_text_format(&t->results, "partial %s %s %d %d", t->id,
                     poly_measure_name(measuring.measure), share.index + 1, share.count);
    poly_text_number(&t->results, " ", result.value);
    poly_text_number(&t->results, " ", result.error);
    poly_text_number(&t->results, " ", result.connected);
    poly_text_format(&t->results, " %zu %016llx\n", t->draft->position,
                     (unsigned long long)fingerprint(t));
    return POLY_OK;
}

typedef struct partial {
    char *key; /* the id, then the measure and the fingerprint, parted by spaces */
    const char *file;
    long line;
    int32_t shard, shards, position;
    poly_result result;
} partial;

static POLY_ARRAY(partial) partials;

static bool parse_partial(const char *at, partial *p)
{
    poly_field id = poly_next_field(&at), measure = poly_next_field(&at);
    poly_result *r = &p->result;
    if (!poly_next_index(&at, &p->shard) || !poly_next_index(&at, &p->shards) ||
        !poly_next_number(&at, &r->value) || !poly_next_number(&at, &r->error) ||
        !poly_next_number(&at, &r->connected) || !poly_next_index(&at, &p->position))
        return false;
    poly_field print = poly_next_field(&at);
    if (print.length != 16 || p->shard < 1 || p->shard > p->shards ||
        !isfinite(r->value + r->error + r->connected))
        return false;
    poly_text key = {0};
    poly_text_format(&key, "%.*s %.*s %.16s", (int)id.length, id.text, (int)measure.length,
                     measure.text, print.text);
    if (key.failed)
        die_of_memory();
    p->key = key.items;
    return true;
}

/* Every shard rejects a bad shape in the same words, and once is enough. */
static bool repeats_error(const char *line, size_t length)
{
    static poly_text errors;
    bool repeated =
        partials.count && errors.count && memmem(errors.items, errors.count, line, length);
    if (!repeated)
        poly_text_add(&errors, line, length);
    return repeated;
}

void shards_before_output(task *t)
{
    if (!t->draft->results_only || is_shard())
        return;
    poly_text others = {.failed = t->results.failed};
    for (const char *line = poly_text_string(&t->results), *end; (end = strchr(line, '\n'));
         line = end + 1) {
        const char *at = line;
        poly_field kind = poly_next_field(&at);
        partial p = {.file = t->file, .line = t->draft->line};
        if (!poly_field_is(kind, "partial")) {
            if (!poly_field_is(kind, "error") || !repeats_error(line, (size_t)(end - line) + 1))
                poly_text_line(&others, line, (size_t)(end - line));
        } else if (!parse_partial(at, &p)) {
            task_note(t, "a partial record is damaged");
            output_rejection();
        } else if (!POLY_PUSH(partials, p)) {
            die_of_memory();
        }
    }
    poly_text_free(&t->results);
    t->results = others;
}

static int compare_runs(const partial *a, const partial *b)
{
    if (a->position != b->position)
        return a->position - b->position;
    return a->shards != b->shards ? a->shards - b->shards : strcmp(a->key, b->key);
}

static int by_run_and_shard(const void *a, const void *b)
{
    int order = compare_runs(a, b);
    return order ? order : ((const partial *)a)->shard - ((const partial *)b)->shard;
}

/* Adds up the partials of one shape from one run, or says what is wrong with them. */
static poly_status add_up(const partial *run, int32_t count, const char *measure,
                          poly_result *result, poly_error *error)
{
    if (!poly_field_is(poly_next_field(&measure), poly_measure_name(measuring.measure)))
        return poly_fail(error, POLY_BAD_INPUT,
                         "shard %d of %d is foreign: another command wrote it", run->shard,
                         run->shards);
    poly_sum sum = {0, 0};
    *result = (poly_result){0, 0, run->result.connected};
    for (int32_t i = 0; i < count || i < run->shards; i++) {
        if (i < count && run[i].shard <= i)
            return poly_fail(error, POLY_BAD_INPUT, "shard %d of %d is repeated", run[i].shard,
                             run->shards);
        if (i == count || run[i].shard > i + 1)
            return poly_fail(
                error, POLY_BAD_INPUT,
                "shard %d of %d is missing, or foreign: from other input or other options", i + 1,
                run->shards);
        poly_sum_add(&sum, run[i].result.value);
        result->error += run[i].result.error;
    }
    result->value =
        measuring.measure == POLY_BEER ? fmin(poly_sum_value(sum), 1) : poly_sum_value(sum);
    return POLY_OK;
}

static void print_run(const partial *run, int32_t count)
{
    static bool noted;
    char *id = run->key, *space = strchr(id, ' ');
    *space = '\0';
    poly_result result;
    poly_error error;
    poly_text record = {0};
    if (add_up(run, count, space + 1, &result, &error) == POLY_OK) {
        poly_write_result(&record, measuring.measure, id, &result);
        if (result.error > 0 && !noted)
            say(run->file, run->line, id, ESTIMATE_NOTE);
        noted |= result.error > 0;
    } else {
        poly_text_format(&record, "error %s %s %s\n", id, self->name, error.message);
        say(run->file, run->line, id, error.message);
        output_rejection();
    }
    output_results(id, &record);
    poly_text_free(&record);
}

void shards_finish(void)
{
    if (partials.count)
        qsort(partials.items, partials.count, sizeof *partials.items, by_run_and_shard);
    for (size_t first = 0, end = 0; first < partials.count; first = end) {
        while (end < partials.count &&
               compare_runs(&partials.items[first], &partials.items[end]) == 0)
            end++;
        print_run(&partials.items[first], (int32_t)(end - first));
    }
    for (size_t i = 0; i < partials.count; i++)
        free(partials.items[i].key);
}
