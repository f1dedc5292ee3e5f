/* What the sites of one subpolygon see of a diagonal on its border, or of one of its corners. The
 * shape is closed here: a line of sight may graze any number of corners, on either side. */
#ifndef POLY_PAIRS_WINDOWS_H
#define POLY_PAIRS_WINDOWS_H

#include "pairs/subpolygons.h"

/* The stretch of a half-edge that a site sees. Each end is in line with the site and a corner:
 * `start` for the end nearer to the half-edge's start. A site on the half-edge's own line sees all
 * of it, and has -1 for both. */
typedef struct poly_window {
    int32_t site, start, end;
} poly_window;

typedef POLY_ARRAY(poly_window) poly_windows;
typedef POLY_ARRAY(int32_t) poly_site_list;

/* Each takes time linear in the subpolygon, up to a logarithm, and returns false if memory ran out.
 */

/* Lists the windows of the sites behind `half`, in a subpolygon of at most `triangles`. It leaves
 * out a site that sees an end of the half-edge only from beyond its line, and sites at those ends.
 */
bool poly_find_windows(const poly_subpolygons *subpolygons, int32_t half, int32_t triangles,
                       poly_windows *windows);

/* Lists the sites of a subpolygon that are visible from the corner at the start of `half`, except
 * the site at that corner. */
bool poly_find_visible_sites(const poly_subpolygons *subpolygons, int32_t half,
                             poly_site_list *sites);

#endif
