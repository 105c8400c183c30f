#include "lib/pd/solve/solve.h"

#include "lib/base/sets.h"
#include "lib/linalg/dense.h"
#include "lib/pd/contact/contact.h"
#include "lib/pd/kernel/states.h"

/* A piece counts from this many square horizons. */
static const double CRUMB = 6;

/* Overlap counts from this share of the widest opening. */
static const double OVERLAP_NOISE = 0.1;

/* At this share of its peak stretch, a bond of the paper's law has lost 60% of its stiffness. */
static const double NEAR_PEAK = 0.7;

/* A gauge's foot lies this share of a spacing to its side of a crack, more than an anchor moves. */
static const double BESIDE = 0.01;

static bool note_loss(struct pd *pd, size_t slot, size_t k, double time)
{
    const struct law *law = &pd->law;
    const size_t other = pd_neighbour(pd, slot, k);
    if (slot > other || (pd->collar[slot] && pd->collar[other]))
        return false;
    APPEND(pd->lost, pd->lost_count,
           (struct lost_bond){{slot, other},
                              pd_energy_scale(pd) * pd_bond_weight(pd, slot, k) *
                                  law_capacity(law, pd_kind(pd, slot, k)),
                              time});
    /* Where an old crack passes through the collar, its faces fray a little; that is no growth. */
    return (pd->collar[slot] || pd->collar[other]) &&
           segments_nearest(pd->grown, blend(pd_point(pd, slot), pd_point(pd, other), 0.5))
                   .distance > law->horizon;
}

static void warn_of_dry_faces(struct pd *pd)
{
    const struct scene *scene = pd->scene;
    bool pressed = false;
    for (size_t c = 0; c < scene->domain.cracks.count; c++)
        for (size_t g = 0; g < GROUP_COUNT; g++)
            pressed |= scene->loads.crack_pressures[c][g] != 0;
    if (!pressed || pd->warned_of_pressure ||
        (pd_has_collar(pd) && scene->problem->schedule.mode != MODE_DYNAMIC))
        return;
    report_warning(
        "bonds are lost, but the pressure acts only on the faces that this PD run began with, "
        "so the crack may run further than it shows; the static modes of pumpd-grow follow it");
    pd->warned_of_pressure = true;
}

bool pd_note_losses(struct pd *pd, double time)
{
    bool reached = false;
    for (size_t block = pd->own[0] * pd->stride / BLOCK; block < pd->own[1] * pd->stride / BLOCK;
         block++)
        for (size_t k = 0;
             (pd->plain || pd->block_kinds[block] == BLOCK_MIXED) && k < pd->bond_count; k++) {
            const size_t word = block * pd->bond_count + k;
            for (unsigned fresh = pd->noted[word] ^ pd->intact[word], lane = 0; fresh;
                 fresh >>= 1, lane++)
                if (fresh & 1)
                    reached |= note_loss(pd, block * BLOCK + lane, k, time);
            pd->noted[word] = pd->intact[word];
        }
    if (pd->lost_count)
        warn_of_dry_faces(pd);
    pd_gather_facets(pd);
    return reached;
}

struct node_state pd_node_state(const struct pd *pd, size_t slot)
{
    const struct law *law = &pd->law;
    const struct bond_kind *kinds = pd_kind(pd, slot, 0);
    const uint16_t *words = pd_word(pd, slot, 0);
    const double swelling = law->cohesive ? pd_swelling(pd, slot) : 0;
    double worst = 0, energy = 0, theta = 0;
    size_t intact = 0;
    for (size_t k = 0, count = pd->bond_count; k < count; k++) {
        if (!(words[k] >> slot % BLOCK & 1))
            continue;
        const struct bond_state state = pd_bond_state(pd, slot, k, swelling);
        const double weight = (double)pd->weight[pd_neighbour(pd, slot, k)] * kinds[k].weight;
        energy += weight * state.energy;
        theta += weight * kinds[k].lever * state.force;
        worst = higher(fabs(higher(state.stretch, law->floor)), worst);
        intact++;
    }

    return pd_state_of_sums(pd, slot,
                            (struct node_sums){worst, energy, theta, swelling, (double)intact});
}

