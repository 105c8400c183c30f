/* A time series for ParaView: NAME.pvd, which lists files NAME-0000.vtu and so on beside it. */
#ifndef PUMPD_TOOLS_SERIES_H
#define PUMPD_TOOLS_SERIES_H

#include "tools/common/cli.h"

/* Both write to a path that ends in .pvd. `table_name` may be NULL. */

/* Of the frames of one input: by default those of `nodes` or `field`, whichever comes first. */
bool series_of_frames(struct input *input, const char *table_name, const char *path,
                      struct error *err);

/* Of the call's inputs, each a step with two parts: its table, and its cracks as lines. */
bool series_of_steps(const struct invocation *call, const char *table_name, const char *path,
                     struct error *err);

#endif
