/* A valid shape, as the algorithms see it.
 *
 * Where rings touch, several corners share a place. Each owns one wedge of the interior: the one
 * that opens counterclockwise from its own edge. `next` and `previous` follow the wedges, not the
 * rings, so that touching rings look like one ring that does not quite touch itself. */
#ifndef POLY_SHAPE_SHAPE_H
#define POLY_SHAPE_SHAPE_H

#include "base/memory.h"
#include "poly.h"
#include "shape/ring.h"

enum { POLY_MAX_CORNERS = 20000000, POLY_MAX_POINTS = 50000000 };

typedef struct poly_span {
    int32_t first, end;
} poly_span;

/* The next `length` numbers from `first` on, or as many as come before `end`. */
static inline poly_span poly_next_span(int32_t first, int32_t length, int32_t end)
{
    return (poly_span){first, end - first < length ? end : first + length};
}

typedef struct poly_shape_ring_info {
    poly_span corners;
    int32_t part;
    bool hole;
    bool island; /* it belongs to a part that lies in a hole of another */
} poly_shape_ring_info;

typedef struct poly_part {
    poly_span corners, rings; /* the shell comes first */
    double area;
    double span;     /* the width plus the height of its bounding box */
    double thinness; /* perimeter * diameter / area: how much rounding a corner can matter */
} poly_part;

/* What a plane sweep leaves behind; see sweep.h. */
typedef struct poly_sweep {
    int32_t *order; /* the corners as they are met */
    int32_t *rank;  /* a corner's first place in `order`, the same for corners that coincide */
    int32_t *below; /* the nearest edge that passes below a corner, or -1 */
} poly_sweep;

void poly_sweep_free(poly_sweep *sweep);

struct poly_shape {
    int32_t count, ring_count, part_count;
    poly_point *given; /* the corners as they were read */
    poly_point *at;    /* times 2^scale, so that high powers of lengths stay in range */
    int scale;
    int32_t *next;     /* the corner at which an edge ends */
    int32_t *previous; /* the edge that ends at a corner */
    int32_t *ring;     /* of a corner */
    bool *added;       /* a corner put into an edge where another ring touches it */
    poly_shape_ring_info *rings;
    poly_part *parts;
    poly_point low, high; /* the bounding box of `at` */
    double area;          /* in the units of `at`, like the parts' */
    bool renumbered;      /* the corners are not exactly those given, in the order given */
    poly_sweep sweep;     /* from left to right */
};

static inline const poly_part *poly_part_of(const poly_shape *shape, int32_t corner)
{
    return &shape->parts[shape->rings[shape->ring[corner]].part];
}

static inline int32_t poly_corner_count(const poly_part *part)
{
    return part->corners.end - part->corners.first;
}

static inline bool poly_part_has_holes(const poly_part *part)
{
    return part->rings.end - part->rings.first > 1;
}

/* A part's thinness bounds how many units in the last place an integral can lose when differences
 * of corners are rounded. Above this limit, 2^13 units, only the plain kernel keeps twelve digits.
 */
#define POLY_THIN 8192.0

static inline bool poly_part_is_thin(const poly_part *part)
{
    return !(part->thinness < POLY_THIN);
}

static inline bool poly_has_holes(const poly_shape *shape)
{
    return shape->ring_count > shape->part_count;
}

/* The positions in `sweep.order` of all the corners at one corner's place. */
static inline poly_span poly_corners_at(const poly_shape *shape, int32_t corner)
{
    const poly_sweep *sweep = &shape->sweep;
    poly_span span = {sweep->rank[corner], sweep->rank[corner] + 1};
    while (span.end < shape->count && sweep->rank[sweep->order[span.end]] == span.first)
        span.end++;
    return span;
}

/* The next corner at the same place in the same part, going round; the corner itself if none. */
int32_t poly_next_twin(const poly_shape *shape, int32_t corner);

bool poly_is_reflex(const poly_shape *shape, int32_t corner);
bool poly_is_convex(const poly_shape *shape);

/* For poly_cross_sign_within, on points of the shape. */
double poly_shape_cross_bound(const poly_shape *shape);

/* A point of the input in the units of `at`. */
poly_point poly_to_working(const poly_shape *shape, poly_point point);
/* The way back. It gives no negative zero. */
poly_point poly_to_given(const poly_shape *shape, poly_point point);

/* False where scaling it down loses bits, to underflow. */
bool poly_scales_exactly(const poly_shape *shape, poly_point point);
#define POLY_TOO_SMALL                                                                             \
    "has a coordinate too small for a shape this large: the limit is a factor of 1e290"

/* Fails for the null shape, which has no area. */
poly_status poly_need_area(const poly_shape *shape, poly_error *error);

/* Fails if there are too many rings or corners, or a corner is not finite. */
poly_status poly_check_rings(const poly_ring *rings, size_t count, poly_error *error);

poly_status poly_shape_of_list(const poly_ring_list *list, poly_shape **shape, poly_error *error);

/* The shape with its holes filled, less any part that lay in one. Its corners are those of the
 * remaining shells, in their order. */
poly_status poly_shape_filled(const poly_shape *shape, poly_shape **filled, poly_error *error);

#endif
