#include "formats/tables/pd_tables.h"

#include "lib/base/parallel.h"

static const double *from_row(const struct table *table, const char *name, size_t first)
{
    const double *column = table_column(table, name);
    return column ? column + first : NULL;
}

bool nodes_from_table(const struct table *table, size_t first, size_t end,
                      struct node_columns *nodes, struct error *err)
{
    const double *c[3];
    if (!table_require(table, "x,y,volume", c, err))
        return false;
    for (size_t r = first; r < end; r++)
        if (!(c[2][r] > 0))
            return FAIL(err, "node %zu has the volume %g; it must be positive", r + 1, c[2][r]);
    *nodes = (struct node_columns){end - first,
                                   c[0] + first,
                                   c[1] + first,
                                   c[2] + first,
                                   {from_row(table, "ux", first), from_row(table, "uy", first)},
                                   {from_row(table, "vx", first), from_row(table, "vy", first)},
                                   from_row(table, "collar", first),
                                   {from_row(table, "ux1", first), from_row(table, "uy1", first)}};
    return true;
}

struct table *frame_table(size_t rows, bool windows, bool moving)
{
    struct table *table = table_new("nodes", "x,y,ux,uy,volume,damage,broken", rows);
    if (windows) {
        table_add_column(table, "collar");
        table_add_column(table, "window");
    }
    if (moving) {
        table_add_column(table, "vx");
        table_add_column(table, "vy");
    }
    return table;
}

/* NULL where the frame has no such column. */
struct frame_columns {
    double *x, *y, *ux, *uy, *volume, *damage, *broken, *collar, *window, *vx, *vy;
};

static struct frame_columns columns_of(const struct table *frame)
{
    return (struct frame_columns){.x = table_column(frame, "x"),
                                  .y = table_column(frame, "y"),
                                  .ux = table_column(frame, "ux"),
                                  .uy = table_column(frame, "uy"),
                                  .volume = table_column(frame, "volume"),
                                  .damage = table_column(frame, "damage"),
                                  .broken = table_column(frame, "broken"),
                                  .collar = table_column(frame, "collar"),
                                  .window = table_column(frame, "window"),
                                  .vx = table_column(frame, "vx"),
                                  .vy = table_column(frame, "vy")};
}

/* Puts the nodes of a row of slots into the frame from its row r on; returns their energy. */
static double fill_row(struct frame_columns nodes, size_t r, const struct pd *pd, size_t row,
                       size_t window)
{
    struct node_state *states = reallocate(NULL, pd->body.stride, sizeof *states);
    pd_row_states(pd, row, states);

    double energy = 0;
    for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride; i++, slot++) {
        if (!(pd->body.share[slot] > 0))
            continue;
        const struct vec point = pd_point_in_row(&pd->body, row, i);
        nodes.x[r] = point.x;
        nodes.y[r] = point.y;
        nodes.ux[r] = pd->state.u[0][slot];
        nodes.uy[r] = pd->state.u[1][slot];
        nodes.volume[r] = pd->body.volumes
                              ? pd->body.volumes[slot]
                              : (double)pd->body.share[slot] * square(pd->body.law.spacing);
        nodes.damage[r] = states[i].damage;
        nodes.broken[r] = states[i].broken;
        if (nodes.collar) {
            nodes.collar[r] = pd->body.collar[slot];
            nodes.window[r] = (double)window;
        }
        if (nodes.vx) {
            nodes.vx[r] = pd->state.v[0][slot];
            nodes.vy[r] = pd->state.v[1][slot];
        }
        energy += states[i].strain_energy;
        r++;
    }
    free(states);
    return energy;
}

double frame_fill(struct table *frame, size_t *row, const struct pd *pd, size_t window)
{
    const size_t rows = pd->body.own[1] - pd->body.own[0];
    size_t *starts = allocate(rows, sizeof *starts), end = *row;
    for (size_t j = 0; j < rows; j++) {
        starts[j] = end;
        for (size_t i = 0; i < pd->body.stride; i++)
            end += pd->body.share[(pd->body.own[0] + j) * pd->body.stride + i] > 0;
    }
    *row = end;

    const struct frame_columns nodes = columns_of(frame);
    double *energies = allocate(rows, sizeof *energies), energy = 0;
    OMP(parallel for schedule(dynamic, 8))
    for (size_t j = 0; j < rows; j++)
        energies[j] = fill_row(nodes, starts[j], pd, pd->body.own[0] + j, window);
    for (size_t j = 0; j < rows; j++)
        energy += energies[j];

    free(energies);
    free(starts);
    return energy;
}

struct table *bonds_table(void)
{
    return table_new("bonds", "x0,y0,x1,y1,length,time,window", 0);
}

double bonds_take(struct table *bonds, struct pd *pd, size_t window)
{
    double energy = 0;
    for (size_t b = 0; b < pd->state.lost_count; b++) {
        const struct lost_bond *lost = &pd->state.lost[b];
        const struct vec from = pd_point(&pd->body, lost->slots[0]),
                         to = pd_point(&pd->body, lost->slots[1]);
        TABLE_ROW(bonds, from.x, from.y, to.x, to.y, lost->energy / pd->body.law.fracture_energy,
                  lost->time, (double)window);
        energy += lost->energy * pd_own_share(&pd->body, lost);
    }
    pd->state.lost_count = 0;
    table_set(bonds, "horizon", pd->body.law.horizon);
    table_set(bonds, "spacing", pd->body.law.spacing);
    return energy;
}

bool marks_from_table(const struct table *bonds, struct marks *marks, struct mark **owned,
                      struct error *err)
{
    const double *c[6];
    *owned = NULL;
    if (!bonds)
        return FAIL(err, "the input has no table 'bonds'; pipe it through pd-run first");
    if (!table_require(bonds, "x0,y0,x1,y1,length,time", c, err))
        return false;
    *owned = allocate(bonds->rows, sizeof **owned);
    for (size_t r = 0; r < bonds->rows; r++)
        (*owned)[r] = (struct mark){{{c[0][r], c[1][r]}, {c[2][r], c[3][r]}}, c[4][r], c[5][r]};
    *marks = (struct marks){bonds->rows, *owned, table_get(bonds, "horizon", 0),
                            table_get(bonds, "spacing", 0), false};
    return !bonds->rows || (marks->spacing > 0 && marks->horizon >= marks->spacing) ||
           FAIL(err, "table 'bonds' needs horizon= and spacing= on its first line");
}
