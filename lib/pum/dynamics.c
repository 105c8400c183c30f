/* The basis is orthonormal under the lumped mass, so with m = density * length^2
 *
 *     m position'' = load(t) * scaled driving + constant driving - reduced * position,
 *
 * less what the pads take, and plus the push of one-way supports. Constant loads are a preload:
 * they have acted for long at time zero. */
#include "lib/pum/dynamics.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"
#include "lib/pum/contact/contact.h"

#include <string.h>

/* Of the limit that the power method finds, which errs on the high side. */
static const double STEP_SAFETY = 0.9;

enum { POWER_STEPS = 60, MAX_STEPS = 1000000000 };

static double unit_mass(const struct dynamics *d)
{
    const struct scene *scene = &d->solution.space.scene;
    return scene->problem->material.density * square(scene->length);
}

static double load_at(const struct dynamics *d, double time)
{
    return d->amplitude * schedule_load(&d->solution.space.scene.problem->schedule, time);
}

static double load_rate(const struct dynamics *d)
{
    return load_at(d, 1) - load_at(d, 0);
}

/* An upper bound on a piece's highest eigenvalue: the Frobenius norm of its block. */
static double piece_bound(const struct system *system, size_t p)
{
    const double *block = blocks_at(&system->reduced, p, p);
    return sqrt(dense_dot(system->locals[p].unknowns * system->locals[p].unknowns, block, block));
}

/* Slivers and enriched pieces have a few modes of very high frequency and almost no mass, which
 * would set the time step. Those modes get the mass that brings them down to the whole patches'. */
static void tame_slivers(struct system *system)
{
    const struct space *space = system->space;
    double whole = 0, calmest = INFINITY;
    for (size_t p = 0; p < space->piece_count; p++) {
        const struct patch *patch = &space->patches[space->pieces[p].patch];
        if (system->locals[p].unknowns)
            calmest = lower(calmest, piece_bound(system, p));
        if (!patch->slabs.count && patch->tip == NONE)
            whole = higher(whole, piece_bound(system, p));
    }
    const double cap = whole > 0 ? whole : 4 * calmest;
    for (size_t p = 0; p < space->piece_count; p++) {
        struct local *local = &system->locals[p];
        const size_t n = local->unknowns;
        double values[MAX_LOCAL], vectors[MAX_LOCAL * MAX_LOCAL];
        if (piece_bound(system, p) <= cap)
            continue;
        dense_eigen(n, blocks_at(&system->reduced, p, p), values, vectors);
        for (size_t c = 0; c < 2 * space->pieces[p].terms; c++) {
            double turned[MAX_LOCAL] = {0};
            dense_apply(n, n, vectors, NULL, NULL, local->basis + c * n, turned);
            for (size_t k = 0; k < n; k++)
                local->basis[c * n + k] = turned[k] * sqrt(cap / higher(values[k], cap));
        }
    }
    system_reduce(system);
}

static double highest_eigenvalue(const struct dynamics *d)
{
    const struct blocks *matrix = &d->system.reduced;
    const size_t n = blocks_order(matrix);
    double *x = allocate(2 * n, sizeof *x), *y = x + n, value = 1;
    for (size_t i = 0; i < n; i++)
        y[i] = sin((double)i * (double)(i % 17 + 1));
    for (size_t step = 0; step < POWER_STEPS; step++) {
        for (size_t i = 0; i < n; i++)
            x[i] = y[i] / value;
        blocks_multiply(matrix, x, y);
        strikers_add_stiffness(&d->strikers, x, y);
        value = sqrt(dense_dot(n, y, y) / dense_dot(n, x, x));
    }
    free(x);
    return value;
}

static void accelerate(struct dynamics *d, double load, double *acceleration)
{
    const double mass = unit_mass(d);
    blocks_multiply(&d->system.reduced, d->position, acceleration);
    for (size_t i = 0; i < blocks_order(&d->system.reduced); i++)
        acceleration[i] =
            (load * d->driving[GROUP_SCALED][i] + d->driving[GROUP_CONSTANT][i] - acceleration[i]) /
            mass;
    strikers_push(&d->strikers, d->position, d->speed, load, load_rate(d));
    strikers_add_forces(&d->strikers, 1 / mass, acceleration);
    system_project(&d->system, acceleration);
}

