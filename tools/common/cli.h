/* What every program shares: options, help, messages and the exit status. */
#ifndef PUMPD_TOOLS_CLI_H
#define PUMPD_TOOLS_CLI_H

#include "formats/stream/input.h"
#include "tools/common/common.h"

/* One table drives both parsing and help. It ends with a zeroed entry. */
struct option {
    char letter; /* or 0 */
    const char *name;
    const char *argument; /* NULL for a flag, whose value becomes its name */
    const char *help;
    const char **value;
};

/* Borrows from argv. */
struct invocation {
    const char **files; /* NULL beyond the count, as far as the second */
    size_t file_count, override_count;
    const char **overrides;
    const char *output; /* of -o, unless the program has its own; NULL is standard output */
    char *command;      /* as it goes into a stream's header */
    bool differs;       /* set by a comparison that fails */
};

struct program {
    const char *name, *operands, *purpose;
    size_t max_files;
    const struct option *options;
    bool (*run)(struct invocation *call, struct error *err);
};

int cli_main(const struct program *program, int argc, char **argv);

/* Reads an option's value, unless it is NULL. */
bool cli_number(const char *option, const char *text, double *value, struct error *err);

/* Reads the value of --frames, unless it is NULL. */
bool cli_frame_count(const char *text, size_t *count, struct error *err);

/* Whether a frame, counted from 0, is among `count` that are evenly spread over `total`. The last
 * always is, and from a count of 2 the first. */
bool cli_frame_is_kept(size_t frame, size_t total, size_t count);

/* Keeps at most `most_text` of the file operands in that way; if it is NULL, `fallback`. */
bool cli_thin_files(struct invocation *call, const char *most_text, size_t fallback,
                    struct error *err);

/* Opens the file operand `index`, or standard input, with the overrides. */
bool cli_open(const struct invocation *call, size_t index, bool needs_case, struct input *input,
              struct error *err);

#endif
