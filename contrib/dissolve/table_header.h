/* Whether the first row of the held table is a header. */
#ifndef DISSOLVE_TABLE_HEADER_H
#define DISSOLVE_TABLE_HEADER_H

#include <stdbool.h>

typedef struct plan_options {
    const char *path;
    const char *key;    /* of --key, or null */
    const char **picks; /* of --pick: null, or a list that ends in null */
} plan_options;

bool table_has_header(const plan_options *options);

#endif
