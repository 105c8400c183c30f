#include "lib/couple/pane.h"

#include "lib/pd/kernel/kernel.h"
#include "lib/pd/solve/correction.h"

void pane_read_fronts(struct exchanger *x, size_t w)
{
    const struct seeds seeds = x->plan->seeds;
    double crossing = 0;
    for (size_t s = 0; s < seeds.count; s++)
        if (seeds.items[s].window == w) {
            x->fronts[s] = front_read(x->panes[w].pd, &seeds.items[s], x->cracks);
            crossing += x->fronts[s].taken;
        }
    for (size_t s = 0; s < seeds.count; s++)
        if (seeds.items[s].window == w)
            seeds.items[s].zone.taken =
                crossing > 0 ? x->panes[w].taken * x->fronts[s].taken / crossing : 0;
}

/* The plan goes by the material's toughness, but a case may give PD another. */
static double toughness_ratio(const struct pd *pd)
{
    return pd->body.law.fracture_energy / pd->body.scene->problem->material.fracture_energy;
}

double pane_first_uptake(const struct pd *pd)
{
    return toughness_ratio(pd) * seed_first_uptake(pd->body.scene->problem, pd->body.law.horizon);
}

void pane_open(struct exchanger *x, size_t w, struct pd *pd)
{
    const struct seeds seeds = x->plan->seeds;
    struct pane *pane = &x->panes[w];
    *pane = (struct pane){.pd = pd, .factor = 1};
    for (struct seed *seed = seeds.items; seed != seeds.items + seeds.count; seed++) {
        if (seed->window != w)
            continue;
        front_lay_band(pd, seed, x->cracks);
        seed->stride *= toughness_ratio(pd);
        pane->held += seed->zone.taken;
        pane->stride += seed->stride;
        x->leader = seed->zone.leads ? w : x->leader;
    }
}

bool pane_relax(struct exchanger *x, size_t w, struct path_constraint restraint, struct error *err)
{
    struct pane *pane = &x->panes[w];
    struct relaxation result;
    restraint.lowest /= pane->factor;
    restraint.highest /= pane->factor;
    if (!pd_relax_constrained(pane->pd, x->load * pane->factor, restraint, &result, err))
        return false;
    pane->factor *= result.factor;
    pane->taken = result.dissipated;
    x->plan->windows[w].ending = result.ending;
    report_note("window %zu: %zu steps of relaxation to load %g", w, result.steps,
                x->load * pane->factor);
    return true;
}

void pane_measure(struct pane *pane)
{
    const struct pd *pd = pane->pd;
    free(pane->forces);
    pane->forces = pd_bond_forces(pane->pd);
    pane->measured = pane->taken;
    pane->stored = 0;
    for (size_t slot = 0; slot < pd->body.slots; slot++) {
        pane->stored -= dot(pane->forces[slot], pd_displacement(&pd->state, slot)) / 2;
        pane->forces[slot] = scale(pane->forces[slot], 1 / pane->factor);
    }
}

bool pane_has_reached(const struct pane *pane, double uptake)
{
    return pane->taken > uptake - REACHED * pane->stride;
}

/* The paper's law weakens bonds, and loses the shortest, well before its crack moves. */
bool pane_seed_grows(const struct seed *seed, const struct zone_front *front, const struct pd *pd)
{
    const double first = pane_first_uptake(pd);
    return seed->zone.bridged > 0 ||
           (!pd->body.law.cohesive && front->breaking && seed->zone.taken > (1 - REACHED) * first);
}
