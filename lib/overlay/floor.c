/* Each line of a face is a side, or two if it is a partition. A walk chains those, taking the
 * sharpest turn to the left at each corner. */
#include "overlay/floor.h"

#include "exact/predicates.h"
#include "overlay/place_set.h"

typedef struct side {
    poly_point from, to;
    bool is_partition, is_outer, is_walked;
} side;

typedef POLY_ARRAY(side) side_list;

/* As poly_ring_locate, for the polygon whose shell is ring `first`. */
static int locate(const poly_ring_list *list, size_t first, poly_point p)
{
    int where = poly_ring_locate(poly_ring_list_at(list, first), p);
    for (size_t r = first + 1; where > 0 && r < list->rings.count && list->rings.items[r].hole; r++)
        where = -poly_ring_locate(poly_ring_list_at(list, r), p);
    return where;
}

size_t poly_find_face(const poly_ring_list *faces, poly_point point, int *where)
{
    *where = -1;
    for (size_t r = 0; r < faces->rings.count; r++) {
        *where = faces->rings.items[r].hole ? -1 : locate(faces, r, point);
        if (*where >= 0)
            return r;
    }
    return SIZE_MAX;
}

void poly_floor_free(poly_floor *floor)
{
    poly_ring_list_free(&floor->face);
    poly_ring_list_free(&floor->walks);
    POLY_FREE(floor->next, floor->previous, floor->is_partition);
    *floor = (poly_floor){.partitions = 0};
}

static bool add_boundary(const poly_ring_list *faces, size_t face, side_list *sides)
{
    bool ok = true;
    for (size_t r = face, end = poly_face_end(faces, face); r < end; r++) {
        poly_ring ring = poly_ring_list_at(faces, r);
        bool is_reversed = (poly_ring_area(ring) < 0) != ring.hole;
        for (size_t i = 1; ok && i < ring.count; i++) {
            poly_point a = ring.points[is_reversed ? i : i - 1];
            poly_point b = ring.points[is_reversed ? i - 1 : i];
            if (!poly_same(a, b))
                ok = POLY_PUSH(*sides, (side){a, b, false, r == face, false});
        }
    }
    return ok;
}

/* Whether a line has a free end, and is so short that it has only overshot another. */
static bool is_overshoot(poly_ring line, double noise, const poly_place_set *ends)
{
    const poly_point *p = line.points;
    return line.count == 2 && poly_hypot(p[0], p[1]) <= noise &&
           !(poly_place_occurs(ends, p[0], 2) && poly_place_occurs(ends, p[1], 2));
}

static bool add_partitions(const poly_arrangement *a, size_t face, const poly_place_set *ends,
                           poly_floor *floor, side_list *sides)
{
    bool ok = true;
    poly_box box = poly_ring_box(poly_ring_list_at(&a->faces, face));
    for (size_t r = 0; r < a->loose.rings.count; r++) {
        poly_ring line = poly_ring_list_at(&a->loose, r);
        const poly_point *p = line.points;
        poly_point middle = {p[0].x / 2 + p[1].x / 2, p[0].y / 2 + p[1].y / 2};
        if (!poly_boxes_meet(box, poly_ring_box(line)) ||
            is_overshoot(line, POLY_DRAWING_NOISE * poly_box_magnitude(box), ends) ||
            locate(&a->faces, face, middle) <= 0)
            continue;
        if (!floor->partitions)
            floor->first_partition = middle;
        floor->partitions++;
        for (size_t i = 1; ok && i < line.count; i++)
            if (!poly_same(p[i - 1], p[i]))
                ok = POLY_PUSH(*sides, (side){p[i - 1], p[i], .is_partition = true}) &&
                     POLY_PUSH(*sides, (side){p[i], p[i - 1], .is_partition = true});
    }
    return ok;
}

static int by_start(const void *first, const void *second)
{
    const side *a = first, *b = second;
    int order = poly_compare_points(a->from, b->from);
    return order ? order : poly_compare_points(a->to, b->to);
}

/* Of the sides that leave the end of one, the last that is met going counterclockwise from the way
 * back. The way back itself is taken only at a free end. */
static size_t following(const side_list *sides, const side *own)
{
    size_t low = 0, high = sides->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (poly_compare_points(sides->items[middle].from, own->to) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    size_t best = low;
    for (size_t k = low + 1; k < sides->count && poly_same(sides->items[k].from, own->to); k++)
        if (poly_compare_angles(own->to, own->from, sides->items[k].to, sides->items[best].to) > 0)
            best = k;
    return best;
}

static bool add_walk(poly_floor *floor, const side_list *sides, size_t start)
{
    poly_ring_list *walks = &floor->walks;
    int32_t first = (int32_t)walks->corners.count, last = first;
    for (size_t k = start; k < sides->count && !sides->items[k].is_walked;
         k = following(sides, &sides->items[k])) {
        POLY_ASSERT(walks->corners.count < sides->count); /* each side is walked once */
        last = (int32_t)walks->corners.count++;
        sides->items[k].is_walked = true;
        walks->corners.items[last] = sides->items[k].from;
        floor->is_partition[last] = sides->items[k].is_partition;
        floor->next[last] = last + 1;
        floor->previous[last] = last - 1;
    }
    floor->next[last] = first;
    floor->previous[first] = last;
    return POLY_PUSH(walks->rings, (poly_ring_end){walks->corners.count, first > 0, false});
}

bool poly_floor_of(const poly_arrangement *a, size_t face, poly_floor *floor)
{
    side_list sides = {0};
    poly_place_set ends = {NULL, 0};
    floor->geos = &a->geos;
    bool ok = poly_copy_face(&a->faces, face, &floor->face) &&
              add_boundary(&a->faces, face, &sides) && poly_place_set_of(&a->lines, &ends) &&
              add_partitions(a, face, &ends, floor, &sides);
    free(ends.sorted);
    floor->next = POLY_NEW(int32_t, sides.count);
    floor->previous = POLY_NEW(int32_t, sides.count);
    floor->is_partition = POLY_NEW(bool, sides.count);
    ok = ok && sides.items && floor->next && floor->previous && floor->is_partition &&
         POLY_RESERVE(floor->walks.corners, sides.count);
    if (ok)
        qsort(sides.items, sides.count, sizeof *sides.items, by_start);
    for (int outer = 1; outer >= 0; outer--)
        for (size_t k = 0; ok && k < sides.count; k++)
            if (!sides.items[k].is_walked && sides.items[k].is_outer == outer)
                ok = add_walk(floor, &sides, k);
    free(sides.items);
    return ok;
}
