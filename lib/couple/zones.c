#include "lib/couple/zones.h"

#include "lib/base/sort.h"
#include "lib/geometry/mirror.h"

/* In horizons: bonds this near to each other, or to a point, belong together. */
static const double TOGETHER = 2;

/* In horizons: no bond that a crack has weakened is further beside it. */
static const double BESIDE = 3;

/* In Irwin's lengths: how far behind its tip a crack is nearly free, and by how much the tip is
 * ahead of the length that the dissipated energy pays for. The second is measured: with it, the
 * energy balances across a retirement. */
static const double FREE_BEHIND = 1.25, UNPAID = 0.26;

/* A zone with this share of its energy in shut bonds stays, as a notch would not bear their
 * pressure. */
static const double SHUT = 0.05;

static struct box box_of(const struct weakened_bond *bond, struct vec axis)
{
    return segment_box(
        (struct segment){to_frame(bond->ends.a, axis), to_frame(bond->ends.b, axis)});
}

static bool zones_meet(const struct zone *a, const struct zone *b)
{
    return same_horizon(a->horizon, b->horizon) &&
           boxes_meet(box_grown(a->box, TOGETHER * a->horizon), b->box);
}

/* Adds a zone, joined with all that it meets. */
static void add_zone(struct zones *zones, struct zone zone)
{
    for (size_t z = zones->count; z-- > 0;)
        if (zones_meet(&zones->items[z], &zone)) {
            zone.box = box_union(zone.box, zones->items[z].box);
            zone.retires |= zones->items[z].retires;
            zone.energy += zones->items[z].energy;
            zone.shut_energy += zones->items[z].shut_energy;
            zones->items[z] = zones->items[--zones->count];
            z = zones->count;
        }
    APPEND(zones->items, zones->count, zone);
}

static void add_bond(struct zones *zones, const struct weakened_bond *bond, bool retires)
{
    add_zone(zones, (struct zone){bond->horizon, box_of(bond, zones->axis), bond->energy,
                                  bond->is_shut ? bond->energy : 0, retires});
}

struct zones zones_find(const struct problem *problem, const struct damage *damage)
{
    struct zones zones = {.axis = from_frame(heading(damage->turn), lattice_axis(problem))};
    for (size_t b = 0; b < damage->bonds.count; b++)
        add_bond(&zones, &damage->bonds.items[b], false);
    return zones;
}

bool zone_is_open(const struct zone *zone)
{
    return zone->shut_energy < SHUT * zone->energy;
}

static size_t zone_of(struct zones zones, const struct weakened_bond *bond)
{
    const struct zone own = {.horizon = bond->horizon, .box = box_of(bond, zones.axis)};
    size_t z = 0;
    while (z + 1 < zones.count && !zones_meet(&zones.items[z], &own))
        z++;
    return z;
}

size_t zones_near(struct zones zones, struct weakened_bonds bonds, struct vec p)
{
    for (const struct weakened_bond *bond = bonds.items; bond != bonds.items + bonds.count; bond++)
        if (distance(segment_at(bond->ends, 0.5), p) < TOGETHER * bond->horizon)
            return zone_of(zones, bond);
    return NONE;
}

/* Of the lattice's material, which may be more brittle than the real one. */
static double irwin_length(const struct problem *problem, double horizon)
{
    const struct material *material = &problem->material;
    return material_modulus(material) * material->fracture_energy /
           square(problem_bond_strength(problem, horizon));
}

double zone_length(const struct problem *problem, double horizon)
{
    return FREE_BEHIND * irwin_length(problem, horizon);
}

/* Whether a bond lies beside the wake, and shares no node with the bonds that pass round a tip. */
static bool is_left_behind(const struct weakened_bond *bond, const struct growth *wake,
                           const struct tip *tips, size_t tip_count)
{
    const struct vec middle = segment_at(bond->ends, 0.5);

    for (const struct branch *branch = wake->branches; branch != wake->branches + wake->count;
         branch++) {
        double arc;
        const double away = polyline_distance(&branch->path, middle, &arc) / bond->horizon;
        bool is_behind = away < (damage_is_crack(bond) ? TOGETHER : BESIDE);
        for (size_t t = 0; is_behind && t < tip_count; t++)
            is_behind =
                distance(tips[t].point, polyline_at(&branch->path, arc)) > 1.5 * bond->horizon;
        if (is_behind)
            return true;
    }
    return false;
}

static bool sheds(const struct zone *zone)
{
    return !zone->retires && zone_is_open(zone);
}

/* How far from its start a path has lost bonds all along it. */
static double free_length(const struct polyline *path, struct weakened_bonds lost)
{
    double *arcs = NULL, length = 0, gap = 0;
    size_t count = 0;

    for (const struct weakened_bond *bond = lost.items; bond != lost.items + lost.count; bond++) {
        double arc;
        if (polyline_distance(path, segment_at(bond->ends, 0.5), &arc) < bond->horizon / 2) {
            APPEND(arcs, count, arc);
            gap = bond->horizon;
        }
    }

    count = sort_distinct(arcs, count, 0);
    for (size_t k = 0; arcs && k < count && arcs[k] < length + gap; k++)
        length = arcs[k];
    free(arcs);

    /* A stub between the wake and an edge would be too short to be traced, and so would heal. */
    const double whole = polyline_length(path);
    length = length > whole - gap ? whole : lower(length, whole - TOGETHER * gap);
    return length > gap ? length : 0;
}

static bool is_on_wake(const struct weakened_bond *bond, const struct growth *wake)
{
    bool is_on = false;
    for (size_t b = 0; !is_on && b < wake->count; b++)
        is_on = polyline_distance(&wake->branches[b].path, segment_at(bond->ends, 0.5), NULL) <
                TOGETHER * bond->horizon;
    return is_on;
}

