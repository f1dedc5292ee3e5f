/* Gets an input to GDAL. A binary file is read where it is. Anything else is first copied to a
 * temporary file, since GDAL goes back and forth in it. */
#include "read/gis/gis.h"

#include "read/gis/archive.h"
#include "read/gis/drawing.h"
#include "read/gis/esri.h"
#include "read/gis/layers.h"
#include "read/gis/markup.h"
#include "read/gis/shapefile.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* -1 unless the path is that of a plain file. Opening a named pipe must not wait. */
static int open_plain(const char *path)
{
    struct stat about;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0 || (fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode)))
        return descriptor;
    close(descriptor);
    errno = ENOENT;
    return -1;
}

static bool open_beside(poly_gis *gis, void *context, const char *name, const char *extension,
                        poly_folder *folder)
{
    (void)context;
    int descriptor = open_plain(name);
    if (descriptor >= 0)
        poly_folder_add(folder, extension, descriptor);
    else if (errno != ENOENT)
        poly_gis_fail(gis, POLY_BAD_INPUT, "cannot open the .%s file: %s", extension,
                      strerror(errno));
    return descriptor >= 0 || errno == ENOENT;
}

static bool fill(poly_gis *gis, poly_folder *folder, const poly_foreign *format)
{
    poly_source *source = gis->reader->source;
    int descriptor =
        source->binary && source->name && !source->gzip ? open_plain(source->name) : -1;
    if (descriptor >= 0) {
        poly_folder_add(folder, format->extension, descriptor);
        return true;
    }
    poly_error cause;
    poly_status status;
    switch ((poly_foreign_kind)(format - poly_foreign_formats)) {
    case POLY_DXF:
        status = poly_gis_copy_drawing(gis, folder, &cause);
        break;
    case POLY_KML:
    case POLY_GML:
        status = poly_gis_copy_markup(gis, folder, format, &cause);
        break;
    case POLY_ESRI_JSON:
        status = poly_gis_copy_esri(gis, folder, &cause);
        break;
    default:
        status = poly_folder_copy(folder, format->extension, poly_read_rest, source, &cause);
    }
    if (status == POLY_OK && source->failure.status == POLY_OK)
        return true;
    if (source->failure.status == POLY_OK)
        poly_gis_fail(gis, cause.status, "%s", cause.message);
    return false;
}

/* SQLite reads the missing end of its last page as zeros, and GDAL takes the end of a DXF file for
 * the end of the drawing. */
static bool is_cut_off(int descriptor, const poly_foreign *format)
{
    char bytes[200];
    off_t size = lseek(descriptor, 0, SEEK_END);
    if (format == &poly_foreign_formats[POLY_GEOPACKAGE])
        return size % 512 != 0;
    ssize_t got = format == &poly_foreign_formats[POLY_DXF]
                      ? pread(descriptor, bytes, sizeof bytes,
                              size > (off_t)sizeof bytes ? size - (off_t)sizeof bytes : 0)
                      : 0;
    return got > 0 && !memmem(bytes, (size_t)got, "\nEOF", 4) &&
           !memmem(bytes, (size_t)got, "\nENDSEC", 7);
}

/* SQLite keeps recent changes in a file beside the database, until its last user closes it. */
static bool has_pending_changes(const char *name)
{
    struct stat about;
    poly_text path = {0};
    char *real = realpath(name, NULL);
    poly_text_format(&path, "%s-wal", real ? real : name);
    free(real);
    bool pending = !path.failed && stat(path.items, &about) == 0 && about.st_size > 0;
    poly_text_free(&path);
    return pending;
}

/* Bytes 18 and 19 of an SQLite file are 2 if it has a write-ahead log while it is open. */
static void check_piped_package(poly_gis *gis, int descriptor)
{
    const poly_source *source = gis->reader->source;
    char mode = 0;
    if ((!source->name || source->gzip || strncmp(source->name, "/dev/", 5) == 0) &&
        !gis->reader->member && pread(descriptor, &mode, 1, 18) == 1 && mode == 2)
        poly_reader_note(gis->reader, 0,
                         "if a -wal file stands beside this GeoPackage, the changes in it are "
                         "missed; name the GeoPackage itself to have that checked");
}

static void read_file(poly_gis *gis, poly_folder *folder, const poly_foreign *format)
{
    const poly_source *source = gis->reader->source;
    const char *name = source->name          ? source->name
                       : gis->reader->member ? gis->reader->member
                                             : "input";
    bool filled = false, shapefile = format == &poly_foreign_formats[POLY_SHAPEFILE];
    poly_text stem = {0};
    poly_add_stem(&stem, name);
    if (shapefile && (!source->name || strcasecmp(poly_extension(name), "shp") != 0))
        poly_gis_fail(
            gis, POLY_BAD_INPUT,
            "a Shapefile is several files: name the one that ends in .shp, or zip them together");
    else
        filled = fill(gis, folder, format);
    if (filled && format == &poly_foreign_formats[POLY_GEOPACKAGE])
        check_piped_package(gis, folder->descriptors[0]);
    if (!filled)
        ;
    else if (is_cut_off(folder->descriptors[0], format))
        poly_gis_fail(gis, POLY_BAD_INPUT, "the file is cut off");
    else if (format == &poly_foreign_formats[POLY_GEOPACKAGE] && source->name &&
             has_pending_changes(name))
        poly_gis_fail(gis, POLY_BAD_INPUT,
                      "some changes to this GeoPackage are still in its -wal file: close the "
                      "program that has it open");
    else if (shapefile)
        poly_gis_read_shapefile(gis, folder, name, open_beside, NULL);
    else if (format == &poly_foreign_formats[POLY_ZIP])
        poly_gis_read_archive(gis, folder);
    else
        poly_gis_read_layers(gis, folder, format, poly_text_string(&stem));
    poly_text_free(&stem);
}

bool poly_read_gis(poly_reader *reader, const poly_foreign *format,
                   void (*read_source)(poly_reader *reader))
{
    poly_gis own = {.reader = reader, .gdal = poly_gdal_load(), .read_source = read_source};
    if (!own.gdal)
        return false;
    bool outermost = !reader->gis;
    if (outermost) {
        reader->gis = &own;
        poly_gdal_enter(&own.log);
        own.gdal->CPLSetThreadLocalConfigOption("OGR_ARC_STEPSIZE",
                                                poly_number(poly_arc_step(reader)).text);
    }
    poly_folder folder = {0};
    read_file(reader->gis, &folder, format);
    poly_folder_close(&folder);
    if (outermost) {
        poly_gdal_leave(&own.log);
        poly_gis_finish(&own);
        reader->gis = NULL;
    }
    return true;
}
