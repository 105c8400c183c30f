#include "lib/pd/law/horizon.h"

#include "lib/base/memory.h"

#include "lib/base/sort.h"
#include "lib/geometry/mirror.h"

/* The bond model serves while lambda is within this share of mu; fracture then starts within 1% of
 * the right load. */
static const double BOND_MODEL_RANGE = 0.05;

/* A default horizon is at most these shares of the body's width, a crack and a hole's width. */
struct resolution {
    double of_body, of_crack, of_hole;
};

/* The paper's law has a process zone of its own making, which must be small against all three. The
 * cohesive law has the material's, and needs only to see them. */
static const struct resolution PAPER = {0.0125, 0.1, 0.2}, COHESIVE = {1.0 / 12, 0.5, 1.0 / 3};

/* As shares of Irwin's length: the cohesive law's horizon, and the finest that a small flaw gets.
 * A flaw below that hardly lowers the strength. */
static const double OF_PROCESS = 0.25, FINEST = 0.035;

/* No horizon is more than this share of Irwin's length: a longer one lowers the strength. */
static const double COARSEST = 0.5;

/* Waves and forks need a finer lattice than a crack at rest. */
static const double FOR_WAVES = 0.5;

/* A tip's horizon may be these shares of the crack that was given, of its growth, and of the
 * ligament. The first is the smallest, as the peak load depends on it: by the time that its process
 * zone has formed, a crack is that much longer, and the ligament shorter. */
static const double OF_GIVEN = 0.01, OF_GROWN = 0.15, OF_LIGAMENT = 0.04;

/* A thin ligament shrinks it to no less than this share. */
static const double MOST_SHRINKING = 0.25;

/* In units of the body's tolerance: the least horizon, and the least process zone that is no slip
 * of units. */
static const double LEAST_HORIZON = 5, LEAST_PROCESS = 0.01;

bool problem_loop_is_cohesive(const struct problem *problem)
{
    const struct pd_settings *pd = &problem->pd;
    const bool papers_constants = pd->c != 0 || pd->beta != 0 || pd->soften == SOFTEN_BOTH;
    return pd->law == LAW_COHESIVE || (pd->law == LAW_AUTO && !papers_constants);
}

bool problem_is_cohesive(const struct problem *problem)
{
    return problem_loop_is_cohesive(problem) &&
           (problem->material.strength > 0 || problem->pd.law == LAW_COHESIVE);
}

double problem_bond_strength(const struct problem *problem, double horizon)
{
    const struct material *m = &problem->material;
    const double brittle = sqrt(COARSEST * material_modulus(m) * m->fracture_energy / horizon);
    return m->strength > 0 ? lower(m->strength, brittle) : brittle;
}

bool lattice_is_weak(const struct problem *problem, double horizon)
{
    const double strength = problem->material.strength;
    const bool has_grown = horizon > 1.5 * problem_horizon(problem); /* it goes by doubling */
    return !(strength > 0) || (has_grown && problem_bond_strength(problem, horizon) < strength);
}

bool problem_is_state_based(const struct problem *problem)
{
    const struct pd_settings *pd = &problem->pd;
    if (pd->form != FORM_AUTO)
        return pd->form == FORM_STATE;
    return pd->beta == 0 &&
           fabs(material_lame(&problem->material) / material_shear(&problem->material) - 1) >
               BOND_MODEL_RANGE;
}

double problem_process_length(const struct problem *problem)
{
    const struct material *m = &problem->material;
    return m->strength > 0 ? material_modulus(m) * m->fracture_energy / square(m->strength) : 0;
}

/* With the paper's law, a plain strip in PD fails at a factor times sqrt(E' Gc / horizon). The
 * factor is a fit to such runs for lambda / mu from 0.25 to 9, and is 12% higher with the linear
 * influence. */
double problem_strength_horizon(const struct problem *problem)
{
    const struct material *m = &problem->material;
    const double factor =
        (0.58 + 0.2 * pow(1 + higher(material_lame(m) / material_shear(m), 0), -1.6)) *
        (problem->pd.influence == INFLUENCE_LINEAR ? 1.12 : 1);
    return square(factor) * problem_process_length(problem);
}

/* The short side of the rectangle with this area and perimeter; it ignores how a shape is turned.
 */
static double width_of(double area, double perimeter)
{
    const double quarter = perimeter / 4;
    return area / (quarter + sqrt(higher(square(quarter) - area, 0)));
}

static double ring_perimeter(const struct polyline *ring)
{
    return polyline_length(ring) + segment_length(polyline_edge(ring, ring->count - 1));
}

