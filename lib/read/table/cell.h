/* What one cell of a table may hold: a number, or a geometry. */
#ifndef POLY_READ_TABLE_CELL_H
#define POLY_READ_TABLE_CELL_H

#include "read/draft.h"

/* Reads a whole cell as a number. `mark` gets its decimal point or comma, or null. */
bool poly_cell_number(const char *cell, double *value, const char **mark);
/* Whether the mark in such a number could instead separate thousands, as in 1,234. */
bool poly_may_mark_thousands(const char *cell, const char *mark);
/* Whether a cell is empty, or one of the ways to write that a value is missing. */
bool poly_cell_is_null(const char *cell);

/* Whether WKT, hex WKB, GeoJSON or a list of points starts here. Quotes may be doubled. */
bool poly_cell_starts_geometry(const char *text);
/* Whether text holds what can only be meant as WKT coordinates, however it is misspelt. */
bool poly_has_coordinates(const char *text, size_t length);

typedef enum poly_likeness {
    POLY_NO_GEOMETRY,
    POLY_DAMAGED_GEOMETRY,
    POLY_OTHER_GEOMETRY,
    POLY_WANTED_GEOMETRY
} poly_likeness;

/* How much a cell looks like the geometry that is wanted: a table may have centroids too. */
poly_likeness poly_cell_likeness(const char *cell, poly_contents want);
/* Adds the geometry of a whole cell to a draft. */
void poly_cell_parse(const char *cell, poly_draft *draft);

#endif
