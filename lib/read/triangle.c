/* A .poly file has three sections, each a line with its count and then so many numbered lines:
 *
 *     VERTICES 2 ATTRIBUTES MARKERS     NUMBER X Y ...
 *     SEGMENTS MARKERS                  NUMBER FROM TO ...
 *     HOLES                             NUMBER X Y
 *
 * The shape is what Triangle would mesh: all that the segments enclose, less the faces that contain
 * a hole's point. A .node file is the first section alone. A .poly file with 0 vertices takes them
 * from the .node file beside it. */
#include "read/triangle.h"

#include "format/fields.h"
#include "overlay/region.h"

#include <fcntl.h>
#include <math.h>
#include <unistd.h>

enum { MOST_NUMBERS = 4 };

typedef struct line {
    double numbers[MOST_NUMBERS];
    int count; /* of all its numbers; -1 if it has anything else */
    long number;
} line;

static line split(const char *text)
{
    line l = {{0}, 0, 0};
    for (double value; !poly_no_more_fields(text); l.count++) {
        if (!poly_next_number(&text, &value))
            return (line){{0}, -1, 0};
        if (l.count < MOST_NUMBERS)
            l.numbers[l.count] = value;
    }
    return l;
}

static bool is_whole(double value, double least, double most)
{
    return value >= least && value <= most && value == floor(value);
}

static bool has_suffix(const char *name, const char *suffix)
{
    return name && strlen(name) > strlen(suffix) &&
           strcmp(name + strlen(name) - strlen(suffix), suffix) == 0;
}

bool poly_triangle_starts(poly_source *source, size_t offset)
{
    line lines[2] = {{{0}, 0, 0}, {{0}, 0, 0}};
    size_t length;
    for (int found = 0; found < 2 && poly_source_peek(source, offset, &length);
         offset += length + 1) {
        lines[found] = split(poly_source_text(source) + offset);
        found += lines[found].count != 0;
        if (found && (lines[0].count != 4 || lines[0].numbers[1] != 2))
            return false;
    }
    const double *first = lines[0].numbers;
    return is_whole(first[0], 0, INT32_MAX) && is_whole(first[2], 0, 1000) &&
           is_whole(first[3], 0, 1) &&
           (first[0] == 0 ? lines[1].count == 2
                          : lines[1].count >= 3 && is_whole(lines[1].numbers[0], 0, 1));
}

typedef struct parser {
    poly_draft *draft;
    POLY_ARRAY(poly_point) vertices, holes;
    double first_number; /* of the vertices */
} parser;

/* The next line that is not blank, which must have so many numbers. */
static bool next_line(parser *p, poly_source *source, int least, const char *form, line *l)
{
    size_t length;
    for (const char *text; (text = poly_source_line(source, &length));) {
        *l = split(text);
        l->number = source->line - 1;
        if (l->count)
            return l->count >= least || poly_draft_reject(p->draft, l->number, POLY_BAD_INPUT,
                                                          "expected Triangle's \"%s\", not \"%s\"",
                                                          form, poly_excerpt(text).text);
    }
    return poly_draft_reject(p->draft, source->line - 1, POLY_BAD_INPUT,
                             "Triangle's file is cut off: expected \"%s\"", form);
}

static bool read_count(parser *p, poly_source *source, const char *form, int most_numbers,
                       size_t *count)
{
    line l = {{0}, 0, 0};
    if (!next_line(p, source, 1, form, &l))
        return false;
    if (l.count > most_numbers || !is_whole(l.numbers[0], 0, POLY_MAX_CORNERS))
        return poly_draft_reject(p->draft, l.number, POLY_BAD_INPUT,
                                 "expected Triangle's \"%s\", with a count up to the limit of %d",
                                 form, POLY_MAX_CORNERS);
    *count = (size_t)l.numbers[0];
    return true;
}

