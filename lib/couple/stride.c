#include "lib/couple/pane.h"

#include <string.h>

/* A zone that had closed behind the tip takes this share more in a stride, until it is back there.
 */
static const double REOPENING = 0.4;

/* Near an obstacle, a stride takes at most this share of the energy that is left. */
static const double OF_REMAINING = 0.3;

/* The opening is weighed by how the forces change over this last share of a stride. */
static const double LAST_STRETCH = 0.25;

static double stride_of(const struct exchanger *x, size_t w)
{
    const struct seeds seeds = x->plan->seeds;
    double stride = 0;
    for (size_t s = 0; s < seeds.count; s++) {
        const struct seed *seed = &seeds.items[s];
        if (seed->window != w || seed->stride == 0)
            continue;
        const struct zone_front *front = &x->fronts[s];
        const bool reopens = front->weakened == 0 && seed->zone.bridged > 0;
        const double own = higher(seed->stride, reopens ? REOPENING * seed->zone.taken : 0);
        stride += isfinite(front->obstacle) ? lower(own, OF_REMAINING * front->remaining) : own;
    }
    return stride;
}

/* A follower that bears the leader's load at the uptake that it had may be its equal. It goes along
 * if the load that gave the leader its stride gives it one too; else it stays as it was. */
static bool go_along(struct exchanger *x, size_t w, double settled_factor, struct error *err)
{
    struct pane *pane = &x->panes[w];
    struct pd *pd = pane->pd;
    const struct pane before = *pane;
    if (pane->factor > settled_factor * (1 + 0.95 * TOGETHER))
        return true;

    double *u[2] = {duplicate(pd->state.u[0], pd->body.slots, sizeof(double)),
                    duplicate(pd->state.u[1], pd->body.slots, sizeof(double))};
    const double wanted = pane->taken + stride_of(x, w);
    const double highest = higher(x->panes[x->leader].factor, pane->factor) * (1 + TOGETHER);
    const bool ok = pane_relax(x, w, (struct path_constraint){wanted, wanted, 0, highest}, err);
    const bool equal = ok && pane_has_reached(pane, wanted);
    if (equal)
        pane_read_fronts(x, w);
    else
        *pane = before;
    for (size_t axis = 0; axis < 2; axis++) {
        if (!equal)
            memcpy(pd->state.u[axis], u[axis], pd->body.slots * sizeof(double));
        free(u[axis]);
    }
    return ok;
}

bool stride_window(struct exchanger *x, size_t w, double uptake, struct error *err)
{
    if (!pane_relax(x, w, (struct path_constraint){uptake, uptake, 0, x->plan->orders.reach}, err))
        return false;
    pane_read_fronts(x, w);
    return true;
}

bool stride_on(struct exchanger *x, struct error *err)
{
    struct pane *leader = &x->panes[x->leader];
    const double settled_factor = leader->factor, length = stride_of(x, x->leader);
    const double end = leader->taken + length, pause = end - LAST_STRETCH * length;
    bool ok = pane_relax(x, x->leader,
                         (struct path_constraint){pause, pause, 0, x->plan->orders.reach}, err);
    if (ok && pane_has_reached(leader, pause) && LAST_STRETCH * length > TELLING * leader->stored)
        pane_measure(leader);
    ok = ok && stride_window(x, x->leader, end, err);
    for (size_t w = 0; ok && w < x->plan->window_count; w++)
        ok = w == x->leader || go_along(x, w, settled_factor, err);
    return ok;
}
