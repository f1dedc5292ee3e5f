/* poly-project: longitude and latitude to metres, with PROJ. Shapes need not be valid. */
#include "command.h"
#include "output.h"

#include "format/fields.h"
#include "format/geometry.h"
#include "project/globe.h"

#include <math.h>
#include <proj.h>
#include <string.h>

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
    poly_text definition = {0};
    poly_text_number(&definition, "+proj=laea +ellps=WGS84 +lon_0=", round(centre.x * 1e6) / 1e6);
    poly_text_number(&definition, " +lat_0=", round(centre.y * 1e6) / 1e6);
    PJ *transformation = definition.failed ? NULL : proj_create(proj, definition.items);
    poly_text_free(&definition);
    return transformation;
}

static poly_status check_degrees(task *t)
{
    const poly_draft *draft = t->draft;
    for (size_t i = 0; i < draft->corners.count; i++) {
        poly_point p = draft->corners.items[i];
        if (!(fabs(p.x) <= 540 && fabs(p.y) <= 90))
            return poly_fail(&t->error, POLY_BAD_INPUT,
                             "the corner %s is not a longitude and a latitude: is the shape "
                             "projected already, or are the two swapped?",
                             poly_place(p).text);
    }
    return POLY_OK;
}

static void keep_only_errors(poly_text *results)
{
    poly_text errors = {0};
    for (const char *line = poly_text_string(results), *end; (end = strchr(line, '\n'));
         line = end + 1) {
        const char *at = line;
        if (poly_field_is(poly_next_field(&at), "error"))
            poly_text_line(&errors, line, (size_t)(end - line));
    }
    if (errors.failed)
        die_of_memory();
    poly_text_free(results);
    *results = errors;
}

/* What earlier stages worked out is for the old coordinates, and is dropped. */
static poly_status project(task *t)
{
    POLY_TRY(check_degrees(t));
    PJ *transformation = to_target ? to_target : centred_on(globe_centre(t->draft));
    poly_draft *result = POLY_ZEROED(poly_draft, 1);
    poly_status status = transformation && result ? POLY_OK : poly_no_memory(&t->error);
    if (status == POLY_OK) {
        globe_project(t->draft, &(map){place, transformation, !to_target}, result);
        t->error = result->error;
        status = result->error.status;
    }
    if (status == POLY_OK)
        poly_write_draft(&t->out, t->id, result);
    keep_only_errors(&t->draft->results);
    if (transformation != to_target)
        proj_destroy(transformation);
    poly_draft_free(result);
    return status;
}

static void prepare(void)
{
    settings.streams = true; /* one shape at a time, since PROJ's objects serve one thread */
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

static void finish(void)
{
    proj_destroy(to_target);
    proj_context_destroy(proj);
}

static void parse_target(const char *value)
{
    target = value;
}

int main(int argc, char **argv)
{
    static const option to = {"to", "CRS", "use this one map for all shapes, such as EPSG:3035",
                              NULL, parse_target};
    static const option *const options[] = {&to, NULL};
    static const command projection = {
        .name = "poly-project",
        .summary =
            "Turn longitude and latitude into metres, on an equal-area map centred on each shape.",
        .options = options,
        .prepare = prepare,
        .run_raw = project,
        .finish = finish,
    };
    return run_command(&projection, argc, argv);
}
