#include "lib/pd/kernel/kernel.h"

#include "lib/base/parallel.h"
#include "lib/pd/body/ghosts.h"
#include "lib/pd/body/ties.h"
#include "lib/pd/contact/contact.h"
#include "lib/pd/kernel/lanes.h"

#include <time.h>

/* The dilatation term raises the highest eigenvalue by 0.05 to 0.1 of (lambda - mu) / mu inside the
 * body; twice that covers surfaces. */
static const double DILATATION_MARGIN = 0.2;

/* Seconds on one thread before all are tried again. A spell doubles while the cores stay busy. */
static const double SHORTEST_SPELL = 0.01, LONGEST_SPELL = 0.5;

enum { TRIAL_STEPS = 4 };

static double step_for(const struct pd *pd, double stiffness)
{
    const struct law *law = &pd->law;
    return sqrt(law->density / (law->force_unit * law->gauge * stiffness *
                                (1 + DILATATION_MARGIN * higher(law->dilatation_stiffness, 0))));
}

double pd_safe_step(const struct pd *pd)
{
    return lower(step_for(pd, pd->stiffness_sum / 2), pd_stable_step(pd));
}

double pd_stable_step(const struct pd *pd)
{
    return step_for(pd, pd->stiffness_bound / 4);
}

static struct pair pair_of(const struct pd *pd, size_t k)
{
    const struct bond_kind *kind = &pd->kinds[k];
    const struct vec gauge = scale(kind->gauge, STRETCH_SCALE),
                     force = scale(kind->gauge, kind->weight / STRETCH_SCALE);
    const double dilatation = kind->weight * kind->lever;
    const double unit = gauge.x != 0 ? gauge.x : gauge.y;
    return (struct pair){.offset = pd->offsets[k],
                         .gauge = {(float)gauge.x, (float)gauge.y},
                         .force = {(float)force.x, (float)force.y},
                         .dilatation = (float)dilatation,
                         .lever = (float)kind->lever,
                         .weight = (float)kind->weight,
                         .decay = (float)law_decay(&pd->law, kind),
                         .capacity = (float)law_capacity(&pd->law, kind),
                         .reduced = {.unit = (float)unit,
                                     .slant = (float)(gauge.y / unit),
                                     .force = {(float)(force.x * unit), (float)(force.y * unit)},
                                     .dilatation = (float)(dilatation * unit),
                                     .lever = (float)(kind->lever / unit)}};
}

static void prepare_pairs(struct pd *pd)
{
    enum { FEWEST_LANES = 4 };
    pd->hot = allocate(pd->slots / FEWEST_LANES, 1);
    pd->pending_dilatation = allocate(pd->slots / BLOCK, 1);
    pd->pending_force = allocate(pd->slots / BLOCK, 1);
    pd->usual_stencil = pd->bond_count == STENCIL_BONDS && same_point(pd->lattice.axis, vec(1, 0));
    pd->pairs = allocate(pd->bond_count / 2, sizeof *pd->pairs);
    for (size_t k = 0; k < pd->bond_count; k += 2)
        pd->pairs[k / 2] = pair_of(pd, k);
}

static inline void rescale_slot(struct pd *pd, size_t axis, size_t slot)
{
    const double value = pd->law.gauge * pd->u[axis][slot];
    pd->scaled[0][axis][slot] = (float)value;
    if (pd->precise)
        pd->scaled[0][axis + 2][slot] = (float)(value - (double)(float)value);
}

void pd_rescale(struct pd *pd, size_t first_row, size_t end_row)
{
    for (size_t axis = 0; !pd->plain && axis < 2; axis++)
        for (size_t slot = first_row * pd->stride; slot < end_row * pd->stride; slot++)
            rescale_slot(pd, axis, slot);
}

static void move_ghosts(struct pd *pd)
{
    pd_mirror_motion(pd);
    for (size_t axis = 0; !pd->plain && axis < 2; axis++)
        for (size_t g = 0; g < pd->ghost_count; g++)
            rescale_slot(pd, axis, pd->ghosts[g].slot);
}

