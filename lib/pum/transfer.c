/* Carrying a dynamic state into the space of a grown crack.
 *
 * Velocity is projected under the lumped mass, which cannot raise the kinetic energy. Copying the
 * displacement would leave the new faces shut under load; they would snap open and ring. So the new
 * displacement keeps the old acceleration instead, and stays near the old one:
 *
 *     (K + M / tau^2) u = load * f - M a_old + M u_old / tau^2
 *
 * Far from the tip that returns u_old. Within the distance that waves cover in the time tau it
 * opens the new faces as if slowly, which takes out the energy that the crack has spent. */
#include "lib/pum/dynamics.h"

#include "lib/base/memory.h"

/* The old state's moments against the new space's functions: velocity, and u / tau^2 - a. */
struct state_moments {
    double inverse_tau2;
    double *velocity, *pull;
};

/* A whole, plain patch that the old space has too keeps its coefficients; else NULL. */
static const struct piece *twin_of(const struct space *old, const struct space *space,
                                   const struct piece *piece)
{
    const struct cell cell = space->cover.leaves[piece->patch];
    const struct vec centre = box_centre(cell_box(cell));
    size_t leaf = 0;
    cover_near(&old->cover, (struct box){centre, centre}, &leaf, 1);
    const struct patch *was = &old->patches[leaf];
    if (old->cover.leaves[leaf].level != cell.level || was->tip != NONE ||
        space->patches[piece->patch].tip != NONE ||
        was->piece_count != space->patches[piece->patch].piece_count)
        return NULL;
    const struct piece *twin = &old->pieces[was->first_piece + (size_t)(piece - space->pieces) -
                                            space->patches[piece->patch].first_piece];
    return twin->terms == piece->terms && same_point(twin->box.low, piece->box.low) &&
                   same_point(twin->box.high, piece->box.high) &&
                   same_point(twin->sample, piece->sample)
               ? twin
               : NULL;
}

static void integrate_old(const struct system *system, const struct solution *old,
                          const struct piece *const *twins, const struct state_moments *m)
{
    struct rule rule = {0};
    for (size_t t = 0; t < system->tiles.count; t++) {
        const struct tile *tile = &system->tiles.items[t];
        bool changed = false;
        for (size_t k = 0; k < tile->spot.count; k++)
            changed |= !twins[tile->spot.pieces[k]];
        if (!changed)
            continue;
        rule_for_tile(system->space, tile, 0, &rule);
        for (size_t q = 0; q < rule.count; q++) {
            const struct vec p = rule.nodes[q].point;
            const struct spot spot = space_spot(&old->space, p);
            const struct vec pull = sub(
                scale(space_read(&old->space, &spot, p, old->displacement).value, m->inverse_tau2),
                space_read(&old->space, &spot, p, old->acceleration).value);
            system_add_force(system->space, &tile->spot, p, scale(pull, rule.nodes[q].weight),
                             m->pull);
            system_add_force(
                system->space, &tile->spot, p,
                scale(space_read(&old->space, &spot, p, old->velocity).value, rule.nodes[q].weight),
                m->velocity);
        }
    }
    free(rule.nodes);
}

static void find_moments(const struct system *system, const struct solution *old,
                         const struct state_moments *m)
{
    const struct space *space = system->space;
    const struct piece **twins = allocate(space->piece_count, sizeof(const struct piece *));
    for (size_t p = 0; p < space->piece_count; p++)
        twins[p] = twin_of(&old->space, space, &space->pieces[p]);
    integrate_old(system, old, twins, m);
    for (size_t p = 0; p < space->piece_count; p++) {
        if (!twins[p])
            continue;
        double pull[MAX_LOCAL];
        for (size_t c = 0; c < 2 * twins[p]->terms; c++)
            pull[c] = old->displacement[twins[p]->offset + c] * m->inverse_tau2 -
                      old->acceleration[twins[p]->offset + c];
        system_weigh(system, p, pull, m->pull + space->pieces[p].offset);
        system_weigh(system, p, old->velocity + twins[p]->offset,
                     m->velocity + space->pieces[p].offset);
    }
    free(twins);
}

static void shift_diagonal(const struct blocks *matrix, double shift)
{
    for (size_t p = 0; p < matrix->graph->count; p++)
        for (size_t k = 0, n = blocks_size(matrix, p); k < n; k++)
            blocks_at(matrix, p, p)[k * n + k] += shift;
}

bool dynamics_transfer(struct dynamics *d, const struct solution *before, struct error *err)
{
    const struct system *system = &d->system;
    const struct scene *scene = &system->space->scene;
    const size_t count = system->space->coefficient_count, n = blocks_order(&system->reduced);
    const double mass = scene->problem->material.density * square(scene->length);
    const double tau = schedule_time(&scene->problem->schedule, 1) / 2;
    const struct state_moments m = {1 / square(tau), allocate(count, sizeof(double)),
                                    allocate(count, sizeof(double))};
    double *loads = allocate(n, sizeof *loads);
    find_moments(system, before, &m);
    system_restrict(system, m.velocity, d->speed);
    system_project(system, d->speed);
    system_restrict(system, m.pull, loads);
    for (size_t i = 0; i < n; i++)
        loads[i] = mass * loads[i] + before->load * d->driving[GROUP_SCALED][i] +
                   d->driving[GROUP_CONSTANT][i];
    strikers_push_as_before(&d->strikers, system->space, before);
    strikers_add_forces(&d->strikers, 1, loads);
    shift_diagonal(&system->reduced, mass * m.inverse_tau2);
    struct cholesky *factor = system_factor(system, err);
    struct bordered bordered = {0};
    const bool ok =
        factor &&
        bordered_prepare(&bordered, factor, system->pads.constraints, (struct columns){0}, err) &&
        bordered_solve(&bordered, loads, d->position, err);
    bordered_free(&bordered);
    cholesky_free(factor);
    system_reduce(&d->system);
    free(loads);
    free(m.velocity);
    free(m.pull);
    return ok;
}
