/* poly-diagonals: adds diagonal records. */
#include "command.h"
#include "ordered.h"

static poly_status print_corners(const void *mesh, poly_span corners, printer *out)
{
    return poly_diagonals_of(mesh, corners, print_diagonals, out);
}

static poly_status run(task *t)
{
    if (t->diagonal_count)
        return POLY_OK;
    POLY_TRY(task_mesh(t));
    return print_in_order(t, print_corners, t->mesh);
}

int main(int argc, char **argv)
{
    static const command diagonals = {
        .name = "poly-diagonals",
        .summary =
            "Print each shape in the poly format, with each corner's diagonals in angular order.",
        .run = run,
    };
    settings.streams = true;
    return run_command(&diagonals, argc, argv);
}
