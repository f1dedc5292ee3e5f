/* The files in a zip file, in the order in which they are stored. If any are maps, tables beside
 * them are taken to describe those, and are read only if --layer names one. */
#include "read/gis/archive.h"

#include "read/gis/layers.h"
#include "read/gis/shapefile.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define LAYERED "gpkg fgb kml kmz gml dxf topojson zip xlsx ods"
#define MAPS "shp gpkg fgb kml kmz gml dxf topojson zip geojson geojsonl geojsons"
#define TABLES "csv tsv wkt json ndjson jsonl dbf xlsx ods poly xy dat txt gz"

enum { DEEPEST = 3 };

typedef struct archive {
    poly_gis *gis;
    poly_text root, path;
    char **names;
    poly_text directory; /* the end of the file, which lists its members */
} archive;

typedef struct member {
    poly_gis *gis;
    VSILFILE *file;
    uint64_t unread;
    const unsigned char *entry; /* in the directory; null if it was not found */
    uLong checksum;
} member;

/* The fields of a zip file that are used here, by their offsets (PKWARE's APPNOTE, 4.3.12
 * and 4.3.16). */
enum {
    ENTRY_CHECKSUM = 16,
    ENTRY_NAME_LENGTH = 28,
    ENTRY_NAME = 46,
    END_DIRECTORY_SIZE = 12,
    END_SIZE = 22,
    LONGEST_TAIL = 66000,
    LONGEST_DIRECTORY = 1 << 22
};

