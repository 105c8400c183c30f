/* The loop's decisions, behind one interface per load mode: the load that a step prescribes, when
 * the step is done, and when the run is over. */
#ifndef PUMPD_COUPLE_CYCLE_H
#define PUMPD_COUPLE_CYCLE_H

#include "lib/couple/couple.h"
#include "lib/model/scene.h"

/* The cycle that comes next, and what the loop remembers. */
struct cycle {
    size_t step, cycle; /* both from 1 */
    size_t stalls;      /* cycles in a row that found no equilibrium, or grew nothing */
    bool has_cracked;
    double onset; /* the load at which a crack first grew */
    enum outcome outcome;
    double load, peak;         /* the last and the largest on PD's path */
    double fracture, released; /* see struct path_point */
};

/* How far PD has followed the path in a cycle. */
struct progress {
    double load, peak;         /* at the end, and the largest on the way */
    double fracture, released; /* at the end */
    bool growing;              /* bonds have dissipated */
    bool stuck;                /* it found no equilibrium further on */
    bool spent;                /* the force is next to none */
    bool cracked;              /* the first crack grew in this cycle, */
    double onset;              /* at this load */
    double imbalance; /* the most by which the energy was off the work, as a share of that */
};

/* What a cycle found. */
struct findings {
    double load;  /* of the PUM */
    bool windows; /* whether PD ran */
    bool on_path; /* whether it follows the path, in this cycle or since an earlier one */
    struct progress progress; /* if both */
    bool moved;
    bool confined;     /* whether a crack met the collar of a fixed window */
    bool overlapping;  /* whether crack faces passed through each other */
    bool sliding;      /* whether any tip is sheared */
    enum outcome halt; /* why growth by K moved nothing, if that ends the run */
};

static inline bool intensity_slides(struct intensity k)
{
    return fabs(k.sliding) > 0.02 * fabs(k.opening);
}

/* How a cycle's solve enters the history. */
struct entry {
    bool counts;
    double applied; /* the load in `history`; a running crack bears less than that */
};

/* `target` is NULL in dynamics. It is infinite where the cracks decide the load. */
struct mode {
    double (*target)(const struct schedule *schedule, struct cycle cycle);
    struct cycle (*next)(const struct problem *problem, struct cycle cycle,
                         const struct findings *findings, struct entry *entry);
    bool follows_path; /* PD does, in the loop */
};

extern const struct mode static_mode, follow_mode, dynamic_mode, fatigue_mode;

const struct mode *mode_of(const struct problem *problem);
enum coupling coupling_for(const struct problem *problem, enum load_source source);

/* Whether a tip at p ends the run. */
static inline bool cycle_tip_stops(const struct problem *problem, struct vec p)
{
    return problem->has_stop && !box_holds(problem->stop, p);
}

/* The scene holds the cracks as the cycle left them. A stop box or a lack of tips ends the run only
 * on a cycle that moved nothing, so that its last solution has the final cracks. */
struct cycle cycle_next(struct cycle cycle, const struct scene *scene,
                        const struct findings *findings, struct entry *entry);

#endif
