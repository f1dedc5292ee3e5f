/* JSON that names x and y, as the instances of the CG:SHOP challenges do. */
#ifndef POLY_READ_CGSHOP_H
#define POLY_READ_CGSHOP_H

#include "read/reader.h"

/* The keys of the outermost object that show this format. */
#define POLY_CGSHOP_KEYS                                                                           \
    "outer_boundary region_to_cover region_boundary container points_x points_y points polygons "  \
    "x y"

void poly_read_cgshop(poly_reader *reader);

#endif
