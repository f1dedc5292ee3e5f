/* Uniform random points in a shape. */
#include "mesh/sampler.h"

#include "base/error.h"
#include "base/random.h"
#include "exact/predicates.h"

enum { BATCH = 256, HALVINGS = 20, TRIES = 8 };

static void corners_of(const poly_mesh *mesh, int32_t triangle, poly_point p[3])
{
    for (int k = 0; k < 3; k++)
        p[k] = mesh->shape->at[mesh->corner[3 * triangle + k]];
}

double poly_triangle_area(const poly_mesh *mesh, int32_t triangle)
{
    poly_point p[3];
    corners_of(mesh, triangle, p);
    return poly_cross(p[0], p[1], p[0], p[2]) / 2;
}

/* Lists triangles depth first, from each edge in turn. */
static void list_triangles(poly_sampler *sampler, poly_span edges, int32_t *stack, bool *listed)
{
    const poly_mesh *mesh = sampler->mesh;
    for (int32_t edge = edges.first; edge < edges.end; edge++) {
        int32_t depth = 0;
        for (stack[depth++] = mesh->half[edge]; depth;) {
            int32_t half = stack[--depth];
            if (half < 0 || listed[half / 3])
                continue;
            listed[half / 3] = true;
            sampler->before[sampler->count + 1] =
                sampler->before[sampler->count] + poly_triangle_area(mesh, half / 3);
            sampler->triangles[sampler->count++] = half / 3;
            POLY_ASSERT(depth <= mesh->count); /* each triangle adds one to it */
            stack[depth++] = mesh->twin[poly_half_previous(half)];
            stack[depth++] = mesh->twin[poly_half_next(half)];
        }
    }
}

bool poly_sampler_init(poly_sampler *sampler, const poly_mesh *mesh)
{
    *sampler = (poly_sampler){mesh,
                              0,
                              POLY_NEW(int32_t, mesh->count),
                              NULL,
                              POLY_ZEROED(int32_t, mesh->shape->part_count + 1),
                              POLY_ZEROED(double, mesh->count + 1)};
    int32_t *stack = POLY_NEW(int32_t, mesh->count + 2);
    bool *listed = POLY_ZEROED(bool, mesh->count);
    bool ok = sampler->triangles && sampler->first && sampler->before && stack && listed;
    for (int32_t p = 0; ok && p < mesh->shape->part_count; p++) {
        list_triangles(sampler, mesh->shape->parts[p].corners, stack, listed);
        sampler->first[p + 1] = sampler->count;
    }
    if (!ok)
        poly_sampler_free(sampler);
    POLY_FREE(stack, listed);
    return ok;
}

void poly_sampler_free(poly_sampler *sampler)
{
    POLY_FREE(sampler->triangles, sampler->halves, sampler->first, sampler->before);
    *sampler = (poly_sampler){0};
}

int poly_halve(poly_point p[3], bool second)
{
    double sides[3];
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        double dx = p[(k + 1) % 3].x - p[(k + 2) % 3].x, dy = p[(k + 1) % 3].y - p[(k + 2) % 3].y;
        sides[k] = dx * dx + dy * dy;
    }
    int apex = sides[1] >= sides[0] && sides[1] >= sides[2] ? 1 : sides[0] > sides[2] ? 0 : 2;
    poly_point a = p[apex == 0], b = p[apex == 2 ? 1 : 2], top = p[apex],
               middle = {(a.x + b.x) / 2, (a.y + b.y) / 2};
    p[0] = second ? top : a;
    p[1] = middle;
    p[2] = second ? b : top;
    return apex;
}

poly_located poly_sampler_draw(const poly_sampler *sampler, const poly_part *part, double position,
                               uint64_t *random)
{
    const double *before = sampler->before;
    const int32_t *first = part ? &sampler->first[part - sampler->mesh->shape->parts] : NULL;
    int32_t low = first ? first[0] : 0, high = first ? first[1] : sampler->count;
    double area = before[low] + position * (before[high] - before[low]);
    while (high - low > 1) {
        int32_t middle = (low + high) / 2;
        if (before[middle] <= area)
            low = middle;
        else
            high = middle;
    }
    poly_point whole[3], p[3];
    corners_of(sampler->mesh, sampler->triangles[low], whole);
    position = (area - before[low]) / (before[low + 1] - before[low]);
    for (int tries = 0; tries < TRIES; tries++) {
        position = tries ? poly_uniform(random) : position;
        if (sampler->halves)
            position = ldexp(sampler->halves[low] + position, -ilogb(sampler->halves[low])) - 1;
        for (int k = 0; k < 3; k++)
            p[k] = (poly_point){whole[k].x - whole[0].x, whole[k].y - whole[0].y};
        for (int i = 0; i < HALVINGS; i++) {
            bool second = position >= 0.5;
            poly_halve(p, second);
            position = 2 * position - second;
        }
        double along = sqrt(poly_uniform(random)), across = along * poly_uniform(random);
        poly_point at = {
            whole[0].x + (p[0].x + along * (p[1].x - p[0].x) + across * (p[2].x - p[1].x)),
            whole[0].y + (p[0].y + along * (p[1].y - p[0].y) + across * (p[2].y - p[1].y))};
        if (poly_orient(whole[0], whole[1], at) > 0 && poly_orient(whole[1], whole[2], at) > 0 &&
            poly_orient(whole[2], whole[0], at) > 0)
            return (poly_located){at, sampler->triangles[low], -1};
    }
    /* The triangle is too thin to contain a point whose coordinates are doubles. */
    int32_t corner =
        sampler->mesh->corner[3 * (size_t)sampler->triangles[low] + poly_random(random) % 3];
    return (poly_located){sampler->mesh->shape->at[corner], sampler->triangles[low], corner};
}

poly_status poly_random_each(const poly_mesh *mesh, uint64_t seed, size_t count,
                             poly_point_fn *receive, void *context, poly_error *error)
{
    poly_sampler sampler;
    if (!poly_sampler_init(&sampler, mesh))
        return poly_no_memory(error);
    bool more = true;
    for (size_t done = 0, size; more && done < count; done += size) {
        poly_point batch[BATCH];
        for (size = 0; size < BATCH && done + size < count; size++) {
            poly_point p = poly_sampler_draw(&sampler, NULL, poly_uniform(&seed), &seed).at;
            batch[size] =
                (poly_point){ldexp(p.x, -mesh->shape->scale), ldexp(p.y, -mesh->shape->scale)};
        }
        more = receive(context, batch, size);
    }
    poly_sampler_free(&sampler);
    return poly_explain(more ? POLY_OK : POLY_STOPPED, error);
}
