/* Triangular expansion within many narrow wedges at once.
 *
 * The way that a beam goes through a triangle cannot be predicted, so a step has no branches. All
 * the beams take a step together, in vectors, and linked lists keep what they see in angular order.
 */
#ifndef POLY_SIGHT_WEDGES_H
#define POLY_SIGHT_WEDGES_H

#include "base/width.h"
#include "exact/predicates.h"
#include "mesh/mesh.h"

#include <math.h>

/* A direction, as a number that grows with its angle and wraps round after a whole turn. It is the
 * place where the direction meets the square |x| + |y| = 1, and is off by under 3. */
typedef uint32_t poly_bearing;
#define POLY_HALF_TURN 0x80000000u

static inline poly_bearing poly_bearing_of(poly_point from, poly_point to)
{
    double x = to.x - from.x, y = to.y - from.y;
    poly_bearing height = (poly_bearing)(int32_t)(y / (fabs(x) + fabs(y)) * 0x1p30);
    return height ^ (signbit(x) ? POLY_HALF_TURN - 1 : 0); /* a half turn, less 1 and the height */
}

/* A difference of bearings has its highest bit set if the turn is clockwise. This has the same bit
 * set if the turn is too near 0, or a half turn, for that to be trusted. */
#define POLY_DOUBT(turn) (((((turn) + 8) & (POLY_HALF_TURN - 1))) - 16)

/* A triangle as entered through one half-edge. The two integers are as wide as doubles, so
 * that a kernel can load them as a pair. */
typedef struct poly_entrance {
    poly_point far;
    uint64_t exits; /* right of the far corner in the low half, and left of it in the high half: the
                       next entrance, or ~edge */
    uint64_t corner;
} poly_entrance;

/* Less than a half turn of directions from a corner. */
typedef struct poly_wedge {
    poly_point from;
    int32_t apex;
    int32_t reversed; /* the corner whose line bounds the wedge on the far side of the apex */
    uint32_t first;   /* sight */
    bool tied;        /* another corner lies on that line */
} poly_wedge;

/* The arrays go on for this many items, so that whole vectors can be read and written. */
enum { POLY_WEDGE_PADDING = 16 };

/* Lines from an apex through a corner. Those of a wedge are linked counterclockwise. */
typedef struct poly_sights {
    uint32_t *corner, *bearing, *next;
    uint32_t *edge; /* ~e for the edge e that is seen just counterclockwise of the sight */
    uint32_t count, room;
} poly_sights;

/* Open wedges between two sights. */
typedef struct poly_beams {
    uint32_t *wedge, *to; /* the latter is the entrance that a beam has reached */
    uint32_t *right, *left, *right_bearing, *left_bearing;
    uint32_t count, room;
} poly_beams;

typedef struct poly_wedges {
    const poly_shape *shape;
    const poly_entrance *entrances; /* by half-edge */
    poly_wedge *wedges;
    poly_sights sights;
    bool breaks_ties; /* as in poly_tangents */
} poly_wedges;

static inline int poly_wedges_orient(const poly_wedges *w, poly_point a, poly_point b, poly_point c)
{
    return w->breaks_ties ? poly_orient_untied(a, b, c) : poly_orient(a, b, c);
}

/* Takes each beam through one triangle, and sets `out` to those that have not reached an edge.
 * There must be room for twice the beams in `out`, and for a new sight for each. It spoils `in`. */
typedef struct poly_wedge_kernel {
    void (*advance)(poly_wedges *wedges, const poly_beams *in, poly_beams *out);
} poly_wedge_kernel;

extern const poly_wedge_kernel poly_wedges_portable, poly_wedges_avx2, poly_wedges_avx512;

static inline const poly_wedge_kernel *poly_wedge_kernel_for(poly_width width)
{
    return POLY_FOR_WIDTH(poly_wedges, width);
}

#endif
