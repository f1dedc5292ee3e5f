/* A few shapes that are out of range are faults in a map. Many show that it is no map. */
#include "read/degrees.h"

/* Both are chosen: the first holds a few megabytes back. */
enum { ENOUGH_CORNERS = 100000, MOST_FITS_PER_MISFIT = 9 };

bool poly_doubt_count(poly_doubt *doubt, const poly_draft *draft)
{
    doubt->corners += 1 + draft->outline.corners.count;
    if (draft->error.status == POLY_OK && poly_draft_fits_globe(draft))
        doubt->fits++;
    else if (draft->error.status == POLY_OK && doubt->misfits++ == 0)
        doubt->first_misfit = draft->line;
    return doubt->corners >= ENOUGH_CORNERS;
}

void poly_doubt_apply(poly_doubt *doubt, poly_draft *draft)
{
    if (!doubt->is_settled)
        doubt->is_plane = doubt->misfits && doubt->fits <= MOST_FITS_PER_MISFIT * doubt->misfits;
    doubt->is_settled = true;
    bool fits = poly_draft_fits_globe(draft);
    if (fits && !doubt->is_plane)
        return;
    poly_draft_set_crs(draft, NULL);
    draft->crs_assumed = fits;
}

const char *poly_doubt_note(poly_doubt *doubt)
{
    if (doubt->is_noted || !doubt->fits || !doubt->misfits)
        return NULL;
    doubt->is_noted = true;
    return doubt->is_plane
               ? "this shape is not in longitude and latitude, so no shape of this input is taken "
                 "to be"
               : "warning: this shape is not in longitude and latitude, but the others are taken "
                 "to be; if they are not, no map or length that is made of them is right";
}
