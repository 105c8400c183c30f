#include "lib/couple/transfer.h"

#include "lib/base/parallel.h"
#include "lib/pd/body/collar.h"
#include "lib/pd/body/region.h"

#include <limits.h>

/* Two columns of a table, borrowed. */
struct vectors {
    double *x, *y;
};

static struct vectors vectors_of(const struct table *table, const char *x, const char *y)
{
    return (struct vectors){table_column(table, x), table_column(table, y)};
}

static struct vectors add_vectors(struct table *table, const char *x, const char *y)
{
    double *first = table_add_column(table, x);
    return (struct vectors){first, table_add_column(table, y)};
}

static struct vec get(struct vectors columns, size_t row)
{
    return vec(columns.x[row], columns.y[row]);
}

static void set(struct vectors columns, size_t row, struct vec value)
{
    columns.x[row] = value.x;
    columns.y[row] = value.y;
}

/* The caller frees the array. */
static struct vec *points_of(const struct table *table)
{
    const struct vectors columns = vectors_of(table, "x", "y");
    struct vec *points = allocate(table->rows, sizeof *points);
    for (size_t r = 0; r < table->rows; r++)
        points[r] = get(columns, r);
    return points;
}

struct table *nodes_new(void)
{
    return table_new("nodes", "x,y,ux,uy,volume,collar,window", 0);
}

void nodes_add_window(struct table *nodes, const struct problem *problem,
                      const struct lattice *lattice, size_t window)
{
    for (size_t j = 0; j < lattice->rows; j++)
        for (size_t i = 0; i < lattice->columns; i++) {
            const struct vec p = lattice_point(lattice, (double)i, (double)j);
            const double share = window_holds(problem, lattice, (double)i, (double)j)
                                     ? lattice_share(lattice, problem, p)
                                     : 0;
            if (share > 0)
                TABLE_ROW(nodes, p.x, p.y, 0, 0, share * square(lattice->spacing),
                          collar_holds(problem, lattice, i, j), (double)window);
        }
}

void nodes_add_part(struct table *nodes, const struct problem *problem, const struct plan *plan,
                    size_t window)
{
    const struct lattice *lattice = &plan->windows[window].lattice;
    const struct turned_box region = window_region(problem, lattice);
    const size_t count = lattice->columns * lattice->rows;
    double *shares = allocate(count, sizeof *shares);
    unsigned char *depths = allocate(count, 1);

    for (size_t n = 0; n < count; n++) {
        const struct vec p = lattice_site(lattice, n);
        shares[n] = lattice_share(lattice, problem, p);
        depths[n] =
            shares[n] > 0 && !plan->is_whole && !turned_box_holds(&region, p) ? 0 : UCHAR_MAX;
    }
    rim_spread_depths(lattice->columns, lattice->rows, depths);

    for (size_t n = 0; n < count; n++)
        if (shares[n] > 0)
            TABLE_ROW(nodes, lattice_site(lattice, n).x, lattice_site(lattice, n).y, 0, 0,
                      shares[n] * square(lattice->spacing), depths[n] <= lattice_reach(problem),
                      (double)window);
    free(shares);
    free(depths);
}

static void add_given(struct table *nodes, const struct problem *problem, const struct table *given,
                      const struct vec *points)
{
    const double *volume = table_column(given, "volume"), *collar = table_column(given, "collar");
    const double nearest = volume ? 0 : points_spacing(points, given->rows);
    const double cell =
        square(nearest > 0 ? nearest : problem_horizon(problem) / problem->pd.ratio);
    for (size_t r = 0; r < given->rows; r++)
        TABLE_ROW(nodes, points[r].x, points[r].y, 0, 0, volume ? volume[r] : cell,
                  collar ? collar[r] : 0, 0);
    if (!collar && given->rows)
        collar_of_cloud(problem, points, given->rows,
                        cloud_spacing(table_column(nodes, "volume"), given->rows),
                        table_column(nodes, "collar"));
}

bool nodes_add_points(struct table *nodes, const struct problem *problem, const struct table *given,
                      struct error *err)
{
    struct vec *points = points_of(given);
    bool ok = true;
    for (size_t r = 0; ok && r < given->rows; r++)
        ok = body_touches(&problem->body, points[r]) ||
             FAIL(err, "point %zu, (%g, %g), lies outside the body", r + 1, points[r].x,
                  points[r].y);
    if (ok)
        add_given(nodes, problem, given, points);
    free(points);

    return ok;
}

void nodes_evaluate(struct table *nodes, const struct plan *plan, const struct solution *start,
                    const struct solution *end)
{
    const struct body *body = &end->space.scene.problem->body;
    const struct vectors none = {0};
    const struct vectors velocity = start ? add_vectors(nodes, "vx", "vy") : none;
    const struct vectors target = start ? add_vectors(nodes, "ux1", "uy1") : none;
    const struct vectors place = vectors_of(nodes, "x", "y");
    const struct vectors displacement = vectors_of(nodes, "ux", "uy");
    const double *volume = table_column(nodes, "volume"), *window = table_column(nodes, "window");

    OMP(parallel for schedule(dynamic, 512))
    for (size_t r = 0; r < nodes->rows; r++) {
        const double spacing = plan->window_count ? plan->windows[(size_t)window[r]].lattice.spacing
                                                  : sqrt(fabs(volume[r]));
        const struct vec p = get(place, r), anchor = node_anchor(body, spacing, p);
        set(start ? target : displacement, r, solution_displacement(end, p, anchor));
        if (start) {
            const struct sample first = solution_sample(start, p, anchor);
            set(displacement, r, first.displacement);
            set(velocity, r, first.velocity);
        }
    }
}

bool nodes_carry_over(struct table *nodes, const struct table *before, struct error *err)
{
    const double *required[6];
    if (!table_require(before, "x,y,ux,uy,vx,vy", required, err))
        return false;

    const struct vectors place = vectors_of(nodes, "x", "y");
    const struct vectors u = vectors_of(nodes, "ux", "uy"), old_u = vectors_of(before, "ux", "uy");
    const struct vectors v = vectors_of(nodes, "vx", "vy"), old_v = vectors_of(before, "vx", "vy");
    const double *volume = table_column(nodes, "volume");
    struct vec *points = points_of(before);
    struct grid grid = grid_build(points, before->rows, 0);
    struct hits hits = {0};
    for (size_t r = 0; r < nodes->rows; r++) {
        grid_near(&grid, get(place, r), 0.01 * sqrt(fabs(volume[r])), &hits);
        if (hits.count) {
            set(u, r, get(old_u, hits.items[0]));
            set(v, r, get(old_v, hits.items[0]));
        }
    }
    grid_free(&grid);
    free(hits.items);
    free(points);
    return true;
}
