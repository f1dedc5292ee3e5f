/* Sums of L1 distances between the members of parts without holes, in O((n + m) log (n + m)). */
#ifndef POLY_DISTANCE_TAXICAB_H
#define POLY_DISTANCE_TAXICAB_H

#include "distance/members.h"

/* Adds to `sums`, by member, the weighted sum of how far its shortest paths travel along one axis.
 * It leaves out parts with holes. It fails only with POLY_NO_MEMORY. */
poly_status poly_sum_along_axis(const poly_members *members, int axis, double *sums);

#endif
