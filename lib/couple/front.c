#include "lib/couple/front.h"

#include "lib/geometry/mirror.h"
#include "lib/pd/solve/band.h"

/* In horizons: how far a band reaches past its seed, and its half-width where PD is to steer. */
static const double BAND_REACH = 6, STEERING_WIDTH = 4;

/* In horizons: the PUM's tip stays the first behind the front, and moves by no less than the
 * second. A front beyond the third has outrun it. */
static const double LAG = 0.5, LEAST_ADVANCE = 0.25, FAR = 2;

/* In horizons: PD resolves no thinner ligament, nor one that holds less energy. */
static const double LIGAMENT = 1.5;

/* Bonds that have less than the first share of their energy left count as lost. So does all before
 * them if it has less than the second share left, since a few bonds round a kink never open. */
static const double SPENT = 0.015, PASSED = 0.1;

/* Where PD steers, it chooses among directions this far apart, so many to each side. */
static const double STEERING_STEP = 2 * DEGREE;
enum { STEERING_STEPS = 40 };

/* The front is where this share of the bonds across the line weaken. Where PD steers, its crack
 * strays from the line, and one row off it opens only half of them. */
static const double FRONT = 0.5, STRAYED_FRONT = 0.25;

/* Nor are they all lost then, so the paper's law is taken as spent this many horizons behind the
 * front. */
static const double BRITTLE_ZONE = 2;

/* The bonds round one point of the line. */
struct front_station {
    double capacity, weakening, energy;
};

static bool pd_steers(const struct problem *problem)
{
    return problem->pd.align != ALIGN_KINK && problem->growth.path == PATH_FREE;
}

/* 0 for a crack that has reached an edge or another crack. */
static double way_to_obstacle(const struct pd *pd, const struct seed *seed, struct vec guide)
{
    const struct domain *domain = &pd->body.scene->domain;
    bool has_tip = seed->crack == NONE;
    for (size_t t = 0; t < domain->tip_count; t++)
        has_tip |= domain->tips[t].crack == seed->crack && domain->tips[t].end == seed->end;

    const double reach = BAND_REACH * pd->body.law.horizon;
    struct segment onward = {seed->point, along(seed->point, guide, reach)};
    const size_t mirror = mirror_along(&domain->body, onward);
    if (mirror != NONE) { /* look a hair inside it */
        const struct vec hair = scale(left_of(segment_direction(domain->body.mirrors[mirror])),
                                      domain->body.tolerance / 2);
        onward = (struct segment){add(onward.a, hair), add(onward.b, hair)};
    }
    const double hit =
        segments_first_crossing(&domain->barriers, onward, domain->body.tolerance / reach);
    return !has_tip ? 0 : hit <= 1 ? hit * reach : HUGE_VAL;
}

static struct polyline line_towards(const struct pd *pd, struct seed seed,
                                    const struct polylines *cracks, struct vec guide)
{
    const double onward =
        lower(way_to_obstacle(pd, &seed, guide), BAND_REACH * pd->body.law.horizon);
    seed.guide = guide;
    return seed_line(&seed, cracks, onward);
}

void front_lay_band(struct pd *pd, const struct seed *seed, const struct polylines *cracks)
{
    const struct polyline line = line_towards(pd, *seed, cracks, seed->guide);
    const bool wide = pd_steers(pd->body.scene->problem) && seed->crack != NONE;
    pd_add_band(pd, &line, (wide ? STEERING_WIDTH : 1) * pd->body.law.horizon, !wide);
    free(line.points);
}

/* The direction from the tip across which the bonds have taken the most. */
static struct vec steer(const struct pd *pd, const struct seed *seed)
{
    struct vec best = seed->guide;
    double most = 0;
    for (int k = 0; k <= 2 * STEERING_STEPS; k++) {
        const int turn = k % 2 ? (k + 1) / 2 : -k / 2; /* from straight ahead outwards */
        const struct vec guide = from_frame(heading(turn * STEERING_STEP), seed->guide);
        struct vec ray[2] = {seed->point,
                             along(seed->point, guide, BAND_REACH * pd->body.law.horizon)};
        const struct crossings bonds = pd_crossings(pd, &(struct polyline){2, ray});
        double taken = 0;
        for (size_t b = 0; b < bonds.count; b++)
            taken += bonds.items[b].dissipated;
        best = taken > most ? guide : best;
        most = higher(most, taken);
        free(bonds.items);
    }
    return best;
}

