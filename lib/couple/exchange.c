#include "lib/couple/exchange.h"

#include "lib/couple/reach.h"
#include "lib/crack/obstacle.h"
#include "lib/pd/solve/correction.h"

/* The most by which the load rises in an increment, so that yield forces keep up with it. */
static const double RISE = 1.25;

/* A cycle has at most so many increments that dissipate, and so gives a picture now and then. A
 * pressure follows its crack only between cycles, so it gets the second number. */
enum { MOST_INCREMENTS = 24, WITH_PRESSURE = 3 };

/* As shares of its peak: the force at which a crack that runs through ends the run; the one at
 * which it does once the path goes no further, as pieces are loose; and the one at which anything
 * does. */
static const double FALLEN = 0.05, TAIL = 0.2, SPENT = 1e-3;

/* The share of the work by which the energy may be out of balance without a warning. */
static const double BALANCED = 0.05;

static bool has_face_pressure(const struct problem *problem)
{
    bool pressed = false;
    for (size_t l = 0; l < problem->load_count; l++)
        pressed |= problem->loads[l].kind == &KIND_CRACK_PRESSURE;
    return pressed;
}

/* On material that is still whole, the pressures on both faces cancel. So they can wait for the
 * crack along the way that it is foreseen to go. */
struct polylines exchange_loaded_cracks(const struct problem *problem, const struct plan *plan,
                                        const struct polylines *cracks,
                                        const struct polylines *notches)
{
    if (!has_face_pressure(problem))
        return polylines_copy(notches);

    struct polylines loaded = polylines_copy(cracks);
    for (const struct seed *seed = plan->seeds.items; seed != plan->seeds.items + plan->seeds.count;
         seed++) {
        if (seed->crack >= cracks->count || seed->window == NONE)
            continue;

        const double horizon = plan->windows[seed->window].lattice.spacing * problem->pd.ratio;
        const struct segment way = {seed->point,
                                    along(seed->point, seed->guide, WITH_PRESSURE * horizon)};
        struct polyline *line = &loaded.items[seed->crack];
        if (!seed->end)
            polyline_reverse(line);
        polyline_add(line,
                     segment_at(way, lower(0.9 * obstacle_ahead(cracks, &problem->body, way), 1)));
        if (!seed->end)
            polyline_reverse(line);
    }
    return loaded;
}

static void list_bonds(struct exchange *x)
{
    x->damage->bonds.count = 0;
    for (size_t w = 0; w < x->plan->window_count; w++)
        pd_list_weakened(&x->bodies[w].body, &x->bodies[w].state, &x->damage->bonds);
}

static double listed_energy(struct weakened_bonds bonds)
{
    double sum = 0;
    for (size_t b = 0; b < bonds.count; b++)
        sum += bonds.items[b].energy;
    return sum;
}

/* Those that a notch has come to cut drop out. */
static bool restore_bonds(struct exchange *x, struct error *err)
{
    struct damage *damage = x->damage;
    const double before = listed_energy(damage->bonds);
    size_t found = 0;

    for (size_t w = 0; w < x->plan->window_count; w++)
        found += pd_resume(&x->bodies[w], damage->bonds);
    if (found != damage->bonds.count)
        return FAIL(err,
                    "%zu of the weakened bonds are not between these nodes; run bc-extract again",
                    damage->bonds.count - found);

    list_bonds(x);
    damage->point.released += before - listed_energy(damage->bonds);
    return true;
}

static bool leaves_stop_box(const struct exchange *x)
{
    const struct weakened_bonds *bonds = &x->damage->bonds;

    for (const struct weakened_bond *bond = bonds->items;
         x->problem->has_stop && bond != bonds->items + bonds->count; bond++) {
        const struct vec middle = segment_at(bond->ends, 0.5);
        const double slack = bond->horizon / x->problem->pd.ratio;
        if (damage_marks_crack(bond, slack) &&
            !box_holds(box_grown(x->problem->stop, slack), middle))
            return true;
    }
    return false;
}

static bool shows_growth(const struct exchange *x)
{
    struct growth growth =
        damage_trace(x->problem, &x->damage->notches, x->damage->bonds, RESISTANCE_HARDENS);
    const bool grows = growth.count > 0;
    growth_free(&growth);
    return grows;
}

static void drop_last_row(struct curve_rows *rows)
{
    free(rows->items[--rows->count].instruments);
}

static enum resistance resistance_at(const struct damage *damage, double borne, bool yielded)
{
    const bool may_have_fallen = yielded || damage->resistance == RESISTANCE_FALLEN;
    if (may_have_fallen && borne < FALLEN * damage->peak)
        return RESISTANCE_FALLEN;
    return borne < TAIL * damage->peak ? RESISTANCE_FADES : RESISTANCE_SOFTENS;
}

