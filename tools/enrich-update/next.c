/* What the loop does next, for the script that runs it. */
#include "tools/enrich-update/update.h"

#include "formats/tables/loop_tables.h"
#include "lib/couple/scheme.h"

#include <stdio.h>

char *step_path(const char *folder, size_t step)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%s%05zu.nodes.gz", folder ? "/" : "", step);
    struct buffer path = {0};
    buffer_add_text(&path, folder ? folder : "");
    buffer_add_text(&path, name);
    return path.bytes;
}

static bool print_next(const struct problem *problem, const struct table *status, struct error *err)
{
    struct cycle next;
    if (!cycle_from_table(status, &next, err))
        return false;

    char *file = step_path(NULL, next.step);
    printf("begun,step,cycle,outcome,file,mode,growth,skips,threshold\n");
    printf("%d,%zu,%zu,%d,%s,", status != NULL, next.step, next.cycle, (int)next.outcome, file);
    printf("%s,%s,%d,%g\n", mode_traits(problem)->name,
           problem->growth.by == GROWTH_BY_K ? "k" : "pd", scheme_skips_steps(problem),
           PD_THRESHOLD);
    free(file);
    return (fflush(stdout) == 0 && !ferror(stdout)) || FAIL(err, "cannot write standard output");
}

bool next_print(const struct invocation *call, struct error *err)
{
    struct input input = {0};
    struct table_list tables = {0};
    const bool ok = cli_open(call, 0, true, &input, err) &&
                    input_read_tables(&input, &tables, err) &&
                    print_next(&input.problem, table_list_get(&tables, "status"), err);
    table_list_free(&tables);
    input_close(&input);
    return ok;
}
