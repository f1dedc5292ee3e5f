/* Choosing landmarks, and measuring from them. */
#include "map/landmarks.h"

#include <float.h>

static poly_located farthest_corner(const poly_landmarks *marks, const poly_mesh *mesh,
                                    const poly_part *part)
{
    int32_t best = part->corners.first;
    double most = -INFINITY;
    for (int32_t c = part->corners.first; c < part->corners.end; c++) {
        double least = marks->count ? INFINITY : -mesh->shape->at[c].x;
        for (int i = 0; i < marks->count; i++)
            least = fmin(least, marks->of_corner[c].from[i]);
        best = least > most ? c : best;
        most = fmax(most, least);
    }
    return (poly_located){mesh->shape->at[best], mesh->half[best] / 3, best};
}

/* A place that a landmark does not reach gets NaN, which gives no bound. */
static float bearing(poly_landmarks *marks, double distance)
{
    distance = isinf(distance) ? NAN : distance;
    marks->blur = fmax(marks->blur, 4 * FLT_EPSILON * distance + FLT_MIN);
    return (float)distance;
}

bool poly_add_landmark(poly_landmarks *marks, const poly_mesh *mesh, bool closed,
                       const poly_located *places, size_t count)
{
    const poly_shape *shape = mesh->shape;
    poly_located *sources = POLY_NEW(poly_located, shape->part_count);
    bool ok = sources &&
              (marks->count || ((marks->of_corner = POLY_ZEROED(poly_bearings, shape->count)) &&
                                (marks->of_place = POLY_ZEROED(poly_bearings, count)) &&
                                poly_map_init(&marks->map, mesh, closed)));
    for (int32_t p = 0; ok && p < shape->part_count; p++)
        sources[p] = farthest_corner(marks, mesh, &shape->parts[p]);
    ok = ok && poly_map_spread(&marks->map, sources, shape->part_count);
    for (int32_t c = 0; ok && c < shape->count; c++)
        marks->of_corner[c].from[marks->count] =
            bearing(marks, marks->map.apexes.items[c].distance);
    for (size_t i = 0; ok && i < count; i++)
        marks->of_place[i].from[marks->count] =
            bearing(marks, poly_map_look_up(&marks->map, places[i]).distance);
    marks->count++;
    free(sources);
    return ok;
}

void poly_landmarks_free(poly_landmarks *marks)
{
    POLY_FREE(marks->of_corner, marks->of_place);
    poly_map_free(&marks->map);
}
