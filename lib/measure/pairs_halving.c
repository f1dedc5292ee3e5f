/* The paper's divide and conquer: cut a piece along a diagonal, count the pairs that see each other
 * across it, and go on with the two halves. A site at an end of the diagonal is in both halves, so
 * it is counted against the whole piece first, and then taken away. */
#include "base/jobs.h"
#include "measure/pairs.h"

/* A piece with fewer triangles and sites than this is finished by the job that has it. */
enum { SMALL = 4000 };

typedef struct halving {
    const poly_tally *tally;
    poly_pieces pieces;
    POLY_ARRAY(int32_t) round, next; /* pieces; each job has two places in `next`, -1 if unused */
    _Atomic int64_t done;            /* sites in pieces that are finished */
} halving;

static bool take_corner(halving *h, int32_t half)
{
    const poly_sites *sites = h->tally->sites;
    int32_t *present = &h->pieces.present[sites->mesh->corner[half]], site = *present;
    if (site < 0)
        return true;
    poly_site_list watchers = {0};
    bool ok = poly_find_watchers(&h->pieces, half, &watchers);
    int64_t weight = 0;
    for (size_t i = 0; i < watchers.count; i++) {
        poly_tally_add(h->tally, watchers.items[i], sites->weight[site]);
        weight += sites->weight[watchers.items[i]];
    }
    poly_tally_add(h->tally, site, weight);
    *present = -1;
    free(watchers.items);
    return ok;
}

static bool finish_triangle(halving *h, int32_t triangle)
{
    const poly_sites *sites = h->tally->sites;
    int64_t weight = 0;
    for (int32_t site = sites->first[triangle]; site < sites->first[triangle + 1]; site++)
        weight += sites->weight[site];
    for (int32_t site = sites->first[triangle]; site < sites->first[triangle + 1]; site++)
        poly_tally_add(h->tally, site, weight - sites->weight[site]);
    return take_corner(h, 3 * triangle) && take_corner(h, 3 * triangle + 1) &&
           take_corner(h, 3 * triangle + 2);
}

static bool cut(halving *h, int32_t half, int32_t triangles)
{
    int32_t twin = h->pieces.across[half];
    if (!take_corner(h, half) || !take_corner(h, twin))
        return false;
    h->pieces.across[half] = h->pieces.across[twin] = -1;
    poly_windows sides[2] = {{0}, {0}};
    bool ok = poly_find_windows(&h->pieces, half, triangles, &sides[0]) &&
              (!sides[0].count || poly_find_windows(&h->pieces, twin, triangles, &sides[1])) &&
              poly_count_across(h->tally, half, sides);
    free(sides[0].items);
    free(sides[1].items);
    return ok;
}

/* Deals with a piece, or with its top cut if `halves` is not null and the piece is large. The depth
 * is logarithmic, since every few cuts take a good share off the load. */
static bool conquer(halving *h, int32_t piece, int32_t *halves)
{
    poly_survey survey;
    if (!poly_pieces_survey(&h->pieces, piece, &survey))
        return false;
    bool large = survey.split >= 0 && survey.triangles + survey.sites >= SMALL;
    const poly_options *options = h->tally->options;
    if (halves && !large && options && options->progress)
        options->progress(options->progress_context,
                          (double)atomic_fetch_add(&h->done, survey.sites) /
                              (h->tally->sites->count + 1));
    if (survey.split < 0)
        return survey.sites < 2 || finish_triangle(h, piece);
    int32_t one = survey.split / 3, other = h->pieces.across[survey.split] / 3;
    if (!cut(h, survey.split, survey.triangles))
        return false;
    if (!halves || !large)
        return conquer(h, one, NULL) && conquer(h, other, NULL);
    halves[0] = one;
    halves[1] = other;
    return true;
}

static poly_status run_job(void *context, size_t index)
{
    halving *h = context;
    int32_t *halves = &h->next.items[2 * index];
    halves[0] = halves[1] = -1;
    return conquer(h, h->round.items[index], halves) ? POLY_OK : POLY_NO_MEMORY;
}

bool poly_count_by_halving(const poly_tally *tally)
{
    const poly_mesh *mesh = tally->sites->mesh;
    halving h = {.tally = tally};
    poly_options quiet = poly_quietly(tally->options);
    bool ok = poly_pieces_init(&h.pieces, tally->sites);
    for (const poly_part *part = mesh->shape->parts;
         ok && part < mesh->shape->parts + mesh->shape->part_count; part++)
        ok = poly_part_has_holes(part) || POLY_PUSH(h.round, mesh->half[part->corners.first] / 3);
    while (ok && h.round.count) {
        size_t places = 2 * h.round.count;
        ok = POLY_RESERVE(h.next, places) &&
             poly_run_jobs(&quiet, h.round.count, run_job, &h) == POLY_OK;
        h.round.count = 0;
        for (size_t i = 0; ok && i < places; i++)
            ok = h.next.items[i] < 0 || POLY_PUSH(h.round, h.next.items[i]);
    }
    poly_pieces_free(&h.pieces);
    free(h.round.items);
    free(h.next.items);
    return ok;
}
