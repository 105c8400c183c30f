#include "lib/pd/law.h"

/* Both laws have the same linear stiffness, w |gauge|^2, bond for bond. */
struct bond_kind law_bond(const struct law *law, struct vec xi)
{
    const double length = norm(xi), reach = length / law->horizon;
    const double influence = law->influence == INFLUENCE_LINEAR ? higher(12 * (1 - reach), 0) : 3;
    const double inside = lower(1, (law->horizon - length) / law->spacing + 0.5);
    const double weight = influence * inside * (1 + dot(law->quartic, fourfold(xi)));
    if (law->cohesive)
        return (struct bond_kind){scale(xi, 1 / (length * reach)), weight * reach, 1};
    return (struct bond_kind){scale(xi, 1 / (length * sqrt(reach))), weight, sqrt(reach)};
}

struct softening_curve law_softening(const struct law *law, const struct bond_kind *kind)
{
    const double decay = kind_reach(kind) / law->opening;
    const double curvature =
        (1 + (1 + SHOULDER) * decay) / (SHOULDER + square(SHOULDER) * decay / 2);
    const double top = 1 + SHOULDER - curvature * square(SHOULDER) / 2;
    return (struct softening_curve){decay, curvature, 2 * top / decay};
}

static struct bond_state soften_cohesive(const struct law *law, const struct bond_kind *kind,
                                         double s)
{
    const struct softening_curve curve = law_softening(law, kind);
    const double over = lower(s - 1, SHOULDER), exponent = (s - 1 - over) * curve.decay;
    const double fade = exp(-lower(exponent, law->breaking));
    const double energy =
        square(1 + over) - curve.curvature * over * square(over) / 3 + curve.tail * (1 - fade);
    if (exponent > law->breaking)
        return (struct bond_state){0, 0, energy, true};
    return (struct bond_state){(1 + over - curve.curvature * square(over) / 2) * fade,
                               (1 - curve.curvature * over) * fade, energy, false};
}

/* 1 - exp(-t), by its series where that is exact. */
static double spent(double t)
{
    const double t2 = t * t;
    return t < 0.02 ? t + t2 * (-1.0 / 2 + t * (1.0 / 6)) + t2 * t2 * (-1.0 / 24 + t * (1.0 / 120))
                    : -expm1(-t);
}

struct bond_state law_soften(const struct law *law, const struct bond_kind *kind, double s)
{
    if (law->cohesive)
        return soften_cohesive(law, kind, s);
    const double t = s * s, energy = spent(lower(t, law->breaking));
    if (t > law->breaking)
        return (struct bond_state){0, 0, energy, true};
    return (struct bond_state){s * (1 - energy), (1 - 2 * t) * (1 - energy), energy, false};
}

double law_capacity(const struct law *law, const struct bond_kind *kind)
{
    return law_soften(law, kind, 1e30).energy;
}