static bool read_vertices(parser *p, poly_source *source)
{
    size_t count = 0;
    line l = {{0}, 0, 0};
    bool ok = read_count(p, source, "VERTICES 2 ATTRIBUTES MARKERS", 4, &count);
    for (size_t i = 0; ok && i < count && (ok = next_line(p, source, 3, "NUMBER X Y", &l)); i++) {
        p->first_number = i ? p->first_number : l.numbers[0];
        if (l.numbers[0] != p->first_number + (double)i)
            return poly_draft_reject(p->draft, l.number, POLY_BAD_INPUT,
                                     "expected vertex %s of the %zu that were announced",
                                     poly_number(p->first_number + (double)i).text, count);
        ok = p->draft->want != POLY_SHAPES
                 ? poly_draft_add_point(p->draft, l.numbers + 1, 2, l.number)
                 : POLY_PUSH(p->vertices, (poly_point){l.numbers[1], l.numbers[2]}) ||
                       poly_draft_no_memory(p->draft);
    }
    return ok;
}

static bool read_node_file(parser *p, const char *name)
{
    poly_text path = {0};
    if (has_suffix(name, ".poly"))
        poly_text_format(&path, "%.*s.node", (int)(strlen(name) - 5), name);
    int descriptor = path.count ? open(path.items, O_RDONLY | O_CLOEXEC) : -1;
    poly_source source = {.read = poly_read_descriptor, .context = &descriptor};
    bool ok =
        descriptor >= 0 && poly_source_more(&source)
            ? read_vertices(p, &source)
            : poly_draft_reject(
                  p->draft, p->draft->line, POLY_BAD_INPUT,
                  "Triangle's .poly file has no vertices, and no .node file beside it can be read");
    if (descriptor >= 0)
        close(descriptor);
    poly_source_free(&source);
    poly_text_free(&path);
    return ok;
}

static bool read_segments(parser *p, poly_source *source)
{
    size_t count = 0;
    line l = {{0}, 0, 0};
    bool ok = read_count(p, source, "SEGMENTS MARKERS", 2, &count);
    for (size_t i = 0; ok && i < count && (ok = next_line(p, source, 3, "NUMBER FROM TO", &l));
         i++) {
        for (int k = 1; ok && k <= 2; k++) {
            double index = l.numbers[k] - p->first_number;
            ok = p->vertices.items && is_whole(index, 0, (double)p->vertices.count - 1)
                     ? poly_draft_add_corner(p->draft, p->vertices.items[(size_t)index])
                     : poly_draft_reject(p->draft, l.number, POLY_BAD_INPUT,
                                         "a segment names the vertex %s, which does not exist",
                                         poly_number(l.numbers[k]).text);
        }
        ok = ok && poly_draft_end_line(p->draft);
    }
    return ok;
}

static bool read_holes(parser *p, poly_source *source)
{
    size_t count = 0;
    line l = {{0}, 0, 0};
    bool ok = read_count(p, source, "HOLES", 1, &count);
    for (size_t i = 0; ok && i < count && (ok = next_line(p, source, 3, "NUMBER X Y", &l)); i++)
        ok = isfinite(l.numbers[1] + l.numbers[2])
                 ? POLY_PUSH(p->holes, (poly_point){l.numbers[1], l.numbers[2]}) ||
                       poly_draft_no_memory(p->draft)
                 : poly_draft_reject(p->draft, l.number, POLY_BAD_INPUT,
                                     "a hole's point is not finite");
    return ok;
}

static void enclose(parser *p, poly_reader *reader)
{
    poly_draft *draft = p->draft;
    poly_ring_list segments = draft->outline;
    poly_error note = {POLY_OK, ""}, cause;
    draft->outline = (poly_ring_list){{0}, {0}};
    if (poly_enclosed_region(&segments, p->holes.items, p->holes.count, &draft->outline, &note,
                             &cause) != POLY_OK)
        poly_draft_reject(draft, draft->line, cause.status, "%s", cause.message);
    else if (*note.message)
        poly_reader_note(reader, 0, "%s", note.message);
    poly_ring_list_free(&segments);
}

void poly_read_triangle(poly_reader *reader)
{
    poly_source *source = reader->source;
    poly_reader_ignores(reader, POLY_NO_IDS | POLY_NO_LAYERS, "Triangle's files");
    parser p = {.draft = poly_reader_begin(reader, source->line)};
    if (!p.draft)
        return;
    bool ok = read_vertices(&p, source) &&
              (p.vertices.count || p.draft->lines.count || read_node_file(&p, source->name));
    if (ok && reader->want == POLY_SHAPES && read_segments(&p, source) && read_holes(&p, source) &&
        !reader->room)
        enclose(&p, reader);
    POLY_FREE(p.vertices.items, p.holes.items);
    poly_reader_deliver(reader, p.draft);
}
