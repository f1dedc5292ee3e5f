/* Choosing landmarks, and measuring from them. */
#include "route/landmarks.h"

#include <float.h>

/* The corner whose nearest landmark is farthest. The first landmark is the leftmost corner. */
static poly_located farthest_corner(const poly_landmarks *marks, const poly_mesh *mesh,
                                    const poly_part *part)
{
    int32_t best = part->corners.first;
    double most = -INFINITY;
    for (int32_t c = part->corners.first; c < part->corners.end; c++) {
        double nearest = marks->count ? INFINITY : -mesh->shape->at[c].x;
        for (int i = 0; i < marks->count; i++)
            nearest = fmin(nearest, marks->of_corner[c].from[i]);
        if (nearest > most) {
            best = c;
            most = nearest;
        }
    }
    return poly_located_corner(mesh, best);
}

/* Rounds a distance to a float, and widens the blur to cover twice the rounding of two such. A
 * place that the landmark does not reach gets NaN, which gives no bound. */
static float rounded(poly_landmarks *marks, double distance)
{
    if (isinf(distance))
        return NAN;
    marks->blur = fmax(marks->blur, 4 * FLT_EPSILON * distance + FLT_MIN);
    return (float)distance;
}

static bool start_landmarks(poly_landmarks *marks, const poly_mesh *mesh, bool closed, size_t count)
{
    marks->of_corner = POLY_ZEROED(poly_landmark_distances, mesh->shape->count);
    marks->of_place = POLY_ZEROED(poly_landmark_distances, count);
    return marks->of_corner && marks->of_place && poly_map_init(&marks->map, mesh, closed);
}

bool poly_add_landmark(poly_landmarks *marks, const poly_mesh *mesh, bool closed,
                       const poly_located *places, size_t count)
{
    POLY_ASSERT(marks->count < POLY_LANDMARKS);
    const poly_shape *shape = mesh->shape;
    if (!marks->count && !start_landmarks(marks, mesh, closed, count))
        return false;
    poly_located *sources = POLY_NEW(poly_located, shape->part_count);
    if (!sources)
        return false;
    for (int32_t p = 0; p < shape->part_count; p++)
        sources[p] = farthest_corner(marks, mesh, &shape->parts[p]);
    bool has_map = poly_map_spread(&marks->map, sources, shape->part_count);
    free(sources);
    if (!has_map)
        return false;

    int added = marks->count++;
    for (int32_t c = 0; c < shape->count; c++)
        marks->of_corner[c].from[added] = rounded(marks, marks->map.apexes.items[c].distance);
    for (size_t i = 0; i < count; i++)
        marks->of_place[i].from[added] =
            rounded(marks, poly_map_look_up(&marks->map, places[i]).distance);
    return true;
}

void poly_landmarks_free(poly_landmarks *marks)
{
    POLY_FREE(marks->of_corner, marks->of_place);
    poly_map_free(&marks->map);
}
