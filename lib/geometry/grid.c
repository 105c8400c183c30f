#include "lib/geometry/grid.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

static size_t place(double offset, double cell, size_t count)
{
    return (size_t)clamp(offset / cell, 0, (double)count - 1);
}

static size_t cell_of(const struct grid *grid, struct vec p)
{
    return place(p.y - grid->box.low.y, grid->cell, grid->rows) * grid->columns +
           place(p.x - grid->box.low.x, grid->cell, grid->columns);
}

struct grid grid_build(const struct vec *points, size_t count, double radius)
{
    struct grid grid = {.points = points, .box = box_around(count ? points[0] : vec(0, 0), 0)};
    for (size_t i = 0; i < count; i++)
        grid.box = box_with(grid.box, points[i]);
    const struct vec span = box_span(grid.box);
    const double most_cells = 4 * (double)count + 1;
    grid.cell = higher(higher(radius, 1e-300),
                       higher(sqrt(span.x * span.y / most_cells), box_size(grid.box) / most_cells));
    grid.columns = place(span.x, grid.cell, 4 * count + 1) + 1;
    grid.rows = place(span.y, grid.cell, 4 * count + 1) + 1;
    grid.first = allocate(grid.columns * grid.rows + 2, sizeof(size_t));
    grid.members = allocate(count, sizeof(size_t));
    for (size_t i = 0; i < count; i++)
        grid.first[cell_of(&grid, points[i]) + 2]++;
    for (size_t c = 0; c < grid.columns * grid.rows; c++)
        grid.first[c + 2] += grid.first[c + 1];
    for (size_t i = 0; i < count; i++)
        grid.members[grid.first[cell_of(&grid, points[i]) + 1]++] = i;
    return grid;
}

void grid_free(struct grid *grid)
{
    free(grid->first);
    free(grid->members);
    *grid = (struct grid){0};
}

void grid_near(const struct grid *grid, struct vec p, double radius, struct hits *hits)
{
    const struct box box = box_around(p, radius);
    const size_t low = cell_of(grid, box.low), high = cell_of(grid, box.high),
                 width = high % grid->columns - low % grid->columns;
    hits->count = 0;
    for (size_t row = low; row <= high; row += grid->columns)
        for (size_t m = grid->first[row]; m < grid->first[row + width + 1]; m++) {
            const struct vec gap = sub(grid->points[grid->members[m]], p);
            if (dot(gap, gap) <= square(radius))
                APPEND(hits->items, hits->count, grid->members[m]);
        }
}

double points_spacing(const struct vec *points, size_t count)
{
    enum { SAMPLES = 101 };
    struct ranked gaps[SAMPLES];
    for (size_t s = 0; s < SAMPLES; s++) {
        gaps[s] = (struct ranked){INFINITY, s};
        for (size_t i = 0; i < count; i++) {
            const double gap = distance(points[i], points[s * count / SAMPLES]);
            gaps[s].key = gap > 0 ? lower(gaps[s].key, gap) : gaps[s].key;
        }
    }
    sort_ranked(gaps, SAMPLES);
    return isfinite(gaps[SAMPLES / 2].key) ? gaps[SAMPLES / 2].key : 0;
}
