/* Whether an input is in longitude and latitude, where only its format or the names of its columns
 * say so. An input has one unit, so its first shapes are held back until that is settled. */
#ifndef POLY_READ_DEGREES_H
#define POLY_READ_DEGREES_H

#include "read/draft.h"

typedef struct poly_held_draft {
    poly_draft *draft;
} poly_held_draft;

/* Empty when zeroed. Free the items of `held`. */
typedef struct poly_doubt {
    POLY_ARRAY(poly_held_draft) held;
    size_t corners;       /* that have been looked at */
    size_t fits, misfits; /* shapes within the range of degrees, and others */
    long first_misfit;    /* its line */
    bool is_settled, is_plane, is_noted;
} poly_doubt;

/* Counts a shape whose system is assumed. Returns whether enough have been seen. */
bool poly_doubt_count(poly_doubt *doubt, const poly_draft *draft);
/* Takes the assumed system from a draft, if the input or the draft itself does not fit it. The
 * first call settles the input's unit. */
void poly_doubt_apply(poly_doubt *doubt, poly_draft *draft);
/* Says how an input with both kinds of shape was read. It is null for any other, and after the
 * first time. */
const char *poly_doubt_note(poly_doubt *doubt);

#endif
