/* Reading an input into items. */
#include "item/item.h"
#include "read/detect.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

typedef struct reading {
    const poly_input *input;
    poly_source source;
    poly_reader reader;
} reading;

static ptrdiff_t read_descriptor(void *descriptor, char *buffer, size_t size)
{
    ssize_t got;
    do
        got = read(*(const int *)descriptor, buffer, size);
    while (got < 0 && errno == EINTR);
    return got;
}

static bool receive(void *context, poly_draft *draft)
{
    reading *r = context;
    poly_entry *e = poly_entry_new(draft, r->input->path, r->input->writer);
    if (!e) {
        poly_reader_fail(&r->reader, 0, POLY_NO_MEMORY, "out of memory");
        return false;
    }
    uint64_t unread = poly_source_size(&r->source);
    e->item.offset = r->source.bytes_read > unread ? r->source.bytes_read - unread : 0;
    poly_entry *streaming = e->item.streaming ? e : NULL; /* cleared if its reading ends */
    if (streaming)
        e->reading = &streaming;
    bool more = r->input->receive(r->input->context, &e->item);
    if (streaming) {
        poly_entry_end_reading(streaming);
        e->records_skipped = true;
    }
    return more;
}

static void note(void *context, long line, const char *id, const char *message)
{
    const poly_input *input = ((const reading *)context)->input;
    input->note(input->context, line, id, message);
}

poly_status poly_read(poly_input *input, poly_error *error)
{
    bool opens = !input->read && input->path;
    int descriptor = opens ? open(input->path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    input->line = 0;
    if (descriptor < 0)
        return poly_fail(error, POLY_BAD_INPUT, "cannot open: %s", strerror(errno));
    reading r = {input,
                 {.read = input->read ? input->read : read_descriptor,
                  .context = input->read ? input->context : &descriptor,
                  .name = input->path},
                 {.want = input->contents,
                  .id_field = input->id_field,
                  .keep = poly_writer_keeps(input->writer),
                  .receive = receive,
                  .note = input->note ? note : NULL,
                  .context = &r,
                  .position = input->position,
                  .source = &r.source}};
    poly_status status = poly_read_any(&r.reader);
    poly_source_free(&r.source);
    if (opens)
        close(descriptor);
    input->position = r.reader.position;
    input->line = r.reader.failure_line;
    if (status != POLY_OK && error)
        *error = r.reader.failure;
    return status;
}
