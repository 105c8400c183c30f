#include "lib/pd/body/region.h"

#include <limits.h>

struct turned_box window_region(const struct problem *problem, const struct lattice *lattice)
{
    const struct box sites = {{0, 0}, {(double)lattice->columns - 1, (double)lattice->rows - 1}};
    const struct box cells = box_grown(sites, 0.5 - (double)lattice_reach(problem));
    return (struct turned_box){
        lattice->origin,
        lattice->axis,
        {scale(cells.low, lattice->spacing), scale(cells.high, lattice->spacing)}};
}

/* One sweep forwards and one back, each over the four neighbours that it has already passed. */
void rim_spread_depths(size_t columns, size_t rows, unsigned char *depths)
{
    const size_t count = columns * rows;

    for (size_t back = 0; back < 2; back++)
        for (size_t n = 0; n < count; n++) {
            const size_t column = n % columns;
            const size_t behind[4] = {column > 0 ? 1 : 0, column + 1 < columns ? columns - 1 : 0,
                                      columns, column > 0 ? columns + 1 : 0};
            unsigned char *own = &depths[back ? count - 1 - n : n];
            for (size_t k = 0; k < 4; k++)
                if (behind[k] && behind[k] <= n)
                    *own = (unsigned char)least(*own,
                                                1U + *(back ? own + behind[k] : own - behind[k]));
        }
}

unsigned char *rim_depths(const struct pd_body *body)
{
    unsigned char *depths = allocate(body->slots, 1);
    for (size_t slot = 0; slot < body->slots; slot++)
        depths[slot] = body->collar[slot] && body->share[slot] > 0 &&
                               !pd_takes_point(body, pd_point(body, slot))
                           ? 0
                           : UCHAR_MAX;
    if (body->region)
        rim_spread_depths(body->stride, body->slots / body->stride, depths);
    return depths;
}
