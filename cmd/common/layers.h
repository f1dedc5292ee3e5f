/* --layer serves the inputs and the files that options name. Each gets the layers that it has. */
#ifndef CMD_LAYERS_H
#define CMD_LAYERS_H

#include <poly.h>

/* Finds the layers of --layer that the file of an option has. Call it before the inputs are read.
 * In a file of points, a layer that an input has too counts only if it has true points, since it
 * may as well have the walls. False if that leaves nothing but walls to take the points from. */
bool layers_claim(const char *path, bool is_of_points);
/* Sets the layers for reading a file, until the next call. The file of an option must be the one
 * that was claimed for last. An input gets all but those that only the file of an option has, so
 * that a layer which no file has is an error there. */
void layers_choose(poly_input *input, const char *path, bool is_of_option);

#endif
