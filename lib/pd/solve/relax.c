/* Dynamic relaxation: motion with the damping that is critical for whatever still moves, which the
 * Rayleigh quotient of the velocity tells (after Underwood). */
#include "lib/pd/body/rigid.h"
#include "lib/pd/kernel/yield.h"
#include "lib/pd/solve/coarse.h"
#include "lib/pd/solve/solve.h"

/* At rest, the residual summed across the body is below this share of the mean stress. */
static const double TOLERANCE = 1e-3;

/* A body at rest is first solved at this share of its load, where it is linear; scaled up, that is
 * a start from which no bond breaks by a jolt. */
static const double FEATHER = 1e-5;

/* In horizons: the least length whose slowest wave is damped while a crack runs. */
static const double CRACK_DAMPING_LENGTH = 32;

/* One float rounds the forces to more than the tolerance once the scaled displacement over the
 * typical stretch, times the length in horizons, exceeds this. */
static const double SINGLE_FLOAT_LIMIT = 4000;

/* The quotient only bounds the lowest frequency from above, so the damping follows it down as fast
 * as motion decays, but up only at this share of that rate. */
static const double RECOVERY = 0.1;

/* Bonds have been lost and displacements have grown by this factor: a piece swings on a hinge. */
static const double RUNAWAY = 30;

enum { LOOK_EVERY = 16, COUNT_EVERY = 256, STEPS_PER_HORIZON = 1500, EXTRA_STEPS = 20000 };

/* Where bonds snap, the coarse body's long strides can keep them from rest. It then gives up after
 * so many steps. */
enum { COARSE_STEPS = 1024 };

/* Per step. With the coarse body no wave is slower; a free body's drift only seems so. */
static const double SLOWEST_WITH_COARSE = 0.04;

/* A window that has lost bonds gets only this fraction of the steps: what moves so slowly is a
 * loaded piece on a hinge, and the next cycle takes that up from the PUM. */
enum { IMPATIENCE = 10 };

struct relaxer {
    struct pd *pd;
    double length; /* of the body, in horizons */
    double dt, load;
    bool whole; /* it has no collar */

    struct coarse *coarse; /* or NULL */
    struct relaxation result;
};

static double extent_of(const struct pd *pd)
{
    const struct vec span =
        pd->body.points ? box_span(pd->body.grid.box)
                        : scale(vec((double)pd->body.lattice.columns, (double)pd->body.rows),
                                pd->body.law.spacing);
    return higher(higher(span.x, span.y) / pd->body.law.horizon, 4);
}

/* The root mean square of s, over a sample of the nodes. */
static double typical_stretch(const struct pd *pd)
{
    double sum = 0, count = 1;
    for (size_t slot = 0; slot < pd->body.slots; slot += (pd->body.slots / 500) | 1)
        for (size_t k = 0; pd->body.share[slot] > 0 && k < pd->body.bond_count; k++)
            if (pd_is_intact(&pd->body, slot, k)) {
                sum += square(pd_stretch(pd, slot, k));
                count++;
            }
    return sqrt(sum / count);
}

static double largest_displacement(const struct pd *pd)
{
    double largest = 0;
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        largest = higher(largest, square(pd->state.u[0][slot]) + square(pd->state.u[1][slot]));
    return sqrt(largest);
}

/* What is known of the motion so far. */
struct watch {
    size_t pieces, lost_at_count, last_loss;
    double displacement, stretch;
    double frequency, residual, first_residual;
    struct row_sums before;
};

static bool is_parted(const struct pd *pd, struct watch *watch)
{
    const bool changed = pd->state.lost_count > watch->lost_at_count;
    watch->lost_at_count = pd->state.lost_count;
    return pd->state.lost_count && (largest_displacement(pd) > RUNAWAY * watch->displacement ||
                                    (changed && pd_count_pieces(pd) > watch->pieces));
}

