/* Holding the outermost nodes would pass a support's whole force through their bonds alone, which
 * then fail at two thirds of the strength. A tie passes it on as a traction is passed on, with the
 * shares g of a unit force:
 *
 *     reaction = stiffness * (prescribed displacement - sum of g . u)
 *
 * The sum is the displacement at the shares' mean depth, so the spring stands for the material
 * above that: its stiffness is E' times the length of edge over that depth. A stretch has a tie for
 * each spacing and direction, and a pad has one in all. A tie along the edge acts through a couple,
 * and is softened by the square of that leverage so as not to shorten the time step.
 *
 * The tie of a one-way support is slack while its reaction would be negative.
 *
 * Without correction, a two-way fix holds all nodes within a horizon, as in the paper. */
#include "lib/pd/body/ties.h"

#include "lib/base/sort.h"
#include "lib/geometry/mirror.h"
#include "lib/pd/body/cut.h"
#include "lib/pd/body/ghosts.h"
#include "lib/pd/body/spread.h"

/* In horizons. Nodes on the edge itself must not make a spring rigid. */
static const double LEAST_DEPTH = 0.15;

/* Of a layer, per length of edge. */
static double compliance_of(const struct pd_body *body, double depth)
{
    return higher(depth, LEAST_DEPTH * body->law.horizon) /
           material_modulus(&body->scene->problem->material);
}

static bool is_free(const struct spreader *shares)
{
    for (size_t k = 0; k < shares->count; k++)
        if (!shares->body->collar[shares->items[k].slot] || shares->body->region)
            return true;
    return false;
}

/* Takes the shares, unless they all lie on the collar. */
static void add_tie(struct pd_body *body, struct spreader *shares, struct tie tie)
{
    tie.first = body->term_count;
    for (size_t k = 0, count = is_free(shares) ? shares->count : 0; k < count; k++) {
        const struct node_force share = shares->items[k];
        tie.point = k ? tie.point : pd_point(body, share.slot);
        tie.resultant = add(tie.resultant, share.force);
        tie.moment += cross(sub(pd_point(body, share.slot), tie.point), share.force);
        APPEND(body->terms, body->term_count,
               (struct tie_term){.slot = share.slot, .weight = share.force});
    }
    tie.end = body->term_count;
    if (tie.end > tie.first)
        APPEND(body->ties, body->tie_count, tie);
    shares->count = 0;
}

/* The sum of the shares' magnitudes: 1 for a unit force, but more where they hold a couple. */
static double leverage_of(const struct spreader *shares)
{
    double sum = 0;
    for (size_t k = 0; k < shares->count; k++)
        sum += norm(shares->items[k].force);
    return higher(sum, 1);
}

static void tie_span(struct pd_body *body, struct spreader *shares, const struct support *support)
{
    struct segment span = support->where;
    if (!pd_takes_span(body, &span))
        return;

    const size_t count = spread_station_count(body, span, 1);
    const double length = segment_length(span) / (double)count;
    const double width = spread_width(body, &body->scene->problem->loads[support->load]);
    for (size_t station = 0; station < count; station++)
        for (size_t k = 0; k < 2; k++) {
            if (!support->holds[k])
                continue;
            const struct vec direction = support_direction(support, k);
            const double depth = spread_force(shares, span, ((double)station + 0.5) / (double)count,
                                              width, direction);
            struct tie tie = {.load = support->load,
                              .stiffness =
                                  length / compliance_of(body, depth) / square(leverage_of(shares)),
                              .oneway = support->oneway};
            tie.targets[support->group] = dot(support->value, direction);
            add_tie(body, shares, tie);
        }
}

/* Returns whether nodes lie under all of the pad. */
static bool spread_pad(struct spreader *shares, const struct pad *pad, double *compliance)
{
    const struct pd_body *body = shares->body;
    const struct load *load = &body->scene->problem->loads[pad->load];
    const double width = spread_width(body, load), widening = higher(width / load->path.length, 1);
    bool covered = true;
    *compliance = 0;
    for (const struct traction *t = pad->tractions; t != pad->tractions + pad->count; t++) {
        const size_t count = spread_station_count(body, t->where, 2);
        const double length = segment_length(t->where) / (double)count;
        for (size_t station = 0; station < count; station++) {
            const double depth =
                spread_force(shares, t->where, ((double)station + 0.5) / (double)count, width,
                             scale(t->value, length));
            *compliance += depth < 0 ? 0
                                     : dot(t->value, t->value) * length *
                                           compliance_of(body, depth) / widening;
            covered &= depth >= 0;
        }
    }
    return covered;
}

/* The mean over a part of a pad is not prescribed, so a static window keeps it as the PUM has it.
 */
static bool tie_pad(struct pd_body *body, struct spreader *shares, const struct pad *pad,
                    struct error *err)
{
    const struct problem *problem = body->scene->problem;
    const size_t line = problem->loads[pad->load].line;
    if (pad->count && !pd_takes_point(body, pad->tractions->where.a))
        return true;

