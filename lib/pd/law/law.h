/* lib/pd/law: the two bond laws. Start here; calibrate.c then fits their constants on the bonds
 * that a node really has, and horizon.c says how long those are.
 *
 * A bond xi has the elongation e = (u_j - u_i) . xi / |xi|, and s is e scaled so that the law
 * leaves its linear range near s = 1. Its force is g(s), and energy(s) is twice the integral of g.
 * Displacements are scaled by `gauge`, so that all of this is of order one in any units. While
 * bonds are linear, both laws give a node the energy per volume
 *
 *     energy_unit * ( sum of w energy(s)  +  2 chi theta^2 ),   theta = sum of w lever g(s).
 *
 * The second term, the dilatation, makes up the difference between lambda and mu; chi is 0 in the
 * bond model. It adds a node's dilatation q = 2 chi theta to the stretch of its half of each bond.
 *
 * The paper's law has s = e sqrt(beta / |xi|) and g = s exp(-s^2), and keeps that energy
 * throughout. Its two constants go to the modulus and to Gc, so its strength follows from the
 * horizon.
 *
 * The cohesive law of cohesion.h has s = e / (s0 |xi|), and a third constant, the opening w0.
 * Its bonds must yield at one force, whatever part of that is the dilatation's; else the strength
 * would rise with the stress along the crack. So there the dilatation goes inside the law. With W
 * the sum of w over the bonds that the node started with, and a = 2 chi / (1 + 2 chi W), it has
 *
 *     energy_unit * ( sum of w energy(s + q)  -  q^2 / a ),     q = a * sum of w g(s + q).
 *
 * In both laws a lost bond has no part in the dilatation, which so adds no fracture energy. The
 * paper's law has no other memory. */
#ifndef PUMPD_PD_LAW_LAW_H
#define PUMPD_PD_LAW_LAW_H

#include "lib/model/problem.h"

struct law {
    bool cohesive;
    double horizon, spacing;
    double c, beta, chi;
    double gauge;       /* sqrt(beta / horizon); in the cohesive law 1 / (s0 horizon) */
    double energy_unit; /* C h^2 / (pi horizon^3) */
    double force_unit;  /* turns a sum over bonds into force per volume */
    double density, fracture_energy;
    double strength, opening;    /* of the cohesive law: its peak stress, and w0 * gauge */
    double breaking;             /* the paper's bond is lost at this s^2 */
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
 * The cohesive law gets the strength of problem_bond_strength. */
bool law_calibrate(struct law *law, const struct problem *problem, bool cohesive, double horizon,
                   double spacing, struct vec axis, const struct sample_bond *bonds, size_t count,
                   struct error *err);

static inline bool within_horizon(struct vec xi, double horizon)
{
    return dot(xi, xi) <= square(horizon) * (1 + 1e-9);
}

static inline bool same_horizon(double a, double b)
{
    return fabs(a - b) < 1e-4 * b;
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

/* The cohesive law's a. */
static inline double law_dilatation_rate(const struct law *law, double weight_at_start)
{
    return 2 * law->chi / (1 + 2 * law->chi * weight_at_start);
}

/* Newton's step towards its q, from the sums of w g and of w g' at the last one. */
enum { MAX_DILATATION_ROUNDS = 12 };
static inline double dilatation_step(double rate, double dilatation, double force, double slope)
{
    return (rate * force - dilatation) / higher(1 - rate * slope, 1e-3);
}

/* The energy that bonds have dissipated: what they hold, less what they would give back if they
 * were unloaded along their secants. It is 0 for a linear bond, and all its energy for a lost one.
 */
struct dissipation {
    double dissipated;
    double rate; /* its rise with the logarithm of a factor on all displacements */
};

/* What half a bond does. Past the breaking point it has no pull and all its energy. */
struct bond_state {
    double stretch; /* in the cohesive law: the largest so far, over the one at which it yields */
    double force;   /* with the dilatation, in both laws */
    double slope, energy;
    bool lost;
    struct dissipation dissipation; /* in the cohesive law */
};

struct bond_state law_soften(const struct law *law, const struct bond_kind *kind, double s,
                             double dilatation);

static inline struct bond_state law_linear(const struct law *law, const struct bond_kind *kind,
                                           double s, double dilatation)
{
    const double force = s + kind->lever * dilatation, stretch = law->cohesive ? force : s;
    return (struct bond_state){stretch, force, 1, stretch * stretch, false, {0, 0}};
}

/* Of the paper's law, as is the next. */
static inline struct bond_state law_state(const struct law *law, const struct bond_kind *kind,
                                          double s, double dilatation)
{
    return s <= law->floor ? law_linear(law, kind, s, dilatation)
                           : law_soften(law, kind, s, dilatation);
}

/* The energy that a bond has dissipated when it is lost. */
double law_capacity(const struct law *law, const struct bond_kind *kind);

/* The stretch at which a bond begins to weaken: damage is the stretch over this. */
static inline double law_peak(const struct law *law)
{
    return law->cohesive ? 1 : sqrt(0.5);
}

#endif
