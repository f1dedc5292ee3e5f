/* The dead ends of a mesh: the trees of triangles that hang from the cycles round its holes. A
 * shortest path enters one only if it ends there. Up to half of a sea's triangles lie in them. */
#ifndef POLY_MESH_DEAD_ENDS_H
#define POLY_MESH_DEAD_ENDS_H

#include "mesh/mesh.h"

/* For each triangle of a dead end, the half-edge that leads out of it; for any other, -1. A corner
 * where rings touch is a way on, and so is in no dead end. Null if memory ran out. */
int32_t *poly_find_dead_ends(const poly_mesh *mesh);

/* A copy of the mesh's `twin` in which each way into a dead end is a wall, though the ways out are
 * open. Null if memory ran out. */
int32_t *poly_close_dead_ends(const poly_mesh *mesh, const int32_t *way_out);

/* Opens the way to a triangle again. */
void poly_open_dead_end(const poly_mesh *mesh, const int32_t *way_out, int32_t triangle,
                        int32_t *twin);

#endif
