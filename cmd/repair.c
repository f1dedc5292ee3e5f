/* --repair, with GEOS. Loading GEOS takes longer than most commands do in all, so it is loaded
 * when a shape first needs it. Geometry goes in and comes out as well-known binary. */
#include "command.h"

#include "read/wkt.h"

#define GEOS_USE_ONLY_R_API
#include <dlfcn.h>
#include <geos_c.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#define GEOS_FUNCTIONS(X)                                                                          \
    X(GEOS_init_r)                                                                                 \
    X(GEOS_finish_r)                                                                               \
    X(GEOSFree_r)                                                                                  \
    X(GEOSGeom_destroy_r)                                                                          \
    X(GEOSGeomFromWKB_buf_r)                                                                       \
    X(GEOSGeomToHEX_buf_r)                                                                         \
    X(GEOSMakeValidParams_create_r)                                                                \
    X(GEOSMakeValidParams_destroy_r)                                                               \
    X(GEOSMakeValidParams_setMethod_r)                                                             \
    X(GEOSMakeValidParams_setKeepCollapsed_r) X(GEOSMakeValidWithParams_r)

static struct {
#define DECLARE(name) __typeof__(name) *(name);
    GEOS_FUNCTIONS(DECLARE)
    bool loaded;
} geos;

static bool find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static void load(void)
{
    void *library = dlopen(GEOS_LIBRARY, RTLD_NOW);
#define FIND(name) &&find(library, #name, &geos.name)
    geos.loaded = library GEOS_FUNCTIONS(FIND);
}

static void add_header(poly_text *wkb, uint32_t type, uint32_t count)
{
    const uint16_t one = 1; /* its first byte says whether this machine is little-endian */
    poly_text_add(wkb, (const char *)&one, 1);
    poly_text_add(wkb, (const char *)&type, sizeof type);
    poly_text_add(wkb, (const char *)&count, sizeof count);
}

/* Closes the ring. GEOS wants four points even in one that has collapsed. */
static void add_ring(poly_text *wkb, poly_ring ring)
{
    uint32_t count = ring.count == 0 ? 0 : ring.count < 3 ? 4 : (uint32_t)ring.count + 1;
    poly_text_add(wkb, (const char *)&count, sizeof count);
    poly_text_add(wkb, (const char *)ring.points, ring.count * sizeof *ring.points);
    for (size_t i = ring.count; i < count; i++)
        poly_text_add(wkb, (const char *)ring.points, sizeof *ring.points);
}

static void write_wkb(poly_text *wkb, const poly_draft *draft)
{
    const poly_draft_ring *rings = draft->rings.items;
    uint32_t shells = 0;
    for (size_t r = 0; r < draft->rings.count; r++)
        shells += !rings[r].hole;
    add_header(wkb, POLY_MULTIPOLYGON, shells);
    for (size_t r = 0; r < draft->rings.count; r++) {
        uint32_t count = 1;
        while (!rings[r].hole && r + count < draft->rings.count && rings[r + count].hole)
            count++;
        if (!rings[r].hole)
            add_header(wkb, POLY_POLYGON, count);
        add_ring(wkb, poly_draft_ring_at(draft, r));
    }
}

/* The "structure" method unites the shells and takes the holes away, as their maker meant. */
static bool make_valid(const poly_text *wkb, poly_draft *mended)
{
    GEOSContextHandle_t context = geos.GEOS_init_r();
    GEOSMakeValidParams *how = geos.GEOSMakeValidParams_create_r(context);
    geos.GEOSMakeValidParams_setMethod_r(context, how, GEOS_MAKE_VALID_STRUCTURE);
    geos.GEOSMakeValidParams_setKeepCollapsed_r(context, how, 0);
    GEOSGeometry *given =
        geos.GEOSGeomFromWKB_buf_r(context, (const unsigned char *)wkb->items, wkb->count);
    GEOSGeometry *valid = given ? geos.GEOSMakeValidWithParams_r(context, given, how) : NULL;
    size_t size = 0;
    unsigned char *hex = valid ? geos.GEOSGeomToHEX_buf_r(context, valid, &size) : NULL;
    poly_text text = {0};
    poly_text_add(&text, (const char *)hex, size);
    bool ok = text.count && poly_wkb_parse(text.items, mended);
    poly_text_free(&text);
    geos.GEOSFree_r(context, hex);
    geos.GEOSGeom_destroy_r(context, valid);
    geos.GEOSGeom_destroy_r(context, given);
    geos.GEOSMakeValidParams_destroy_r(context, how);
    geos.GEOS_finish_r(context);
    return ok;
}

/* Shells less holes, by the shoelace formula, as a GIS would report it. */
static double nominal_area(const poly_draft *draft)
{
    double area = 0;
    for (size_t r = 0; r < draft->rings.count; r++) {
        poly_ring ring = poly_draft_ring_at(draft, r);
        area += fabs(poly_ring_area(ring)) * (ring.hole ? -1 : 1);
    }
    return area;
}

static void note_change(task *t, const poly_error *fault)
{
    double before = nominal_area(t->draft), after = poly_shape_area(t->shape);
    char message[600], change[40] = "";
    if (before > 0)
        snprintf(change, sizeof change, " (%+.2g%%)",
                 fabs(after / before - 1) < 1e-14 ? 0 : 100 * (after / before - 1));
    snprintf(message, sizeof message, "repaired; area %.12g before, %.12g after%s; the fault: %s",
             before, after, change, fault->message);
    task_note(t, message);
}

poly_status repair_shape(task *t)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    poly_error fault = t->error;
    poly_draft *mended = POLY_ZEROED(poly_draft, 1);
    poly_text wkb = {0};
    write_wkb(&wkb, t->draft);
    poly_status status = POLY_INVALID;
    if (!mended || wkb.failed)
        status = poly_no_memory(&t->error);
    else if (!geos.loaded)
        t->hint = "--repair needs GEOS 3.10 or later, and " GEOS_LIBRARY " cannot be loaded";
    else if (!make_valid(&wkb, mended))
        t->hint = "GEOS could not repair it";
    else if (!mended->rings.count)
        t->hint = "no area is left after repair";
    else if ((status = poly_draft_build(mended, &t->shape, &t->error)) == POLY_INVALID)
        t->hint = "that is after repair";
    if (status == POLY_OK) {
        t->shape->renumbered = true;
        note_change(t, &fault);
    }
    poly_text_free(&wkb);
    poly_draft_free(mended);
    return status;
}