/* A wake ends before a crack that leaves it sideways and keeps its bonds, or it would heal the root
 * of that. */
static void spare_forks(struct growth *wake, struct weakened_bonds bonds)
{
    double *lengths = allocate(wake->count, sizeof *lengths);

    for (size_t b = 0; b < wake->count; b++) {
        const struct polyline *path = &wake->branches[b].path;
        const double whole = lengths[b] = polyline_length(path);
        for (const struct weakened_bond *bond = bonds.items;
             whole > 0 && bond != bonds.items + bonds.count; bond++) {
            double arc;
            if (damage_is_crack(bond) &&
                polyline_distance(path, segment_at(bond->ends, 0.5), &arc) <
                    BESIDE * bond->horizon &&
                arc < whole - bond->horizon && !is_on_wake(bond, wake))
                lengths[b] = clamp(arc - bond->horizon, 0, lengths[b]);
        }
    }

    for (size_t b = 0; b < wake->count; b++)
        polyline_truncate(&wake->branches[b].path, lengths[b]);
    free(lengths);
}

static struct growth trace_wakes(struct zones zones, const struct problem *problem,
                                 const struct damage *damage)
{
    struct weakened_bonds lost = {0};
    for (const struct weakened_bond *bond = damage->bonds.items;
         bond != damage->bonds.items + damage->bonds.count; bond++)
        if (weakened_opening(bond) >= (double)TAIL_LENGTH &&
            damage_marks_crack(bond, bond->horizon / problem->pd.ratio) &&
            sheds(&zones.items[zone_of(zones, bond)]))
            APPEND(lost.items, lost.count, *bond);

    struct growth wake = damage_trace(problem, &damage->notches, damage->bonds, RESISTANCE_SOFTENS);
    for (struct branch *branch = wake.branches; branch != wake.branches + wake.count; branch++)
        polyline_truncate(&branch->path, free_length(&branch->path, lost));
    growth_shorten(&wake, 0, damage->notches.count);
    spare_forks(&wake, damage->bonds);
    growth_shorten(&wake, 0, damage->notches.count);
    free(lost.items);
    return wake;
}

bool zones_shed_wakes(struct zones *zones, const struct problem *problem, struct damage *damage,
                      struct error *err)
{
    struct growth wake = trace_wakes(*zones, problem, damage);
    const bool ok = growth_join(&damage->notches, &wake, &problem->body, 0, err);
    struct weakened_bonds *bonds = &damage->bonds;
    struct tip *tips;
    const size_t tip_count = cracks_tips(&damage->notches, &problem->body, &tips);
    struct zones left = {.axis = zones->axis};
    size_t kept = 0;

    for (const struct weakened_bond *bond = bonds->items; bond != bonds->items + bonds->count;
         bond++) {
        const struct zone *zone = &zones->items[zone_of(*zones, bond)];
        if (sheds(zone) && is_left_behind(bond, &wake, tips, tip_count)) {
            damage->point.released += bond->energy;
        } else {
            add_bond(&left, bond, zone->retires);
            bonds->items[kept++] = *bond;
        }
    }
    bonds->count = kept;
    free(zones->items);
    *zones = left;

    free(tips);
    growth_free(&wake);
    return ok;
}

/* Takes a process zone off each branch that ends at a growing tip. Returns their energy. */
static double rewind_tips(struct growth *growth, const struct problem *problem, struct seeds seeds,
                          double horizon)
{
    double energy = 0;

    for (struct branch *branch = growth->branches; branch != growth->branches + growth->count;
         branch++)
        for (const struct seed *seed = seeds.items; seed != seeds.items + seeds.count; seed++) {
            if (seed->crack == NONE || seed->window == NONE ||
                distance(seed->point, polyline_from_end(&branch->path, 1, 0)) > TOGETHER * horizon)
                continue;

            const double length = polyline_length(&branch->path),
                         back = lower(zone_length(problem, seed->horizon), length);
            polyline_truncate(&branch->path, length - back);
            energy += problem->material.fracture_energy * back * (1 - UNPAID / FREE_BEHIND) /
                      (mirror_at(&problem->body, seed->point) == NONE ? 1 : 2);
            break;
        }
    return energy;
}

static bool retire(struct weakened_bonds bonds, const struct zone *zone,
                   const struct problem *problem, struct seeds seeds, struct damage *damage,
                   struct error *err)
{
    struct growth growth = damage_trace(problem, &damage->notches, bonds, RESISTANCE_SOFTENS);
    const double kept = lower(rewind_tips(&growth, problem, seeds, zone->horizon), zone->energy);

    growth_shorten(&growth, 0, damage->notches.count);
    damage->point.released += zone->energy - kept;
    const bool ok = growth_join(&damage->notches, &growth, &problem->body, 0, err);
    growth_free(&growth);
    return ok;
}

bool zones_retire(struct zones zones, const struct problem *problem, struct seeds seeds,
                  struct damage *damage, struct error *err)
{
    struct weakened_bonds *retired = allocate(zones.count, sizeof *retired);
    const struct weakened_bonds all = damage->bonds;
    bool ok = true;

    damage->bonds = (struct weakened_bonds){0};
    for (const struct weakened_bond *bond = all.items; bond != all.items + all.count; bond++) {
        const size_t z = zone_of(zones, bond);
        struct weakened_bonds *list = zones.items[z].retires ? &retired[z] : &damage->bonds;
        APPEND(list->items, list->count, *bond);
    }

    for (size_t z = 0; z < zones.count; z++) {
        ok = ok && (!zones.items[z].retires ||
                    retire(retired[z], &zones.items[z], problem, seeds, damage, err));
        free(retired[z].items);
    }
    free(retired);
    free(all.items);
    return ok;
}
