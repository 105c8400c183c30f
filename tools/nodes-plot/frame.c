/* An input's field as a raster, and its lines. */
#include "tools/nodes-plot/drawing.h"

#include "formats/io/text.h"
#include "formats/tables/pum_tables.h"
#include "lib/geometry/grid.h"
#include "tools/common/cli.h"
#include "tools/common/newest.h"

#include <string.h>

/* Enough to find a percentile. */
enum { MOST_SAMPLES = 10000 };

/* With --deform auto, the largest displacement is this share of the view. */
static const double AUTO_DEFORMATION = 0.05;

/* What a PUM solution gives at any point. */
enum plot_quantity {
    QUANTITY_U,
    QUANTITY_UX,
    QUANTITY_UY,
    QUANTITY_SXX,
    QUANTITY_SYY,
    QUANTITY_SXY
};
static const char QUANTITY_NAMES[] = "u|ux|uy|sxx|syy|sxy|s1";

struct probe {
    const struct solution *solution;
    int quantity;
    struct field_reader field;
};

/* A frame in the making, and what it is made from. All is borrowed. */
struct maker {
    struct plot_frame *frame;
    const struct wishes *wishes;
    struct figure figure;
    const struct body *body; /* NULL without a case */
    bool view_is_fixed;
};

static void note_values(struct plot_frame *frame, const double *values, size_t count)
{
    const size_t stride = (count / MOST_SAMPLES) | 1;
    for (size_t k = 0, seen = 0; k < count; k++) {
        if (isnan(values[k]))
            continue;
        frame->lowest = lower(frame->lowest, values[k]);
        frame->highest = higher(frame->highest, values[k]);
        if (seen++ % stride == 0)
            APPEND(frame->samples, frame->sample_count, values[k]);
    }
}

static void start_raster(const struct maker *maker)
{
    const bool true_scale =
        maker->wishes->true_scale || maker->wishes->deform || maker->wishes->damage;
    maker->frame->raster = plot_raster(maker->figure, maker->frame->view, true_scale);
}

static bool displace(const struct maker *maker, const struct table *table, struct vec *points,
                     struct error *err)
{
    struct plot_frame *frame = maker->frame;
    const bool automatic = strcmp(maker->wishes->deform, "auto") == 0;
    const double *u[2];
    double factor = 0, largest = 0;
    if (!table_require(table, "ux,uy", u, err) ||
        (!automatic && !cli_number("--deform", maker->wishes->deform, &factor, err)))
        return false;

    for (size_t r = 0; r < table->rows; r++)
        largest = higher(largest, norm(vec(u[0][r], u[1][r])));
    if (automatic && largest > 0) {
        factor = AUTO_DEFORMATION * box_size(frame->view) / largest;
        report_note("displacements are drawn %.3g times their size", factor);
    }

    for (size_t r = 0; r < table->rows; r++) {
        points[r] = along(points[r], vec(u[0][r], u[1][r]), factor);
        if (!maker->view_is_fixed)
            frame->view = box_with(frame->view, points[r]);
    }
    polylines_free(&frame->cracks); /* they open, and show as gaps */
    polylines_free(&frame->initial_cracks);
    return true;
}

/* How far each point's colour reaches. The caller frees them. */
static double *radii_of(const struct table *table, const struct vec *points)
{
    const double *volume = table_column(table, "volume");
    const double spacing = volume ? 0 : 2 * points_spacing(points, table->rows);
    double *radii = allocate(table->rows, sizeof *radii);
    for (size_t r = 0; r < table->rows; r++)
        radii[r] = volume ? sqrt(fabs(volume[r])) : spacing;
    return radii;
}

static bool raster_points(const struct maker *maker, const struct table *table, struct error *err)
{
    struct plot_frame *frame = maker->frame;
    const double *position[2];
    if (!table_require(table, "x,y", position, err))
        return false;
    double *values = values_of(table, coloured_column(maker->wishes), err);
    if (!values)
        return false;

    struct vec *points = allocate(table->rows, sizeof *points);
    struct box extent = box_empty();
    for (size_t r = 0; r < table->rows; r++) {
        points[r] = vec(position[0][r], position[1][r]);
        extent = box_with(extent, points[r]);
    }
    double *radii = radii_of(table, points);

    const bool fills_body = maker->body && !table_column(table, "collar");
    if (!maker->view_is_fixed && !fills_body && table->rows)
        frame->view = extent;
    bool ok = isfinite(box_size(frame->view)) || FAIL(err, "there is nothing to draw");
    if (ok && maker->wishes->deform)
        ok = displace(maker, table, points, err);

    if (ok) {
        start_raster(maker);
        raster_splat(&frame->raster, table->rows, points, values, radii);
        if (maker->body && !maker->wishes->deform)
            raster_mask(&frame->raster, &maker->body->edges);
        note_values(frame, values, table->rows);
    }
    free(values);
    free(points);
    free(radii);
    return ok;
}

