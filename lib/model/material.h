/* Isotropic linear elasticity in the plane, and when a crack tip in it is critical. */
#ifndef PUMPD_MODEL_MATERIAL_H
#define PUMPD_MODEL_MATERIAL_H

#include "lib/geometry/vec.h"

enum plane { PLANE_STRAIN, PLANE_STRESS };

/* The fracture energy Gc, density and strength are zero where the case omits them. */
struct material {
    double young, poisson, fracture_energy, density, thickness, strength;
    enum plane plane;
};

struct stress {
    double xx, yy, xy;
};

/* Derivatives of the displacement along x and along y. */
struct gradient {
    struct vec dx, dy;
};

struct intensity {
    double opening, sliding; /* K_I, K_II */
    double t_stress;         /* the constant term of the stress along the crack, at the tip */
};

double material_shear(const struct material *material);
double material_lame(const struct material *material);    /* the in-plane lambda */
double material_kappa(const struct material *material);   /* Kolosov's constant */
double material_modulus(const struct material *material); /* E' */
double material_wave_speed(const struct material *material);
struct stress material_stress(const struct material *material, struct gradient gradient);

static inline struct vec stress_on(struct stress s, struct vec normal)
{
    return vec(s.xx * normal.x + s.xy * normal.y, s.xy * normal.x + s.yy * normal.y);
}

static inline double stress_work(struct stress s, struct gradient g)
{
    return s.xx * g.dx.x + s.yy * g.dy.y + s.xy * (g.dx.y + g.dy.x);
}

/* The largest principal stress, and the angle of its direction. */
double stress_principal(struct stress s);
double stress_principal_angle(struct stress s);

/* from + amount * k. */
static inline struct intensity intensity_along(struct intensity from, struct intensity k,
                                               double amount)
{
    return (struct intensity){from.opening + amount * k.opening, from.sliding + amount * k.sliding,
                              from.t_stress + amount * k.t_stress};
}

double intensity_release_rate(const struct material *material, struct intensity k);

/* The angle from straight ahead at which the hoop stress is largest. */
double intensity_kink(struct intensity k);

/* Whether a tip runs straight, but would leave that line well within a length after the least
 * disturbance. Its slope grows about as exp(8 T^2 x / K^2) (Cotterell and Rice). */
static inline bool intensity_veers(struct intensity k, double length)
{
    return k.t_stress > 0 && fabs(k.sliding) < 0.02 * k.opening &&
           4 * square(k.t_stress) * length > square(k.opening);
}

/* The K_I that alone gives that hoop stress. It is 0 for a tip that is pressed shut more than
 * sheared, where the rule would turn the crack back on itself. */
double intensity_equivalent(struct intensity k);

/* The same as a share of the toughness: 1 at the critical load. */
double intensity_over_toughness(const struct material *material, struct intensity k);

#endif