    double compliance;
    const bool covered = spread_pad(shares, pad, &compliance);
    if (!covered && shares->count && body->split)
        return FAIL(err,
                    "the support on line %zu lies where two ranks meet; use another number of them",
                    line);
    if (!covered && is_free(shares) && problem->schedule.mode == MODE_DYNAMIC) {
        report_warning(
            "a window holds only a part of the support on line %zu, and leaves that part "
            "free; give a window that holds all of it",
            line);
        shares->count = 0;
    }

    struct tie tie = {.load = pad->load,
                      .stiffness = compliance > 0 ? 1 / compliance : 0,
                      .follows = !covered,
                      .oneway = pad->oneway};
    tie.targets[pad->group] = covered ? pad->target : 0;
    add_tie(body, shares, tie);
    return true;
}

/* `held` has a bit per component of each slot. */
static void hold_layer(struct pd_body *body, const struct support *support, unsigned char *held)
{
    const struct segment span = support->where;
    const double depth = body->law.horizon * (1 + 1e-9);
    const bool scaled = support->group == GROUP_SCALED;
    struct hits hits = {0};
    pd_near(body, segment_at(span, 0.5), segment_length(span) / 2 + depth + body->law.spacing,
            &hits);
    for (size_t h = 0; h < hits.count; h++) {
        const size_t slot = hits.items[h];
        const struct vec p = pd_point(body, slot);
        if (body->collar[slot] || segment_distance(span, p) > depth ||
            !span_sees(body, span, segment_nearest(span, p), slot))
            continue;
        for (size_t axis = 0; axis < 2; axis++) {
            const double value = component(support->value, axis);
            if (support->holds[axis] && !(held[slot] >> axis & 1))
                APPEND(body->holds, body->hold_count,
                       (struct hold){slot, axis, scaled ? value : 0, false, scaled ? 0 : value,
                                     support->load, 0});
            held[slot] |= (unsigned char)((unsigned)support->holds[axis] << axis);
        }
    }
    free(hits.items);
}

static void warn_of_held_tips(const struct pd_body *body)
{
    const struct domain *domain = &body->scene->domain;
    struct hits hits = {0};
    for (const struct tip *tip = domain->tips; tip && tip != domain->tips + domain->tip_count;
         tip++) {
        if (!tip->on_mirror || pd_reflects(body, mirror_at(&domain->body, tip->point)))
            continue;
        pd_near(body, tip->point, body->law.horizon, &hits);
        if (hits.count)
            report_warning(
                "these nodes do not line up with the mirror line, so crack %zu cannot run along "
                "it and will seem tougher than it is; model the whole body",
                tip->crack);
    }
    free(hits.items);
}

bool pd_tie_supports(struct pd_body *body, struct error *err)
{
    const struct problem *problem = body->scene->problem;
    const struct actions *actions = &body->scene->loads;
    struct spreader shares = {.body = body};
    unsigned char *held = allocate(body->slots, 1);
    for (size_t s = 0; s < actions->support_count; s++) {
        const struct support *support = &actions->supports[s];
        const struct load *load = &problem->loads[support->load];
        if (load_clamps(load) && !load->oneway && !problem->pd.correction)
            hold_layer(body, support, held);
        else if (!pd_reflects(body, load->mirror))
            tie_span(body, &shares, support);
    }
    sort_by_index(body->holds, body->hold_count, sizeof *body->holds);
    warn_of_held_tips(body);

    bool ok = true;
    for (size_t p = 0; ok && p < actions->pad_count; p++)
        ok = tie_pad(body, &shares, &actions->pads[p], err);
    spreader_free(&shares);
    free(held);
    return ok;
}

/* By Cauchy and Schwarz, (sum of g . u)^2 is at most (sum of |g|) (sum of (g . u)^2 / |g|). */
void pd_finish_ties(struct pd_body *body)
{
    if (!body->tie_count)
        return;
    size_t *load_of = allocate(body->slots, sizeof *load_of);
    struct tensor *added = allocate(body->load_count, sizeof *added);
    for (size_t l = 0; l < body->load_count; l++)
        load_of[body->loads[l].slot] = l;

    for (const struct tie *tie = body->ties; tie != body->ties + body->tie_count; tie++) {
        double reach = 0;
        for (size_t t = tie->first; t < tie->end; t++)
            reach += norm(body->terms[t].weight);
        for (struct tie_term *term = body->terms + tie->first; term != body->terms + tie->end;
             term++) {
            term->load = load_of[term->slot];
            term->density = pd_load_density(body, term->slot);
            const double size = norm(term->weight),
                         factor = tie->stiffness * term->density / body->law.gauge;
            added[term->load] =
                tensor_with(added[term->load], term->weight, size > 0 ? factor * reach / size : 0);
        }
    }
    for (size_t l = 0; l < body->load_count; l++)
        if (added[l].xx + added[l].yy > 0)
            pd_bound_stiffness(body, body->loads[l].slot, added[l]);
    free(added);
    free(load_of);
}
