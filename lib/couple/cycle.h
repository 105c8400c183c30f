/* The loop's decisions, behind one interface per load mode: the next load, what PD is to do at it,
 * and when the run is over. */
#ifndef PUMPD_COUPLE_CYCLE_H
#define PUMPD_COUPLE_CYCLE_H

#include "lib/couple/couple.h"
#include "lib/model/scene.h"

/* A point of the equilibrium path. `fracture` is all that bonds have taken, per thickness. */
struct path_point {
    double load, fracture;
    double preload; /* see struct load_clues */
};

/* The factor on the whole load, the constant part included, from a point to another load. */
static inline double factor_from(struct path_point point, double load)
{
    return (load + point.preload) / (point.load + point.preload);
}

/* The cycle that comes next, and what the loop remembers. */
struct cycle {
    size_t step, cycle; /* both from 1 */
    size_t stalls;      /* cycles in a row that settled nothing, or grew nothing */
    double onset;       /* the first load at which a crack grew; else 0 */
    enum outcome outcome;
    double peak;               /* the largest settled load */
    struct path_point settled; /* the last settled state */
    double push;               /* the factor on the leading window's collar that led on from it */
    double released;           /* by the bonds that have become notch, per thickness */
};

/* What PD is to do in a two-way exchange. Factors are on the PUM's load. */
struct orders {
    bool prescribed;  /* the load stays, unless a window would take more than a stride */
    double ceiling;   /* else the leader finds the load, up to this factor */
    double tolerance; /* of the mismatch between PD and the PUM */
    double reach;     /* from a settled state the leader goes on, up to this factor; 0 for not */
    double growth;    /* a stride is at most this share of what has been taken so far */
};

/* What PD made of them. Energies are per thickness. */
struct agreement {
    bool settled;          /* PD bears the PUM's solve out */
    bool growing;          /* a crack grows in that state */
    double mismatch;       /* as a share of the load */
    double taken;          /* by all zones, in that state */
    double push, released; /* of the advance from it; see struct cycle */
};

/* What a cycle found. */
struct findings {
    double load;
    enum coupling coupling;
    struct agreement agreement; /* without feedback, every state is settled */
    bool moved;
    bool windows;      /* whether PD ran */
    bool pushed;       /* whether the PUM had forces from PD */
    bool confined;     /* whether a crack met the collar of a fixed window */
    bool overlapping;  /* whether crack faces passed through each other */
    bool sliding;      /* whether any tip is sheared */
    enum outcome halt; /* why growth by K moved nothing, if that ends the run */
};

static inline bool intensity_slides(struct intensity k)
{
    return fabs(k.sliding) > 0.02 * fabs(k.opening);
}

/* What is known when a static load is chosen. The first two are infinite if there is none. */
struct load_clues {
    double matched; /* the load that opens the leading window as far as PD had it */
    double onset;   /* the load at which the first tip or site would begin to grow */
    double last;    /* of the cycle before */
    double
        preload; /* the load that would open the leading window as far as the constant loads do */
};

/* How a cycle's solve enters the books. */
struct entry {
    bool counts;
    double applied; /* the load in `history`; a running crack bears less than that */
};

/* `load` is NULL in dynamics, and `orders` in a mode that has no two-way exchange. */
struct mode {
    double (*load)(const struct schedule *schedule, struct cycle cycle, struct load_clues clues);
    struct orders (*orders)(const struct problem *problem, struct cycle cycle,
                            struct path_point now);
    struct cycle (*next)(const struct problem *problem, struct cycle cycle,
                         const struct findings *findings, struct entry *entry);
};

extern const struct mode static_mode, follow_mode, dynamic_mode, fatigue_mode;

const struct mode *mode_of(const struct problem *problem);
enum coupling coupling_for(const struct problem *problem, enum load_source source);

/* The orders that both static modes start from: settle, and go no further. */
struct orders orders_to_settle(const struct problem *problem, struct cycle cycle,
                               struct path_point now);

/* The share of the load by which a settled state may be off. */
#define SETTLED_WITHIN 0.004

/* Whether a tip at p ends the run. */
static inline bool cycle_tip_stops(const struct problem *problem, struct vec p)
{
    return problem->has_stop && !box_holds(problem->stop, p);
}

/* The scene holds the cracks as the cycle left them. A stop box or a lack of tips ends the run only
 * on a settled cycle that moved nothing, so that its last solution has the final cracks. */
struct cycle cycle_next(struct cycle cycle, const struct scene *scene, const struct findings *found,
                        struct entry *entry);

#endif
