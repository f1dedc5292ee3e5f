/* poly-generate: seeded shapes, and random points in a shape. */
#include "command.h"
#include "output.h"

#include "base/random.h"
#include "format/geometry.h"
#include "generate/families.h"
#include "mesh/sampler.h"

#include <math.h>

static bool as_wkt, lists;
static long points;

static void write_wkt(poly_text *out, const char *id, const poly_shape *shape)
{
    poly_text_format(out, "%s\t%s", id, shape->part_count > 1 ? "MULTIPOLYGON(" : "POLYGON");
    for (size_t r = 0; r < poly_shape_ring_count(shape); r++) {
        poly_ring ring = poly_shape_ring(shape, r);
        for (size_t i = 0; i <= ring.count; i++) {
            poly_text_number(out,
                             i           ? ","
                             : ring.hole ? ",("
                             : r         ? "),(("
                                         : "((",
                             ring.points[i % ring.count].x);
            poly_text_number(out, " ", ring.points[i % ring.count].y);
        }
        poly_text_put(out, ")");
    }
    poly_text_put(out, shape->part_count > 1 ? "))\n" : ")\n");
}

static void print_family(const char *name, const char *size_text)
{
    int size = (int)parse_count("SIZE", size_text, 3, POLY_MAX_CORNERS);
    poly_shape *shape;
    poly_error error;
    poly_status status = generate_shape(name, size, settings.library.seed, &shape, &error);
    if (status == POLY_NO_MEMORY)
        die_of_memory();
    if (status != POLY_OK)
        usage_error("%s; --list names the families", error.message);
    poly_text id = {0}, out = {0};
    poly_text_format(&id, "%s-%d", name, size);
    if (settings.library.seed)
        poly_text_format(&id, "-%llu", (unsigned long long)settings.library.seed);
    if (as_wkt) {
        write_wkt(&out, poly_text_string(&id), shape);
    } else {
        output_version();
        poly_write_shape(&out, poly_text_string(&id), shape);
        poly_text_format(&out, "end %s\n", poly_text_string(&id));
    }
    output_text(&out);
    poly_text_free(&out);
    poly_text_free(&id);
    poly_shape_free(shape);
}

static poly_status print_points(task *t)
{
    POLY_TRY(task_mesh(t));
    poly_sampler sampler;
    if (!poly_sampler_init(&sampler, t->mesh))
        return poly_no_memory(&t->error);
    uint64_t random = poly_hash(settings.library.seed, t->draft->position);
    for (long i = 0; i < points; i++) {
        poly_point p = poly_sampler_draw(&sampler, NULL, poly_uniform(&random), &random).at;
        poly_text_number(&t->out, "", ldexp(p.x, -t->shape->scale));
        poly_text_number(&t->out, " ", ldexp(p.y, -t->shape->scale));
        poly_text_put(&t->out, "\n");
        task_flush_if_full(t);
    }
    poly_sampler_free(&sampler);
    return POLY_OK;
}

static bool take_operands(char ***operands, int *count)
{
    poly_text names = {0};
    for (const family *f = families; lists && f->name; f++)
        poly_text_format(&names, "%s\n", f->name);
    output_text(&names);
    poly_text_free(&names);
    if (lists)
        return false;
    bool samples = *count > 0 && strcmp(**operands, "points") == 0;
    if (samples ? *count < 2 : *count != 2)
        usage_error("expected a family and a size, such as \"star 40\"; --list names the families");
    if (samples)
        points = parse_count("COUNT", (*operands)[1], 0, 1000000000);
    else
        print_family((*operands)[0], (*operands)[1]);
    *operands += 2;
    *count -= 2;
    settings.streams = true;
    return samples;
}

int main(int argc, char **argv)
{
    static const option wkt = {"wkt", NULL, "print the shape as an id, a tab and WKT", &as_wkt,
                               NULL};
    static const option list = {"list", NULL, "name the families", &lists, NULL};
    static const option *const options[] = {&option_seed, &wkt, &list, NULL};
    static const command generate = {
        .name = "poly-generate",
        .summary =
            "Print a shape of about SIZE corners, or COUNT uniform random points in each shape.",
        .operands = "FAMILY SIZE | points COUNT [FILE]...",
        .options = options,
        .silent = true,
        .take_operands = take_operands,
        .run = print_points,
    };
    return run_command(&generate, argc, argv);
}
