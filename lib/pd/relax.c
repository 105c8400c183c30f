/* Dynamic relaxation: motion with the damping that is critical for whatever still moves, which the
 * Rayleigh quotient of the velocity tells (after Underwood). */
#include "lib/pd/kernel.h"
#include "lib/pd/rigid.h"
#include "lib/pd/solve.h"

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

/* A window that has lost bonds gets only this fraction of the steps: what moves so slowly is a
 * loaded piece on a hinge, and the next cycle takes that up from the PUM. */
enum { IMPATIENCE = 10 };

struct relaxer {
    struct pd *pd;
    double length; /* of the body, in horizons */
    double dt, load;
    bool whole; /* it has no collar */
    struct relaxation result;
};

static double extent_of(const struct pd *pd)
{
    const struct vec span =
        pd->points ? box_span(pd->grid.box)
                   : scale(vec((double)pd->lattice.columns, (double)pd->rows), pd->law.spacing);
    return higher(higher(span.x, span.y) / pd->law.horizon, 4);
}

/* The root mean square of s, over a sample of the nodes. */
static double typical_stretch(const struct pd *pd)
{
    double sum = 0, count = 1;
    for (size_t slot = 0; slot < pd->slots; slot += (pd->slots / 500) | 1)
        for (size_t k = 0; pd->share[slot] > 0 && k < pd->bond_count; k++)
            if (pd_is_intact(pd, slot, k)) {
                sum += square(pd_stretch(pd, slot, k));
                count++;
            }
    return sqrt(sum / count);
}

static double largest_displacement(const struct pd *pd)
{
    double largest = 0;
    for (size_t slot = 0; slot < pd->slots; slot++)
        largest = higher(largest, square(pd->u[0][slot]) + square(pd->u[1][slot]));
    return sqrt(largest);
}

struct watch {
    size_t pieces, lost_at_count;
    double displacement, stretch;
};

static bool is_parted(const struct pd *pd, struct watch *watch)
{
    const bool changed = pd->lost_count > watch->lost_at_count;
    watch->lost_at_count = pd->lost_count;
    return pd->lost_count && (largest_displacement(pd) > RUNAWAY * watch->displacement ||
                              (changed && pd_count_pieces(pd) > watch->pieces));
}

static bool settle(struct relaxer *r, bool may_break, struct error *err)
{
    struct pd *pd = r->pd;
    const double dt = r->dt, force_scale = pd->law.force_unit / pd->law.density *
                                           pd->law.weight_sum / (4 * r->length);
    const size_t limit = EXTRA_STEPS + (size_t)(STEPS_PER_HORIZON * r->length);
    const double calm_frequency = 1 / (dt * square(r->length)),
                 crack_frequency = 2 / (dt * higher(r->length, CRACK_DAMPING_LENGTH));
    struct watch watch = {may_break ? pd_count_pieces(pd) : 0, 0, largest_displacement(pd), 0};
    struct row_sums before = {0};
    double frequency = 0.25 / dt, first_residual = 0;
    pd_prepare(pd, pd->precise);
    for (size_t n = 0, last_loss = 0; n < limit; n++) {
        const double drag = frequency * dt;
        const struct row_sums sums =
            pd_step(pd, &(struct step){(1 - drag) / (1 + drag), dt / (1 + drag), dt, r->load});
        const double residual =
            sqrt((sums.force2 + 4 * square(frequency) * sums.speed2) / (double)pd->node_count);
        const double quotient =
            before.speed2 > 0 ? (before.power_after - sums.power_before) / (dt * before.speed2) : 0;
        const bool cracking =
            may_break && (quotient <= 0 || (last_loss && n < last_loss + 4 * (size_t)LOOK_EVERY));
        frequency = clamp(sqrt(higher(quotient, 0)), frequency * (1 - drag),
                          frequency * (1 + RECOVERY * drag));
        frequency = clamp(frequency, cracking ? crack_frequency : calm_frequency, 0.5 / dt);
        before = sums;
        r->result.steps++;
        if (!isfinite(residual))
            return FAIL(err, "the relaxation blew up: displacements left the range of numbers; "
                             "check the loads and the volumes");
        if (n % LOOK_EVERY != LOOK_EVERY - 1)
            continue;
        const size_t lost = pd->lost_count;
        if (pd_note_losses(pd, 0))
            r->result.ending = ENDING_COLLAR;
        else if (may_break && n % COUNT_EVERY == COUNT_EVERY - 1 && is_parted(pd, &watch))
            r->result.ending = ENDING_BROKEN;
        else if (!r->whole && pd->lost_count && n > limit / IMPATIENCE)
            r->result.ending = ENDING_UNSETTLED;
        last_loss = pd->lost_count > lost ? n : last_loss;
        if (n % (8 * (size_t)LOOK_EVERY) == LOOK_EVERY - 1) {
            /* A body that has let go keeps its old scale. */
            watch.stretch = higher(may_break ? watch.stretch : 0, typical_stretch(pd));
            if (!pd->precise && pd->law.gauge * largest_displacement(pd) * r->length >
                                    SINGLE_FLOAT_LIMIT * watch.stretch)
                pd_prepare(pd, true);
        }
        const double goal = TOLERANCE * force_scale *
                            higher(watch.stretch, 1e-5 * pd->law.gauge * watch.displacement);
        if (r->result.ending == ENDING_SETTLED && residual <= goal && last_loss != n && may_break &&
            is_parted(pd, &watch))
            r->result.ending = ENDING_BROKEN;
        if (r->result.ending != ENDING_SETTLED || (residual <= goal && last_loss != n))
            return true;
        first_residual = higher(first_residual, residual);
        report_progress(may_break ? "relaxing" : "solving the elastic start",
                        log(first_residual / residual) / log(first_residual / goal));
    }
    r->result.ending = ENDING_UNSETTLED;
    return !r->whole ||
           FAIL(err,
                "no equilibrium after %zu steps; the loads may not balance on the nodes, or the "
                "body may be too slender for relaxation",
                limit);
}

