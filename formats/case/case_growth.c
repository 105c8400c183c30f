/* From statements to the settings of growth and of fatigue. */
#include "formats/case/case_builder.h"

#include "lib/base/memory.h"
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

static bool build_rates(const struct statement *s, struct fatigue_settings *fatigue,
                        struct error *err)
{
    struct rate_point before = {0, 0};
    for (size_t row = 0; row < s->count / 2; row++) {
        const struct rate_point point = {s->numbers[2 * row], s->numbers[2 * row + 1]};
        if (!(point.range > 0 && point.rate > 0))
            return FAIL(
                err, "%s, row %zu: dK and rate must be positive; threshold= says where growth ends",
                name_of(s), row + 1);
        if (point.range <= before.range || point.rate < before.rate)
            return FAIL(err, "%s, row %zu: dK must rise from row to row, and the rate may not fall",
                        name_of(s), row + 1);
        APPEND(fatigue->rates, fatigue->rate_count, point);
        before = point;
    }
    return true;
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
    if (fatigue->law == FATIGUE_WALKER && !statement_has(s, "gamma"))
        return FAIL(err, "law=walker needs gamma=");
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
        if (amplitude.count > 0)
            APPEND(fatigue->block, fatigue->amplitude_count, amplitude);
    }
    return fatigue->amplitude_count || FAIL(err, "%s: the block has no cycles", name_of(s));
}

static bool build_fatigue(const struct builder *b, struct error *err)
{
    const struct statement s = builder_first(b, KEYWORD_FATIGUE);
    struct fatigue_settings *fatigue = &b->problem->fatigue;
    *fatigue = (struct fatigue_settings){
        .law = s.count ? FATIGUE_TABLE : (enum fatigue_law)statement_get(&s, "law", FATIGUE_PARIS),
        .c = statement_get(&s, "C", 0),
        .m = statement_get(&s, "m", 0),
        .threshold = statement_get(&s, "threshold", 0),
        .unit = statement_get(&s, "unit", 1),
        .gamma = statement_get(&s, "gamma", 0),
        .kc = statement_get(&s, "Kc", 0)};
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
