#include "lib/lattice/lattice.h"

#include "lib/base/memory.h"

/* Shares of the spacing. */
static const double ON_EDGE = 1e-4, HAIR = 1e-6;

bool lattice_admit(double columns, double rows, const struct problem *problem, struct error *err)
{
    const double bytes_per_node = 170 + PI * square(problem->pd.ratio) / 4;
    return memory_admit((columns + 32) * (rows + 32) * bytes_per_node, "the PD lattice",
                        "raise pd horizon, or lower pd ratio", err) ||
           FAIL_AT(err, "horizon=%g gives %.3g nodes", problem_horizon(problem), columns * rows);
}

/* Columns and rows of the whole body's lattice. */
static struct vec whole_count(const struct problem *problem)
{
    const struct vec span =
        scale(box_span(problem->body.box), problem->pd.ratio / problem_horizon(problem));
    return problem->pd.nodes == NODES_VERTEX
               ? vec(floor(span.x + ON_EDGE) + 1, floor(span.y + ON_EDGE) + 1)
               : vec(higher(round(span.x), 1), higher(round(span.y), 1));
}

struct vec lattice_corner(const struct problem *problem)
{
    const struct box box = problem->body.box;
    return problem->pd.nodes == NODES_VERTEX
               ? box.low
               : along(box_centre(box), whole_count(problem),
                       -problem_horizon(problem) / problem->pd.ratio / 2);
}

bool lattice_over(const struct problem *problem, size_t parts, struct lattice *lattice,
                  struct error *err)
{
    const double spacing = problem_horizon(problem) / problem->pd.ratio;
    const struct vec count = whole_count(problem);
    if (!lattice_admit(count.x, count.y / (double)parts, problem, err))
        return false;
    const struct vec origin = along(lattice_corner(problem), vec(1, 1),
                                    problem->pd.nodes == NODES_VERTEX ? 0 : spacing / 2);
    *lattice = (struct lattice){origin, {1, 0}, spacing, (size_t)count.x, (size_t)count.y};
    return true;
}

struct vec node_anchor(const struct body *body, double spacing, struct vec p)
{
    return along(body_pull_inside(body, p, ON_EDGE * spacing), vec(0.8414709848, 0.5403023059),
                 HAIR * spacing);
}

/* How far the node's cell reaches in a lattice direction: half a spacing, or to an edge that comes
 * before the next node and faces that way more than the other. */
static double extent(const struct lattice *lattice, const struct body *body, struct vec anchor,
                     struct vec direction, bool along_row)
{
    const struct segment ray = {anchor, along(anchor, direction, lattice->spacing)};
    const double hit = segments_first_crossing(&body->edges, ray, 0);
    if (hit > 1 || segments_nearest(&body->edges, ray.b).distance <= 3 * ON_EDGE * lattice->spacing)
        return 0.5;
    const struct segment edge =
        body->edges.items[segments_nearest(&body->edges, segment_at(ray, hit)).index];
    const double facing = fabs(cross(segment_direction(edge), direction)) - sqrt(0.5);
    return facing > (along_row ? -1e-9 : 1e-9) ? hit : 0.5;
}

double lattice_share(const struct lattice *lattice, const struct problem *problem, struct vec p)
{
    const struct body *body = &problem->body;
    if (!segments_within(&body->edges, p, lattice->spacing))
        return body_contains(body, p);
    const double gap = segments_nearest(&body->edges, p).distance / lattice->spacing;
    if (gap > ON_EDGE && !body_contains(body, p))
        return 0;
    if (!problem->pd.correction && gap > ON_EDGE)
        return 1;
    const struct vec anchor = node_anchor(body, lattice->spacing, p), x = lattice->axis,
                     y = left_of(x);
    const double share = (extent(lattice, body, anchor, x, true) +
                          extent(lattice, body, anchor, scale(x, -1), true)) *
                         (extent(lattice, body, anchor, y, false) +
                          extent(lattice, body, anchor, scale(y, -1), false));
    return higher(round(share * 512) / 512, 0.125); /* without the anchor's hair */
}
