/* The end of a run, in words. An ending must not read as safe unless the part is. */
#include "tools/enrich-update/history.h"

#include "formats/tables/advance_tables.h"
#include "lib/couple/summary.h"
#include "lib/model/units.h"
#include "lib/pd/law/horizon.h"

#include <stdio.h>

static const char *const reasons[OUTCOME_COUNT] = {
    [OUTCOME_RUNNING] = "the run is not finished",
    [OUTCOME_LAST_STEP] = "the last load step is done",
    [OUTCOME_STOP_BOX] = "a tip has left the stop box",
    [OUTCOME_NO_TIP] = "no tip is left",
    [OUTCOME_BROKEN] = "the body is broken through",
    [OUTCOME_WINDOW] = "a crack has reached the collar of the fixed window",
    [OUTCOME_ARRESTED] = "the cracks have arrested: no tip can grow",
    [OUTCOME_UNDECIDED] =
        ("the model cannot decide whether the cracks grow on, as their faces pass "
         "through each other"),
    [OUTCOME_FRACTURE] = "fracture: K at the cycle's maximum has reached the toughness",
    [OUTCOME_THRESHOLD] = "no tip can grow: the range of K is below the threshold",
    [OUTCOME_PATH_END] = "a tip has reached the end of its path",
    [OUTCOME_UNSTRAINED] = "nothing strains the body, so this says nothing of its strength",
    [OUTCOME_SPENT] = "the body is as good as broken: it bears under a thousandth of its peak load",
    [OUTCOME_ASTRAY] =
        "the model cannot follow the cracks further: PD finds no equilibrium beyond the last row",
};

/* Under prescribed displacements the load may rise long after the part has given way, so what it
 * bears is the force. */
static void tell_peak_force(const struct table *curve, bool is_broken)
{
    const double *loads = table_column(curve, "load"), *forces = table_column(curve, "force");
    if (!loads || !forces || !curve->rows)
        return;

    const size_t peak = summary_first_peak(forces, curve->rows);
    if (is_broken || summary_has_fallen(forces, curve->rows, peak))
        printf("the peak force is %.4g, at load %.4g; a part under a fixed force fails there\n",
               forces[peak], loads[peak]);
    else
        printf("no peak was reached; the largest force so far is %.4g, at load %.4g\n",
               forces[peak], loads[peak]);
}

static void tell_peak_load(const struct table *curve, double peak_load, bool is_broken)
{
    const double *loads = table_column(curve, "load");
    size_t peak = 0;
    for (size_t r = 0; loads && r < curve->rows; r++)
        peak = loads[r] > loads[peak] ? r : peak;

    if (is_broken || (loads && summary_has_fallen(loads, curve->rows, peak)))
        printf("the peak load is %.4g", peak_load);
    else
        printf("no peak was reached; the largest load so far is %.4g", peak_load);
}

static void tell_growth(const struct problem *problem, enum outcome outcome,
                        const struct table *summary, const struct table *curve)
{
    const double first = table_last(summary, "first_load", 0);
    const double peak = table_last(summary, "peak_load", 0);
    const double grown = table_last(summary, "grown_length", 0);
    const bool is_static = !mode_traits(problem)->has_inertia;
    const bool is_broken = outcome == OUTCOME_BROKEN || outcome == OUTCOME_SPENT;
    const bool is_displaced = summary_is_displaced(problem);
    const bool has_process_zone =
        problem_is_cohesive(problem) && problem->growth.by == GROWTH_BY_PD && is_static;
    const bool has_yielded = first > 0 && first < peak && has_process_zone;

    if (is_static && is_displaced && (grown > 0 || has_yielded))
        tell_peak_force(curve, is_broken);

    if (grown > 0) {
        printf("a crack first grew at load %.4g; ", first);
        if (is_static && !is_displaced) {
            tell_peak_load(curve, peak, is_broken);
            printf("; ");
        }
        printf("the cracks grew by %.4g\n", grown);
    } else if (has_yielded) {
        printf("no crack grew, but bonds yield; mode=follow finds the failure load\n");
    } else if (first > 0 && is_static) {
        printf("no crack grew; one would at load %.4g%s\n", first,
               has_process_zone ? ", and mode=follow finds the failure load" : "");
    } else {
        printf("no crack grew\n");
    }
}

/* The tip with the largest K is the one that breaks. */
static void tell_critical_size(const struct step_record *step)
{
    const struct tip_record *worst = step_worst_tip(step);
    printf("the critical crack size is %sa = %.4g, along crack %zu, whose tip has K = %.4g at "
           "(%.4g, %.4g)\n",
           step->life > 0 ? "" : "at most ", step->critical_size, worst->crack, worst->peak.value,
           worst->from.x, worst->from.y);
}

