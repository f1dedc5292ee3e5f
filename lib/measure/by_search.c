/* The longest path or chord of a shape. */
#include "extreme/longest.h"
#include "measure/methods.h"

poly_status poly_by_search(poly_measurement *m, poly_error *error)
{
    bool chord = m->request.measure == POLY_LONGESTCHORD;
    const char *for_path =
        poly_has_holes(m->shape) ? "shortest path maps" : "trees of shortest paths";
    poly_name_method(m, chord ? "extended diagonals" : for_path);
    POLY_TRY(poly_need_mesh(m, error));
    POLY_TRY(poly_find_longest(m->mesh, chord, &m->options, &m->longest, error));
    m->result.value = m->longest.length;
    m->result.error = m->longest.error;
    return POLY_OK;
}
