/* Three things keep an input from making GDAL fetch or run anything. Each file is opened with one
 * named driver, none of which follows a reference to another dataset. It is opened in a folder that
 * holds nothing else (see folder.c). And every HTTP request is refused. */
#include "read/gis/gdal.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

static poly_gdal plugin;
static bool loaded;

static void load(void)
{
    const poly_symbol symbols[] = {POLY_GDAL_FUNCTIONS(POLY_PLUGIN_SYMBOL){NULL, NULL}};
    if ((loaded = poly_plugin_load(GDAL_LIBRARY, symbols)))
        plugin.GDALAllRegister();
}

const poly_gdal *poly_gdal_load(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return loaded ? &plugin : NULL;
}

/* Copies a message as one line, without the folders that only GDAL sees. */
static void take_message(CPLErr level, CPLErrorNum number, const char *message)
{
    poly_gdal_log *log = plugin.CPLGetErrorHandlerUserData();
    if (strstr(message, "features per block")) { /* GDAL would go on with part of the block */
        poly_describe(&log->failure, POLY_OVER_LIMIT,
                      "a block has more than the limit of 1000000 entities");
        return;
    }
    poly_error *to = level >= CE_Failure ? &log->failure : &log->warning;
    if (level < CE_Warning || to->status != POLY_OK)
        return;
    to->status = number == CPLE_OutOfMemory ? POLY_NO_MEMORY : POLY_BAD_INPUT;
    size_t length = 0;
    for (const char *at = message; *at && length < 240; at++) {
        const char *name = strncmp(at, "/vsi", 4) == 0 ? strstr(at, "/input.") : NULL;
        at = name ? name + 1 : at;
        to->message[length++] = (char)((unsigned char)*at < ' ' ? ' ' : *at);
    }
    while (length && strchr(" .", to->message[length - 1]))
        length--;
    to->message[length] = '\0';
}

static CPLHTTPResult *refuse_request(const char *url, CSLConstList options,
                                     GDALProgressFunc progress, void *progress_context,
                                     CPLHTTPFetchWriteFunc write, void *write_context,
                                     void *context)
{
    (void)url, (void)options, (void)progress, (void)progress_context, (void)write,
        (void)write_context, (void)context;
    CPLHTTPResult *result = plugin.CPLCalloc(1, sizeof *result);
    result->nStatus = 1;
    result->pszErrBuf = plugin.CPLStrdup("no URL is opened");
    return result;
}

static const char *const settings[][2] = {
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    {"GML_DOWNLOAD_WFS_SCHEMA", "NO"},
    {"GML_SKIP_RESOLVE_ELEMS", "ALL"},
    {"GML_PARSER", "EXPAT"},
    {"GML_FIELDTYPES", "ALWAYS_STRING"}, /* so that an id such as 007 stays as it is */
    {"LIBKML_EXTERNAL_STYLE", "NO"},
    {"LIBKML_RESOLVE_STYLE", "NO"},
    {"SPATIALITE_LOAD", "NO"},
    {"OGR_SQLITE_LOAD_EXTENSIONS", ""},
    {"DXF_MERGE_BLOCK_GEOMETRIES", "FALSE"},
    {"DXF_FEATURE_LIMIT_PER_BLOCK", "1000000"},
    {"OGR_XLSX_HEADERS", "DISABLE"}, /* a sheet is read as any other table is */
    {"OGR_XLSX_FIELD_TYPES", "STRING"},
    {"OGR_ODS_HEADERS", "DISABLE"},
    {"OGR_ODS_FIELD_TYPES", "STRING"},
    {"GDAL_PAM_ENABLED", "NO"},
};

void poly_gdal_enter(poly_gdal_log *log)
{
    log->options = plugin.CPLGetThreadLocalConfigOptions();
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        plugin.CPLSetThreadLocalConfigOption(settings[i][0], settings[i][1]);
    plugin.CPLPushErrorHandlerEx(take_message, log);
    plugin.CPLHTTPPushFetchCallback(refuse_request, NULL);
}

void poly_gdal_leave(poly_gdal_log *log)
{
    plugin.CPLHTTPPopFetchCallback();
    plugin.CPLPopErrorHandler();
    plugin.CPLSetThreadLocalConfigOptions((const char *const *)log->options);
    plugin.CSLDestroy(log->options);
}

GDALDatasetH poly_gdal_open(const char *path, const char *drivers)
{
    char driver[32], named[400];
    do {
        size_t length = strcspn(drivers, ",");
        snprintf(driver, sizeof driver, "%.*s", (int)length, drivers);
        drivers += length + (drivers[length] == ',');
    } while (*drivers && !plugin.GDALGetDriverByName(driver));
    /* The JSON drivers are slow to know their own files, unless the name says so. */
    snprintf(named, sizeof named, "%s:%s", driver, path);
    const char *const allowed[] = {driver, NULL},
                      *const gml[] = {"DOWNLOAD_SCHEMA=NO", "WRITE_GFS=NO", NULL},
                      *const package[] = {"IMMUTABLE=YES", NULL};
    return plugin.GDALOpenEx(strstr(driver, "JSON") ? named : path,
                             GDAL_OF_VECTOR | GDAL_OF_READONLY | GDAL_OF_INTERNAL, allowed,
                             strcmp(driver, "GML") == 0    ? gml
                             : strcmp(driver, "GPKG") == 0 ? package
                                                           : NULL,
                             NULL);
}
