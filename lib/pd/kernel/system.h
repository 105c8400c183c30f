/* A body in motion: all that a step works on. */
#ifndef PUMPD_PD_KERNEL_SYSTEM_H
#define PUMPD_PD_KERNEL_SYSTEM_H

#include "lib/pd/contact/contact.h"
#include "lib/pd/kernel/scratch.h"

/* The processes that share a lattice, and how they talk. All must make the same calls. */
struct pd_team {
    size_t rank, size;

    /* Sends `count` values to the member `offset` away, and takes as many from the other side. */
    void (*shift)(const double *out, double *in, size_t count, int offset);
    void (*sum)(double *values, size_t count);
    void (*least)(double *values, size_t count);
};

/* Owns its parts, and must stay in place. A zeroed struct may be freed. */
struct pd {
    struct pd_body body;
    struct pd_state state;
    struct pd_contact *contact; /* NULL unless the case has contact */
    struct pd_scratch scratch;

    /* If the body is split: refreshes the rows beyond `own` from their owners, after each step. */
    const struct pd_team *team;
    void (*exchange)(struct pd *pd);
};

/* The s of a bond. */
static inline double pd_stretch(const struct pd *pd, size_t slot, size_t k)
{
    return pd->body.law.gauge *
           dot(sub(pd_displacement(&pd->state, pd_neighbour(&pd->body, slot, k)),
                   pd_displacement(&pd->state, slot)),
               pd_kind(&pd->body, slot, k)->gauge);
}

static inline struct bond_state pd_bond_state(const struct pd *pd, size_t slot, size_t k,
                                              double dilatation)
{
    const size_t other = pd_neighbour(&pd->body, slot, k);
    const struct bond_kind *kind = pd_kind(&pd->body, slot, k);
    const double s = pd_stretch(pd, slot, k);
    if (pd->body.damageable && pd->body.damageable[slot] * pd->body.damageable[other] == 0)
        return law_linear(&pd->body.law, kind, s, dilatation);
    if (pd->body.damageable && pd->body.side[slot] * pd->body.side[other] > 0)
        return law_unweakened(&pd->body.law, kind, s, dilatation);
    return law_state(&pd->body.law, kind, s, dilatation);
}

/* A node's q, in double precision; see law.h. */
double pd_dilatation(const struct pd *pd, size_t slot);

#endif