void pd_prepare(struct pd *pd, bool precise)
{
    pd->precise = precise;
    if (!pd->sums) {
        pd->sums = allocate(pd->slots / pd->stride, sizeof *pd->sums);
        if (!pd->plain)
            prepare_pairs(pd);
        if (pd->law.chi != 0 && pd->plain)
            pd->plain_dilatation = allocate(pd->slots, sizeof(double));
        else if (pd->law.chi != 0)
            pd->dilatation = allocate_aligned(pd->slots, sizeof(float));
    }
    for (size_t k = 0; !pd->plain && k < (precise ? 8U : 4U); k++)
        if (!pd->scaled[k % 2][k / 2])
            pd->scaled[k % 2][k / 2] = allocate_aligned(pd->slots, sizeof(float));
    pd_mirror_motion(pd);
    pd_rescale(pd, pd->pad, pd->pad + pd->rows);
}

static struct vec load_force(const struct node_load *load, const struct step *step)
{
    return along(along(load->reaction, load->force, step->load), load->constant, step->constant);
}

/* Adds contact and the loads, cancels the forces on held components, and moves the row. */
static void advance_row(const struct pd *pd, const struct kernel *kernel, size_t row,
                        const struct step *step, double *fx, double *fy)
{
    const size_t first = row * pd->stride;
    const struct node_load *loads = pd->loads;
    const double half_kick = step->kick * pd->law.force_unit / pd->law.density / 2;
    double supplied = 0;
    pd_take_contact_row(pd, row, fx, fy);
    for (size_t l = pd->first_load[row]; l < pd->first_load[row + 1]; l++) {
        const struct vec force = load_force(&loads[l], step);
        fx[loads[l].slot - first] += force.x;
        fy[loads[l].slot - first] += force.y;
    }
    for (size_t h = pd->first_hold[row]; h < pd->first_hold[row + 1]; h++) {
        const struct hold *hold = &pd->holds[h];
        double *force = &(hold->axis ? fy : fx)[hold->slot - first];
        supplied -= (double)pd->share[hold->slot] * *force * pd->v[hold->axis][hold->slot];
        *force = 0;
    }
    for (size_t l = pd->first_load[row]; l < pd->first_load[row + 1]; l++) {
        const size_t slot = loads[l].slot;
        const struct vec velocity = along(vec(pd->v[0][slot], pd->v[1][slot]),
                                          vec(fx[slot - first], fy[slot - first]), half_kick);
        supplied += (double)pd->share[slot] * dot(load_force(&loads[l], step), velocity);
    }
    kernel->move(pd, row, step, fx, fy);
    pd->sums[row].supplied = supplied;
}

/* Called by all threads. */
static void share_dilatation(const struct pd *pd)
{
    if (!pd->ghost_count)
        return;
    OMP(single)
    pd_mirror_dilatation(pd);
}

static void step_lattice(const struct pd *pd, const struct step *step, bool shared)
{
    const struct kernel *kernel = ISA_CHOOSE(lattice_kernel);
    const size_t first = pd->pad, end = pd->pad + pd->rows;
    (void)shared;
    OMP(parallel if (shared))
    {
        const unsigned before = flush_denormals();
        double *fx = allocate_aligned(2 * pd->stride, sizeof *fx), *fy = fx + pd->stride;
        if (pd->dilatation) {
            OMP(for schedule(guided, 2))
            for (size_t row = first; row < end; row++)
                kernel->dilatation(pd, row);
            share_dilatation(pd);
        }
        OMP(for schedule(guided, 2) nowait)
        for (size_t row = first; row < end; row++) {
            kernel->forces(pd, row, fx, fy);
            advance_row(pd, kernel, row, step, fx, fy);
        }
        free(fx);
        restore_denormals(before);
    }
}

/* The plain kernel reads u itself, so all forces must be known before any node moves. */
static void step_plain(const struct pd *pd, const struct step *step, bool shared)
{
    const size_t first = pd->pad, end = pd->pad + pd->rows;
    double *fx = reallocate(NULL, 2 * pd->slots, sizeof *fx), *fy = fx + pd->slots;
    (void)shared;
    OMP(parallel if (shared))
    {
        if (pd->plain_dilatation) {
            OMP(for schedule(guided, 2))
            for (size_t row = first; row < end; row++)
                plain_dilatation(pd, row);
            share_dilatation(pd);
        }
        OMP(for schedule(guided, 2))
        for (size_t row = first; row < end; row++)
            plain_forces(pd, row, fx + row * pd->stride, fy + row * pd->stride);

        const unsigned before = flush_denormals();
        OMP(for schedule(guided, 2) nowait)
        for (size_t row = first; row < end; row++)
            advance_row(pd, ISA_CHOOSE(lattice_kernel), row, step, fx + row * pd->stride,
                        fy + row * pd->stride);
        restore_denormals(before);
    }
    free(fx);
}

