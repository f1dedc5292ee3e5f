/* poly-triangulate: adds triangle records. */
#include "command.h"

#include "format/geometry.h"

static poly_status run(task *t)
{
    if (t->mesh)
        return POLY_OK;
    POLY_TRY(task_mesh(t));
    poly_write_triangles(&t->out, t->mesh);
    return POLY_OK;
}

int main(int argc, char **argv)
{
    static const command triangulate = {
        .name = "poly-triangulate",
        .summary = "Print each shape in the poly format, with a triangulation.",
        .run = run,
    };
    return run_command(&triangulate, argc, argv);
}
