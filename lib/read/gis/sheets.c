/* A sheet is turned into text with tabs, and read as any other table is. */
#include "read/gis/sheets.h"

#include <errno.h>
#include <string.h>

typedef struct sheet_text {
    const poly_gdal *gdal;
    OGRLayerH sheet;
    poly_text row;
    size_t taken;
} sheet_text;

static void add_cell(poly_text *row, const char *cell)
{
    bool quoted = strpbrk(cell, "\t\n\r\"");
    poly_text_put(row, quoted ? "\"" : "");
    for (size_t length; *cell; cell += length) {
        length = strcspn(cell + 1, "\"") + 1;
        poly_text_put(row, *cell == '"' ? "\"" : "");
        poly_text_add(row, cell, length);
    }
    poly_text_put(row, quoted ? "\"" : "");
}

static ptrdiff_t read_text(void *context, char *buffer, size_t size)
{
    sheet_text *s = context;
    if (s->taken == s->row.count) {
        OGRFeatureH cells = s->gdal->OGR_L_GetNextFeature(s->sheet);
        if (!cells)
            return 0;
        s->row.count = s->taken = 0;
        for (int i = 0; i < s->gdal->OGR_F_GetFieldCount(cells); i++) {
            poly_text_put(&s->row, i ? "\t" : "");
            add_cell(&s->row, s->gdal->OGR_F_GetFieldAsString(cells, i));
        }
        poly_text_put(&s->row, "\n");
        s->gdal->OGR_F_Destroy(cells);
    }
    if (s->row.failed) {
        errno = ENOMEM;
        return -1;
    }
    size = size < s->row.count - s->taken ? size : s->row.count - s->taken;
    memcpy(buffer, s->row.items + s->taken, size);
    s->taken += size;
    return (ptrdiff_t)size;
}

void poly_gis_read_sheet(poly_gis *gis, OGRLayerH sheet, const char *name, bool has_field_names)
{
    sheet_text s = {gis->gdal, sheet, {0}, 0};
    const poly_gdal *gdal = gis->gdal;
    OGRFeatureDefnH fields = gdal->OGR_L_GetLayerDefn(sheet);
    int count = has_field_names ? gdal->OGR_FD_GetFieldCount(fields) : 0;
    for (int i = 0; i < count; i++) {
        add_cell(&s.row, gdal->OGR_Fld_GetNameRef(gdal->OGR_FD_GetFieldDefn(fields, i)));
        poly_text_put(&s.row, i + 1 < count ? "\t" : "\n");
    }
    poly_gis_read_member(gis, name, true, read_text, &s);
    poly_text_free(&s.row);
}
