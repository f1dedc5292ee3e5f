/* Taking a shape or a line from any system to any other. This is the module's front door.
 *
 * - A valid shape stays valid, or is refused.
 * - The corners that a long edge gets depend on that edge alone, so neighbours still fit.
 * - A shape is cut where longitudes are cut, and is refused where a map would tear it. */
#ifndef GEOGRAPHY_MAPPING_H
#define GEOGRAPHY_MAPPING_H

#include "geography/globe.h"

/* Set the rings, and of the passage `from`, `to` and `rounds`. If `to` is null, it becomes the map
 * that is centred on the shape. */
typedef struct mapping {
    const poly_ring *rings;
    size_t ring_count;
    passage passage;
    ground ground;
    image image;
} mapping;

/* These complete the passage, and give their notes about the task's item. The second also sets the
 * image. Free the mapping in any case. */
poly_status find_passage(task *t, mapping *m);
poly_status map_shape(task *t, mapping *m);
void mapping_free(mapping *m);

/* Sets the line, or its pieces, in the target's coordinates. */
poly_status map_line(task *t, const passage *way, poly_ring line, outline *out);

#endif
