/* What poly-beer, poly-l1 and poly-l2 have in common. Each sets `measuring` before it starts. */
#ifndef CMD_MEASURING_H
#define CMD_MEASURING_H

#include "command.h"

#include "measure/measure.h"

#define ESTIMATE_NOTE                                                                              \
    "this result is an estimate, as is any other whose ERROR field is not 0: that is the "         \
    "half-width of its 95% interval, and --tolerance narrows it"

typedef struct measuring_settings {
    poly_measure measure;
    bool corners; /* poly-l2 --corners */
} measuring_settings;

extern measuring_settings measuring;
extern const option option_holes, option_tolerance;

/* These fill the fields of a command that have the same names. */
void measuring_prepare(void);
poly_status measuring_take_rotating(task *t, const poly_rotating *batch, size_t count);
poly_status measuring_run(task *t);

#endif
