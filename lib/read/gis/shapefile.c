/* A Shapefile has its geometry in .shp, an index in .shx, fields in .dbf, a coordinate system in
 * .prj, and the fields' encoding in .cpg. */
#include "read/gis/shapefile.h"

#include "read/gis/layers.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { INDEX_HEADER = 100, INDEX_ENTRY = 8 };

const char *poly_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : path + strlen(path);
}

void poly_add_stem(poly_text *text, const char *path)
{
    const char *slash = strrchr(path, '/'), *start = slash ? slash + 1 : path,
               *extension = poly_extension(start);
    poly_text_add(text, start, (size_t)(extension - start) - (*extension != '\0'));
}

static uint64_t size_of(int descriptor)
{
    struct stat about;
    return fstat(descriptor, &about) == 0 ? (uint64_t)about.st_size : 0;
}

/* GDAL passes over a .dbf file that it cannot open, and stops quietly where the .shx or .dbf file
 * has fewer records than the other. The folder's first three files are .shp, .shx and .dbf. */
static bool check_counts(poly_gis *gis, const poly_folder *folder)
{
    unsigned char head[12] = {0};
    uint64_t index = size_of(folder->descriptors[1]),
             shapes = index > INDEX_HEADER ? (index - INDEX_HEADER) / INDEX_ENTRY : 0, rows = 0;
    bool whole = pread(folder->descriptors[2], head, sizeof head, 0) == sizeof head;
    for (int i = 7; i >= 4; i--)
        rows = rows << 8 | head[i];
    if (!whole || size_of(folder->descriptors[2]) < (head[8] | (uint64_t)head[9] << 8) +
                                                        rows * (head[10] | (uint64_t)head[11] << 8))
        poly_gis_fail(gis, POLY_BAD_INPUT, "the .dbf file is cut off");
    else if (rows != shapes)
        poly_gis_fail(
            gis, POLY_BAD_INPUT,
            "the Shapefile is damaged: its .shx file lists %llu shapes, and its .dbf file %llu",
            (unsigned long long)shapes, (unsigned long long)rows);
    else
        return true;
    return false;
}

void poly_gis_read_shapefile(poly_gis *gis, poly_folder *folder, const char *name,
                             poly_fetch_fn *fetch, void *context)
{
    static const char *const extensions[][2] = {
        {"shx", "SHX"}, {"dbf", "DBF"}, {"prj", "PRJ"}, {"cpg", "CPG"}};
    poly_text path = {0};
    bool ok = true;
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
        for (int upper = 0; ok && upper < 2 && !poly_folder_has(folder, extensions[i][0]);
             upper++) {
            path.count = 0;
            poly_text_format(&path, "%.*s%s", (int)(poly_extension(name) - name), name,
                             extensions[i][upper]);
            ok = !path.failed && fetch(gis, context, path.items, extensions[i][0], folder);
        }
    }
    path.count = 0;
    poly_add_stem(&path, name);
    if (path.failed) {
        poly_reader_no_memory(gis->reader);
    } else if (ok && !poly_folder_has(folder, "shx")) {
        poly_gis_fail(gis, POLY_BAD_INPUT,
                      "a Shapefile needs its .shx file beside it; SHAPE_RESTORE_SHX=YES ogrinfo "
                      "FILE makes one");
    } else if (ok && (!poly_folder_has(folder, "dbf") || check_counts(gis, folder))) {
        if (!poly_folder_has(folder, "dbf"))
            poly_reader_note(gis->reader, 0,
                             "there is no .dbf file, so shapes are called by their positions");
        poly_gis_read_layers(gis, folder, &poly_foreign_formats[POLY_SHAPEFILE],
                             poly_text_string(&path));
    }
    poly_text_free(&path);
}
