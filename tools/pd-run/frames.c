/* The table `nodes` of each frame, and the user's choice among its columns and frames. */
#include "tools/pd-run/job.h"

#include "formats/io/text.h"
#include "tools/common/team.h"

/* These say which node a row is, so they are never dropped. */
static const char IDENTITY[] = "x,y,collar,window";

static bool is_dynamic(const struct pd_job *job)
{
    return job->filter.problem->schedule.mode == MODE_DYNAMIC;
}

bool pd_job_check_columns(const struct pd_job *job, bool windowed, struct error *err)
{
    if (!job->columns)
        return true;

    struct table *known = frame_table(0, windowed, is_dynamic(job));
    struct table *wanted = table_new("", job->columns, 0);
    struct buffer choices = {0};
    for (size_t c = 0; c < known->column_count; c++) {
        buffer_add_text(&choices, c ? "|" : "");
        buffer_add_text(&choices, known->columns[c].name);
    }

    bool ok = wanted->column_count || FAIL(err, "--columns needs names, as in ux,uy,damage");
    for (size_t c = 0; ok && c < wanted->column_count; c++)
        if (!table_column(known, wanted->columns[c].name)) {
            text_fail_unknown("column", wanted->columns[c].name, choices.bytes, err);
            ok = FAIL_AT(err, "--columns");
        }

    free(choices.bytes);
    table_free(wanted);
    table_free(known);
    return ok;
}

/* The first rank has room for the others' rows. */
static struct table *new_frame(const struct pd_job *job)
{
    size_t own = 0;
    for (size_t b = 0; b < job->body_count; b++)
        own += job->bodies[b].body.node_count;

    double all = (double)own;
    if (job->split)
        team_reduce(&all, 1, TEAM_SUM);
    return frame_table(team_rank() == 0 ? (size_t)all : own, job->windowed, is_dynamic(job));
}

double pd_job_measure(struct pd_job *job)
{
    if (!job->frame)
        job->frame = new_frame(job);

    size_t row = 0;
    double strain = 0;
    for (size_t b = 0; b < job->body_count; b++)
        strain += frame_fill(job->frame, &row, &job->bodies[b], b);
    job->frame->rows = row;
    return strain;
}

bool pd_job_keeps_frame(const struct pd_job *job, size_t step)
{
    return cli_frame_is_kept(step - 1, job->filter.problem->schedule.steps, job->request.frames);
}

bool pd_job_write_nodes(struct pd_job *job, const struct table *nodes, struct error *err)
{
    struct table chosen = *nodes; /* borrows the values */
    chosen.columns = allocate(nodes->column_count, sizeof *chosen.columns);
    chosen.column_count = 0;
    for (size_t c = 0; c < nodes->column_count; c++) {
        const char *name = nodes->columns[c].name;
        if (!job->columns || list_holds(job->columns, name) || list_holds(IDENTITY, name))
            chosen.columns[chosen.column_count++] = nodes->columns[c];
    }

    const bool ok = stream_write_table(&job->filter.output, &chosen, err);
    free(chosen.columns);
    return ok;
}
