/* Follow mode: the cracks dissipate more and more energy, and the load is whatever they then bear.
 */
#include "lib/couple/cycle.h"

/* A crack has arrested when it needs this many times the load that started it. */
static const double ARREST_FACTOR = 100;

/* Under a load of the user's own, a crack has also arrested when so many cycles grew nothing. */
enum { MAX_STALLS = 16 };

static double target(const struct schedule *schedule, struct cycle cycle)
{
    (void)schedule;
    (void)cycle;
    return INFINITY;
}

static struct cycle next(const struct problem *problem, struct cycle cycle,
                         const struct findings *findings, struct entry *entry)
{
    const bool followed = findings->on_path && findings->windows;
    const bool step = followed || findings->moved;
    const double load = followed ? findings->progress.load : findings->load;

    (void)problem;
    *entry = (struct entry){true, findings->load};
    cycle.step += step;
    cycle.cycle = step ? 1 : cycle.cycle + 1;
    if (!findings->on_path)
        cycle.stalls = step ? 0 : cycle.stalls + 1;

    const bool at_rest = !findings->windows && !findings->moved;
    if (at_rest || (cycle.onset > 0 && step && load > ARREST_FACTOR * cycle.onset))
        cycle.outcome = OUTCOME_ARRESTED;
    if (!findings->on_path && cycle.stalls > MAX_STALLS) {
        report_warning(
            "no crack grows at this load; pum-solve -l next finds the one that it needs");
        cycle.outcome = OUTCOME_ARRESTED;
    }
    return cycle;
}

const struct mode follow_mode = {target, next, true};
