/* The balanced hierarchical decomposition of a part without holes (the paper's section 3). A
 * subpolygon is a set of triangles that are connected across diagonals that are not cut; any one of
 * its triangles names it. Different subpolygons share no data, so threads may work on them at once.
 */
#ifndef POLY_PAIRS_SUBPOLYGONS_H
#define POLY_PAIRS_SUBPOLYGONS_H

#include "points/sites.h"

typedef struct poly_subpolygons {
    const poly_sites *sites;
    int32_t *across;  /* by half-edge: its twin, or a negative number at a subpolygon's border */
    int32_t *present; /* by corner: its site until that site has been counted, or -1 */
} poly_subpolygons;

/* False if memory ran out; free the subpolygons in any case. */
bool poly_subpolygons_init(poly_subpolygons *subpolygons, const poly_sites *sites);
void poly_subpolygons_free(poly_subpolygons *subpolygons);

typedef struct poly_cut {
    int32_t triangles, sites;
    int32_t split; /* a half-edge that divides the triangles and the sites about evenly, or -1 */
} poly_cut;

/* Takes time linear in the subpolygon's triangles. False if memory ran out. */
bool poly_choose_cut(const poly_subpolygons *subpolygons, int32_t triangle, poly_cut *choice);

#endif
