#include "lib/pd/contact/contact.h"

#include "lib/geometry/mirror.h"
#include "lib/pd/body/ghosts.h"

/* Without ghosts, a crack along a mirror has no second face. */
static void warn_of_bare_mirrors(const struct pd *pd)
{
    const struct domain *domain = &pd->scene->domain;
    struct hits near = {0};
    for (size_t edge = 0; edge < domain->edge_count && !near.count; edge++) {
        const struct segment face = domain->barriers.items[edge];
        if (domain->crack_of[edge] == NONE || pd_reflects(pd, mirror_along(&domain->body, face)))
            continue;
        pd_near(pd, segment_at(face, 0.5), segment_length(face) / 2 + pd->law.spacing, &near);
        if (near.count)
            report_warning("these nodes do not line up with the mirror line, so crack %zu has no "
                           "contact along it; model the whole body",
                           domain->crack_of[edge]);
    }
    free(near.items);
}

void pd_begin_contact(struct pd *pd)
{
    if (!pd->scene->problem->has_contact)
        return;
    pd->contact = allocate(1, sizeof *pd->contact);
    pd->contact->forces = allocate(pd->slots, sizeof *pd->contact->forces);
    pd->contact->pressed = allocate(pd->slots / BLOCK, sizeof *pd->contact->pressed);
    warn_of_bare_mirrors(pd);
}

void pd_free_contact(struct pd *pd)
{
    if (!pd->contact)
        return;
    facets_free(&pd->contact->facets);
    free(pd->contact->gathered);
    free(pd->contact->forces);
    free(pd->contact->pressed);
    free(pd->contact);
    pd->contact = NULL;
}

static void read_jump(const struct pd *pd, struct facet *facet, double factor)
{
    double opening = 0, slip = 0;
    for (size_t t = 0; t < facet->term_count; t++) {
        const struct vec u = pd_displacement(pd, facet->terms[t].slot);
        opening += dot(facet->terms[t].opening, u);
        slip += dot(facet->terms[t].slip, u);
    }
    facet->opening = factor * opening;
    facet->slip = factor * slip;
}

/* Sets the forces from the jump. Returns the energy that friction takes on the way from the last
 * state, by the trapezoidal rule. */
static double apply_law(struct facet *facet, double friction)
{
    const double shear_before = facet->shear, slid_before = facet->slid;
    facet->sunk = higher(facet->sunk, lower(facet->opening, 0));
    facet->pressure = facet->normal_stiffness * higher(facet->sunk - facet->opening, 0);

    const double limit = friction * facet->pressure;
    const double stuck = facet->shear_stiffness * (facet->slip - facet->slid);
    facet->shear = clamp(stuck, -limit, limit);
    if (facet->shear != stuck)
        facet->slid = facet->slip - facet->shear / facet->shear_stiffness;
    return (shear_before + facet->shear) / 2 * (facet->slid - slid_before);
}

static void forget(struct facet *facet)
{
    facet->shear = facet->slid = facet->sunk = 0;
}

static void update_facets(const struct pd *pd, double factor)
{
    struct contact *contact = pd->contact;
    if (!contact->remembers)
        contact->dissipated = 0;
    for (size_t f = 0; f < contact->facets.count; f++) {
        struct facet *facet = &contact->facets.items[f];
        if (!contact->remembers)
            forget(facet);
        read_jump(pd, facet, factor);
        contact->dissipated += facet->own_share * apply_law(facet, pd->scene->problem->friction);
    }
}

/* A new fit must not make energy: the springs keep at most what they held. */
static void refit(const struct pd *pd, struct facet *facet)
{
    const struct facet before = *facet;
    facets_fit(&pd->contact->facets, pd, facet);
    if (!pd->contact->remembers || !facet->term_count)
        return;

    read_jump(pd, facet, 1);
    const bool was_shut = before.pressure > 0;
    const double depth =
        was_shut ? before.pressure / sqrt(before.normal_stiffness * facet->normal_stiffness) : 0;
    const double stretch =
        was_shut ? before.shear / sqrt(before.shear_stiffness * facet->shear_stiffness) : 0;
    facet->sunk = lower(facet->opening + depth, 0);
    facet->slid = facet->slip - stretch;
    facet->shear = facet->shear_stiffness * stretch;
    pd->contact->dissipated += facet->own_share * apply_law(facet, pd->scene->problem->friction);
}

