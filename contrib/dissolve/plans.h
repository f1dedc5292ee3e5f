/* The file of --plans, in any of its forms. */
#ifndef DISSOLVE_PLANS_H
#define DISSOLVE_PLANS_H

#include "dissolve/districts.h"
#include "dissolve/table_header.h"

/* Reads the plans, and writes their districts. A failure is published. */
void dissolve_plans(const plan_options *options, const recipe *r);

#endif
