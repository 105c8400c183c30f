/* The field at a run's peak. PD passes the peak between two solves of the PUM, so the field is that
 * of the solve before it, scaled. Constant loads do not scale, and with them it stays as it is. */
#include "tools/nodes-plot/drawing.h"

#include "lib/couple/summary.h"

#include <stdio.h>

/* Forces that differ by less than this share read the same in a title. */
static const double UNSEEN = 1e-4;

static void scale_values(struct plot_frame *frame, double factor)
{
    for (size_t k = 0; k < frame->raster.width * frame->raster.height; k++)
        frame->raster.values[k] *= factor;
    for (size_t k = 0; k < frame->sample_count; k++)
        frame->samples[k] *= factor;
    frame->lowest *= factor;
    frame->highest *= factor;
}

bool peak_scale(struct plot_frame *frame, const struct subject *step, const struct subject *run,
                struct error *err)
{
    const struct table *curve = table_list_get(&run->tables, "curve");
    const double *forces = table_column(curve, "force");
    const double solved = table_last(table_list_get(&step->tables, "response"), "force", 0);
    if (!forces || !curve->rows || !(solved > 0))
        return FAIL(err, "--peak needs a state of a run, and a step of it that bears a force");

    const size_t peak = summary_first_peak(forces, curve->rows);
    const char *kind = summary_has_fallen(forces, curve->rows, peak) ? "peak" : "largest";
    if (problem_has_group(&step->input.problem, GROUP_CONSTANT) &&
        fabs(solved / forces[peak] - 1) > UNSEEN) {
        snprintf(frame->heading, sizeof frame->heading,
                 "at force %.4g, not the %s of %.4g; the last cracks", solved, kind, forces[peak]);
        return true;
    }

    scale_values(frame, forces[peak] / solved);
    snprintf(frame->heading, sizeof frame->heading, "at the %s force, %.4g; the last cracks", kind,
             forces[peak]);
    return true;
}
