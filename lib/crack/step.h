/* A step of growth by K: what it starts from, and the record that it leaves for the next. */
#ifndef PUMPD_CRACK_STEP_H
#define PUMPD_CRACK_STEP_H

#include "lib/crack/bearing.h"
#include "lib/fatigue/fatigue.h"
#include "lib/geometry/cracks.h"

/* Why no tip moves. The numbers are written to streams. */
enum halt {
    HALT_NONE,      /* some do, or the load is too low, or a tip has left the stop box */
    HALT_FRACTURE,  /* in fatigue only */
    HALT_THRESHOLD, /* likewise */
    HALT_PATH_END,
    HALT_COUNT,
};

/* A measure of K, and the relative change of its square per advance of all tips together. */
struct trend {
    double value, slope;
};

/* What a step needs to know of the one before, at one tip. */
struct tip_record {
    size_t crack, end;
    struct vec from, to;
    double size;              /* the crack length `a` that goes with `from` */
    struct bearing bearing;   /* of the path at `from` */
    struct trend peak, range; /* the block's largest; in the static modes, K per load and zero */
    double owed;              /* what the tip should have grown up to `from`, but has not */
    double due, advance;      /* in this step: as foreseen by its rate, and as made */
};

/* One step. Owns its records; a zeroed struct is the start of a run. */
struct step_record {
    size_t tip_count;
    struct tip_record *tips;
    double crack_length;  /* of all cracks before the step */
    double life, cycles;  /* load cycles before the step, and those foreseen for it */
    double way_left;      /* an estimate of what the tips have yet to grow */
    double critical_size; /* at a fracture: the size of the crack that has the largest K; else 0 */
    bool lands;           /* a tip ends on an obstacle, so that K jumps */
    enum halt halt;
};

/* The tip with the largest K, of a step that has any. */
static inline const struct tip_record *step_worst_tip(const struct step_record *step)
{
    const struct tip_record *worst = step->tips;
    for (size_t t = 1; t < step->tip_count; t++)
        if (step->tips[t].peak.value > worst->peak.value)
            worst = &step->tips[t];
    return worst;
}

/* What the solve gives. Borrows everything. */
struct loaded_cracks {
    const struct problem *problem;
    const struct polylines *cracks;
    size_t tip_count;
    const struct tip *tips;
    double load;
    const struct intensity *intensities; /* of each tip: at that load, or in fatigue at the tip's
                                            peak. T is that of free faces. */
    const struct swings *swings;         /* of each tip, in fatigue */
    double target_load;                  /* that a static step is to bear; else infinite */
};

static inline bool in_fatigue(const struct loaded_cracks *now)
{
    return mode_traits(now->problem)->is_cyclic;
}

#endif
