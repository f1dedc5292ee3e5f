/* Counting what became of the points, for the notes at the end of a run. */
#include "points.h"

#include "notes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { USED = 1, MOVED = 2, SHARED = 4 };

static struct {
    unsigned char *fates; /* by point of the file */
    size_t shapes, kept, clipped, moved;
    double farthest;
} run;

void points_count(const poly_item *file, const poly_item *shape, size_t clipped)
{
    if (file && !run.fates && !(run.fates = calloc(file->point_count + 1, 1)))
        die_of_memory();
    run.shapes++;
    run.kept += shape->point_count;
    run.clipped += clipped;
    for (size_t i = 0; i < shape->point_count; i++) {
        const poly_weighted_point *p = &shape->points[i];
        run.moved += p->moved > 0;
        run.farthest = p->moved > run.farthest ? p->moved : run.farthest;
        if (file)
            run.fates[p->index] |=
                (unsigned char)((run.fates[p->index] ? SHARED : USED) | (p->moved > 0 ? MOVED : 0));
    }
}

void points_report(const poly_item *file)
{
    size_t all = file ? file->point_count : run.kept + run.clipped,
           left_out = file ? 0 : run.clipped, moved = file ? 0 : run.moved, shared = 0;
    long double weight = 0, lost = 0;
    for (size_t i = 0; file && run.fates && i < all; i++) {
        weight += file->points[i].weight;
        lost += run.fates[i] ? 0 : file->points[i].weight;
        left_out += !run.fates[i];
        moved += (run.fates[i] & MOVED) != 0;
        shared += (run.fates[i] & MOVED) && (run.fates[i] & SHARED);
    }
    free(run.fates);
    const char *path = file ? poly_input_name(file->path) : NULL, *shapes = run.shapes == 1
                                                                                ? "the shape"
                                                                            : file ? "every shape"
                                                                                   : "their shapes";
    if (moved)
        say(path, 0, NULL, "moved %zu of %zu points into %s, by at most %.3g", moved, all,
            run.shapes == 1 ? "the shape" : "shapes", run.farthest);
    if (shared)
        say(path, 0, NULL,
            "warning: %zu of those are now in more than one shape, and count in each", shared);
    if (left_out && command_line.weight && weight > 0)
        say(path, 0, NULL,
            "left out %zu of %zu points, with %.3g%% of the weight, which are outside %s", left_out,
            all, (double)(100 * lost / weight), shapes);
    else if (left_out)
        say(path, 0, NULL, "left out %zu of %zu points, which are outside %s", left_out, all,
            shapes);
}

void points_check_units(const poly_item *file, const poly_item *shape)
{
    static bool noted;
    const char *unit = shape->crs.unit;
    if (noted || !file || file->crs.name || !unit || strcmp(unit, "degree") == 0)
        return;
    noted = true;
    for (size_t i = 0; i < file->point_count; i++)
        if (fabs(file->points[i].at.x) > 360 || fabs(file->points[i].at.y) > 90)
            return;
    say_about(shape,
              "warning: the shape's unit is the %s, and the points are taken to be on its map, but "
              "they look like degrees of longitude and latitude",
              unit);
}

void points_check_options(const poly_item *shape, bool has_points)
{
    if (!has_points)
        note_idle_options(shape, "clip", "snap", "the shape has no points; --points gives it some");
    else if (command_line.request.grid > 0)
        note_idle_options(shape, "clip", "snap", "the points of a grid are all in the shape");
}

void sources_report(const poly_item *shape, size_t clipped)
{
    size_t moved = 0;
    double farthest = 0;
    for (size_t i = 0; i < shape->source_count; i++) {
        moved += shape->sources[i].moved > 0;
        farthest = fmax(farthest, shape->sources[i].moved);
    }
    if (moved)
        note_about(shape, "had sources moved into them",
                   "moved %zu of %zu sources into the shape, by at most %.3g", moved,
                   shape->source_count + clipped, farthest);
    if (clipped)
        note_about(shape, "had sources left out",
                   "left out %zu of %zu sources, which are outside the shape", clipped,
                   shape->source_count + clipped);
}
