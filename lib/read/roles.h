/* The value of --columns: which column of a table has which role. */
#ifndef POLY_READ_ROLES_H
#define POLY_READ_ROLES_H

#include "base/text.h"

typedef enum poly_role {
    POLY_GEOMETRY_ROLE,
    POLY_X_ROLE,
    POLY_Y_ROLE,
    POLY_SHAPE_ROLE,
    POLY_PART_ROLE,
    POLY_RING_ROLE,
    POLY_NAME_ROLE,
    POLY_FROM_ROLE, /* these two are for a table of trips */
    POLY_TO_ROLE,
    POLY_ROLES
} poly_role;

extern const char *const poly_role_names[POLY_ROLES];

/* Empty when zeroed. Free `text`. */
typedef struct poly_roles {
    const char *names[POLY_ROLES]; /* null for a role that is not given */
    bool geometry_optional;        /* a table need not have that column */
    poly_text text;
} poly_roles;

poly_status poly_parse_roles(const char *columns, poly_roles *roles, poly_error *error);
/* Whether it has any role but those for trips. */
bool poly_any_role(const poly_roles *roles);

#endif
