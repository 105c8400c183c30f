/* The failure load of a whole body, or of a cloud. */
#include "lib/pd/path/path.h"

#include "lib/pd/solve/solve.h"

/* A peak counts once the load has fallen by this share, which is more than the lattice's ripple. */
static const double PAST_PEAK = 0.02;

/* The most by which the load rises in an increment. */
static const double RISE = 2;

enum { MAX_INCREMENTS = 1000 };

/* The highest point so far. Owns the state. */
struct summit {
    double load;
    struct pd_state state;
};

static bool follow_past_peak(struct path *path, const struct pd *pd, struct summit *summit,
                             struct error *err)
{
    for (size_t n = 0; n < MAX_INCREMENTS; n++) {
        enum advance result;
        if (!path_advance(path, INFINITY, RISE, &result, err))
            return false;

        const double load = path->point.factors[GROUP_SCALED];
        if (result == ADVANCE_STUCK)
            return FAIL(err, "PD finds no equilibrium beyond load %g", load);
        report_note("load %g, with %g dissipated by the bonds", load, path->point.fracture);
        if (load < (1 - PAST_PEAK) * summit->load)
            return true;

        if (load >= summit->load) {
            pd_state_free(&summit->state);
            *summit = (struct summit){load, pd_state_copy(&pd->body, &pd->state)};
        }
    }
    return FAIL(err, "the load has no peak: it still rises at %g", summit->load);
}

/* A peak is known only once it has been passed, and bonds do not forget. So the state is copied at
 * each new height. */
bool pd_find_peak(struct pd *pd, double *load, struct error *err)
{
    static const struct surroundings none;
    struct path path;
    struct summit summit = {0, pd_state_copy(&pd->body, &pd->state)};
    const bool ok = path_start(&path, pd, 1, &none, (struct path_point){0}, 1, err) &&
                    follow_past_peak(&path, pd, &summit, err);

    if (ok) {
        pd_rewind(pd, &summit.state);
        path_settle(&path);
    }
    *load = summit.load;
    pd_state_free(&summit.state);
    path_free(&path);
    return ok;
}
