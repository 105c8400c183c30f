/* From statements to the settings of growth and of fatigue. */
#include "formats/case/case_builder.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"
#include "lib/fatigue/fatigue.h"
#include "lib/geometry/cracks.h"

/* Metals have exponents of 2 to 4, and concrete and ceramics of some tens. */
static const double LEAST_EXPONENT = 0.5, MOST_EXPONENT = 50;

static bool passes_a_tip(const struct problem *problem, const struct polyline *route)
{
    struct tip *tips;
    bool passes = false;
    for (size_t t = 0, count = cracks_tips(&problem->cracks, &problem->body, &tips); t < count; t++)
        passes |= polyline_distance(route, tips[t].point, NULL) <= problem->body.tolerance;
    free(tips);
    return passes;
}

static bool build_routes(const struct builder *b, struct error *err)
{
    struct growth_settings *growth = &b->problem->growth;
    for (const struct statement *s; (s = builder_find(b, KEYWORD_PATH, growth->routes.count));) {
        *b->line = s->line;
        polylines_add(&growth->routes, statement_polyline(s));
        const struct polyline *route = &growth->routes.items[growth->routes.count - 1];
        if (growth->by != GROWTH_BY_K)
            return FAIL(err, "a path needs 'growth by=k' or 'load mode=fatigue'");
        if (route->count < 2 || !passes_a_tip(b->problem, route))
            return FAIL(err,
                        "the path must lead on from the tip of a crack, but passes through none");
    }
    return true;
}

/* What messages call a statement's table. */
static const char *name_of(const struct statement *s)
{
    return s->file ? s->file : keyword_name(s->keyword);
}

static struct rate_point rate_point_of(const struct statement *s, size_t width, size_t row)
{
    const double *cells = &s->numbers[width * row];
    return (struct rate_point){cells[0], cells[1], width == 3 ? cells[2] : 0};
}

/* `order` has the rows by their ratio. Sets the points in that order. */
static bool check_curves(const struct statement *s, size_t width, const struct ranked *order,
                         struct rate_point *points, struct error *err)
{
    const size_t count = s->count / width;
    const bool has_several = order[0].key != order[count - 1].key;
    for (size_t k = 0; k < count; k++) {
        const size_t row = order[k].item + 1;
        const struct rate_point point = points[k] = rate_point_of(s, width, order[k].item);
        const bool begins = k == 0 || points[k - 1].ratio != point.ratio;
        const bool ends = k + 1 == count || order[k + 1].key != point.ratio;
        if (!(point.range > 0 && point.rate > 0))
            return FAIL(
                err, "%s, row %zu: dK and rate must be positive; threshold= says where growth ends",
                name_of(s), row);
        if (!(point.ratio < 1))
            return FAIL(err, "%s: R = %g must be below 1", name_of(s), point.ratio);
        if (begins && ends)
            return FAIL(err, "%s: only one row has R = %g, and a curve needs two", name_of(s),
                        point.ratio);
        if (begins)
            continue;

        const struct rate_point before = points[k - 1];
        if (has_several && (point.range <= before.range || point.rate <= before.rate))
            return FAIL(err,
                        "%s: at R = %g, dK and the rate must both rise, but dK = %g follows %g "
                        "and the rate %g follows %g",
                        name_of(s), point.ratio, point.range, before.range, point.rate,
                        before.rate);
        if (point.range <= before.range || point.rate < before.rate)
            return FAIL(err, "%s, row %zu: dK must rise from row to row, and the rate may not fall",
                        name_of(s), row);
    }
    return true;
}

static bool check_law_of_table(const struct statement *s, const struct fatigue_settings *fatigue,
                               struct error *err)
{
    if (fatigue->law == FATIGUE_FORMAN)
        return FAIL(err, "law=forman cannot shift a table of rates; omit it, or use law=walker, or "
                         "give the table a column R");
    if (fatigue->law == FATIGUE_WALKER && fatigue->table.curve_count > 1)
        return FAIL(err, "%s has rates for several R, so law=walker has nothing to shift; omit it",
                    name_of(s));
    return true;
}

static bool build_rates(const struct statement *s, struct fatigue_settings *fatigue,
                        struct error *err)
{
    const size_t width = fatigue->has_ratios ? 3 : 2, count = s->count / width;
    struct ranked *order = allocate(count, sizeof *order);
    for (size_t row = 0; row < count; row++)
        order[row] = (struct ranked){rate_point_of(s, width, row).ratio, row};
    sort_ranked(order, count);

