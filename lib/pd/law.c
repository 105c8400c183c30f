#include "lib/pd/law.h"

#include "lib/lattice/lattice.h"

/* (cos 4a, sin 4a) for a bond at the angle a. */
static struct vec fourfold(struct vec xi)
{
    const struct vec twice = from_frame(unit(xi), unit(xi));
    return from_frame(twice, twice);
}

struct bond_kind law_bond(const struct law *law, struct vec xi)
{
    const double length = norm(xi), reach = length / law->horizon;
    const double influence = law->influence == INFLUENCE_LINEAR ? higher(12 * (1 - reach), 0) : 3;
    const double inside = lower(1, (law->horizon - length) / law->spacing + 0.5);
    return (struct bond_kind){scale(xi, 1 / (length * sqrt(reach))),
                              influence * inside * (1 + dot(law->quartic, fourfold(xi))),
                              sqrt(reach)};
}

/* A square lattice is stiffer along some directions than others, by its fourth moment. */
static struct vec isotropic_quartic(const struct law *law, const struct sample_bond *bonds,
                                    size_t count)
{
    struct vec moment = {0, 0};
    double spread = 0;
    for (size_t pass = 0; pass < 2; pass++)
        for (size_t b = 0; b < count; b++) {
            const struct bond_kind kind = law_bond(law, bonds[b].xi);
            const double stiffness = bonds[b].share * kind.weight * square(kind.lever);
            if (pass == 0)
                moment = along(moment, fourfold(bonds[b].xi), stiffness);
            else
                spread += stiffness * square(dot(moment, fourfold(bonds[b].xi)));
        }
    return spread > 0 ? scale(moment, -lower(dot(moment, moment) / spread, 0.9 / norm(moment)))
                      : vec(0, 0);
}

bool law_calibrate(struct law *law, const struct problem *problem, double horizon, double spacing,
                   struct vec axis, const struct sample_bond *bonds, size_t count,
                   struct error *err)
{
    const struct material *material = &problem->material;
    const struct pd_settings *pd = &problem->pd;
    *law = (struct law){.horizon = horizon,
                        .spacing = spacing,
                        .influence = pd->influence,
                        .density = material->density != 0 ? material->density : 1,
                        .breaking = square(pd->breaking) / 2,
                        .floor = pd->soften == SOFTEN_BOTH ? -1e30 : 0};
    if (pd->c == 0 && !(material->toughness > 0))
        return FAIL(err, "PD needs Gc= or KIc= in the material");
    if (pd->correction)
        law->quartic = isotropic_quartic(law, bonds, count);
    double crossing = 0;
    for (size_t b = 0; b < count; b++) {
        const struct bond_kind kind = law_bond(law, bonds[b].xi);
        law->weight_sum += bonds[b].share * kind.weight;
        law->moment += bonds[b].share * kind.weight * square(kind.lever);
        crossing += bonds[b].share * kind.weight * fabs(cross(axis, bonds[b].xi));
    }
    if (!(crossing > 0))
        return FAIL(err, "horizon=%g is too small for nodes %g apart", horizon, spacing);
    const bool state_based = problem_is_state_based(problem);
    const double cell = square(spacing) / (PI * horizon * square(horizon));
    const double shear =
        state_based ? material_shear(material) : 3 * material_modulus(material) / 8;
    const double toughness_per_c = cell * crossing * -expm1(-law->breaking);
    law->c = pd->c != 0 ? pd->c : material->toughness / toughness_per_c;
    law->beta = pd->beta != 0 ? pd->beta : 4 * shear / (law->c * cell * horizon * law->moment);
    law->toughness = law->c * toughness_per_c;
    law->dilatation_stiffness = state_based ? material_lame(material) / shear - 1 : 0;
    law->chi = law->dilatation_stiffness / (4 * law->moment);
    law->gauge = sqrt(law->beta / horizon);
    law->energy_unit = law->c * cell;
    law->force_unit = 4 * law->energy_unit * law->gauge;
    return true;
}