/* Shares each bond between the two stations beside it, which are `gap` apart. */
static struct front_station *stations_of(struct crossings bonds, double gap, size_t count)
{
    struct front_station *stations = allocate(count + 1, sizeof *stations);
    for (const struct crossing *bond = bonds.items; bond != bonds.items + bonds.count; bond++) {
        const size_t before = least((size_t)(bond->arc / gap), count - 1);
        const double past = bond->arc / gap - (double)before;
        for (size_t side = 0; side < 2; side++) {
            struct front_station *station = &stations[before + side];
            const double share = side ? past : 1 - past;
            station->capacity += share * bond->capacity;
            station->weakening += bond->weakening ? share * bond->capacity : 0;
            station->energy += share * bond->energy;
        }
    }
    return stations;
}

/* In stations: where, from `first` on, the weakening bonds first are less than the share `edge`. */
static double find_front(const struct front_station *stations, size_t first, size_t count,
                         double edge)
{
    double share = edge;
    for (size_t k = first; k < count; k++) {
        const double before = share;
        share = stations[k].capacity > 0 ? stations[k].weakening / stations[k].capacity : before;
        if (share < edge)
            return k == first ? 0 : (double)k - (edge - share) / (before - share);
    }
    return (double)count;
}

static size_t count_spent(const struct front_station *stations, size_t count)
{
    size_t spent = 0;
    double capacity = 0, energy = 0;
    for (size_t k = 0; k < count; k++) {
        capacity += stations[k].capacity;
        energy += stations[k].energy;
        if (stations[k].energy >= (1 - SPENT) * stations[k].capacity &&
            energy >= (1 - PASSED) * capacity)
            spent = k + 1;
    }
    return spent;
}

struct zone_front front_read(const struct pd *pd, const struct seed *seed,
                             const struct polylines *cracks)
{
    const bool steered = pd_steers(pd->body.scene->problem) && seed->crack != NONE;
    const struct vec guide = steered ? steer(pd, seed) : seed->guide;
    const struct polyline line = line_towards(pd, *seed, cracks, guide);
    const struct crossings bonds = pd_crossings(pd, &line);
    const double gap = pd->body.law.spacing, bridged = seed->zone.bridged;
    const size_t count = (size_t)(polyline_length(&line) / gap) + 1;
    struct front_station *stations = stations_of(bonds, gap, count);

    const double reached =
        find_front(stations, (size_t)(bridged / gap), count, steered ? STRAYED_FRONT : FRONT);
    struct zone_front front = {.guide = guide,
                               .weakened = higher(gap * reached - bridged, 0),
                               .spent = gap * higher((double)count_spent(stations, count) - 1, 0),
                               .obstacle = way_to_obstacle(pd, seed, guide),
                               .steered = steered};
    if (steered && !pd->body.law.cohesive)
        front.spent =
            higher(front.spent, bridged + front.weakened - BRITTLE_ZONE * pd->body.law.horizon);
    for (const struct crossing *bond = bonds.items; bond != bonds.items + bonds.count; bond++) {
        front.taken += bond->dissipated;
        front.released += bond->arc < front.spent ? bond->dissipated : 0;
        front.dropped += bond->arc < front.spent ? bond->energy - bond->dissipated : 0;
        front.remaining += bond->capacity - bond->dissipated;
        front.breaking |= bond->lost;
    }
    free(stations);
    free(bonds.items);
    free(line.points);
    return front;
}

bool front_is_far(const struct zone_front *front, double horizon)
{
    return front->weakened > FAR * horizon && front->obstacle > (LIGAMENT + 1) * horizon;
}

/* A tip stops a ligament short of an obstacle, until the front has reached that. */
static double advance_of(const struct zone_front *front, double horizon, double longest)
{
    if (front->weakened > 0 && front->weakened >= front->obstacle - LAG * horizon)
        return front->obstacle;
    const double advance = lower(front->weakened - LAG * horizon,
                                 lower(longest, front->obstacle - LIGAMENT * horizon));
    return advance >= LEAST_ADVANCE * horizon ? advance : 0;
}

double front_move_seed(const struct zone_front *front, const struct law *law, struct seed *seed,
                       const struct polylines *cracks)
{
    const double horizon = law->horizon, taken = seed->zone.taken;
    const double longest = seed_longest_step(seed, cracks) * horizon;
    seed->guide = front->guide;

    const bool is_through = isfinite(front->obstacle) && front->breaking &&
                            front->remaining < LIGAMENT * horizon * law->fracture_energy;
    if (is_through) {
        seed->advance = front->obstacle;
        seed->zone = (struct zone){0};
        return taken;
    }

    seed->advance = advance_of(front, horizon, longest + LAG * horizon);
    const double length = seed->zone.bridged + seed->advance;
    const double spent = lower(front->spent, length);
    const double share = spent > 0 ? spent / front->spent : 0;
    seed->zone.bridged = length - spent;
    const double with_strays = front->steered && front->taken > 0 ? taken / front->taken : 1;
    seed->zone.taken = higher(taken - share * with_strays * front->released, 0);
    return taken - seed->zone.taken + share * front->dropped;
}
