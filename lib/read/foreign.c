/* Formats that are recognised but not read. The advice ends in "|": the command that the user ran
 * goes after it. */
#include "read/foreign.h"

#include "base/text.h"

#include <string.h>

/* GeoJSONSeq would round coordinates and turn them into degrees. */
#define OGR2OGR "ogr2ogr -f GeoJSON -nlt CONVERT_TO_LINEAR /vsistdout/ "

typedef struct foreign {
    const char *signature;
    size_t size;
    const char *format, *command, *prefix, *suffix;
} foreign;

static const foreign formats[] = {
    {"\0\0\x27\x0a", 4, "a Shapefile", OGR2OGR, "", ""},
    {"SQLite format 3", 15, "a GeoPackage or another SQLite file", OGR2OGR, "", ""},
    {"PK\3\4", 4, "a zip file", OGR2OGR, "/vsizip/{", "}"},
    {"fgb\3", 4, "a FlatGeobuf file", OGR2OGR, "", ""},
    {"<?xml", 5, "an XML file, such as KML or GML", OGR2OGR, "", ""},
    {"\x1f\x8b", 2, "a gzip file", "zcat < ", "", ""},
    {"BZh91", 5, "a bzip2 file", "bzcat < ", "", ""},
    {"\xfd\x37zXZ", 5, "an xz file", "xzcat < ", "", ""},
    {"\x28\xb5\x2f\xfd", 4, "a Zstandard file", "zstdcat < ", "", ""},
};

static poly_status advise(const foreign *f, const char *name, poly_error *error)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._/-";
    if (!name || strlen(name) > 200)
        name = "FILE";
    /* Braces are needed only where GDAL cannot tell the archive by its name. */
    const char *dot = strrchr(name, '.');
    bool named_zip = *f->prefix && dot && strcmp(dot, ".zip") == 0;
    const char *quote = name[strspn(name, plain)] || (*f->prefix && !named_zip) ? "'" : "";
    poly_text word = {0};
    poly_text_format(&word, "%s%s%s", quote, named_zip ? "/vsizip/" : f->prefix,
                     *name == '-' ? "./" : "");
    for (; *name; name++)
        poly_text_add(&word, *name == '\'' ? "'\\''" : name, *name == '\'' ? 4 : 1);
    poly_text_format(&word, "%s%s", named_zip ? "" : f->suffix, quote);
    poly_describe(error, POLY_BAD_INPUT, "this is %s; pipe it in: %s%s |", f->format, f->command,
                  word.failed ? "FILE" : word.items);
    poly_text_free(&word);
    return POLY_BAD_INPUT;
}

bool poly_refuse_foreign(const char *start, size_t size, const char *name, poly_error *error)
{
    for (const foreign *f = formats; f < formats + sizeof formats / sizeof *formats; f++)
        if (size >= f->size && memcmp(start, f->signature, f->size) == 0)
            return advise(f, name, error) != POLY_OK;
    return false;
}

poly_status poly_advise_ogr2ogr(const char *format, const char *name, poly_error *error)
{
    return advise(&(foreign){"", 0, format, OGR2OGR, "", ""}, name, error);
}