static double probe_value(const void *context, struct vec p)
{
    const struct probe *probe = context;
    if (!body_contains(&probe->solution->space.scene.problem->body, p))
        return NAN;

    const struct sample sample = field_reader_at(&probe->field, p, p);
    switch (probe->quantity) {
    case QUANTITY_U:
        return norm(sample.displacement);
    case QUANTITY_UX:
        return sample.displacement.x;
    case QUANTITY_UY:
        return sample.displacement.y;
    case QUANTITY_SXX:
        return sample.stress.xx;
    case QUANTITY_SYY:
        return sample.stress.yy;
    case QUANTITY_SXY:
        return sample.stress.xy;
    default:
        return stress_principal(sample.stress);
    }
}

/* Displaced, the solution is drawn as points, a little over a pixel apart. */
static bool raster_displaced(const struct maker *maker, const struct solution *solution,
                             struct error *err)
{
    const struct raster blank = plot_raster(maker->figure, maker->frame->view, true);
    struct table *grid = grid_table(solution, maker->frame->view, 1.2 * raster_pixel(&blank).x);
    free(blank.values);

    const bool ok = raster_points(maker, grid, err);
    table_free(grid);
    return ok;
}

static void raster_in_place(const struct maker *maker, const struct probe *probe)
{
    struct raster *raster = &maker->frame->raster;
    struct segments cracks = polylines_segments(&probe->solution->space.cracks);

    start_raster(maker);
    raster_sample(raster, &(struct sampler){probe_value, probe, &maker->body->edges, &cracks});
    note_values(maker->frame, raster->values, raster->width * raster->height);
    segments_free(&cracks);
}

/* The PUM solution itself, in place of the field's sparse samples. */
static bool raster_solution(const struct maker *maker, const struct subject *subject, int quantity,
                            struct error *err)
{
    struct solution solution;
    bool ok = solution_from_tables(&subject->tables, "coefficients", &subject->input.problem,
                                   &solution, err);
    if (ok && maker->wishes->deform) {
        ok = raster_displaced(maker, &solution, err);
    } else if (ok) {
        struct probe probe = {&solution, quantity, field_reader_new(&solution)};
        raster_in_place(maker, &probe);
        field_reader_free(&probe.field);
    }
    solution_free(&solution);
    return ok;
}

static bool read_lines(struct plot_frame *frame, const struct subject *subject, struct error *err)
{
    const struct problem *problem = &subject->input.problem;
    frame->rings = polylines_copy(&problem->body.rings);
    frame->initial_cracks = polylines_copy(&problem->cracks);
    return cracks_newest(&subject->tables, problem, &frame->cracks, err);
}

static bool raster_subject(const struct maker *maker, const struct subject *subject,
                           struct error *err)
{
    const struct table *table = subject->table;
    if (!table) {
        start_raster(maker);
        return true;
    }
    const int quantity = text_choose(coloured_column(maker->wishes), QUANTITY_NAMES);
    const bool has_solution = maker->body && strcmp(table->name, "field") == 0 &&
                              table_list_get(&subject->tables, "coefficients");
    return has_solution && quantity >= 0 ? raster_solution(maker, subject, quantity, err)
                                         : raster_points(maker, table, err);
}

static bool raster_damage(const struct maker *maker, const struct table *weakened,
                          struct error *err)
{
    struct plot_frame *frame = maker->frame;
    if (!weakened_shade(frame, weakened, maker->figure, err))
        return false;
    if (frame->damage.values && maker->body)
        raster_mask(&frame->damage, &maker->body->edges);
    return true;
}

bool frame_make(struct plot_frame *frame, const struct subject *subject, const struct subject *run,
                const struct wishes *wishes, struct figure figure, const struct plot_frame *first,
                struct error *err)
{
    const struct table *table = subject->table;
    const struct body *body = subject->input.has_case ? &subject->input.problem.body : NULL;
    const struct maker maker = {frame, wishes, figure, body, first || wishes->view_text};

    *frame = (struct plot_frame){.lowest = HUGE_VAL, .highest = -HUGE_VAL};
    load_heading(table, frame->heading);
    if (body && !read_lines(frame, run, err))
        return false;

    const struct box all = body ? body->box : box_empty();
    double view[4] = {all.low.x, all.low.y, all.high.x, all.high.y};
    if (!parse_bounds("--view", wishes->view_text, view, COUNT_OF(view), err))
        return false;
    frame->view = first ? first->view : (struct box){{view[0], view[1]}, {view[2], view[3]}};

    const struct table *weakened = table_list_get(&run->tables, "weakened");
    if (wishes->damage && !maker.view_is_fixed && !weakened_zoom(frame, weakened, err))
        return false;
    const struct table *earlier = table_list_get(&subject->tables, "weakened");
    if (body && ((weakened && weakened->rows) || (earlier && earlier->rows)))
        frame->strength = subject->input.problem.material.strength;
    return raster_subject(&maker, subject, err) &&
           (run == subject || peak_scale(frame, subject, run, err)) &&
           (wishes->deform || raster_damage(&maker, weakened, err));
}

void frame_free(struct plot_frame *frame)
{
    free(frame->raster.values);
    free(frame->damage.values);
    free(frame->samples);
    polylines_free(&frame->rings);
    polylines_free(&frame->cracks);
    polylines_free(&frame->initial_cracks);
    *frame = (struct plot_frame){0};
}
