/* Seeds: the places where a crack may grow, and the process zones that they carry.
 *
 * The PUM's crack runs up to the front at which bonds begin to weaken. Its last stretch is still
 * bridged by bonds, which PD has and returns as closing forces; only the rest is a notch to PD.
 *
 *     ----------- notch -----------|==== bridged ====| point . . . . . guide . . . . .>
 *
 * That, and the energy which those bonds have taken, is all that PD remembers between cycles, so
 * each cycle can lay a new lattice. */
#ifndef PUMPD_COUPLE_SEEDS_H
#define PUMPD_COUPLE_SEEDS_H

#include "lib/couple/sites.h"
#include "lib/crack/growth.h"

struct zone {
    double bridged; /* a length of crack, back from the point */
    double taken;   /* per thickness; see struct uptake */
    double breadth; /* of the site that it started from */
    bool leads;     /* the load is the one that this zone bears */
};

/* A tip; a crack's end that has reached a hole or a crack but is still bridged; or a site. A site
 * in the material is two seeds, back to back. */
struct seed {
    struct vec point;
    struct vec guide;  /* the direction of growth, and of the lattice */
    double severity;   /* 1 at the load at which it begins to grow */
    size_t crack, end; /* crack is NONE for a site */
    size_t window;     /* the one that may grow it, or NONE */
    struct zone zone;
    double horizon; /* that it calls for */
    double stride;  /* the energy that it may take in this cycle, per thickness */
    double advance; /* along the guide, as PD has found it */
};

/* Owns its array. */
struct seeds {
    size_t count;
    struct seed *items;
};

/* What a cycle starts from. Borrows everything. */
struct survey {
    const struct scene *scene; /* of the PUM, with its tips */
    const struct polylines *cracks;
    const struct intensity *intensities; /* for each tip */
    struct sites sites;
    struct seeds before; /* as the last cycle left them */
};

struct seeds seeds_find(const struct survey *survey);

/* The factor by which a tip begins to grow below the load at which its K is critical. */
double seed_head_start(const struct problem *problem, double horizon);

/* What a seed has taken when it is first worth following. */
double seed_first_uptake(const struct problem *problem, double horizon);

/* In horizons: the longest step that keeps a tip on its path. */
double seed_longest_step(const struct seed *seed, const struct polylines *cracks);

/* From the notch through the point, and `onward` along the guide. The caller frees it. */
struct polyline seed_line(const struct seed *seed, const struct polylines *cracks, double onward);

/* The cracks less what the seeds of one window bridge. The caller frees them. */
struct polylines seeds_notches(struct seeds seeds, size_t window, const struct polylines *cracks);

/* The seeds' advances as growth, which the caller frees. */
struct growth seeds_growth(struct seeds seeds, size_t crack_count);

/* Fails if a seed names a crack or a window that is not there. */
bool seeds_check(struct seeds seeds, size_t crack_count, size_t window_count, struct error *err);

double seeds_taken(struct seeds seeds);

#endif