/* Ligaments that a tip goes on to cut through are bound to get there, and are left out. */
static void tell_net_stress(const struct problem *problem, enum outcome outcome,
                            const struct table *knots)
{
    const double stress = table_get(knots, "net", 0);
    const bool has_ligament = outcome != OUTCOME_BROKEN && outcome != OUTCOME_NO_TIP;
    if (has_ligament && stress > units_highest_yield(problem))
        printf("warning: the net stress ahead of a tip is then %.4g, which is beyond any metal's "
               "yield (E/100); the ligament would collapse earlier, which K does not tell\n",
               stress);
}

static bool tell_life(const struct problem *problem, enum outcome outcome,
                      const struct table_list *tables, struct error *err)
{
    const struct table *summary = table_list_get(tables, "summary");
    const double life = table_last(summary, "life", 0),
                 grown = table_last(summary, "grown_length", 0);
    if (outcome == OUTCOME_FRACTURE || outcome == OUTCOME_BROKEN)
        printf("the life is %.6g cycles; the cracks grew by %.4g\n", life, grown);
    else if (grown > 0)
        printf("the cracks grew by %.4g in %.6g cycles\n", grown, life);
    else
        printf("no crack grew\n");

    struct step_record step;
    const bool ok = step_from_table(table_list_get(tables, "advance"), &step, err);
    if (ok && outcome == OUTCOME_FRACTURE && step.tip_count)
        tell_critical_size(&step);
    tell_net_stress(problem, outcome, table_list_get(tables, "knots"));
    free(step.tips);
    return ok;
}

/* What to do about faces that overlap. */
static const char *overlap_cure(const struct problem *problem)
{
    return problem->has_contact ? "raise pum level or refine"
                                : "add the line 'contact friction=0', with their own coefficient";
}

static void tell_doubts(const struct problem *problem, enum outcome outcome,
                        const struct table_list *tables)
{
    const bool grew = table_last(table_list_get(tables, "summary"), "grown_length", 0) > 0;
    if (outcome == OUTCOME_NO_TIP && grew)
        printf("the cracks have cut through to an edge, a hole or another crack\n");
    if (outcome == OUTCOME_NO_TIP && problem->growth.by == GROWTH_BY_K)
        printf("warning: this does not say that the body holds: growth by K starts no new crack\n");
    else if (outcome == OUTCOME_NO_TIP && grew)
        printf("warning: the body is in one piece, but this does not say that it holds: without "
               "strength=, no new crack starts\n");
    else if (outcome == OUTCOME_NO_TIP)
        printf("warning: this does not say that the body holds: with %s and no strength=, nothing "
               "can break it\n",
               problem->cracks.count ? "no tip" : "no crack");
    if (outcome != OUTCOME_UNDECIDED && outcome != OUTCOME_BROKEN &&
        table_get(table_list_get(tables, "response"), "overlap", 0) != 0)
        printf("warning: crack faces pass through each other, so the model cannot decide this "
               "load; %s\n",
               overlap_cure(problem));
}

static bool tell(const struct problem *problem, const struct table_list *tables, struct error *err)
{
    const struct table *curve = table_list_get(tables, "curve"),
                       *summary = table_list_get(tables, "summary");
    const struct table *response = table_list_get(tables, "response");
    struct cycle cycle;
    if (!table_list_get(tables, "status"))
        return FAIL(err, "the input has no table 'status'; it is no state of a run");
    if (!cycle_from_table(table_list_get(tables, "status"), &cycle, err))
        return false;

    const bool fatigue = mode_traits(problem)->is_cyclic;
    if (summary && fatigue && !tell_life(problem, cycle.outcome, tables, err))
        return false;
    if (summary && !fatigue)
        tell_growth(problem, cycle.outcome, summary, curve);
    tell_doubts(problem, cycle.outcome, tables);
    printf("%s", reasons[cycle.outcome]);
    if (cycle.outcome == OUTCOME_UNDECIDED)
        printf("; %s", overlap_cure(problem));
    printf(" (step %.0f, load %.6g)\n", table_last(curve, "step", 1),
           table_last(curve, "load", table_last(response, "load", 0)));
    return (fflush(stdout) == 0 && !ferror(stdout)) || FAIL(err, "cannot write standard output");
}

bool verdict_print(const struct invocation *call, struct error *err)
{
    struct input input = {0};
    struct table_list tables = {0};
    const bool ok = cli_open(call, 0, true, &input, err) &&
                    input_read_tables(&input, &tables, err) && tell(&input.problem, &tables, err);
    table_list_free(&tables);
    input_close(&input);
    return ok;
}