static double seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Threads that wait for each other on busy cores are far slower than one alone. So the first steps
 * time one thread, and it takes over for a spell whenever all together fall behind that pace. */
static void keep_pace(struct pace *pace, bool shared, double start)
{
    const double now = seconds_now(), taken = now - start;
    if (!shared) {
        pace->alone = pace->steps ? lower(1.05 * pace->alone, taken) : taken;
    } else {
        pace->lag = higher(pace->lag + taken - pace->alone, -3 * SHORTEST_SPELL);
        if (pace->lag > higher(SHORTEST_SPELL, 4 * pace->alone)) {
            const bool again = now - pace->solo_until < 5 * pace->lag;
            pace->spell =
                again ? clamp(2 * pace->spell, SHORTEST_SPELL, LONGEST_SPELL) : SHORTEST_SPELL;
            pace->solo_until = now + pace->spell;
            pace->lag = 0;
        }
    }
    pace->steps++;
}

struct row_sums pd_step(struct pd *pd, const struct step *step)
{
    const double start = seconds_now(), unit = pd->law.force_unit / pd->law.density;
    const bool shared = pd->pace.steps >= TRIAL_STEPS && start >= pd->pace.solo_until;
    pd_pull_ties(pd, step);
    pd_press_faces(pd, step->factor);
    (pd->plain ? step_plain : step_lattice)(pd, step, shared);
    keep_pace(&pd->pace, shared, start);
    for (size_t k = 0; k < 4; k++) {
        float *next = pd->scaled[1][k];
        pd->scaled[1][k] = pd->scaled[0][k];
        pd->scaled[0][k] = next;
    }
    if (pd->exchange)
        pd->exchange(pd);
    move_ghosts(pd);

    struct row_sums total = {0};
    for (const struct row_sums *row = pd->sums + pd->own[0]; row != pd->sums + pd->own[1]; row++) {
        total.power_before += unit * row->power_before;
        total.power_after += unit * row->power_after;
        total.speed2 += row->speed2;
        total.force2 += square(unit) * row->force2;
        total.supplied += unit * row->supplied;
    }
    return total;
}

struct uptake pd_uptake(const struct pd *pd)
{
    uptake_function *of_row = pd->plain ? plain_uptake : ISA_CHOOSE(lattice_uptake);
    struct uptake total = {0, 0};
    for (size_t row = pd->pad; row < pd->pad + pd->rows; row++) {
        const struct uptake uptake = of_row(pd, row);
        total.taken += pd_energy_scale(pd) * uptake.taken;
        total.rate += pd_energy_scale(pd) * uptake.rate;
    }
    return total;
}

struct vec *pd_bond_forces(struct pd *pd)
{
    const struct kernel plain = {plain_dilatation, plain_forces, NULL};
    const struct kernel *kernel = pd->plain ? &plain : ISA_CHOOSE(lattice_kernel);
    const size_t first = pd->pad, end = pd->pad + pd->rows;
    struct vec *forces = allocate(pd->slots, sizeof *forces);
    double *fx = allocate(2 * pd->stride, sizeof *fx), *fy = fx + pd->stride;
    pd_prepare(pd, true);

    const unsigned before = flush_denormals();
    for (size_t row = first; pd->law.chi != 0 && row < end; row++)
        kernel->dilatation(pd, row);
    pd_mirror_dilatation(pd);
    for (size_t row = first; row < end; row++) {
        kernel->forces(pd, row, fx, fy);
        for (size_t i = 0, slot = row * pd->stride; i < pd->stride; i++, slot++)
            forces[slot] = scale(vec(fx[i], fy[i]), pd->law.force_unit * (double)pd->share[slot] *
                                                        square(pd->law.spacing));
    }
    restore_denormals(before);

    for (size_t f = 0; pd->contact && f < pd->contact->facets.count; f++)
        pd_add_facet_forces(pd, pd->contact->facets.items[f], 1, forces);
    pd->precise = false;
    free(fx);
    return forces;
}
