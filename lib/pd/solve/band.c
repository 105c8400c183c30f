#include "lib/pd/solve/band.h"

#include "lib/pd/kernel/kernel.h"

/* 1 on the line's left, and -1 on its right; 0 if it is further off than `width`. */
static float side_of(const struct pd *pd, size_t slot, const struct polyline *line, double width)
{
    const struct vec p = pd_point(pd, slot);
    double arc;
    if (polyline_distance(line, p, &arc) > width * (1 + 1e-6))
        return 0;

    /* At a corner, the chord across it tells. */
    const double hair = pd->law.spacing / 100;
    const struct vec ahead = sub(polyline_at(line, arc + hair), polyline_at(line, arc - hair));
    return cross(ahead, sub(pd_anchor(pd, slot), polyline_at(line, arc))) > 0 ? 1 : -1;
}

void pd_add_band(struct pd *pd, const struct polyline *line, double width, bool confines)
{
    if (!pd->frail) {
        pd->frail = allocate_aligned(pd->slots, sizeof *pd->frail);
        pd->side = allocate_aligned(pd->slots, sizeof *pd->side);
    }

    struct hits hits = {0};
    const double half = polyline_length(line) / 2;
    pd_near(pd, polyline_at(line, half), half + 1.01 * width, &hits);
    for (size_t h = 0; h < hits.count; h++) {
        const size_t slot = hits.items[h];
        const float side = pd->collar[slot] ? 0 : side_of(pd, slot, line, width);
        if (side == 0)
            continue;
        pd->side[slot] = confines && pd->frail[slot] == 0 ? side : 0;
        pd->frail[slot] = 1;
    }
    for (size_t g = 0; g < pd->ghost_count; g++) {
        const struct ghost *ghost = &pd->ghosts[g];
        if (side_of(pd, ghost->twin, line, width) != 0)
            pd->side[ghost->slot] =
                pd->side[ghost->twin] != 0 ? side_of(pd, ghost->slot, line, width) : 0;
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

static struct crossing crossing_of(const struct pd *pd, size_t slot, size_t k, double swelling,
                                   double arc)
{
    const double weight = pd_energy_scale(pd) * pd_bond_weight(pd, slot, k);
    const struct bond_state state = pd_bond_state(pd, slot, k, swelling);
    return (struct crossing){arc,
                             weight * law_capacity(&pd->law, pd_kind(pd, slot, k)),
                             state.stretch > 0 ? weight * state.energy : 0,
                             pd_energy_scale(pd) * pd_bond_uptake(pd, slot, k, swelling).taken,
                             state.stretch > law_peak(&pd->law),
                             state.lost};
}

struct crossings pd_crossings(const struct pd *pd, const struct polyline *line)
{
    struct crossings found = {0};
    struct vec *anchors = allocate(pd->slots, sizeof *anchors);
    double *swelling = allocate(pd->slots, sizeof *swelling);
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (pd->frail[slot] > 0) {
            anchors[slot] = pd_anchor(pd, slot);
            swelling[slot] = pd_swelling(pd, pd_twin(pd, slot));
        }

    for (size_t slot = 0; slot < pd->slots; slot++)
        for (size_t k = 0; pd->frail[slot] > 0 && k < pd->bond_count; k++) {
            const size_t other = pd_neighbour(pd, slot, k);
            double arc;
            if (slot < other && pd_is_intact(pd, slot, k) && pd->frail[other] > 0 &&
                find_arc(line, (struct segment){anchors[slot], anchors[other]}, &arc))
                APPEND(found.items, found.count,
                       crossing_of(pd, slot, k, (swelling[slot] + swelling[other]) / 2, arc));
        }
    free(anchors);
    free(swelling);
    return found;
}