static double ring_width(const struct polyline *ring)
{
    return width_of(fabs(polyline_area(ring)), ring_perimeter(ring));
}

/* By the whole body, of which one or two mirrors leave a half or a quarter. */
static double body_horizon(const struct problem *problem, struct resolution resolution)
{
    const struct body *body = &problem->body;
    const struct polyline *outline = &body->rings.items[0];
    double perimeter = ring_perimeter(outline);
    for (size_t m = 0; m < body->mirror_count; m++)
        perimeter -= segment_length(body->mirrors[m]);
    const double images = exp2((double)least(body->mirror_count, 2));
    const double drawn = ring_width(outline);
    const double whole =
        perimeter > 0 ? width_of(images * fabs(polyline_area(outline)), images * perimeter) : drawn;
    return resolution.of_body * clamp(whole, drawn, 2 * drawn);
}

/* Such a hole is a notch in the outline that is drawn, but a hole of the whole body. */
static bool crosses_mirror(const struct body *body, const struct polyline *hole)
{
    for (size_t m = 0; m < body->mirror_count; m++)
        for (size_t v = 0; v < hole->count; v++)
            if (mirror_depth(body->mirrors[m], hole->points[v]) < -body->tolerance)
                return true;
    return false;
}

/* To the cohesive law a slit is as good as a crack, so its length counts too. */
static double hole_size(const struct problem *problem, const struct polyline *hole)
{
    const double width = ring_width(hole);
    return problem_is_cohesive(problem) ? higher(width, sqrt(fabs(polyline_area(hole)))) : width;
}

static double flaw_horizon(const struct problem *problem, struct resolution resolution)
{
    const struct polylines *rings = &problem->body.rings;
    double horizon = INFINITY;
    for (size_t r = 1; r < rings->count; r++)
        horizon = lower(horizon, resolution.of_hole * hole_size(problem, &rings->items[r]));
    for (size_t h = 0; h < problem->holes.count; h++)
        if (crosses_mirror(&problem->body, &problem->holes.items[h]))
            horizon =
                lower(horizon, resolution.of_hole * hole_size(problem, &problem->holes.items[h]));
    for (size_t c = 0; c < problem->cracks.count; c++)
        horizon = lower(horizon, resolution.of_crack * polyline_length(&problem->cracks.items[c]));
    return horizon;
}

double problem_horizon(const struct problem *problem)
{
    const double process = problem_process_length(problem);
    if (problem->pd.horizon > 0)
        return problem->pd.horizon;
    if (!problem_is_cohesive(problem))
        return process > 0 ? problem_strength_horizon(problem)
                           : lower(body_horizon(problem, PAPER), flaw_horizon(problem, PAPER));

    const double for_flaws =
        clamp(flaw_horizon(problem, COHESIVE), FINEST * process, OF_PROCESS * process);
    const double resolved = lower(for_flaws, body_horizon(problem, COHESIVE));
    return higher(mode_traits(problem)->has_inertia ? FOR_WAVES * resolved : resolved,
                  LEAST_HORIZON * problem->body.tolerance);
}

double problem_tip_horizon(const struct problem *problem, double given, double grown, double ahead)
{
    if (problem->pd.horizon > 0 || !problem_loop_is_cohesive(problem))
        return problem_horizon(problem);

    const double free = higher(grown - problem_process_length(problem), 0);
    const double felt = 1 / (1 / given + 3 / ahead); /* K goes as given^(1/2) / ahead^(3/2) */
    const double coarse = lower(OF_GIVEN * felt + OF_GROWN * free, body_horizon(problem, COHESIVE));
    const double least = problem->material.strength > 0 ? problem_horizon(problem)
                                                        : LEAST_HORIZON * problem->body.tolerance;
    return higher(clamp(OF_LIGAMENT * ahead, MOST_SHRINKING * coarse, coarse), least);
}

double cloud_spacing(const double *volumes, size_t count)
{
    double *sorted = duplicate(volumes, count, sizeof *sorted);
    sort_distinct(sorted, count, -1);
    const double spacing = sqrt(fabs(sorted[count / 2]));
    free(sorted);
    return spacing;
}

double cloud_horizon(const struct problem *problem, double spacing)
{
    return problem->pd.horizon > 0 ? problem->pd.horizon : problem->pd.ratio * spacing;
}

bool problem_check_horizon(const struct problem *problem, struct error *err)
{
    const double process = problem_process_length(problem);
    return process == 0 || process > LEAST_PROCESS * problem->body.tolerance ||
           FAIL(err,
                "strength=%g gives a process zone of %.3g, in a body of %.3g; check that E, Gc "
                "and the strength are in the same units",
                problem->material.strength, process, problem->body.size);
}
