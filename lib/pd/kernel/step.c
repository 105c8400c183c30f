#include "lib/pd/kernel/kernel.h"

#include "lib/base/parallel.h"
#include "lib/pd/kernel/lanes.h"
#include "lib/pd/kernel/node_sums.h"

#include <time.h>

/* The dilatation term raises the highest eigenvalue by 0.05 to 0.1 of (lambda - mu) / mu inside the
 * body; twice that covers surfaces. */
static const double DILATATION_MARGIN = 0.2;

/* Seconds on one thread before all are tried again. A spell doubles while the cores stay busy. */
static const double SHORTEST_SPELL = 0.01, LONGEST_SPELL = 0.5;

enum { TRIAL_STEPS = 4 };

static double step_for(const struct pd *pd, double stiffness)
{
    const struct law *law = &pd->body.law;
    return sqrt(law->density / (law->force_unit * law->gauge * stiffness *
                                (1 + DILATATION_MARGIN * higher(law->dilatation_stiffness, 0))));
}

double pd_safe_step(const struct pd *pd)
{
    return lower(step_for(pd, pd->body.stiffness_sum / 2), pd_stable_step(pd));
}

double pd_stable_step(const struct pd *pd)
{
    return step_for(pd, pd->body.stiffness_bound / 4);
}

static struct pair pair_of(const struct pd *pd, size_t k)
{
    const struct bond_kind *kind = &pd->body.kinds[k];
    const struct vec gauge = scale(kind->gauge, STRETCH_SCALE),
                     force = scale(kind->gauge, kind->weight / STRETCH_SCALE);
    const double dilatation = kind->weight * kind->lever;
    const struct vec twice = from_frame(unit(gauge), unit(gauge));
    const double unit = gauge.x != 0 ? gauge.x : gauge.y;
    return (struct pair){.offset = pd->body.offsets[k],
                         .gauge = {(float)gauge.x, (float)gauge.y},
                         .force = {(float)force.x, (float)force.y},
                         .dilatation = (float)dilatation,
                         .lever = (float)kind->lever,
                         .weight = (float)kind->weight,
                         .decay = (float)cohesion_decay(&pd->body.law, kind),
                         .capacity = (float)law_capacity(&pd->body.law, kind),
                         .twice = {(float)twice.x, (float)twice.y},
                         .reduced = {.unit = (float)unit,
                                     .slant = (float)(gauge.y / unit),
                                     .force = {(float)(force.x * unit), (float)(force.y * unit)},
                                     .dilatation = (float)(dilatation * unit),
                                     .lever = (float)(kind->lever / unit)}};
}

static void prepare_pairs(struct pd *pd)
{
    enum { FEWEST_LANES = 4 };
    pd->scratch.hot = allocate(pd->body.slots / FEWEST_LANES, 1);
    pd->scratch.pending_dilatation = allocate(pd->body.slots / BLOCK, 1);
    pd->scratch.pending_force = allocate(pd->body.slots / BLOCK, 1);
    pd->scratch.usual_stencil =
        pd->body.bond_count == STENCIL_BONDS && same_point(pd->body.lattice.axis, vec(1, 0));
    pd->scratch.pairs = allocate(pd->body.bond_count / 2, sizeof *pd->scratch.pairs);
    for (size_t k = 0; k < pd->body.bond_count; k += 2)
        pd->scratch.pairs[k / 2] = pair_of(pd, k);
}

static void prepare_stresses(struct pd *pd)
{
    pd->scratch.fitted = allocate(pd->body.slots / BLOCK, 1);
    for (size_t c = 0; c < 3; c++)
        pd->scratch.stress[c] = allocate_aligned(pd->body.slots, sizeof(float));
}

static inline void rescale_slot(struct pd *pd, size_t axis, size_t slot)
{
    const double value = pd->body.law.gauge * pd->state.u[axis][slot];
    pd->scratch.scaled[0][axis][slot] = (float)value;
    if (pd->scratch.precise)
        pd->scratch.scaled[0][axis + 2][slot] = (float)(value - (double)(float)value);
}

