/* The union of all the units tells by its area whether any overlap. If none do, as among census
 * blocks, no pair needs to be looked at. */
#include "dissolve/survey.h"

#include "common/compare.h"
#include "options.h"

#include <math.h>

#define HAIRLINE 1.01e-3    /* of the side of a square as large as the median unit */
#define LEAST_OVERLAP 1e-12 /* of the area; less than that changes no result */

typedef struct placed {
    box box;
    int32_t unit;
} placed;

typedef struct overlap {
    int32_t units[2];
    double area;
    poly_point place;
} overlap;

typedef ARRAY(overlap) overlap_list;

static struct {
    const item_list *items;
    const poly_units *units;
    long double area; /* the sum over the units */
    bool is_listed, is_noted;
    overlap_list overlaps;
} survey;

box box_of(const poly_shape *shape)
{
    size_t count;
    const poly_point *p = poly_shape_corners(shape, &count);
    box b = {*p, *p};
    for (const poly_point *end = p + count; p < end; p++)
        b = (box){{fmin(b.low.x, p->x), fmin(b.low.y, p->y)},
                  {fmax(b.high.x, p->x), fmax(b.high.y, p->y)}};
    return b;
}

bool boxes_meet(box a, box b)
{
    return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

static int by_left_side(const void *first, const void *second)
{
    const placed *a = first, *b = second;
    return compare_doubles(a->box.low.x, b->box.low.x);
}

static void measure_overlap(const item_list *items, overlap *o)
{
    const poly_shape *a = items->items[o->units[0]]->shape;
    const poly_shape *b = items->items[o->units[1]]->shape;
    poly_shape *common;
    poly_status status = poly_shape_overlay(a, POLY_INTERSECTION, b, &common, NULL);
    double least = LEAST_OVERLAP * fmin(poly_shape_area(a), poly_shape_area(b));
    if (status == POLY_OK && common && poly_shape_area(common) > least) {
        o->area = poly_shape_area(common);
        o->place = poly_shape_ring(common, 0).points[0];
    }
    poly_shape_free(common);
}

/* Measures the overlap of each pair of units whose boxes meet, by a sweep from left to right. If
 * `district_of_unit` is given, pairs within one district are left out. */
static void list_overlaps(const item_list *items, const int32_t *district_of_unit,
                          overlap_list *found)
{
    ARRAY(placed) all = {0};
    for (size_t i = 0; i < items->count; i++)
        if (items->items[i]->shape)
            PUSH(all, (placed){box_of(items->items[i]->shape), (int32_t)i});
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, by_left_side);
    for (size_t i = 0; i < all.count; i++) {
        const placed *a = &all.items[i];
        for (size_t k = i + 1; k < all.count && all.items[k].box.low.x < a->box.high.x; k++) {
            const placed *b = &all.items[k];
            if (!boxes_meet(a->box, b->box))
                continue;
            if (!district_of_unit || district_of_unit[a->unit] != district_of_unit[b->unit])
                PUSH(*found, (overlap){{a->unit, b->unit}, 0, {0, 0}});
        }
    }
    free(all.items);
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic) num_threads(poly_threads(&command_line.library))
#endif
    for (size_t i = 0; i < found->count; i++)
        measure_overlap(items, &found->items[i]);
}

static bool any_overlap(void)
{
    poly_shape *all = NULL;
    poly_units_unite(survey.units, NULL, 0, &all, NULL);
    bool any = survey.area > poly_shape_area(all) * (1 + LEAST_OVERLAP);
    poly_shape_free(all);
    return any;
}

void note_overlaps(const char *plan, const char *const *labels, const int32_t *district_of_unit)
{
    if (!survey.is_listed && any_overlap())
        list_overlaps(survey.items, plan ? NULL : district_of_unit, &survey.overlaps);
    survey.is_listed = true;
    const overlap *largest = NULL;
    size_t count = 0;
    for (size_t i = 0; !survey.is_noted && i < survey.overlaps.count; i++) {
        const overlap *o = &survey.overlaps.items[i];
        int32_t one = district_of_unit[o->units[0]];
        int32_t other = district_of_unit[o->units[1]];
        if (o->area == 0 || one == other || one < 0 || other < 0)
            continue;
        count++;
        if (!largest || o->area > largest->area)
            largest = o;
    }
    if (!largest)
        return;
    survey.is_noted = true;
    say(NULL, 0, NULL,
        "%s%.60s%sdistricts overlap where %zu pairs of their units do, and both keep that area; "
        "the largest overlap is of %.60s and %.60s, at (%s %s), with an area of %.3g",
        plan ? "in " : "", plan ? plan : "", plan ? ", and perhaps in later plans, " : "", count,
        labels[district_of_unit[largest->units[0]]], labels[district_of_unit[largest->units[1]]],
        poly_number(largest->place.x).text, poly_number(largest->place.y).text, largest->area);
}

double survey_units(const item_list *items, const poly_units *units)
{
    survey.items = items;
    survey.units = units;
    ARRAY(double) areas = {0};
    for (size_t i = 0; i < items->count; i++) {
        if (items->items[i]->shape) {
            PUSH(areas, poly_shape_area(items->items[i]->shape));
            survey.area += areas.items[areas.count - 1];
        }
    }
    double hairline = 0;
    if (areas.count > 1) {
        qsort(areas.items, areas.count, sizeof *areas.items, by_double);
        hairline = HAIRLINE * sqrt(areas.items[areas.count / 2]);
    }
    free(areas.items);
    return hairline;
}

void survey_free(void)
{
    free(survey.overlaps.items);
}
