/* Libraries that are loaded when they are first needed. */
#include "base/plugin.h"

#include <dlfcn.h>
#include <string.h>

bool poly_plugin_load(const char *library, const poly_symbol *symbols)
{
    void *handle = dlopen(library, RTLD_LAZY);
    for (; handle && symbols->name; symbols++) {
        void *address = dlsym(handle, symbols->name);
        if (!address)
            return false;
        memcpy(symbols->pointer, &address, sizeof address);
    }
    return handle != NULL;
}
