/* The page of one panel: where a shape goes on it, and the SVG for lines and text. */
#ifndef SVG_PAGE_H
#define SVG_PAGE_H

#include <poly.h>
#include <stdio.h>

/* The width of a panel, and the least size of any text on it. */
enum { PANEL = 340, SMALL_TEXT = 12 };

/* Coordinates are first scaled by a power of two to about 1 across, so that no product of them
 * overflows or underflows. These are the "scaled" points. */
typedef struct page {
    int scale;
    poly_point low, size; /* the shape's bounding box, scaled */
    size_t count;
    poly_point *corners; /* scaled */
    int32_t *next;       /* where each edge ends */
    double height;       /* of the drawing, in page units */
    double zoom, area;   /* page units for a scaled unit; the scaled area */
} page;

/* The rings need not be valid, but must have a corner. */
page page_of(const poly_ring *rings, size_t count);
void page_free(page *p);

poly_point page_scale(const page *p, poly_point given);
poly_point page_place(const page *p, poly_point scaled);

/* Writes `before`, and then a number of page units, to two decimals. */
void page_number(FILE *out, const char *before, double value);
/* Path data for scaled points. Three or more are closed. */
void page_polyline(FILE *out, const page *p, const poly_point *scaled, size_t count);
/* Path data for the rings, less corners that would not show. */
void page_rings(FILE *out, const page *p);
/* Path data for a disc. */
void page_disc(FILE *out, poly_point centre, double radius);
/* Escapes UTF-8 text, and cuts it short after so many characters. */
void page_text(FILE *out, const char *text, size_t longest);

/* Text in memory. `text` is set when `file` is closed by buffer_close; free it afterwards. */
typedef struct buffer {
    FILE *file;
    char *text;
    size_t size, capacity;
} buffer;

void buffer_open(buffer *b);
void buffer_close(buffer *b);

#endif
