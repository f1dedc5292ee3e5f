/* The value of --columns. A comma ends a name only before another ROLE=, so names may have commas.
 */
#include "read/roles.h"

#include <string.h>

const char *const poly_role_names[POLY_ROLES] = {"geometry", "x",    "y",    "shape", "part",
                                                 "ring",     "name", "from", "to"};

static char *find_next(char *name)
{
    for (char *comma = name; (comma = strchr(comma, ',')); comma++) {
        const char *end = comma + 1 + strspn(comma + 1, " ");
        while (poly_is_letter(*end))
            end++;
        if (*end == '=') {
            *comma = '\0';
            return comma + 1 + strspn(comma + 1, " ");
        }
    }
    return NULL;
}

poly_status poly_parse_roles(const char *columns, poly_roles *roles, poly_error *error)
{
    poly_text_add(&roles->text, columns, strlen(columns) + 1);
    if (roles->text.failed)
        return poly_no_memory(error);
    for (char *at = roles->text.items; at;) {
        size_t length = strcspn(at, "=");
        int role = 0;
        while (role < POLY_ROLES && !poly_is_one_of(at, length, poly_role_names[role]))
            role++;
        char *next = find_next(at);
        if (role == POLY_ROLES || !at[length] || !at[length + 1])
            return poly_fail(error, POLY_BAD_INPUT,
                             "--columns takes ROLE=NAME,... with the roles geometry, x, y, shape, "
                             "part, ring, name, from and to, not \"%s\"",
                             poly_excerpt(at).text);
        if (roles->names[role])
            return poly_fail(error, POLY_BAD_INPUT, "--columns names the %s column twice",
                             poly_role_names[role]);
        roles->names[role] = at + length + 1;
        at = next;
    }
    if (!roles->names[POLY_X_ROLE] != !roles->names[POLY_Y_ROLE])
        return poly_fail(error, POLY_BAD_INPUT, "--columns needs both x and y, or neither");
    if (!roles->names[POLY_FROM_ROLE] != !roles->names[POLY_TO_ROLE])
        return poly_fail(error, POLY_BAD_INPUT, "--columns needs both from and to, or neither");
    return POLY_OK;
}

bool poly_any_role(const poly_roles *roles)
{
    for (int role = 0; role < POLY_FROM_ROLE; role++)
        if (roles->names[role])
            return true;
    return false;
}

poly_status poly_check_columns(const char *columns, poly_error *error)
{
    poly_roles roles = {0};
    poly_status status = poly_parse_roles(columns, &roles, error);
    poly_text_free(&roles.text);
    return status;
}
