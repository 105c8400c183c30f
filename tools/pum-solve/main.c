/* pum-solve: a case and its cracks in, the elastic solution out. */
#include "formats/io/number.h"
#include "tools/pum-solve/job.h"

#include <string.h>

static const char *load_text, *replay;

static const struct option options[] = {
    {'l', "load", "LOAD", "a load factor (default 1), 'critical', or 'next' in the loop",
     &load_text},
    {0, "replay", NULL, "in dynamics, let the cracks follow the stream's tracks", &replay},
    {0},
};

static bool read_load(struct pum_job *job, struct error *err)
{
    job->load = 1;
    if (load_text && strcmp(load_text, "critical") == 0)
        job->source = LOAD_CRITICAL;
    else if (load_text && strcmp(load_text, "next") == 0)
        job->source = LOAD_NEXT;
    else if (load_text && !number_parse(load_text, &job->load))
        return FAIL(err, "-l needs a number, 'critical' or 'next', not '%s'", load_text);
    return true;
}

static bool solve(struct pum_job *job, struct error *err)
{
#define REPLACED                                                                                   \
    "field,tips,levels,faces,probes,reactions,solved-cracks,patches,coefficients,start,sites,"     \
    "knots,response"
    struct filter *filter = &job->filter;
    const bool dynamic = mode_traits(filter->problem)->has_inertia;
    if (job->replay && !dynamic)
        return FAIL(err, "--replay needs load mode=dynamic");

    return problem_check_horizon(filter->problem, err) &&
           filter_read(filter, dynamic ? REPLACED ",energy" : REPLACED, err) &&
           cycle_from_table(table_list_get(&filter->tables, "status"), &job->cycle, err) &&
           (dynamic ? pum_job_dynamic(job, err) : pum_job_static(job, err));
}

static bool run(struct invocation *call, struct error *err)
{
    struct pum_job job = {.filter = {.begins_cycle = true}, .replay = replay != NULL};
    memory_expect_churn();
    memory_advise("lower pum level, degree or refine");
    const bool ok = read_load(&job, err) && filter_open(&job.filter, call, err) && solve(&job, err);
    return filter_close(&job.filter, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "pum-solve",
        "[FILE]",
        "Solve a cracked body as linear elastic, by the partition of unity method.",
        1,
        options,
        run};
    return cli_main(&program, argc, argv);
}
