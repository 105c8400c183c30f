#include "lib/couple/transient.h"

#include "lib/pd/law/horizon.h"

struct step_range transient_steps(const struct problem *problem, struct cycle cycle,
                                  enum load_source source)
{
    if (source == LOAD_NEXT)
        return (struct step_range){cycle.step, cycle.step};
    return (struct step_range){1, problem->schedule.steps};
}

static void discard(struct dynamics *dynamics)
{
    if (dynamics)
        dynamics_free(dynamics);
    free(dynamics);
}

bool transient_start(struct transient *run, const struct polylines *cracks,
                     const struct solution *before, struct energy energy, struct error *err)
{
    if (before && !(before->velocity && before->acceleration))
        return FAIL(err, "the stream's solution is static, so dynamics cannot continue it");

    struct dynamics *old = run->now; /* which may hold `before` */
    run->now = allocate(1, sizeof *run->now);
    const bool ok =
        dynamics_start(run->now, run->problem, cracks, run->amplitude, before, energy, err);
    discard(old);
    return ok;
}

/* Moves the run into the space of the cracks as the tracks have them at its time. */
static bool follow_tracks(struct transient *run, struct error *err)
{
    const struct solution *state = run->now ? &run->now->solution : NULL;
    const struct energy energy = run->now ? run->now->energy : (struct energy){0};
    struct polylines cracks = polylines_copy(&run->notches);
    struct growth grown = growth_at(&run->tracks, state ? state->time : 0, cracks.count);

    bool ok = growth_join(&cracks, &grown, &run->problem->body, problem_horizon(run->problem), err);
    if (ok && !(state && polylines_equal(&cracks, &state->space.cracks)))
        ok = transient_start(run, &cracks, state, energy, err);
    growth_free(&grown);
    polylines_free(&cracks);
    return ok;
}

bool transient_start_replay(struct transient *run, struct error *err)
{
    run->replays = true;
    return follow_tracks(run, err);
}

bool transient_advance(struct transient *run, size_t step, struct error *err)
{
    return dynamics_advance(run->now, schedule_time(&run->problem->schedule, step), err) &&
           (!run->replays || follow_tracks(run, err));
}

void transient_free(struct transient *run)
{
    discard(run->now);
    polylines_free(&run->notches);
    growth_free(&run->tracks);
    *run = (struct transient){0};
}
