#include "formats/pd_tables.h"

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
    for (size_t k = 0; k < 4; k++)
        if (k < 2 ? windows : moving)
            table_add_column(table, (const char *[]){"collar", "window", "vx", "vy"}[k]);
    return table;
}

double frame_fill(struct table *frame, size_t *row, const struct pd *pd, size_t window)
{
    const size_t rows = pd->own[1] - pd->own[0];
    const struct column *c = frame->columns;
    double *collar = table_column(frame, "collar"), *windows = table_column(frame, "window"),
           *vx = table_column(frame, "vx"), *vy = table_column(frame, "vy");
    double *energies = allocate(rows, sizeof *energies), energy = 0;
    size_t *starts = allocate(rows, sizeof *starts);
    for (size_t j = 0; j < rows; j++) {
        starts[j] = *row;
        for (size_t i = 0; i < pd->stride; i++)
            *row += pd->share[(pd->own[0] + j) * pd->stride + i] > 0;
    }
    OMP(parallel for schedule(dynamic, 8))
    for (size_t j = 0; j < rows; j++)
        for (size_t i = 0, r = starts[j]; i < pd->stride; i++) {
            const size_t slot = (pd->own[0] + j) * pd->stride + i;
            if (!(pd->share[slot] > 0))
                continue;
            const struct node_state state = pd_node_state(pd, slot);
            const struct vec p = pd_point(pd, slot);
            const double values[] = {
                p.x,
                p.y,
                pd->u[0][slot],
                pd->u[1][slot],
                pd->volumes ? pd->volumes[slot] : (double)pd->share[slot] * square(pd->law.spacing),
                state.damage,
                state.broken};
            for (size_t k = 0; k < COUNT_OF(values); k++)
                c[k].values[r] = values[k];
            if (collar) {
                collar[r] = pd->collar[slot];
                windows[r] = (double)window;
            }
            if (vx) {
                vx[r] = pd->v[0][slot];
                vy[r] = pd->v[1][slot];
            }
            energies[j] += state.strain_energy;
            r++;
        }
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
    for (size_t b = 0; b < pd->lost_count; b++) {
        const struct lost_bond *lost = &pd->lost[b];
        const struct vec from = pd_point(pd, lost->slots[0]), to = pd_point(pd, lost->slots[1]);
        TABLE_ROW(bonds, from.x, from.y, to.x, to.y, lost->energy / pd->law.toughness, lost->time,
                  (double)window);
        energy += lost->energy * pd_own_share(pd, lost);
    }
    pd->lost_count = 0;
    table_set(bonds, "horizon", pd->law.horizon);
    table_set(bonds, "spacing", pd->law.spacing);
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
                            table_get(bonds, "spacing", 0)};
    return !bonds->rows || (marks->spacing > 0 && marks->horizon >= marks->spacing) ||
           FAIL(err, "table 'bonds' needs horizon= and spacing= on its first line");
}