/* One step, and the damping for the next. `cracking` keeps the damping up. */
static void take_step(struct relaxer *r, struct watch *watch, bool may_break, bool cracking)
{
    const double dt = r->dt, drag = watch->frequency * dt;
    const struct step step = {
        (1 - drag) / (1 + drag), dt / (1 + drag), dt, r->load, may_break ? 1 : FEATHER, 1};
    struct row_sums sums = r->coarse ? coarse_step(r->coarse, r->pd, &step) : pd_step(r->pd, &step);
    const double momentum2 = r->coarse ? coarse_momentum2(r->coarse) : sums.speed2;

    watch->residual = sqrt((sums.force2 + 4 * square(watch->frequency) * momentum2) /
                           (double)r->pd->body.node_count);

    const struct row_sums before = watch->before;
    const double quotient =
        before.speed2 > 0 ? (before.power_after - sums.power_before) / (dt * before.speed2) : 0;
    const double least = may_break && (cracking || quotient <= 0)
                             ? 2 / (dt * higher(r->length, CRACK_DAMPING_LENGTH))
                             : 1 / (dt * square(r->length));
    const double followed = clamp(sqrt(higher(quotient, 0)), watch->frequency * (1 - drag),
                                  watch->frequency * (1 + RECOVERY * drag));
    watch->frequency = clamp(followed, r->coarse ? SLOWEST_WITH_COARSE / dt : least, 0.5 / dt);
    watch->before = sums;
    r->result.steps++;
}

/* Notes the lost bonds, and whether they end the relaxation. */
static void look_at_cracks(struct relaxer *r, struct watch *watch, size_t n, size_t limit)
{
    struct pd *pd = r->pd;
    const size_t lost = pd->state.lost_count;
    if (pd_note_losses(pd, 0))
        r->result.ending = ENDING_COLLAR;
    else if (n % COUNT_EVERY == COUNT_EVERY - 1 && is_parted(pd, watch))
        r->result.ending = ENDING_BROKEN;
    else if (!r->whole && pd->state.lost_count && n > limit / IMPATIENCE)
        r->result.ending = ENDING_UNSETTLED;
    if (pd->state.lost_count > lost)
        watch->last_loss = n;
}

/* The residual that counts as rest. A body that has let go keeps its old scale. */
static double goal_of(struct relaxer *r, struct watch *watch, size_t n, bool may_let_go)
{
    struct pd *pd = r->pd;
    if (n % (8 * (size_t)LOOK_EVERY) == LOOK_EVERY - 1) {
        watch->stretch = higher(may_let_go ? watch->stretch : 0, typical_stretch(pd));
        if (!pd->scratch.precise && pd->body.law.gauge * largest_displacement(pd) * r->length >
                                        SINGLE_FLOAT_LIMIT * watch->stretch)
            pd_prepare(pd, true);
    }
    const double force_scale =
        pd->body.law.force_unit / pd->body.law.density * pd->body.law.weight_sum / (4 * r->length);
    return TOLERANCE * force_scale *
           higher(watch->stretch, 1e-5 * pd->body.law.gauge * watch->displacement);
}

static bool move_to_rest(struct relaxer *r, bool may_break, struct error *err)
{
    struct pd *pd = r->pd;
    const size_t limit = EXTRA_STEPS + (size_t)(STEPS_PER_HORIZON * r->length);

    struct watch watch = {.pieces = may_break ? pd_count_pieces(pd) : 0,
                          .displacement = largest_displacement(pd),
                          .frequency = 0.25 / r->dt};

    pd_prepare(pd, pd->scratch.precise || r->coarse);
    for (size_t n = 0; n < (r->whole || may_break ? limit : limit / IMPATIENCE); n++) {
        if (r->coarse && n == COARSE_STEPS) {
            coarse_free(r->coarse);
            r->coarse = NULL;
            watch.before = (struct row_sums){0};
        }
        if (may_break)
            pd_arm(pd, arming_in_motion(n));
        take_step(r, &watch, may_break,
                  watch.last_loss && n < watch.last_loss + 4 * (size_t)LOOK_EVERY);
        if (!isfinite(watch.residual))
            return FAIL(err, "the relaxation blew up: displacements left the range of numbers; "
                             "check the loads and the volumes");
        if (n % LOOK_EVERY != LOOK_EVERY - 1)
            continue;

        if (may_break)
            look_at_cracks(r, &watch, n, limit);

        if (r->result.ending != ENDING_SETTLED)
            return true;
        const double goal = goal_of(r, &watch, n, may_break);
        if (watch.residual <= goal && watch.last_loss != n) {
            r->result.ending = may_break && is_parted(pd, &watch) ? ENDING_BROKEN : ENDING_SETTLED;
            return true;
        }

        watch.first_residual = higher(watch.first_residual, watch.residual);
        report_progress(may_break ? "relaxing" : "solving the elastic start",
                        log(watch.first_residual / watch.residual) /
                            log(watch.first_residual / goal));
    }
    r->result.ending = ENDING_UNSETTLED;
    return !r->whole ||
           FAIL(err,
                "no equilibrium after %zu steps; the loads may not balance on the nodes, or the "
                "body may be too slender for relaxation",
                limit);
}

