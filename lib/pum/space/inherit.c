/* A space that starts from the cover of the solve before it. */
#include "lib/pum/space/space.h"

#include <stdlib.h>

/* A cell within so many of its widths of a tip is there for that tip. */
static const double GRADED = 3;

static bool has_tip_at(const struct domain *domain, struct vec p)
{
    for (size_t t = 0; t < domain->tip_count; t++)
        if (distance(domain->tips[t].point, p) <= domain->body.tolerance)
            return true;
    return false;
}

void space_inherit(struct space *space, const struct space *solved)
{
    const struct domain *before = &solved->scene.domain;
    struct polyline left = {0};
    for (size_t t = 0; t < before->tip_count; t++)
        if (!has_tip_at(&space->scene.domain, before->tips[t].point))
            polyline_add(&left, before->tips[t].point);

    for (size_t p = 0; p < solved->patch_count; p++) {
        const struct cell cell = solved->cover.leaves[p];
        bool wanted = true;
        for (size_t t = 0; t < left.count; t++)
            wanted &= box_distance(cell_box(cell), left.points[t]) > GRADED * cell_size(cell);
        if (wanted)
            cover_insert(&space->cover, cell);
    }
    cover_finish(&space->cover);
    space_cut(space, space->degree, NULL);
    free(left.points);
}
