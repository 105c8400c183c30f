#include "lib/pd/law/law.h"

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

/* 1 - exp(-t), by its series where that is exact. */
static double spent(double t)
{
    const double t2 = t * t;
    return t < 0.02 ? t + t2 * (-1.0 / 2 + t * (1.0 / 6)) + t2 * t2 * (-1.0 / 24 + t * (1.0 / 120))
                    : -expm1(-t);
}

struct bond_state law_soften(const struct law *law, const struct bond_kind *kind, double s,
                             double dilatation)
{

    const double t = s * s, energy = spent(lower(t, law->breaking));
    if (t > law->breaking)
        return (struct bond_state){s, 0, 0, energy, true, {0, 0}};
    const double slope = (1 - 2 * t) * (1 - energy);
    return (struct bond_state){
        s, s * (1 - energy) + kind->lever * dilatation * slope, slope, energy, false, {0, 0}};
}

double law_capacity(const struct law *law, const struct bond_kind *kind)
{
    return law_soften(law, kind, 1e30, 0).energy;
}
