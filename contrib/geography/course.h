/* Rings in longitude and latitude. An edge is straight in those, as GeoJSON has it, and goes the
 * short way round. There are two exceptions: an edge along a pole, and the top or bottom of a belt.
 * That runs from one side of the antimeridian to the other, between two edges that run along it in
 * opposite directions. */
#ifndef GEOGRAPHY_COURSE_H
#define GEOGRAPHY_COURSE_H

#include "common/outline.h"

#include <math.h>

#define DEGREE (M_PI / 180)

static inline bool on_seam(poly_point p)
{
    return fabs(p.x) == 180;
}

static inline bool at_pole(poly_point p)
{
    return fabs(p.y) == 90;
}

/* A shape in degrees. Empty when zeroed. */
typedef struct ground {
    outline rings;
    ARRAY(int) poles; /* by ring: 1 or -1 if it goes round the north or the south pole, or else 0 */
    ARRAY(bool) added; /* by corner: it only follows an edge's course; empty if none does */
    double offset;     /* to be added to each longitude */
} ground;

void ground_free(ground *g);
ground ground_of_rings(const poly_ring *rings, size_t count);

/* Sets the poles that are not known yet. A ring holds a pole that it touches, or else the one on
 * its smaller side. */
void find_poles(ground *g);
/* Moves corners that were rounded off the antimeridian or a pole back onto it. If the shape is cut
 * at 0 and 360 instead, it takes 180 from each longitude, and sets the offset. */
void mend_seam(ground *g);

/* Whether an edge is the top or the bottom of a belt. */
bool goes_round_the_world(poly_ring ring, size_t edge);

/* How many degrees an edge goes east. */
static inline double eastward(poly_ring ring, size_t edge)
{
    poly_point a = ring.points[edge];
    poly_point b = edge_end(ring, edge);
    bool as_written =
        fabs(b.x - a.x) <= 180 || (at_pole(a) && at_pole(b)) || goes_round_the_world(ring, edge);
    return as_written ? b.x - a.x : remainder(b.x - a.x, 360);
}

/* The same for the whole ring: 0, or else 360 either way. */
double turn_of(poly_ring ring);

/* Notes an edge that is taken the short way round, if that is in doubt. */
void remark_on_edges(const poly_item *item, const ground *g);

#endif
