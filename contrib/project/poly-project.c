/* poly-project: longitude and latitude to metres, with PROJ. Shapes need not be valid. */
#include "command.h"
#include "project/globe.h"

#include <math.h>
#include <proj.h>
#include <stdio.h>

static const char *target;
static PJ_CONTEXT *proj;
static PJ *to_target;

static poly_point place(void *transformation, poly_point degrees)
{
    PJ_COORD at = proj_coord(degrees.x, degrees.y, 0, HUGE_VAL);
    if (transformation != to_target)
        at = proj_coord(proj_torad(degrees.x), proj_torad(degrees.y), 0, HUGE_VAL);
    at = proj_trans(transformation, PJ_FWD, at);
    return (poly_point){at.xy.x, at.xy.y};
}

/* Lambert's azimuthal projection keeps areas, and distorts least near its centre. */
static PJ *centred_on(poly_point centre)
{
    char definition[160];
    snprintf(definition, sizeof definition, "+proj=laea +ellps=WGS84 +lon_0=%s +lat_0=%s",
             poly_number(round(centre.x * 1e6) / 1e6).text,
             poly_number(round(centre.y * 1e6) / 1e6).text);
    return checked(proj_create(proj, definition));
}

static poly_status check_degrees(task *t)
{
    for (const poly_ring *ring = t->item->rings; ring < t->item->rings + t->item->ring_count;
         ring++)
        for (const poly_point *p = ring->points; p < ring->points + ring->count; p++)
            if (!(fabs(p->x) <= 540 && fabs(p->y) <= 90))
                return task_fail(
                    t, POLY_BAD_INPUT,
                    "the corner (%s %s) is not a longitude and a latitude: is the shape "
                    "projected already, or are the two swapped?",
                    poly_number(p->x).text, poly_number(p->y).text);
    return POLY_OK;
}

static poly_status project(task *t)
{
    poly_item *item = t->item;
    if (check_degrees(t) != POLY_OK)
        return t->error.status;
    PJ *transformation =
        to_target ? to_target : centred_on(globe_centre(item->rings, item->ring_count));
    poly_status status = globe_project(item, &(map){place, transformation, !to_target}, &t->error);
    if (transformation != to_target)
        proj_destroy(transformation);
    return status;
}

/* Results that stand beside no projected shape are for the old coordinates too. */
static void drop_stale_results(const task *t)
{
    if (t->status != POLY_OK || t->item->failure)
        poly_item_replace(t->item, NULL, 0, NULL);
}

static void open_proj(void)
{
    proj = proj_context_create();
    proj_log_level(proj, PJ_LOG_NONE);
    proj_context_set_enable_network(proj, 0);
    if (!target)
        return;
    PJ *found = proj_create_crs_to_crs(proj, "OGC:CRS84", target, NULL);
    to_target = found ? proj_normalize_for_visualization(proj, found) : NULL;
    proj_destroy(found);
    if (!to_target)
        usage_error("PROJ knows no coordinate system \"%s\"; --to takes one such as EPSG:3035",
                    target);
}

static void parse_target(settings *s, const char *value)
{
    (void)s;
    target = value;
}

int main(int argc, char **argv)
{
    static const option to = {"to", "CRS", "use this one map for all shapes, such as EPSG:3035",
                              parse_target};
    static const option *const options[] = {&to, NULL};
    static const synopsis command = {
        .name = "poly-project",
        .summary =
            "Turn longitude and latitude into metres, on an equal-area map centred on each shape.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    open_proj();
    /* It is serial, since PROJ's objects serve one thread. */
    int status = run_command(&(plan){.name = command.name,
                                     .settings = &s,
                                     .format = POLY_STREAM,
                                     .unchecked = true,
                                     .serial = true,
                                     .compute = project,
                                     .report = drop_stale_results});
    proj_destroy(to_target);
    proj_context_destroy(proj);
    return status;
}
