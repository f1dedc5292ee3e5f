/* Building a line, finding a place on it, and handing it over. */
#include "extreme/line.h"

#include "base/error.h"
#include "exact/predicates.h"

bool poly_extend_path(poly_polyline *path, poly_point place)
{
    size_t count = path->count;
    if (count >= 1 && poly_same(path->items[count - 1], place))
        return true;
    if (count >= 2) {
        poly_point before = path->items[count - 2];
        poly_point last = path->items[count - 1];
        if (poly_orient(before, last, place) == 0 && poly_same_way(before, last, last, place))
            path->count--;
    }
    return POLY_PUSH(*path, place);
}

bool poly_trace_to_source(const poly_map *map, poly_located place, poly_polyline *path)
{
    const poly_apex *apexes = map->apexes.items;
    path->count = 0;
    bool ok = poly_extend_path(path, place.at);
    for (int32_t a = poly_map_look_up(map, place).apex; ok && a >= 0; a = apexes[a].previous)
        ok = poly_extend_path(path, apexes[a].at);
    return ok;
}

static poly_point point_on_path(const poly_polyline *path, double distance)
{
    for (size_t i = 1; i < path->count; i++) {
        poly_point from = path->items[i - 1];
        poly_point to = path->items[i];
        double length = poly_distance(from, to);
        if (distance < length)
            return poly_between(from, to, distance / length);
        distance -= length;
    }
    return path->items[path->count - 1];
}

bool poly_locate_on_path(const poly_mesh *mesh, const int32_t *triangles, size_t count,
                         const poly_polyline *path, double distance, poly_located *place)
{
    poly_point at = point_on_path(path, distance);
    for (size_t i = 0; i < count; i++)
        if (poly_locate_in(mesh, triangles[i], at, place))
            return true;
    return false;
}

poly_status poly_give_line(const poly_shape *shape, poly_line *line, poly_longest *result,
                           poly_error *error)
{
    poly_point *corners = line->corners.items;
    size_t count = line->corners.count;
    double length = ldexp(line->length, -shape->scale);
    if (isinf(length))
        return poly_fail(error, POLY_OVER_LIMIT, "the result is past the limit of a double");
    bool reversed = poly_compare_points(corners[0], corners[count - 1]) > 0;
    for (size_t i = 0; reversed && i < count / 2; i++) {
        poly_point own = corners[i];
        corners[i] = corners[count - 1 - i];
        corners[count - 1 - i] = own;
    }
    for (size_t i = 0; i < count; i++)
        corners[i] = poly_to_given(shape, corners[i]);
    double excess = fmax(line->bound - line->length, 0);
    *result = (poly_longest){length, ldexp(excess, -shape->scale), corners, count};
    *line = (poly_line){.length = 0};
    return POLY_OK;
}

void poly_longest_free(poly_longest *longest)
{
    free(longest->corners);
    *longest = (poly_longest){.corners = NULL};
}