void pd_row_states(const struct pd *pd, size_t row, struct node_state *states)
{
    if (!pd->plain && !pd->frail) {
        ISA_CHOOSE(lattice_states)(pd, row, states);
        return;
    }
    for (size_t i = 0, slot = row * pd->stride; i < pd->stride; i++, slot++)
        if (pd->share[slot] > 0)
            states[i] = pd_node_state(pd, slot);
}

double pd_kinetic_energy(const struct pd *pd)
{
    double sum = 0;
    for (size_t slot = pd->own[0] * pd->stride; slot < pd->own[1] * pd->stride; slot++)
        sum += (double)pd->share[slot] * (square(pd->v[0][slot]) + square(pd->v[1][slot]));
    for (size_t h = pd->first_hold[pd->own[0]]; h < pd->first_hold[pd->own[1]]; h++)
        sum -= (double)pd->share[pd->holds[h].slot] *
               square(pd->v[pd->holds[h].axis][pd->holds[h].slot]);
    return pd->law.density * square(pd->law.spacing) * higher(sum, 0) / 2;
}

/* Whether an intact bond joins two nodes, or they are one. */
static bool joined(const struct pd *pd, size_t slot, size_t other)
{
    for (size_t k = 0; k < pd->bond_count; k++)
        if (pd_is_intact(pd, slot, k) && pd_neighbour(pd, slot, k) == other)
            return true;
    return slot == other;
}

/* `side` is a point beside p that decides on which side of a crack it lies. */
static bool fit_nodes(const struct pd *pd, struct vec p, struct vec side, struct vec *displacement)
{
    const struct domain *domain = &pd->scene->domain;
    const double spacing = pd->law.spacing;
    const struct vec anchor = node_anchor(&domain->body, spacing, side);
    struct hits hits = {0};
    size_t nearest = NONE;
    pd_near(pd, p, 2.5 * spacing, &hits);
    for (size_t h = 0; h < hits.count; h++) {
        const struct vec q = pd_point(pd, hits.items[h]);
        if (distance(q, p) <
                (nearest == NONE ? 1.5 * spacing : distance(pd_point(pd, nearest), p)) &&
            segments_first_crossing(
                &domain->barriers, (struct segment){anchor, node_anchor(&domain->body, spacing, q)},
                0) > 1)
            nearest = hits.items[h];
    }
    double gram[9] = {0}, moments[2][3] = {{0}}, basis[9];
    for (size_t h = 0; nearest != NONE && h < hits.count; h++) {
        const struct vec offset = scale(sub(pd_point(pd, hits.items[h]), p), 1 / spacing);
        const double terms[3] = {1, offset.x, offset.y},
                     weight =
                         joined(pd, nearest, hits.items[h]) ? exp(-dot(offset, offset) / 2) : 0;
        for (size_t k = 0; k < 3; k++)
            dense_add(3, weight * terms[k], terms, gram + 3 * k);
        for (size_t axis = 0; axis < 2; axis++)
            dense_add(3, weight * pd->u[axis][hits.items[h]], terms, moments[axis]);
    }
    *displacement = vec(0, 0);
    for (size_t k = 0, kept = dense_orthonormal(3, gram, 1e-3, basis); k < kept; k++)
        *displacement = along(
            *displacement,
            vec(dense_dot(3, basis + 3 * k, moments[0]), dense_dot(3, basis + 3 * k, moments[1])),
            basis[3 * k]);
    free(hits.items);
    return nearest != NONE;
}

bool pd_probe(const struct pd *pd, struct vec p, struct vec *displacement)
{
    return fit_nodes(pd, p, p, displacement);
}

bool pd_gauge(const struct pd *pd, const struct gauge *gauge, double *reading)
{
    *reading = 0;
    for (const struct gauge_foot *foot = gauge->feet; foot != gauge->feet + 2; foot++) {
        const struct vec side =
            along(foot->point, unit(sub(foot->anchor, foot->point)), BESIDE * pd->law.spacing);
        struct vec displacement;
        if (!fit_nodes(pd, foot->point, side, &displacement))
            return false;
        *reading += dot(displacement, foot->direction);
    }
    return true;
}

/* For each set, a bit for each mirror across which none of its nodes is bonded; the caller frees
 * them. */
