/* The functions, in the language of bc, that a formula is written with. */
#ifndef POLY_FORMAT_CLOSED_FORMS_H
#define POLY_FORMAT_CLOSED_FORMS_H

#include "poly.h"

/* The functions that all measures use. */
extern const char poly_bc_common[];

/* Defines a function that is named as the measure is, and gives one rotating trapezoid's term from
 * the fields of its record. Null if the measure has no closed form. */
const char *poly_closed_form(poly_kind measure);

#endif