    struct rate_point *points = allocate(count, sizeof *points);
    const bool ok = check_curves(s, width, order, points, err);
    if (ok)
        fatigue->table = rate_table_new(points, count);
    free(points);
    free(order);
    return ok && check_law_of_table(s, fatigue, err);
}

static bool check_law(const struct statement *s, const struct fatigue_settings *fatigue,
                      struct error *err)
{
    if (!(fatigue->c > 0 && fatigue->m > 0))
        return FAIL(err, "mode=fatigue needs a line 'fatigue' with C= and m=, or with file=");
    if (fatigue->m < LEAST_EXPONENT || fatigue->m > MOST_EXPONENT)
        return FAIL(
            err,
            "m=%g is no exponent of fatigue; it must be from %g to %g, and is about 3 for metals",
            fatigue->m, LEAST_EXPONENT, MOST_EXPONENT);
    if (fatigue->law == FATIGUE_FORMAN && !statement_has(s, "Kc"))
        return FAIL(err, "law=forman needs Kc=");
    if (fatigue->law == FATIGUE_FORMAN && fatigue->threshold >= fatigue->kc)
        return FAIL(err, "threshold=%g is not below Kc=%g; both are in the law's unit",
                    fatigue->threshold, fatigue->kc);
    return true;
}

static bool build_block(const struct statement *s, struct fatigue_settings *fatigue,
                        struct error *err)
{
    for (size_t row = 0; row < s->count / 3; row++) {
        const double *cells = &s->numbers[3 * row];
        const struct amplitude amplitude = {cells[0], cells[1], cells[2]};
        if (amplitude.maximum < amplitude.minimum)
            return FAIL(err, "%s, row %zu: the maximum, %g, is below the minimum, %g", name_of(s),
                        row + 1, amplitude.maximum, amplitude.minimum);
        if (amplitude.count < 0)
            return FAIL(err, "%s, row %zu: the count is negative", name_of(s), row + 1);
        APPEND(fatigue->block, fatigue->amplitude_count, amplitude);
    }
    return fatigue_block_cycles(fatigue) > 0 ||
           FAIL(err, "%s: the block has no cycles", name_of(s));
}

static bool build_fatigue(const struct builder *b, struct error *err)
{
    const struct statement s = builder_first(b, KEYWORD_FATIGUE);
    struct fatigue_settings *fatigue = &b->problem->fatigue;
    *fatigue =
        (struct fatigue_settings){.law = (enum fatigue_law)statement_get(&s, "law", FATIGUE_PARIS),
                                  .c = statement_get(&s, "C", 0),
                                  .m = statement_get(&s, "m", 0),
                                  .threshold = statement_get(&s, "threshold", 0),
                                  .unit = statement_get(&s, "unit", 1),
                                  .gamma = statement_get(&s, "gamma", 0),
                                  .kc = statement_get(&s, "Kc", 0),
                                  .has_ratios = statement_get(&s, "ratios", 0) != 0};
    if (fatigue->law == FATIGUE_WALKER && !statement_has(&s, "gamma"))
        return FAIL(err, "law=walker needs gamma=");
    if (s.count ? !build_rates(&s, fatigue, err) : !check_law(&s, fatigue, err))
        return false;

    const struct statement block = builder_first(b, KEYWORD_BLOCK);
    if (block.count)
        return build_block(&block, fatigue, err);
    APPEND(fatigue->block, fatigue->amplitude_count,
           (struct amplitude){1, statement_get(&s, "ratio", 0), 1});
    return true;
}

bool build_growth(const struct builder *b, struct error *err)
{
    const struct statement s = builder_first(b, KEYWORD_GROWTH);
    const struct mode_traits *mode = mode_traits(b->problem);
    const enum growth_rule usual = mode->is_cyclic ? GROWTH_BY_K : GROWTH_BY_PD;
    struct growth_settings *growth = &b->problem->growth;
    *growth =
        (struct growth_settings){.by = (enum growth_rule)statement_get(&s, "by", usual),
                                 .path = (enum growth_path)statement_get(&s, "path", PATH_FREE),
                                 .step = statement_get(&s, "step", 0)};

    if (mode->is_cyclic && growth->by != GROWTH_BY_K)
        return FAIL(err, "a fatigue crack grows by K; omit by=pd");
    if (mode->has_inertia && growth->by == GROWTH_BY_K)
        return FAIL(err, "by=k knows no inertia; in mode=dynamic, omit it");
    if (growth->step > 0 && growth->step < b->problem->body.tolerance)
        return FAIL(err, "step=%g is below the %g within which points of this body coincide",
                    growth->step, b->problem->body.tolerance);
    return build_routes(b, err) && (!mode->is_cyclic || build_fatigue(b, err));
}
