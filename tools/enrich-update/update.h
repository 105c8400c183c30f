/* The end of a cycle: the growth is joined, and the history and the next cycle are written. */
#ifndef PUMPD_TOOLS_UPDATE_H
#define PUMPD_TOOLS_UPDATE_H

#include "tools/common/filter.h"

#define UPDATED_TABLES "cracks,enrichment,history,curve,summary,status"

/* The filter has read its input, and passed on all but the tables above. This writes those. */
bool update_close_cycle(struct filter *filter, struct error *err);

/* Goes on from the state in the file operand, through the load steps at which every seed stays
 * below the threshold. Saves each step's state in the folder, and prints the last one's path. */
bool skip_quiet_steps(const struct invocation *call, const char *folder, double threshold,
                      struct error *err);

/* The file that keeps the state of a step, in a folder unless that is NULL. The caller frees the
 * path. */
char *step_path(const char *folder, size_t step);

/* Prints, as CSV, what a script needs to know to run the input's next cycle. */
bool next_print(const struct invocation *call, struct error *err);

/* Prints, as CSV, which step of the folder a picture of the input's run should show, and the view
 * of a crack that is small. */
bool show_print(const struct invocation *call, const char *folder, struct error *err);

#endif
