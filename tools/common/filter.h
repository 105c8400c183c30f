/* A tool in mid-pipe: it passes on the tables that it does not replace, and adds its own. */
#ifndef PUMPD_TOOLS_FILTER_H
#define PUMPD_TOOLS_FILTER_H

#include "tools/common/cli.h"

/* Owns everything. Starts zeroed, and is closed also after a failure. */
struct filter {
    struct input input;
    const struct problem *problem;
    struct table_list tables; /* the newest table of each name that came in */
    struct polylines cracks;  /* the stream's, else the case's */
    struct stream_writer output;
    bool begins_cycle; /* rather than going on with that of its input */

    /* Optional: sees every table as it comes, frames included. */
    bool (*watch)(void *context, const struct table *table, struct error *err);
    void *context;
};

/* Reads the case and writes the header, to standard output or the file of -o. */
bool filter_open(struct filter *filter, const struct invocation *call, struct error *err);

/* Reads the input to its end, and passes on the tables whose names are not listed. */
bool filter_read(struct filter *filter, const char *replaced, struct error *err);

/* Whatever is written from here on is the tool's own, and is stamped as newer than the tables whose
 * names are not listed. filter_read ends with this. */
void filter_start_own_tables(struct filter *filter, const char *replaced);

/* Writes, as its own, those of the listed tables that came in. */
bool filter_pass_on(struct filter *filter, const char *names, struct error *err);

/* Writes the table and frees it. */
bool filter_emit(struct filter *filter, struct table *table, struct error *err);

/* Ends the output stream if `ok`, and returns whether all went well. */
bool filter_close(struct filter *filter, bool ok, struct error *err);

#endif
