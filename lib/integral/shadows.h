/* The pairs of points that see each other, from the shadows of the reflex corners. poly(7) derives
 * it. */
#ifndef POLY_INTEGRAL_SHADOWS_H
#define POLY_INTEGRAL_SHADOWS_H

#include "integral/chords.h"
#include "integral/shadow_vector.h"

typedef struct poly_shadows {
    const poly_mesh *mesh;
    const poly_shadow_kernel *kernel; /* null for the plain kernel alone */
    poly_pockets pockets;
    poly_tangents tangents;
    poly_sum whole;       /* the sum of the squared areas of the parts without holes */
    poly_sum *ring_areas; /* twice the signed area of the ring that starts at a corner; null without
                             holes */
} poly_shadows;

/* Chooses the fastest kernel. False if memory ran out; free it in any case. */
bool poly_shadows_init(poly_shadows *shadows, const poly_mesh *mesh, const poly_options *options);
void poly_shadows_free(poly_shadows *shadows);

/* Sets `seen` to a share of the measure of the ordered pairs that see each other. A share may be
 * negative. Unless `hidden` is null, it gets the measure of the pairs that each reflex corner
 * hides. */
poly_status poly_shadows_integrate(const poly_shadows *shadows, poly_share share,
                                   const poly_options *options, poly_bounded *seen, double *hidden);

/* The mean number of pieces for each corner, judging by a few; -1 if memory ran out. */
double poly_pieces_per_corner(const poly_mesh *mesh, const poly_options *options);

#endif