void pd_rescale(struct pd *pd, size_t first_row, size_t end_row)
{
    for (size_t axis = 0; !pd->scratch.plain && axis < 2; axis++)
        for (size_t slot = first_row * pd->body.stride; slot < end_row * pd->body.stride; slot++)
            rescale_slot(pd, axis, slot);
}

static void move_ghosts(struct pd *pd)
{
    pd_mirror_motion(&pd->body, &pd->state);
    for (size_t axis = 0; !pd->scratch.plain && axis < 2; axis++)
        for (size_t g = 0; g < pd->body.ghost_count; g++)
            rescale_slot(pd, axis, pd->body.ghosts[g].slot);
}

void pd_prepare(struct pd *pd, bool precise)
{
    pd->scratch.precise = precise;
    if (!pd->scratch.sums) {
        pd->scratch.sums = allocate(pd->body.slots / pd->body.stride, sizeof *pd->scratch.sums);
        if (!pd->body.points)
            prepare_pairs(pd);
        if (pd->body.law.cohesive)
            prepare_stresses(pd);
        if (pd->body.law.chi != 0 && pd->scratch.plain)
            pd->scratch.plain_dilatation = allocate(pd->body.slots, sizeof(double));
        else if (pd->body.law.chi != 0)
            pd->scratch.dilatation = allocate_aligned(pd->body.slots, sizeof(float));
    }
    for (size_t k = 0; !pd->scratch.plain && k < (precise ? 8U : 4U); k++)
        if (!pd->scratch.scaled[k % 2][k / 2])
            pd->scratch.scaled[k % 2][k / 2] = allocate_aligned(pd->body.slots, sizeof(float));
    pd_mirror_motion(&pd->body, &pd->state);
    pd_rescale(pd, pd->body.pad, pd->body.pad + pd->body.rows);
}

void pd_scratch_free(struct pd_scratch *scratch)
{
    void *const owned[] = {scratch->pairs,         scratch->hot,        scratch->pending_dilatation,
                           scratch->pending_force, scratch->dilatation, scratch->plain_dilatation,
                           scratch->sums,          scratch->fitted,     scratch->stress[0],
                           scratch->stress[1],     scratch->stress[2]};
    for (size_t k = 0; k < COUNT_OF(owned); k++)
        free(owned[k]);
    for (size_t k = 0; k < 8; k++)
        free(scratch->scaled[k / 4][k % 4]);
    *scratch = (struct pd_scratch){0};
}

static void mirror_dilatation(const struct pd *pd)
{
    for (size_t g = 0; g < pd->body.ghost_count; g++) {
        const struct ghost *ghost = &pd->body.ghosts[g];
        if (pd->scratch.dilatation)
            pd->scratch.dilatation[ghost->slot] = pd->scratch.dilatation[ghost->twin];
        if (pd->scratch.plain_dilatation)
            pd->scratch.plain_dilatation[ghost->slot] = pd->scratch.plain_dilatation[ghost->twin];
    }
}

void pd_scale_motion(struct pd *pd, double factor)
{
    const size_t slots = pd->body.slots;

    for (size_t axis = 0; axis < 2; axis++)
        for (size_t slot = 0; slot < slots; slot++)
            pd->state.u[axis][slot] *= factor;
    for (size_t slot = 0; pd->scratch.dilatation && slot < slots; slot++)
        pd->scratch.dilatation[slot] *= (float)factor;
    pd_rescale(pd, pd->body.pad, pd->body.pad + pd->body.rows);
}

static struct vec load_force(const struct node_load *load, const struct step *step)
{
    return along(along(load->reaction, load->force, step->load), load->constant, step->constant);
}

