/* GDAL reads only a whole set of features, and leaves out those with curves without a word. */
#include "read/gis/esri.h"

#include <string.h>

/* The value of the first member with a key, which is given with its quotes; or null. */
static const char *find_value(const char *text, const char *key)
{
    while ((text = strstr(text, key))) {
        text += strlen(key);
        text += strspn(text, " \t\n");
        if (*text == ':')
            return text + 1 + strspn(text + 1, " \t\n");
    }
    return NULL;
}

/* Makes a set of one geometry, or of one feature. */
static void wrap(poly_text *out, const char *text)
{
    const char *system = find_value(text, "\"spatialReference\""),
               *end = system ? strchr(system, '}') : NULL;
    bool feature = find_value(text, "\"geometry\"") != NULL;
    poly_text_format(out, "{\"geometryType\":\"esriGeometry%s\",\"fields\":[],",
                     find_value(text, "\"rings\"")    ? "Polygon"
                     : find_value(text, "\"paths\"")  ? "Polyline"
                     : find_value(text, "\"points\"") ? "Multipoint"
                                                      : "Point");
    if (end && *system == '{')
        poly_text_format(out, "\"spatialReference\":%.*s},", (int)(end - system), system);
    poly_text_put(out, feature ? "\"features\":[" : "\"features\":[{\"geometry\":");
    poly_text_put(out, text);
    poly_text_put(out, feature ? "]}" : "}]}");
}

poly_status poly_gis_copy_esri(poly_gis *gis, poly_folder *folder, poly_error *error)
{
    poly_source *source = gis->reader->source;
    poly_source_all(source);
    const char *text = poly_source_text(source),
               *more = find_value(text, "\"exceededTransferLimit\"");
    const char *code = find_value(text, "\"wkid\"");
    if (code && strncmp(code, "102100", 6) == 0) /* GDAL would look for this among EPSG's codes */
        memmove(poly_source_text(source) + (code - text), "  3857", 6);
    if (more && *more == 't')
        poly_reader_note(gis->reader, 0, POLY_ONE_PAGE);
    if (find_value(text, "\"curveRings\"") || find_value(text, "\"curvePaths\""))
        poly_gis_fail(gis, POLY_BAD_INPUT,
                      "features with Esri's curves are not read; ask the server again with "
                      "returnTrueCurves=false");
    if (find_value(text, "\"features\""))
        return poly_folder_copy(folder, "json", poly_read_rest, source, error);
    poly_text set = {0};
    wrap(&set, text);
    return poly_folder_write(folder, "json", &set, error);
}
