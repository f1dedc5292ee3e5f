/* --shard, for poly-beer and poly-l2: printing `partial` records, and adding them up. */
#ifndef CMD_SHARDS_H
#define CMD_SHARDS_H

#include "command.h"

extern const option option_shard;

bool is_shard(void);
/* Prints this shard's share of a shape. */
poly_status shard_run(task *t);

/* These fill the fields of a command that have the same names. */
void shards_before_output(task *t);
void shards_finish(void);

#endif
