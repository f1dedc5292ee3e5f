/* A shape has only one trapezoidation along an axis, and finding it costs no more than any other
 * check would. So a supplied trapezoid is checked by comparing it with the shape's own. */
#include "mesh/axis.h"

#include "base/error.h"

#include <math.h>

/* x is along the sweep, and y along the walls. */
static poly_point seen_along(int axis, poly_point p)
{
    return axis ? (poly_point){p.y, p.x} : p;
}

static double edge_height(const poly_shape *shape, int axis, int32_t edge, double x)
{
    poly_point a = seen_along(axis, shape->at[edge]),
               b = seen_along(axis, shape->at[shape->next[edge]]);
    return x == b.x ? b.y : a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x));
}

static poly_axis_trapezoid with_coordinates(const poly_shape *shape, int axis,
                                            const poly_trapezoids *all, size_t index)
{
    poly_trapezoid t = all->items[index];
    poly_axis_trapezoid result = {.axis = axis,
                                  .index = (int32_t)index,
                                  .parent = t.parent,
                                  .parent_wall = t.parent_right,
                                  .bottom = t.bottom,
                                  .top = t.top,
                                  .left = t.left,
                                  .right = t.right};
    for (int k = 0; k < 2; k++) {
        double x = seen_along(axis, shape->at[k ? t.right : t.left]).x;
        /* Sweeping upwards, the bottom edge is the one with the greater x. */
        result.wall[k] = ldexp(x, -shape->scale);
        result.low[k] = ldexp(edge_height(shape, axis, axis ? t.top : t.bottom, x), -shape->scale);
        result.high[k] = ldexp(edge_height(shape, axis, axis ? t.bottom : t.top, x), -shape->scale);
    }
    return result;
}

poly_status poly_axis_each(const poly_shape *shape, int axis, poly_axis_fn *receive, void *context,
                           poly_error *error)
{
    if (axis != 0 && axis != 1)
        return poly_fail(error, POLY_BAD_INPUT, "the axis is 0 or 1, not %d", axis);
    POLY_TRY(poly_need_area(shape, error));
    poly_trapezoids all;
    poly_status status = poly_trapezoidate(shape, poly_axis(axis), &all, error);
    for (size_t i = 0; status == POLY_OK && i < all.count; i++) {
        poly_axis_trapezoid trapezoid = with_coordinates(shape, axis, &all, i);
        if (!receive(context, &trapezoid, 1))
            status = poly_explain(POLY_STOPPED, error);
    }
    free(all.items);
    return status;
}

static bool same_trapezoid(poly_axis_trapezoid own, const poly_axis_trapezoid *given)
{
    bool same = own.bottom == given->bottom && own.top == given->top && own.left == given->left &&
                own.right == given->right && own.parent == given->parent &&
                own.parent_wall == given->parent_wall;
    for (int k = 0; k < 2; k++)
        same &= own.wall[k] == given->wall[k] && own.low[k] == given->low[k] &&
                own.high[k] == given->high[k];
    return same;
}

poly_status poly_axis_select(poly_axis_selection *selection, const poly_shape *shape,
                             const poly_axis_trapezoid *given, poly_error *error)
{
    poly_trapezoids *all = &selection->all;
    if (!selection->supplied) {
        POLY_TRY(poly_trapezoidate(shape, poly_axis(given->axis), all, error));
        if (!(selection->supplied = POLY_ZEROED(bool, all->count)))
            return poly_no_memory(error);
    }
    size_t index = (size_t)given->index;
    if (index >= all->count ||
        !same_trapezoid(with_coordinates(shape, given->axis, all, index), given))
        return poly_fail(error, POLY_BAD_INPUT, "trapezoid %d is not one of this shape",
                         given->index);
    if (selection->supplied[index])
        return poly_fail(error, POLY_BAD_INPUT, "trapezoid %d is repeated", given->index);
    selection->supplied[index] = true;
    return POLY_OK;
}

void poly_axis_selection_free(poly_axis_selection *selection)
{
    POLY_FREE(selection->all.items, selection->supplied);
    *selection = (poly_axis_selection){{0}, NULL};
}
