/* Dynamic relaxation: motion with the damping that is critical for whatever still moves, which the
 * Rayleigh quotient of the velocity tells (after Underwood). */
#include "lib/pd/kernel.h"
#include "lib/pd/solve.h"

#include "lib/linalg/dense.h"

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

struct relaxer {
    struct pd *pd;
    double length; /* of the body, in horizons */
    double dt, load;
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
    return FAIL(err,
                "no equilibrium after %zu steps; the loads may not balance on the nodes, or the "
                "body may be too slender for relaxation",
                limit);
}

/* Sums for fitting a combination of motions to values at nodes, by least squares. */
struct fit {
    size_t count;
    const struct motion *motions;
    double gram[9], moments[3];
};

static void fit_add(struct fit *fit, struct vec p, double weight, struct vec weighted_value)
{
    for (size_t a = 0; a < fit->count; a++) {
        const struct vec mode = motion_at(fit->motions[a], p);
        fit->moments[a] += dot(mode, weighted_value);
        for (size_t b = 0; b < fit->count; b++)
            fit->gram[a * fit->count + b] += weight * dot(mode, motion_at(fit->motions[b], p));
    }
}

static struct motion fit_result(const struct fit *fit)
{
    struct motion sum = {fit->motions[0].pivot, {0, 0}, 0};
    double basis[9];
    for (size_t k = 0, kept = dense_orthonormal(fit->count, fit->gram, 1e-10, basis); k < kept; k++)
        for (size_t a = 0; a < fit->count; a++) {
            const double amount = basis[k * fit->count + a] *
                                  dense_dot(fit->count, basis + k * fit->count, fit->moments);
            sum.shift = along(sum.shift, fit->motions[a].shift, amount);
            sum.turn += amount * fit->motions[a].turn;
        }
    return sum;
}

/* `part` may be NONE for all nodes. */
static bool in_part(const struct pd *pd, size_t slot, size_t part)
{
    return pd->share[slot] > 0 &&
           (part == NONE || pd->scene->part_count == 1 ||
            scene_part_at(pd->scene, node_anchor(&pd->scene->domain.body, pd->law.spacing,
                                                 pd_point(pd, slot))) == part);
}

static void add_motion(struct pd *pd, size_t part, struct motion motion, double factor)
{
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (in_part(pd, slot, part)) {
            const struct vec value = motion_at(motion, pd_point(pd, slot));
            pd->u[0][slot] += factor * value.x;
            pd->u[1][slot] += factor * value.y;
        }
}

/* Takes the mean of some motions out of a part's displacements, and returns it. */
static struct motion remove_motions(struct pd *pd, size_t part, const struct motion *motions,
                                    size_t count)
{
    struct fit fit = {.count = count, .motions = motions};
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (in_part(pd, slot, part))
            fit_add(&fit, pd_point(pd, slot), pd->share[slot],
                    scale(pd_displacement(pd, slot), pd->share[slot]));
    const struct motion mean = fit_result(&fit);
    add_motion(pd, part, mean, -1);
    return mean;
}

/* Loads that balance on the body miss that on the nodes by a little; the loaded nodes make it up.
 */
static void balance_loads(struct pd *pd, size_t part)
{
    struct fit fit = {.count = pd->scene->parts[part].free_count,
                      .motions = pd->scene->parts[part].free};
    for (size_t l = 0; l < pd->load_count; l++) {
        const struct vec force = scale(pd->loads[l].force, pd->share[pd->loads[l].slot]);
        if (in_part(pd, pd->loads[l].slot, part))
            fit_add(&fit, pd_point(pd, pd->loads[l].slot), norm(force), force);
    }
    const struct motion excess = fit_result(&fit);
    for (size_t l = 0; l < pd->load_count; l++)
        if (in_part(pd, pd->loads[l].slot, part))
            pd->loads[l].force =
                along(pd->loads[l].force, motion_at(excess, pd_point(pd, pd->loads[l].slot)),
                      -norm(pd->loads[l].force));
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
        remove_motions(pd, NONE, rigid, 3); /* it would only cost float digits */
    const bool ok = settle(r, true, err);
    add_motion(pd, NONE, mean, 1);
    rest(pd, 1);
    return ok;
}

bool pd_relax(struct pd *pd, double load, struct relaxation *result, struct error *err)
{
    const struct scene *scene = pd->scene;
    struct relaxer r = {pd, extent_of(pd), 0.98 * pd_stable_step(pd), load, {ENDING_SETTLED, 0}};
    bool whole = true;
    for (size_t h = 0; h < pd->hold_count; h++)
        whole &= !pd->holds[h].collar;
    if (whole && !scene_check_balance(scene, err))
        return false;
    for (size_t part = 0; whole && part < scene->part_count; part++)
        balance_loads(pd, part);
    const bool ok = relax(&r, err);
    for (size_t part = 0; whole && part < scene->part_count; part++)
        if (scene->parts[part].free_count)
            remove_motions(pd, part, scene->parts[part].free, scene->parts[part].free_count);
    *result = r.result;
    return ok;
}
