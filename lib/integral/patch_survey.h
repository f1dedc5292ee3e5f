/* A forecast of a part's patches, from what a few of its corners see. */
#ifndef POLY_INTEGRAL_PATCH_SURVEY_H
#define POLY_INTEGRAL_PATCH_SURVEY_H

#include "mesh/mesh.h"

typedef struct poly_patch_survey {
    bool is_quicker; /* than the rotating trapezoids */
    double count;    /* of the pairs of edges that see each other; it may be 0 if not quicker */
    bool is_even;    /* most edges are about as long as the next but one, as on a gear */
} poly_patch_survey;

/* False if memory ran out. */
bool poly_survey_patches(const poly_mesh *mesh, const poly_part *part, poly_patch_survey *survey);

#endif
