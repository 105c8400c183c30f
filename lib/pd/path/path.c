#include "lib/pd/path/path.h"

#include "lib/pd/body/rigid.h"
#include "lib/pd/path/debris.h"

#include <string.h>

/* The one tolerance: the residual may hold this share of an increment's energy. */
static const double TOLERANCE = 1e-4;

/* An increment pays for at most this many horizons of crack, so that yield forces keep up with the
 * stress. The first one is this share of the energy that a square horizon holds at the strength. */
static const double LONGEST_INCREMENT = 0.75, FIRST_INCREMENT = 0.05;

/* The bonds' sum is in single precision, so no increment is less than this share of it. */
static const double RESOLVED = 1e-4;

/* Increments aim at this change of the load's logarithm, and one that changes it by the second
 * number is taken back. */
static const double LOAD_CHANGE = 0.12, TOO_STEEP = 0.4;

/* Where the load is level, an increment is at most this share of all that has been dissipated. That
 * finds a peak to within half a percent. */
static const double NEAR_PEAK = 0.3;

/* At this share of its loads no bond weakens further. */
static const double FEATHER = 1e-6;

/* A failed increment is tried again with a third of the energy. Under constant loads no load may be
 * low enough for the states of a small snap, and only one beyond it is borne. So the last attempt
 * leaps, by so many of the longest increments; but only from the start, where windows have room. */
enum { MAX_ATTEMPTS = 5, LEAP = 3 };

double path_stored_energy(const struct path_point *point)
{
    double sum = 0;
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        sum += point->factors[group] *
               (point->loads[group].of_forces + point->loads[group].of_reactions);
    return sum / 2;
}

static const struct pd_body *body_of(const struct path *path, size_t b)
{
    return &path->assembly.bodies[b].pd->body;
}

static double first_increment(const struct path *path)
{
    double least = INFINITY;
    for (size_t b = 0; b < path->assembly.body_count; b++) {
        const struct law *law = &body_of(path, b)->law;
        const double modulus = material_modulus(&body_of(path, b)->scene->problem->material);
        least = lower(least, law->cohesive ? square(law->strength * law->horizon) / modulus / 2
                                           : law->fracture_energy * law->horizon / 4);
    }
    return higher(FIRST_INCREMENT * least, RESOLVED * path->live);
}

/* If the bodies share it as they did the last one. */
static double longest_increment(const struct path *path)
{
    double longest = INFINITY;
    for (size_t b = 0; b < path->assembly.body_count; b++) {
        const struct law *law = &body_of(path, b)->law;
        const double length = law->horizon * sqrt(law->cohesive ? higher(law->opening, 1) : 1);
        longest = lower(longest,
                        LONGEST_INCREMENT * law->fracture_energy * length / path->body_shares[b]);
    }
    return longest;
}

/* One float rounds a displacement, and so puts an energy into the residual. */
static void choose_precision(struct path *path, double residual)
{
    const double rounding = 6e-8, margin = 30;

    for (size_t b = 0; b < path->assembly.body_count; b++) {
        struct pd *pd = path->assembly.bodies[b].pd;
        double sum = 0;
        for (size_t slot = 0; slot < pd->body.slots; slot++)
            sum += square(pd->state.u[0][slot]) + square(pd->state.u[1][slot]);
        pd_prepare(pd, margin * square(rounding) * sum *
                               material_modulus(&pd->body.scene->problem->material) >
                           residual);
    }
}

/* Keeps the state that is placed as the newest equilibrium. */
static void keep_state(struct path *path)
{
    double *const oldest = path->unknowns[1];
    descent_absorb_scale(&path->descent);
    path->unknowns[1] = path->unknowns[0];
    path->unknowns[0] =
        memcpy(oldest, path->descent.unknowns, path->assembly.length * sizeof *oldest);
    memcpy(path->factors[1], path->factors[0], sizeof *path->factors);
    memcpy(path->factors[0], path->descent.factors, sizeof *path->factors);
}

