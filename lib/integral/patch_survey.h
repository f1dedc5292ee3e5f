/* A forecast of a part's patches, from what a few of its corners see. */
#ifndef POLY_INTEGRAL_PATCH_SURVEY_H
#define POLY_INTEGRAL_PATCH_SURVEY_H

#include "mesh/mesh.h"

typedef struct poly_patch_survey {
    double count;    /* of the pairs of edges that see each other */
    double nearness; /* of such a pair, on average: the two lengths over the distance */
} poly_patch_survey;

/* False if memory ran out. */
bool poly_survey_patches(const poly_mesh *mesh, const poly_part *part, poly_patch_survey *survey);

#endif