/* Adds contact and the loads to the forces of a row's bonds. */
static void load_row(const struct pd *pd, size_t row, const struct step *step, double *fx,
                     double *fy)
{
    const struct pd_body *body = &pd->body;
    const size_t first = row * body->stride;

    pd_take_contact_row(pd->contact, row, fx, fy);
    for (size_t l = body->first_load[row]; l < body->first_load[row + 1]; l++) {
        const struct vec force = load_force(&body->loads[l], step);
        fx[body->loads[l].slot - first] += force.x;
        fy[body->loads[l].slot - first] += force.y;
    }
}

/* Loads the row, cancels the forces on held components, and moves it. */
static void advance_row(const struct pd *pd, const struct kernel *kernel, size_t row,
                        const struct step *step, double *fx, double *fy)
{
    const size_t first = row * pd->body.stride;
    const struct node_load *loads = pd->body.loads;
    const double half_kick = step->kick * pd->body.law.force_unit / pd->body.law.density / 2;
    double supplied = 0;

    load_row(pd, row, step, fx, fy);
    for (size_t h = pd->body.first_hold[row]; h < pd->body.first_hold[row + 1]; h++) {
        const struct hold *hold = &pd->body.holds[h];
        double *force = &(hold->axis ? fy : fx)[hold->slot - first];
        supplied -=
            (double)pd->body.share[hold->slot] * *force * pd->state.v[hold->axis][hold->slot];
        *force = 0;
    }
    for (size_t l = pd->body.first_load[row]; l < pd->body.first_load[row + 1]; l++) {
        const size_t slot = loads[l].slot;
        const struct vec velocity = along(vec(pd->state.v[0][slot], pd->state.v[1][slot]),
                                          vec(fx[slot - first], fy[slot - first]), half_kick);
        supplied += (double)pd->body.share[slot] * dot(load_force(&loads[l], step), velocity);
    }
    kernel->move(pd, row, step, fx, fy);
    pd->scratch.sums[row].supplied = supplied;
}

/* Called by all threads. */
static void share_dilatation(const struct pd *pd)
{
    if (!pd->body.ghost_count)
        return;
    OMP(single)
    mirror_dilatation(pd);
}

