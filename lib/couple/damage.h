/* What PD remembers from one cycle of the static modes to the next, and the cracks that it shows.
 *
 *     ------- notch -------|== bonds that have weakened ==| . . . .
 *     ------------------ the PUM's crack ----------------| tip
 *
 * No bond crosses a notch. Beyond it, a crack is only what the bonds remember, and its polyline is
 * traced from them anew in each cycle. */
#ifndef PUMPD_COUPLE_DAMAGE_H
#define PUMPD_COUPLE_DAMAGE_H

#include "lib/crack/growth.h"
#include "lib/pd/pd.h"

/* The numbers are written to streams. */
enum resistance {
    RESISTANCE_SOFTENS, /* the force is no small share of its peak, and bonds carry it */
    RESISTANCE_HARDENS, /* it rises as they dissipate, so a crack that runs through is only pressed
                         */
    RESISTANCE_FALLEN,
    RESISTANCE_FADES, /* it softens, and is in the tail of its curve */
    RESISTANCE_COUNT
};

/* Owns its arrays; a zeroed struct may be freed. */
struct damage {
    bool begun; /* else PD has not run, and the notches are the cracks */
    struct polylines notches;
    struct weakened_bonds bonds;
    double turn; /* of their lattice, from lattice_axis */
    struct path_point point;
    double peak; /* of the force so far; while constant loads rise, of their factor */
    enum resistance resistance;
};

void damage_free(struct damage *damage);

/* Drops the bonds, and takes these cracks as the notches. */
void damage_forget(struct damage *damage, const struct polylines *cracks);

/* Whether a bond has opened as far as it has at the tip of a sharp crack that is as compliant. */
bool damage_is_crack(const struct weakened_bond *bond);

/* Whether such a bond joins next neighbours. */
bool damage_marks_crack(const struct weakened_bond *bond, double spacing);

/* The growth of the notches that the bonds outline, with forks and junctions. The caller frees it.
 * While the bonds bear load, the growth leaves the PUM a ligament to carry that. Once the force has
 * fallen, it crosses a last ligament that PD cannot resolve. */
struct growth damage_trace(const struct problem *problem, const struct polylines *notches,
                           struct weakened_bonds bonds, enum resistance resistance);

/* Whether the force has fallen, and that growth parts the body. */
bool damage_severs(const struct problem *problem, const struct damage *damage);

/* The notches with that growth. The caller frees them, also after a failure. */
bool damage_cracks(const struct problem *problem, const struct damage *damage,
                   struct polylines *cracks, struct error *err);

/* The cracks have parted the body, and the loads no longer pass through it; or they do so through
 * separate pieces, as in a disc that has split. A piece that merely falls off does not count. */
enum parting { PARTING_NONE, PARTING_SEVERED, PARTING_SPLIT };
enum parting damage_parting(const struct scene *scene);

#endif
