/* Follow mode: the cracks take more and more energy, and the load is whatever they then bear. */
#include "lib/couple/cycle.h"

#include "lib/pd/law/horizon.h"

/* A crack has arrested when it needs this many times the load that started it. */
static const double ARREST_FACTOR = 100;

/* A stride ends where the leading window's collar has moved on by this factor. */
static const double LONGEST_REACH = 1.6;

/* Without feedback, a crack has also arrested when so many cycles in a row grew nothing. */
enum { MAX_STALLS = 16 };

static double load(const struct schedule *schedule, struct cycle cycle, struct load_clues clues)
{
    (void)schedule;
    (void)cycle;
    if (isfinite(clues.matched))
        return clues.matched;
    return isfinite(clues.onset) ? clues.onset : clues.last;
}

static struct orders orders(const struct problem *problem, struct cycle cycle,
                            struct path_point now)
{
    struct orders orders = orders_to_settle(problem, cycle, now);
    orders.reach = LONGEST_REACH;
    return orders;
}

/* A cohesive zone grows from the start. With the paper's law, what comes before the first lost bond
 * is no growth, and no step. */
static bool is_step(const struct problem *problem, const struct findings *findings)
{
    if (findings->coupling != COUPLING_BOTH_WAYS)
        return findings->moved;
    return findings->agreement.settled && findings->windows &&
           (findings->agreement.growing || problem_is_cohesive(problem));
}

static struct cycle next(const struct problem *problem, struct cycle cycle,
                         const struct findings *findings, struct entry *entry)
{
    const bool both_ways = findings->coupling == COUPLING_BOTH_WAYS;
    const bool step = is_step(problem, findings);
    const bool at_rest = findings->agreement.settled && !findings->windows && !findings->moved;
    *entry = (struct entry){step || at_rest || !both_ways, findings->load};

    cycle.step += step;
    cycle.cycle = step ? 1 : cycle.cycle + 1;
    if (!both_ways)
        cycle.stalls = step ? 0 : cycle.stalls + 1;
    if (at_rest || (cycle.onset > 0 && step && findings->load > ARREST_FACTOR * cycle.onset))
        cycle.outcome = OUTCOME_ARRESTED;
    if (!both_ways && cycle.stalls > MAX_STALLS) {
        report_warning(
            "no crack grows at this load; pum-solve -l next finds the one that it needs");
        cycle.outcome = OUTCOME_ARRESTED;
    }
    return cycle;
}

const struct mode follow_mode = {load, orders, next};
