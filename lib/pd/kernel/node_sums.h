/* A node's damage and energy from the sums over its bonds, whether taken singly or in vectors. */
#ifndef PUMPD_PD_KERNEL_NODE_SUMS_H
#define PUMPD_PD_KERNEL_NODE_SUMS_H

#include "lib/base/isa.h"
#include "lib/pd/kernel/kernel.h"

/* Over a node's intact bonds, short of its own gain; see law.h. */
struct node_sums {
    double worst; /* the largest stretch that counts as damage */
    double energy, theta;
    double dilatation; /* at which they were taken, in the cohesive law */
    double intact;     /* their number */
};

static inline struct node_state pd_state_of_sums(const struct pd *pd, size_t slot,
                                                 struct node_sums sums)
{
    const struct law *law = &pd->body.law;
    const double gain = pd->body.gain[slot], bonds = pd->body.bonds_at_start[slot];
    const double dilatation = law->cohesive ? -sums.dilatation * gain * sums.theta
                                            : 2 * law->chi * square(gain * sums.theta);
    const double energy_unit =
        law->energy_unit * square(law->spacing) * (double)pd->body.share[slot];
    return (struct node_state){.damage = sums.worst / law_peak(law),
                               .broken = bonds > 0 ? 1 - sums.intact / bonds : 0,
                               .strain_energy = energy_unit * (gain * sums.energy + dilatation)};
}

/* pd_row_states, for a lattice without a band. */
typedef void states_function(const struct pd *pd, size_t row, struct node_state *states);
ISA_DECLARE(states_function, lattice_states);

#endif
