/* The softening bond model, calibrated on the bonds that a node really has.
 *
 * For a bond xi with direction e, s = sqrt(beta) r = (u_j - u_i) . e sqrt(beta / |xi|), and
 * t = s^2, or max(s, 0)^2 when bonds soften in tension only. With g = s exp(-t), the energy per
 * volume at a node is
 *
 *     energy_unit * ( sum of w (1 - exp(-t))  +  2 chi theta^2 ),   theta = sum of w lever g.
 *
 * The first term is the paper's. The second, the dilatation, makes up the difference between lambda
 * and mu; chi is 0 in the bond model. As g fades when a bond fails, it adds no fracture energy.
 * Displacements are scaled by `gauge`, so that all of this is of order one in any units. */
#ifndef PUMPD_PD_LAW_H
#define PUMPD_PD_LAW_H

#include "lib/model/problem.h"

struct law {
    double horizon, spacing;
    double c, beta, chi;
    double gauge;       /* sqrt(beta / horizon) */
    double energy_unit; /* C h^2 / (pi horizon^3) */
    double force_unit;  /* turns a sum over bonds into force per volume */
    double density, toughness;
    double breaking;             /* t at which a bond is lost */
    double floor;                /* t = max(s, floor)^2 */
    double weight_sum, moment;   /* of w and of w lever^2, over an inner node's bonds */
    double dilatation_stiffness; /* (lambda - mu) / mu */
    enum influence influence;
    struct vec quartic; /* the four-fold weight that makes the lattice isotropic */
};

/* A bond, without its ends' volumes. */
struct bond_kind {
    struct vec gauge; /* s = (scaled u_j - u_i) . gauge */
    double weight;    /* w */
    double lever;     /* sqrt(|xi| / horizon) */
};

/* A bond of a node well inside the body; `share` is the far end's volume in cells, divided by the
 * number of nodes sampled. */
struct sample_bond {
    struct vec xi;
    double share;
};

/* Calibrates to the material, but keeps the case's own C and beta. Cracks are to run along `axis`.
 */
bool law_calibrate(struct law *law, const struct problem *problem, double horizon, double spacing,
                   struct vec axis, const struct sample_bond *bonds, size_t count,
                   struct error *err);

static inline bool within_horizon(struct vec xi, double horizon)
{
    return dot(xi, xi) <= square(horizon) * (1 + 1e-9);
}

struct bond_kind law_bond(const struct law *law, struct vec xi);

#endif
