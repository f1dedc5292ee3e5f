/* From the arrays of a draft to an item's points. */
#include "item/point_set.h"

#include <string.h>

void poly_point_set_free(poly_point_set *set)
{
    free(set->own);
    poly_text_free(&set->names);
    poly_point_index_free(set->index);
}

bool poly_point_set_adopt(poly_point_set *set, poly_item *item, poly_weighted_point *own,
                          size_t count)
{
    poly_point_index *index = own ? poly_point_index_new(own, count) : NULL;
    if (!index) {
        free(own);
        return false;
    }
    free(set->own);
    poly_point_index_free(set->index);
    item->points = set->own = own;
    item->point_count = count;
    item->dimension = 2;
    set->index = index;
    set->as_read = false;
    return true;
}

static int by_index(const void *first, const void *second)
{
    const poly_weighted_point *a = first, *b = second;
    return a->index != b->index ? (a->index > b->index) - (a->index < b->index)
                                : (a->line > b->line) - (a->line < b->line);
}

/* A filter may have shuffled the records. Pairs and tables name a point by its index alone. */
static void sort_by_index(poly_weighted_point *points, size_t count, poly_draft *draft)
{
    qsort(points, count, sizeof *points, by_index);
    for (size_t i = 1; i < count; i++)
        if (points[i].index == points[i - 1].index)
            poly_draft_reject(draft, points[i].line, POLY_BAD_INPUT,
                              "point %lld is on line %ld too: each needs an INDEX of its own",
                              (long long)points[i].index, points[i - 1].line);
}

void poly_point_set_take(poly_point_set *set, poly_item *item, poly_draft *draft)
{
    if ((draft->want != POLY_POINTS && !draft->has_points) || draft->error.status != POLY_OK)
        return;
    size_t count = draft->lines.count;
    poly_weighted_point *points = POLY_NEW(poly_weighted_point, count);
    const char *name = draft->names.items;
    bool sorted = true;
    for (size_t i = 0; points && i < count; i++) {
        points[i] = (poly_weighted_point){
            {draft->coordinates.items[2 * i], draft->coordinates.items[2 * i + 1]},
            draft->weights.count ? draft->weights.items[i] : 1,
            draft->indices.count ? draft->indices.items[i] : (int64_t)i,
            i < draft->named && *name && strcmp(name, "-") != 0 ? name : NULL,
            draft->lines.items[i],
            0};
        if (i < draft->named)
            name += strlen(name) + 1;
        sorted &= i == 0 || points[i - 1].index < points[i].index;
    }
    if (!sorted)
        sort_by_index(points, count, draft);
    if (!poly_point_set_adopt(set, item, points, count))
        poly_draft_no_memory(draft);
    set->path = item->path;
    set->weighted = draft->weights.count > 0;
    set->as_read = true;
    item->has_points = draft->has_points;
    item->grid = draft->grid;
}
