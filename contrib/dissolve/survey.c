/* The union of all the units tells by its area whether any overlap. If none do, as among census
 * blocks, no pair needs to be looked at. */
#include "dissolve/survey.h"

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

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure_overlap(const item_list *items, overlap *o)
{
    const poly_shape *a = items->items[o->units[0]]->shape, *b = items->items[o->units[1]]->shape;
    poly_shape *common;
    if (poly_shape_overlay(a, POLY_INTERSECTION, b, &common, NULL) == POLY_OK && common &&
        poly_shape_area(common) > LEAST_OVERLAP * fmin(poly_shape_area(a), poly_shape_area(b))) {
        o->area = poly_shape_area(common);
        o->place = poly_shape_ring(common, 0).points[0];
    }
    poly_shape_free(common);
}

/* Of the pairs of units whose boxes meet, and that `district_of_unit` tells apart unless it is
 * null. */
static void list_overlaps(const item_list *items, const int32_t *district_of_unit,
                          overlap_list *found)
{
    ARRAY(placed) all = {0};
    for (size_t i = 0; i < items->count; i++)
        if (items->items[i]->shape)
            PUSH(all, (placed){box_of(items->items[i]->shape), (int32_t)i});
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, by_value);
    for (const placed *a = all.items; a && a < all.items + all.count; a++)
        for (const placed *b = a + 1; b < all.items + all.count && b->box.low.x < a->box.high.x;
             b++)
            if (boxes_meet(a->box, b->box) &&
                (!district_of_unit || district_of_unit[a->unit] != district_of_unit[b->unit]))
                PUSH(*found, (overlap){{a->unit, b->unit}, 0, {0, 0}});
    free(all.items);
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic) num_threads(poly_threads(&command_line.library))
#endif
    for (size_t i = 0; i < found->count; i++)
        measure_overlap(items, &found->items[i]);
}

/* Sets the district of each unit in the plan that starts at district `first`, and returns its end.
 */
static size_t spread_plan(const assignment *a, size_t first, int32_t *districts, size_t units)
{
    size_t d = first;
    memset(districts, -1, units * sizeof *districts);
    for (; d < a->districts.count && a->districts.items[d].plan == a->districts.items[first].plan;
         d++)
        for (size_t i = 0; i < a->districts.items[d].count; i++)
            districts[a->members.items[a->districts.items[d].first + i]] = (int32_t)d;
    return d;
}

static void note_overlaps(const item_list *items, const assignment *a)
{
    overlap_list found = {0};
    int32_t *districts = ZEROED(int32_t, items->count);
    bool one_plan = spread_plan(a, 0, districts, items->count) == a->districts.count;
    list_overlaps(items, one_plan ? districts : NULL, &found);
    const overlap *largest = NULL;
    size_t count = 0;
    for (size_t first = 0; first < a->districts.count && !count;) {
        first = spread_plan(a, first, districts, items->count);
        for (const overlap *o = found.items; o && o < found.items + found.count; o++) {
            int32_t one = districts[o->units[0]], other = districts[o->units[1]];
            if (o->area > 0 && one != other && one >= 0 && other >= 0 &&
                (!count++ || o->area > largest->area))
                largest = o;
        }
    }
    if (largest) {
        const district *one = &a->districts.items[districts[largest->units[0]]],
                       *other = &a->districts.items[districts[largest->units[1]]];
        say(NULL, 0, NULL,
            "%s%.60s%sdistricts overlap where %zu pairs of their units do, and both keep that "
            "area; the largest overlap is of "
            "%.60s and %.60s, at (%s %s), with an area of %.3g",
            one_plan ? "" : "in ", one_plan ? "" : a->plan_names.items[one->plan],
            one_plan ? "" : ", and perhaps in later plans, ", count,
            a->labels.all.items[one->label], a->labels.all.items[other->label],
            poly_number(largest->place.x).text, poly_number(largest->place.y).text, largest->area);
    }
    free(found.items);
    free(districts);
}

double survey_units(const item_list *items, const poly_units *units, const assignment *a)
{
    ARRAY(double) areas = {0};
    long double total = 0;
    for (size_t i = 0; i < items->count; i++) {
        if (items->items[i]->shape) {
            PUSH(areas, poly_shape_area(items->items[i]->shape));
            total += areas.items[areas.count - 1];
        }
    }
    if (areas.count > 1)
        qsort(areas.items, areas.count, sizeof *areas.items, by_value);
    double hairline = areas.count > 1 ? HAIRLINE * sqrt(areas.items[areas.count / 2]) : 0;
    free(areas.items);
    if (hairline == 0 || a->districts.count < 2)
        return hairline;
    poly_shape *all = NULL;
    poly_units_unite(units, NULL, 0, &all, NULL);
    if (total > poly_shape_area(all) * (1 + LEAST_OVERLAP))
        note_overlaps(items, a);
    poly_shape_free(all);
    return hairline;
}
