/* Tells apart the text formats that start alike. They look ahead from `start`, and consume nothing.
 */
#ifndef POLY_READ_SNIFF_H
#define POLY_READ_SNIFF_H

#include "read/source.h"

/* The format if GDAL reads it, or else null. `cgshop` is set for JSON that names x and y. */
const poly_foreign *poly_sniff_json(poly_source *source, size_t start, bool *cgshop);
/* `markup` is set for any XML or HTML. */
const poly_foreign *poly_sniff_markup(poly_source *source, size_t start, bool *markup);
bool poly_sniff_dxf(poly_source *source, size_t start);

#endif
