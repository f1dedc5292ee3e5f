/* A file is asked whether it has a layer by starting to read that layer. */
#include "layers.h"

#include "options.h"
#include "output.h"

#include <stdlib.h>
#include <sys/stat.h>

static size_t count;
static bool *claimed;       /* by layer */
static const char **chosen; /* a list that ends in null */

static bool stop_reading(void *unused, poly_item *item)
{
    (void)unused;
    poly_item_free(item);
    return false;
}

/* A pipe cannot be read twice, and so is taken to have none. */
static bool has_layer(const char *path, const char *layer)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return false;
    poly_input input = {.path = path, .receive = stop_reading, .layer = layer};
    poly_read(&input, NULL);
    return input.found_layer;
}

static void begin(void)
{
    if (chosen)
        return;
    while (command_line.layers && command_line.layers[count])
        count++;
    claimed = calloc(count + 1, sizeof *claimed);
    chosen = (const char **)calloc(count + 1, sizeof *chosen);
    if (!claimed || !chosen)
        die_of_memory();
}

void layers_claim(const char *path)
{
    begin();
    for (size_t i = 0; i < count; i++)
        claimed[i] = claimed[i] || has_layer(path, command_line.layers[i]);
}

void layers_choose(poly_input *input, const char *path, bool is_of_option)
{
    begin();
    size_t taken = 0;
    for (size_t i = 0; i < count; i++) {
        const char *layer = command_line.layers[i];
        if (claimed[i] ? has_layer(path, layer) : !is_of_option)
            chosen[taken++] = layer;
    }
    chosen[taken] = NULL;
    input->layer = chosen[0];
    input->more_layers = taken ? chosen + 1 : NULL;
}