static void gather_block(const struct pd *pd, size_t block)
{
    struct contact *contact = pd->contact;
    for (size_t k = 0, word = block * pd->bond_count; k < pd->bond_count; k++, word++) {
        unsigned fresh = contact->gathered[word] ^ pd->intact[word];
        contact->gathered[word] = pd->intact[word];
        for (size_t slot = block * BLOCK; fresh; fresh >>= 1, slot++)
            if (fresh & 1 && pd_lists_bond(pd, slot, k))
                facets_add_lost(&contact->facets, pd, (struct parted_bond){slot, k, {0, 0}});
    }
}

void pd_gather_facets(struct pd *pd)
{
    struct contact *contact = pd->contact;
    if (!contact)
        return;
    const size_t blocks = pd->slots / BLOCK;
    if (!contact->gathered)
        contact->gathered = duplicate(pd->intact, blocks * pd->bond_count, sizeof *pd->intact);
    if (contact->remembers)
        update_facets(pd, 1);

    for (size_t block = 0; block < blocks; block++)
        if (pd->plain || pd->block_kinds[block] == BLOCK_MIXED)
            gather_block(pd, block);
    for (size_t f = 0; f < contact->facets.count; f++)
        if (contact->facets.items[f].stale)
            refit(pd, &contact->facets.items[f]);
}

/* What acts on a ghost acts, mirrored, on its twin. */
static void spread_forces(const struct pd *pd, const struct facet *facet, double sign,
                          struct vec *forces)
{
    for (size_t t = 0; t < facet->term_count; t++) {
        const struct facet_term *term = &facet->terms[t];
        const struct vec force =
            along(scale(term->opening, facet->pressure), term->slip, -facet->shear);
        const size_t twin = pd_twin(pd, term->slot);
        forces[twin] = along(forces[twin], pd_onto_twin(pd, term->slot, force), sign);
    }
}

void pd_press_faces(struct pd *pd, double factor)
{
    struct contact *contact = pd->contact;
    if (!contact)
        return;
    update_facets(pd, factor);

    for (size_t f = 0; f < contact->facets.count; f++) {
        const struct facet *facet = &contact->facets.items[f];
        if (facet->pressure == 0)
            continue;
        spread_forces(pd, facet, 1, contact->forces);
        for (size_t t = 0; t < facet->term_count; t++)
            contact->pressed[pd_twin(pd, facet->terms[t].slot) / BLOCK] = true;
    }
}

void pd_take_contact_row(const struct pd *pd, size_t row, double *fx, double *fy)
{
    const struct contact *contact = pd->contact;
    const size_t first = row * pd->stride;
    for (size_t block = first / BLOCK; contact && block < (first + pd->stride) / BLOCK; block++) {
        if (!contact->pressed[block])
            continue;
        contact->pressed[block] = false;
        for (size_t slot = block * BLOCK; slot < (block + 1) * BLOCK; slot++) {
            const double density = pd->share[slot] > 0 ? pd_load_density(pd, slot) : 0;
            fx[slot - first] += density * contact->forces[slot].x;
            fy[slot - first] += density * contact->forces[slot].y;
            contact->forces[slot] = vec(0, 0);
        }
    }
}

void pd_add_facet_forces(const struct pd *pd, struct facet facet, double sign, struct vec *forces)
{
    forget(&facet);
    read_jump(pd, &facet, 1);
    apply_law(&facet, pd->scene->problem->friction);
    spread_forces(pd, &facet, sign, forces);
}

void pd_remember_sliding(struct pd *pd)
{
    if (!pd->contact || pd->contact->remembers)
        return;
    update_facets(pd, 1);
    pd->contact->remembers = true;
}

double pd_contact_energy(struct pd *pd)
{
    if (!pd->contact)
        return 0;
    update_facets(pd, 1);

    double energy = pd->contact->dissipated;
    for (size_t f = 0; f < pd->contact->facets.count; f++) {
        const struct facet *facet = &pd->contact->facets.items[f];
        if (facet->pressure > 0)
            energy += facet->own_share / 2 *
                      (square(facet->pressure) / facet->normal_stiffness +
                       square(facet->shear) / facet->shear_stiffness);
    }
    return energy;
}
