/* A strong sampler, for a fair comparison. It has the library's reader, triangulation and threads,
 * draws points without rejection, and tests a pair by walking the triangles between them. */
#include "command.h"

#include "base/error.h"
#include "base/random.h"
#include "exact/predicates.h"
#include "mesh/sampler.h"

#include <stdio.h>

enum { SLOTS_PER_TRIANGLE = 4 };

static long pairs = 10000;

/* `guide` takes a position to a triangle at or just before its own, in constant time. */
static poly_located draw(const poly_sampler *s, const int32_t *guide, uint64_t *random)
{
    double position = poly_uniform(random), u = poly_uniform(random), v = poly_uniform(random);
    int32_t i = guide[(size_t)(position * SLOTS_PER_TRIANGLE * s->count)];
    while (s->before[i + 1] < position * s->before[s->count])
        i++;
    const int32_t *corner = s->mesh->corner + 3 * (size_t)s->triangles[i];
    poly_point a = s->mesh->shape->at[corner[0]], b = s->mesh->shape->at[corner[1]],
               c = s->mesh->shape->at[corner[2]];
    double low = u < v ? u : v, high = u < v ? v : u;
    return (poly_located){{a.x + high * (b.x - a.x) + low * (c.x - b.x),
                           a.y + high * (b.y - a.y) + low * (c.y - b.y)},
                          s->triangles[i],
                          -1};
}

static bool sees(const poly_mesh *mesh, poly_located from, poly_located to)
{
    const poly_point *at = mesh->shape->at;
    int32_t exit = 3 * from.triangle;
    for (int k = 0;
         k < 2 && (poly_cross_exceeds(0, from.at, to.at, from.at, at[mesh->corner[exit]]) ||
                   !poly_cross_exceeds(0, from.at, to.at, from.at, at[mesh->corner[exit + 1]]));
         k++)
        exit++;
    for (int32_t steps = 0; exit / 3 != to.triangle; steps++) {
        int32_t entry = mesh->twin[exit];
        if (entry < 0 || steps > mesh->count)
            return false;
        exit = poly_half_previous(entry);
        if (poly_cross_exceeds(0, from.at, to.at, from.at, at[mesh->corner[exit]]))
            exit = poly_half_next(entry);
    }
    return true;
}

static poly_status run(task *t)
{
    POLY_TRY(poly_item_add(t->item, POLY_TRIANGLES, NULL, &t->error));
    const poly_mesh *mesh = t->item->mesh;
    poly_sampler s;
    int32_t slots = SLOTS_PER_TRIANGLE * mesh->count, *guide = POLY_ZEROED(int32_t, slots + 1);
    if (!guide || !poly_sampler_init(&s, mesh)) {
        free(guide);
        return poly_no_memory(&t->error);
    }
    for (int32_t slot = 0, i = 0; slot <= slots; guide[slot++] = i)
        while (i + 1 < s.count && s.before[i + 1] < s.before[s.count] * slot / slots)
            i++;
    uint64_t random = t->item->position;
    long seen = 0;
    for (long i = 0; i < pairs; i++) {
        poly_located from = draw(&s, guide, &random);
        seen += sees(mesh, from, draw(&s, guide, &random));
    }
    /* Lines come in the order in which the threads finish. */
    printf("beer %s %s\n", t->item->id, poly_number((double)seen / (double)pairs).text);
    poly_sampler_free(&s);
    free(guide);
    return POLY_OK;
}

static void parse_pairs(const char *value)
{
    pairs = parse_count("--pairs", value, 1, 1000000000);
}

int main(int argc, char **argv)
{
    static const option own[] = {
        {"pairs", "N", "draw so many pairs in each shape", .parse = parse_pairs}, {.name = NULL}};
    static const synopsis command = {.name = "walker",
                                     .summary = "Estimate the Beer index by sampling.",
                                     .options = "pairs",
                                     .own = own};
    parse_options(&command, argc, argv);
    return run_command(&(plan){.name = command.name, .own_output = true, .compute = run});
}
