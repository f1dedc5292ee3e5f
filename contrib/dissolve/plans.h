/* The file of --plans, in any of its forms. */
#ifndef DISSOLVE_PLANS_H
#define DISSOLVE_PLANS_H

#include "dissolve/districts.h"

typedef struct plan_options {
    const char *path;
    const char *key;    /* of --key, or null */
    const char **picks; /* of --pick: null, or a list that ends in null */
} plan_options;

/* Reads the plans, and writes their districts. A failure is published. */
void dissolve_plans(const plan_options *options, const recipe *r);

#endif
