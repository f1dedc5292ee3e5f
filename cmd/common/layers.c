/* A file is asked whether it has a layer by reading that layer, as far as its first item. */
#include "layers.h"

#include "options.h"
#include "output.h"

#include <stdlib.h>
#include <sys/stat.h>

static size_t count;
static bool *claimed;       /* by layer: the file of some option has it */
static bool *claimed_last;  /* the file that was asked last is to get it */
static const char **chosen; /* a list that ends in null */

static bool stop_reading(void *has_true_points, poly_item *item)
{
    *(bool *)has_true_points = item->point_count > item->stand_ins;
    poly_item_free(item);
    return false;
}

/* A pipe cannot be read twice, and so is taken to have none. A null layer stands for all. */
static bool has_layer(const char *path, const char *layer, poly_contents contents)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return false;
    bool has_true_points = false;
    poly_input input = {.path = path,
                        .receive = stop_reading,
                        .context = &has_true_points,
                        .contents = contents,
                        .layer = layer,
                        .arcs = 90};
    poly_read(&input, NULL);
    return (input.found_layer || !layer) && (contents != POLY_POINTS || has_true_points);
}

static bool is_in_an_input(const char *layer)
{
    for (int i = 0; i < command_line.operand_count; i++)
        if (has_layer(command_line.operands[i], layer, POLY_SHAPES))
            return true;
    return false;
}

static void begin(void)
{
    if (chosen)
        return;
    while (command_line.layers && command_line.layers[count])
        count++;
    claimed = calloc(count + 1, sizeof *claimed);
    claimed_last = calloc(count + 1, sizeof *claimed_last);
    chosen = (const char **)calloc(count + 1, sizeof *chosen);
    if (!claimed || !claimed_last || !chosen)
        die_of_memory();
}

/* Says how a layer was taken that gives a file of points nothing. */
static void note_unclaimed(const char *path, size_t i, bool has_any)
{
    const char *layer = command_line.layers[i];
    if (claimed[i])
        return;
    if (has_any && command_line.has_room && has_layer(path, layer, POLY_SHAPES))
        say(path, 0, NULL, "the layer \"%.80s\" has no points, so it is taken as walls alone",
            layer);
    else if (!has_any && !command_line.has_room && !is_in_an_input(layer))
        say(path, 0, NULL, "warning: it has no layer \"%.80s\", so all its points are read", layer);
}

bool layers_claim(const char *path, bool is_of_points)
{
    begin();
    bool shares = false, has_any = false;
    for (size_t i = 0; i < count; i++) {
        const char *layer = command_line.layers[i];
        bool has_it = has_layer(path, layer, POLY_SHAPES);
        /* Standard input cannot be asked, so it may have any layer. */
        bool is_shared =
            has_it && is_of_points &&
            (!command_line.operand_count ? command_line.has_room : is_in_an_input(layer));
        claimed_last[i] = is_shared ? has_layer(path, layer, POLY_POINTS) : has_it;
        claimed[i] |= claimed_last[i];
        shares |= is_shared;
        has_any |= claimed_last[i];
    }
    for (size_t i = 0; is_of_points && i < count; i++)
        note_unclaimed(path, i, has_any);
    return !shares || has_any || !command_line.has_room || has_layer(path, NULL, POLY_POINTS);
}

void layers_choose(poly_input *input, const char *path, bool is_of_option)
{
    begin();
    size_t taken = 0;
    for (size_t i = 0; i < count; i++) {
        const char *layer = command_line.layers[i];
        if (is_of_option ? claimed_last[i] : !claimed[i] || has_layer(path, layer, POLY_SHAPES))
            chosen[taken++] = layer;
    }
    chosen[taken] = NULL;
    input->layer = chosen[0];
    input->more_layers = taken ? chosen + 1 : NULL;
}
