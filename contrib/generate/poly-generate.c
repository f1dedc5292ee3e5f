/* poly-generate: seeded shapes, and random points in a shape. */
#include "command.h"
#include "generate/dice.h"
#include "generate/families.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool as_wkt, lists;
static long points;

static void print_point(const char *before, poly_point p, const char *after)
{
    output_format("%s%s %s%s", before, poly_number(p.x).text, poly_number(p.y).text, after);
}

static void print_wkt(const char *id, const poly_shape *shape)
{
    bool several = false;
    for (size_t r = 1; r < poly_shape_ring_count(shape); r++)
        several |= !poly_shape_ring(shape, r).hole;
    output_format("%s\t%s", id, several ? "MULTIPOLYGON(" : "POLYGON");
    for (size_t r = 0; r < poly_shape_ring_count(shape); r++) {
        poly_ring ring = poly_shape_ring(shape, r);
        const char *opening = "((";
        if (ring.hole)
            opening = ",(";
        else if (r > 0)
            opening = "),((";
        for (size_t i = 0; i < ring.count; i++)
            print_point(i ? "," : opening, ring.points[i], "");
        print_point(",", ring.points[0], ")");
    }
    output_format("%s\n", several ? "))" : ")");
}

/* Takes over the shape. */
static void print_stream(const char *id, poly_shape *shape)
{
    poly_writer *writer;
    poly_item *item;
    if (poly_writer_new(POLY_STREAM, POLY_NONE, output_write, NULL, &writer, NULL) != POLY_OK ||
        poly_item_new(id, shape, writer, &item, NULL) != POLY_OK ||
        poly_item_write(item, NULL) != POLY_OK)
        die_of_memory();
    poly_item_free(item);
    poly_writer_close(writer, NULL);
}

static void print_family(const char *name, const char *size_text, uint64_t seed)
{
    int size = (int)parse_count("SIZE", size_text, 3, LARGEST_SIZE);
    poly_shape *shape;
    poly_error error;
    poly_status status = generate_shape(name, size, seed, &shape, &error);
    if (status == POLY_NO_MEMORY)
        die_of_memory();
    if (status != POLY_OK)
        usage_error("%s; --list names the families", error.message);
    char id[80];
    int length = snprintf(id, sizeof id, "%s-%d", name, size);
    if (seed)
        snprintf(id + length, sizeof id - (size_t)length, "-%" PRIu64, seed);
    if (as_wkt) {
        print_wkt(id, shape);
        poly_shape_free(shape);
    } else {
        print_stream(id, shape);
    }
}

static bool print_points(void *context, const poly_point *batch, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        print_point("", batch[i], "\n");
    return true;
}

/* Each shape has its own random numbers, from the seed and its position. */
static poly_status draw_points(task *t)
{
    uint64_t state = t->options.seed;
    uint64_t seed = dice_mix(dice_roll(&state) ^ t->item->position);
    poly_status status = poly_item_add(t->item, POLY_TRIANGLES, &t->options, &t->error);
    if (status != POLY_OK)
        return status;
    return poly_random_each(t->item->mesh, seed, (size_t)points, print_points, NULL, &t->error);
}

int main(int argc, char **argv)
{
    static const option own[] = {
        {"wkt", NULL, "print the shape as an id, a tab and WKT", .flag = &as_wkt},
        {"list", NULL, "name the families", .flag = &lists},
        {.name = NULL}};
    static const synopsis command = {
        .name = "poly-generate",
        .summary =
            "Print a shape of about SIZE corners, or COUNT uniform random points in each shape.",
        .operands = "FAMILY SIZE | points COUNT [FILE]...",
        .options = "wkt list seed repair",
        .own = own};
    parse_options(&command, argc, argv);
    settings *s = &command_line;
    if (lists) {
        for (const family *f = families; f->name; f++)
            output_format("%s\n", f->name);
        return output_close();
    }
    bool samples = s->operand_count > 0 && strcmp(s->operands[0], "points") == 0;
    if (samples ? s->operand_count < 2 : s->operand_count != 2)
        usage_error("expected a family and a size, such as \"star 40\"; --list names the families");
    if (!samples) {
        print_family(s->operands[0], s->operands[1], s->library.seed);
        return output_close();
    }
    points = parse_count("COUNT", s->operands[1], 0, 1000000000);
    s->operands += 2;
    s->operand_count -= 2;
    return run_command(
        &(plan){.name = command.name, .own_output = true, .serial = true, .compute = draw_points});
}
