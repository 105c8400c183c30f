#include "lib/pd/body/lattice.h"

#include "lib/base/memory.h"
#include "lib/pd/law/law.h"

/* Shares of the spacing. */
static const double ON_EDGE = 1e-4, HAIR = 1e-6;

/* Lines that are within this angle of a right one are square to each other. */
static const double SQUARE = 1e-4;

/* At the default ratio, the lattice's next direction after a row is that of the bond (3, 1). A
 * crack between the two gets its slope by steps from row to row, and makes too few of them. */
static const double NEXT_TO_ROW = 18.4 * DEGREE, ON_ROW = 0.5 * DEGREE;

bool lattice_admit(double columns, double rows, const struct problem *problem, struct error *err)
{
    const double bytes_per_node = 170 + PI * square(problem->pd.ratio) / 4;
    return memory_admit((columns + 32) * (rows + 32) * bytes_per_node, "the PD lattice",
                        "raise pd horizon, or lower pd ratio", err) ||
           FAIL_AT(err, "horizon=%g gives %.3g nodes", problem_horizon(problem), columns * rows);
}

struct vec lattice_axis(const struct problem *problem)
{
    struct vec axis =
        problem->body.mirror_count ? segment_direction(problem->body.mirrors[0]) : vec(1, 0);
    while (axis.x <= 0 || axis.x < fabs(axis.y))
        axis = left_of(axis);
    return add(axis, vec(0, 0)); /* without a negative zero */
}

bool lattice_draws(struct vec axis, struct vec way)
{
    const double slant = fabs(remainder(angle_from(axis, way), PI / 2));
    return slant > ON_ROW && slant < NEXT_TO_ROW;
}

struct vec lattice_axis_across(struct vec fourfold_ways)
{
    return heading(atan2(-fourfold_ways.y, -fourfold_ways.x) / 4);
}

/* The whole body's lattice along one of its directions: where its first cell starts, and how many
 * nodes it has. */
struct range {
    double start, count;
};

/* Cells end on a mirror that crosses the direction, so that the nodes' images are sites too. */
static struct range range_along(const struct problem *problem, double horizon, struct vec direction)
{
    const struct body *body = &problem->body;
    const double spacing = horizon / problem->pd.ratio;
    double low = INFINITY, high = -INFINITY;
    for (size_t v = 0; v < body->rings.items[0].count; v++) {
        low = lower(low, dot(body->rings.items[0].points[v], direction));
        high = higher(high, dot(body->rings.items[0].points[v], direction));
    }

    const double span = (high - low) * (problem->pd.ratio / horizon),
                 cells = higher(round(span), 1);
    for (size_t m = 0; m < body->mirror_count; m++) {
        const struct vec inward = left_of(segment_direction(body->mirrors[m]));
        if (fabs(cross(inward, direction)) < SQUARE)
            return (struct range){dot(inward, direction) > 0 ? low : high - cells * spacing, cells};
    }
    if (problem->pd.nodes == NODES_VERTEX)
        return (struct range){low - spacing / 2, floor(span + ON_EDGE) + 1};
    return (struct range){(low + high - cells * spacing) / 2, cells};
}

static struct lattice whole_lattice(const struct problem *problem, double horizon, struct vec axis,
                                    struct vec *counts)
{
    const double spacing = horizon / problem->pd.ratio;
    const struct range x = range_along(problem, horizon, axis),
                       y = range_along(problem, horizon, left_of(axis));
    *counts = vec(x.count, y.count);
    return (struct lattice){from_frame(vec(x.start + spacing / 2, y.start + spacing / 2), axis),
                            axis, spacing, 0, 0};
}

struct vec lattice_corner(const struct problem *problem)
{
    struct vec counts;
    const struct lattice whole =
        whole_lattice(problem, problem_horizon(problem), lattice_axis(problem), &counts);
    return problem->pd.nodes == NODES_VERTEX ? whole.origin : lattice_point(&whole, -0.5, -0.5);
}

struct lattice lattice_with_ghosts(const struct lattice *lattice, const struct problem *problem)
{
    const double margin = problem->body.mirror_count ? ceil(problem->pd.ratio) : 0;
    return (struct lattice){lattice_point(lattice, -margin, -margin), lattice->axis,
                            lattice->spacing, lattice->columns + 2 * (size_t)margin,
                            lattice->rows + 2 * (size_t)margin};
}

bool lattice_over(const struct problem *problem, size_t parts, struct lattice *lattice,
                  struct error *err)
{
    struct vec counts;
    struct lattice whole =
        whole_lattice(problem, problem_horizon(problem), lattice_axis(problem), &counts);
    if (!lattice_admit(counts.x, counts.y / (double)parts, problem, err))
        return false;
    whole.columns = (size_t)counts.x;
    whole.rows = (size_t)counts.y;
    *lattice = lattice_with_ghosts(&whole, problem);
    return true;
}

bool lattice_part(const struct problem *problem, double horizon, struct vec axis,
                  const struct box *box, struct lattice *lattice, struct error *err)
{
    struct vec counts;
    const struct lattice whole = whole_lattice(problem, horizon, axis, &counts);
    struct box sites = {{0, 0}, {counts.x - 1, counts.y - 1}};

    if (box) { /* a site more, so that no edge lies on the part's border */
        const struct vec low = lattice_place(&whole, from_frame(box->low, whole.axis));
        const struct vec high = lattice_place(&whole, from_frame(box->high, whole.axis));
        sites =
            (struct box){{clamp(round(low.x), -1, counts.x), clamp(round(low.y), -1, counts.y)},
                         {clamp(round(high.x), -1, counts.x), clamp(round(high.y), -1, counts.y)}};
    }
    sites =
        box_grown(sites, box || problem->body.mirror_count ? (double)lattice_reach(problem) : 0);

    counts = add(box_span(sites), vec(1, 1));
    if (!lattice_admit(counts.x, counts.y, problem, err))
        return false;
    *lattice = (struct lattice){lattice_point(&whole, sites.low.x, sites.low.y), whole.axis,
                                whole.spacing, (size_t)counts.x, (size_t)counts.y};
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
