/* What the cracks of shapes and the gaps between walls have in common. */
#ifndef POLY_OVERLAY_CRACKS_H
#define POLY_OVERLAY_CRACKS_H

/* A niche is no crack if its mouth is longer than this share of its walls. */
#define POLY_WALL_PRICE 0.25

#endif