static double lift_mass(const struct system *system)
{
    double sum = 0, weighted[MAX_LOCAL];
    for (size_t p = 0; p < system->space->piece_count; p++) {
        const struct piece *piece = &system->space->pieces[p];
        const double *lift = system->lift[GROUP_SCALED] + piece->offset;
        system_weigh(system, p, lift, weighted);
        sum += dense_dot(2 * piece->terms, weighted, lift);
    }
    return sum;
}

/* Brings the solution and the energies up to date with the unknowns. */
static void publish(struct dynamics *d)
{
    struct solution *s = &d->solution;
    const size_t n = blocks_order(&d->system.reduced), count = s->space.coefficient_count;
    const double thickness = s->space.scene.problem->material.thickness;
    const double rate = load_rate(d);
    double *scratch = allocate(count, sizeof *scratch);
    s->load = load_at(d, s->time);
    accelerate(d, s->load, scratch);
    strikers_publish(&d->strikers, count);
    system_expand(&d->system, d->position, s->load, 1, s->displacement);
    system_expand(&d->system, d->speed, rate, 0, s->velocity);
    system_expand(&d->system, scratch, 0, 0, s->acceleration);
    blocks_multiply(&d->system.stiffness, s->displacement, scratch);
    d->energy.strain = thickness * dense_dot(count, scratch, s->displacement) / 2;
    d->energy.potential = 0;
    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        d->energy.potential += thickness * group_factor(g, s->load) *
                               dense_dot(count, d->system.force[g], s->displacement);
    d->energy.kinetic = thickness * unit_mass(d) *
                        (dense_dot(n, d->speed, d->speed) + square(rate) * lift_mass(&d->system)) /
                        2;
    free(scratch);
}

/* The unknowns of coefficients in this same space. The basis stays orthogonal when tamed, and the
 * lifts lie outside it or along the pads' constraints. */
static void recover(const struct system *system, const double *coefficients, double *unknowns)
{
    for (size_t p = 0; p < system->space->piece_count; p++) {
        const struct piece *piece = &system->space->pieces[p];
        const struct local *local = &system->locals[p];
        for (size_t k = 0; k < local->unknowns; k++) {
            double function[MAX_LOCAL], weighted[MAX_LOCAL];
            for (size_t c = 0; c < 2 * piece->terms; c++)
                function[c] = local->basis[c * local->unknowns + k];
            system_weigh(system, p, function, weighted);
            unknowns[system->reduced.offset[p] + k] =
                dense_dot(2 * piece->terms, weighted, coefficients + piece->offset) /
                dense_dot(2 * piece->terms, weighted, function);
        }
    }
    system_project(system, unknowns);
}

static bool rest_on_oneway_supports(const struct dynamics *d, const struct equilibrium *equilibrium,
                                    struct error *err)
{
    const struct contact_loads loads = {.factors = {[GROUP_CONSTANT] = 1}};
    struct contact_system contact;
    struct pressing pressing = {0};
    contact_begin(&contact, equilibrium, strikers_mortar(&d->solution.space));
    const enum contact_outcome outcome =
        contact_solve(&contact, loads, d->solution.displacement, &pressing, err);
    pressing_free(&pressing);
    contact_free(&contact);
    return outcome == CONTACT_SOLVED || FAIL_AT(err, "under the constant loads alone");
}

/* Moves the body to where the constant loads hold it. Taming does not change that, but the static
 * solve needs a basis that is orthonormal, and so a system of its own. */
static bool preload(struct dynamics *d, struct error *err)
{
    struct system system;
    struct equilibrium equilibrium;
    system_build(&system, &d->solution.space);
    const bool ok =
        equilibrium_factor(&equilibrium, &system, err) &&
        equilibrium_solve(&equilibrium, GROUP_CONSTANT, d->solution.displacement, err) &&
        (!d->strikers.mortar.node_count || rest_on_oneway_supports(d, &equilibrium, err));
    if (ok)
        recover(&d->system, d->solution.displacement, d->position);
    equilibrium_free(&equilibrium);
    system_free(&system);
    return ok;
}