static bool is_one_sided(const struct problem *problem)
{
    bool one_sided = problem->has_contact;
    for (size_t l = 0; l < problem->load_count; l++)
        one_sided |= problem->loads[l].oneway;
    return one_sided;
}

/* The coarse body knows no contact, and its long strides must not cost a bond for good. */
static bool settle(struct relaxer *r, bool may_break, struct error *err)
{
    const bool is_smooth = !is_one_sided(r->pd->body.scene->problem) && !may_break;
    r->coarse = r->whole && is_smooth ? coarse_new(r->pd, r->dt) : NULL;
    const bool ok = move_to_rest(r, may_break, err);
    coarse_free(r->coarse);
    r->coarse = NULL;
    return ok;
}

static void rest(struct pd *pd, double factor)
{
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t slot = 0; slot < pd->body.slots; slot++) {
            pd->state.u[axis][slot] *= factor;
            pd->state.v[axis][slot] = 0;
        }
}

/* Whether only held nodes are displaced. */
static bool is_unstarted(const struct pd *pd)
{
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        if (!pd->body.collar[slot] && (pd->state.u[0][slot] != 0 || pd->state.u[1][slot] != 0))
            return false;
    return true;
}

static bool relax(struct relaxer *r, struct error *err)
{
    struct pd *pd = r->pd;
    const bool unstarted = is_unstarted(pd);
    const double load = r->load;
    const struct vec pivot = pd_point(&pd->body, pd->body.points ? 0 : pd->body.slots / 2);
    const struct motion rigid[3] = {{pivot, {1, 0}, 0},
                                    {pivot, {0, 1}, 0},
                                    {pivot, {0, 0}, 1 / (r->length * pd->body.law.horizon)}};
    pd_place_supports(pd, load);
    rest(pd, unstarted ? FEATHER : 1);
    r->load = FEATHER * load;
    if (unstarted && !settle(r, false, err))
        return false;
    rest(pd, unstarted ? 1 / FEATHER : 1);
    r->load = load;

    const struct motion mean = pd_remove_motions(&pd->body, &pd->state, NONE, rigid,
                                                 3); /* it would only cost float digits */

    const bool ok = settle(r, true, err);

    pd_add_motion(&pd->body, &pd->state, NONE, mean, 1);
    rest(pd, 1);
    return ok;
}

bool pd_relax(struct pd *pd, double load, struct relaxation *result, struct error *err)
{
    const struct scene *scene = pd->body.scene;
    struct relaxer r = {
        .pd = pd,
        .length = extent_of(pd),
        .dt = 0.98 * pd_stable_step(pd),
        .load = load,
        .whole = !pd_has_collar(&pd->body),
    };

    if (r.whole && !scene_check_balance(scene, err))
        return false;
    for (size_t part = 0; r.whole && part < scene->part_count; part++)
        if (scene->parts[part].free_count)
            pd_balance_loads(&pd->body, part);
    const bool ok = relax(&r, err);
    for (size_t part = 0; r.whole && part < scene->part_count; part++)
        if (scene->parts[part].free_count)
            pd_remove_motions(&pd->body, &pd->state, part, scene->parts[part].free,
                              scene->parts[part].free_count);
    *result = r.result;
    return ok;
}
