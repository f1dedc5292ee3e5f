/* Shapes to test on. */
#include "check.h"

#include "generate/families.h"

#include <math.h>
#include <stdio.h>

static sample triangulated(poly_shape *shape)
{
    sample s = {shape, NULL};
    NEED(poly_triangulate(shape, &s.mesh, NULL));
    return s;
}

sample sample_of_text(const char *text)
{
    poly_shape *shape;
    trying("%s", text);
    NEED(poly_shape_parse(text, strlen(text), &shape, NULL));
    return triangulated(shape);
}

sample sample_of_family(const char *name, int size, uint64_t seed)
{
    poly_shape *shape;
    trying("poly-generate %s %d --seed %llu", name, size, (unsigned long long)seed);
    NEED(generate_shape(name, size, seed, &shape, &(poly_error){0}));
    return triangulated(shape);
}

sample sample_mapped(const poly_shape *shape, const double m[6])
{
    outline out = {{0}, {0}, 0};
    for (size_t r = 0; r < poly_shape_ring_count(shape); r++) {
        poly_ring ring = poly_shape_ring(shape, r);
        for (const poly_point *p = ring.points; p < ring.points + ring.count; p++)
            outline_add(&out, (poly_point){m[0] * p->x + m[1] * p->y + m[2],
                                           m[3] * p->x + m[4] * p->y + m[5]});
        outline_end_ring(&out, ring.hole);
    }
    poly_shape *mapped;
    NEED(poly_shape_new(outline_rings(&out), out.rings.count, &mapped, NULL));
    outline_free(&out);
    return triangulated(mapped);
}

poly_shape *sample_rectangle(poly_box b, double angle, double offset)
{
    poly_point corners[] = {b.low, {b.high.x, b.low.y}, b.high, {b.low.x, b.high.y}};
    for (poly_point *p = corners; p < corners + 4; p++)
        *p = (poly_point){offset + p->x * cos(angle) - p->y * sin(angle),
                          9 * offset + p->x * sin(angle) + p->y * cos(angle)};
    poly_shape *shape;
    NEED(poly_shape_new(&(poly_ring){corners, 4, false}, 1, &shape, NULL));
    return shape;
}

int seeds_for(int usual)
{
    const char *times = getenv("POLY_SEEDS");
    return usual * (times ? (int)strtol(times, NULL, 10) : 1);
}

void sample_free(sample s)
{
    poly_mesh_free(s.mesh);
    poly_shape_free(s.shape);
}

void for_samples(const char *names, int seeds, int largest, void (*try)(sample s, uint64_t *random))
{
    for (const family *f = families; f->name; f++) {
        for (int seed = 0; seed < seeds && poly_is_one_of(f->name, strlen(f->name), names);
             seed++) {
            uint64_t random = (uint64_t)seed;
            sample s = sample_of_family(
                f->name, largest - (int)(poly_random(&random) % (uint64_t)(largest * 3 / 4)),
                (uint64_t)seed);
            try(s, &random);
            sample_free(s);
        }
    }
}

static const poly_options one_thread = {.jobs = 1};

double beer_of(sample s)
{
    poly_result result;
    NEED(poly_beer(s.mesh, &one_thread, &result, NULL));
    return result.value;
}

double l1_of(sample s)
{
    poly_result result;
    NEED(poly_l1(s.shape, &one_thread, &result, NULL));
    return result.value;
}

double l2_of(sample s)
{
    poly_result result;
    NEED(poly_l2(s.mesh, &one_thread, &result, NULL));
    return result.value;
}

poly_point awkward_point(sample s, const poly_point *earlier, size_t count, uint64_t *random)
{
    const poly_shape *shape = s.shape;
    int32_t half = (int32_t)(poly_random(random) % (3 * (uint64_t)s.mesh->count));
    poly_point a = shape->given[s.mesh->corner[half]],
               b = shape->given[s.mesh->corner[poly_half_next(half)]];
    uint64_t kind = poly_random(random) % 8;
    double t = ((double)(poly_random(random) % 9) - 2) / 4;
    if (kind < 3)
        return (poly_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
    if (kind == 3)
        return count ? earlier[poly_random(random) % count] : a;
    poly_point p = oracle_point(shape, random);
    double fine = shape->high.x - shape->low.x > 3 ? 2 : 16;
    return (poly_point){round(p.x * fine) / fine, round(p.y * fine) / fine};
}