static uint32_t little_endian(const unsigned char *bytes, int size)
{
    uint32_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

static void read_tail(archive *a, int descriptor, size_t size)
{
    off_t end = lseek(descriptor, 0, SEEK_END);
    size = end < (off_t)size ? (size_t)end : size;
    a->directory.count = 0;
    char *to = end > 0 ? poly_text_open(&a->directory, size) : NULL;
    if (to && pread(descriptor, to, size, end - (off_t)size) == (ssize_t)size)
        poly_text_close(&a->directory, to + size);
}

/* GDAL verifies the checksum of a member only if that is compressed, and does not tell it. */
static void read_directory(archive *a, int descriptor)
{
    read_tail(a, descriptor, LONGEST_TAIL);
    for (size_t at = a->directory.count; at >= END_SIZE; at--) {
        const unsigned char *end = (const unsigned char *)a->directory.items + at - END_SIZE;
        if (memcmp(end, "PK\5\6", 4) == 0) {
            size_t size = little_endian(end + END_DIRECTORY_SIZE, 4);
            read_tail(a, descriptor,
                      LONGEST_TAIL + (size < LONGEST_DIRECTORY ? size : LONGEST_DIRECTORY));
            return;
        }
    }
}

/* The last entry with a name: one that comes earlier may be inside a member. */
static const unsigned char *find_entry(const archive *a, const char *name)
{
    const char *start = poly_text_string(&a->directory), *end = start + a->directory.count;
    const unsigned char *found = NULL;
    for (const char *at = start; (at = memmem(at, (size_t)(end - at), name, strlen(name))); at++) {
        const unsigned char *entry =
            at - start >= ENTRY_NAME ? (const unsigned char *)at - ENTRY_NAME : NULL;
        if (entry && memcmp(entry, "PK\1\2", 4) == 0 &&
            little_endian(entry + ENTRY_NAME_LENGTH, 2) == strlen(name))
            found = entry;
    }
    return found;
}

static ptrdiff_t read_member(void *context, char *buffer, size_t size)
{
    member *m = context;
    poly_error *failure = &m->gis->log.failure;
    size_t got = m->gis->gdal->VSIFReadL(buffer, 1, size, m->file);
    m->unread -= got < m->unread ? got : m->unread;
    m->checksum = crc32(m->checksum, (const unsigned char *)buffer, (uInt)got);
    if (failure->status == POLY_OK &&
        (m->unread ? !got : m->entry && m->checksum != little_endian(m->entry + ENTRY_CHECKSUM, 4)))
        poly_describe(failure, POLY_BAD_INPUT, "%s",
                      m->unread ? "it is cut off" : "its checksum is wrong");
    errno = EIO;
    return failure->status == POLY_OK ? (ptrdiff_t)got : -1;
}

static bool open_member(archive *a, const char *name, member *m)
{
    VSIStatBufL about;
    a->path.count = 0;
    poly_text_format(&a->path, "%s/%s", a->root.items, name);
    *m = (member){.gis = a->gis};
    if (!a->path.failed && a->gis->gdal->VSIStatL(a->path.items, &about) == 0)
        *m = (member){a->gis, a->gis->gdal->VSIFOpenL(a->path.items, "rb"), (uint64_t)about.st_size,
                      find_entry(a, name), 0};
    if (!m->file && !poly_gis_damaged(a->gis))
        poly_gis_fail(
            a->gis, POLY_BAD_INPUT,
            "cannot unpack %s: it may be encrypted, or packed in a way that GDAL does not know",
            poly_excerpt(name).text);
    return m->file != NULL;
}

static bool has_member(const archive *a, const char *name)
{
    for (char **at = a->names; *at; at++)
        if (strcmp(*at, name) == 0)
            return true;
    return false;
}

static bool unpack(poly_gis *gis, void *context, const char *name, const char *extension,
                   poly_folder *folder)
{
    member m;
    poly_error cause;
    if (!has_member(context, name))
        return true;
    if (!open_member(context, name, &m))
        return false;
    bool ok = poly_folder_copy(folder, extension, read_member, &m, &cause) == POLY_OK;
    if (!ok && !poly_gis_damaged(gis))
        poly_gis_fail(gis, cause.status, "%s", cause.message);
    gis->gdal->VSIFCloseL(m.file);
    return ok;
}

static bool has_extension(const char *name, const char *extensions)
{
    const char *slash = strrchr(name, '/'), *own = slash ? slash + 1 : name,
               *extension = poly_extension(own);
    return *own != '.' && !strstr(name, "__MACOSX/") && *extension &&
           poly_is_one_of(extension, strlen(extension), extensions);
}

/* --layer may give a file's name or its path, with or without the extension. */
static bool is_picked(poly_gis *gis, const char *name)
{
    const char *slash = strrchr(name, '/'), *dot = poly_extension(name) - 1;
    bool picked = false;
    for (int whole = 0; whole < 2; whole++) {
        const char *start = whole || !slash ? name : slash + 1;
        picked |= poly_gis_picks(gis, start, strlen(start));
        picked |= poly_gis_picks(gis, start, (size_t)(dot - start));
    }
    return picked;
}

static void read_shapefile(archive *a, const char *name)
{
    poly_reader *reader = a->gis->reader;
    const char *outer_member = reader->member, *layer = reader->layers.first;
    poly_folder folder = {0};
    reader->member = name;
    reader->layers.first = NULL;
    if (unpack(a->gis, a, name, "shp", &folder))
        poly_gis_read_shapefile(a->gis, &folder, name, unpack, a);
    reader->member = outer_member;
    reader->layers.first = layer;
    poly_folder_close(&folder);
}

static bool has_pending_changes(archive *a, const char *name)
{
    VSIStatBufL about;
    a->path.count = 0;
    poly_text_format(&a->path, "%s/%s-wal", a->root.items, name);
    return !a->path.failed && a->gis->gdal->VSIStatL(a->path.items, &about) == 0 &&
           about.st_size > 0;
}

static void read_file(archive *a, const char *name)
{
    poly_gis *gis = a->gis;
    bool picked = is_picked(gis, name) || !gis->reader->layers.first;
    member m;
    if (!picked && !has_extension(name, LAYERED)) {
        poly_names_add(&gis->all, name);
    } else if (has_extension(name, "shp")) {
        read_shapefile(a, name);
    } else if (has_pending_changes(a, name)) {
        poly_gis_fail(gis, POLY_BAD_INPUT,
                      "some changes to %s are still in its -wal file: unzip both, and open and "
                      "close it with ogrinfo or a GIS",
                      poly_excerpt(name).text);
    } else if (open_member(a, name, &m)) {
        poly_gis_read_member(gis, name, picked, read_member, &m);
        gis->gdal->VSIFCloseL(m.file);
    }
}

static void read_files(archive *a)
{
    poly_gis *gis = a->gis;
    poly_names others = {0}, all = {0};
    bool maps = false, any = false, geodatabase = false;
    for (char **at = a->names; *at; at++)
        maps |= has_extension(*at, MAPS);
    for (char **at = a->names; *at && !gis->reader->stopped; at++) {
        bool table = has_extension(*at, TABLES) && !(maps && has_extension(*at, "dbf")),
             read = has_extension(*at, MAPS) || (table && (!maps || gis->reader->layers.first));
        if (read)
            read_file(a, *at);
        else if (table && !has_extension(*at, "txt"))
            poly_names_add(&others, *at);
        poly_names_add(&all, *at);
        any |= read;
        geodatabase |= has_extension(*at, "gdbtable");
    }
    if (others.count)
        poly_reader_note(gis->reader, 0, "did not read %s; --layer picks such a file",
                         poly_text_string(&others.text));
    if (!any && geodatabase)
        poly_gis_fail(gis, POLY_BAD_INPUT,
                      "the zip file holds a File Geodatabase; unzip it, and pipe it in: ogr2ogr "
                      "copy.gpkg FOLDER.gdb && cat copy.gpkg |");
    else if (!any)
        poly_gis_fail(gis, POLY_BAD_INPUT,
                      "the zip file holds nothing with the extension of a format that is read: %s",
                      poly_text_string(&all.text));
    poly_text_free(&others.text);
    poly_text_free(&all.text);
}

void poly_gis_read_archive(poly_gis *gis, poly_folder *folder)
{
    archive a = {.gis = gis};
    poly_text_format(&a.root, "/vsizip/{%s}", poly_folder_path(folder, "zip"));
    if (a.root.failed) {
        poly_reader_no_memory(gis->reader);
    } else if (gis->depth >= DEEPEST) {
        poly_gis_fail(gis, POLY_OVER_LIMIT, "zip files are nested deeper than the limit of %d",
                      DEEPEST);
    } else if (!(a.names = gis->gdal->VSIReadDirRecursive(a.root.items))) {
        gis->log.failure.status = POLY_OK;
        poly_gis_fail(gis, POLY_BAD_INPUT, "the zip file is damaged or cut off");
    } else if (has_member(&a, "xl/workbook.xml") ||
               (has_member(&a, "content.xml") && has_member(&a, "mimetype"))) {
        const poly_foreign *format =
            &poly_foreign_formats[has_member(&a, "content.xml") ? POLY_ODS : POLY_XLSX];
        folder->extensions[0] = format->extension;
        poly_gis_read_layers(gis, folder, format, "input");
    } else {
        read_directory(&a, folder->descriptors[0]);
        read_files(&a);
    }
    gis->gdal->CSLDestroy(a.names);
    poly_text_free(&a.root);
    poly_text_free(&a.path);
    poly_text_free(&a.directory);
}
