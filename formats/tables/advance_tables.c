#include "formats/tables/advance_tables.h"

#include "formats/tables/tables.h"
#include "lib/base/sort.h"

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

struct table *levels_table(const struct scene *scene, const struct intensity *nominal,
                           const struct k_curves *curves, double critical)
{
    struct table *table = table_new("levels", "crack,end,load,KI,KII", 0);
    for (size_t t = 0; t < scene->domain.tip_count; t++)
        for (size_t level = 0; level < level_count(scene->problem); level++) {
            const struct tip *tip = &scene->domain.tips[t];
            const double load = level_load(scene->problem, level);
            const struct intensity k = level ? k_curves_at(curves, t, load) : nominal[t];
            TABLE_ROW(table, (double)tip->crack, (double)tip->end, load, k.opening, k.sliding);
        }

    if (isfinite(critical))
        table_set(table, "critical", critical);
    if (isfinite(curves->noise))
        table_set(table, "noise", curves->noise);
    return table;
}

struct table *knots_table(const struct scene *scene, const struct block_survey *survey)
{
    const struct k_curves *curves = &survey->curves;
    struct table *table = table_new("knots", "crack,end,load,KI,KII,T", 0);
    for (size_t t = 0; t < curves->tip_count; t++)
        for (size_t knot = 0; knot < curves->knot_count; knot++) {
            const struct tip *tip = &scene->domain.tips[t];
            const struct intensity k = k_curves_knot(curves, knot, t);
            TABLE_ROW(table, (double)tip->crack, (double)tip->end, curves->loads[knot], k.opening,
                      k.sliding, k.t_stress);
        }
    table_set(table, "peak", survey->peak_load);
    table_set(table, "net", survey->net_stress);
    return table;
}

static bool fail_stale(const char *name, struct error *err)
{
    return FAIL(err,
                "the input has no table '%s' for its present case and cracks; pipe it through "
                "pum-solve first",
                name);
}

static bool check_tips(const struct table *table, const struct loaded_cracks *cracks,
                       struct error *err)
{
    const double *c[5];
    if (!table || table->rows != cracks->tip_count)
        return fail_stale("tips", err);
    if (!table_require(table, "x,y,KI,KII,T", c, err))
        return false;

    const double *x = c[0], *y = c[1];
    for (size_t t = 0; t < table->rows; t++)
        if (distance(vec(x[t], y[t]), cracks->tips[t].point) > cracks->problem->body.tolerance)
            return fail_stale("tips", err);
    return true;
}

/* For a table that has KI and KII. */
static struct intensity intensity_in(const struct table *table, size_t row)
{
    const double *t_stress = table_column(table, "T");
    return (struct intensity){table_column(table, "KI")[row], table_column(table, "KII")[row],
                              t_stress ? t_stress[row] : 0};
}

static bool read_nominal(const struct table *table, const struct loaded_cracks *cracks,
                         struct tip_intensities *out, struct error *err)
{
    const struct problem *problem = cracks->problem;
    const size_t levels = level_count(problem);
    const double *c[3];
    if (!table || table->rows != levels * cracks->tip_count)
        return fail_stale("levels", err);
    if (!table_require(table, "load,KI,KII", c, err))
        return false;
    const double *load = c[0];
    for (size_t r = 0; r < table->rows; r++)
        if (load[r] != level_load(problem, r % levels))
            return fail_stale("levels", err);

    out->curves.noise = table_get(table, "noise", INFINITY);
    out->nominal = allocate(cracks->tip_count, sizeof *out->nominal);
    for (size_t t = 0; t < cracks->tip_count; t++)
        out->nominal[t] = intensity_in(table, t * levels);
    return true;
}

/* From a table with the same loads for each tip in turn, in any order. Those of the span count. */
static bool read_curves(const struct table *table, struct amplitude span, struct k_curves *curves,
                        struct error *err)
{
    const double *c[3];
    if (!table)
        return fail_stale("knots", err);
    if (!table_require(table, "load,KI,KII", c, err))
        return false;
    const double *load = c[0];
    const size_t per_tip = table->rows / curves->tip_count;
    struct ranked *order = allocate(per_tip, sizeof *order);
    for (size_t r = 0; r < per_tip; r++)
        order[r] = (struct ranked){load[r], r};
    sort_ranked(order, per_tip);

    for (size_t k = 0; k < per_tip; k++) {
        const double at = order[k].key;
        if (at < span.minimum || at > span.maximum || (k > 0 && at == order[k - 1].key))
            continue;
        struct intensity *knot = k_curves_add(curves, at);
        for (size_t t = 0; t < curves->tip_count; t++)
            knot[t] = intensity_in(table, t * per_tip + order[k].item);
    }
    free(order);
    return (curves->knot_count && curves->loads[0] == span.minimum &&
            curves->loads[curves->knot_count - 1] == span.maximum) ||
           fail_stale(table->name, err);
}

bool tip_intensities_from_tables(const struct table_list *tables,
                                 const struct loaded_cracks *cracks,
                                 struct tip_intensities *intensities, struct error *err)
{
    const struct table *tips = table_list_get(tables, "tips");
    const struct table *levels = table_list_get(tables, "levels");
    *intensities = (struct tip_intensities){.curves.tip_count = cracks->tip_count};
    if (!check_tips(tips, cracks, err) ||
        ((levels || in_fatigue(cracks)) && !read_nominal(levels, cracks, intensities, err)))
        return false;

    if (in_fatigue(cracks) && cracks->tip_count) {
        const bool has_knots = table_list_newer(tables, "knots", "tips");
        return read_curves(has_knots ? table_list_get(tables, "knots") : levels,
                           fatigue_block_span(&cracks->problem->fatigue), &intensities->curves,
                           err);
    }

    struct intensity *solved = k_curves_add(&intensities->curves, cracks->load);
    for (size_t t = 0; t < cracks->tip_count; t++)
        solved[t] = intensity_in(tips, t);
    return true;
}

void tip_intensities_free(struct tip_intensities *intensities)
{
    k_curves_free(&intensities->curves);
    free(intensities->nominal);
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
    if (step->critical_size > 0)
        table_set(table, "critical_size", step->critical_size);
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
                                 .critical_size = table_get(table, "critical_size", 0),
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
    if (step->halt == HALT_FRACTURE && step->tip_count && step->critical_size == 0)
        step->critical_size = step_worst_tip(step)->size;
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
