#include "lib/lattice/horizon.h"

/* A default horizon is at most these shares of the body's thickness, a crack and a hole. */
static const double OF_BODY = 0.0125, OF_CRACK = 0.1, OF_HOLE = 0.2;

/* A plain strip in whole-body PD fails at a factor times sqrt(E' Gc / horizon). The factor is a fit
 * to such runs for lambda / mu from 0.25 to 9, and is 12% higher with the linear influence. */
double problem_strength_horizon(const struct problem *problem)
{
    const struct material *m = &problem->material;
    const double factor =
        (0.58 + 0.2 * pow(1 + higher(material_lame(m) / material_shear(m), 0), -1.6)) *
        (problem->pd.influence == INFLUENCE_LINEAR ? 1.12 : 1);
    return m->strength > 0 ? material_modulus(m) * m->toughness * square(factor / m->strength) : 0;
}

/* The short side of the rectangle with a ring's area and perimeter; it ignores how the ring is
 * turned. */
static double ring_width(const struct polyline *ring)
{
    const double area = fabs(polyline_area(ring));
    const double quarter =
        (polyline_length(ring) + segment_length(polyline_edge(ring, ring->count - 1))) / 4;
    return area / (quarter + sqrt(higher(square(quarter) - area, 0)));
}

double problem_horizon(const struct problem *problem)
{
    if (problem->pd.horizon > 0)
        return problem->pd.horizon;
    if (problem_strength_horizon(problem) > 0)
        return problem_strength_horizon(problem);
    const struct polylines *rings = &problem->body.rings;
    double horizon = OF_BODY * ring_width(&rings->items[0]);
    for (size_t r = 1; r < rings->count; r++)
        horizon = lower(horizon, OF_HOLE * ring_width(&rings->items[r]));
    for (size_t c = 0; c < problem->cracks.count; c++)
        horizon = lower(horizon, OF_CRACK * polyline_length(&problem->cracks.items[c]));
    return horizon;
}
