/* lib/pd/path: the equilibrium path of bodies whose bonds remember, through peaks and snap-backs.
 * Start here. An increment is one descent (descent.h) on the assembly of all windows and the body
 * round them (assembly.h).
 *
 * The load is an unknown, because it falls as cracks grow. What never falls is the energy that the
 * bonds have dissipated, so each increment prescribes that. Constant loads come first: they rise
 * from zero by the same increments, as they may crack the body. Bonds remember only states that
 * are equilibria. */
#ifndef PUMPD_PD_PATH_PATH_H
#define PUMPD_PD_PATH_PATH_H

#include "lib/pd/path/preloaded.h"

/* A point of the path, and all that is needed to go on from it but the bonds' memory. Energies are
 * per thickness. */
struct path_point {
    double factors[GROUP_COUNT];
    struct load_work loads[GROUP_COUNT];
    double work;        /* of all loads so far, by the trapezoidal rule; 0 if nobody kept it */
    double fracture;    /* that bonds have dissipated so far */
    double released;    /* the part of that which the present bonds no longer account for */
    double increment;   /* the energy for the next increment; 0 for a first one */
    double sensitivity; /* see struct load_search; 0 at first */
};

/* What the body would give back, were it unloaded. */
double path_stored_energy(const struct path_point *point);

/* Borrows the bodies and the surroundings, owns the rest, and must stay in place. */
struct path {
    struct assembly assembly;
    struct descent descent;
    struct path_point point;
    bool has_constant_loads;
    struct load_search search;

    double live;           /* what the present bonds have dissipated */
    double *body_energies; /* each one's part of that */
    double *body_shares;   /* of the last increment's energy */
    double dissipated;     /* in that increment */

    /* The last two equilibria, from which the next is foreseen. */
    double *unknowns[2], factors[2][GROUP_COUNT];
    bool is_on_path, has_trend; /* whether the newer is a point of the path, and whether both are */
};

/* Finds the state at a point, whose bonds the bodies remember.  `reference` is a load factor near
 * the one at which they begin to yield. The path must be freed also after a failure. */
bool path_start(struct path *path, struct pd *bodies, size_t body_count,
                const struct surroundings *outside, struct path_point point, double reference,
                struct error *err);
void path_free(struct path *path);

/* Whether the bonds remember less than the point has dissipated, as they have been laid anew. They
 * must catch up first, by increments that are no points of the path. */
bool path_owes(const struct path *path);
bool path_catch_up(struct path *path, struct error *err);

/* Takes the mean rigid motion out of a whole body that nothing holds, as the PUM does. */
void path_settle(const struct path *path);

enum advance { ADVANCE_YIELDED, ADVANCE_BORNE, ADVANCE_STUCK };

/* One increment. If the load factor gets to `ceiling` first, that load is borne. `rise` limits the
 * factor by which the load that is on the way may grow. A path that is stuck has found no
 * equilibrium however small the increment, and is where it was. */
bool path_advance(struct path *path, double ceiling, double rise, enum advance *result,
                  struct error *err);

static inline bool path_is_preloading(const struct path *path)
{
    return path->has_constant_loads && path->point.factors[GROUP_CONSTANT] < 1;
}

/* Follows a whole body's load up to its first peak, and leaves the body in that state. */
bool pd_find_peak(struct pd *pd, double *load, struct error *err);

#endif
