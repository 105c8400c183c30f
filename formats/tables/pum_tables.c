#include "formats/tables/pum_tables.h"

#include "formats/tables/crack_tables.h"
#include "formats/tables/tables.h"
#include "lib/pum/contact/faces.h"

#include <stdio.h>

#define POWER_COLUMNS "crack0,crack1,crack2,crack3"
_Static_assert(MAX_POWERS == 4, "each power of a patch needs a column");

static struct table *stamped(const char *name, const char *columns, const struct solution *solution)
{
    struct table *table = table_new(name, columns, 0);
    table_set(table, "load", solution->load);
    if (solution->velocity)
        table_set(table, "time", solution->time);
    return table;
}

static double crack_of_power(const struct powers *powers, size_t k)
{
    return index_cell(k < powers->count ? powers->cracks[k] : NONE);
}

struct table *patches_table(const char *name, const struct space *space)
{
    struct table *table = table_new(name, "x,y,size,level,i,j,pieces,tip,hole," POWER_COLUMNS, 0);
    table_set(table, "degree", (double)space->degree);
    for (size_t p = 0; p < space->patch_count; p++) {
        const struct cell cell = space->cover.leaves[p];
        const struct patch *patch = &space->patches[p];
        const struct vec centre = scene_to_world(&space->scene, box_centre(cell_box(cell)));
        TABLE_ROW(table, centre.x, centre.y, cell_size(cell) * space->scene.length, cell.level,
                  cell.i, cell.j, (double)patch->piece_count, index_cell(patch->tip),
                  index_cell(patch->hole), crack_of_power(&patch->powers, 0),
                  crack_of_power(&patch->powers, 1), crack_of_power(&patch->powers, 2),
                  crack_of_power(&patch->powers, 3));
    }
    return table;
}

struct table *coefficients_table(const char *name, const struct solution *solution)
{
    const struct space *space = &solution->space;
    const double *fields[] = {solution->displacement, solution->velocity, solution->acceleration};
    struct table *table = stamped(
        name, solution->velocity ? "patch,piece,term,ux,uy,vx,vy,ax,ay" : "patch,piece,term,ux,uy",
        solution);
    for (size_t p = 0; p < space->piece_count; p++) {
        const struct piece *piece = &space->pieces[p];
        for (size_t t = 0; t < piece->terms; t++) {
            double row[9] = {(double)piece->patch,
                             (double)(p - space->patches[piece->patch].first_piece), (double)t};
            for (size_t k = 0; k < 6 && fields[k / 2]; k++)
                row[3 + k] = fields[k / 2][piece->offset + k % 2 * piece->terms + t];
            table_append(table, row);
        }
    }
    return table;
}

struct table *field_table(const struct solution *solution)
{
    struct table *table = stamped("field", "x,y,ux,uy,sxx,syy,sxy", solution);
    struct sample *samples;
    for (size_t k = 0, count = solution_field(solution, &samples); k < count; k++) {
        const struct sample *s = &samples[k];
        TABLE_ROW(table, s->point.x, s->point.y, s->displacement.x, s->displacement.y, s->stress.xx,
                  s->stress.yy, s->stress.xy);
    }
    free(samples);
    return table;
}

struct table *grid_table(const struct solution *solution, struct box box, double step)
{
    struct table *table = stamped("grid", "x,y,ux,uy,sxx,syy,sxy,volume", solution);
    struct field_reader reader = field_reader_new(solution);
    for (size_t j = 0; ((double)j + 0.4) * step < box_span(box).y; j++)
        for (size_t i = 0; ((double)i + 0.4) * step < box_span(box).x; i++) {
            const struct vec p = along(box.low, vec((double)i + 0.4, (double)j + 0.4), step);
            if (!body_contains(&solution->space.scene.problem->body, p))
                continue;
            const struct sample s = field_reader_at(&reader, p, p);
            TABLE_ROW(table, p.x, p.y, s.displacement.x, s.displacement.y, s.stress.xx, s.stress.yy,
                      s.stress.xy, square(step));
        }
    field_reader_free(&reader);
    return table;
}

struct table *tips_table(const struct solution *solution, const struct results *results)
{
    const struct scene *scene = &solution->space.scene;
    struct table *table = stamped("tips", "crack,end,x,y,KI,KII,G,T", solution);
    for (size_t t = 0; t < scene->domain.tip_count; t++) {
        const struct tip *tip = &scene->domain.tips[t];
        const struct vec p =
            polyline_from_end(&solution->space.cracks.items[tip->crack], tip->end, 0);
        const struct intensity k = results->intensities[t];
        TABLE_ROW(table, (double)tip->crack, (double)tip->end, p.x, p.y, k.opening, k.sliding,
                  intensity_release_rate(&scene->problem->material, k), k.t_stress);
    }
    return table;
}

