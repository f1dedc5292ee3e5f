/* The same shape without its straight corners, which only make work for the methods that see them.
 */
#ifndef POLY_SHAPE_STRAIGHTEN_H
#define POLY_SHAPE_STRAIGHTEN_H

#include "shape/shape.h"

/* Whether a corner is straight, and no other ring touches there. */
bool poly_is_needless(const poly_shape *shape, int32_t corner);

/* The other corners keep their order. It sets `result` to null, since that would not repay a second
 * sweep, if the shape is small or less than one corner in `rarest` would go. */
poly_status poly_straighten(const poly_shape *shape, int32_t rarest, poly_shape **result,
                            poly_error *error);

#endif