static unsigned *find_open_mirrors(const struct pd *pd, const size_t *sets, size_t count)
{
    unsigned *open = allocate(count, sizeof *open);
    for (size_t s = 0; s < count; s++)
        open[s] = pd->mirrors;
    for (size_t g = 0; g < pd->ghost_count; g++)
        for (size_t k = 0; k < pd->bond_count; k++)
            if (pd_is_intact(pd, pd->ghosts[g].slot, k))
                open[sets[pd_neighbour(pd, pd->ghosts[g].slot, k)]] &= ~pd->ghosts[g].mirrors;
    return open;
}

size_t pd_count_pieces(const struct pd *pd)
{
    size_t *sets = sets_new(pd->slots), pieces = 0;
    for (size_t slot = 0; slot < pd->slots; slot++) {
        /* Among whole blocks, the next node along and the one above connect everything. */
        const bool whole = !pd->plain && pd->block_kinds[slot / BLOCK] == BLOCK_WHOLE;
        if (whole) {
            sets_join(sets, slot, slot + 1);
            sets_join(sets, slot, slot + pd->stride);
        }
        for (size_t k = 0; !whole && pd->share[slot] > 0 && k < pd->bond_count; k++)
            if (pd_is_intact(pd, slot, k) && !pd_is_ghost(pd, pd_neighbour(pd, slot, k)))
                sets_join(sets, slot, pd_neighbour(pd, slot, k));
    }
    const size_t count = sets_number(sets, pd->slots);
    float *areas = allocate(count, sizeof *areas);
    for (size_t slot = 0; slot < pd->slots; slot++)
        areas[sets[slot]] += pd->share[slot];
    unsigned *open = find_open_mirrors(pd, sets, count);
    for (size_t s = 0; s < count; s++)
        if ((double)areas[s] * square(pd->law.spacing) > CRUMB * square(pd->law.horizon))
            pieces += (size_t)1 << __builtin_popcount(open[s]);
    free(open);
    free(areas);
    free(sets);
    return pieces;
}

static bool is_crushed(const struct pd *pd, size_t slot)
{
    double longest = 0, shortest = 0;
    for (size_t k = 0; k < pd->bond_count; k++) {
        const double stretch = pd_is_intact(pd, slot, k) ? pd_stretch(pd, slot, k) : 0;
        longest = higher(longest, stretch);
        shortest = lower(shortest, stretch);
    }
    return -shortest > longest && pd_node_state(pd, slot).damage > NEAR_PEAK;
}

bool pd_is_crushed(const struct pd *pd)
{
    enum { SAMPLES = 1000 };
    size_t sampled = 0, crushed = 0;
    for (size_t slot = 0; slot < pd->slots; slot += (pd->slots / SAMPLES) | 1)
        if (pd->share[slot] > 0 && !pd->collar[slot]) {
            sampled++;
            crushed += is_crushed(pd, slot);
        }
    return 2 * crushed > sampled;
}

/* The most that a node has moved against one to which it is still bonded. */
static double give_at(const struct pd *pd, size_t slot)
{
    double give = 0;
    for (size_t k = 0; k < pd->bond_count; k++)
        if (pd_is_intact(pd, slot, k))
            give = higher(give, distance(pd_displacement(pd, pd_neighbour(pd, slot, k)),
                                         pd_displacement(pd, slot)));
    return give;
}

/* Faces in contact give as the material beside them does, and that is no overlap. */
bool pd_faces_overlap(const struct pd *pd, struct vec *where)
{
    double deepest = 0, widest = 0;
    for (size_t s = 0; s < pd->seam_count; s++) {
        const size_t *ends = pd->seams[s].slots;
        const struct vec jump = sub(pd_displacement(pd, ends[1]), pd_displacement(pd, ends[0]));
        const double give = pd->contact ? higher(give_at(pd, ends[0]), give_at(pd, ends[1])) : 0;
        const double depth = -dot(jump, pd->seams[s].normal) - give;
        widest = higher(widest, norm(jump));
        if (depth > deepest) {
            deepest = depth;
            *where = blend(pd_point(pd, ends[0]), pd_point(pd, ends[1]), 0.5);
        }
    }
    return deepest > OVERLAP_NOISE * widest;
}
