/* Lower bounds on distances, from the maps of a few far-apart corners (Goldberg and Harrelson). Two
 * places are at least as far apart as their distances from a landmark differ. */
#ifndef POLY_ROUTE_LANDMARKS_H
#define POLY_ROUTE_LANDMARKS_H

#include "map/beams.h"

enum { POLY_LANDMARKS = 16 };

/* A place's distances from the landmarks. They are 0 for those that have not been set. */
typedef struct poly_landmark_distances {
    float from[POLY_LANDMARKS];
} poly_landmark_distances;

/* Empty when zeroed. Each part has its own landmarks. */
typedef struct poly_landmarks {
    int count;
    poly_landmark_distances *of_corner, *of_place;
    double blur; /* more than rounding can add to a bound */
    poly_map map;
} poly_landmarks;

/* Adds one, as far from the others as can be. The places must be the same each time. False if
 * memory ran out. */
bool poly_add_landmark(poly_landmarks *marks, const poly_mesh *mesh, bool closed,
                       const poly_located *places, size_t count);
void poly_landmarks_free(poly_landmarks *marks);

/* A lower bound on the distance of two places. It keeps four maxima, so that it becomes a vector.
 */
static inline double poly_bound_between(const poly_landmarks *marks,
                                        const poly_landmark_distances *a,
                                        const poly_landmark_distances *b)
{
    float most[4] = {0, 0, 0, 0};
    for (int i = 0; i < POLY_LANDMARKS; i += 4) {
        for (int k = 0; k < 4; k++) {
            float apart = fabsf(a->from[i + k] - b->from[i + k]);
            most[k] = apart > most[k] ? apart : most[k];
        }
    }
    most[0] = most[0] > most[2] ? most[0] : most[2];
    most[1] = most[1] > most[3] ? most[1] : most[3];
    return (most[0] > most[1] ? most[0] : most[1]) - marks->blur;
}

#endif