static void watch_supports(struct dynamics *d, bool warn)
{
    const struct solution *s = &d->solution;
    double *forces = allocate(s->space.coefficient_count, sizeof *forces);
    blocks_multiply(&d->system.stiffness, s->displacement, forces);
    struct reactions reactions = reactions_find(&d->system, s->load, &d->strikers.pressing, forces);
    reactions_watch(&s->space.scene, &reactions, s->load, d->energy.work, warn, d->records);
    reactions_free(&reactions);
    free(forces);
}

static bool same_space(const struct space *a, const struct space *b)
{
    return polylines_equal(&a->cracks, &b->cracks) &&
           a->coefficient_count == b->coefficient_count && a->patch_count == b->patch_count &&
           memcmp(a->cover.leaves, b->cover.leaves, a->patch_count * sizeof(struct cell)) == 0;
}

/* After a transfer. Patches that kept their coefficients and those that were projected can add up
 * to a trace more kinetic energy, which is taken off. Loads do work as the new faces open. */
static void balance_energy(struct dynamics *d, struct energy before)
{
    const size_t n = blocks_order(&d->system.reduced);
    const double free_part = d->solution.space.scene.problem->material.thickness * unit_mass(d) *
                             dense_dot(n, d->speed, d->speed) / 2;
    const double excess = d->energy.kinetic - before.kinetic;
    for (size_t i = 0; excess > 0 && excess < free_part && i < n; i++)
        d->speed[i] *= sqrt(1 - excess / free_part);
    publish(d);
    const double supplied = d->energy.potential - before.potential;
    d->energy.work += supplied;
    d->energy.released +=
        supplied + before.kinetic + before.strain - d->energy.kinetic - d->energy.strain;
}

bool dynamics_start(struct dynamics *d, const struct problem *problem,
                    const struct polylines *cracks, double amplitude, const struct solution *before,
                    struct energy energy, struct error *err)
{
    struct solution *s = &d->solution;
    *d = (struct dynamics){
        .amplitude = amplitude, .energy = energy, .solution.time = before ? before->time : 0};
    if (!space_build(&s->space, problem, cracks, err))
        return false;
    scene_lay_pins(&s->space.scene, amplitude);
    scene_release_oneway(&s->space.scene);
    system_begin(&d->system, &s->space);
    tame_slivers(&d->system);
    system_hold_pads(&d->system);
    strikers_begin(&d->strikers, &d->system);
    d->stable_step = STEP_SAFETY * 2 * sqrt(unit_mass(d) / highest_eigenvalue(d));
    d->strikers.step = d->stable_step;

    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        d->driving[g] = system_driving_force(&d->system, g);
    d->records = allocate(problem->load_count, sizeof *d->records);
    d->position = allocate(blocks_order(&d->system.reduced), sizeof(double));
    d->speed = allocate(blocks_order(&d->system.reduced), sizeof(double));
    s->displacement = allocate(s->space.coefficient_count, sizeof(double));
    s->velocity = allocate(s->space.coefficient_count, sizeof(double));
    s->acceleration = allocate(s->space.coefficient_count, sizeof(double));

    const bool same = before && same_space(&before->space, &s->space);
    if (same) {
        recover(&d->system, before->displacement, d->position);
        recover(&d->system, before->velocity, d->speed);
    } else if (before && !dynamics_transfer(d, before, err)) {
        return false;
    }
    if (!before && problem_has_group(problem, GROUP_CONSTANT) && !preload(d, err))
        return false;

    publish(d);
    if (!before) /* the preload, and the supports' jump or jolt at time zero */
        d->energy.work = d->energy.kinetic + d->energy.strain;
    else if (!same)
        balance_energy(d, energy);
    watch_supports(d, false);
    return true;
}

/* The power of forces and supports, as products that are linear in time and position. */
struct supply {
    double *forces[GROUP_COUNT];    /* on the unknowns, without the supports' */
    double lift_force[GROUP_COUNT]; /* the scaled lift . stiffness . the group's lift */
};

