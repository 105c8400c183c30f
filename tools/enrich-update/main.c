/* enrich-update: growth in, new cracks and their enrichment out, with the run's history. */
#include "tools/enrich-update/history.h"
#include "tools/enrich-update/update.h"

static const char *brief, *verdict, *next, *shown_folder, *steps_folder, *above_text;

static const struct option options[] = {
    {'b', "brief", NULL, "drop the PD nodes, unless the next cycle needs them", &brief},
    {0, "verdict", NULL, "only print, in words, what the stream's run has found", &verdict},
    {0, "next", NULL, "only print, as CSV, which cycle is next and how it runs", &next},
    {0, "show", "DIR", "only print, as CSV, which step in DIR to draw, and a close view",
     &shown_folder},
    {0, "skip", "DIR", "only save in DIR the next load steps that need no PD", &steps_folder},
    {0, "above", "SHARE", "with --skip, as for bc-extract", &above_text},
    {0},
};

static bool update(const struct invocation *call, struct error *err)
{
    struct filter filter = {0};
    bool ok = filter_open(&filter, call, err);
    const bool drop_nodes = ok && brief && !mode_traits(filter.problem)->has_inertia;
    ok = ok && filter_read(&filter, drop_nodes ? UPDATED_TABLES ",nodes" : UPDATED_TABLES, err) &&
         update_close_cycle(&filter, err);
    return filter_close(&filter, ok, err);
}

static bool run(struct invocation *call, struct error *err)
{
    if (!steps_folder != !above_text)
        return FAIL(err, "--skip and --above go together");
    if (verdict)
        return verdict_print(call, err);
    if (next)
        return next_print(call, err);
    if (shown_folder)
        return show_print(call, shown_folder, err);
    if (!steps_folder)
        return update(call, err);

    double threshold = 0;
    return cli_number("--above", above_text, &threshold, err) &&
           skip_quiet_steps(call, steps_folder, threshold, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "enrich-update",
        "[FILE]",
        "Join the growth to the cracks, and decide each patch's enrichment.",
        1,
        options,
        run};
    return cli_main(&program, argc, argv);
}