/* Puts the descent `onward` times the last increment beyond the newest equilibrium. */
static void foresee(struct path *path, double onward)
{
    struct descent *descent = &path->descent;
    for (size_t i = 0; i < path->assembly.length; i++)
        descent->unknowns[i] =
            path->unknowns[0][i] + onward * (path->unknowns[0][i] - path->unknowns[1][i]);
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        descent->factors[group] =
            path->factors[0][group] + onward * (path->factors[0][group] - path->factors[1][group]);
    descent->scale = 1;
}

/* What an increment is to do. */
struct increment {
    enum load_group group; /* whose factor is the unknown */
    double ceiling, energy;
};

static bool try_increment(struct path *path, struct increment increment, bool *found,
                          struct error *err)
{
    struct descent *descent = &path->descent;
    const double residual = TOLERANCE * higher(increment.energy, 10 * first_increment(path));

    foresee(path, 0);
    assembly_place(&path->assembly, descent->unknowns, descent->factors, 1);
    choose_precision(path, residual);
    for (size_t b = 0; b < path->assembly.body_count; b++)
        pd_lighten_debris(path->assembly.bodies[b].pd);
    descent_arm(descent);
    if (!descent_begin(descent, err))
        return false;

    foresee(path, path->has_trend ? lower(increment.energy / path->dissipated, 1) : 0);
    const struct descent_goal goal = {path->live + increment.energy,
                                      increment.ceiling / descent->factors[increment.group],
                                      residual};
    const bool is_beside = path->has_constant_loads && increment.group == GROUP_SCALED;
    *found = is_beside ? preloaded_descend(&path->search, descent, goal, increment.ceiling)
                       : descent_run(descent, goal, true);
    return true;
}

/* The change of the logarithm of the load, or of the force that goes with it if that is more. */
static double steepness(const struct path *path, enum load_group group)
{
    const double before = path->factors[0][group], now = path->assembly.factors[group];
    if (path->has_constant_loads && group == GROUP_SCALED)
        return (now - before) / (fabs(before) + path->search.reference);

    const double resisted = path->point.loads[group].of_reactions,
                 resists = assembly_work(&path->assembly, group).of_reactions;
    const bool is_driven =
        fabs(resisted) > fabs(path->point.loads[group].of_forces) && resists * resisted > 0;
    const double of_load = log(now / before), of_force = is_driven ? log(resists / resisted) : 0;
    return fabs(of_force) > fabs(of_load) ? of_force : of_load;
}

/* Sets each body's share of what has been dissipated since the newest equilibrium. */
static void share_out(struct path *path, double energy)
{
    for (size_t b = 0; b < path->assembly.body_count; b++) {
        const double own =
            pd_dissipation(path->assembly.bodies[b].pd, 1).dissipated - path->body_energies[b];
        path->body_shares[b] = clamp(own / energy, 0, 1);
    }
}

/* The bonds remember the state that is placed. Those that the paper's law loses leave its sum. */
static void commit(struct path *path)
{
    double now = 0, kept = 0;

    for (size_t b = 0; b < path->assembly.body_count; b++) {
        struct pd *pd = path->assembly.bodies[b].pd;
        now += pd_dissipation(pd, 1).dissipated;
        pd_commit(pd);
        kept += path->body_energies[b] =
            pd_dissipation(pd, body_of(path, b)->law.cohesive ? FEATHER : 1).dissipated;
        pd_dissipation(pd, 1);
    }

    const bool loses = !body_of(path, 0)->law.cohesive;
    path->point.released += loses ? now - kept : 0;
    path->dissipated = (loses ? now : kept) - path->live;
    path->live = kept;
    keep_state(path);
}

static void book(struct path *path)
{
    struct path_point *point = &path->point;
    const bool is_unbooked = point->work == 0 && point->fracture > 0;

    for (enum load_group group = 0; group < GROUP_COUNT; group++) {
        const struct load_work before = point->loads[group],
                               now = assembly_work(&path->assembly, group);
        const double factor = path->factors[0][group];
        point->work +=
            (point->factors[group] + factor) / 2 * (now.of_forces - before.of_forces) +
            (before.of_reactions + now.of_reactions) / 2 * (factor - point->factors[group]);
        point->loads[group] = now;
        point->factors[group] = factor;
    }
    point->sensitivity = path->search.sensitivity;
    point->fracture = higher(point->released + path->live, point->fracture);
    if (is_unbooked)
        point->work = path_stored_energy(point) + point->fracture;
}

