/* From the windows of a map to the pieces of a triangle. */
#include "map/placed.h"

/* A piece whose apex is a corner of the triangle enters there, at the start of a side. */
bool poly_place_piece(const poly_map *map, int32_t window, poly_placed *placed)
{
    const poly_window *w = &map->windows.items[window];
    int32_t entry = poly_half_previous(w->half);
    double in[2] = {0, 0}, out[2]; /* the shares of the entry and the exit, right and left */
    if (w->parent >= 0) {
        int32_t last_exit = map->windows.items[w->parent].half;
        entry = map->mesh->twin[last_exit];
        for (int k = 0; k < 2; k++)
            in[k] = 1 - poly_crossing(map, w->apex, w->side[k], last_exit);
        if (poly_is_beaten(map, &map->apexes.items[w->apex], last_exit, 1 - in[0], 1 - in[1]))
            return false;
    }
    for (int k = 0; k < 2; k++)
        out[k] = poly_crossing(map, w->apex, w->side[k], w->half);

    placed->window = window;
    placed->inner = w->parent < 0 && w->apex >= map->mesh->shape->count;
    placed->entry = entry % 3;
    placed->exit = w->half % 3;
    placed->ends[POLY_RIGHT_IN] = placed->entry + in[0];
    placed->ends[POLY_RIGHT_OUT] = placed->exit + out[0];
    placed->ends[POLY_LEFT_OUT] = placed->exit + out[1];
    placed->ends[POLY_LEFT_IN] = placed->entry + in[1];

    /* The triangle's third side is left or right of the piece. The piece is the difference of two
     * triangles, at the corner where its entry and its exit meet. */
    bool third_is_left = w->half == poly_half_next(entry);
    placed->beside[0] = 1 - in[0] + !third_is_left + out[0];
    placed->beside[1] = 1 - out[1] + third_is_left + in[1];
    placed->share = third_is_left ? (1 - in[1]) * out[1] - (1 - in[0]) * out[0]
                                  : in[0] * (1 - out[0]) - in[1] * (1 - out[1]);
    return true;
}

static void describe(const poly_map *map, poly_placed *p)
{
    const poly_window *w = &map->windows.items[p->window];
    poly_piece *piece = &p->piece;
    piece->apex = &map->apexes.items[w->apex];
    piece->has_entry = w->parent >= 0;
    piece->exit = piece->entry = poly_way_along(map->mesh, w->half);
    if (piece->has_entry)
        piece->entry = poly_way_along(map->mesh, map->windows.items[w->parent].half);
    for (int k = 0; k < 2; k++) {
        double in = p->ends[k ? POLY_LEFT_IN : POLY_RIGHT_IN] - p->entry;
        double out = p->ends[k ? POLY_LEFT_OUT : POLY_RIGHT_OUT] - p->exit;
        piece->sides[k] = poly_way_of(map, w->apex, w->side[k]);
        piece->corners[k] = poly_between(piece->exit.from, piece->exit.to, out);
        piece->corners[2 + k] = piece->has_entry
                                    ? poly_between(piece->entry.to, piece->entry.from, in)
                                    : piece->apex->at;
    }
}

static bool are_one_beam(const poly_map *map, const poly_placed *a, const poly_placed *b)
{
    const poly_window *first = &map->windows.items[a->window];
    const poly_window *second = &map->windows.items[b->window];
    bool may_split = first->parent >= 0 || a->inner;
    return may_split && first->apex == second->apex && first->parent == second->parent;
}

/* Where a beam splits, its right part is followed first. So the two parts are neighbours in the
 * triangle's list, which has the latest window first. So are all the pieces of an inner source. */
void poly_describe_pieces(const poly_map *map, poly_placed *pieces, int32_t count)
{
    for (int32_t first = 0, end; first < count; first = end) {
        end = first + 1;
        while (end < count && are_one_beam(map, &pieces[first], &pieces[end]))
            end++;
        for (int32_t i = first; i < end; i++) {
            describe(map, &pieces[i]);
            pieces[i].outermost[0] = end - 1;
            pieces[i].outermost[1] = first;
            pieces[i].last_met = -1;
        }
    }
}
