/* The formats that are not ours to parse. A line of advice ends in "|": the command that the user
 * ran goes after it. */
#include "read/foreign.h"

#include <string.h>

#define BINARY(bytes) .signature = (bytes), .size = sizeof(bytes) - 1

#define TO_GEOJSON "ogr2ogr -f GeoJSON -lco SIGNIFICANT_FIGURES=17 /vsistdout/"
#define OSM TO_GEOJSON " @ multipolygons |"
#define IMAGE(bytes)                                                                               \
    "an image, in which each area of one value can be made a shape", BINARY(bytes),                \
        .advice = "gdal_polygonize.py -q @ -f GeoJSON /vsistdout/ |"

const poly_foreign poly_foreign_formats[] = {
    [POLY_SHAPEFILE] = {"a Shapefile", "ESRI Shapefile", "shp", BINARY("\0\0\x27\x0a")},
    [POLY_GEOPACKAGE] = {"a GeoPackage", "GPKG", "gpkg", BINARY("SQLite format 3")},
    [POLY_FLATGEOBUF] = {"a FlatGeobuf file", "FlatGeobuf", "fgb", BINARY("fgb\3")},
    [POLY_ZIP] = {"a zip file", "", "zip", BINARY("PK\3\4")},
    [POLY_KML] = {"a KML file", "LIBKML,KML", .extension = "kml"},
    [POLY_GML] = {"a GML file", "GML", .extension = "gml"},
    [POLY_DXF] = {"a DXF file", "DXF", .extension = "dxf"},
    [POLY_TOPOJSON] = {"TopoJSON", "TopoJSON", .extension = "topojson"},
    [POLY_ESRI_JSON] = {"Esri JSON", "ESRIJSON", .extension = "json"},
    [POLY_XLSX] = {"an Excel workbook", "XLSX", .extension = "xlsx"},
    [POLY_ODS] = {"an OpenDocument spreadsheet", "ODS", .extension = "ods"},
    [POLY_DBASE] = {"a dBase table", "ESRI Shapefile", "dbf", BINARY("\3")},
    [POLY_OSM] = {"an OpenStreetMap file", .advice = OSM},
    [POLY_GEODATABASE] = {"a File Geodatabase", .advice = "ogr2ogr copy.gpkg @ && cat copy.gpkg |"},
    {"an OpenStreetMap file", BINARY("\0\0\0\x0d\x0a\x09OSMHeader"), .advice = OSM},
    {"an OpenStreetMap file", BINARY("\0\0\0\x0e\x0a\x09OSMHeader"), .advice = OSM},
    {IMAGE("\x89PNG")},
    {IMAGE("\xff\xd8\xff")},
    {IMAGE("II*\0")},
    {IMAGE("MM\0*")},
    {IMAGE("II+\0")},
    {IMAGE("GIF87a")},
    {IMAGE("GIF89a")},
    {IMAGE("P5\n")},
    {IMAGE("P6\n")},
    {"a gzip file inside another", BINARY("\x1f\x8b"), .advice = "zcat < @ |"},
    {"a bzip2 file", BINARY("BZh91"), .advice = "bzcat < @ |"},
    {"an xz file", BINARY("\xfd\x37zXZ"), .advice = "xzcat < @ |"},
    {"a Zstandard file", BINARY("\x28\xb5\x2f\xfd"), .advice = "zstdcat < @ |"},
    {"an old Office file", BINARY("\xd0\xcf\x11\xe0"), .advice = "save it as XLSX or CSV"},
    {"a binary DXF file", BINARY("AutoCAD Binary DXF"), .advice = "save it as ASCII DXF"},
    {"a Parquet file, which needs a GDAL that has the Parquet driver", BINARY("PAR1\x15"),
     .advice = TO_GEOJSON " @ |"},
    {.name = NULL},
};

const poly_foreign *poly_binary_format(const char *start, size_t size)
{
    for (const poly_foreign *f = poly_foreign_formats; f->name; f++)
        if (f->size && size >= f->size && memcmp(start, f->signature, f->size) == 0)
            return f;
    return NULL;
}

bool poly_may_be_foreign(const char *start, size_t size)
{
    for (const poly_foreign *f = poly_foreign_formats; f->name; f++)
        if (size < f->size && memcmp(start, f->signature, size) == 0)
            return true;
    return false;
}

static void add_quoted(poly_text *out, const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._/-";
    const char *quote = path[strspn(path, plain)] ? "'" : "";
    poly_text_format(out, "%s%s", quote, *path == '-' ? "./" : "");
    for (; *path; path++)
        poly_text_add(out, *path == '\'' ? "'\\''" : path, *path == '\'' ? 4 : 1);
    poly_text_put(out, quote);
}

/* GeoJSON holds one layer, so each is converted by itself. Its writer would otherwise round to 15
 * decimals, and GeoJSONSeq would turn coordinates into degrees. */
#define EACH_LAYER(options)                                                                        \
    "ogrinfo -q \"$f\" | sed -E 's/^[0-9]+: //;s/ \\([^(]*\\)$//' | while read -r l; do "          \
    "ogr2ogr " options " /vsistdout/ \"$f\" \"$l\"; done"
#define AS_GEOJSON EACH_LAYER("-f GeoJSON -nlt CONVERT_TO_LINEAR -lco SIGNIFICANT_FIGURES=17")

static void add_line(poly_text *out, const poly_foreign *format, const char *path)
{
    const char *dot = strrchr(path, '.');
    bool zip = format == &poly_foreign_formats[POLY_ZIP],
         sheets = zip && dot && poly_is_one_of(dot + 1, strlen(dot + 1), "xlsx ods");
    if (!format->drivers) {
        const char *file = strchr(format->advice, '@');
        poly_text_format(out, "this is %s; pipe it in: %.*s", format->name,
                         (int)(file - format->advice), format->advice);
        add_quoted(out, path);
        poly_text_put(out, file + 1);
        return;
    }
    poly_text_format(out, "this is %s; without GDAL's library, use: %s",
                     sheets ? "a workbook" : format->name, zip && !sheets ? "z=" : "f=");
    add_quoted(out, path);
    if (sheets || format == &poly_foreign_formats[POLY_DBASE])
        poly_text_put(out, "; " EACH_LAYER("-f CSV"));
    else if (zip)
        poly_text_put(out, "; unzip -Z1 \"$z\" | grep -iE '\\.(shp|gpkg|fgb|kml|gml|dxf)$' | while "
                           "read -r m; do f=\"/vsizip/{$z}/$m\"; " AS_GEOJSON "; done");
    else
        poly_text_put(out, "; " AS_GEOJSON);
    poly_text_put(out, " |");
}

poly_status poly_advise(const poly_foreign *format, const char *path, poly_error *error)
{
    if (!format->drivers && !strchr(format->advice, '@'))
        return poly_fail(error, POLY_BAD_INPUT, "this is %s, which is not read: %s", format->name,
                         format->advice);
    poly_text line = {0};
    add_line(&line, format, path ? path : "FILE");
    if (line.count >= sizeof error->message) {
        line.count = 0;
        add_line(&line, format, "FILE");
    }
    poly_status status =
        line.failed ? poly_no_memory(error) : poly_fail(error, POLY_BAD_INPUT, "%s", line.items);
    poly_text_free(&line);
    return status;
}
