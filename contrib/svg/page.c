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

page page_of(const poly_shape *shape)
{
    size_t count;
    const poly_point *given = poly_shape_corners(shape, &count);
    poly_point low = *given, high = *given;
    for (size_t c = 0; c < count; c++) {
        low = (poly_point){fmin(low.x, given[c].x), fmin(low.y, given[c].y)};
        high = (poly_point){fmax(high.x, given[c].x), fmax(high.y, given[c].y)};
    }
    double extent = fmax(high.x - low.x, high.y - low.y);
    page p = {.scale = isinf(extent) ? -1024 : -ilogb(extent),
              .corners = ZEROED(poly_point, count),
              .next = ZEROED(int32_t, count)};
    p.low = page_scale(&p, low);
    high = page_scale(&p, high);
    p.size = (poly_point){high.x - p.low.x, high.y - p.low.y};
    p.zoom = (PANEL - 2 * MARGIN) / fmax(p.size.x, p.size.y);
    for (size_t c = 0; c < count; c++)
        p.corners[c] = page_scale(&p, given[c]);
    for (size_t r = 0, first = 0; r < poly_shape_ring_count(shape); r++) {
        size_t own = poly_shape_ring(shape, r).count;
        for (size_t c = first; c < first + own; c++) {
            p.next[c] = (int32_t)(c + 1 < first + own ? c + 1 : first);
            p.area += poly_cross_product(p.low, p.corners[c], p.low, p.corners[p.next[c]]) / 2;
        }
        first += own;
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
                        PANEL / 2.0 - (scaled.y - p->low.y - p->size.y / 2) * p->zoom};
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

void buffer_open(buffer *b)
{
    b->file = checked(open_memstream(&b->text, &b->size));
}

void buffer_close(buffer *b)
{
    bool failed = ferror(b->file);
    if (fclose(b->file) != 0 || failed || !b->text)
        die_of_memory();
}
