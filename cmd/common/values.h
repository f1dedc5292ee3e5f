/* The values of options and operands. Each function exits with a message if the value is wrong. */
#ifndef CMD_VALUES_H
#define CMD_VALUES_H

#include <poly.h>

long parse_count(const char *name, const char *value, long least, long most);
double parse_number(const char *name, const char *value);
poly_point parse_point(const char *name, const char *value);
/* The position of the value among some words with "|" between them. */
int parse_choice(const char *name, const char *value, const char *choices);

#endif
