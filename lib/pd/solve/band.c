#include "lib/pd/solve/band.h"

#include "lib/pd/body/ghosts.h"
#include "lib/pd/kernel/kernel.h"

/* 1 on the line's left, and -1 on its right; 0 if it is further off than `width`. */
static float side_of(const struct pd *pd, size_t slot, const struct polyline *line, double width)
{
    const struct vec p = pd_point(&pd->body, slot);
    double arc;
    if (polyline_distance(line, p, &arc) > width * (1 + 1e-6))
        return 0;

    /* At a corner, the chord across it tells. */
    const double hair = pd->body.law.spacing / 100;
    const struct vec ahead = sub(polyline_at(line, arc + hair), polyline_at(line, arc - hair));
    return cross(ahead, sub(pd_anchor(&pd->body, slot), polyline_at(line, arc))) > 0 ? 1 : -1;
}

void pd_add_band(struct pd *pd, const struct polyline *line, double width, bool confines)
{
    if (!pd->body.damageable) {
        pd->body.damageable = allocate_aligned(pd->body.slots, sizeof *pd->body.damageable);
        pd->body.side = allocate_aligned(pd->body.slots, sizeof *pd->body.side);
    }

    struct hits hits = {0};
    const double half = polyline_length(line) / 2;
    pd_near(&pd->body, polyline_at(line, half), half + 1.01 * width, &hits);
    for (size_t h = 0; h < hits.count; h++) {
        const size_t slot = hits.items[h];
        const float side = pd->body.collar[slot] ? 0 : side_of(pd, slot, line, width);
        if (side == 0)
            continue;
        pd->body.side[slot] = confines && pd->body.damageable[slot] == 0 ? side : 0;
        pd->body.damageable[slot] = 1;
    }
    for (size_t g = 0; g < pd->body.ghost_count; g++) {
        const struct ghost *ghost = &pd->body.ghosts[g];
        if (side_of(pd, ghost->twin, line, width) != 0)
            pd->body.side[ghost->slot] =
                pd->body.side[ghost->twin] != 0 ? side_of(pd, ghost->slot, line, width) : 0;
    }
    free(hits.items);
}

static bool find_arc(const struct polyline *line, struct segment bond, double *arc)
{
    *arc = 0;
    for (size_t k = 0; k + 1 < line->count; k++) {
        const struct segment edge = polyline_edge(line, k);
        double t;
        if (boxes_meet(segment_box(edge), segment_box(bond)) && segments_cross(bond, edge, &t)) {
            *arc += distance(edge.a, segment_at(bond, t));
            return true;
        }
        *arc += segment_length(edge);
    }
    return false;
}

static struct crossing crossing_of(const struct pd *pd, size_t slot, size_t k, double dilatation,
                                   double arc)
{
    const double weight = pd_energy_scale(&pd->body) * pd_bond_weight(&pd->body, slot, k);
    const struct bond_state state = pd_bond_state(pd, slot, k, dilatation);
    return (struct crossing){arc,
                             weight * law_capacity(&pd->body.law, pd_kind(&pd->body, slot, k)),
                             state.stretch > 0 ? weight * state.energy : 0,
                             pd_energy_scale(&pd->body) *
                                 pd_bond_dissipation(pd, slot, k, dilatation).dissipated,
                             state.stretch > law_peak(&pd->body.law),
                             state.lost};
}

struct crossings pd_crossings(const struct pd *pd, const struct polyline *line)
{
    struct crossings found = {0};
    struct vec *anchors = allocate(pd->body.slots, sizeof *anchors);
    double *dilatation = allocate(pd->body.slots, sizeof *dilatation);
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        if (pd->body.damageable[slot] > 0) {
            anchors[slot] = pd_anchor(&pd->body, slot);
            dilatation[slot] = pd_dilatation(pd, pd_twin(&pd->body, slot));
        }

    for (size_t slot = 0; slot < pd->body.slots; slot++)
        for (size_t k = 0; pd->body.damageable[slot] > 0 && k < pd->body.bond_count; k++) {
            const size_t other = pd_neighbour(&pd->body, slot, k);
            double arc;
            if (slot < other && pd_is_intact(&pd->body, slot, k) &&
                pd->body.damageable[other] > 0 &&
                find_arc(line, (struct segment){anchors[slot], anchors[other]}, &arc))
                APPEND(found.items, found.count,
                       crossing_of(pd, slot, k, (dilatation[slot] + dilatation[other]) / 2, arc));
        }
    free(anchors);
    free(dilatation);
    return found;
}
