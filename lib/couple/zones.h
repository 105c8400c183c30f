/* Zones: groups of weakened bonds that lie together on one lattice.
 *
 * Behind a long crack's tip the bonds are lost. That wake becomes notch, so that the window can
 * move on, while the process zone keeps its bonds.
 *
 * To get a lattice of another horizon or angle, a zone is retired: its crack becomes notch but for
 * the process zone at each growing tip, and its bonds are forgotten. The next lattice is then taken
 * through that process zone's energy again before the path goes on (path.h), so the books stay
 * whole. */
#ifndef PUMPD_COUPLE_ZONES_H
#define PUMPD_COUPLE_ZONES_H

#include "lib/couple/damage.h"
#include "lib/couple/seeds.h"

struct zone {
    double horizon;
    struct box box;
    double energy;      /* per thickness */
    double shut_energy; /* the part of that in bonds which bear pressure */
    bool retires;
};

/* Owns its array. */
struct zones {
    struct vec axis; /* the boxes are in its frame, about the origin */
    size_t count;
    struct zone *items;
};

struct zones zones_find(const struct problem *problem, const struct damage *damage);

/* Whether its crack is open, so that it could do without its bonds. */
bool zone_is_open(const struct zone *zone);

/* The zone that has a bond near p, or NONE. */
size_t zones_near(struct zones zones, struct weakened_bonds bonds, struct vec p);

/* How far behind a tip its process zone begins. */
double zone_length(const struct problem *problem, double horizon);

/* Of the zones that stay and are open. It finds the zones anew from the bonds that are left. */
bool zones_shed_wakes(struct zones *zones, const struct problem *problem, struct damage *damage,
                      struct error *err);

/* Retires the zones that are so marked. The growing tips are the seeds that have a window. */
bool zones_retire(struct zones zones, const struct problem *problem, struct seeds seeds,
                  struct damage *damage, struct error *err);

#endif
