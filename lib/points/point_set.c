/* Filling and freeing sets of points. */
#include "points/point_set.h"

#include <math.h>
#include <string.h>

void poly_point_set_free(poly_point_set *set)
{
    free(set->own);
    poly_text_free(&set->names);
    poly_point_index_free(set->index);
}

bool poly_point_set_adopt(poly_point_set *set, poly_weighted_point *own, size_t count)
{
    poly_point_index *index = own ? poly_point_index_new(own, count) : NULL;
    if (!index) {
        free(own);
        return false;
    }
    free(set->own);
    poly_point_index_free(set->index);
    set->points = set->own = own;
    set->count = count;
    set->index = index;
    set->as_read = false;
    return true;
}

static bool is_fit(const poly_weighted_point *p, int64_t index_before)
{
    bool plain = !p->name || *p->name;
    for (const char *at = p->name; at && *at; at++)
        plain &= (unsigned char)*at > ' ' && *at != '#';
    return plain && isfinite(p->at.x) && isfinite(p->at.y) && isfinite(p->weight) &&
           p->weight >= 0 && p->index > index_before;
}

poly_status poly_point_set_copy(poly_point_set *set, const poly_weighted_point *points,
                                size_t count, poly_error *error)
{
    poly_text names = {0};
    for (size_t i = 0; i < count; i++) {
        if (!is_fit(&points[i], i ? points[i - 1].index : -1)) {
            poly_text_free(&names);
            return poly_fail(
                error, POLY_BAD_INPUT,
                "point %zu has a bad place, weight or name, or its index is out of order", i);
        }
        if (points[i].name)
            poly_text_add(&names, points[i].name, strlen(points[i].name) + 1);
    }
    poly_weighted_point *own = names.failed ? NULL : POLY_NEW(poly_weighted_point, count);
    for (size_t i = 0, at = 0; own && i < count; i++) {
        own[i] = points[i];
        own[i].name = points[i].name ? names.items + at : NULL;
        at += points[i].name ? strlen(points[i].name) + 1 : 0;
    }
    bool ok = poly_point_set_adopt(set, own, count);
    poly_text_free(ok ? &set->names : &names);
    if (!ok)
        return poly_no_memory(error);
    set->names = names;
    return POLY_OK;
}

static int by_index(const void *index, const void *point)
{
    int64_t a = *(const int64_t *)index, b = ((const poly_weighted_point *)point)->index;
    return (a > b) - (a < b);
}

const poly_weighted_point *poly_point_numbered(const poly_item *item, int64_t index)
{
    return item->point_count
               ? bsearch(&index, item->points, item->point_count, sizeof *item->points, by_index)
               : NULL;
}

const poly_weighted_point *poly_source_numbered(const poly_item *item, int64_t index)
{
    return item->source_count
               ? bsearch(&index, item->sources, item->source_count, sizeof *item->sources, by_index)
               : NULL;
}

poly_point *poly_places_of(const poly_weighted_point *points, size_t count)
{
    poly_point *places = POLY_NEW(poly_point, count);
    for (size_t i = 0; places && i < count; i++)
        places[i] = points[i].at;
    return places;
}
