/* The laws' constants, from the material and a node's bonds. With cell = h^2 / (pi horizon^3):
 *
 *     mu = C beta cell horizon * sum of w lever^2 / 4
 *     Gc = C cell * sum of w capacity |xi . n|
 */
#include "lib/pd/law/cohesion.h"
#include "lib/pd/law/horizon.h"

struct stencil {
    const struct sample_bond *bonds;
    size_t count;
    struct vec axis;
};

/* A square lattice is stiffer along some directions than others, by its fourth moment. */
static struct vec isotropic_quartic(const struct law *law, struct stencil stencil)
{
    struct vec moment = {0, 0};
    double spread = 0;
    for (size_t pass = 0; pass < 2; pass++)
        for (const struct sample_bond *b = stencil.bonds; b != stencil.bonds + stencil.count; b++) {
            const struct bond_kind kind = law_bond(law, b->xi);
            const double stiffness = b->share * kind.weight * square(kind.lever);
            if (pass == 0)
                moment = along(moment, fourfold(b->xi), stiffness);
            else
                spread += stiffness * square(dot(moment, fourfold(b->xi)));
        }
    return spread > 0 ? scale(moment, -lower(dot(moment, moment) / spread, 0.9 / norm(moment)))
                      : vec(0, 0);
}

/* The mean of capacity |cos a| over the angle a of a cohesive bond to a uniaxial pull. */
static double mean_capacity(const struct law *law, const struct bond_kind *kind)
{
    enum { ANGLES = 45 };
    const struct plane_stress pull = {0.5F, 0.5F, 0};
    double sum = 0;

    for (size_t k = 0; k < ANGLES; k++) {
        const double angle = PI / 2 * ((double)k + 0.5) / ANGLES;
        const struct yield_point yield = cohesion_yield(pull, (float)cos(2 * angle), 0, 0);
        sum += cos(angle) * cohesion_capacity(yield.force, cohesion_decay(law, kind));
    }
    return sum / ANGLES;
}

/* Gc over C cell: along the axis in the paper's law, and in the cohesive one the mean over all
 * directions. */
static double crossing_energy(const struct law *law, struct stencil stencil)
{
    double sum = 0;
    for (const struct sample_bond *b = stencil.bonds; b != stencil.bonds + stencil.count; b++) {
        const struct bond_kind kind = law_bond(law, b->xi);
        sum += law->cohesive ? b->share * kind.weight * mean_capacity(law, &kind) * norm(b->xi)
                             : b->share * kind.weight * law_capacity(law, &kind) *
                                   fabs(cross(stencil.axis, b->xi));
    }
    return sum;
}

/* Sets the opening, in which the fracture energy is linear. */
static void fit_opening(struct law *law, const struct material *material, double shear,
                        struct stencil stencil)
{
    const double s0 = 3 * law->strength / (8 * shear);
    const double wanted = material->fracture_energy * law->moment / (4 * shear * square(s0));

    law->opening = 1;
    const double at_one = crossing_energy(law, stencil);
    law->opening = 2;
    law->opening = 1 + (wanted - at_one) / (crossing_energy(law, stencil) - at_one);
}

bool law_calibrate(struct law *law, const struct problem *problem, bool cohesive, double horizon,
                   double spacing, struct vec axis, const struct sample_bond *bonds, size_t count,
                   struct error *err)
{
    const struct material *material = &problem->material;
    const struct pd_settings *pd = &problem->pd;
    const struct stencil stencil = {bonds, count, axis};

    *law = (struct law){.cohesive = cohesive,
                        .horizon = horizon,
                        .spacing = spacing,
                        .influence = pd->influence,
                        .density = material->density != 0 ? material->density : 1,
                        .strength = cohesive ? problem_bond_strength(problem, horizon) : 0,
                        .opening = 1,
                        .breaking = square(pd->breaking) / 2,
                        .floor = pd->soften == SOFTEN_BOTH ? -1e30 : 0};
    if (pd->c == 0 && !(material->fracture_energy > 0))
        return FAIL(err, "PD needs Gc= or KIc= in the material");

    if (pd->correction)
        law->quartic = isotropic_quartic(law, stencil);
    for (size_t b = 0; b < count; b++) {
        const struct bond_kind kind = law_bond(law, bonds[b].xi);
        law->weight_sum += bonds[b].share * kind.weight;
        law->moment += bonds[b].share * kind.weight * square(kind.lever);
    }
    if (!(crossing_energy(law, stencil) > 0))
        return FAIL(err, "horizon=%g is too small for nodes %g apart", horizon, spacing);

    const bool state_based = problem_is_state_based(problem);
    const double shear =
        state_based ? material_shear(material) : 3 * material_modulus(material) / 8;
    law->dilatation_stiffness = state_based ? material_lame(material) / shear - 1 : 0;
    law->chi = law->dilatation_stiffness / (4 * law->moment);
    if (cohesive)
        fit_opening(law, material, shear, stencil);

    const double cell = square(spacing) / (PI * horizon * square(horizon));
    const double energy_per_c = cell * crossing_energy(law, stencil);
    law->c = pd->c != 0 ? pd->c : material->fracture_energy / energy_per_c;
    law->beta = pd->beta != 0 ? pd->beta : 4 * shear / (law->c * cell * horizon * law->moment);
    law->fracture_energy = law->c * energy_per_c;
    law->gauge = sqrt(law->beta / horizon);
    law->energy_unit = law->c * cell;
    law->force_unit = 4 * law->energy_unit * law->gauge;
    return true;
}
