#include "lib/pd/body/collar.h"

#include "lib/base/memory.h"
#include "lib/geometry/grid.h"

double collar_horizons(const struct problem *problem)
{
    return problem_is_state_based(problem) ? 2 : 1;
}

bool window_holds(const struct problem *problem, const struct lattice *lattice, double i, double j)
{
    return i >= 0 && j >= 0 && i < (double)lattice->columns && j < (double)lattice->rows &&
           (!problem->has_window || box_holds(box_grown(problem->window, 1e-6 * lattice->spacing),
                                              lattice_point(lattice, i, j)));
}

bool collar_holds(const struct problem *problem, const struct lattice *lattice, size_t i, size_t j)
{
    const double reach = problem->pd.ratio * collar_horizons(problem) + 1e-9, x = (double)i,
                 y = (double)j;
    const int whole = (int)reach;
    bool deep = true;
    for (size_t k = 0; k < 4; k++) {
        const struct vec corner = box_corner(box_around(vec(x, y), whole), k);
        deep = deep && window_holds(problem, lattice, corner.x, corner.y);
    }
    if (deep)
        return false;

    for (int across = -whole; across <= whole; across++)
        for (int up = -whole; up <= whole; up++)
            if (norm(vec(across, up)) <= reach &&
                !window_holds(problem, lattice, x + across, y + up) &&
                body_contains(&problem->body, lattice_point(lattice, x + across, y + up)))
                return true;
    return false;
}

void collar_of_cloud(const struct problem *problem, const struct vec *points, size_t count,
                     double spacing, double *collar)
{
    enum { DIRECTIONS = 16 };
    const double gap = 1.5 * spacing; /* no cloud has a void this wide */
    const double reach =
        collar_horizons(problem) * cloud_horizon(problem, spacing) + gap - spacing / 2;
    struct grid grid = grid_build(points, count, gap);
    struct hits hits = {0};
    for (size_t n = 0; n < count; n++)
        for (size_t k = 0; k < DIRECTIONS && collar[n] == 0; k++) {
            const struct vec out =
                along(points[n], heading(2 * PI * (double)k / DIRECTIONS), reach);
            grid_near(&grid, out, gap, &hits);
            collar[n] = !hits.count && body_contains(&problem->body, out);
        }
    free(hits.items);
    grid_free(&grid);
}