static void rest(struct pd *pd, double factor)
{
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t slot = 0; slot < pd->slots; slot++) {
            pd->u[axis][slot] *= factor;
            pd->v[axis][slot] = 0;
        }
}

/* Whether only held nodes are displaced. */
static bool is_unstarted(const struct pd *pd)
{
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (!pd->collar[slot] && (pd->u[0][slot] != 0 || pd->u[1][slot] != 0))
            return false;
    return true;
}

static bool relax(struct relaxer *r, struct error *err)
{
    struct pd *pd = r->pd;
    const bool unstarted = is_unstarted(pd);
    const double load = r->load;
    const struct vec pivot = pd_point(pd, pd->points ? 0 : pd->slots / 2);
    const struct motion rigid[3] = {
        {pivot, {1, 0}, 0}, {pivot, {0, 1}, 0}, {pivot, {0, 0}, 1 / (r->length * pd->law.horizon)}};
    pd_place_supports(pd, load);
    rest(pd, unstarted ? FEATHER : 1);
    r->load = FEATHER * load;
    if (unstarted && !settle(r, false, err))
        return false;
    rest(pd, unstarted ? 1 / FEATHER : 1);
    r->load = load;
    const struct motion mean =
        pd_remove_motions(pd, NONE, rigid, 3); /* it would only cost float digits */
    const bool ok = settle(r, true, err);
    pd_add_motion(pd, NONE, mean, 1);
    rest(pd, 1);
    return ok;
}

bool pd_relax(struct pd *pd, double load, struct relaxation *result, struct error *err)
{
    const struct scene *scene = pd->scene;
    struct relaxer r = {pd,   extent_of(pd), 0.98 * pd_stable_step(pd),
                        load, true,          {ENDING_SETTLED, 0}};
    for (size_t h = 0; h < pd->hold_count; h++)
        r.whole &= !pd->holds[h].collar;
    if (r.whole && !scene_check_balance(scene, err))
        return false;
    for (size_t part = 0; r.whole && part < scene->part_count; part++)
        if (scene->parts[part].free_count)
            pd_balance_loads(pd, part);
    const bool ok = relax(&r, err);
    for (size_t part = 0; r.whole && part < scene->part_count; part++)
        if (scene->parts[part].free_count)
            pd_remove_motions(pd, part, scene->parts[part].free, scene->parts[part].free_count);
    *result = r.result;
    return ok;
}
