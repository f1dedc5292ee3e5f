/* The longest line of a whole shape. The part with the longest boundary goes first, after which
 * most others can be passed over. */
#include "extreme/longest.h"

#include "base/error.h"
#include "base/jobs.h"

typedef struct search {
    const poly_mesh *mesh;
    poly_corner_tree tree; /* this and the map have no mesh until they are needed */
    poly_map map;
    poly_line line;
} search;

/* No shortest path in a part is longer than this. It can go the shorter way round each ring. */
static double most_length(const poly_shape *shape, const poly_part *part)
{
    double perimeter = 0;
    for (int32_t c = part->corners.first; c < part->corners.end; c++)
        perimeter += poly_distance(shape->at[c], shape->at[shape->next[c]]);
    return poly_part_has_holes(part) ? perimeter : perimeter / 2;
}

static bool try_without_holes(search *s, const poly_part *part, poly_line *line)
{
    return (s->tree.mesh || poly_corner_tree_init(&s->tree, s->mesh)) &&
           poly_longest_without_holes(&s->tree, part, line);
}

static bool try_path(search *s, const poly_part *part, const poly_options *options)
{
    if (!poly_part_has_holes(part))
        return try_without_holes(s, part, &s->line);
    if (!s->map.mesh && !poly_map_init(&s->map, s->mesh, options->pinches == POLY_PINCHES_CLOSED))
        return false;
    s->map.keeps_to_part = true;
    return poly_longest_around_holes(&s->map, part, options, &s->line);
}

/* A longest path with no bend is the longest chord too. That spares a round shape its diagonals. */
static bool try_chord(search *s, const poly_part *part, const poly_options *options)
{
    if (poly_part_has_holes(part))
        return poly_longest_chord_of(s->mesh, part, options, &s->line);
    poly_line path = {.length = s->line.length};
    bool ok = try_without_holes(s, part, &path);
    if (ok && path.corners.count == 2) {
        free(s->line.corners.items);
        s->line = path;
        return true;
    }
    free(path.corners.items);
    return ok && (!path.corners.count || poly_longest_chord_of(s->mesh, part, options, &s->line));
}

poly_status poly_find_longest(const poly_mesh *mesh, bool chord, const poly_options *options,
                              poly_longest *result, poly_error *error)
{
    const poly_shape *shape = mesh->shape;
    const poly_part *end = shape->parts + shape->part_count;
    const poly_part *first = shape->parts;
    double most = 0;
    for (const poly_part *part = shape->parts; part < end; part++) {
        double own = most_length(shape, part);
        first = own > most ? part : first;
        most = fmax(most, own);
    }
    search s = {.mesh = mesh};
    poly_options quiet = poly_without_progress(options);
    bool ok = (chord ? try_chord : try_path)(&s, first, options);
    for (const poly_part *part = shape->parts; ok && part < end; part++)
        if (part != first && most_length(shape, part) > s.line.length)
            ok = (chord ? try_chord : try_path)(&s, part, &quiet);
    poly_status status = ok ? poly_give_line(shape, &s.line, result, error) : poly_no_memory(error);
    poly_corner_tree_free(&s.tree);
    poly_map_free(&s.map);
    free(s.line.corners.items);
    return status;
}
