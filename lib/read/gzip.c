/* A gzip file may have several members, as cat and bgzip make it. */
#include "read/gzip.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>
#include <zlib.h>

enum { CHUNK = 1 << 16, GZIP_WINDOW = 16 + MAX_WBITS };

struct poly_gzip {
    z_stream stream;
    poly_read_fn *read;
    void *context;
    bool between_members;
    const char *damage; /* found after some good bytes, which are returned first */
    unsigned char input[CHUNK];
};

poly_gzip *poly_gzip_new(const char *start, size_t size, poly_read_fn *read, void *context)
{
    poly_gzip *gzip = size <= CHUNK ? POLY_ZEROED(poly_gzip, 1) : NULL;
    if (!gzip || inflateInit2(&gzip->stream, GZIP_WINDOW) != Z_OK) {
        free(gzip);
        return NULL;
    }
    gzip->stream.next_in = memcpy(gzip->input, start, size);
    gzip->stream.avail_in = (uInt)size;
    gzip->read = read;
    gzip->context = context;
    return gzip;
}

ptrdiff_t poly_gzip_read(poly_gzip *gzip, char *buffer, size_t size, poly_error *error)
{
    z_stream *z = &gzip->stream;
    z->next_out = (unsigned char *)buffer;
    z->avail_out = (uInt)size;
    while (z->avail_out == size && !gzip->damage) {
        for (; gzip->between_members && z->avail_in && !*z->next_in; z->avail_in--)
            z->next_in++; /* a tape's padding */
        gzip->between_members &= !z->avail_in;
        int status = gzip->between_members ? Z_BUF_ERROR : inflate(z, Z_SYNC_FLUSH);
        if (status == Z_STREAM_END) {
            gzip->between_members = inflateReset(z) == Z_OK;
        } else if (status == Z_BUF_ERROR) {
            ptrdiff_t got = gzip->read(gzip->context, (char *)gzip->input, CHUNK);
            if (got < 0 || (got == 0 && gzip->between_members))
                return got;
            gzip->damage = got ? NULL : "it is cut off";
            z->next_in = gzip->input;
            z->avail_in = (uInt)got;
        } else if (status == Z_MEM_ERROR) {
            poly_no_memory(error);
            return -1;
        } else if (status != Z_OK) {
            gzip->damage = z->msg ? z->msg : "zlib cannot unpack it";
        }
    }
    if (z->avail_out < size)
        return (ptrdiff_t)(size - z->avail_out);
    poly_describe(error, POLY_BAD_INPUT, "the gzip file is damaged: %s", gzip->damage);
    return -1;
}

void poly_gzip_free(poly_gzip *gzip)
{
    if (gzip)
        inflateEnd(&gzip->stream);
    free(gzip);
}
