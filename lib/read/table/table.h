/* The three kinds of input that come in rows. layout.c tells them apart, and consumes the header.
 */
#ifndef POLY_READ_TABLE_TABLE_H
#define POLY_READ_TABLE_TABLE_H

#include "read/table/row.h"

#define POLY_GEOMETRY_NAMES                                                                        \
    "wkt geom geometry the_geom wkb wkb_geometry ewkt geom_wkt wkt_geom st_astext geog"

typedef struct poly_layout {
    char delimiter;
    poly_row header; /* no cells if there is none */
} poly_layout;

/* Geometries and nothing else, each on as many lines as it likes. */
void poly_read_geometries(poly_reader *reader);
/* A row a shape, with its geometry in one column. */
void poly_read_geometry_table(poly_reader *reader, const poly_layout *layout);
/* A row a corner, or a row a point. */
void poly_read_coordinate_table(poly_reader *reader, const poly_layout *layout);

/* The column of x (axis 0) or y (axis 1); -1 if there is none, and -2 if there are several. */
int poly_find_axis(const poly_row *header, int axis);

/* Reads a whole cell as a number. `mark` gets its decimal point or comma, or null. */
bool poly_cell_number(const char *cell, double *value, const char **mark);

/* Whether text holds what can only be meant as WKT coordinates, however it is misspelt. */
bool poly_has_coordinates(const char *text, size_t length);

#endif