struct table *faces_table(const struct solution *solution, const struct pressing *pressing)
{
    static const double codes[] = {
        [TOUCH_OPEN] = 0, [TOUCH_STUCK] = 1, [TOUCH_FORWARDS] = 2, [TOUCH_BACKWARDS] = 2};
    struct table *table =
        stamped("faces", "crack,s,x,y,opening,slip,pressure,shear,state", solution);
    struct face_sample *samples = NULL;
    const size_t count = pressing ? faces_sample(pressing, solution, &samples) : 0;
    for (size_t k = 0; k < count; k++) {
        const struct face_sample *s = &samples[k];
        TABLE_ROW(table, (double)s->crack, s->arc, s->point.x, s->point.y, s->opening, s->slip,
                  s->pressure, s->shear, codes[s->state]);
    }
    free(samples);
    return table;
}

struct table *probes_table(const struct solution *solution)
{
    const struct polyline *probes = &solution->space.scene.problem->probes;
    struct table *table = stamped("probes", "x,y,ux,uy,sxx,syy,sxy", solution);
    for (size_t k = 0; k < probes->count; k++) {
        const struct sample s = solution_sample(solution, probes->points[k], probes->points[k]);
        TABLE_ROW(table, s.point.x, s.point.y, s.displacement.x, s.displacement.y, s.stress.xx,
                  s.stress.yy, s.stress.xy);
    }
    return table;
}

struct table *reactions_table(const struct solution *solution, const struct results *results)
{
    struct table *table = stamped("reactions", "fix,fx,fy", solution);
    const struct problem *problem = solution->space.scene.problem;
    for (size_t k = 0; k < problem->load_count; k++) {
        const struct vec force = results->reactions.forces[k];
        if (problem->loads[k].is_support)
            TABLE_ROW(table, (double)table->rows, force.x, force.y);
    }
    return table;
}

static void add_pair(struct table *table, const char *quantity, size_t index, struct vec value)
{
    for (size_t axis = 0; axis < 2; axis++) {
        char name[NAME_SIZE];
        snprintf(name, sizeof name, "%s%c%zu", quantity, axis ? 'y' : 'x', index);
        *table_add_column(table, name) = component(value, axis);
    }
}

struct table *response_table(const struct solution *solution, const struct results *results,
                             const struct energy *energy)
{
    const struct problem *problem = solution->space.scene.problem;
    struct table *table =
        stamped("response", "load,displacement,force,strain,unknowns,error", solution);
    TABLE_ROW(table, solution->load, results->displacement, results->force, results->strain_energy,
              (double)results->unknowns, results->error);
    if (energy) {
        *table_add_column(table, "kinetic") = energy->kinetic;
        *table_add_column(table, "work") = energy->work;
        *table_add_column(table, "released") = energy->released;
        *table_add_column(table, "potential") = energy->potential;
    }
    table_set(table, "history", (double)table->column_count);
    for (size_t k = 0, fix = 0; k < problem->load_count; k++)
        if (problem->loads[k].is_support)
            add_pair(table, "f", fix++, results->reactions.forces[k]);
    for (size_t k = 0; k < problem->probes.count; k++)
        add_pair(table, "u", k,
                 solution_sample(solution, problem->probes.points[k], problem->probes.points[k])
                     .displacement);
    if (energy)
        *table_add_column(table, "time") = solution->time;
    for (size_t g = 0; g < problem->gauge_count; g++) {
        char name[NAME_SIZE];
        snprintf(name, sizeof name, "gauge%zu", g);
        *table_add_column(table, name) = solution_gauge(solution, &problem->gauges[g]);
    }
    return table;
}

struct energy energy_from_table(const struct table *response)
{
    return (struct energy){table_last(response, "kinetic", 0), table_last(response, "strain", 0),
                           table_last(response, "work", 0), table_last(response, "released", 0),
                           table_last(response, "potential", 0)};
}

struct table *energy_history_table(void)
{
    return table_new("energy", "time,kinetic,strain,fracture,work", 0);
}

void energy_history_add(struct table *table, const struct dynamics *dynamics)
{
    const struct energy *energy = &dynamics->energy;
    TABLE_ROW(table, dynamics->solution.time, energy->kinetic, energy->strain, energy->released,
              energy->work);
}

/* A table without the column `hole` has no patch with a hole's functions. */
static bool read_carried(const struct table *patches, const struct space *space, size_t row,
                         struct carried *carried, struct error *err)
{
    const double *tips = table_column(patches, "tip"), *holes = table_column(patches, "hole");
    size_t tip, hole = 0; /* counted from 1 */
    if (!table_index(patches, tips[row] + 1, space->scene.domain.tip_count + 1, &tip, err) ||
        (holes && !table_index(patches, holes[row] + 1, rims_count(&space->scene) + 1, &hole, err)))
        return false;
    if (hole && (tip || !(space->rims[hole - 1].radius > 0)))
        return FAIL(err,
                    "table '%s' names a hole that is not round, or both a hole and a tip, for "
                    "patch %zu; run pum-solve on the case again",
                    patches->name, row);

    *carried = (struct carried){.tip = tip ? tip - 1 : NONE, .hole = hole ? hole - 1 : NONE};
    return true;
}

