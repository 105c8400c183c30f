#include "lib/pum/space/branch.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* A quadrature point in a sliver beside the tip can round onto it; its gradient must stay modest.
 */
static const double LEAST_RADIUS = 1e-15;

/* A run of edges is seen as its chord if it is shorter than this share of its distance. */
static const double SHORT_RUN = 0.9;

/* The angle of p about the tip, up to a constant: the sum of the angles under which p sees the
 * crack's edges. Each term jumps on its own edge alone, and the last on a ray out of reach.
 * A run that is too short to reach p cannot wind round it, so the cost goes as the logarithm of the
 * number of edges. */
static double winding(const struct polyline *crack, const struct tip *tip,
                      const struct approach *approach, struct vec p)
{
    struct vec vertex = tip->point;
    double angle = 0;
    for (size_t k = 0; k + 1 < approach->count;) {
        const double reach = approach->arcs[k] + SHORT_RUN * distance(p, vertex);
        k += most(count_up_to(approach->arcs + k + 1, approach->count - k - 1, reach), 1);
        const struct vec next = polyline_from_end(crack, tip->end, k);
        angle += angle_from(sub(p, next), sub(p, vertex));
        vertex = next;
    }
    return angle + angle_from(sub(tip->point, vertex), sub(p, vertex));
}

struct vec branch_root(const struct domain *domain, const struct tip *tip, struct vec anchor)
{
    const struct polyline *crack = &domain->cracks.items[tip->crack];
    const struct approach *approach = &domain->approaches[tip - domain->tips];
    const struct vec ahead = along(tip->point, tip->ahead, tip->clearance / 1024);
    return heading((winding(crack, tip, approach, anchor) - winding(crack, tip, approach, ahead)) /
                   2);
}

void branch_functions(const struct tip *tip, struct vec root, struct vec p,
                      double value[BRANCH_TERMS], double dx[BRANCH_TERMS], double dy[BRANCH_TERMS])
{
    const struct vec z = to_frame(sub(p, tip->point), tip->ahead);
    const double r = higher(norm(z), LEAST_RADIUS), larger = sqrt((r + fabs(z.x)) / 2),
                 smaller = z.y / (2 * larger);
    struct vec w = z.x >= 0 ? vec(larger, smaller) : vec(smaller, larger); /* the root of z */
    if (dot(w, root) < 0)
        w = scale(w, -1);
    const double inverse = 1 / r, sine = z.y * inverse, cosine = z.x * inverse;
    const struct vec of_real = from_frame(scale(w, inverse / 2), tip->ahead);
    const struct vec of_sine = from_frame(scale(vec(-sine, cosine), cosine * inverse), tip->ahead);
    for (size_t k = 0; k < 2; k++) {
        const struct vec gradient = k ? left_of(of_real) : of_real;
        value[k] = component(w, k);
        dx[k] = gradient.x;
        dy[k] = gradient.y;
        value[k + 2] = value[k] * sine;
        dx[k + 2] = gradient.x * sine + value[k] * of_sine.x;
        dy[k + 2] = gradient.y * sine + value[k] * of_sine.y;
    }
}
