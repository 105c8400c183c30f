#include "lib/couple/review.h"

/* A zone keeps its horizon until its tips call for one this much finer, or for twice as much. */
static const double TOO_COARSE = 1.4;

/* A zone in which no crack is about to grow is forgotten, if it has less than this share of all the
 * energy that has been dissipated. */
static const double MINOR = 0.01;

/* Where faces touch, a horizon is at least this share of the longest crack, which PD has. */
static const double OF_SHUT_CRACK = 0.04;

static bool may_move(const struct review *review)
{
    return review->problem->pd.extent != EXTENT_BODY && !review->problem->has_window &&
           !review->faces_touch;
}

static void match_seeds(struct review *review, const struct damage *damage)
{
    for (size_t s = 0; s < review->seeds.count; s++)
        review->zone_of_seed[s] =
            zones_near(review->zones, damage->bonds, review->seeds.items[s].point);
}

static void find_zones(struct review *review, const struct damage *damage)
{
    free(review->zones.items);
    review->zones = zones_find(review->problem, damage);
    match_seeds(review, damage);
}

/* A tip whose process zone has formed, and has room for as much again on either side, has the same
 * one on any lattice. */
static bool is_steady(const struct review *review, size_t s)
{
    const struct seed *seed = &review->seeds.items[s];
    if (!review->wanted[s] || seed->crack == NONE || review->zone_of_seed[s] == NONE)
        return false;

    const struct zone *zone = &review->zones.items[review->zone_of_seed[s]];
    const double length = zone_length(review->problem, zone->horizon);
    return zone->energy > review->problem->material.fracture_energy * length &&
           seed->clearance > 2 * length;
}

static size_t count_drawn(const struct review *review, struct vec axis)
{
    size_t count = 0;
    for (size_t s = 0; review->problem->growth.path == PATH_FREE && s < review->seeds.count; s++)
        count += is_steady(review, s) && lattice_draws(axis, review->seeds.items[s].guide);
    return count;
}

static bool is_minor(const struct zone *zone, const struct damage *damage)
{
    return zone->energy < MINOR * damage->point.fracture;
}

static bool may_all_retire(const struct review *review, const struct damage *damage)
{
    bool may = true;
    for (size_t z = 0; z < review->zones.count; z++) {
        const struct zone *zone = &review->zones.items[z];
        bool has_steady_tip = false;
        for (size_t s = 0; s < review->seeds.count; s++)
            has_steady_tip |= review->zone_of_seed[s] == z && is_steady(review, s);
        may &= is_minor(zone, damage) || (has_steady_tip && zone_is_open(zone));
    }
    return may;
}

/* Turns the lattice away from the cracks that its rows would draw. Returns whether it did. */
static bool turn_lattice(struct review *review, struct damage *damage)
{
    const struct problem *problem = review->problem;
    const size_t drawn = count_drawn(review, review->zones.axis);
    if (!drawn || !problem_loop_is_cohesive(problem))
        return false;
    if (!may_move(review) || problem->body.mirror_count) {
        report_warning(
            "a crack runs near a row of PD's lattice, which cannot be turned in this case, so it "
            "may be drawn a few degrees towards that row; compare with growth by=k");
        return false;
    }

    struct vec ways = {0, 0};
    for (size_t s = 0; s < review->seeds.count; s++)
        if (is_steady(review, s))
            ways = add(ways, fourfold(review->seeds.items[s].guide));
    const struct vec axis = lattice_axis_across(ways);
    if (count_drawn(review, axis) >= drawn || !may_all_retire(review, damage))
        return false;

    damage->turn = angle_from(lattice_axis(problem), axis);
    find_zones(review, damage);
    return true;
}

/* The rung of the ladder at or below a horizon. */
static double rung_below(const struct problem *problem, double horizon)
{
    const double usual = problem_horizon(problem);
    return usual * exp2(floor(log2(horizon / usual) + 1e-6));
}

