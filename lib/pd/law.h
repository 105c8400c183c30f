/* The two bond laws, calibrated on the bonds that a node really has.
 *
 * A bond xi has the elongation e = (u_j - u_i) . xi / |xi|, and s is e scaled so that the law
 * leaves its linear range near s = 1. With the bond's force g(s) and its energy 2 * integral of g,
 * the energy per volume at a node is
 *
 *     energy_unit * ( sum of w energy(s)  +  2 chi theta^2 ),   theta = sum of w lever g(s).
 *
 * The second term, the dilatation, makes up the difference between lambda and mu; chi is 0 in the
 * bond model. As g fades when a bond fails, it adds no fracture energy. Displacements are scaled by
 * `gauge`, so that all of this is of order one in any units.
 *
 * The paper's law has s = e sqrt(beta / |xi|) and g = s exp(-s^2). Its two constants go to the
 * modulus and to Gc, so its strength follows from the horizon.
 *
 * The cohesive law has s = e / (s0 |xi|), and a third constant, the opening w0:
 *
 *     g = s                        up to s = 1,
 *     g = s - c (s - 1)^2 / 2      up to s = 1 + SHOULDER,
 *     g ~ exp(-e / w0)             beyond.
 *
 * The shoulder's c joins the slopes at both of its ends. A kink there would make the force jump, as
 * the dilatation acts through the slope. Neither law has a memory but for the bonds that are lost.
 */
#ifndef PUMPD_PD_LAW_H
#define PUMPD_PD_LAW_H

#include "lib/model/problem.h"

#define SHOULDER 0.5

struct law {
    bool cohesive;
    double horizon, spacing;
    double c, beta, chi;
    double gauge;       /* sqrt(beta / horizon); in the cohesive law 1 / (s0 horizon) */
    double energy_unit; /* C h^2 / (pi horizon^3) */
    double force_unit;  /* turns a sum over bonds into force per volume */
    double density, toughness;
    double strength, opening;    /* of the cohesive law: its peak stress, and w0 * gauge */
    double breaking;             /* a bond is lost when its exponent falls below minus this */
    double floor;                /* the paper's exponent is -max(s, floor)^2 */
    double weight_sum, moment;   /* of w and of w lever^2, over an inner node's bonds */
    double dilatation_stiffness; /* (lambda - mu) / mu */
    enum influence influence;
    struct vec quartic; /* the four-fold weight that makes the lattice isotropic */
};

/* A bond, without its ends' volumes. */
struct bond_kind {
    struct vec gauge; /* s = (scaled u_j - u_i) . gauge */
    double weight;    /* w */
    double lever;     /* lever * s is the elongation, in units that all bonds share */
};

/* A bond of a node well inside the body; `share` is the far end's volume in cells, divided by the
 * number of nodes sampled. */
struct sample_bond {
    struct vec xi;
    double share;
};

/* Calibrates to the material, but keeps the case's own C and beta. Cracks are to run along `axis`.
 * Where the horizon is too long for the material's strength, the cohesive law gets a lower one. */
bool law_calibrate(struct law *law, const struct problem *problem, double horizon, double spacing,
                   struct vec axis, const struct sample_bond *bonds, size_t count,
                   struct error *err);

static inline bool within_horizon(struct vec xi, double horizon)
{
    return dot(xi, xi) <= square(horizon) * (1 + 1e-9);
}

/* (cos 4a, sin 4a) for a bond at the angle a. */
static inline struct vec fourfold(struct vec xi)
{
    const struct vec twice = from_frame(unit(xi), unit(xi));
    return from_frame(twice, twice);
}

struct bond_kind law_bond(const struct law *law, struct vec xi);

/* A bond's length in horizons. */
static inline double kind_reach(const struct bond_kind *kind)
{
    return kind->lever / norm(kind->gauge);
}

/* The cohesive law's constants for one bond. */
struct softening_curve {
    double decay;     /* of the tail, per unit of s */
    double curvature; /* c */
    double tail;      /* the energy of the whole tail */
};

struct softening_curve law_softening(const struct law *law, const struct bond_kind *kind);

/* What a bond does at a stretch. Past the breaking point it has no force and all its energy. */
struct bond_state {
    double force, slope, energy;
    bool lost;
};

struct bond_state law_soften(const struct law *law, const struct bond_kind *kind, double s);

static inline struct bond_state law_linear(double s)
{
    return (struct bond_state){s, 1, s * s, false};
}

static inline struct bond_state law_state(const struct law *law, const struct bond_kind *kind,
                                          double s)
{
    const bool linear = law->cohesive ? s <= 1 : s <= law->floor;
    return linear ? law_linear(s) : law_soften(law, kind, s);
}

/* The energy that a bond has taken when it is lost. */
double law_capacity(const struct law *law, const struct bond_kind *kind);

/* The stretch at which a bond begins to weaken: damage is the stretch over this. */
static inline double law_peak(const struct law *law)
{
    return law->cohesive ? 1 + SHOULDER : sqrt(0.5);
}

#endif
