/* The page of one panel. */
#include "svg/page.h"

#include "common/arrays.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MARGIN = 18 };

/* A corner that is nearer than this to the last one drawn, in page units, would not show. It was
 * chosen by eye. */
#define LEAST_VISIBLE_STEP 0.05

poly_point page_scale(const page *p, poly_point given)
{
    return (poly_point){ldexp(given.x, p->scale), ldexp(given.y, p->scale)};
}

/* The power of two that brings an extent to about 1. The extent itself may have overflowed. */
static int scale_for(double extent)
{
    if (isinf(extent))
        return -DBL_MAX_EXP;
    return extent > 0 ? -ilogb(extent) : 0;
}

/* Enters a ring whose corners are numbered from `first`, and adds its signed area. */
static void add_ring(page *p, poly_ring ring, size_t first)
{
    for (size_t i = 0; i < ring.count; i++) {
        size_t next = (i + 1) % ring.count;
        poly_point from = page_scale(p, ring.points[i]);
        poly_point to = page_scale(p, ring.points[next]);
        p->corners[first + i] = from;
        p->next[first + i] = (int32_t)(first + next);
        p->area += poly_cross_product(p->low, from, p->low, to) / 2;
    }
}

page page_of(const poly_ring *rings, size_t count)
{
    poly_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    page p = {.count = 0};
    for (const poly_ring *ring = rings; ring < rings + count; ring++) {
        p.count += ring->count;
        for (size_t i = 0; i < ring->count; i++) {
            low = (poly_point){fmin(low.x, ring->points[i].x), fmin(low.y, ring->points[i].y)};
            high = (poly_point){fmax(high.x, ring->points[i].x), fmax(high.y, ring->points[i].y)};
        }
    }
    double extent = fmax(high.x - low.x, high.y - low.y);
    p.scale = scale_for(extent);
    p.corners = ZEROED(poly_point, p.count);
    p.next = ZEROED(int32_t, p.count);
    p.low = page_scale(&p, low);
    high = page_scale(&p, high);
    p.size = (poly_point){high.x - p.low.x, high.y - p.low.y};
    p.zoom = (PANEL - 2 * MARGIN) / (extent > 0 ? fmax(p.size.x, p.size.y) : 1);
    p.height = ceil(p.size.y * p.zoom) + 2 * MARGIN;
    size_t first = 0;
    for (size_t r = 0; r < count; r++) {
        add_ring(&p, rings[r], first);
        first += rings[r].count;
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
    /* Adding zero turns -0 into 0. */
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
        if (c == first || hypot(at.x - last.x, at.y - last.y) >= LEAST_VISIBLE_STEP) {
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

/* The length of the UTF-8 sequence that starts with this byte, or 0 if none does. */
static size_t sequence_length(unsigned char lead)
{
    if (lead < 0x80)
        return 1;
    if (lead < 0xc2)
        return 0;
    if (lead < 0xe0)
        return 2;
    if (lead < 0xf0)
        return 3;
    return lead < 0xf5 ? 4 : 0;
}

/* The length of the UTF-8 character at `text`, or 0 if XML cannot have what is there. */
static size_t character_length(const char *text)
{
    /* By length, the least code that is neither a control character nor an overlong form. */
    static const unsigned least_code[] = {[1] = ' ', [2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    size_t length = sequence_length(bytes[0]);
    if (!length)
        return 0;
    unsigned code = bytes[0];
    if (length > 1)
        code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool is_in_range = code >= least_code[length] && code <= 0x10ffff;
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    bool is_noncharacter = code == 0xfffe || code == 0xffff;
    return is_in_range && !is_surrogate && !is_noncharacter ? length : 0;
}

void page_text(FILE *out, const char *text, size_t longest)
{
    static const char special[] = "&<>\"'";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (size_t shown = 0; *text && shown < longest; shown++) {
        size_t length = character_length(text);
        const char *found = strchr(special, *text);
        if (found)
            fputs(entities[found - special], out);
        else if (!length)
            fputs(" ", out);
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
