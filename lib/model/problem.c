#include "lib/model/problem.h"

#include "lib/base/memory.h"
#include "lib/geometry/domain.h"

void loads_free(struct loads *loads)
{
    free(loads->supports);
    free(loads->tractions);
    free(loads->body_forces);
}

void problem_free(struct problem *problem)
{
    body_free(&problem->body);
    polylines_free(&problem->cracks);
    loads_free(&problem->loads);
    free(problem->probes.points);
    free(problem->fatigue.file);
    *problem = (struct problem){0};
}

double schedule_load(const struct schedule *schedule, double time)
{
    return schedule->shape == SHAPE_RAMP ? time / schedule->time : 1;
}

double schedule_time(const struct schedule *schedule, size_t step)
{
    return schedule->time * ((double)step / (double)schedule->steps);
}

static bool check_on_outline(const struct domain *domain, const char *kind, struct segment where,
                             struct error *err)
{
    const struct body *body = &domain->body;
    if (segment_length(where) <= 2 * body->tolerance)
        return FAIL(err,
                    "%s at (%g, %g) has no length; give two distinct points on the outline "
                    "(a free body needs no pin: its rigid motion is removed)",
                    kind, where.a.x, where.a.y);
    struct segment *spans;
    const size_t count = domain_spans(domain, where, &spans);
    double covered = 0;
    for (size_t s = 0; s < count; s++)
        covered += segment_length(spans[s]);
    free(spans);
    if (count && covered >= segment_length(where) - 4 * body->tolerance)
        return true;
    const struct segment edge =
        body->edges.items[segments_nearest(&body->edges, segment_at(where, 0.5)).index];
    return FAIL(err,
                "%s from (%g, %g) to (%g, %g) is not on the outline; the nearest edge runs from "
                "(%g, %g) to (%g, %g)",
                kind, where.a.x, where.a.y, where.b.x, where.b.y, edge.a.x, edge.a.y, edge.b.x,
                edge.b.y);
}

static bool at_mouth(const struct problem *problem, struct vec p)
{
    for (size_t c = 0; c < problem->cracks.count; c++)
        for (size_t end = 0; end < 2; end++)
            if (distance(polyline_from_end(&problem->cracks.items[c], end, 0), p) <=
                problem->body.tolerance)
                return true;
    return false;
}

/* Whether two supports prescribe different values for one material point. */
static bool supports_conflict(const struct problem *problem, const struct support *a,
                              const struct support *b)
{
    bool differ = false;
    for (size_t axis = 0; axis < 2; axis++)
        differ |= a->holds[axis] && b->holds[axis] &&
                  component(a->value, axis) != component(b->value, axis);
    const struct vec points[] = {a->where.a, a->where.b, segment_at(a->where, 0.5),
                                 b->where.a, b->where.b, segment_at(b->where, 0.5)};
    for (size_t k = 0; differ && k < COUNT_OF(points); k++)
        if (segment_distance(k < 3 ? b->where : a->where, points[k]) <= problem->body.tolerance &&
            (k % 3 == 2 || !at_mouth(problem, points[k])))
            return true;
    return false;
}

static bool check_loads(const struct problem *problem, const struct domain *domain, size_t *line,
                        struct error *err)
{
    const struct loads *loads = &problem->loads;
    for (size_t k = 0; k < loads->support_count; k++) {
        const struct support *s = &loads->supports[k];
        *line = s->line;
        if (!check_on_outline(domain, "fix", s->where, err))
            return false;
        for (const struct support *other = loads->supports; other != s; other++)
            if (supports_conflict(problem, s, other))
                return FAIL(err,
                            "this fix conflicts with the one on line %zu: they prescribe different "
                            "displacements for the same point",
                            other->line);
    }
    for (size_t t = 0; t < loads->traction_count; t++) {
        *line = loads->tractions[t].line;
        if (!check_on_outline(domain, "the load", loads->tractions[t].where, err))
            return false;
    }
    for (size_t b = 0; b < loads->body_force_count; b++) {
        *line = loads->body_forces[b].line;
        if (!boxes_overlap(loads->body_forces[b].where, problem->body.box))
            return FAIL(err, "the box of this body force lies outside the body");
    }
    return true;
}

static bool is_loaded(const struct loads *loads)
{
    double total = 0;
    for (size_t s = 0; s < loads->support_count; s++)
        total += norm(loads->supports[s].value);
    for (size_t t = 0; t < loads->traction_count; t++)
        total += norm(loads->tractions[t].value);
    for (size_t b = 0; b < loads->body_force_count; b++)
        total += norm(loads->body_forces[b].value);
    return total > 0;
}

bool problem_check(const struct problem *problem, size_t *line, struct error *err)
{
    struct domain domain;
    domain_build(&domain, &problem->body, &(struct polylines){0}, vec(0, 0), 1);
    const bool ok = check_loads(problem, &domain, line, err);
    domain_free(&domain);
    if (!ok)
        return false;
    *line = 0;
    return is_loaded(&problem->loads) || FAIL(err, "nothing loads the body; add a traction, force, "
                                                   "body force or a fix with a displacement");
}
