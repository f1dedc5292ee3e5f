/* A shape in degrees, put into a system that has longitudes, and cut at its antimeridian. */
#ifndef GEOGRAPHY_DEGREES_H
#define GEOGRAPHY_DEGREES_H

#include "geography/globe.h"

/* Cutting repairs a shape, so `was_repaired` says if one that had to be cut was invalid. */
poly_status draw_in_degrees(task *t, const ground *g, const passage *p, bool keeps_topology,
                            image *out, bool *was_repaired);

#endif
