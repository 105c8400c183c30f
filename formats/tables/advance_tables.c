#include "formats/tables/advance_tables.h"

#include "formats/tables/tables.h"

static size_t level_count(const struct problem *problem)
{
    return 1 + 2 * problem->fatigue.amplitude_count;
}

static double level_load(const struct problem *problem, size_t level)
{
    if (level == 0)
        return 1;
    const struct amplitude *amplitude = &problem->fatigue.block[(level - 1) / 2];
    return level % 2 ? amplitude->maximum : amplitude->minimum;
}

struct table *levels_table(struct statics *statics)
{
    const struct scene *scene = &statics->solution.space.scene;
    const double present = statics->solution.load;
    struct table *table = table_new("levels", "crack,end,load,KI,KII", 0);
    for (size_t t = 0; t < scene->domain.tip_count; t++)
        for (size_t level = 0; level < level_count(scene->problem); level++) {
            const struct tip *tip = &scene->domain.tips[t];
            const double load = level_load(scene->problem, level);
            statics_turn_pins(statics, load);
            const struct intensity k = statics_intensity(statics, t, load);
            TABLE_ROW(table, (double)tip->crack, (double)tip->end, load, k.opening, k.sliding);
        }

    statics_set_load(statics, present);
    const double critical =
        scene->problem->material.fracture_energy > 0 ? statics_critical_load(statics) : HUGE_VAL;
    if (isfinite(critical))
        table_set(table, "critical", critical);
    if (isfinite(statics->unit_noise))
        table_set(table, "noise", statics->unit_noise);
    return table;
}

static bool fail_stale(const char *name, struct error *err)
{
    return FAIL(err,
                "the input has no table '%s' for its present case and cracks; pipe it through "
                "pum-solve first",
                name);
}

static bool read_solved(const struct table *table, const struct loaded_cracks *cracks,
                        struct intensity *solved, struct error *err)
{
    const double *c[5];
    if (!table || table->rows != cracks->tip_count)
        return fail_stale("tips", err);
    if (!table_require(table, "x,y,KI,KII,T", c, err))
        return false;

    const double *x = c[0], *y = c[1], *opening = c[2], *sliding = c[3], *t_stress = c[4];
    for (size_t t = 0; t < table->rows; t++) {
        if (distance(vec(x[t], y[t]), cracks->tips[t].point) > cracks->problem->body.tolerance)
            return fail_stale("tips", err);
        solved[t] = (struct intensity){opening[t], sliding[t], t_stress[t]};
    }
    return true;
}

static bool read_levels(const struct table *table, const struct loaded_cracks *cracks,
                        struct tip_intensities *out, struct error *err)
{
    const struct problem *problem = cracks->problem;
    const size_t levels = level_count(problem), amplitudes = problem->fatigue.amplitude_count;
    const double *c[3];
    if (!table || table->rows != levels * cracks->tip_count)
        return fail_stale("levels", err);
    if (!table_require(table, "load,KI,KII", c, err))
        return false;
    const double *load = c[0], *opening = c[1], *sliding = c[2];
    for (size_t r = 0; r < table->rows; r++)
        if (load[r] != level_load(problem, r % levels))
            return fail_stale("levels", err);

    const double noise = table_get(table, "noise", INFINITY);
    out->nominal = allocate(cracks->tip_count, sizeof *out->nominal);
    out->swings = allocate(cracks->tip_count * amplitudes, sizeof *out->swings);
    for (size_t t = 0; t < cracks->tip_count; t++) {
        out->nominal[t] = (struct intensity){opening[t * levels], sliding[t * levels], 0};
        for (size_t k = 0; k < amplitudes; k++) {
            const size_t high = t * levels + 1 + 2 * k, low = high + 1;
            struct swing swing = swing_between((struct intensity){opening[high], sliding[high], 0},
                                               (struct intensity){opening[low], sliding[low], 0});
            if (!(swing.range > noise * (load[high] - load[low])))
                swing.range = 0;
            out->swings[t * amplitudes + k] = swing;
        }
    }
    return true;
}

bool tip_intensities_from_tables(const struct table_list *tables,
                                 const struct loaded_cracks *cracks,
                                 struct tip_intensities *intensities, struct error *err)
{
    const struct table *levels = table_list_get(tables, "levels");
    const bool wants_levels = levels || mode_traits(cracks->problem)->is_cyclic;
    *intensities =
        (struct tip_intensities){.solved = allocate(cracks->tip_count, sizeof(struct intensity))};
    return read_solved(table_list_get(tables, "tips"), cracks, intensities->solved, err) &&
           (!wants_levels || read_levels(levels, cracks, intensities, err));
}

