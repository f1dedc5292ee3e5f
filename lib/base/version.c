/* The release number, which comes from configure.ac. */
#include "poly.h"

const char *poly_version(void)
{
    return PACKAGE_VERSION;
}
