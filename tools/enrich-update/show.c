/* What a picture of a run's end should show. A broken body bears next to nothing, so its last field
 * is one bright spot; the field of interest is that at the peak. */
#include "tools/enrich-update/update.h"

#include "formats/tables/crack_tables.h"
#include "lib/couple/summary.h"

#include <stdio.h>
#include <unistd.h>

static double force_of(const struct table_list *tables)
{
    return table_last(table_list_get(tables, "response"), "force", 0);
}

/* The field to draw: that of a step, or one that is to be solved for at a load with the cracks that
 * the step has left. Step 0 is the state's own field, or with a load the case. */
struct shown_field {
    size_t step;
    double load; /* 0 if nothing is to be solved */
};

/* What a step's file tells of the solve with which its last cycle began. All zero if there is none.
 */
struct kept_solve {
    double force;
    bool is_kept, has_cases_cracks;
};

static bool read_solve(const char *folder, size_t step, struct kept_solve *solve, struct error *err)
{
    struct input input = {0};
    struct table_list tables = {0};
    struct polylines cracks = {0};
    char *path = step_path(folder, step);
    *solve = (struct kept_solve){.is_kept = access(path, F_OK) == 0};

    const bool ok =
        !solve->is_kept ||
        (input_open(&input, path, true, NULL, 0, err) && input_read_tables(&input, &tables, err) &&
         cracks_from_table(table_list_get(&tables, "solved-cracks"), &input.problem, &cracks, err));
    solve->force = force_of(&tables);
    solve->has_cases_cracks = solve->is_kept && polylines_equal(&cracks, &input.problem.cracks);

    polylines_free(&cracks);
    table_list_free(&tables);
    input_close(&input);
    free(path);
    return ok;
}

/* The solve of the step that passed the peak leads up to it, and can be scaled. But if a crack has
 * run within that step, its last cycle is long after the peak, and the step before serves better.
 * Constant loads do not scale, so they need a solve of their own. */
static bool choose_field(const struct problem *problem, const struct table_list *tables,
                         const char *folder, struct shown_field *field, struct error *err)
{
    const struct table *curve = table_list_get(tables, "curve");
    const double *steps = table_column(curve, "step"), *loads = table_column(curve, "load");
    const double *forces = table_column(curve, "force");
    if (!steps || !loads || !forces || !curve->rows)
        return true;

    const size_t peak = summary_first_peak(forces, curve->rows);
    if (!(forces[peak] > 0) || (peak + 1 == curve->rows && force_of(tables) >= forces[peak]))
        return true;

    size_t passed = 0;
    struct kept_solve own, before;
    if (!table_index(curve, steps[peak], UINT32_MAX, &passed, err) ||
        !read_solve(folder, passed, &own, err) ||
        !read_solve(folder, most(passed, 1) - 1, &before, err))
        return false;

    const bool needs_solve =
        problem_has_group(problem, GROUP_CONSTANT) && own.force != forces[peak];
    if (needs_solve && (before.is_kept || own.has_cases_cracks))
        *field = (struct shown_field){before.is_kept ? passed - 1 : 0, loads[peak]};
    else if (higher(own.force, before.force) > 0)
        field->step = own.force > before.force ? passed : passed - 1;
    return true;
}

static bool print_choice(const struct problem *problem, const struct table_list *tables,
                         const char *folder, struct error *err)
{
    const struct mode_traits *mode = mode_traits(problem);
    struct polylines cracks = {0};
    struct shown_field field = {0};
    const bool ok = cracks_from_table(table_list_get(tables, "cracks"), problem, &cracks, err) &&
                    (mode->has_inertia || mode->is_cyclic ||
                     choose_field(problem, tables, folder, &field, err));

    struct box view;
    if (ok) {
        char *file = step_path(NULL, field.step);
        printf("file,load,x0,y0,x1,y1\n%s,%.17g", field.step ? file : "", field.load);
        if (summary_close_view(problem, &cracks, &view))
            printf(",%.12g,%.12g,%.12g,%.12g\n", view.low.x, view.low.y, view.high.x, view.high.y);
        else
            printf(",,,,\n");
        free(file);
    }
    polylines_free(&cracks);
    return ok &&
           ((fflush(stdout) == 0 && !ferror(stdout)) || FAIL(err, "cannot write standard output"));
}

bool show_print(const struct invocation *call, const char *folder, struct error *err)
{
    struct input input = {0};
    struct table_list tables = {0};
    const bool ok = cli_open(call, 0, true, &input, err) &&
                    input_read_tables(&input, &tables, err) &&
                    print_choice(&input.problem, &tables, folder, err);
    table_list_free(&tables);
    input_close(&input);
    return ok;
}
