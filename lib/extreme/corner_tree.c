/* The funnels split as in distance/path_tree.c, and share one array in the same way. This tree
 * leads to corners and not to given points, and it remembers the way.
 *
 * The corners beyond a diagonal are a stretch of the ring. So a count of the chosen corners tells
 * at once whether a branch is worth entering. */
#include "extreme/corner_tree.h"

/* A half-edge to cross, its funnel, and the corner to be written at one end of that funnel. An
 * entry of `undo` has just the place, and the corner that was overwritten there. */
typedef struct poly_tree_step {
    int32_t place, corner;
    int32_t half, left, apex, right;
    int32_t overwritten; /* the length of `undo` when the step was put off */
} step;

bool poly_corner_tree_init(poly_corner_tree *tree, const poly_mesh *mesh)
{
    size_t count = (size_t)mesh->shape->count + 1;
    *tree = (poly_corner_tree){.mesh = mesh,
                               .bound = poly_shape_cross_bound(mesh->shape),
                               .distance = POLY_ZEROED(double, count),
                               .parent = POLY_NEW(int32_t, count),
                               .chosen_before = POLY_NEW(int32_t, count),
                               .bends = POLY_NEW(poly_bend, 2 * count + 1),
                               .bend_corners = POLY_ZEROED(int32_t, 2 * count + 1),
                               .waiting = POLY_NEW(step, count),
                               .undo = POLY_NEW(step, count)};
    return tree->distance && tree->parent && tree->chosen_before && tree->bends &&
           tree->bend_corners && tree->waiting && tree->undo && POLY_RESERVE(tree->chosen, count) &&
           POLY_RESERVE(tree->entered, count);
}

void poly_corner_tree_free(poly_corner_tree *tree)
{
    POLY_FREE(tree->distance, tree->parent, tree->chosen.items, tree->chosen_before,
              tree->entered.items, tree->bends, tree->bend_corners, tree->waiting, tree->undo);
}

static inline poly_point place_of(const poly_corner_tree *tree, int32_t corner)
{
    const poly_shape *shape = tree->mesh->shape;
    return corner == shape->count ? tree->root : shape->at[corner];
}

static inline void write_bend(poly_corner_tree *tree, int32_t place, int32_t corner)
{
    tree->bend_corners[place] = corner;
    tree->bends[place] = (poly_bend){place_of(tree, corner), tree->distance[corner]};
}

static inline void reach(poly_corner_tree *tree, int32_t corner, int32_t last_bend)
{
    poly_bend bend = tree->bends[last_bend];
    tree->distance[corner] = bend.distance + poly_distance(bend.at, tree->mesh->shape->at[corner]);
    tree->parent[corner] = tree->bend_corners[last_bend];
}

/* Whether a wanted corner lies beyond a half-edge. */
static inline bool leads_to(const poly_corner_tree *tree, int32_t half, poly_span wanted)
{
    int32_t start = tree->mesh->corner[half];
    int32_t end = tree->mesh->corner[poly_half_next(half)];
    int32_t first = tree->chosen_before[start + 1];
    int32_t past = tree->chosen_before[end];
    if (start < end)
        return first < past && first < wanted.end && past > wanted.first;
    return first < wanted.end || past > wanted.first; /* the stretch passes the ring's start */
}

static void follow(poly_corner_tree *tree, step first, poly_span wanted)
{
    const poly_mesh *mesh = tree->mesh;
    int32_t waiting = 0, overwritten = 0;
    tree->waiting[waiting++] = first;
    while (waiting > 0) {
        step s = tree->waiting[--waiting];
        while (overwritten > s.overwritten) {
            overwritten--;
            write_bend(tree, tree->undo[overwritten].place, tree->undo[overwritten].corner);
        }
        /* Each stack grows by at most one for each triangle on the way from the root. */
        POLY_ASSERT(overwritten < tree->part.end - tree->part.first && waiting <= overwritten + 1);
        POLY_ASSERT(POLY_HAS_ROOM(tree->entered, 1));
        tree->undo[overwritten].place = s.place;
        tree->undo[overwritten].corner = tree->bend_corners[s.place];
        overwritten++;
        write_bend(tree, s.place, s.corner);

        int32_t entry = mesh->twin[s.half];
        int32_t to_left = poly_half_previous(entry);
        int32_t to_right = poly_half_next(entry);
        int32_t far = mesh->corner[to_left];
        poly_funnel funnel = {tree->bends, s.left, s.apex, s.right, tree->bound};
        int32_t tangent = poly_find_tangent(&funnel, mesh->shape->at[far]);
        reach(tree, far, tangent);
        tree->entered.items[tree->entered.count++] = entry / 3;

        int32_t right_apex = tangent > s.apex ? tangent : s.apex;
        int32_t left_apex = tangent < s.apex ? tangent : s.apex;
        if (leads_to(tree, to_right, wanted))
            tree->waiting[waiting++] =
                (step){tangent - 1, far, to_right, tangent - 1, right_apex, s.right, overwritten};
        if (leads_to(tree, to_left, wanted))
            tree->waiting[waiting++] =
                (step){tangent + 1, far, to_left, s.left, left_apex, tangent + 1, overwritten};
    }
}

int32_t poly_farthest_chosen(poly_corner_tree *tree, poly_located root, poly_span wanted)
{
    const poly_mesh *mesh = tree->mesh;
    int32_t root_number = mesh->shape->count;
    int32_t middle = tree->part.end - tree->part.first + 1; /* no side of a funnel is longer */
    int32_t first_half = 3 * root.triangle;
    tree->root = root.at;
    tree->entered.count = 0;
    tree->entered.items[tree->entered.count++] = root.triangle;
    write_bend(tree, middle, root_number);
    for (int32_t half = first_half; half < first_half + 3; half++)
        reach(tree, mesh->corner[half], middle);
    for (int32_t half = first_half; half < first_half + 3; half++) {
        int32_t left = mesh->corner[poly_half_next(half)];
        int32_t right = mesh->corner[half];
        write_bend(tree, middle - 1, left);
        write_bend(tree, middle + 1, right);
        int32_t left_end = left == root.corner ? middle : middle - 1;
        int32_t right_end = right == root.corner ? middle : middle + 1;
        if (leads_to(tree, half, wanted))
            follow(tree, (step){middle, root_number, half, left_end, middle, right_end, 0}, wanted);
    }
    const int32_t *chosen = tree->chosen.items;
    int32_t farthest = wanted.first;
    for (int32_t i = wanted.first + 1; i < wanted.end; i++)
        if (tree->distance[chosen[i]] > tree->distance[chosen[farthest]])
            farthest = i;
    return farthest;
}

bool poly_trace_to_root(const poly_corner_tree *tree, int32_t corner, poly_polyline *path)
{
    path->count = 0;
    for (; corner != tree->mesh->shape->count; corner = tree->parent[corner])
        if (!poly_extend_path(path, place_of(tree, corner)))
            return false;
    return poly_extend_path(path, tree->root);
}
