/* The divide and conquer of the paper's section 3: cut a subpolygon along a diagonal, count the
 * pairs that see each other across the diagonal, and recurse on the two halves. A site at an end of
 * the diagonal would be in both halves, so it is first counted against the whole subpolygon, and
 * then removed. */
#include "base/jobs.h"
#include "pairs/tally.h"

/* A subpolygon with fewer triangles and sites than this is finished by the job that has it. */
enum { SMALL = 4000 };

typedef struct recursion {
    const poly_tally *tally;
    poly_subpolygons subpolygons;
    POLY_ARRAY(int32_t)
    round, next;          /* subpolygons; each job has two places in `next`, -1 if unused */
    _Atomic int64_t done; /* sites in subpolygons that are finished */
} recursion;

static bool count_at_corner(recursion *h, int32_t half)
{
    const poly_sites *sites = h->tally->sites;
    int32_t *present = &h->subpolygons.present[sites->mesh->corner[half]], site = *present;
    if (site < 0)
        return true;
    poly_site_list visible = {0};
    bool ok = poly_find_visible_sites(&h->subpolygons, half, &visible);
    int64_t weight = 0;
    for (size_t i = 0; i < visible.count; i++) {
        poly_tally_add(h->tally, visible.items[i], sites->weight[site]);
        weight += sites->weight[visible.items[i]];
    }
    poly_tally_add(h->tally, site, weight);
    *present = -1;
    free(visible.items);
    return ok;
}

static bool count_in_triangle(recursion *h, int32_t triangle)
{
    const poly_sites *sites = h->tally->sites;
    int64_t weight = 0;
    for (int32_t site = sites->first[triangle]; site < sites->first[triangle + 1]; site++)
        weight += sites->weight[site];
    for (int32_t site = sites->first[triangle]; site < sites->first[triangle + 1]; site++)
        poly_tally_add(h->tally, site, weight - sites->weight[site]);
    return count_at_corner(h, 3 * triangle) && count_at_corner(h, 3 * triangle + 1) &&
           count_at_corner(h, 3 * triangle + 2);
}

static bool count_across_cut(recursion *h, int32_t half, int32_t triangles)
{
    int32_t twin = h->subpolygons.across[half];
    if (!count_at_corner(h, half) || !count_at_corner(h, twin))
        return false;
    h->subpolygons.across[half] = h->subpolygons.across[twin] = -1;
    poly_windows sides[2] = {{0}, {0}};
    bool ok = poly_find_windows(&h->subpolygons, half, triangles, &sides[0]) &&
              (!sides[0].count || poly_find_windows(&h->subpolygons, twin, triangles, &sides[1])) &&
              poly_count_red_blue(h->tally, half, sides);
    POLY_FREE(sides[0].items, sides[1].items);
    return ok;
}

/* Counts the pairs in a subpolygon. If it is large and `halves` is not null, this makes only the
 * first cut, and leaves the two halves there for other jobs. The depth is logarithmic, since every
 * few cuts remove a fixed share of the triangles and sites. */
static bool conquer(recursion *h, int32_t subpolygon, int32_t *halves)
{
    poly_cut choice;
    if (!poly_choose_cut(&h->subpolygons, subpolygon, &choice))
        return false;
    bool large = choice.split >= 0 && choice.triangles + choice.sites >= SMALL;
    const poly_options *options = h->tally->options;
    if (halves && !large && options && options->progress)
        options->progress(options->progress_context,
                          (double)atomic_fetch_add(&h->done, choice.sites) /
                              (h->tally->sites->count + 1));
    if (choice.split < 0)
        return choice.sites < 2 || count_in_triangle(h, subpolygon);
    int32_t one = choice.split / 3, other = h->subpolygons.across[choice.split] / 3;
    if (!count_across_cut(h, choice.split, choice.triangles))
        return false;
    if (!halves || !large)
        return conquer(h, one, NULL) && conquer(h, other, NULL);
    halves[0] = one;
    halves[1] = other;
    return true;
}

static poly_status run_job(void *context, size_t index)
{
    recursion *h = context;
    int32_t *halves = &h->next.items[2 * index];
    halves[0] = halves[1] = -1;
    return conquer(h, h->round.items[index], halves) ? POLY_OK : POLY_NO_MEMORY;
}

bool poly_count_by_divide_and_conquer(const poly_tally *tally)
{
    const poly_mesh *mesh = tally->sites->mesh;
    recursion h = {.tally = tally};
    poly_options quiet = poly_without_progress(tally->options);
    bool ok = poly_subpolygons_init(&h.subpolygons, tally->sites);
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
    poly_subpolygons_free(&h.subpolygons);
    POLY_FREE(h.round.items, h.next.items);
    return ok;
}