static struct supply supply_of(const struct dynamics *d)
{
    const struct system *system = &d->system;
    const size_t count = system->space->coefficient_count;
    struct supply supply;
    double *pull = allocate(count, sizeof *pull);
    blocks_multiply(&system->stiffness, system->lift[GROUP_SCALED], pull);
    for (size_t g = 0; g < GROUP_COUNT; g++) {
        supply.lift_force[g] = dense_dot(count, pull, system->lift[g]);
        supply.forces[g] = allocate(blocks_order(&system->reduced), sizeof(double));
        system_restrict(system, system->force[g], supply.forces[g]);
    }
    free(pull);
    return supply;
}

/* The work per thickness in a step from one load factor to the next, from the state at its middle.
 */
static double work_in_step(const struct dynamics *d, const struct supply *supply, double load,
                           double next, double dt)
{
    const size_t n = blocks_order(&d->system.reduced);
    double power = 0;
    double reaction = dense_dot(n, supply->forces[GROUP_SCALED], d->position) -
                      dense_dot(n, d->driving[GROUP_SCALED], d->position);
    for (enum load_group g = 0; g < GROUP_COUNT; g++) {
        const double factor = group_factor(g, (load + next) / 2);
        power += factor * dense_dot(n, supply->forces[g], d->speed);
        reaction += factor * supply->lift_force[g];
    }
    return dt * power + (next - load) * reaction;
}

/* The kinetic energy that the loads give in one step from rest. The work, which is summed at the
 * middle of steps, lags by about that much, and in a ramp's first step it is all there is. */
static double energy_of_kick(const struct dynamics *d)
{
    const double *driving = d->driving[GROUP_SCALED];
    const double impulse2 = square(d->solution.load * d->stable_step) *
                            dense_dot(blocks_order(&d->system.reduced), driving, driving);
    return d->solution.space.scene.problem->material.thickness * impulse2 / (2 * unit_mass(d));
}

bool dynamics_advance(struct dynamics *d, double time, struct error *err)
{
    const struct problem *problem = d->solution.space.scene.problem;
    const size_t n = blocks_order(&d->system.reduced);
    const double start = d->solution.time, needed = ceil((time - start) / d->stable_step);
    if (!(needed < MAX_STEPS))
        return FAIL(
            err,
            "reaching time %g takes %.3g steps of %.3g; shorten the time, or use a static mode",
            time, needed, d->stable_step);
    const size_t steps = (size_t)higher(needed, 0);
    const double dt = (time - start) / needed;
    const struct supply supply = supply_of(d);
    double *acceleration = allocate(n, sizeof *acceleration), load = load_at(d, start);
    accelerate(d, load, acceleration);
    for (size_t step = 1; step <= steps; step++) {
        const double now = start + (double)step * dt, next = load_at(d, now);
        dense_add(n, dt / 2, acceleration, d->speed);
        dense_add(n, dt / 2, d->speed, d->position);
        d->energy.work += problem->material.thickness * work_in_step(d, &supply, load, next, dt);
        dense_add(n, dt / 2, d->speed, d->position);
        load = next;
        accelerate(d, load, acceleration);
        d->energy.work += problem->material.thickness * d->strikers.work;
        dense_add(n, dt / 2, acceleration, d->speed);
        report_progress("integrating", now / problem->schedule.time);
    }
    free(acceleration);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        free(supply.forces[g]);

    d->solution.time = time;
    const double before = d->energy.kinetic + d->energy.strain;
    publish(d);
    if (!(d->energy.kinetic + d->energy.strain <=
          4 * (before + fabs(d->energy.work) + energy_of_kick(d))))
        return FAIL(err, "the time integration blew up before time %g; try another pum level",
                    time);
    watch_supports(d, true);
    return true;
}

void dynamics_free(struct dynamics *d)
{
    strikers_free(&d->strikers);
    system_free(&d->system);
    solution_free(&d->solution);
    free(d->position);
    free(d->speed);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        free(d->driving[g]);
    free(d->records);
    *d = (struct dynamics){0};
}
