/* Sites, laid out for their distances. A member is a site in one part: a site where parts touch is
 * a member of each. Members are numbered part by part, and there in the depth-first order of their
 * triangles, so that those beyond any diagonal of a part without holes are one or two ranges. */
#ifndef POLY_DISTANCE_MEMBERS_H
#define POLY_DISTANCE_MEMBERS_H

#include "mesh/sampler.h"
#include "points/kd_tree.h"
#include "points/sites.h"

/* The arrays of numbers can be read this far past their last. */
enum { POLY_MEMBER_PADDING = 8 };

typedef struct poly_member {
    int32_t site, part, triangle;
    int32_t corner; /* that it is at, or -1 */
    int32_t next;   /* the next member of its site, going round */
} poly_member;

typedef struct poly_members {
    const poly_sites *sites;
    int32_t count;
    poly_member *all;
    double *x, *y, *weight;
    int32_t *of_site; /* one of its members */
    int32_t *first;   /* by part, and then the count */

    /* By triangle. */
    poly_kd_nodes cells; /* the root of a k-d tree of its members; the other nodes follow */
    double *triangle_weight;
    int32_t *entry; /* its half-edge towards its parent, or -1 */
    int32_t *end;   /* of the members in it and its descendants */
} poly_members;

/* The weights are by site; null stands for zeros. Unless `split` is set, each tree is one cell.
 * False if memory ran out; free them in any case.
 */
bool poly_members_init(poly_members *members, const poly_sites *sites, const double *weights,
                       bool split);
void poly_members_free(poly_members *members);

static inline poly_point poly_member_at(const poly_members *members, int32_t member)
{
    return (poly_point){members->x[member], members->y[member]};
}

static inline poly_span poly_members_of(const poly_members *members, int32_t part)
{
    return (poly_span){members->first[part], members->first[part + 1]};
}

/* Goes through a site's members, which are one unless parts touch there. */
#define POLY_EACH_MEMBER(member, members, site)                                                    \
    for (int32_t member = (members)->of_site[site]; (member) >= 0;                                 \
         (member) = poly_next_member(members, member))

/* The next of the same site, or -1 after the last. */
static inline int32_t poly_next_member(const poly_members *members, int32_t member)
{
    poly_member own = members->all[member];
    return own.next == members->of_site[own.site] ? -1 : own.next;
}

static inline bool poly_site_is_shared(const poly_members *members, int32_t site)
{
    return poly_next_member(members, members->of_site[site]) >= 0;
}

/* A site's member in a part, or -1. */
int32_t poly_member_in(const poly_members *members, int32_t site, int32_t part);

/* What a method sets, by member. */
typedef struct poly_distance_sums {
    double *each; /* the weighted sum of its distances; null if only the total is wanted */
    /* With the members' weights, these add up to the total over ordered pairs. A method may count a
     * pair twice at one of its ends, and so do half the work. */
    double *share;
} poly_distance_sums;

#endif
