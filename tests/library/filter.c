/* A command in small, over text in memory. */
#include "check.h"

#include "read/source.h"

typedef struct filter {
    poly_memory memory;
    item_work *work;
    const void *context;
    poly_error first;
} filter;

bool write_to_text(void *text, const char *bytes, size_t count)
{
    poly_text_add(text, bytes, count);
    return true;
}

static ptrdiff_t read_text(void *context, char *buffer, size_t size)
{
    return poly_read_memory(&((filter *)context)->memory, buffer, size);
}

static bool failed(filter *f, poly_status status, const poly_error *error)
{
    if (status != POLY_OK && f->first.status == POLY_OK)
        f->first = *error;
    return status != POLY_OK;
}

static bool receive(void *context, poly_item *item)
{
    filter *f = context;
    poly_error error;
    if (f->work && failed(f, f->work(item, f->context, &error), &error))
        poly_item_reject(item, POLY_NONE, "test", error.message);
    failed(f, poly_item_write(item, &error), &error);
    if (item->failure)
        failed(f, item->failure->status, item->failure);
    poly_item_free(item);
    return true;
}

poly_status filter_text(const char *text, poly_format format, item_work *work, const void *context,
                        poly_text *out, poly_error *error)
{
    filter f = {{text, strlen(text)}, work, context, {POLY_OK, ""}};
    poly_input input = {.read = read_text, .receive = receive, .context = &f};
    out->count = 0;
    POLY_TRY(poly_writer_new(format, POLY_NONE, write_to_text, out, &input.writer, error));
    failed(&f, poly_read(&input, error), error);
    failed(&f, poly_writer_close(input.writer, error), error);
    *error = f.first;
    return out->failed ? poly_no_memory(error) : f.first.status;
}
