/* Rotating trapezoids, and the check that they tile. */
#include "check.h"

#include "sight/tiling.h"

typedef POLY_ARRAY(poly_rotating) rotating_list;

static bool collect(void *context, const poly_rotating *batch, size_t count)
{
    rotating_list *list = context;
    for (size_t i = 0; i < count; i++)
        if (!POLY_PUSH(*list, batch[i]))
            return false;
    return true;
}

static bool tiles(const poly_shape *shape, poly_rotating *all, size_t count, bool partial)
{
    poly_tiling *tiling =
        poly_tiling_new(shape, partial ? POLY_TILING_DISTINCT : POLY_TILING_WHOLE);
    size_t done;
    bool good = poly_tiling_add(tiling, all, count, &done, NULL) == POLY_OK &&
                (partial || poly_tiling_is_whole(tiling));
    poly_tiling_free(tiling);
    return good;
}

static void try_tampering(sample s, uint64_t *random)
{
    rotating_list list = {0};
    NEED(poly_rotating_each(s.mesh, collect, &list, NULL));
    CHECK(tiles(s.shape, list.items, list.count, false));
    CHECK(tiles(s.shape, list.items + 1, list.count - 1, true));
    CHECK(!tiles(s.shape, list.items + 1, list.count - 1, false));
    for (int trial = 0; trial < 8; trial++) {
        size_t victim = poly_random(random) % list.count, other = (victim + 1) % list.count;
        poly_rotating kept = list.items[victim], *t = &list.items[victim];
        int32_t *fields[] = {&t->bottom, &t->top, &t->left, &t->right};
        if (trial < 4)
            *fields[trial] = s.shape->next[*fields[trial]];
        else if (trial < 7)
            *fields[trial - 4] = trial == 4 ? -1 : s.shape->count;
        else
            *t = list.items[other];
        CHECK(!tiles(s.shape, list.items, list.count, false));
        *t = kept;
    }
    free(list.items);
}

TEST(rotating_trapezoids_tile_and_any_change_is_caught)
{
    for_samples(ALL_FAMILIES, 15, 50, try_tampering);
}

static bool refuse(void *context, const poly_rotating *batch, size_t count)
{
    (void)batch;
    (void)count;
    ++*(int *)context;
    return false;
}

TEST(a_callback_can_stop_the_walk)
{
    sample s = sample_of_family("regular", 100, 0);
    int calls = 0;
    CHECK(poly_rotating_each(s.mesh, refuse, &calls, NULL) == POLY_STOPPED && calls == 1);
    sample_free(s);
}