/* Books the point that the path has reached. */
static void take_stock(struct exchange *x, struct path *path, bool was_preloading, bool yielded)
{
    struct progress *progress = &x->progress;
    const struct path_point *point = &path->point;
    const struct curve_row row = curve_row_read(path);
    const bool is_step_load = row.load >= x->plan->target;
    const bool has_strength = x->problem->material.strength > 0;

    list_bonds(x);
    if (!progress->cracked && x->plan->awaits_onset && shows_growth(x)) {
        progress->cracked = true;
        progress->onset = has_strength ? row.load : higher(row.load, progress->peak);
    }

    /* Follow mode has every point. But without a strength the rise to the first peak is PD's own
     * affair, and each point of it takes the place of the one before. */
    const bool is_rising =
        !has_strength && x->plan->awaits_onset && !progress->cracked && row.load > progress->peak;
    if (x->ends_on_rise && row.load > progress->peak)
        drop_last_row(&x->rows);
    const bool counts =
        is_step_load || yielded || (isinf(x->plan->target) && !path_is_preloading(path));
    x->ends_on_rise = counts && is_rising && !is_step_load;
    if (counts)
        APPEND(x->rows.items, x->rows.count, row);
    else
        free(row.instruments);

    const double borne = was_preloading ? point->factors[GROUP_CONSTANT] : row.force;
    x->damage->peak =
        was_preloading && !path_is_preloading(path) ? 0 : higher(x->damage->peak, borne);
    x->damage->resistance = resistance_at(x->damage, borne, yielded);
    progress->spent =
        yielded && (borne < SPENT * x->damage->peak || (row.load <= 0 && !was_preloading));

    progress->load = row.load;
    progress->peak = higher(progress->peak, row.load);
    progress->growing |= yielded;
    progress->imbalance =
        higher(progress->imbalance, fabs(row.work - row.strain - row.fracture) / fabs(row.work));
}

static bool follow_path(struct exchange *x, struct path *path, struct reaches *reaches,
                        struct error *err)
{
    const size_t most = has_face_pressure(x->problem) ? WITH_PRESSURE : MOST_INCREMENTS;
    const double ceiling = lower(x->plan->target, x->plan->limit);

    for (size_t count = 0; count < most;) {
        const bool was_preloading = path_is_preloading(path);
        enum advance result;
        if (!path_advance(path, ceiling, RISE, &result, err))
            return false;
        if (result == ADVANCE_STUCK) {
            x->progress.stuck = true;
            if (x->damage->resistance == RESISTANCE_FADES)
                x->damage->resistance = RESISTANCE_FALLEN;
            return true;
        }

        take_stock(x, path, was_preloading, result == ADVANCE_YIELDED);
        count += result == ADVANCE_YIELDED;
        report_progress("following the cracks", (double)count / (double)most);

        /* A load that rises by itself after growth may start a crack that has no window. */
        const bool is_reloading =
            count > 0 && result == ADVANCE_BORNE && !was_preloading && !reaches->is_everywhere;
        const bool has_arrived = !path_is_preloading(path) && x->progress.load >= ceiling;
        const bool has_fallen = x->progress.spent || damage_severs(x->problem, x->damage);
        if (reaches_follow(reaches, x->plan, x->damage->bonds) || is_reloading || has_arrived ||
            has_fallen || leaves_stop_box(x))
            break;
    }
    return true;
}

/* Not beside constant loads: a chip that they press off would seem to be the body's end. */
static bool is_hardening(const struct curve_rows *rows, const struct path *path)
{
    return !path->has_constant_loads && rows->count > 1 &&
           rows->items[rows->count - 1].force > rows->items[rows->count / 2].force;
}

static bool find_feedback(struct exchange *x, const struct path *path, struct error *err)
{
    struct polylines cracks;
    const bool ok = damage_cracks(x->problem, x->damage, &cracks, err);

    x->feedback = (struct feedback){.load = path->point.factors[GROUP_SCALED],
                                    .length = cracks_length(&cracks),
                                    .strain = x->problem->material.thickness *
                                              path_stored_energy(&path->point)};
    for (size_t w = 0; ok && w < x->plan->window_count && !path_is_preloading(path); w++)
        x->feedback.opening += pd_add_corrections(&x->bodies[w], &cracks, &x->feedback.forces);
    polylines_free(&cracks);
    return ok;
}

bool exchange_run(struct exchange *x, struct error *err)
{
    struct path path = {0};
    if (!restore_bonds(x, err))
        return false;

    struct reaches reaches = reaches_new(x->plan, x->bodies, x->damage->bonds);
    x->progress = (struct progress){.load = x->damage->point.factors[GROUP_SCALED]};
    bool ok = path_start(&path, x->bodies, x->plan->window_count, x->outside, x->damage->point,
                         x->plan->reference, err);

    while (ok && path_owes(&path) && (ok = path_catch_up(&path, err))) {
        list_bonds(x);
        reaches_follow(&reaches, x->plan, x->damage->bonds);
    }
    ok = ok && follow_path(x, &path, &reaches, err);

    if (x->ends_on_rise)
        drop_last_row(&x->rows);
    if (ok) {
        list_bonds(x);
        x->damage->point = path.point;
        x->damage->begun = true;
        if (x->damage->resistance != RESISTANCE_FALLEN && is_hardening(&x->rows, &path))
            x->damage->resistance = RESISTANCE_HARDENS;
        x->progress.fracture = path.point.fracture;
        x->progress.released = path.point.released;
        path_settle(&path);
        ok = find_feedback(x, &path, err);
    }
    if (ok && x->progress.imbalance > BALANCED)
        report_warning("near load %.4g the energy does not balance: stored and dissipated energy "
                       "are %.2g%% off the work done, so the curve is in doubt from there on",
                       x->progress.load, 100 * x->progress.imbalance);

    reaches_free(&reaches);
    path_free(&path);
    return ok;
}

void exchange_free(struct exchange *x)
{
    for (size_t r = 0; r < x->rows.count; r++)
        free(x->rows.items[r].instruments);
    free(x->rows.items);
    free(x->feedback.forces.items);
}
