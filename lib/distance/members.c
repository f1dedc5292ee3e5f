/* Laying out the members. */
#include "distance/members.h"

#include "base/sum.h"

#include <string.h>

enum { LEAF = 32 }; /* members; chosen by trial */

typedef struct layout {
    poly_members *members;
    poly_kd_item *items;    /* the id is the site, or ~corner */
    int32_t *stack;         /* the half-edges that are still to be entered by */
    int32_t *order, listed; /* the triangles so far */
    int32_t *last_part;     /* by site: the last that it has joined, from 1 */
} layout;

static void add_triangle(layout *l, int32_t triangle, int32_t part)
{
    poly_members *m = l->members;
    const poly_sites *sites = m->sites;
    int32_t first = m->count;
    for (int32_t site = sites->first[triangle]; site < sites->first[triangle + 1]; site++)
        l->items[m->count++] = (poly_kd_item){sites->at[site], site};
    for (int k = 0; k < 3; k++) {
        int32_t corner = sites->mesh->corner[3 * triangle + k];
        int32_t site = sites->at_corner[corner];
        bool is_new_to_part = site >= 0 && l->last_part[site] <= part;
        if (is_new_to_part) {
            l->last_part[site] = part + 1;
            l->items[m->count++] = (poly_kd_item){sites->at[site], ~corner};
        }
    }
    m->cells.items[triangle] = (poly_kd_node){.items = {first, m->count}};
    m->end[triangle] = m->count;
    l->order[l->listed++] = triangle;
}

/* Adds the triangles that can be reached from an edge. */
static void add_tree(layout *l, int32_t edge, int32_t part)
{
    poly_members *m = l->members;
    const poly_mesh *mesh = m->sites->mesh;
    int32_t depth = 0, first = l->listed;
    l->stack[depth++] = mesh->half[edge];
    for (bool root = true; depth; root = false) {
        int32_t half = l->stack[--depth];
        if (half < 0 || m->end[half / 3] >= 0)
            continue;
        m->entry[half / 3] = root ? -1 : half;
        add_triangle(l, half / 3, part);
        POLY_ASSERT(depth <= mesh->count); /* each triangle adds one to it */
        l->stack[depth++] = mesh->twin[poly_half_previous(half)];
        l->stack[depth++] = mesh->twin[poly_half_next(half)];
    }
    for (int32_t i = l->listed - 1; i > first; i--) {
        int32_t child = l->order[i];
        int32_t parent = mesh->twin[m->entry[child]] / 3;
        if (m->end[child] > m->end[parent])
            m->end[parent] = m->end[child];
    }
}

/* Holes that touch can cut the interior of a part into several. */
static void add_part(layout *l, int32_t part)
{
    poly_span edges = l->members->sites->mesh->shape->parts[part].corners;
    for (int32_t edge = edges.first; edge < edges.end; edge++)
        add_tree(l, edge, part);
    l->members->first[part + 1] = l->members->count;
}

/* Puts a member into the ring of its site, just after the first. */
static void join_site(poly_members *m, int32_t member)
{
    int32_t *first = &m->of_site[m->all[member].site];
    if (*first < 0) {
        *first = member;
        m->all[member].next = member;
    } else {
        m->all[member].next = m->all[*first].next;
        m->all[*first].next = member;
    }
}

/* Fills in the members, once the trees have put the items in their order. */
static void describe(poly_members *m, const poly_kd_item *items, const double *weights)
{
    const poly_mesh *mesh = m->sites->mesh;
    const poly_shape *shape = mesh->shape;
    memset(m->of_site, -1, (size_t)m->sites->count * sizeof *m->of_site);
    for (int32_t t = 0; t < mesh->count; t++) {
        poly_span own = m->cells.items[t].items;
        poly_sum total = {0, 0};
        for (int32_t i = own.first; i < own.end; i++) {
            int32_t corner = items[i].id < 0 ? ~items[i].id : -1;
            int32_t site = corner >= 0 ? m->sites->at_corner[corner] : items[i].id;
            int32_t part = (int32_t)(poly_part_of(shape, mesh->corner[3 * t]) - shape->parts);
            m->all[i] = (poly_member){site, part, t, corner, -1};
            join_site(m, i);
            m->x[i] = items[i].at.x;
            m->y[i] = items[i].at.y;
            m->weight[i] = weights ? weights[site] : 0;
            poly_sum_add(&total, m->weight[i]);
        }
        m->triangle_weight[t] = poly_sum_value(total);
    }
}

bool poly_members_init(poly_members *members, const poly_sites *sites, const double *weights,
                       bool split)
{
    const poly_mesh *mesh = sites->mesh;
    size_t room = (size_t)sites->first[mesh->count] + POLY_MEMBER_PADDING;
    for (int32_t c = 0; c < mesh->shape->count; c++)
        room += sites->at_corner[c] >= 0;
    poly_members *m = members;
    *m = (poly_members){.sites = sites,
                        .all = POLY_ZEROED(poly_member, room),
                        .x = POLY_ZEROED(double, room),
                        .y = POLY_ZEROED(double, room),
                        .weight = POLY_ZEROED(double, room),
                        .of_site = POLY_NEW(int32_t, sites->count),
                        .first = POLY_ZEROED(int32_t, mesh->shape->part_count + 1),
                        .triangle_weight = POLY_ZEROED(double, mesh->count),
                        .entry = POLY_ZEROED(int32_t, mesh->count),
                        .end = POLY_NEW(int32_t, mesh->count)};
    layout l = {m,
                POLY_ZEROED(poly_kd_item, room),
                POLY_NEW(int32_t, mesh->count + 2),
                POLY_ZEROED(int32_t, mesh->count),
                0,
                POLY_ZEROED(int32_t, sites->count)};
    bool ok = m->all && m->x && m->y && m->weight && m->of_site && m->first && m->triangle_weight &&
              m->entry && m->end && l.items && l.stack && l.order && l.last_part &&
              POLY_RESERVE(m->cells, mesh->count);
    if (ok) {
        memset(m->end, -1, (size_t)mesh->count * sizeof *m->end);
        m->cells.count = (size_t)mesh->count;
        for (int32_t part = 0; part < mesh->shape->part_count; part++)
            add_part(&l, part);
        POLY_ASSERT((size_t)m->count + POLY_MEMBER_PADDING <= room);
        ok = poly_kd_grow(&m->cells, l.items, split ? LEAF : INT32_MAX);
    }
    if (ok)
        describe(m, l.items, weights);
    POLY_FREE(l.items, l.stack, l.order, l.last_part);
    return ok;
}

void poly_members_free(poly_members *m)
{
    POLY_FREE(m->all, m->x, m->y, m->weight, m->of_site, m->first, m->cells.items,
              m->triangle_weight, m->entry, m->end);
}

int32_t poly_member_in(const poly_members *members, int32_t site, int32_t part)
{
    POLY_EACH_MEMBER (member, members, site)
        if (members->all[member].part == part)
            return member;
    return -1;
}