static void size_next_increment(struct path *path, double energy, double change)
{
    const double total = path->point.released + path->live, rise = change * total / energy;
    const double next = energy * clamp(LOAD_CHANGE / fabs(change), 0.5, 2);
    const double share = clamp(rise / LOAD_CHANGE, NEAR_PEAK, 2);
    path->point.increment = lower(next, higher(share * total, first_increment(path)));
}

/* Without booking it. */
static bool take_increment(struct path *path, struct increment increment, enum advance *result,
                           struct error *err)
{
    const bool may_leap = path->has_constant_loads && !path->is_on_path;
    const double leap = LEAP * longest_increment(path);

    for (size_t attempt = 0; attempt < MAX_ATTEMPTS + (may_leap ? 1U : 0U); attempt++) {
        bool found;
        increment.energy =
            attempt < MAX_ATTEMPTS ? lower(increment.energy, longest_increment(path)) : leap;
        if (!try_increment(path, increment, &found, err))
            return false;

        const bool borne =
            path->assembly.factors[increment.group] >= increment.ceiling * (1 - 1e-9);
        const double change = steepness(path, increment.group);
        if (found && !borne)
            share_out(path, increment.energy);

        const bool is_rash = change < -TOO_STEEP || increment.energy > 2 * longest_increment(path);
        if (!found || (is_rash && !borne && attempt + 1 < MAX_ATTEMPTS)) {
            increment.energy /= 3;
            path->has_trend &= found;
            continue;
        }

        commit(path);
        path->has_trend = !borne && path->is_on_path;
        path->is_on_path = true;
        if (!borne)
            size_next_increment(path, increment.energy, change);
        else if (path->dissipated < first_increment(path))
            path->point.increment = 0; /* it may be a new crack that starts next */
        *result = borne ? ADVANCE_BORNE : ADVANCE_YIELDED;
        return true;
    }

    foresee(path, 0);
    assembly_place(&path->assembly, path->descent.unknowns, path->descent.factors, 1);
    *result = ADVANCE_STUCK;
    return true;
}

/* Finds the state under these factors, with the bonds as they remember. */
static bool solve_secant(struct path *path, const double factors[GROUP_COUNT], struct error *err)
{
    struct descent *descent = &path->descent;
    memcpy(descent->factors, factors, sizeof descent->factors);
    descent->scale = FEATHER;

    for (size_t b = 0; b < path->assembly.body_count; b++) {
        pd_prepare(path->assembly.bodies[b].pd, true);
        pd_lighten_debris(path->assembly.bodies[b].pd);
    }
    const struct descent_goal goal = {INFINITY, FEATHER, square(FEATHER) * first_increment(path)};
    if (!descent_begin(descent, err))
        return false;
    if (!descent_run(descent, goal, false) &&
        path->point.fracture == 0) /* else an increment may yet do it */
        return FAIL(err, "PD finds no elastic equilibrium; the loads may not balance on its nodes, "
                         "or a piece may have come loose");

    descent->scale = 1;
    keep_state(path);
    for (size_t b = 0; b < path->assembly.body_count; b++)
        pd_scale_motion(path->assembly.bodies[b].pd, 1 / FEATHER);
    path->has_trend = path->is_on_path = false;
    return true;
}

static enum load_group rising_group(const struct path *path)
{
    return path_is_preloading(path) ? GROUP_CONSTANT : GROUP_SCALED;
}

static double owed_energy(const struct path *path)
{
    return path->point.fracture - path->point.released - path->live;
}

bool path_owes(const struct path *path)
{
    return owed_energy(path) > first_increment(path);
}