/* The horizon of all windows, where they have only one; else 0. */
static double only_horizon(const struct review *review)
{
    const struct problem *problem = review->problem;
    const bool is_fixed = problem->pd.horizon > 0 || problem->has_window ||
                          problem->pd.extent == EXTENT_BODY || !problem_loop_is_cohesive(problem);
    if (is_fixed)
        return problem_horizon(problem);
    if (!review->faces_touch)
        return 0;

    double horizon =
        problem->material.strength > 0 || !problem->cracks.count ? problem_horizon(problem) : 0;
    for (size_t c = 0; c < problem->cracks.count; c++)
        horizon = higher(horizon, OF_SHUT_CRACK * polyline_length(&problem->cracks.items[c]));
    return rung_below(problem, horizon);
}

/* A zone gets the finest horizon that its growing tips call for. Returns whether it has a seed that
 * is wanted. */
static bool review_zone(struct review *review, size_t z, double only, const struct damage *damage)
{
    struct zone *zone = &review->zones.items[z];
    double called_for = INFINITY;
    bool is_live = false, has_tip = false;

    for (size_t s = 0; s < review->seeds.count; s++) {
        const struct seed *seed = &review->seeds.items[s];
        if (review->zone_of_seed[s] != z)
            continue;
        is_live |= review->wanted[s];
        has_tip |= seed->crack != NONE;
        if (review->wanted[s] && seed->crack != NONE)
            called_for = lower(called_for, seed->horizon);
    }

    /* Round a crack that has run through, a weak lattice would start others too early. */
    const bool is_done = !has_tip && lattice_is_weak(review->problem, zone->horizon);
    const bool is_idle = !is_live && !review->was_whole && is_minor(zone, damage);
    const bool misfits = isfinite(called_for) && (called_for >= 2 * zone->horizon ||
                                                  TOO_COARSE * called_for < zone->horizon);
    zone->retires |= only > 0 && !same_horizon(zone->horizon, only);
    zone->retires |= may_move(review) && (is_idle || (is_done && zone_is_open(zone)));
    zone->retires |= misfits && only == 0 && zone_is_open(zone);

    for (size_t s = 0; !zone->retires && s < review->seeds.count; s++)
        if (review->zone_of_seed[s] == z)
            review->seeds.items[s].horizon = zone->horizon;
    return is_live;
}

/* A zone that has unloaded stays only while it holds no coarser window back, and no finer one. */
static void choose_horizons(struct review *review, const struct damage *damage)
{
    const struct problem *problem = review->problem;
    const double only = only_horizon(review);
    bool *is_live = allocate(review->zones.count, sizeof *is_live);

    for (size_t z = 0; z < review->zones.count; z++)
        is_live[z] = review_zone(review, z, only, damage);

    for (size_t s = 0; s < review->seeds.count; s++) {
        struct seed *seed = &review->seeds.items[s];
        seed->horizon = only > 0 ? only : rung_below(problem, seed->horizon);
        for (size_t z = 0; review->wanted[s] && z < review->zones.count; z++)
            review->zones.items[z].retires |=
                !is_live[z] && !same_horizon(review->zones.items[z].horizon, seed->horizon);
    }
    review->coarsest_contact =
        only > 0 ? only
                 : rung_below(problem, problem_tip_horizon(problem, 0, problem->body.size,
                                                           problem->body.size));
    free(is_live);
}

bool review_zones(struct review *review, struct damage *damage, struct error *err)
{
    const struct problem *problem = review->problem;
    review->zone_of_seed = allocate(review->seeds.count, sizeof *review->zone_of_seed);

    find_zones(review, damage);
    const bool has_turned = turn_lattice(review, damage);
    for (size_t z = 0; z < review->zones.count; z++)
        review->zones.items[z].retires = has_turned;
    choose_horizons(review, damage);

    const bool ok = !may_move(review) || review->was_whole ||
                    zones_shed_wakes(&review->zones, problem, damage, err);
    match_seeds(review, damage);
    return ok;
}

void review_free(struct review *review)
{
    free(review->zones.items);
    free(review->zone_of_seed);
}
