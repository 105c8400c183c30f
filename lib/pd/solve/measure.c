#include "lib/pd/solve/solve.h"

#include "lib/base/sets.h"
#include "lib/linalg/dense.h"

/* A piece counts from this many square horizons. */
static const double CRUMB = 6;

/* Overlap counts from this share of the widest opening. */
static const double OVERLAP_NOISE = 0.1;

/* At this share of its peak stretch, a bond of the paper's law has lost 60% of its stiffness. */
static const double NEAR_PEAK = 0.7;

/* A gauge's foot lies this share of a spacing to its side of a crack, more than an anchor moves. */
static const double BESIDE = 0.01;

double pd_strain_energy(const struct pd *pd)
{
    const struct pd_body *body = &pd->body;
    struct node_state *states = allocate(body->stride, sizeof *states);
    double energy = 0;

    for (size_t row = body->own[0]; row < body->own[1]; row++) {
        pd_row_states(pd, row, states);
        for (size_t i = 0; i < body->stride; i++)
            energy += body->share[row * body->stride + i] > 0 ? states[i].strain_energy : 0;
    }
    free(states);
    return energy;
}

double pd_kinetic_energy(const struct pd *pd)
{
    double sum = 0;
    for (size_t slot = pd->body.own[0] * pd->body.stride; slot < pd->body.own[1] * pd->body.stride;
         slot++)
        sum += (double)pd->body.share[slot] *
               (square(pd->state.v[0][slot]) + square(pd->state.v[1][slot]));
    for (size_t h = pd->body.first_hold[pd->body.own[0]]; h < pd->body.first_hold[pd->body.own[1]];
         h++)
        sum -= (double)pd->body.share[pd->body.holds[h].slot] *
               square(pd->state.v[pd->body.holds[h].axis][pd->body.holds[h].slot]);
    return pd->body.law.density * square(pd->body.law.spacing) * higher(sum, 0) / 2;
}

/* Whether an intact bond joins two nodes, or they are one. */
static bool joined(const struct pd *pd, size_t slot, size_t other)
{
    for (size_t k = 0; k < pd->body.bond_count; k++)
        if (pd_is_intact(&pd->body, slot, k) && pd_neighbour(&pd->body, slot, k) == other)
            return true;
    return slot == other;
}

