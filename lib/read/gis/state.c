/* The state of reading one GIS file. */
#include "read/gis/state.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_LIST = 700 };

void poly_names_add(poly_names *names, const char *name)
{
    size_t before = names->text.count;
    names->count++;
    if (before > LONGEST_LIST)
        return;
    poly_text_format(&names->text, "%s%.80s", before ? ", " : "", name);
    for (size_t i = before; i < names->text.count; i++)
        if ((unsigned char)names->text.items[i] < ' ')
            names->text.items[i] = '?';
    poly_text_put(&names->text, names->text.count > LONGEST_LIST ? " ..." : "");
}

bool poly_gis_picks(poly_gis *gis, const char *name, size_t length)
{
    bool picked = false, known;
    const char *wanted;
    for (size_t i = 0; (wanted = poly_layer_at(gis->reader->layers, i)); i++) {
        if (strlen(wanted) != length || strncasecmp(wanted, name, length) != 0)
            continue;
        picked = gis->reader->found_layer = true;
        if (!poly_set_add(&gis->matched, i + 1, &known))
            poly_reader_no_memory(gis->reader);
    }
    return picked;
}

bool poly_gis_wants(poly_gis *gis, const char *layer)
{
    poly_names_add(&gis->all, layer);
    return poly_gis_picks(gis, layer, strlen(layer)) || !gis->reader->layers.first;
}

void poly_gis_fail(poly_gis *gis, poly_status status, const char *format, ...)
{
    poly_error cause;
    va_list arguments;
    va_start(arguments, format);
    poly_describe_list(&cause, status, format, arguments);
    va_end(arguments);
    const char *member = gis->reader->member;
    if (gis->failure.status == POLY_OK)
        poly_describe(&gis->failure, status, "%.100s%s%s", member ? member : "", member ? ": " : "",
                      cause.message);
    else
        poly_reader_note(gis->reader, 0, "%s", cause.message);
}

bool poly_gis_damaged(poly_gis *gis)
{
    poly_error *failure = &gis->log.failure;
    if (failure->status == POLY_OK)
        return false;
    poly_gis_fail(gis, failure->status, "the file is damaged: %s", failure->message);
    failure->status = POLY_OK;
    return true;
}

void poly_gis_read_member(poly_gis *gis, const char *name, bool picked, poly_read_fn *read,
                          void *context)
{
    poly_reader *reader = gis->reader;
    poly_source *outer = reader->source, inner = {.read = read, .context = context};
    const char *outer_member = reader->member;
    poly_layers outer_layers = reader->layers;
    size_t layers = gis->used.count + gis->skipped.count;
    reader->source = &inner;
    reader->member = name;
    reader->layers.first = picked ? NULL : outer_layers.first;
    gis->depth++;
    gis->read_source(reader);
    gis->depth--;
    const poly_error *failure = inner.failure.status != POLY_OK ? &inner.failure : &reader->failure;
    bool foreign = reader->unrecognised && failure == &reader->failure;
    if (!poly_gis_damaged(gis) && failure->status != POLY_OK && !foreign)
        poly_gis_fail(gis, failure->status, "%s", failure->message);
    if (!reader->layers.first && layers == gis->used.count + gis->skipped.count && inner.bytes_read)
        poly_names_add(foreign ? &gis->skipped : &gis->used, name);
    reader->stopped &= reader->failure.status == POLY_OK; /* if so, it was the caller who stopped */
    reader->failure.status = POLY_OK;
    reader->unrecognised = false;
    reader->source = outer;
    reader->member = outer_member;
    reader->layers = outer_layers;
    poly_source_free(&inner);
}

void poly_gis_finish(poly_gis *gis)
{
    poly_reader *reader = gis->reader;
    const char *things = reader->want != POLY_SHAPES ? "points"
                         : reader->room              ? "lines"
                                                     : "polygons";
    if (gis->log.warning.status != POLY_OK)
        poly_reader_note(reader, 0, "GDAL warns: %s", gis->log.warning.message);
    if (gis->skipped.count && !reader->stopped)
        poly_reader_note(reader, 0, "found no %s in %s%s", things,
                         poly_text_string(&gis->skipped.text),
                         reader->want == POLY_POINTS ? "; " POLY_LINES_ARE_NO_POINTS : "");
    if (gis->hidden.count)
        poly_reader_note(
            reader, 0,
            "left out the layers %s, which are frozen or off; --layer reads such a layer",
            poly_text_string(&gis->hidden.text));
    if (gis->used.count > 1 && reader->take_plan && gis->failure.status != POLY_OK)
        poly_reader_note(reader, 0, "the file holds %s", poly_text_string(&gis->used.text));
    else if (gis->used.count > 1 && !reader->stopped && !poly_layer_at(reader->layers, 1))
        poly_reader_note(
            reader, 0, "read all of the layers %s%s; --layer picks among them, and may be repeated",
            poly_text_string(&gis->used.text), reader->room ? " as walls" : "");
    if (gis->failure.status != POLY_OK)
        poly_reader_fail(reader, 0, gis->failure.status, "%s", gis->failure.message);
    const char *wanted;
    for (size_t i = 0; (wanted = poly_layer_at(reader->layers, i)); i++)
        if (!poly_set_has(&gis->matched, i + 1))
            poly_reader_fail(reader, 0, POLY_BAD_INPUT,
                             "no layer is called \"%s\": the layers are %s",
                             poly_excerpt(wanted).text, poly_text_string(&gis->all.text));
    free(gis->matched.slots);
    poly_text_free(&gis->all.text);
    poly_text_free(&gis->used.text);
    poly_text_free(&gis->hidden.text);
    poly_text_free(&gis->skipped.text);
}
