/* What the commands that add geometry records have in common. */
#include "command.h"

#include <sys/stat.h>
#include <unistd.h>

static poly_stage wanted;

static poly_status compute(task *t)
{
    return poly_item_add(t->item, wanted, &t->options, &t->error);
}

static bool writes_to_pipe(void)
{
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && S_ISFIFO(output.st_mode);
}

int run_stage(const synopsis *command, poly_stage stage)
{
    wanted = stage;
    bool quadratic = stage == POLY_DIAGONALS || stage == POLY_ROTATING;
    /* The reader of so many records has more to do than their writer, so it is left a processor. */
    if (quadratic && !command_line.library.jobs && writes_to_pipe())
        command_line.library.jobs = poly_threads(NULL) > 1 ? poly_threads(NULL) - 1 : 1;
    return run_command(&(plan){.name = command->name,
                               .format = POLY_STREAM,
                               .serial = quadratic,
                               .eager = true,
                               .compute = compute});
}