/* `side` is a point beside p that decides on which side of a crack it lies. */
static bool fit_nodes(const struct pd *pd, struct vec p, struct vec side, struct vec *displacement)
{
    const struct domain *domain = &pd->body.scene->domain;
    const double spacing = pd->body.law.spacing;
    const struct vec anchor = node_anchor(&domain->body, spacing, side);
    struct hits hits = {0};
    size_t nearest = NONE;
    pd_near(&pd->body, p, 2.5 * spacing, &hits);
    for (size_t h = 0; h < hits.count; h++) {
        const struct vec q = pd_point(&pd->body, hits.items[h]);
        if (distance(q, p) <
                (nearest == NONE ? 1.5 * spacing : distance(pd_point(&pd->body, nearest), p)) &&
            segments_first_crossing(
                &domain->barriers, (struct segment){anchor, node_anchor(&domain->body, spacing, q)},
                0) > 1)
            nearest = hits.items[h];
    }
    double gram[9] = {0}, moments[2][3] = {{0}}, basis[9];
    for (size_t h = 0; nearest != NONE && h < hits.count; h++) {
        const struct vec offset = scale(sub(pd_point(&pd->body, hits.items[h]), p), 1 / spacing);
        const double terms[3] = {1, offset.x, offset.y},
                     weight =
                         joined(pd, nearest, hits.items[h]) ? exp(-dot(offset, offset) / 2) : 0;
        for (size_t k = 0; k < 3; k++)
            dense_add(3, weight * terms[k], terms, gram + 3 * k);
        for (size_t axis = 0; axis < 2; axis++)
            dense_add(3, weight * pd->state.u[axis][hits.items[h]], terms, moments[axis]);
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

bool pd_gauge_foot(const struct pd *pd, const struct gauge_foot *foot, double *reading)
{
    const struct vec side =
        along(foot->point, unit(sub(foot->anchor, foot->point)), BESIDE * pd->body.law.spacing);
    struct vec displacement;
    const bool found = fit_nodes(pd, foot->point, side, &displacement);

    *reading = dot(displacement, foot->direction);
    return found;
}

bool pd_gauge(const struct pd *pd, const struct gauge *gauge, double *reading)
{
    double feet[2] = {0, 0};
    const bool found = pd_gauge_foot(pd, &gauge->feet[0], &feet[0]) &&
                       pd_gauge_foot(pd, &gauge->feet[1], &feet[1]);

    *reading = feet[0] + feet[1];
    return found;
}

/* For each set, a bit for each mirror across which none of its nodes is bonded; the caller frees
 * them. */
static unsigned *find_open_mirrors(const struct pd *pd, const size_t *sets, size_t count)
{
    unsigned *open = allocate(count, sizeof *open);
    for (size_t s = 0; s < count; s++)
        open[s] = pd->body.mirrors;
    for (size_t g = 0; g < pd->body.ghost_count; g++)
        for (size_t k = 0; k < pd->body.bond_count; k++)
            if (pd_is_intact(&pd->body, pd->body.ghosts[g].slot, k))
                open[sets[pd_neighbour(&pd->body, pd->body.ghosts[g].slot, k)]] &=
                    ~pd->body.ghosts[g].mirrors;
    return open;
}

size_t pd_count_pieces(const struct pd *pd)
{
    size_t *sets = sets_new(pd->body.slots), pieces = 0;
    for (size_t slot = 0; slot < pd->body.slots; slot++) {
        /* Among whole blocks, the next node along and the one above connect everything. */
        const bool whole = pd->body.block_kinds[slot / BLOCK] == BLOCK_WHOLE;
        if (whole) {
            sets_join(sets, slot, slot + 1);
            sets_join(sets, slot, slot + pd->body.stride);
        }
        for (size_t k = 0; !whole && pd->body.share[slot] > 0 && k < pd->body.bond_count; k++)
            if (pd_is_intact(&pd->body, slot, k) &&
                !pd_is_ghost(&pd->body, pd_neighbour(&pd->body, slot, k)))
                sets_join(sets, slot, pd_neighbour(&pd->body, slot, k));
    }
    const size_t count = sets_number(sets, pd->body.slots);
    float *areas = allocate(count, sizeof *areas);
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        areas[sets[slot]] += pd->body.share[slot];
    unsigned *open = find_open_mirrors(pd, sets, count);
    for (size_t s = 0; s < count; s++)
        if ((double)areas[s] * square(pd->body.law.spacing) > CRUMB * square(pd->body.law.horizon))
            pieces += (size_t)1 << __builtin_popcount(open[s]);
    free(open);
    free(areas);
    free(sets);
    return pieces;
}

static bool is_crushed(const struct pd *pd, size_t slot)
{
    double longest = 0, shortest = 0;
    for (size_t k = 0; k < pd->body.bond_count; k++) {
        const double stretch = pd_is_intact(&pd->body, slot, k) ? pd_stretch(pd, slot, k) : 0;
        longest = higher(longest, stretch);
        shortest = lower(shortest, stretch);
    }
    const double usage = pd->body.law.cohesive ? -shortest : pd_node_state(pd, slot).damage;
    return -shortest > longest && usage > NEAR_PEAK;
}

bool pd_is_crushed(const struct pd *pd)
{
    enum { SAMPLES = 1000 };
    const struct law *law = &pd->body.law;
    if (law->cohesive && law->strength == pd->body.scene->problem->material.strength)
        return false;

    size_t sampled = 0, crushed = 0;
    for (size_t slot = 0; slot < pd->body.slots; slot += (pd->body.slots / SAMPLES) | 1)
        if (pd->body.share[slot] > 0 && !pd->body.collar[slot]) {
            sampled++;
            crushed += is_crushed(pd, slot);
        }
    return 2 * crushed > sampled;
}

/* The most that a node has moved against one to which it is still bonded. */
static double give_at(const struct pd *pd, size_t slot)
{
    double give = 0;
    for (size_t k = 0; k < pd->body.bond_count; k++)
        if (pd_is_intact(&pd->body, slot, k))
            give =
                higher(give, distance(pd_displacement(&pd->state, pd_neighbour(&pd->body, slot, k)),
                                      pd_displacement(&pd->state, slot)));
    return give;
}

/* Faces in contact give as the material beside them does, and that is no overlap. */
bool pd_faces_overlap(const struct pd *pd, struct vec *where)
{
    double deepest = 0, widest = 0;
    for (size_t s = 0; s < pd->body.seam_count; s++) {
        const size_t *ends = pd->body.seams[s].slots;
        const struct vec jump =
            sub(pd_displacement(&pd->state, ends[1]), pd_displacement(&pd->state, ends[0]));
        const double give = pd->contact ? higher(give_at(pd, ends[0]), give_at(pd, ends[1])) : 0;
        const double depth = -dot(jump, pd->body.seams[s].normal) - give;
        widest = higher(widest, norm(jump));
        if (depth > deepest) {
            deepest = depth;
            *where = blend(pd_point(&pd->body, ends[0]), pd_point(&pd->body, ends[1]), 0.5);
        }
    }
    return deepest > OVERLAP_NOISE * widest;
}
