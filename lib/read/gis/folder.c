/* A file system plug-in for GDAL. A path lists the descriptors, so there is no state to share:
 *
 *     /vsilibpoly/SERIAL,shp=5,shx=6/input.shx
 *
 * The serial number keeps GDAL's caches from taking one file for an earlier one. */
#include "read/gis/folder.h"

#include "base/temporary.h"
#include "read/source.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define PREFIX "/vsilibpoly/"

enum { CHUNK = 1 << 16 };

typedef struct handle {
    int descriptor;
    vsi_l_offset offset;
    bool ended, failed;
} handle;

/* -1 if the folder has no such file. */
static int descriptor_of(const char *path)
{
    const char *name = strchr(path, '/');
    char key[16];
    if (!name || strncmp(name, "/input.", 7) != 0 || strlen(name + 7) > 10)
        return -1;
    snprintf(key, sizeof key, ",%s=", name + 7);
    const char *found = strstr(path, key);
    return found && found < name ? (int)strtol(found + strlen(key), NULL, 10) : -1;
}

static int stat_file(void *unused, const char *path, VSIStatBufL *about, int flags)
{
    (void)unused, (void)flags;
    struct stat own;
    int descriptor = descriptor_of(path);
    if (descriptor < 0 || fstat(descriptor, &own) != 0)
        return -1;
    *about = (VSIStatBufL){.st_mode = own.st_mode, .st_size = own.st_size};
    return 0;
}

static void *open_file(void *unused, const char *path, const char *mode)
{
    (void)unused;
    int descriptor = strpbrk(mode, "wa+") ? -1 : descriptor_of(path);
    handle *h = descriptor < 0 ? NULL : POLY_ZEROED(handle, 1);
    if (h)
        h->descriptor = descriptor;
    return h;
}

static vsi_l_offset tell_file(void *file)
{
    return ((handle *)file)->offset;
}

static int seek_file(void *file, vsi_l_offset offset, int from)
{
    handle *h = file;
    struct stat about = {0};
    if (from == SEEK_END && fstat(h->descriptor, &about) != 0)
        return -1;
    h->offset = offset + (from == SEEK_CUR ? h->offset : (vsi_l_offset)about.st_size);
    h->ended = false;
    return 0;
}

static size_t read_file(void *file, void *buffer, size_t size, size_t count)
{
    handle *h = file;
    size_t done = 0;
    ssize_t got = 1;
    for (; done < size * count && got > 0; done += got > 0 ? (size_t)got : 0)
        got = pread(h->descriptor, (char *)buffer + done, size * count - done,
                    (off_t)(h->offset + done));
    h->offset += done;
    h->ended = done < size * count;
    h->failed |= got < 0;
    return size ? done / size : 0;
}

static int is_at_end(void *file)
{
    return ((handle *)file)->ended;
}

/* Newer releases of GDAL call this even on a file that is only read. */
static int flush_file(void *file)
{
    (void)file;
    return 0;
}

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 10, 0)
static int has_failed(void *file)
{
    return ((handle *)file)->failed;
}

static void clear_state(void *file)
{
    handle *h = file;
    h->ended = h->failed = false;
}
#endif

static int close_file(void *file)
{
    free(file);
    return 0;
}

static void install(void)
{
    const poly_gdal *gdal = poly_gdal_load();
    VSIFilesystemPluginCallbacksStruct *calls = gdal->VSIAllocFilesystemPluginCallbacksStruct();
    calls->stat = stat_file;
    calls->open = open_file;
    calls->tell = tell_file;
    calls->seek = seek_file;
    calls->read = read_file;
    calls->eof = is_at_end;
    calls->flush = flush_file;
    calls->close = close_file;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 10, 0)
    calls->error = has_failed;
    calls->clear_err = clear_state;
#endif
    gdal->VSIInstallPluginHandler(PREFIX, calls);
    gdal->VSIFreeFilesystemPluginCallbacksStruct(calls);
}

void poly_folder_add(poly_folder *folder, const char *extension, int descriptor)
{
    POLY_ASSERT((size_t)folder->count < POLY_LENGTH(folder->extensions));
    folder->extensions[folder->count] = extension;
    folder->descriptors[folder->count++] = descriptor;
}

poly_status poly_folder_copy(poly_folder *folder, const char *extension, poly_read_fn *read,
                             void *context, poly_error *error)
{
    char buffer[CHUNK];
    int descriptor = poly_open_temporary();
    if (descriptor >= 0)
        poly_folder_add(folder, extension, descriptor);
    uint64_t total = 0;
    ptrdiff_t got = 1;
    while (descriptor >= 0 && (got = read(context, buffer, sizeof buffer)) > 0 &&
           poly_write_all(descriptor, buffer, (size_t)got))
        if ((total += (uint64_t)got) > POLY_MAX_COPY)
            return poly_fail(error, POLY_OVER_LIMIT,
                             "a file that is unpacked or piped is longer than the limit of 8 GiB");
    if (got > 0)
        return poly_fail(error, POLY_BAD_INPUT,
                         "cannot make a temporary copy for GDAL: %s; TMPDIR chooses where",
                         strerror(errno));
    return got ? poly_fail(error, POLY_BAD_INPUT, "cannot read: %s", strerror(errno)) : POLY_OK;
}

poly_status poly_folder_write(poly_folder *folder, const char *extension, poly_text *text,
                              poly_error *error)
{
    poly_status status = text->failed
                             ? poly_no_memory(error)
                             : poly_folder_copy(folder, extension, poly_read_memory,
                                                &(poly_memory){text->items, text->count}, error);
    poly_text_free(text);
    return status;
}

bool poly_folder_has(const poly_folder *folder, const char *extension)
{
    for (int i = 0; i < folder->count; i++)
        if (strcmp(folder->extensions[i], extension) == 0)
            return true;
    return false;
}

const char *poly_folder_path(poly_folder *folder, const char *extension)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    static atomic_uint serial;
    pthread_once(&once, install);
    char *at = folder->path, *end = at + sizeof folder->path;
    at += snprintf(at, (size_t)(end - at), PREFIX "%u", atomic_fetch_add(&serial, 1));
    for (int i = 0; i < folder->count; i++)
        at += snprintf(at, (size_t)(end - at), ",%s=%d", folder->extensions[i],
                       folder->descriptors[i]);
    snprintf(at, (size_t)(end - at), "/input.%s", extension);
    return folder->path;
}

void poly_folder_close(poly_folder *folder)
{
    while (folder->count)
        close(folder->descriptors[--folder->count]);
}
