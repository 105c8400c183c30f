/* The basis is orthonormal under the lumped mass, so with m = density * length^2
 *
 *     m position'' = load(t) * driving - reduced * position. */
#include "lib/pum/dynamics.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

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

static double highest_eigenvalue(const struct blocks *matrix)
{
    const size_t n = blocks_order(matrix);
    double *x = allocate(2 * n, sizeof *x), *y = x + n, value = 1;
    for (size_t i = 0; i < n; i++)
        y[i] = sin((double)i * (double)(i % 17 + 1));
    for (size_t step = 0; step < POWER_STEPS; step++) {
        for (size_t i = 0; i < n; i++)
            x[i] = y[i] / value;
        blocks_multiply(matrix, x, y);
        value = sqrt(dense_dot(n, y, y) / dense_dot(n, x, x));
    }
    free(x);
    return value;
}

static void accelerate(const struct dynamics *d, double load, double *acceleration)
{
    const double mass = unit_mass(d);
    blocks_multiply(&d->system.reduced, d->position, acceleration);
    for (size_t i = 0; i < blocks_order(&d->system.reduced); i++)
        acceleration[i] = (load * d->driving[i] - acceleration[i]) / mass;
}

static double lift_mass(const struct system *system)
{
    double sum = 0, weighted[MAX_LOCAL];
    for (size_t p = 0; p < system->space->piece_count; p++) {
        const struct piece *piece = &system->space->pieces[p];
        system_weigh(system, p, system->lift + piece->offset, weighted);
        sum += dense_dot(2 * piece->terms, weighted, system->lift + piece->offset);
    }
    return sum;
}

/* Brings the solution and the energies up to date with the unknowns. */
static void publish(struct dynamics *d)
{
    struct solution *s = &d->solution;
    const size_t n = blocks_order(&d->system.reduced), count = s->space.coefficient_count;
    const double thickness = s->space.scene.problem->material.thickness;
    const double rate = load_at(d, 1) - load_at(d, 0);
    double *scratch = allocate(count, sizeof *scratch);
    s->load = load_at(d, s->time);
    accelerate(d, s->load, scratch);
    system_expand(&d->system, d->position, s->load, s->displacement);
    system_expand(&d->system, d->speed, rate, s->velocity);
    system_expand(&d->system, scratch, 0, s->acceleration);
    blocks_multiply(&d->system.stiffness, s->displacement, scratch);
    d->energy.strain = thickness * dense_dot(count, scratch, s->displacement) / 2;
    d->energy.potential = thickness * s->load * dense_dot(count, d->system.force, s->displacement);
    d->energy.kinetic = thickness * unit_mass(d) *
                        (dense_dot(n, d->speed, d->speed) + square(rate) * lift_mass(&d->system)) /
                        2;
    free(scratch);
}

/* The unknowns of coefficients in this same space. The basis stays orthogonal when tamed. */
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
}

static bool same_space(const struct space *a, const struct space *b)
{
    return polylines_equal(&a->cracks, &b->cracks) &&
           a->coefficient_count == b->coefficient_count && a->patch_count == b->patch_count &&
           memcmp(a->cover.leaves, b->cover.leaves, a->patch_count * sizeof(struct cell)) == 0;
}

/* After a transfer. Patches that kept their coefficients and those that were projected can add up
 * to a trace more kinetic energy, which is taken off. Loads do work as the new faces open. */
static void settle_books(struct dynamics *d, struct energy before)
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
    system_build(&d->system, &s->space);
    tame_slivers(&d->system);
    d->stable_step = STEP_SAFETY * 2 * sqrt(unit_mass(d) / highest_eigenvalue(&d->system.reduced));
    d->driving = system_driving_force(&d->system);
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
    publish(d);
    if (!before) /* the supports' jump or jolt at time zero */
        d->energy.work = d->energy.kinetic + d->energy.strain;
    else if (!same)
        settle_books(d, energy);
    return true;
}

/* The power of forces and supports, as three products that are linear in time and position. */
struct supply {
    double *forces;    /* on the unknowns, without the supports' */
    double lift_force; /* lift . stiffness . lift */
};

static struct supply supply_of(const struct dynamics *d)
{
    const struct system *system = &d->system;
    const size_t count = system->space->coefficient_count;
    struct supply supply = {allocate(count, sizeof(double)), 0};
    blocks_multiply(&system->stiffness, system->lift, supply.forces);
    supply.lift_force = dense_dot(count, supply.forces, system->lift);
    system_restrict(system, system->force, supply.forces);
    return supply;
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
        const double reaction = dense_dot(n, supply.forces, d->position) -
                                dense_dot(n, d->driving, d->position) +
                                (load + next) / 2 * supply.lift_force;
        d->energy.work += problem->material.thickness *
                          ((load + next) / 2 * dt * dense_dot(n, supply.forces, d->speed) +
                           (next - load) * reaction);
        dense_add(n, dt / 2, d->speed, d->position);
        load = next;
        accelerate(d, load, acceleration);
        dense_add(n, dt / 2, acceleration, d->speed);
        report_progress("integrating", now / problem->schedule.time);
    }
    free(acceleration);
    free(supply.forces);
    d->solution.time = time;
    const double before = d->energy.kinetic + d->energy.strain;
    publish(d);
    return d->energy.kinetic + d->energy.strain <= 4 * (before + fabs(d->energy.work)) ||
           FAIL(err, "the time integration blew up before time %g; try another pum level", time);
}

void dynamics_free(struct dynamics *d)
{
    system_free(&d->system);
    solution_free(&d->solution);
    free(d->position);
    free(d->speed);
    free(d->driving);
    *d = (struct dynamics){0};
}
