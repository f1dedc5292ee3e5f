/* Seeded families of shapes, for poly-generate and for the library's tests. */
#ifndef GENERATE_FAMILIES_H
#define GENERATE_FAMILIES_H

#include "common/outline.h"

/* Adds rings of about `size` corners to an outline. */
typedef void family_fn(outline *out, int size, uint64_t *random);

typedef struct family {
    const char *name;
    family_fn *make;
    int largest; /* size */
} family;

/* It ends with a null name. */
extern const family families[];

enum { LARGEST_SIZE = 10000000 };

/* The shape of a family, by its name. */
poly_status generate_shape(const char *name, int size, uint64_t seed, poly_shape **shape,
                           poly_error *error);

/* Those on the integer grid, which are full of ties. */
family_fn make_pixels, make_sponge, make_lattice, make_rubble;

#endif
