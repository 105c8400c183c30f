/* The strain at which a body with a long crack breaks is about
 *
 *     sqrt(Gc / (E' size))
 *
 * which is 1e-5 for a metre of glass and 1e-2 for a millimetre of plastic. */
#include "lib/model/units.h"

/* Beyond this strain the theory is not linear. */
static const double LARGE_STRAIN = 0.05;

/* Breaking strains: one below any structure's, and one that is suspect where the loads are tiny. */
static const double LEAST_BREAKING = 1e-7, LOW_BREAKING = 1e-5, TINY_STRAIN = 3e-8;

/* Strength over E: from below that of masonry to the theoretical strength. */
static const double LEAST_STRENGTH = 1e-6, MOST_STRENGTH = 0.2;

/* A model looks to be in mm and MPa if its modulus and size are in these ranges. No engineering
 * material but silicon has K_Ic / E below this many sqrt(mm); in MPa sqrt(m), most seem to. */
static const double LEAST_MPA = 1e3, MOST_MPA = 1.2e6, LEAST_MM = 10, LEAST_ROOT_MM = 2.5e-4;

static const double ATOM_IN_METRES = 2.5e-10;

static bool looks_like_mm(const struct problem *problem)
{
    const double young = problem->material.young;
    return young >= LEAST_MPA && young <= MOST_MPA && problem->body.size >= LEAST_MM;
}

double units_atom(const struct problem *problem)
{
    return looks_like_mm(problem) ? 1000 * ATOM_IN_METRES : ATOM_IN_METRES;
}

static void warn_of_toughness(const struct problem *problem, double nominal_strain)
{
    const struct material *material = &problem->material;
    const double root_length = sqrt(material->fracture_energy / material_modulus(material));
    const double breaking = root_length / sqrt(problem->body.size);

    if (breaking < LEAST_BREAKING || (breaking < LOW_BREAKING && nominal_strain < TINY_STRAIN))
        report_warning(
            "a body of this size, modulus and toughness breaks at a strain of about %.1g; "
            "check the units of E and of Gc or KIc (with mm and N, E is in MPa)",
            breaking);
    else if (looks_like_mm(problem) && root_length < LEAST_ROOT_MM)
        report_warning(
            "KIc = %.3g is very low for E = %g if the units are mm and MPa; 1 MPa sqrt(m) is "
            "31.6 MPa sqrt(mm)",
            root_length * material_modulus(material), material->young);
}

void units_warn(const struct problem *problem, double strain, double nominal_strain)
{
    const struct material *material = &problem->material;
    const double strength = material->strength / material->young;
    if (strain > LARGE_STRAIN)
        report_warning(
            "the mean strain is above %g%%, and the theory holds for small strains only; "
            "check the units of E and of the loads",
            100 * LARGE_STRAIN);
    if (material->fracture_energy > 0)
        warn_of_toughness(problem, nominal_strain);
    if (strength > 0 && (strength < LEAST_STRENGTH || strength > MOST_STRENGTH))
        report_warning(
            "the strength is %.2g times E, and the process zone E' Gc / strength^2 is %.2g "
            "long; check their units",
            strength,
            material_modulus(material) * material->fracture_energy / square(material->strength));
}
