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

static bool read_force(const char *path, double *force, struct error *err)
{
    struct input input = {0};
    struct table_list tables = {0};
    const bool ok =
        input_open(&input, path, true, NULL, 0, err) && input_read_tables(&input, &tables, err);
    *force = force_of(&tables);
    table_list_free(&tables);
    input_close(&input);
    return ok;
}

/* Sets `best` to the step whose field leads up to the peak, or to 0 if the last field is the
 * peak's. A step keeps the solve with which its last cycle began. If a crack has run within the
 * step, that is long after the peak, and the step before serves better. */
static bool find_peak_step(const struct table_list *tables, const char *folder, size_t *best,
                           struct error *err)
{
    const struct table *curve = table_list_get(tables, "curve");
    const double *steps = table_column(curve, "step"), *forces = table_column(curve, "force");
    if (!steps || !forces || !curve->rows)
        return true;

    const size_t peak = summary_first_peak(forces, curve->rows);
    size_t passed = 0;
    if (peak + 1 == curve->rows && force_of(tables) >= forces[peak])
        return true;
    if (!table_index(curve, steps[peak], UINT32_MAX, &passed, err))
        return false;

    bool ok = true;
    double largest = 0;
    for (size_t step = most(passed, 2) - 1; ok && step <= passed; step++) {
        char *path = step_path(folder, step);
        double force = 0;
        ok = access(path, F_OK) != 0 || read_force(path, &force, err);
        if (force > largest) {
            largest = force;
            *best = step;
        }
        free(path);
    }
    return ok;
}

static bool print_choice(const struct problem *problem, const struct table_list *tables,
                         const char *folder, struct error *err)
{
    const struct mode_traits *mode = mode_traits(problem);
    struct polylines cracks = {0};
    size_t step = 0;
    const bool ok =
        cracks_from_table(table_list_get(tables, "cracks"), problem, &cracks, err) &&
        (mode->has_inertia || mode->is_cyclic || find_peak_step(tables, folder, &step, err));

    struct box view;
    if (ok) {
        char *file = step_path(NULL, step);
        printf("file,x0,y0,x1,y1\n%s", step ? file : "");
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
