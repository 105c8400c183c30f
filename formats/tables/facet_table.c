#include "formats/tables/facet_table.h"

/* Points this share of a spacing apart name the same facet. */
static const double SAME_FACET = 0.02;

struct table *facets_table(void)
{
    return table_new("facets", "x,y,nx,ny,opening,slip,normal_force,shear_force,slid,sunk,window",
                     0);
}

void facets_to_table(struct table *table, const struct pd *pd, size_t window)
{
    const double thickness = pd->body.scene->problem->material.thickness;
    for (size_t f = 0; f < pd->contact->facets.count; f++) {
        const struct facet *facet = &pd->contact->facets.items[f];
        if (facet->term_count && pd_owns(&pd->body, facet->point))
            TABLE_ROW(table, facet->point.x, facet->point.y, facet->normal.x, facet->normal.y,
                      facet->opening, -facet->slip, thickness * facet->pressure,
                      -thickness * facet->shear, -facet->slid, facet->sunk, (double)window);
    }
}

bool facets_from_table(const struct table *table, struct pd *pd, struct error *err)
{
    enum { X, Y, SHEAR, SLID, SUNK, COLUMN_COUNT };
    const double *c[COLUMN_COUNT];
    if (!table || !pd->contact)
        return true;
    if (!table_require(table, "x,y,shear_force,slid,sunk", c, err))
        return false;

    pd_remember_sliding(pd->contact);
    pd->contact->dissipated = 0;
    for (size_t f = 0; f < pd->contact->facets.count; f++) {
        struct facet *facet = &pd->contact->facets.items[f];
        for (size_t r = 0; r < table->rows; r++) {
            if (distance(facet->point, vec(c[X][r], c[Y][r])) > SAME_FACET * pd->body.law.spacing)
                continue;
            facet->shear = -c[SHEAR][r] / pd->body.scene->problem->material.thickness;
            facet->slid = -c[SLID][r];
            facet->sunk = c[SUNK][r];
        }
    }
    return true;
}