bool path_catch_up(struct path *path, struct error *err)
{
    const double planned = path->point.increment;
    const enum load_group group = rising_group(path);
    const double load = path->factors[0][group];
    const struct increment increment = {group, load + fabs(load) + path->search.reference,
                                        owed_energy(path)};
    enum advance result;

    if (!take_increment(path, increment, &result, err))
        return false;
    if (result != ADVANCE_YIELDED || !path_owes(path))
        path->point.released += owed_energy(path);
    path->point.increment = planned;
    return true;
}

void path_settle(const struct path *path)
{
    struct pd *pd = path->assembly.bodies[0].pd;
    const struct scene *scene = pd->body.scene;

    for (size_t part = 0; !pd->body.region && part < scene->part_count; part++)
        if (scene->parts[part].free_count)
            pd_remove_motions(&pd->body, &pd->state, part, scene->parts[part].free,
                              scene->parts[part].free_count);
}

bool path_start(struct path *path, struct pd *bodies, size_t body_count,
                const struct surroundings *outside, struct path_point point, double reference,
                struct error *err)
{
    const struct scene *scene = bodies->body.scene;
    *path = (struct path){.point = point,
                          .search = {.reference = reference,
                                     .sensitivity = point.sensitivity > 0 ? point.sensitivity : 1},
                          .has_constant_loads = problem_has_group(scene->problem, GROUP_CONSTANT)};

    if (!outside->field_count && !scene_check_balance(scene, err))
        return false;
    for (size_t part = 0; !outside->field_count && part < scene->part_count; part++)
        if (scene->parts[part].free_count)
            pd_balance_loads(&bodies->body, part);

    path->assembly = assembly_new(bodies, body_count, outside);
    path->descent = descent_new(&path->assembly);
    path->body_shares = allocate(body_count, sizeof(double));
    path->body_energies = allocate(body_count, sizeof(double));
    for (size_t k = 0; k < 2; k++)
        path->unknowns[k] = allocate_aligned(path->assembly.length, sizeof(double));
    for (size_t b = 0; b < body_count; b++)
        bodies[b].scratch.reversible = true;

    /* A load that has yet to rise starts from one that tells the stress's direction. */
    if (point.factors[rising_group(path)] == 0 &&
        (!path->has_constant_loads || path_is_preloading(path)))
        point.factors[rising_group(path)] = path_is_preloading(path) ? 1 : reference;
    if (!solve_secant(path, point.factors, err))
        return false;

    for (size_t b = 0; b < body_count; b++) {
        path->live += path->body_energies[b] = pd_dissipation(&bodies[b], FEATHER).dissipated;
        path->body_shares[b] = 1 / (double)body_count;
        pd_dissipation(&bodies[b], 1);
    }
    if (!path_owes(path))
        path->point.released += owed_energy(path);
    return true;
}

void path_free(struct path *path)
{
    for (size_t b = 0; b < path->assembly.body_count; b++)
        path->assembly.bodies[b].pd->scratch.reversible = false;
    descent_free(&path->descent);
    assembly_free(&path->assembly);
    free(path->body_shares);
    free(path->body_energies);
    free(path->unknowns[0]);
    free(path->unknowns[1]);
    *path = (struct path){0};
}

bool path_advance(struct path *path, double ceiling, double rise, enum advance *result,
                  struct error *err)
{
    const enum load_group group = rising_group(path);
    const double load = path->factors[0][group];
    const double base = group == GROUP_SCALED && path->has_constant_loads
                            ? fabs(load) + path->search.reference
                            : load;
    const double top = group == GROUP_CONSTANT ? 1 : ceiling;
    const struct increment increment = {group, lower(load + (rise - 1) * base, top),
                                        path->point.increment > 0 ? path->point.increment
                                                                  : first_increment(path)};

    if (!take_increment(path, increment, result, err))
        return false;
    if (*result == ADVANCE_STUCK)
        return true;

    /* The scale has left the factors within their tolerance of what is prescribed. */
    if (*result == ADVANCE_BORNE)
        path->factors[0][group] = increment.ceiling;
    if (group == GROUP_SCALED)
        path->factors[0][GROUP_CONSTANT] = path->has_constant_loads;
    book(path);
    return true;
}
