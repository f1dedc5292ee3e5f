/* Without holes, the longest shortest path joins two convex corners.
 *
 * Going to the farthest corner, and from there to its own farthest, gives a long path. Let R be the
 * greatest distance from the middle of that path. An end of a longer path is then further from the
 * middle than the length less R, which leaves few candidates on most shapes.
 *
 * Among those, the farthest corner moves round the ring as the start does (Suri, 1989). So the
 * farthest of one start divides the pairs that remain into two blocks. */
#include "extreme/longest.h"

typedef struct search {
    poly_corner_tree *tree;
    poly_line *line;
    bool failed;
} search;

/* Keeps the convex corners that are at least so far from the root of the last tree. */
static void choose_corners(poly_corner_tree *tree, double least)
{
    const poly_shape *shape = tree->mesh->shape;
    tree->chosen.count = 0;
    for (int32_t c = tree->part.first; c < tree->part.end; c++) {
        tree->chosen_before[c] = (int32_t)tree->chosen.count;
        if (tree->distance[c] >= least &&
            poly_orient(shape->at[shape->previous[c]], shape->at[c], shape->at[shape->next[c]]) > 0)
            tree->chosen.items[tree->chosen.count++] = c;
    }
    tree->chosen_before[tree->part.end] = (int32_t)tree->chosen.count;
}

static poly_span all_chosen(const poly_corner_tree *tree)
{
    return (poly_span){0, (int32_t)tree->chosen.count};
}

/* Returns the farthest of some chosen corners from another, and offers the path between them. */
static int32_t go_farthest(search *s, int32_t start, poly_span wanted)
{
    poly_corner_tree *tree = s->tree;
    poly_located root = poly_located_corner(tree->mesh, tree->chosen.items[start]);
    int32_t farthest = poly_farthest_chosen(tree, root, wanted);
    int32_t corner = tree->chosen.items[farthest];
    if (tree->distance[corner] > s->line->length) {
        s->line->length = tree->distance[corner];
        s->failed |= !poly_trace_to_root(tree, corner, &s->line->corners);
    }
    return farthest;
}

/* Tries the pairs of a start and an end. Of two starts, the later has the later farthest end. */
static void search_block(search *s, poly_span starts, poly_span ends)
{
    if (starts.end - starts.first > ends.end - ends.first) {
        search_block(s, ends, starts);
        return;
    }
    if (starts.first == starts.end)
        return;
    int32_t middle = starts.first + (starts.end - starts.first) / 2;
    int32_t farthest = go_farthest(s, middle, ends);
    search_block(s, (poly_span){starts.first, middle}, (poly_span){ends.first, farthest + 1});
    search_block(s, (poly_span){middle + 1, starts.end}, (poly_span){farthest, ends.end});
}

/* The middle of the path from a corner to the root of the last tree; or else the bend before it. */
static poly_located find_middle(search *s, int32_t corner)
{
    const poly_corner_tree *tree = s->tree;
    double half_way = tree->distance[corner] / 2;
    poly_polyline path = {0};
    poly_located middle;
    s->failed |= !poly_trace_to_root(tree, corner, &path);
    bool found = !s->failed && poly_locate_on_path(tree->mesh, tree->entered.items,
                                                   tree->entered.count, &path, half_way, &middle);
    free(path.items);
    while (tree->distance[tree->parent[corner]] > half_way)
        corner = tree->parent[corner];
    return found ? middle : poly_located_corner(tree->mesh, corner);
}

bool poly_longest_without_holes(poly_corner_tree *tree, const poly_part *part, poly_line *line)
{
    search s = {tree, line, false};
    tree->part = part->corners;
    choose_corners(tree, 0);
    int32_t one_end = go_farthest(&s, 0, all_chosen(tree));
    int32_t other_end = go_farthest(&s, one_end, all_chosen(tree));
    poly_located middle = find_middle(&s, tree->chosen.items[other_end]);
    int32_t outermost = poly_farthest_chosen(tree, middle, all_chosen(tree));
    choose_corners(tree, line->length - tree->distance[tree->chosen.items[outermost]]);
    if (tree->chosen.count < 2)
        return !s.failed;
    /* Some longest path has an end on each side of the one from the first candidate. */
    int32_t opposite = go_farthest(&s, 0, all_chosen(tree));
    search_block(&s, (poly_span){1, opposite + 1}, (poly_span){opposite, all_chosen(tree).end});
    return !s.failed;
}
