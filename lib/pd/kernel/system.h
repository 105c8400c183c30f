/* A body in motion: all that a step works on. */
#ifndef PUMPD_PD_KERNEL_SYSTEM_H
#define PUMPD_PD_KERNEL_SYSTEM_H

#include "lib/pd/body/memory.h"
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

/* What a half of a bond does: 0 this end's or 1 the other's, at that end's dilatation. */
static inline struct bond_state pd_half_state(const struct pd *pd, size_t slot, size_t k,
                                              size_t half, double s, double dilatation)
{
    const struct pd_body *body = &pd->body;
    const struct bond_kind *kind = pd_kind(body, slot, k);

    if (pd_is_armed(&pd->state, slot, k)) {
        const struct bond_memory memory = pd_recall(&pd->state, slot, k);
        return cohesion_state(&memory, half, s + dilatation);
    }

    const bool is_sound =
        body->damageable &&
        body->damageable[slot] * body->damageable[pd_neighbour(body, slot, k)] == 0;
    return body->law.cohesive || is_sound ? law_linear(&body->law, kind, s, dilatation)
                                          : law_state(&body->law, kind, s, dilatation);
}

static inline struct bond_state pd_bond_state(const struct pd *pd, size_t slot, size_t k,
                                              double dilatation)
{
    return pd_half_state(pd, slot, k, 0, pd_stretch(pd, slot, k), dilatation);
}

/* A bond's stiffness as it remembers it, over the one that it began with. */
static inline double pd_secant(const struct pd *pd, size_t slot, size_t k)
{
    if (!pd_is_armed(&pd->state, slot, k))
        return pd_is_intact(&pd->body, slot, k);

    const struct bond_memory memory = pd_recall(&pd->state, slot, k);
    if (!bond_has_yielded(&memory) || (pd_bonds_close(&pd->body) && pd_stretch(pd, slot, k) < 0))
        return 1;

    const double reached = higher(memory.reached[0], memory.reached[1]);
    return memory.yield / reached * (double)expf((float)((memory.yield - reached) * memory.decay));
}

/* A node's q as the kernel last found it. */
static inline double pd_last_dilatation(const struct pd *pd, size_t slot)
{
    const struct pd_scratch *scratch = &pd->scratch;
    return scratch->dilatation         ? (double)scratch->dilatation[slot] * (2 / STRETCH_SCALE)
           : scratch->plain_dilatation ? scratch->plain_dilatation[slot]
                                       : 0;
}

/* A node's q, in double precision; see law.h. */
double pd_dilatation(const struct pd *pd, size_t slot);

#endif
