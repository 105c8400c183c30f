/* Reading a process zone off the bonds that cross its line. */
#ifndef PUMPD_COUPLE_FRONT_H
#define PUMPD_COUPLE_FRONT_H

#include "lib/couple/seeds.h"
#include "lib/pd/pd.h"

/* Lengths are along the seed's guide, from its point; energies are per thickness. */
struct zone_front {
    struct vec guide; /* the seed's own, unless PD is to steer */
    double taken;     /* by the bonds that cross the line */
    double weakened;  /* up to here most of them are past their peak */
    double spent;     /* so much of the line, from the notch on, is as good as open */
    double released;  /* what the bonds there have taken */
    double dropped;   /* what the spent bonds still store, which goes with them */
    double obstacle;  /* the way to an edge or a crack; infinite if the band ends before it */
    double remaining; /* what the bonds could still take */
    bool breaking;    /* some bond is past its breaking point */
    bool steered;     /* whether PD chose the guide */
};

/* Makes the nodes along a seed's line frail. */
void front_lay_band(struct pd *pd, const struct seed *seed, const struct polylines *cracks);

struct zone_front front_read(const struct pd *pd, const struct seed *seed,
                             const struct polylines *cracks);

/* Whether the front is so far ahead of the seed that the PUM should catch up first. */
bool front_is_far(const struct zone_front *front, double horizon);

/* Sets the seed's advance, and moves its zone on. Returns the energy that leaves the zone, as its
 * rear becomes notch. */
double front_move_seed(const struct zone_front *front, const struct law *law, struct seed *seed,
                       const struct polylines *cracks);

#endif
