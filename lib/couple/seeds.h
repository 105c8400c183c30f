/* Seeds: the places where the PUM's stress says that a crack may grow. They are its tips, and its
 * sites, at which a new one may start. PD decides whether one does. */
#ifndef PUMPD_COUPLE_SEEDS_H
#define PUMPD_COUPLE_SEEDS_H

#include "lib/pum/results/sites.h"

struct seed {
    struct vec point;
    struct vec guide;  /* where the hoop stress says that it will go, and so where it needs room */
    double urgency;    /* 1 at the load at which it begins to grow */
    size_t crack, end; /* crack is NONE for a site */
    size_t window;     /* the one that may grow it, or NONE */
    double horizon;    /* that it calls for */
    double clearance;  /* of a tip, from edges and other cracks */
    double head_start; /* of a tip: its K is critical at this many times that load */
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
};

struct seeds seeds_find(const struct survey *survey);

/* For a seed outside the case's own window. */
void seed_warn_if_confined(const struct seed *seed);

/* For a seed that may be the first to fail. */
void seed_warn_if_on_pad(const struct seed *seed, const struct problem *problem);

/* Fails if a seed names a window that is not there. */
bool seeds_check(struct seeds seeds, size_t window_count, struct error *err);

#endif
