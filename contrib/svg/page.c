/* The page of one panel. */
#include "svg/page.h"

#include "common/arrays.h"

#include <math.h>
#include <string.h>

enum { MARGIN = 18 };

poly_point page_scale(const page *p, poly_point given)
{
    return (poly_point){ldexp(given.x, p->scale), ldexp(given.y, p->scale)};
}

page page_of(const poly_ring *rings, size_t count)
{
    poly_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    page p = {.count = 0};
    for (const poly_ring *ring = rings; ring < rings + count; p.count += ring++->count) {
        for (size_t i = 0; i < ring->count; i++) {
            low = (poly_point){fmin(low.x, ring->points[i].x), fmin(low.y, ring->points[i].y)};
            high = (poly_point){fmax(high.x, ring->points[i].x), fmax(high.y, ring->points[i].y)};
        }
    }
    double extent = fmax(high.x - low.x, high.y - low.y);
    p.scale = isinf(extent) ? -1024 : extent > 0 ? -ilogb(extent) : 0;
    p.corners = ZEROED(poly_point, p.count);
    p.next = ZEROED(int32_t, p.count);
    p.low = page_scale(&p, low);
    high = page_scale(&p, high);
    p.size = (poly_point){high.x - p.low.x, high.y - p.low.y};
    p.zoom = (PANEL - 2 * MARGIN) / (extent > 0 ? fmax(p.size.x, p.size.y) : 1);
    p.height = ceil(p.size.y * p.zoom) + 2 * MARGIN;
    for (size_t r = 0, first = 0; r < count; first += rings[r++].count) {
        for (size_t i = 0; i < rings[r].count; i++) {
            poly_point at = p.corners[first + i] = page_scale(&p, rings[r].points[i]);
            size_t next = (i + 1) % rings[r].count;
            p.next[first + i] = (int32_t)(first + next);
            p.area +=
                poly_cross_product(p.low, at, p.low, page_scale(&p, rings[r].points[next])) / 2;
        }
    }
    return p;
}

void page_free(page *p)
{
    free(p->corners);
    free(p->next);
}

poly_point page_place(const page *p, poly_point scaled)
{
    return (poly_point){PANEL / 2.0 + (scaled.x - p->low.x - p->size.x / 2) * p->zoom,
                        p->height / 2 - (scaled.y - p->low.y - p->size.y / 2) * p->zoom};
}

void page_number(FILE *out, const char *before, double value)
{
    fputs(before, out);
    fputs(poly_number(round(value * 100) / 100 + 0.0).text, out);
}

void page_polyline(FILE *out, const page *p, const poly_point *scaled, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        poly_point at = page_place(p, scaled[i]);
        page_number(out, i ? "L" : "M", at.x);
        page_number(out, " ", at.y);
    }
    fputs(count > 2 ? "Z" : "", out);
}

void page_rings(FILE *out, const page *p)
{
    poly_point last = {-1, -1};
    for (size_t c = 0, first = 0; c < p->count; c++) {
        poly_point at = page_place(p, p->corners[c]);
        if (c == first || hypot(at.x - last.x, at.y - last.y) >= 0.05) {
            page_number(out, c == first ? "M" : "L", at.x);
            page_number(out, " ", at.y);
            last = at;
        }
        if ((size_t)p->next[c] == first) {
            fputs("Z", out);
            first = c + 1;
        }
    }
}

void page_disc(FILE *out, poly_point centre, double radius)
{
    page_number(out, "M", centre.x - radius);
    page_number(out, " ", centre.y);
    for (int half = 1; half >= -1; half -= 2) {
        page_number(out, "a", radius);
        page_number(out, " ", radius);
        page_number(out, " 0 0 0 ", 2 * half * radius);
        fputs(" 0", out);
    }
}

/* The length of the UTF-8 character at `text`, or 0 if XML cannot have what is there. */
static size_t character_length(const char *text)
{
    const unsigned char *b = (const unsigned char *)text;
    size_t length = *b < 0x80   ? 1
                    : *b < 0xc2 ? 0
                    : *b < 0xe0 ? 2
                    : *b < 0xf0 ? 3
                    : *b < 0xf5 ? 4
                                : 0;
    unsigned code = length > 1 ? *b & 0x7fU >> length : *b;
    for (size_t i = 1; i < length; i++) {
        if ((b[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (b[i] & 0x3fU);
    }
    unsigned least = length == 4 ? 0x10000 : length == 3 ? 0x800 : ' ';
    return code >= least && code <= 0x10ffff && (code | 1) != 0xffff && (code | 0x7ff) != 0xdfff
               ? length
               : 0;
}

void page_text(FILE *out, const char *text, size_t longest)
{
    static const char special[] = "&<>\"'", *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;",
                                                                 "&apos;"};
    for (size_t shown = 0; *text && shown < longest; shown++) {
        size_t length = character_length(text);
        const char *found = strchr(special, *text);
        if (found || !length)
            fputs(found ? entities[found - special] : " ", out);
        else
            fwrite(text, 1, length, out);
        text += length ? length : 1;
    }
    fputs(*text ? "..." : "", out);
}

static ssize_t add_to_buffer(void *context, const char *bytes, size_t count)
{
    buffer *b = context;
    if (b->size + count >= b->capacity) {
        b->capacity = 2 * (b->size + count + 1);
        b->text = checked(realloc(b->text, b->capacity));
    }
    memcpy(b->text + b->size, bytes, count);
    b->size += count;
    b->text[b->size] = '\0';
    return (ssize_t)count;
}

/* A stream from open_memstream would not tell when memory has run out. */
void buffer_open(buffer *b)
{
    *b = (buffer){
        .file = checked(fopencookie(b, "w", (cookie_io_functions_t){.write = add_to_buffer}))};
    add_to_buffer(b, "", 0);
}

void buffer_close(buffer *b)
{
    bool failed = ferror(b->file);
    if (fclose(b->file) != 0 || failed)
        die_of_memory();
}
