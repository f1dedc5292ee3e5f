/* What the names in a header mean. Letter case plays no part. */
#ifndef POLY_READ_TABLE_NAMES_H
#define POLY_READ_TABLE_NAMES_H

#include "read/fields.h"
#include "read/table/table.h"

#define POLY_GEOMETRY_NAMES                                                                        \
    "wkt geom geometry the_geom wkb wkb_geometry ewkt geom_wkt wkt_geom st_astext geog .geo "      \
    "geojson st_asewkt st_asgeojson st_asbinary st_asewkb"

/* In place of a column's index. */
enum { POLY_NO_COLUMN = -1, POLY_SEVERAL_COLUMNS = -2, POLY_BLANK_LINES = -3 };

/* The column with the first of the space-separated names that any has. */
int poly_find_name(const poly_row *header, const char *names);
/* The column with just this name. */
int poly_find_column(const poly_row *header, const char *name);
/* Whether one of the words is in a name such as "x (m)", "POINT_X" or "decimalLatitude". */
bool poly_has_word(const char *name, const char *words);

/* The column whose name best suits x (axis 0) or y (axis 1). */
int poly_find_axis(const poly_row *header, int axis);
/* Sets the best pair of columns for x and y, apart from those in `except`. Returns how many pairs
 * are as good as that one, which is 0 if there is none. */
int poly_find_axes(const poly_row *header, const int except[2], int axes[2]);
/* Whether a name is that of a longitude (axis 0) or a latitude. */
bool poly_names_degrees(const char *name, int axis);

/* Whether --columns gives a column by its name, so that there must be a header with that name. */
bool poly_needs_header(const char *name);
/* The columns that --id, --weight and --columns ask for. They stop the reader if there is no such
 * column. */
int poly_find_id_field(poly_table *table);
int poly_find_field(poly_table *table, poly_attribute field);
int poly_find_role(poly_table *table, poly_role role);

/* A column as --columns takes it, quoted for a shell if need be: poly_column_name(...).text. */
typedef struct poly_column_text {
    char text[48];
} poly_column_text;

poly_column_text poly_column_name(const poly_table *table, int column);

#endif