/* A table without their columns has no patch with the functions of a Griffith crack. */
static bool read_powers(const struct table *patches, const struct space *space, size_t row,
                        struct carried *carried, struct error *err)
{
    const double *columns[MAX_POWERS];
    if (!table_column(patches, "crack0"))
        return true;
    if (!table_require(patches, POWER_COLUMNS, columns, err))
        return false;

    for (size_t k = 0; k < MAX_POWERS; k++) {
        size_t crack; /* counted from 1 */
        if (!table_index(patches, columns[k][row] + 1, space->scene.domain.cracks.count + 1, &crack,
                         err))
            return false;
        if (!crack)
            continue;

        const bool is_straight = space->griffiths[crack - 1].half_length > 0;
        if (!is_straight || carried->tip != NONE || carried->hole != NONE)
            return FAIL(err,
                        "table '%s' names a crack that is not straight, or a tip or a hole beside "
                        "a crack, for "
                        "patch %zu; run pum-solve on the case again",
                        patches->name, row);
        carried->powers.cracks[carried->powers.count++] = crack - 1;
    }
    return true;
}

static bool read_cover(const struct table *patches, struct space *space, struct carried *carried,
                       struct error *err)
{
    const double *c[4];
    space->cover = cover_new();
    if (!table_require(patches, "level,i,j,tip", c, err))
        return false;
    for (size_t r = 0; r < patches->rows; r++) {
        size_t level, i, j;
        if (!table_index(patches, c[0][r], MAX_LEVEL + 1, &level, err) ||
            !table_index(patches, c[1][r], (size_t)1 << level, &i, err) ||
            !table_index(patches, c[2][r], (size_t)1 << level, &j, err) ||
            !read_carried(patches, space, r, &carried[r], err) ||
            !read_powers(patches, space, r, &carried[r], err))
            return false;
        cover_insert(&space->cover, (struct cell){(uint32_t)level, (uint32_t)i, (uint32_t)j});
    }
    cover_finish(&space->cover);
    return space->cover.leaf_count == patches->rows ||
           FAIL(err, "table '%s' is not a whole, balanced quadtree", patches->name);
}

bool space_from_table(const struct table *patches, const struct problem *problem,
                      const struct polylines *cracks, struct space *space, struct error *err)
{
    struct carried *carried = allocate(patches->rows, sizeof *carried);
    size_t degree;
    space_begin(space, problem, cracks);
    const bool ok = table_index(patches, table_get(patches, "degree", 0) - 1, 3, &degree, err) &&
                    read_cover(patches, space, carried, err);
    if (ok)
        space_cut(space, degree + 1, carried);
    free(carried);
    return ok;
}

static bool read_space(const struct table_list *tables, const struct problem *problem,
                       struct space *space, struct error *err)
{
    struct polylines cracks = {0};
    const bool ok =
        cracks_from_table(table_list_get(tables, "solved-cracks"), problem, &cracks, err) &&
        space_from_table(table_list_get(tables, "patches"), problem, &cracks, space, err);
    polylines_free(&cracks);
    return ok;
}

static double *read_field(const struct space *space, const double *x, const double *y)
{
    if (!x || !y)
        return NULL;
    double *field = allocate(space->coefficient_count, sizeof *field);
    for (size_t p = 0; p < space->piece_count; p++) {
        const struct piece *piece = &space->pieces[p];
        for (size_t t = 0; t < piece->terms; t++) {
            field[piece->offset + t] = x[piece->offset / 2 + t];
            field[piece->offset + piece->terms + t] = y[piece->offset / 2 + t];
        }
    }
    return field;
}

bool solution_from_tables(const struct table_list *tables, const char *name,
                          const struct problem *problem, struct solution *solution,
                          struct error *err)
{
    const struct table *table = table_list_get(tables, name);
    const struct space *space = &solution->space;
    const double *c[3];
    *solution =
        (struct solution){.load = table_get(table, "load", 1), .time = table_get(table, "time", 0)};
    if (!table || !table_list_get(tables, "patches"))
        return FAIL(err,
                    "the input holds no PUM solution (tables '%s' and 'patches'); pipe it through "
                    "pum-solve first",
                    name);
    if (!table_require(table, "patch,ux,uy", c, err) ||
        !read_space(tables, problem, &solution->space, err))
        return false;
    bool fits = 2 * table->rows == space->coefficient_count;
    for (size_t p = 0; fits && p < space->piece_count; p++)
        fits = c[0][space->pieces[p].offset / 2] == (double)space->pieces[p].patch;
    if (!fits)
        return FAIL(
            err,
            "table '%s' does not fit the stream's body, cracks and patches; run pum-solve again",
            name);
    solution->displacement = read_field(space, c[1], c[2]);
    solution->velocity = read_field(space, table_column(table, "vx"), table_column(table, "vy"));
    solution->acceleration =
        read_field(space, table_column(table, "ax"), table_column(table, "ay"));
    return true;
}