static void step_lattice(const struct pd *pd, const struct step *step, bool shared)
{
    const struct kernel *kernel = ISA_CHOOSE(lattice_kernel);
    const size_t first = pd->body.pad, end = pd->body.pad + pd->body.rows;
    (void)shared;
    OMP(parallel if (shared))
    {
        const unsigned before = flush_denormals();
        double *fx = allocate_aligned(2 * pd->body.stride, sizeof *fx), *fy = fx + pd->body.stride;
        if (pd->scratch.dilatation) {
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
    const size_t first = pd->body.pad, end = pd->body.pad + pd->body.rows;
    double *fx = reallocate(NULL, 2 * pd->body.slots, sizeof *fx), *fy = fx + pd->body.slots;
    (void)shared;
    OMP(parallel if (shared))
    {
        if (pd->scratch.plain_dilatation) {
            OMP(for schedule(guided, 2))
            for (size_t row = first; row < end; row++)
                plain_dilatation(pd, row);
            share_dilatation(pd);
        }
        OMP(for schedule(guided, 2))
        for (size_t row = first; row < end; row++)
            plain_forces(pd, row, fx + row * pd->body.stride, fy + row * pd->body.stride);

        const unsigned before = flush_denormals();
        OMP(for schedule(guided, 2) nowait)
        for (size_t row = first; row < end; row++)
            advance_row(pd, ISA_CHOOSE(lattice_kernel), row, step, fx + row * pd->body.stride,
                        fy + row * pd->body.stride);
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
static void keep_pace(struct thread_pace *pace, bool shared, double start)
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
    const double start = seconds_now(), unit = pd->body.law.force_unit / pd->body.law.density;
    const bool shared =
        pd->scratch.pace.steps >= TRIAL_STEPS && start >= pd->scratch.pace.solo_until;
    pd_pull_ties(pd, step);
    pd_press_faces(pd->contact, step->factor);
    (pd->scratch.plain ? step_plain : step_lattice)(pd, step, shared);
    keep_pace(&pd->scratch.pace, shared, start);
    for (size_t k = 0; k < 4; k++) {
        float *next = pd->scratch.scaled[1][k];
        pd->scratch.scaled[1][k] = pd->scratch.scaled[0][k];
        pd->scratch.scaled[0][k] = next;
    }
    if (pd->exchange)
        pd->exchange(pd);
    move_ghosts(pd);

    struct row_sums total = {0};
    for (const struct row_sums *row = pd->scratch.sums + pd->body.own[0];
         row != pd->scratch.sums + pd->body.own[1]; row++) {
        total.power_before += unit * row->power_before;
        total.power_after += unit * row->power_after;
        total.speed2 += row->speed2;
        total.force2 += square(unit) * row->force2;
        total.supplied += unit * row->supplied;
    }
    return total;
}

struct dissipation pd_dissipation(const struct pd *pd, double factor)
{
    dissipation_function *of_row =
        pd->scratch.plain ? plain_dissipation : ISA_CHOOSE(lattice_dissipation);
    const unsigned before = flush_denormals();
    struct dissipation total = {0, 0};

    for (size_t row = pd->body.pad; row < pd->body.pad + pd->body.rows; row++) {
        const struct dissipation own = of_row(pd, row, factor);
        total.dissipated += pd_energy_scale(&pd->body) * own.dissipated;
        total.rate += pd_energy_scale(&pd->body) * own.rate;
    }
    restore_denormals(before);
    return total;
}

/* Returns the kernel that goes with it. */
static const struct kernel *find_dilatation(const struct pd *pd)
{
    static const struct kernel plain = {plain_dilatation, plain_forces, NULL};
    const struct kernel *kernel = pd->scratch.plain ? &plain : ISA_CHOOSE(lattice_kernel);

    for (size_t row = pd->body.pad; pd->body.law.chi != 0 && row < pd->body.pad + pd->body.rows;
         row++)
        kernel->dilatation(pd, row);
    mirror_dilatation(pd);
    return kernel;
}

void pd_find_dilatation(const struct pd *pd)
{
    const unsigned before = flush_denormals();
    find_dilatation(pd);
    restore_denormals(before);
}

void pd_start_afresh(struct pd *pd)
{
    if (!pd->body.law.cohesive)
        return;

    pd_disarm(&pd->body, &pd->state);
    if (pd->scratch.dilatation)
        memset(pd->scratch.dilatation, 0, pd->body.slots * sizeof *pd->scratch.dilatation);
    pd_find_dilatation(pd);
}

void pd_visit_bonds(const struct pd *pd)
{
    const unsigned before = flush_denormals();
    const struct kernel *kernel = find_dilatation(pd);
    double *unused = allocate_aligned(2 * pd->body.stride, sizeof *unused);

    for (size_t row = pd->body.pad; row < pd->body.pad + pd->body.rows; row++)
        kernel->forces(pd, row, unused, unused + pd->body.stride);
    free(unused);
    restore_denormals(before);
}

void pd_forces(struct pd *pd, const struct step *step, double *const forces[2])
{
    const unsigned before = flush_denormals();
    const struct kernel *kernel = find_dilatation(pd);
    const size_t stride = pd->body.stride;

    pd_pull_ties(pd, step);
    pd_press_faces(pd->contact, step->factor);
    for (size_t row = pd->body.pad; row < pd->body.pad + pd->body.rows; row++) {
        kernel->forces(pd, row, forces[0] + row * stride, forces[1] + row * stride);
        load_row(pd, row, step, forces[0] + row * stride, forces[1] + row * stride);
    }
    restore_denormals(before);
}

void pd_row_states(const struct pd *pd, size_t row, struct node_state *states)
{
    if (!pd->scratch.plain && !pd->body.damageable) {
        ISA_CHOOSE(lattice_states)(pd, row, states);
        return;
    }
    for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride; i++, slot++)
        if (pd->body.share[slot] > 0)
            states[i] = pd_node_state(pd, slot);
}