void tip_intensities_free(struct tip_intensities *intensities)
{
    free(intensities->solved);
    free(intensities->nominal);
    free(intensities->swings);
}

#define ADVANCE_COLUMNS                                                                            \
    "crack,end,x,y,x1,y1,a,ex,ey,curvature,curvature_slope,aside,last,peak,peak_slope,range,"      \
    "range_slope,owed,due,"                                                                        \
    "advance"
enum advance_column {
    CRACK,
    END,
    X,
    Y,
    X1,
    Y1,
    A,
    EX,
    EY,
    CURVATURE,
    CURVATURE_SLOPE,
    ASIDE,
    LAST,
    PEAK,
    PEAK_SLOPE,
    RANGE,
    RANGE_SLOPE,
    OWED,
    DUE,
    ADVANCE,
    ADVANCE_COLUMN_COUNT
};

struct table *advance_table(const struct step_record *step)
{
    struct table *table = table_new("advance", ADVANCE_COLUMNS, 0);
    for (size_t t = 0; t < step->tip_count; t++) {
        const struct tip_record *r = &step->tips[t];
        const struct bearing *b = &r->bearing;
        TABLE_ROW(table, (double)r->crack, (double)r->end, r->from.x, r->from.y, r->to.x, r->to.y,
                  r->size, b->tangent.x, b->tangent.y, b->curvature, b->curvature_slope, b->aside,
                  b->last_step, r->peak.value, r->peak.slope, r->range.value, r->range.slope,
                  r->owed, r->due, r->advance);
    }
    table_set(table, "length", step->crack_length);
    table_set(table, "life", step->life);
    table_set(table, "cycles", step->cycles);
    table_set(table, "left", step->way_left);
    table_set(table, "lands", step->lands);
    table_set(table, "halt", step->halt);
    return table;
}

bool step_from_table(const struct table *table, struct step_record *step, struct error *err)
{
    const double *c[ADVANCE_COLUMN_COUNT];
    size_t halt;
    *step = (struct step_record){.crack_length = table_get(table, "length", 0),
                                 .life = table_get(table, "life", 0),
                                 .cycles = table_get(table, "cycles", 0),
                                 .way_left = table_get(table, "left", 0),
                                 .lands = table_get(table, "lands", 0) != 0};
    if (!table)
        return true;
    if (!choice_from_table(table, "halt", HALT_COUNT, &halt, err) ||
        !table_require(table, ADVANCE_COLUMNS, c, err))
        return false;
    step->halt = (enum halt)halt;

    for (size_t r = 0; r < table->rows; r++) {
        struct tip_record record = {.from = {c[X][r], c[Y][r]},
                                    .to = {c[X1][r], c[Y1][r]},
                                    .size = c[A][r],
                                    .bearing = {{c[EX][r], c[EY][r]},
                                                c[CURVATURE][r],
                                                c[CURVATURE_SLOPE][r],
                                                c[ASIDE][r],
                                                c[LAST][r]},
                                    .peak = {c[PEAK][r], c[PEAK_SLOPE][r]},
                                    .range = {c[RANGE][r], c[RANGE_SLOPE][r]},
                                    .owed = c[OWED][r],
                                    .due = c[DUE][r],
                                    .advance = c[ADVANCE][r]};
        if (!table_index(table, c[CRACK][r], MAX_CELL_INDEX, &record.crack, err) ||
            !table_index(table, c[END][r], 2, &record.end, err))
            return false;
        APPEND(step->tips, step->tip_count, record);
    }
    return true;
}

struct table *intensity_table(const struct table *earlier, const struct step_record *step,
                              const struct intensity *nominal, bool fatigue)
{
    struct table *table = table_new(
        "intensity", fatigue ? "crack,end,a,x,y,KI,KII,Kmax,dK,life" : "crack,end,a,x,y,KI,KII", 0);
    const bool continues = earlier && earlier->column_count == table->column_count;
    if (continues) {
        table_free(table);
        table = table_copy(earlier);
    }

    const bool listed = continues && table_get(earlier, "length", -1) == step->crack_length;
    for (size_t t = 0; !listed && t < step->tip_count; t++) {
        const struct tip_record *r = &step->tips[t];
        TABLE_ROW(table, (double)r->crack, (double)r->end, r->size, r->from.x, r->from.y,
                  nominal[t].opening, nominal[t].sliding, r->peak.value, r->range.value,
                  step->life);
    }
    table_set(table, "length", step->crack_length);
    return table;
}
