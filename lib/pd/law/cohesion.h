/* The cohesive law: a bond yields by the stress round it, remembers, and closes.
 *
 * The stretch s is 1 for a bond along a uniaxial pull at the strength. With the node's dilatation q
 * (law.h), half a bond has t = s + q, and while it is linear the force g = t. Under the principal
 * stresses s1 >= s2, scaled so that s1 is the strength, a bond at the angle a to s1 then has
 *
 *     f = ((s1 + s2) + 2 (s1 - s2) cos 2a) / (3 s1)
 *
 * at any Poisson's ratio. It yields at about that force, so that the material fails where s1 is at
 * the strength. Bonds that all yield at one stretch would be stronger in biaxial tension, and a
 * crack would steer away from its own tip's field. The yield force is
 *
 *     y = weak * max(relief * f, 0.05 + 0.7 sin^16 a)
 *
 *     weak = 1 / (1 + 0.15 max(s2, 0) / s1),      relief <= 1 under pressure; see below.
 *
 * It follows the stress until the bond passes it. Beyond, the force fades with the elongation e as
 * exp(-(e - e0) weak / w0), less what is left of that after five w0, where the bond is lost.
 *
 * Each half remembers the largest t that it has reached, and unloads from there along its secant.
 * In compression it is as stiff as it ever was, so cracks close. */
#ifndef PUMPD_PD_LAW_COHESION_H
#define PUMPD_PD_LAW_COHESION_H

#include "lib/pd/law/law.h"

/* The law's three chosen numbers. The first is the force at which oblique bonds yield. Until they
 * do they harden the material, so a higher one would spread a crack of a ductile body into a
 * plastic layer. The second lets bonds along a crack carry the stress there, without which cracks
 * fork in bending. The third keeps a crack on its tip's axis. */
#define LEAST_YIELD 0.05F
#define LENGTHWISE_YIELD 0.7F
#define BIAXIAL_WEAKENING 0.15F

/* Pressure along a crack is carried by oblique bonds, which go slack as it opens. By the integral
 * of max(f, 0) cos^2 a, that would add a sixth of the pressure to the strength, so the others yield
 * as much sooner. Beyond the pressure of a Brazilian disc they do not, or it alone would split the
 * material. */
#define PRESSURE_RELIEF (1.0F / 6)
#define MOST_PRESSURE 3.0F

/* No bond yields where the pressure is this many times the tension. Beside a free edge under
 * pressure alone, the bonds' stretches show about so much tension, and the edge would flake off. */
#define MERE_PRESSURE 8.0F

/* A bond is lost this many w0 down its tail, where exp(-TAIL_LENGTH) is left of the exponential. */
#define TAIL_LENGTH 5.0F
#define TAIL_END 0.006737947F

/* The yield force where nothing pulls. */
#define NEVER_YIELDS 1e12F

/* A stress over the strength: (s1 + s2) / 2, and (s1 - s2) / 2 times the cosine and the sine of
 * twice the angle of s1. */
struct plane_stress {
    float mean, cosine, sine;
};

/* The share of its force that a bond keeps while the oblique ones go slack, which takes about twice
 * the stretch at the strength. */
static inline float cohesion_lasting(const struct law *law)
{
    return (float)(1 - 2 / law->opening);
}

/* What all bonds have in common under a stress. Without tension, `largest` is next to nothing. */
struct stress_terms {
    float largest, radius;
    float weak, relief;
};

static inline struct stress_terms cohesion_terms(struct plane_stress stress, float lasting)
{
    const float tiny = 1e-12F;
    const float radius = sqrtf(stress.cosine * stress.cosine + stress.sine * stress.sine) + tiny;
    const float largest = stress.mean + radius > tiny ? stress.mean + radius : tiny;
    const float ratio = (stress.mean - radius) / largest;

    const float pressure = ratio > 0 ? 0 : ratio < -MOST_PRESSURE ? MOST_PRESSURE : -ratio;
    const float gain = lasting * (1 + PRESSURE_RELIEF * pressure);
    return (struct stress_terms){largest, radius,
                                 1 / (1 + BIAXIAL_WEAKENING * (ratio > 0 ? ratio : 0)),
                                 gain > 1 ? 1 / gain : 1};
}

/* 1 at the even stress at which bonds begin to yield. */
static inline float cohesion_usage(struct plane_stress stress, float lasting)
{
    const struct stress_terms terms = cohesion_terms(stress, lasting);
    return terms.largest / (terms.weak * terms.relief);
}

struct yield_point {
    float force, weak;
};

/* For a bond whose doubled angle has this cosine and sine. */
static inline struct yield_point cohesion_yield(struct plane_stress stress, float cosine,
                                                float sine, float lasting)
{
    const struct stress_terms terms = cohesion_terms(stress, lasting);
    const float lengthwise = stress.cosine * cosine + stress.sine * sine;
    const float linear = terms.relief * (2 * stress.mean + 4 * lengthwise) / (3 * terms.largest);

    const float sin2 = (1 - lengthwise / terms.radius) / 2, sin8 = (sin2 * sin2) * (sin2 * sin2);
    const float least = LEAST_YIELD + LENGTHWISE_YIELD * sin8 * sin8;
    const float force = terms.weak * (linear > least ? linear : least);
    const float pressure = terms.radius - stress.mean;
    const bool is_pulled = (terms.largest > 1e-6F) & (MERE_PRESSURE * terms.largest > pressure);
    return (struct yield_point){is_pulled ? force : NEVER_YIELDS, terms.weak};
}

/* What a bond keeps. Past the yield force, g falls as exp(-decay (t - yield)). */
struct bond_memory {
    double yield, decay;
    double reached[2]; /* by this end's half and by the other's; 0 until that has yielded */
};

static inline bool bond_has_yielded(const struct bond_memory *memory)
{
    return memory->reached[0] > 0 || memory->reached[1] > 0;
}

/* The decay of a bond that is not weakened by biaxial tension. */
static inline double cohesion_decay(const struct law *law, const struct bond_kind *kind)
{
    return kind_reach(kind) / law->opening;
}

/* What one half does at t, which it does not remember. */
struct bond_state cohesion_state(const struct bond_memory *memory, size_t half, double t);

/* The energy that a bond has dissipated when it is lost. */
double cohesion_capacity(double yield, double decay);

/* The opening of a bond's crack, in w0: the largest so far, and the mean of both halves. */
double cohesion_opening(const struct bond_memory *memory);

#endif
