#include "lib/pd/solve/coarse.h"

#include "lib/base/parallel.h"
#include "lib/linalg/cholesky.h"
#include "lib/pd/solve/hat_stiffness.h"

#include <string.h>

/* In horizons: the width of a hat's cell, and the length of a body from which hats pay. */
static const double CELL = 3, LEAST_LENGTH = 30;

/* The shares of the stable step's range that go to the nodes' own motion and to the hats'. */
static const double OWN_SHARE = 0.55, HATS_SHARE = 0.4;

struct coarse {
    struct hats hats;
    struct block_graph graph;
    struct blocks stiffness;
    struct cholesky *factor;
    double gain;                  /* from the hats' displacement to an acceleration */
    double *loads, *motion;       /* of the hats */
    struct vec *speed, *momentum; /* of each slot */
    double momentum2;
};

struct coarse *coarse_new(const struct pd *pd, double dt)
{
    const double cell = pd->body.law.horizon / pd->body.law.spacing;
    const double length = (double)most(pd->body.lattice.columns, pd->body.rows) / cell;
    if (pd->body.points || length < LEAST_LENGTH)
        return NULL;

    struct coarse *c = allocate(1, sizeof *c);
    struct error too_large;
    c->hats = hats_build(pd, (size_t)(CELL * cell));
    c->stiffness = hats_stiffness(&c->hats, pd, &c->graph);
    c->factor = cholesky_factor(&c->stiffness, c->hats.positions, &too_large);
    c->gain = HATS_SHARE * 4 / square(dt) * pd->body.law.density * square(pd->body.law.spacing);
    c->loads = allocate(2 * c->hats.count, sizeof *c->loads);
    c->motion = allocate(2 * c->hats.count, sizeof *c->motion);
    c->speed = allocate(pd->body.slots, sizeof *c->speed);
    c->momentum = allocate(pd->body.slots, sizeof *c->momentum);
    if (c->factor)
        return c;
    coarse_free(c);
    return NULL;
}

void coarse_free(struct coarse *c)
{
    if (!c)
        return;
    cholesky_free(c->factor);
    blocks_free(&c->stiffness);
    graph_free(&c->graph);
    hats_free(&c->hats);
    free(c->loads);
    free(c->motion);
    free(c->speed);
    free(c->momentum);
    free(c);
}

/* The accelerations are in pd->v. */
static void gather_loads(const struct coarse *c, const struct pd *pd)
{
    memset(c->loads, 0, 2 * c->hats.count * sizeof *c->loads);
    for (size_t row = pd->body.pad; row < pd->body.pad + pd->body.rows; row++)
        for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride; i++, slot++) {
            if (!(pd->body.share[slot] > 0))
                continue;
            double values[HATS_AT_NODE];
            hats_values(hats_place(&c->hats, i, row), values);
            for (size_t p = 0; p < HATS_AT_NODE; p++) {
                double *load = c->loads + 2 * (size_t)c->hats.at_slot[slot][p];
                load[0] += (double)pd->body.share[slot] * values[p] * pd->state.v[0][slot];
                load[1] += (double)pd->body.share[slot] * values[p] * pd->state.v[1][slot];
            }
        }
}

/* Leaves the sum of the squared momenta in `supplied`. */
static struct row_sums move_row(const struct coarse *c, struct pd *pd, size_t row,
                                const struct step *step)
{
    struct row_sums sums = {0};
    for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride; i++, slot++) {
        const double share = pd->body.share[slot];
        if (!(share > 0))
            continue;
        const struct vec force = {pd->state.v[0][slot], pd->state.v[1][slot]};
        struct vec pull = scale(force, OWN_SHARE);
        double values[HATS_AT_NODE];
        hats_values(hats_place(&c->hats, i, row), values);
        for (size_t p = 0; p < HATS_AT_NODE; p++) {
            const double *motion = c->motion + 2 * (size_t)c->hats.at_slot[slot][p];
            pull = along(pull, vec(motion[0], motion[1]), c->gain * values[p]);
        }

        const struct vec before = c->speed[slot];
        const struct vec speed = along(scale(before, step->keep), pull, step->kick);
        const struct vec momentum = along(scale(c->momentum[slot], step->keep), force, step->kick);
        c->speed[slot] = speed;
        c->momentum[slot] = momentum;
        pd->state.u[0][slot] += step->drift * speed.x;
        pd->state.u[1][slot] += step->drift * speed.y;
        pd->state.v[0][slot] = pd->state.v[1][slot] = 0;

        sums.power_before += share * dot(force, before);
        sums.power_after += share * dot(force, speed);
        sums.speed2 += share * dot(momentum, speed);
        sums.force2 += share * dot(force, force);
        sums.supplied += share * dot(momentum, momentum);
    }
    return sums;
}

struct row_sums coarse_step(struct coarse *c, struct pd *pd, const struct step *step)
{
    struct step standing = *step;
    struct error unsolved;
    standing.keep = standing.drift = 0;
    standing.kick = 1;
    pd_step(pd, &standing);
    gather_loads(c, pd);
    if (!cholesky_solve(c->factor, c->loads, c->motion, &unsolved))
        memset(c->motion, 0, 2 * c->hats.count * sizeof *c->motion); /* they are round-off */

    OMP(parallel for schedule(static))
    for (size_t row = pd->body.pad; row < pd->body.pad + pd->body.rows; row++)
        pd->scratch.sums[row] = move_row(c, pd, row, step);
    for (const struct hold *hold = pd->body.holds; hold != pd->body.holds + pd->body.hold_count;
         hold++) {
        double *speed = hold->axis ? &c->speed[hold->slot].y : &c->speed[hold->slot].x;
        pd->state.u[hold->axis][hold->slot] -= step->drift * *speed;
        *speed = 0;
    }
    pd_prepare(pd, pd->scratch.precise);

    struct row_sums total = {0};
    c->momentum2 = 0;
    for (const struct row_sums *row = pd->scratch.sums + pd->body.pad;
         row != pd->scratch.sums + pd->body.pad + pd->body.rows; row++) {
        total.power_before += row->power_before;
        total.power_after += row->power_after;
        total.speed2 += row->speed2;
        total.force2 += row->force2;
        c->momentum2 += row->supplied;
    }
    return total;
}

double coarse_momentum2(const struct coarse *c)
{
    return c->momentum2;
}
