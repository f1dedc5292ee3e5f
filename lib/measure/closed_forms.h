/* The functions, in the language of bc, that a formula is written with. */
#ifndef POLY_MEASURE_CLOSED_FORMS_H
#define POLY_MEASURE_CLOSED_FORMS_H

/* Those that all measures use. */
extern const char poly_bc_common[];

/* Each of these defines a function that is named as its measure, and gives one rotating trapezoid's
 * term from the fields of its record. */
extern const char poly_bc_beer[], poly_bc_l2[];

#endif
